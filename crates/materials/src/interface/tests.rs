use approx::assert_relative_eq;
use nalgebra::Vector3;

use super::*;
use crate::total_strain::TensionCurve;
use crate::{Context, InterfaceLaw, concrete::Concrete, testing::Suite};

fn rise(peak_slip: f64, strength: f64, exponent: f64) -> PowerRise {
    PowerRise { strength, peak_slip, exponent }
}

/// The mean laws of the two series of Sena-Cruz (2005).
fn near_surface() -> [BondCurve; 2] {
    [
        BondCurve::near_surface_power(rise(0.25, 19.8, 0.21), 0.32).unwrap(),
        BondCurve::near_surface_hyperbolic(rise(0.39, 15.8, 0.45), 0.39, 1.9).unwrap(),
    ]
}

fn model_code(failure: BondFailure) -> BondCurve {
    BondCurve::model_code_2010(38.0, BondCondition::Good, failure).unwrap()
}

fn curves() -> Vec<BondCurve> {
    let others = [
        model_code(BondFailure::PullOut { rib_spacing: 6.0 }),
        model_code(BondFailure::Splitting),
        BondCurve::doerr(3.0, 0.06).unwrap(),
        BondCurve::linear(100.0).unwrap(),
        BondCurve::bilinear(20.0, 0.2, 1.5).unwrap(),
        BondCurve::multilinear(&[(0.1, 5.0), (0.5, 8.0), (2.0, 3.0)]).unwrap(),
        BondCurve::power(11.0, 0.18).unwrap(),
        BondCurve::bonded_sheet(3.0, 0.5).unwrap(),
    ];
    near_surface().into_iter().chain(others).collect()
}

/// The tractions at jumps (opening, slip) taken one after another, and the last history.
fn follow<L: InterfaceLaw>(law: &L, jumps: &[(f64, f64)]) -> (Vec<Vector3<f64>>, L::State) {
    let mut state = law.initial_state();
    let step = |&(opening, slip): &(f64, f64)| {
        let jump = Vector3::new(opening, slip, 0.0);
        let response = law.update_interface(&jump, &state, &Context::new(), None).unwrap();
        state = response.state;
        response.stress
    };
    (jumps.iter().map(step).collect(), state)
}

fn shears(law: &impl InterfaceLaw, jumps: &[(f64, f64)]) -> Vec<f64> {
    follow(law, jumps).0.iter().map(|traction| traction.y).collect()
}

/// The formulas, evaluated independently.
#[test]
fn curves_give_the_values_of_their_formulas() {
    let close = |found: &[f64], expected: &[f64]| {
        assert_relative_eq!(found, expected, max_relative = 1e-6);
    };
    let [power, hyperbolic] = near_surface();
    close(&[0.1, 1.0, -5.0].map(|s| power.stress(s)), &[16.33420, 12.70592, -7.59164]);
    close(&[0.25, 1.0].map(|s| power.energy(s)), &[4.090909, 15.496668]);
    close(&[0.1, 0.4, 1.0, 2.29].map(|s| hyperbolic.stress(s)), &[8.56403, 13.99212, 9.62215, 7.9]);
    let ribbed = model_code(BondFailure::PullOut { rib_spacing: 6.0 });
    let expected = [11.67938, 15.41104, 0.7 * 15.41104, 0.4 * 15.41104];
    close(&[0.5, 1.5, 4.0, 9.0].map(|s| ribbed.stress(s)), &expected);
    let (slip, strength) = model_code(BondFailure::Splitting).peak().unwrap();
    close(&[strength, ribbed.stress(slip)], &[7.0 * 1.52f64.powf(0.25); 2]);
    let cubic = BondCurve::doerr(3.0, 0.06).unwrap();
    close(&[cubic.stress(0.03), cubic.stress(1.0), cubic.slope(0.0)], &[4.65, 5.7, 250.0]);
    close(&[cubic.slope(0.06 - 1e-12), cubic.slope(0.06)], &[10.0, 0.0]);
}

/// The comparison of Schlaich et al. (2007), computed independently from the formulas.
#[test]
fn three_laws_for_ribbed_bars_follow_their_table() {
    let jumps = [0.03, 0.06, 0.15, 0.3, 0.6, 0.8, 1.0, 1.5].map(|slip| (0.0, slip));
    let unconfined =
        BondCurve::model_code_1990(24.1495, BondCondition::Good, BondFailure::Splitting);
    for (curve, expected) in [
        (BondCurve::doerr(2.52, 0.06), [3.906, 4.788, 4.788, 4.788, 4.788, 4.788, 4.788, 4.788]),
        (unconfined, [2.965, 3.913, 5.645, 7.449, 9.828, 5.651, 1.474, 1.474]),
        (
            BondCurve::power(0.38 * 29.0, 0.18),
            [5.862, 6.641, 7.832, 8.873, 10.052, 10.586, 11.020, 11.854],
        ),
    ] {
        let found = shears(&BondSlip::new(curve.unwrap()), &jumps);
        assert_relative_eq!(found[..], expected, epsilon = 1e-3);
    }
}

