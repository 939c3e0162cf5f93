//! Unless a test says otherwise, its values come from an independent integration of the equation
//! with the parameters that Sena-Cruz (2005) published.

use approx::assert_relative_eq;

use super::*;
use ferrocrete_materials::interface::{BondCurve, PowerRise};

/// The strips of the two series.
fn strips() -> [PulledBar; 2] {
    [(1.39, 9.34, 160e3, 2740.0), (1.40, 10.03, 171e3, 2833.0)].map(|(t, w, modulus, strength)| {
        let bar = PulledBar::new(BarSection::strip(t, w).unwrap(), modulus).unwrap();
        bar.with_strength(strength).unwrap()
    })
}

fn bond(
    [peak_slip, strength, exponent, decay]: [f64; 4],
    half_slip: Option<f64>,
) -> NearSurfaceBond {
    NearSurfaceBond { rise: PowerRise { strength, peak_slip, exponent }, decay, half_slip }
}

/// The hyperbolic curve belongs to the second series.
fn pull_out(bond: NearSurfaceBond, length: f64) -> PullOut {
    let strip = strips()[usize::from(bond.half_slip.is_some())];
    PullOut::new(strip, bond.curve().unwrap(), length).unwrap()
}

#[test]
fn the_four_modes_agree_with_each_other_and_with_the_first_integral() {
    let law = bond([0.25, 19.8, 0.21, 0.32], None);
    let test = pull_out(law, 60.0);
    for (free, loaded, force) in [
        (0.0, 0.148098, 12980.3),
        (0.05, 0.303586, 18760.1),
        (0.2, 0.506064, 20560.4),
        (1.0, 1.203537, 13952.9),
    ] {
        for state in [test.at_free_end_slip(free), test.at_loaded_end_slip(loaded)] {
            let state = state.unwrap();
            assert_relative_eq!(state.free_end_slip, free, epsilon = 1e-5);
            assert_relative_eq!(state.loaded_end_slip, loaded, max_relative = 2e-5);
            assert_relative_eq!(state.force, force, max_relative = 2e-5);
        }
    }
    let peak = test.peak().unwrap();
    assert_relative_eq!(peak.force, 20596.8, max_relative = 2e-5);
    assert_relative_eq!(peak.free_end_slip, 0.179, epsilon = 1e-3);

    // Closed form: the rise reaches its peak slip at 73.7854 from the point of no force.
    let long = pull_out(law, 200.0);
    let state = long.at_loaded_end_slip(0.25).unwrap();
    assert_relative_eq!(state.active_length, 73.7854, max_relative = 1e-6);
    assert_relative_eq!(long.profile(&state)[100].force, state.force, max_relative = 1e-6);
    let curve = law.curve().unwrap();
    let first_integral =
        |free, slip| (2.0 * 2077216.0 * 18.68 * (curve.energy(slip) - curve.energy(free))).sqrt();
    for state in long.curve(5.0).unwrap() {
        let expected = first_integral(state.free_end_slip, state.loaded_end_slip);
        assert_relative_eq!(state.force, expected, max_relative = 2e-4);
    }
    for point in test.profile(&peak) {
        let expected = first_integral(peak.free_end_slip, point.slip);
        assert_relative_eq!(point.force, expected, max_relative = 1e-4);
    }
}

/// Closed forms: N = EA ω tanh(ω L) s, and the limit √(2 EA P Gf) of a long bond.
#[test]
fn linear_and_bilinear_bond_give_their_closed_forms() {
    let (strip, linear) = (strips()[0], BondCurve::linear(100.0).unwrap());
    let state = |bar, length| {
        PullOut::new(bar, linear.clone(), length).unwrap().at_loaded_end_slip(0.1).unwrap()
    };
    assert_relative_eq!(state(strip, 60.0).force, 5897.34, max_relative = 1e-6);
    assert_relative_eq!(state(strip, 60.0).free_end_slip, 0.0322024, max_relative = 1e-5);
    let in_prism = state(strip.in_prism(2077216.0).unwrap(), 3000.0);
    assert_relative_eq!(
        in_prism.force,
        0.1 * (1868.0 * 2077216.0 / 2f64).sqrt(),
        max_relative = 1e-5
    );

    let bilinear = BondCurve::bilinear(20.0, 0.2, 1.5).unwrap();
    for (length, peak) in [(60.0, 20641.0), (120.0, 32060.0), (250.0, 34117.0), (900.0, 34118.5)] {
        let test = PullOut::new(strip, bilinear.clone(), length).unwrap();
        assert_relative_eq!(test.peak().unwrap().force, peak, max_relative = 2e-4);
    }
}

