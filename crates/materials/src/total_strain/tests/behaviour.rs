//! What a point does along simple paths, against closed forms.

use approx::assert_relative_eq;
use nalgebra::Vector6;

use super::*;
use crate::{CrackStatus, Reduction, StressState, Surroundings, UniaxialLaw, elastic::Elastic};

/// Without Poisson's effect, uniaxial strain is uniaxial stress.
fn uncoupled() -> TotalStrainCrack {
    let law = TotalStrainCrack::new(concrete().with_poisson_ratio(0.0).unwrap());
    law.with_tension(TensionCurve::Linear).unwrap()
}

#[test]
fn small_strains_obey_hookes_law_in_every_stress_state() -> Outcome {
    use StressState::*;
    let elastic = Elastic::new(30_000.0, 0.2)?;
    let kind = Some(Stiffness::PositiveDefinite);
    for state in [Uniaxial, PlaneStress, PlaneStrain, Axisymmetric, BeamFibre, ShellLayer, Solid] {
        let (reduction, law) = (state.reduction(), fixed());
        let mut strain = state.expand(&[3e-5, -8e-5, 2e-5, 4e-5, -1e-5, 3e-5]);
        let expected = reduction.update(&elastic, &mut strain, &(), &context(), kind)?;
        let found = reduction.update(&law, &mut strain, &law.initial_state(), &context(), kind)?;
        assert_relative_eq!(found.stress, expected.stress, epsilon = 1e-10);
        assert_relative_eq!(found.stiffness.unwrap(), expected.stiffness.unwrap(), epsilon = 1e-8);
    }
    Ok(())
}

#[test]
fn uniaxial_stress_returns_the_envelopes() -> Outcome {
    for law in [fixed(), rotating(), fixed().with_poisson_effect(PoissonEffect::Constant)] {
        for sign in [1.0, -10.0] {
            let (mut state, mut strain) = (law.initial_state(), Vector6::zeros());
            for step in 1..=40 {
                strain[0] = sign * 2.5e-5 * f64::from(step);
                let uniaxial = StressState::Uniaxial.reduction();
                let response = uniaxial.update(&law, &mut strain, &state, &context(), None)?;
                let expected = if sign > 0.0 {
                    law.tension().at(strain[0], BAND)?.stress
                } else {
                    -law.compression().at(-strain[0], BAND, 1.0)?.stress
                };
                assert_relative_eq!(response.stress[0], expected, max_relative = 1e-8);
                state = response.state;
                let crushed = -strain[0] > law.compression().peak_strain();
                assert_eq!(law.report(&state).crushed, crushed);
            }
        }
    }
    Ok(())
}

#[test]
fn fixed_equals_rotating_while_the_axes_stand_still() {
    let path = [0.05, 0.3, 1.0, 0.4, 2.0].map(|scale| [1e-3, -0.8e-3, 2e-3].map(|e| scale * e));
    assert_relative_eq!(
        along(&fixed(), &path).stress,
        along(&rotating(), &path).stress,
        epsilon = 1e-10
    );
}

#[test]
fn axes_freeze_at_the_threshold() -> Outcome {
    let law = fixed().with_orientation(CrackOrientation::RotatingToFixed { strain: 1e-3 })?;
    let normal = |first| {
        law.report(&along(&law, &[[first, 0.0, 0.0], [2e-3, 2e-3, 2e-3]]).state).cracks[0].normal
    };
    assert_relative_eq!(normal(0.9e-3), Vector3::new(1.0, 1.0, 0.0).normalize(), epsilon = 1e-12);
    assert_relative_eq!(normal(1.1e-3), Vector3::x(), epsilon = 1e-12);
    Ok(())
}

#[test]
fn a_fixed_crack_keeps_its_share_of_the_shear_modulus() -> Outcome {
    for (retention, factor) in retention_laws() {
        let law = fixed().with_tension(TensionCurve::Linear)?.with_shear_retention(retention)?;
        let lateral = -0.2 * (15.0 / 17.0) / 30_000.0;
        let slid = along(&law, &[[5e-4, lateral, 0.0], [5e-4, lateral, 1e-4]]);
        assert_relative_eq!(slid.stress[2], factor * 12_500.0 * 1e-4, max_relative = 1e-9);
        assert_relative_eq!(law.report(&slid.state).cracks[0].slip, BAND * 1e-4, epsilon = 1e-12);
    }
    Ok(())
}

