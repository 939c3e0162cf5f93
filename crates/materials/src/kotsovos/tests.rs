//! Reference values are from an independent implementation of these equations, unless stated.

use approx::assert_relative_eq;
use nalgebra::{Rotation3, Vector3, Vector6};
use proptest::prelude::*;

use super::{envelope::Octahedral, *};
use crate::{
    Context, ContinuumLaw, CrackStatus, Law, Stiffness,
    driver::{Driver, Target::Stress},
    plasticity::tests::checks,
    testing::{Property, Suite},
    voigt,
};

const TIMINGS: [EventTiming; 2] = [EventTiming::Immediate, EventTiming::AfterEquilibrium];

fn law(strength: f64, timing: EventTiming) -> Kotsovos {
    Kotsovos::new(strength).unwrap().with_event_timing(timing)
}

fn normal(values: [f64; 3]) -> Vector6<f64> {
    Vector3::from(values).fixed_resize(0.0)
}

/// Goes to a strain, given in thousandths, and returns the stress.
fn leg(driver: &mut Driver<Kotsovos>, strain: [f64; 6], steps: usize) -> Vector6<f64> {
    driver.strain_to(&strain.map(|strain| strain * 1e-3), steps).unwrap().stress
}

/// The last strain, in thousandths, and stress before the point had this many cracks.
fn before_crack(driver: &Driver<Kotsovos>, count: usize) -> (Vector6<f64>, Vector6<f64>) {
    let point = driver.path().iter().take_while(|p| p.report.cracks.len() < count).last().unwrap();
    (point.strain * 1e3, point.stress)
}

#[test]
fn constants_follow_from_the_strength() {
    #[rustfmt::skip]
    let table = [
        [20.0, 12280.0, 11944.2, 0.516, 2.01152, 3.573, 2.486, 1.55403, 0.3904, -2.415, 1.0, 27059.0, 0.1327],
        [30.0, 13880.0, 13309.5, 0.516, 2.07033, 3.573, 2.669, 1.32169, 0.438, -2.415, 1.0, 30257.0, 0.1367],
        [50.0, 19000.0, 16398.6, 0.13343, 2.68673, 1.96645, 2.7, 1.15526, 0.46, -1.771, 1.3974, 38205.0, 0.1649],
    ];
    for [strength, expected @ .., poisson_ratio] in table {
        let law = Kotsovos::new(strength).unwrap();
        let intact::Intact { initial, a, b, c, d, k, l, m, n, .. } = law.intact;
        let found = [initial.bulk, initial.shear, a, b, c, d, k, l, m, n, law.modulus()];
        assert_relative_eq!(found[..], expected[..], max_relative = 5e-5);
        assert_relative_eq!(law.poisson_ratio(), poisson_ratio, epsilon = 5e-5);
        assert_relative_eq!(law.tensile_strength(), 0.06398 * strength, max_relative = 1e-4);
    }
}

#[test]
fn strengths_outside_the_fits_warn_and_nonsense_is_refused() {
    let warnings = |strength| Kotsovos::new(strength).unwrap().check(&Context::new()).unwrap();
    assert_eq!([10.0, 15.0, 65.0, 100.0].map(|fc| warnings(fc).len()), [1, 0, 0, 1]);
    let [edge, beyond] = [65.0, 100.0].map(|fc| Kotsovos::new(fc).unwrap());
    assert_eq!(beyond.modulus(), edge.modulus());
    assert_relative_eq!(beyond.tensile_strength(), 6.398, max_relative = 1e-4);
    for strength in [0.0, -30.0, f64::NAN, 30e6] {
        assert!(Kotsovos::new(strength).unwrap_err().to_string().contains("MPa"));
    }
}

#[test]
fn sections_of_the_envelope() {
    let envelope = envelope::Envelope { strength: 1.0 };
    for (pressure, expected) in [
        (0.0, [0.04858, 0.05637, 0.10525]),
        (0.5, [0.37922, 0.43002, 0.61234]),
        (1.0, [0.66003, 0.73971, 0.97794]),
    ] {
        let found =
            [0.0, 30.0, 60.0].map(|a| envelope.shear_strength(pressure, f64::to_radians(a)));
        assert_relative_eq!(found[..], expected[..], epsilon = 1e-5);
    }
}

