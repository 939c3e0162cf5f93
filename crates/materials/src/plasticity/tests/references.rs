//! Closed forms, and reference values from an independent implementation of these equations.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::{Vector3, Vector6};

use super::checks::{context, follow, uniaxial};
use super::*;
use crate::total_strain::TensionCurve;
use crate::{Context, ContinuumLaw, CrackStatus, Law, Response, StressState};

const FRICTION: f64 = 0.16 / 1.32;

fn first_step(law: &Plasticity, strain: Vector6<f64>) -> Response<6, PlasticityState> {
    law.update(&strain, &law.initial_state(), &context(), None).unwrap()
}

fn from_trial(law: &Plasticity, trial: [f64; 3]) -> Response<6, PlasticityState> {
    let strain = principal::Moduli::of(&elastic()).strain(&trial.into());
    first_step(law, StressState::Solid.expand(strain.as_slice()))
}

/// The references harden Y = (1 − αf) σy by H √(2/3 εp:εp); this is that norm over κ.
fn norm_per_kappa(dilatancy: f64) -> f64 {
    (1.0 + 2.0 * dilatancy * dilatancy).sqrt() / (1.0 - dilatancy)
}

#[test]
fn drucker_prager_returns_to_the_cone_and_to_the_apex() {
    let (side, apex) = ([-2.0, 0.5, 0.5, 1.0], [3.0, 3.0, 3.0, 0.1]);
    for (strain, dilatancy, modulus, [xx, yy, xy], norm) in [
        (side, FRICTION, 0.0, [-43.418197, -11.011594, 6.481321], 0.861664),
        (side, 0.0, 2000.0, [-38.167529, -5.916235, 6.450259], 0.853659),
        (apex, FRICTION, 0.0, [72.5, 72.5, 0.0], 2.192791),
        (apex, FRICTION, 2000.0, [82.937334, 82.937334, 0.0], 1.897697),
    ] {
        let (angle, factor) = ((3.0 * dilatancy).atan().to_degrees(), norm_per_kappa(dilatancy));
        let hardening = Hardening::linear(30.0, modulus * factor / (1.0 - FRICTION)).unwrap();
        let law = Plasticity::new(elastic(), Surface::drucker_prager(1.16).unwrap(), hardening);
        let law = law.with_dilatancy_angle(angle).unwrap();
        let response = first_step(&law, StressState::Solid.expand(&strain) * 1e-3);
        let expected = Vector6::new(xx, yy, yy, xy, 0.0, 0.0);
        assert_abs_diff_eq!(response.stress, expected, epsilon = 1e-6);
        let kappa = response.state.hardening_variable();
        assert_abs_diff_eq!(kappa * factor * 1e3, norm, epsilon = 1e-6);
    }
}

#[test]
fn drucker_prager_has_its_calibrated_strengths() {
    let law = perfect(Surface::drucker_prager(1.16).unwrap(), 1.0);
    assert_abs_diff_eq!(uniaxial(&law, &[1e-3], 1)[0], 0.783784, epsilon = 1e-6);
    let matching = perfect(Surface::drucker_prager_matching(10.0, 10.0).unwrap(), 1.0);
    for (law, ratio) in [(law, 1.16), (matching, 1.162915)] {
        let path = follow(&law, StressState::PlaneStress, &[&[-1e-3, -1e-3]], 1);
        assert_abs_diff_eq!(path[0].stress[0], -ratio, epsilon = 1e-6);
    }
}

#[test]
fn mohr_coulomb_returns_to_a_face_to_both_edges_and_to_the_apex() {
    let law = perfect(Surface::mohr_coulomb(30.0).unwrap(), 30.0);
    let dilatant = law.clone().with_dilatancy_angle(10.0).unwrap();
    for (trial, expected, norm) in [
        ([5.0, -10.0, -50.0], [-4.856121, -10.884897, -44.568364], 0.358339),
        ([0.0, -1.0, -50.0], [-5.111877, -5.111877, -45.335631], 0.252134),
        ([10.0, -39.0, -40.0], [-2.226621, -36.679862, -36.679862], 0.406680),
    ] {
        let response = from_trial(&dilatant, trial);
        assert_abs_diff_eq!(response.stress.xyz(), Vector3::from(expected), epsilon = 1e-6);
        assert_abs_diff_eq!(response.state.hardening_variable() * 1157.178, norm, epsilon = 1e-6);
    }
    assert_relative_eq!(uniaxial(&law, &[1e-3], 1)[0], 10.0, max_relative = 1e-9);
    for angle in [0.0, 10.0, 30.0] {
        let law = law.clone().with_dilatancy_angle(angle).unwrap();
        let stress = from_trial(&law, [50.0, 45.0, 42.0]).stress;
        assert_abs_diff_eq!(stress.xyz(), Vector3::repeat(15.0), epsilon = 1e-9);
    }
}