#[test]
fn a_crack_opens_unloads_closes_and_breaks() {
    let law = uncoupled();
    let mut path = Vec::new();
    for (strain, status, stress) in [
        (5e-4, CrackStatus::Opening, 15.0 / 17.0),
        (2.5e-4, CrackStatus::Unloading, 7.5 / 17.0),
        (-1e-4, CrackStatus::Closed, -3.0),
        (1e-3, CrackStatus::FullyOpen, 0.0),
    ] {
        path.push([strain, 0.0, 0.0]);
        let response = along(&law, &path);
        let crack = law.report(&response.state).cracks[0];
        assert_eq!(crack.status, status);
        assert_relative_eq!(response.stress[0], stress, epsilon = 1e-4);
        assert_relative_eq!(crack.width, BAND * (strain - stress / 30_000.0), epsilon = 1e-6);
    }
}

#[test]
fn lagged_couplings_approach_the_current_ones_as_the_steps_shrink() {
    for strain in [[1e-3, -0.8e-3, 2e-3], [-1e-3, -0.6e-3, 2e-4]] {
        let current = along(&rotating().with_coupling(Coupling::Current), &[strain]).stress;
        assert!((along(&rotating(), &[strain]).stress - current).amax() > 0.5);
        let path: Vec<_> =
            (1..=100).map(|step| strain.map(|e| e * f64::from(step) / 100.0)).collect();
        assert_relative_eq!(along(&rotating(), &path).stress, current, max_relative = 5e-3);
    }
}

#[test]
fn dissipation_is_the_work_less_the_stored_energy() -> Outcome {
    for law in [fixed(), rotating(), fixed().with_coupling(Coupling::Current)] {
        let (mut last, mut last_strain, mut work) = (along(&law, &[]), Vector3::zeros(), 0.0);
        for step in 1..=4000 {
            let t = f64::from(step) / 4000.0;
            let strain = Vector3::new(1.5e-3 * t, -2e-3 * t * t, 3e-3 * t * t);
            let next = law.update_plane_stress(&strain, &last.state, &context(), None).unwrap()?;
            work += (last.stress + next.stress).dot(&(strain - last_strain)) / 2.0;
            (last, last_strain) = (next, strain);
        }
        let reported = law.report(&last.state).dissipated_energy.unwrap();
        assert_relative_eq!(
            reported,
            work - last.stress.dot(&last_strain) / 2.0,
            max_relative = 2e-3
        );
    }
    Ok(())
}

#[test]
fn a_hoop_crack_stays_a_hoop_crack() -> Outcome {
    let law = uncoupled().with_orientation(CrackOrientation::Rotating)?;
    let cracked = law.update(&(Vector6::z() * 5e-4), &law.initial_state(), &context(), None)?;
    for out_of_plane in [0.0, 1e-14] {
        let strain = Vector6::new(9e-5, 0.0, 5e-5, 0.0, out_of_plane, 0.0);
        let stress = law.update(&strain, &cracked.state, &context(), None)?.stress;
        assert_relative_eq!(stress.xyz(), Vector3::new(2.7, 0.0, 1.5 / 17.0), epsilon = 1e-9);
    }
    Ok(())
}

/// An element of 200 by 50.
struct Rectangle;

impl Surroundings for Rectangle {
    fn band_width(&self, _: usize, normal: &Vector3<f64>) -> Option<f64> {
        Some(200.0 * normal.x.abs() + 50.0 * normal.y.abs())
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(200_f64.hypot(50.0))
    }
}

