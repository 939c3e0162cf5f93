//! The parts of the model, one at a time.

use approx::assert_relative_eq;

use super::*;
use crate::{CrackStatus, Material, MaterialError};

const WALRAVEN: Softening = Softening::Trilinear { first: (0.01, 0.45), second: (0.05, 0.10) };

fn cracks_only() -> MultiFixedCrack {
    MultiFixedCrack::new(concrete(30_000.0, 38.0, 3.0, 0.1)).without_plasticity()
}

#[test]
fn softening_curves_have_their_reference_values() {
    let curve = Softening::Cornelissen;
    assert_relative_eq!(curve.area(1.0), 0.194701954, epsilon = 1e-9);
    assert_relative_eq!(curve.at(0.0).1, -6.957384, epsilon = 1e-6);
    for (x, y) in [(0.1, 0.510837), (0.25, 0.244601), (0.5, 0.123127), (0.75, 0.047987)] {
        assert_relative_eq!(curve.at(x).0, y, epsilon = 1e-6);
    }
    for (first, second, inverse_area, slopes) in [
        ((0.4, 0.6), (0.8, 0.2), 2.0, [0.5, 0.5, 0.5]),
        ((0.01, 0.45), (0.05, 0.10), 15.20913, [3.61625, 0.57531, 0.00692]),
        ((0.02, 1.0 / 3.0), (0.48, 1.0 / 6.0), 5.82524, [5.72222, 0.06220, 0.05502]),
        ((0.1, 0.5), (0.3, 0.2), 4.65116, [1.075, 0.3225, 0.06143]),
        ((0.05, 0.5), (0.8, 0.4), 2.40964, [4.15, 0.05533, 0.83]),
        ((0.1, 0.6), (0.45, 0.3), 3.125, [1.28, 0.27429, 0.17455]),
    ] {
        let curve = Softening::Trilinear { first, second };
        assert_relative_eq!(1.0 / curve.area(1.0), inverse_area, epsilon = 1e-5);
        for (x, slope) in [0.0, first.0, second.0].into_iter().zip(slopes) {
            assert_relative_eq!(-curve.at(x).1 * curve.area(1.0), slope, epsilon = 1e-5);
        }
    }
}

#[test]
fn one_crack_gives_the_closed_form_matrix() {
    // Linear softening over this band has the slope −3000.
    let law = cracks_only().with_softening(Softening::Linear).unwrap();
    let law = law.with_shear_retention(ShearRetention::Constant(0.25)).unwrap();
    let mut point = Specimen::<3>::new(&law, 200.0 / 3.0);
    point.go([2e-4, 0.0, 0.0], 1);
    let matrix = point.probe(&[3e-4, 0.0, 0.0].into(), Stiffness::Tangent).stiffness.unwrap();
    let found = [matrix.m11, matrix.m12, matrix.m22, matrix.m33];
    for (found, expected) in found.into_iter().zip([-3318.584, -663.717, 29867.257, 3125.0]) {
        assert_relative_eq!(found, expected, max_relative = 1e-5);
    }
}

#[test]
fn a_band_that_would_snap_back_is_reported_and_lowers_the_strength() {
    let law = cracks_only();
    assert_relative_eq!(law.snap_back_band_width(), 246.07, epsilon = 0.01);
    let walraven = MultiFixedCrack::new(concrete(28_000.0, 20.0, 2.5, 0.06));
    let limit = walraven.with_softening(WALRAVEN).unwrap().snap_back_band_width();
    assert_relative_eq!(limit, 74.3, epsilon = 0.05);

    let check = |width| Material::from(law.clone()).check(&Context::new().with_band_width(width));
    assert_eq!(check(240.0), Ok(vec![]));
    assert!(check(1000.0).unwrap()[0].contains("246.07"));
    assert!(matches!(law.check(&Context::new()), Err(MaterialError::MissingContext(_))));
    let mut point = Specimen::<6>::new(&law, 1000.0);
    point.pull(1e-4, 1);
    let lowered = 3.0 * (0.99 * 246.07 / 1000.0_f64).sqrt();
    assert_relative_eq!(point.state.cracks()[0].strength(), lowered, max_relative = 1e-4);
}

#[test]
fn opening_dissipates_the_fracture_energy() {
    for softening in [Softening::Linear, WALRAVEN, Softening::Cornelissen] {
        for integration in [Integration::Lagged, Integration::SubIncremented] {
            let law =
                cracks_only().with_softening(softening).unwrap().with_integration(integration);
            let (mut point, mut work) = (Specimen::<6>::new(&law, 50.0), 0.0);
            for step in 1..=600 {
                let (strain, stress) = (point.strain[0], point.stress[0]);
                let next = 0.011 * (f64::from(step) / 600.0).powi(3);
                work += (point.pull(next, 1) + stress) * (next - strain) / 2.0;
            }
            assert_relative_eq!(work * 50.0, 0.1, max_relative = 1e-3);
            assert_eq!(law.report(&point.state).cracks[0].status, CrackStatus::FullyOpen);
        }
    }
}

#[test]
fn a_later_crack_gets_less_energy() {
    // Linear softening has dissipated 0.06 at 60 % of the ultimate strain, 0.004 / 3.
    let law = cracks_only().with_softening(Softening::Linear).unwrap();
    let mut point = Specimen::<3>::new(&law, 50.0);
    let stress = 0.4 * 3.0 / 30_000.0;
    point.go([0.0008 + stress, -0.2 * stress, 0.0], 1);
    // Shear on a closed crack puts the principal stress at 45° to it.
    let law = law.with_shear_form(ShearForm::Incremental);
    point.law = law;
    point.go([0.0, 0.0, 0.0], 1);
    point.go([0.0, 0.0, 4e-4], 1);
    let crack = point.state.cracks()[1];
    assert_relative_eq!(crack.angle_to(&Vector3::x()).to_degrees(), 45.0, epsilon = 1e-6);
    let energy = 50.0 * crack.strength() * crack.ultimate_strain() / 2.0;
    assert_relative_eq!(energy, 0.055, max_relative = 1e-4);
}