#[test]
fn the_energy_is_the_area_under_the_curve() {
    for curve in curves() {
        let sum: f64 = (0..20_000).map(|i| curve.stress((f64::from(i) + 0.5) * 2e-4) * 2e-4).sum();
        assert_relative_eq!(curve.energy(4.0), sum, max_relative = 2e-5);
    }
}

/// Closed form, with a first slope of 100: the curve has 10 at 0.85, and 5 at 1.175.
#[test]
fn bond_unloads_to_the_origin_or_elastically() {
    let law = BondSlip::new(BondCurve::bilinear(20.0, 0.2, 1.5).unwrap());
    let secant = shears(&law, &[0.85, 0.425, -0.85, -1.175].map(|slip| (0.0, slip)));
    assert_relative_eq!(secant[..], [10.0, 5.0, -10.0, -5.0], epsilon = 1e-9);
    let law = law.with_unloading(Unloading::Elastic);
    let elastic = shears(&law, &[0.85, 0.75, 0.65, -0.85, -1.175].map(|slip| (0.0, slip)));
    assert_relative_eq!(elastic[..], [10.0, 0.0, -10.0, -10.0, -5.0], epsilon = 1e-9);
}

#[test]
fn cycles_return_to_the_curve_however_many_they_are() {
    for curve in curves() {
        for unloading in [Unloading::Secant, Unloading::Elastic] {
            let law = BondSlip::new(curve.clone()).with_unloading(unloading);
            let mut driver = crate::driver::Driver::interface(&law, Context::new());
            for slip in [0.1, -0.1].repeat(30).into_iter().chain([0.5]) {
                let stress = driver.strain_to(&[0.0, slip], 7).unwrap().stress[1];
                assert_relative_eq!(stress, curve.stress(slip), max_relative = 1e-9);
            }
        }
    }
}

/// Closed form: a full cycle slides 4 × (0.85 − 10/100) at a stress of 10.
#[test]
fn elastic_unloading_counts_the_work_of_cycles() {
    let law = BondSlip::new(BondCurve::bilinear(20.0, 0.2, 1.5).unwrap());
    let law = law.with_unloading(Unloading::Elastic);
    let lost = |slips: &[f64]| {
        let (_, state) = follow(&law, &Vec::from_iter(slips.iter().map(|&slip| (0.0, slip))));
        crate::Law::report(&law, &state).dissipated_energy.unwrap()
    };
    assert_relative_eq!(lost(&[0.85, -0.85, 0.85]) - lost(&[0.85]), 30.0, epsilon = 1e-9);
}

/// Eq. 6.1-5 as structuralcodes 0.7.2 gives it, at fcm = 38. The last two are by hand.
#[test]
fn the_splitting_strength_follows_the_bar_and_its_cover() {
    let strength = |condition, cover| {
        let curve =
            BondCurve::model_code_2010_in_cover(38.0, condition, BondFailure::Splitting, cover);
        assert!(curve.as_ref().unwrap().warnings().is_empty());
        curve.unwrap().peak().unwrap().1
    };
    let [thick, thin] =
        [(32.0, 25.0), (12.0, 36.0)].map(|(d, c)| BarCover::new(d, c, 2.0 * c).unwrap());
    let held = thick.with_stirrups(0.02, 12.0).unwrap();
    let good = [thick, thin, held].map(|cover| strength(BondCondition::Good, cover));
    assert_relative_eq!(good[..], [6.79, 12.87, 6.79 + 6.87 * 0.24], epsilon = 6e-3);
    assert_relative_eq!(strength(BondCondition::Other, thick), 0.7 * 6.79, epsilon = 6e-3);
    assert!(BarCover::new(32.0, 0.025, 0.05).unwrap_err().to_string().contains("`cover`"));
}

#[test]
fn doubtful_bond_gets_a_warning() {
    let pull_out = BondFailure::PullOut { rib_spacing: 6.0 };
    for (curve, words) in [
        (BondCurve::model_code_2010(5.0, BondCondition::Good, pull_out), "below 12 MPa"),
        (BondCurve::model_code_1990(5.0, BondCondition::Good, pull_out), "below 12 MPa"),
        (Ok(model_code(BondFailure::Splitting)), "a bar of 25 mm"),
        (BondCurve::multilinear(&[(0.1, 5.0), (1.0, 1.0), (1.2, 10.0)]), "create energy"),
    ] {
        let warnings = crate::Material::from(curve.unwrap()).check(&Context::new()).unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    }
    assert!(model_code(pull_out).warnings().is_empty());
}