#[test]
fn the_twelve_series_have_their_peaks() {
    // The length, the curve, and then the peak force, its slip, and the forces at onset and at 5 mm.
    for (length, curve, half_slip, [force, slip, onset, last]) in [
        (40.0, [0.18, 20.6, 0.13, 0.27], None, [14.81, 0.275, 10.84, 6.29]),
        (60.0, [0.23, 20.7, 0.19, 0.35], None, [21.29, 0.463, 15.00, 7.94]),
        (80.0, [0.29, 18.9, 0.17, 0.33], None, [25.58, 0.675, 20.41, 11.14]),
        (40.0, [0.14, 21.4, 0.21, 0.23], None, [15.18, 0.262, 8.98, 7.04]),
        (60.0, [0.23, 19.5, 0.24, 0.39], None, [19.91, 0.453, 11.63, 6.61]),
        (80.0, [0.43, 19.5, 0.35, 0.45], None, [26.15, 0.843, 8.66, 9.77]),
        (40.0, [0.19, 21.5, 0.24, 0.29], None, [15.30, 0.307, 7.25, 6.24]),
        (60.0, [0.21, 18.0, 0.21, 0.29], None, [18.73, 0.429, 12.05, 8.08]),
        (80.0, [0.35, 18.2, 0.19, 0.27], None, [25.27, 0.745, 17.70, 13.39]),
        (60.0, [0.26, 17.5, 0.40, 0.40], Some(1.8), [18.21, 0.421, 3.68, 8.55]),
        (90.0, [0.45, 15.7, 0.45, 0.35], Some(2.0), [23.35, 0.760, 3.42, 12.23]),
        (120.0, [0.47, 14.3, 0.50, 0.41], Some(2.0), [27.38, 1.050, 3.50, 14.54]),
    ] {
        let test = pull_out(bond(curve, half_slip), length);
        let states = [test.peak().unwrap(), test.onset(), test.at_loaded_end_slip(5.0).unwrap()];
        let forces = states.map(|state| state.force / 1e3);
        assert_relative_eq!(forces[..], [force, onset, last], max_relative = 3e-3);
        assert_relative_eq!(states[0].loaded_end_slip, slip, max_relative = 1e-2);
    }
}

fn anchorages() -> [Anchorage; 2] {
    let [first, second] = strips();
    [
        Anchorage::varying(first, 40.0..=120.0, |length| {
            bond([0.0042 * length, 19.8, 0.21, 0.32], None).curve()
        }),
        Anchorage::varying(second, 40.0..=120.0, |length| {
            bond([0.0043 * length, 15.8, 0.45, 0.39], Some(1.9)).curve()
        }),
    ]
}

/// The 50 and 89 mm are read from the published charts.
#[test]
fn anchorage_lengths_are_those_published() {
    let [first, second] = anchorages();
    let lengths = first.lengths(10e3, 30e3).unwrap();
    assert_relative_eq!(
        [lengths.service, lengths.governing()][..],
        [50.0, 89.0],
        max_relative = 0.03
    );
    assert_relative_eq!(
        [lengths.service, lengths.ultimate][..],
        [48.91, 89.95],
        max_relative = 1e-3
    );
    assert!(lengths.warnings.is_empty());
    let lengths = second.lengths(10e3, 30e3).unwrap();
    assert_relative_eq!(
        [lengths.service, lengths.ultimate][..],
        [150.86, 120.12],
        max_relative = 3e-3
    );
    assert!(lengths.warnings[0].contains("outside those tested"));
    assert!(first.lengths(10e3, 36e3).unwrap().warnings[0].contains("breaks first"));

    for (length, expected) in [
        (40.0, [7.75, 14.05, 0.89, 11.42]),
        (120.0, [30.63, 39.00, 6.60, 29.98]),
        (200.0, [53.03, 61.47, 16.70, 45.37]),
    ] {
        let tests = [&first, &second].map(|anchorage| anchorage.pull_out(length).unwrap());
        let states = tests.map(|test| [test.onset(), test.peak().unwrap()]).concat();
        for (state, force) in states.iter().zip(expected) {
            assert_relative_eq!(state.force / 1e3, force, max_relative = 3e-3, epsilon = 5e-3);
        }
        assert_eq!(states[1].breaks_bar, length > 100.0);
    }
}