#[test]
fn rankine_returns_to_a_face_an_edge_and_the_apex() {
    for (trial, expected, kappa) in [
        ([6.0, 1.0, 0.0], [3.0, 0.25, -0.75], 0.09e-3),
        ([6.0, 5.0, 0.0], [3.0, 3.0, -1.0], 0.12e-3),
        ([6.0, 5.0, 4.5], [3.0, 3.0, 3.0], 0.13e-3),
    ] {
        let response = from_trial(&perfect(Surface::rankine(), 3.0), trial);
        assert_abs_diff_eq!(response.stress.xyz(), Vector3::from(expected), epsilon = 1e-9);
        assert_abs_diff_eq!(response.state.hardening_variable(), kappa, epsilon = 1e-12);
    }
}

#[test]
fn plane_stress_returns_find_the_active_surfaces() {
    let rankine = perfect(Surface::rankine(), 3.0);
    let [mises, cone] = [1.0, 1.16].map(|ratio| {
        perfect(Surface::drucker_prager(ratio).unwrap(), 30.0)
            .with_tension_cut_off(Hardening::perfect(3.0).unwrap())
    });
    for (law, [xx, yy], expected, kappa) in [
        (&rankine, [6.0, 1.0], [3.0, 0.4], [0.096, 0.0]),
        (&rankine, [6.0, 5.0], [3.0, 3.0], [0.133333, 0.0]),
        (&mises, [15.0, -35.0], [3.0, -28.387288], [0.301557, 0.271256]),
        (&cone, [15.0, -35.0], [3.0, -27.748261], [0.323167, 0.192442]),
        (&cone, [6.0, -40.0], [0.053847, -29.961894], [0.374245, 0.0]),
    ] {
        let strain = Vector3::new(xx - 0.2 * yy, yy - 0.2 * xx, 0.0) / 30_000.0;
        let response = law.update_plane_stress(&strain, &law.initial_state(), &context(), None);
        let Response { stress, state, .. } = response.unwrap().unwrap();
        assert_abs_diff_eq!(stress.as_slice()[..2], expected[..], epsilon = 1e-6);
        let found = [state.hardening_variable() * 1e3, state.cut_off_variable() * 1e3];
        assert_abs_diff_eq!(found[..], kappa[..], epsilon = 1e-6);
    }
}

#[test]
fn steel_yields_in_shear_as_von_mises_and_tresca_say() {
    let steel = Elastic::new(200_000.0, 0.3).unwrap();
    let shear = Vector6::new(0.0, 0.0, 0.0, 0.01, 0.0, 0.0);
    let law = Plasticity::new(steel, Surface::von_mises(), Hardening::linear(500.0, 2e3).unwrap());
    let response = first_step(&law, shear);
    assert_abs_diff_eq!(response.stress[3], 292.8042, epsilon = 1e-4);
    assert_abs_diff_eq!(response.state.hardening_variable(), 3.575845e-3, epsilon = 1e-9);
    assert_abs_diff_eq!(uniaxial(&law, &[0.01], 1)[0], 514.8515, epsilon = 1e-4);
    let law = Plasticity::new(steel, Surface::tresca(), Hardening::perfect(500.0).unwrap());
    assert_abs_diff_eq!(first_step(&law, shear).stress[3], 250.0, epsilon = 1e-9);
}

#[test]
fn uniaxial_compression_reproduces_a_table_on_every_surface() {
    let points = [(0.0, 10.0), (1e-3, 30.0), (4e-3, 12.0)];
    let strains = points.map(|(plastic, stress)| -plastic - stress / 30_000.0);
    for law in hardening_laws() {
        let law = law.with_hardening(Hardening::table(&points).unwrap());
        let stresses = uniaxial(&law, &[strains[0], strains[1], strains[2], -0.01], 1);
        assert_abs_diff_eq!(stresses[..], [-10.0, -30.0, -12.0, -12.0][..], epsilon = 1e-7);
    }
}