fn crack(curve: TensionCurve) -> CohesiveCrack {
    let concrete = Concrete::from_mean_strength(38.0).and_then(|c| c.with_tensile_strength(3.0));
    CohesiveCrack::new(concrete.unwrap().with_fracture_energy(0.1).unwrap(), curve).unwrap()
}

#[test]
fn a_crack_takes_its_fracture_energy_in_every_mode_and_then_still_bears() {
    let law = crack(TensionCurve::Hordijk).with_shear_ratio(2.0).unwrap();
    for (opening, slip) in [(1e-5, 0.0), (0.0, 1e-5), (6e-6, 4e-6)] {
        let jumps: Vec<_> = (1..20_000).map(f64::from).map(|i| (i * opening, i * slip)).collect();
        let (tractions, state) = follow(&law, &jumps);
        let work: f64 = tractions.iter().map(|t| t.x * opening + t.y * slip).sum();
        assert_relative_eq!(work, 0.1, max_relative = 1e-3);
        let counted = crate::Law::report(&law, &state).dissipated_energy.unwrap();
        assert_relative_eq!(counted, 0.1, max_relative = 1e-3);
        let peak = tractions.iter().map(|t| t.x.hypot(t.y / 2.0)).fold(0.0, f64::max);
        assert_relative_eq!(peak, 3.0, max_relative = 1e-3);
    }
    let law = law.with_normal_stiffness(1e4).unwrap();
    assert_relative_eq!(follow(&law, &[(1.0, 0.0), (-1e-3, 0.0)]).0[1].x, -10.0, epsilon = 1e-9);
}

/// Closed form: a pressure of 10 gives a limit of 1 + 0.6 × 10.
#[test]
fn a_joint_sticks_slides_and_opens() {
    let bearing = Bearing::new(1000.0, 100.0).unwrap();
    let tractions = follow(&bearing, &[(-0.01, 0.02), (0.01, 0.0)]).0;
    assert_eq!(tractions, [Vector3::new(-10.0, 2.0, 0.0), Vector3::zeros()]);
    let law = CoulombFriction::new(bearing, 0.6).unwrap().with_cohesion(1.0).unwrap();
    let path = [(-0.01, 0.05), (-0.01, 1.0), (-0.01, 0.93), (-0.01, 0.0), (0.1, 0.5)];
    assert_relative_eq!(shears(&law, &path)[..], [5.0, 7.0, 0.0, -7.0, 0.0], epsilon = 1e-9);
}

#[test]
fn bad_parameters_are_named() {
    let good = BondCondition::Good;
    for (made, name) in [
        (BondCurve::bilinear(5.0, 0.2, 0.1), "ultimate_slip"),
        (BondCurve::multilinear(&[(0.0, 5.0), (1.0, 5.0)]), "points"),
        (BondCurve::multilinear(&[]), "points"),
        (BondCurve::near_surface_power(rise(0.2, 20.0, 1.0), 0.3), "exponent"),
        (BondCurve::model_code_2010(38e6, good, BondFailure::Splitting), "MPa"),
        (BondCurve::model_code_2010(38.0, good, BondFailure::PullOut { rib_spacing: 1.0 }), "rib"),
    ] {
        assert!(made.unwrap_err().to_string().contains(name), "{name}");
    }
    assert!(crack(TensionCurve::Linear).with_normal_stiffness(10.0).is_err());
}

#[test]
fn all_laws_pass_the_property_suite() {
    for curve in curves() {
        // A penalty would hide the slip terms from the suite's relative tolerances.
        let law = BondSlip::new(curve).with_normal_stiffness(1.0).unwrap();
        for unloading in [Unloading::Secant, Unloading::Elastic] {
            let law = law.clone().with_unloading(unloading);
            Suite::new(3.0).with_cases(16).interface(&law).unwrap();
        }
    }
    for curve in [TensionCurve::Linear, TensionCurve::Exponential, TensionCurve::Hordijk] {
        let law = crack(curve).with_normal_stiffness(1e3).unwrap().with_shear_ratio(1.5).unwrap();
        Suite::new(0.1).interface(&law).unwrap();
    }
    let bearing = Bearing::new(1000.0, 400.0).unwrap();
    Suite::new(0.1).interface(&bearing).unwrap();
    let friction = CoulombFriction::new(bearing, 0.6).unwrap();
    Suite::new(0.1).interface(&friction).unwrap();
    Suite::new(0.1).interface(&friction.with_cohesion(2.0).unwrap()).unwrap();
}