#[test]
fn proportional_loading_reaches_the_envelope() {
    #[rustfmt::skip]
    let table = [
        ([0.0, 0.0, -1.0], 1.00055, [0.4083, 0.4083, -1.8688], [0.4026, 0.4026, -1.9588]),
        ([0.0, -1.0, -1.0], 1.04696, [0.6614, -1.8159, -1.8159], [0.8205, -1.7206, -1.7206]),
        ([0.0, -0.5, -1.0], 1.25535, [0.6688, -0.8669, -2.4025], [0.7707, -0.7902, -2.3511]),
        ([-0.1, -0.1, -1.0], 1.93202, [0.9552, 0.9552, -6.0290], [0.9033, 0.9033, -5.4653]),
        ([0.1, 0.0, -1.0], 0.60934, [0.2541, 0.1521, -0.8684], [0.2872, 0.1704, -0.9981]),
        ([1.0, 0.0, -1.0], 0.06904, [0.0801, 0.0, -0.0801], [0.1068, 0.0, -0.1068]),
        ([1.0, 0.0, 0.0], 0.06398, [0.0639, -0.0089, -0.0089], [0.0841, -0.0140, -0.0140]),
        ([1.0, 1.0, 0.0], 0.06002, [0.0516, 0.0516, -0.0167], [0.0657, 0.0657, -0.0262]),
    ];
    for (ratio, factor, at_30, at_50) in table {
        for (strength, strain) in [(30.0, at_30), (50.0, at_50)] {
            let law = Kotsovos::new(strength).unwrap();
            let found = 3.0 * law.intact.envelope.scale(&(normal(ratio) * 3.0 * strength));
            assert_relative_eq!(found, factor, epsilon = 1e-5);
            let mut driver = Driver::continuum(&law, Context::new());
            let targets = ratio.map(|ratio| Stress(ratio * found * strength * (1.0 - 1e-6)));
            let point = driver.go_to(&targets, 20).unwrap();
            assert_relative_eq!(point.strain * 1e3, normal(strain), epsilon = 2e-4);
        }
    }
}

#[test]
fn a_triaxial_state_and_its_inverse() {
    let (intact, stress) = (Kotsovos::new(30.0).unwrap().intact, normal([-6.0, -15.0, -36.0]));
    let at = Octahedral::of(&stress);
    let (bulk, shear) = (intact.bulk_moduli(at.pressure), intact.shear_moduli(at.shear));
    let found = [
        at.pressure,
        at.shear,
        at.lode_angle().to_degrees(),
        intact.envelope.shear_strength(at.pressure, at.lode_angle()),
        bulk.0,
        bulk.1,
        shear.0,
        shear.1,
        intact.internal_pressure(at.pressure, at.shear),
    ];
    let expected = [19.0, 12.5698, 43.004, 17.6798, 10543.4, 8385.7, 7247.0, 4117.0, 7.1613];
    assert_relative_eq!(found[..], expected[..], max_relative = 2e-5);
    let strain = intact.strain(&stress);
    assert_relative_eq!(strain * 1e3, normal([0.06982, -0.55113, -2.00001]), epsilon = 1e-5);
    assert_relative_eq!(intact.stress(&strain), stress, epsilon = 1e-10);
}

#[test]
fn hydrostatic_pressure_never_fails_and_is_elastic() {
    let law = Kotsovos::new(30.0).unwrap();
    let mut driver = Driver::continuum(&law, Context::new());
    for (e, stress) in [(-1.09222, -30.0), (-5.33891, -90.0), (-1.09222, -30.0)] {
        let found = leg(&mut driver, [e, e, e, 0.0, 0.0, 0.0], 3);
        assert_relative_eq!(found, normal([stress; 3]), epsilon = 1e-3);
    }
}

#[test]
fn unloading_has_the_initial_moduli_and_reloading_rejoins_the_curve() {
    for law in TIMINGS.map(|timing| law(30.0, timing)) {
        let mut driver = Driver::continuum(&law, Context::new());
        for (lateral, axial, stress) in [
            (0.26057, -1.27375, -24.0),
            (0.15215, -0.48056, 0.0),
            (0.26057, -1.27375, -24.0),
            (0.38026, -1.75767, -29.0),
        ] {
            let found = leg(&mut driver, [lateral, lateral, axial, 0.0, 0.0, 0.0], 1);
            assert_relative_eq!(found, normal([0.0, 0.0, stress]), epsilon = 1e-3);
        }
    }
}