#[test]
fn the_parabolas_peak_and_end_at_their_reference_strains() {
    let curve = Hardening::parabolic(30.0, 15.0).unwrap();
    let at = |kappa| curve.at(kappa, &elastic(), 100.0, || 100.0).0;
    let (peak, end) = (1.333333e-3, 7.277778e-3);
    let found = [at(0.0), at(peak), at((peak + end) / 2.0), at(end)];
    assert_abs_diff_eq!(found[..], [10.0, 30.0, 22.5, 0.003][..], epsilon = 1e-5);
}

#[test]
fn softening_dissipates_the_fracture_energy_in_any_band() {
    // A band of 800 is too wide for the tension curves, which lose strength instead of energy.
    let curves = [
        (Hardening::linear_softening(3.0, 0.1), 0.1, 800.0),
        (Hardening::exponential_softening(3.0, 0.1), 0.1, 800.0),
        (Hardening::softening(concrete(), TensionCurve::Hordijk), 0.1, 800.0),
        (Hardening::parabolic(30.0, 30.0), 30.0, 100.0),
    ];
    for (curve, energy, widest) in curves {
        let curve = curve.unwrap().with_residual_strength(1e-9).unwrap();
        for band in [10.0, widest] {
            let at = |kappa| curve.at(kappa, &elastic(), band, || band).0;
            let step = energy / (band * at(0.0)) / 500.0;
            let area: f64 = (0..5000).map(|n| at((f64::from(n) + 0.5) * step) * step).sum();
            assert_relative_eq!(area * band, energy, max_relative = 5e-4);
        }
    }
}

#[test]
fn a_band_that_would_snap_back_is_reported() {
    let law = Plasticity::rankine_drucker_prager(concrete()).unwrap();
    assert_eq!(law.check(&context()), Ok(vec![]));
    let warnings = law.check(&Context::new().with_band_width(2000.0)).unwrap();
    assert!(warnings[0].contains("crushing energy") && warnings[1].contains("lowered"));
    assert!(law.check(&Context::new()).is_err());
    let steep = law.with_hardening(Hardening::linear(30.0, -40_000.0).unwrap());
    assert!(steep.check(&context()).unwrap()[0].contains("snap back"));
}

#[test]
fn reports_show_cracks_yielding_and_crushing() {
    let (concrete, law) = (concrete(), Plasticity::rankine_drucker_prager(concrete()).unwrap());
    let end = |strain: f64| follow(&law, StressState::Uniaxial, &[&[strain]], 5).pop().unwrap();
    let pulled = end(5e-4);
    let crack = law.report(&pulled.state).cracks[0];
    let (strength, energy) = (concrete.tensile_strength(), concrete.fracture_energy());
    let traction = strength * (-crack.width * strength / energy).exp();
    assert_relative_eq!(pulled.stress[0], traction, max_relative = 1e-9);
    assert_eq!((crack.normal.x.abs(), crack.status), (1.0, CrackStatus::Opening));
    let (hardened, crushed) = (law.report(&end(-1e-3).state), law.report(&end(-5e-3).state));
    assert!(hardened.plastic_strain > 0.0 && !hardened.crushed && hardened.cracks.is_empty());
    assert!(crushed.crushed);
}

#[test]
fn bad_parameters_and_strains_are_errors() {
    assert!(Surface::drucker_prager(0.9).is_err());
    assert!(Surface::mohr_coulomb(30.0).unwrap().with_dilatancy_angle(31.0).is_err());
    assert!(Surface::von_mises().with_dilatancy_angle(57.0).is_err());
    assert!(Surface::rankine().with_dilatancy_angle(0.0).is_err());
    assert!(Hardening::softening(concrete(), TensionCurve::Brittle).is_err());
    assert!(Hardening::table(&[]).is_err());
    assert!(Hardening::table(&[(0.0, 1.0), (0.0, 2.0)]).is_err());
    assert!(Hardening::parabolic(30.0, f64::NAN).is_err());
    let law = perfect(Surface::tresca(), 1.0);
    let strain = Vector6::repeat(f64::NAN);
    assert!(law.update(&strain, &law.initial_state(), &context(), None).is_err());
}