#[test]
fn hardening_has_its_reference_values() {
    let curve = published_plasticity(0.0022, 0.0).hardening(&concrete(33_550.0, 38.0, 2.9, 0.5));
    assert_relative_eq!(curve.peak(), 1.067362e-3, epsilon = 1e-9);
    for (kappa, stress) in
        [(curve.peak() / 2.0, 34.4363), (0.002, 32.8360), (0.003, 20.6346), (0.005, 5.1450)]
    {
        assert_relative_eq!(curve.at(kappa, 1.0).0, stress, epsilon = 1e-4);
    }
}

/// The factor on a stress at which the solid first yields, over the uniaxial yield stress.
fn yield_factor<const N: usize>(plasticity: CompressionPlasticity, stress: [f64; N]) -> f64 {
    let law = cracks_only().with_plasticity(plasticity).unwrap();
    let solid = solid::Solid::<N>::new(&law, &law.initial_state(), 1.0);
    let stress = SVector::from(stress).component_div(&mandel::voigt_factors()) * (0.3 * 38.0);
    let halve = |(low, high): (f64, f64), _| match (low + high) / 2.0 {
        middle if solid.yields_at(&(stress * middle)) => (low, middle),
        middle => (middle, high),
    };
    (0..50).fold((0.0, 10.0), halve).0
}

#[test]
fn yield_surfaces_pass_through_their_reference_points() {
    let owen = CompressionPlasticity::default();
    for (stress @ [x, y, shear], factor) in [
        ([-1.0, 0.0, 0.0], 1.0),
        ([-1.0, -1.0, 0.0], 1.160128),
        ([-1.0, -0.5, 0.0], 1.287980),
        ([0.0, 0.0, 1.0], 0.495986),
        ([1.0, 0.0, 0.0], 0.738007),
        ([-1.0, -0.4, 0.2], 1.0 / 0.871389),
    ] {
        assert_relative_eq!(yield_factor(owen, stress), factor, epsilon = 2e-6);
        let solid = [x, y, 0.0, shear, 0.0, 0.0];
        assert_relative_eq!(yield_factor(owen, solid), factor, epsilon = 2e-6);
    }
    for (axial, lateral) in [(-1.1441, -0.1), (-1.2862, -0.2)] {
        let confined = [axial, lateral, lateral, 0.0, 0.0, 0.0];
        assert_relative_eq!(yield_factor(owen, confined), 1.0, epsilon = 1e-4);
    }
    assert_relative_eq!(yield_factor(drucker_prager(), [-1.0, 0.0, 0.0]), 1.0, epsilon = 1e-9);
    assert_relative_eq!(yield_factor(drucker_prager(), [-1.0, -1.0, 0.0]), 1.16, epsilon = 1e-9);
}

#[test]
fn regularised_crushing_dissipates_the_crushing_energy() {
    for (plasticity, band) in [(CompressionPlasticity::default(), 40.0), (drucker_prager(), 120.0)]
    {
        let law = cracks_only().with_plasticity(plasticity).unwrap();
        let mut point = Specimen::<6>::new(&law, band);
        assert_relative_eq!(point.pull(-0.0022, 20), -38.0, max_relative = 1e-8);
        let mut work = 38.0 * 38.0 / (2.0 * 30_000.0);
        while point.stress[0] < -0.39 {
            let stress = point.stress[0];
            work -= (point.pull(point.strain[0] - 2e-5, 1) + stress) * 1e-5;
        }
        assert_relative_eq!(work * band, 25.0, max_relative = 2e-3);
        let report = law.report(&point.state);
        assert!(report.crushed && report.plastic_strain > 0.005 && report.cracks.is_empty());
    }
}

#[test]
fn bad_parameters_are_named() {
    let plasticity = CompressionPlasticity::default();
    let backwards = Softening::Trilinear { first: (0.5, 0.5), second: (0.2, 0.2) };
    let flat = YieldSurface::DruckerPrager { biaxial_ratio: 0.9 };
    for (name, error) in [
        ("threshold_angle", cracks_only().with_threshold_angle(0.52).err()),
        ("softening.second.0", cracks_only().with_softening(backwards).err()),
        ("shear_retention", cracks_only().with_shear_retention(ShearRetention::Power(0.0)).err()),
        ("energy_exponent", cracks_only().with_energy_exponent(f64::NAN).err()),
        ("max_cracks", cracks_only().with_max_cracks(9).err()),
        ("peak_strain", cracks_only().with_plasticity(published_plasticity(1e-3, 0.0)).err()),
        ("biaxial_ratio", plasticity.with_surface(flat).err()),
        ("first_yield", plasticity.with_first_yield(1.0).err()),
        ("flow_amplification", plasticity.with_flow_amplification(-1.0).err()),
    ] {
        assert!(error.unwrap().to_string().contains(name), "{name}");
    }
    let (law, context) = (cracks_only(), Context::new().with_band_width(50.0));
    let response = law.update(&Vector6::repeat(f64::NAN), &law.initial_state(), &context, None);
    assert_eq!(response.err(), Some(MaterialError::NotFinite));
}