#[test]
fn cracks_open_close_reopen_and_multiply() {
    for (timing, law) in TIMINGS.map(|timing| (timing, law(30.0, timing))) {
        let mut driver = Driver::continuum(&law, Context::new().with_band_width(100.0));
        let status = |driver: &Driver<Kotsovos>| law.report(driver.state()).cracks[0].status;
        let stress = leg(&mut driver, [0.5, 0.0, 0.0, 0.0, 0.0, 0.0], 2000);
        assert_relative_eq!(stress, normal([0.0, 0.3, 0.3]), epsilon = 3e-3);
        let (strain, stress) = before_crack(&driver, 1);
        assert_relative_eq!([strain[0], stress[0]][..], [0.059, 1.86][..], max_relative = 0.01);
        let frozen = driver.state().frozen.unwrap();
        let moduli = [frozen.shear, frozen.lame()];
        assert_relative_eq!(moduli[..], [13053.0, 5178.0][..], max_relative = 0.01);
        assert_relative_eq!(law.report(driver.state()).cracks[0].width, 0.0441, epsilon = 1e-4);

        let stress = leg(&mut driver, [-0.2, 0.0, 0.0, 0.0, 0.0, 0.0], 2000);
        let published = normal([-6.257, -0.734, -0.734]);
        if timing == EventTiming::Immediate {
            assert_relative_eq!(stress, published, max_relative = 0.01);
        } else {
            // Yielding keeps the pressure, and lowers the shear.
            assert_relative_eq!(stress.sum(), published.sum(), max_relative = 0.01);
            assert!(stress[0] > 0.99 * published[0], "{stress}");
        }
        assert_eq!(status(&driver), CrackStatus::Closed);

        leg(&mut driver, [0.5, 0.0, 0.0, 0.0, 0.0, 0.0], 2000);
        assert!(driver.path()[4000..].iter().all(|point| point.stress[0] < 0.02));
        assert_eq!(status(&driver), CrackStatus::FullyOpen);

        // Yielding has changed the lateral stress, so the other cracks start from the first alone.
        if timing == EventTiming::AfterEquilibrium {
            driver = Driver::continuum(&law, Context::new());
            leg(&mut driver, [0.5, 0.0, 0.0, 0.0, 0.0, 0.0], 2000);
        }
        let stress = leg(&mut driver, [0.5, 0.5, 0.0, 0.0, 0.0, 0.0], 2000);
        assert_relative_eq!(before_crack(&driver, 2).0[1], 0.050, epsilon = 1e-3);
        assert_relative_eq!(stress, normal([0.0, 0.0, 0.563]), epsilon = 6e-3);

        let stress = leg(&mut driver, [0.5, 0.5, 0.5, 0.0, 0.0, 0.0], 2000);
        assert_relative_eq!(before_crack(&driver, 3).0[2], 0.0435, epsilon = 5e-4);
        assert_relative_eq!(stress, Vector6::zeros(), epsilon = 1e-5);
    }
}

#[test]
fn a_closed_crack_leaves_the_curve_in_compression_as_it_was() {
    let law = law(27.5, EventTiming::default());
    let stress = |crack: f64, shortening: f64, steps| {
        let mut driver = Driver::continuum(&law, Context::new());
        driver.strain_to(&[crack], steps).unwrap();
        driver.strain_to(&[-shortening], steps).unwrap().stress[0]
    };
    for shortening in [0.5e-3, 1e-3, 1.7e-3] {
        let uncracked = stress(0.0, shortening, 50);
        // The moduli that were frozen at cracking are 2 % below the initial ones.
        let ratio = stress(1e-3, shortening, 200) / uncracked;
        assert!((0.98..=1.0).contains(&ratio), "{ratio}");
        assert!(stress(1e-3, shortening, 1) >= 1.01 * uncracked);
    }
}

#[test]
fn shear_along_a_crack_opens_a_second_at_a_slant() {
    for law in TIMINGS.map(|timing| law(30.0, timing)) {
        let mut driver = Driver::continuum(&law, Context::new());
        leg(&mut driver, [0.5, 0.0, 0.0, 0.0, 0.0, 0.0], 2000);
        let stress = leg(&mut driver, [0.5, 0.0, 0.0, 0.5, 0.0, 0.0], 1);
        assert_relative_eq!(stress[3], 0.6526, max_relative = 1e-3);
        leg(&mut driver, [0.5, 0.0, 0.0, 1.5, 0.0, 0.0], 500);
        let (strain, stress) = before_crack(&driver, 2);
        assert_relative_eq!([strain[3], stress[3]][..], [1.44, 1.88][..], max_relative = 0.01);
        let angle = law.report(driver.state()).cracks[1].normal.x.abs().acos().to_degrees();
        assert_relative_eq!(angle, 47.0, epsilon = 0.5);
    }
}

#[test]
fn confined_compression_crushes_for_good() {
    for law in TIMINGS.map(|timing| law(30.0, timing)) {
        let mut driver = Driver::continuum(&law, Context::new());
        let stress = leg(&mut driver, [0.9648, 0.9648, -6.0893, 0.0, 0.0, 0.0], 1);
        let report = law.report(driver.state());
        assert!(stress.amax() < 1e-12 && report.crushed && report.cracks.is_empty());
        assert!(leg(&mut driver, [-9.0, -9.0, -9.0, 0.0, 0.0, 0.0], 100).amax() < 0.01);
    }
}