#[test]
fn questions_without_an_answer_are_refused() {
    let (strip, bilinear) = (strips()[0], BondCurve::bilinear(20.0, 0.2, 1.5).unwrap());
    let anchorage = Anchorage::new(strip, bilinear.clone());
    assert_relative_eq!(anchorage.ultimate_length(32060.0).unwrap(), 120.0, max_relative = 1e-3);
    let Err(PullOutError::NoLengthSuffices { limit, .. }) = anchorage.ultimate_length(35e3) else {
        panic!("a length was found for more than the fracture energy allows");
    };
    assert_relative_eq!(limit, 34118.5, max_relative = 1e-3);
    assert_eq!(anchorage.service_length(5897.34), Err(PullOutError::NeedsSlipLimit));
    let limited = anchorage.with_slip_limit(0.0322024).unwrap();
    assert_relative_eq!(limited.service_length(5897.34).unwrap(), 60.0, max_relative = 1e-5);
    assert!(matches!(PullOut::new(strip, bilinear, 1e9), Err(PullOutError::TooLong(_))));

    let record = readings(bond([0.35, 18.2, 0.19, 0.27], None), 0.0);
    let error = |count| BondFit::new(strip, 80.0, &record[..count]).unwrap_err().to_string();
    assert!(error(3).contains("six are needed") && error(8).contains("do not pass a peak"));
}

/// 25 readings of a bond of 80 mm, with an even noise of up to this share on each value.
fn readings(bond: NearSurfaceBond, noise: f64) -> Vec<Reading> {
    let (test, mut seed) = (pull_out(bond, 80.0), 1_u64);
    let mut noisy = |value: f64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        value * (1.0 + noise * ((seed >> 11) as f64 / 2f64.powi(52) - 1.0))
    };
    let reading = |index: u32| {
        let state = test.at_free_end_slip(0.005 * 800f64.powf(f64::from(index) / 24.0)).unwrap();
        Reading {
            force: noisy(state.force),
            loaded_end_slip: noisy(state.loaded_end_slip),
            free_end_slip: Some(noisy(state.free_end_slip)),
        }
    };
    (0..25).map(reading).collect()
}

fn assert_recovered(fitted: &FittedBond, truth: NearSurfaceBond, tolerance: f64) {
    let values = |NearSurfaceBond { rise, decay, half_slip }| {
        [rise.peak_slip, rise.strength, rise.exponent, decay, half_slip.unwrap_or(1.0)]
    };
    assert_relative_eq!(values(fitted.parameters)[..], values(truth), max_relative = tolerance);
}

#[test]
fn the_fit_recovers_known_parameters_from_poor_starts() {
    let (strip, truth) = (strips()[0], bond([0.35, 18.2, 0.19, 0.27], None));
    let exact = BondFit::new(strip, 80.0, &readings(truth, 0.0)).unwrap();
    assert_recovered(&exact.starting_from(bond([0.2, 15.0, 0.4, 0.5], None)).unwrap(), truth, 1e-3);

    let noisy = BondFit::new(strip, 80.0, &readings(truth, 0.02)).unwrap();
    let starts = [[0.05, 5.0, 0.7, 0.8], [1.5, 60.0, 0.6, 0.05]];
    let [low, high] = starts.map(|start| noisy.starting_from(bond(start, None)).unwrap());
    // Both find one optimum, which the noise has moved a little.
    assert_recovered(&low, high.parameters, 5e-3);
    assert_recovered(&low, truth, 0.06);
    assert!(low.area_error < 0.02 && low.peak_force_error.abs() < 0.02);
}

#[test]
fn the_fit_needs_no_start_no_free_end_and_no_clean_record() {
    let truth = bond([0.45, 15.7, 0.45, 0.35], Some(2.0));
    // As in a test, the loaded end leads: this curve snaps back a little after its peak.
    let reading = |index: u32| {
        let loaded_end_slip = 0.01 * f64::from(index * index);
        let force = pull_out(truth, 80.0).at_loaded_end_slip(loaded_end_slip).unwrap().force;
        Reading { force, loaded_end_slip, free_end_slip: None }
    };
    let mut record: Vec<Reading> = (0..23).map(reading).collect();
    record.insert(20, Reading { force: 0.0, ..record[10] });
    let fitted = BondFit::new(strips()[1], 80.0, &record).unwrap().hyperbolic().unwrap();
    assert_recovered(&fitted, truth, 1e-2);
}