#[test]
fn the_band_is_measured_across_the_crack_and_then_kept() -> Outcome {
    let band = |law: TotalStrainCrack, path: &[[f64; 3]]| {
        let state = path.iter().fold(law.initial_state(), |old, &strain| {
            let context = Context::at(&Rectangle, 0);
            law.update_plane_stress(&strain.into(), &old, &context, None).unwrap().unwrap().state
        });
        let crack = law.report(&state).cracks[0];
        (crack.width / crack.strain).round()
    };
    let (along_x, along_y) = ([1e-3, 0.0, 0.0], [0.0, 1e-3, 0.0]);
    assert_eq!(band(rotating(), &[along_x]), 200.0);
    assert_eq!(band(rotating(), &[along_y, along_x]), 50.0);
    // The normal is that of the step in which the point cracks: ½ arctan ½ from y.
    let (sin, cos) = (0.5_f64.atan() / 2.0).sin_cos();
    let projected = (200.0 * sin + 50.0 * cos).round();
    assert_eq!(band(rotating(), &[[0.0, 9e-5, 0.0], [0.0, 1e-3, 5e-4]]), projected);
    assert_eq!(band(rotating(), &[[-1e-4, 0.0, 0.0], along_x]), 200.0);
    assert_eq!(band(rotating().with_band_factor(0.5)?, &[along_x]), 100.0);
    assert_eq!(band(rotating().with_band_width(70.0)?, &[along_x]), 70.0);
    assert_eq!(band(rotating().with_crack_spacing(120.0)?, &[along_x]), 120.0);
    assert_eq!(band(rotating().with_crack_spacing(120.0)?, &[along_y]), 50.0);
    Ok(())
}

#[test]
fn a_band_that_would_snap_back_is_never_accepted_silently() -> Outcome {
    let law = uncoupled();
    let wide = Context::new().with_band_width(700.0);
    let strength = (0.95 * 2.0 * 30_000.0 * 0.1 / 700.0_f64).sqrt();
    assert_relative_eq!(law.tension().strength(700.0), strength, max_relative = 1e-12);
    let strain = Vector3::x() * 1.01 * strength / 30_000.0;
    let cracked = law.update_plane_stress(&strain, &law.initial_state(), &wide, None).unwrap()?;
    assert!(cracked.stress[0] < strength);
    assert!(law.check(&context())?.is_empty());
    assert!(law.check(&wide)?[0].contains("may be lowered from 3.000 to 2.854"));

    let strict = law.with_snap_back(SnapBack::Reject);
    let pull =
        |context| strict.update_uniaxial(1e-3, &strict.initial_state(), context, Stiffness::Secant);
    assert!(strict.check(&wide).is_err() && pull(&wide).is_err());
    let none = Context::new();
    assert!(matches!(pull(&none), Err(MaterialError::MissingContext(_))));
    Ok(())
}

/// The largest compressive stress along x while `lateral` holds the other stresses.
fn peak(
    law: &TotalStrainCrack,
    lateral: Reduction,
    strain_ratio: f64,
) -> Result<f64, MaterialError> {
    let (mut state, mut strain, mut peak) = (law.initial_state(), Vector6::zeros(), 0.0_f64);
    for step in 1..=200 {
        strain[0] = -2.5e-5 * f64::from(step);
        if strain_ratio != 0.0 {
            strain[1] = strain_ratio * strain[0];
        }
        let response = lateral.update(law, &mut strain, &state, &context(), None)?;
        (state, peak) = (response.state, peak.max(-response.stress[0]));
    }
    Ok(peak)
}

/// The failure surface gives 1 in uniaxial and 1.15 in equibiaxial compression, and 1.592 under a
/// lateral pressure of 0.1 fc.
#[test]
fn compressive_peaks_lie_on_the_failure_surface() -> Outcome {
    let (uniaxial, plane) =
        (StressState::Uniaxial.reduction(), StressState::PlaneStress.reduction());
    let cell = uniaxial.with_target(Vector6::new(0.0, -3.0, -3.0, 0.0, 0.0, 0.0));
    let by_stress = fixed().with_confinement(Confinement::LateralStress);
    assert_relative_eq!(peak(&fixed(), uniaxial, 0.0)?, 30.0, max_relative = 1e-3);
    assert_relative_eq!(peak(&fixed(), plane, 1.0)?, 1.15022 * 30.0, max_relative = 1e-3);
    assert_relative_eq!(peak(&by_stress, cell, 0.0)?, 1.592 * 30.0, max_relative = 1e-3);
    let current = fixed().with_coupling(Coupling::Current);
    assert_relative_eq!(peak(&current, uniaxial, 0.0)?, 30.0, max_relative = 1e-3);
    Ok(())
}