/// Engen's panel in pure shear, with 3 % of steel along x and y. It yields at ρ fy = 15.
#[test]
fn a_reinforced_panel_in_pure_shear_keeps_one_crack() {
    let steel = |strain: f64| 0.03 * (2e5 * strain).min(500.0 + 2000.0 * (strain - 0.0025));
    let law = Kotsovos::new(50.0).unwrap();
    let (mut state, mut strain, mut curve) = (law.initial_state(), Vector6::zeros(), Vec::new());
    let update = |strain: &_, old: &_| {
        law.update(strain, old, &Context::new(), Some(Stiffness::Tangent)).unwrap()
    };
    for step in 1..=5000 {
        strain[3] = 2e-6 * step as f64;
        loop {
            let response = update(&strain, &state);
            let steel_stress = Vector3::new(steel(strain[0]), steel(strain[1]), 0.0);
            let residual = response.stress.xyz() + steel_stress;
            if residual.amax() > 1e-8 {
                let slope = (steel(strain[0] + 1e-9) - steel(strain[0])) / 1e-9;
                let mut matrix = response.stiffness.unwrap().fixed_resize::<3, 3>(0.0);
                matrix.set_diagonal(&(matrix.diagonal() + Vector3::new(slope, slope, 0.0)));
                strain -= (matrix.try_inverse().unwrap() * residual).fixed_resize(0.0);
                continue;
            }
            state = response.state;
            if law.is_settled(&state) {
                break curve.push(response.stress[3]);
            }
        }
    }
    let drop = curve.windows(2).position(|pair| pair[1] < pair[0]).unwrap();
    assert_relative_eq!(2e-6 * (drop + 1) as f64, 0.214e-3, max_relative = 0.015);
    let found = [curve[drop], curve[1249], curve[2499], curve[3294], curve[4999]];
    assert_relative_eq!(found[..], [3.45, 5.61, 11.35, 15.0, 15.1][..], max_relative = 0.01);
    // Closed form: the strut keeps its stress at cracking, and unloads against the bars in series.
    let (bars, strut) = (0.03 * 2e5, law.modulus() / (1.0 - law.poisson_ratio().powi(2)));
    assert_relative_eq!(curve[drop + 1], 3.45 * bars / (2.0 * bars + strut), max_relative = 0.03);
    assert_eq!(law.report(&state).cracks.len(), 1);
}

#[test]
fn the_default_stress_has_no_jump_within_an_update() {
    let law = Kotsovos::new(30.0).unwrap();
    let at = |strain| {
        law.update(&Vector6::ith(0, strain), &law.initial_state(), &Context::new(), None).unwrap()
    };
    let (before, after) = (at(0.0585e-3), at(0.0595e-3));
    assert!(law.is_settled(&before.state) && !law.is_settled(&after.state));
    assert!((0.0..0.05).contains(&(after.stress[0] - before.stress[0])));
}

#[test]
fn stresses_converge_as_the_steps_shrink() {
    checks::converges_as_steps_shrink(&law(30.0, EventTiming::AfterEquilibrium));
}

#[test]
fn newton_converges_quadratically() {
    let law = law(30.0, EventTiming::AfterEquilibrium);
    let cracked = checks::follow(&law, crate::StressState::Solid, &[&[5e-4, -3e-4]], 5).remove(4);
    for old in [law.initial_state(), cracked.state] {
        for strain in checks::scattered_strains(100, 0.004) {
            checks::newton_is_quadratic(&law, &old, &strain);
        }
    }
}

#[test]
fn passes_the_property_suite() {
    let suite = Suite::new(4e-3);
    suite.continuum(&law(30.0, EventTiming::AfterEquilibrium)).unwrap();
    let suite = suite.waiving(Property::Tangent, "the stress jumps within an update");
    suite.continuum(&law(50.0, EventTiming::Immediate)).unwrap();
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        failure_persistence: None,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_stored_stress_never_lies_outside_the_envelope(
        path in prop::collection::vec(prop::array::uniform3(-3e-3..1e-3), 1..6),
    ) {
        for law in TIMINGS.map(|timing| law(30.0, timing)) {
            let mut driver = Driver::continuum(&law, Context::new());
            for (index, &strain) in path.iter().enumerate() {
                let turn = Rotation3::from_euler_angles(index as f64, 0.4, 0.7 * index as f64);
                let strain = voigt::strain_rotation(turn.matrix()) * normal(strain);
                driver.strain_to(strain.as_slice(), 7).unwrap();
                let state = driver.state();
                prop_assert!(state.is_crushed || law.intact.envelope.contains(&state.stress));
            }
        }
    }
}
