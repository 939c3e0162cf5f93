//! What a solver relies on, at strains far beyond those of any real step.

use approx::assert_relative_eq;
use nalgebra::{Rotation3, Vector6};

use super::super::{directions::Directions, frame::Frame, state::Damage};
use super::*;
use crate::plasticity::tests::checks;
use crate::{StressState, voigt};

/// Evenly spread strains, whose sizes run from 1e-5 to 3e-2.
fn scattered(index: usize) -> Vector6<f64> {
    let spread = |prime: f64| ((index + 1).pow(2) as f64 * prime.sqrt()).fract();
    let direction = Vector6::from([2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(|p| 2.0 * spread(p) - 1.0));
    direction * 1e-5 * 3000_f64.powf(spread(17.0))
}

/// Every curve and option at least once.
fn variants() -> Vec<TotalStrainCrack> {
    let tension = tension_curves().into_iter().map(|curve| fixed().with_tension(curve));
    let compression =
        compression_curves().into_iter().map(|curve| rotating().with_compression(curve));
    let shear = retention_laws().into_iter().map(|(law, _)| fixed().with_shear_retention(law));
    let others = [
        Ok(TotalStrainCrack::new(concrete())),
        fixed().with_band_width(2000.0),
        rotating().with_band_width(2000.0),
        fixed().with_residual_strength(0.1),
        fixed()
            .with_compression(CompressionCurve::Thorenfeldt)
            .and_then(|l| l.with_specimen_length(300.0)),
        fixed().with_lateral_cracking(LateralCracking::Table(vec![(0.0, 1.0), (2.0, 0.5)])),
        Ok(fixed().with_confinement(Confinement::LateralStress)),
        Ok(fixed().with_poisson_effect(PoissonEffect::Constant)),
    ];
    tension.chain(compression).chain(shear).chain(others).map(Result::unwrap).collect()
}

/// Calls `check` with histories of up to three steps, and a strain to try from each.
fn explore(
    law: &TotalStrainCrack,
    count: usize,
    mut check: impl FnMut(&TotalStrainState, Vector6<f64>) -> Outcome,
) -> Outcome {
    let mut state = law.initial_state();
    for index in 0..count {
        if index % 4 == 0 {
            state = law.initial_state();
        }
        // Random strains are seldom confined, so every third history is pushed towards pressure.
        let pressure = if index / 4 % 3 == 0 { scattered(index).amax() * 1.5 } else { 0.0 };
        let strain = scattered(index) - Vector6::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0) * pressure;
        check(&state, strain)?;
        state = law.update(&strain, &state, &context(), None)?.state;
    }
    Ok(())
}

#[test]
fn the_tangent_is_the_derivative_of_the_stress() -> Outcome {
    for coupling in [Coupling::Lagged, Coupling::Current] {
        for law in variants().into_iter().map(|law| law.with_coupling(coupling)) {
            explore(&law, 60, |old, strain| {
                let at = |strain: Vector6<f64>, kind| law.update(&strain, old, &context(), kind);
                let tangent = at(strain, Some(Stiffness::Tangent))?.stiffness.unwrap();
                let step = scattered(7).normalize() * 1e-6 * strain.amax();
                let change =
                    (at(strain + step, None)?.stress - at(strain - step, None)?.stress) / 2.0;
                let error =
                    (change - tangent * step).amax() / (tangent.amax().max(1.0) * step.amax());
                assert!(error < 1e-4, "off by {error} at {strain:?} from {old:?} for {law:?}");
                if coupling == Coupling::Lagged && law.poisson_effect == PoissonEffect::Damage {
                    assert_relative_eq!(
                        tangent,
                        tangent.transpose(),
                        epsilon = 1e-9 * tangent.amax()
                    );
                }
                for kind in [Stiffness::PositiveDefinite, Stiffness::Secant] {
                    assert!(at(strain, Some(kind))?.stiffness.unwrap().cholesky().is_some());
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// Halving towards the larger change of stress closes in on any jump.
#[test]
fn the_lagged_stress_has_no_jump() -> Outcome {
    for law in variants() {
        explore(&law, 100, |old, strain| {
            let at = |e: Vector6<f64>| law.update(&e, old, &context(), None).map(|r| (e, r.stress));
            let other = Vector6::from_fn(|i, _| -strain[(i + 1) % 6]);
            let (mut near, mut far) = (at(strain)?, at(other)?);
            for _ in 0..36 {
                let middle = at((near.0 + far.0) / 2.0)?;
                let keep_near = (middle.1 - near.1).norm() > (middle.1 - far.1).norm();
                *(if keep_near { &mut far } else { &mut near }) = middle;
            }
            assert!((near.1 - far.1).amax() < 1e-5, "{near:?} to {far:?} for {law:?}");
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn the_bracketed_search_agrees_with_newtons_method() -> Outcome {
    let context = context();
    for law in variants().into_iter().filter(|law| law.poisson_effect == PoissonEffect::Damage) {
        for strains in (0..50).map(|index| scattered(index).xyz().into()) {
            let mut directions =
                Directions::<3>::new(&law, &Damage::UNLOADED, &Frame::GLOBAL, &context);
            let quick = directions.solve(&strains).unwrap().map(|point| point.stress);
            let certain =
                directions.bracket(&strains, 0.2 / 30_000.0).unwrap().map(|point| point.stress);
            assert_relative_eq!(quick[..], certain[..], epsilon = 1e-9);
        }
    }
    Ok(())
}

#[test]
fn a_turned_history_gives_a_turned_stress() -> Outcome {
    let turn = voigt::strain_rotation(Rotation3::from_euler_angles(0.3, -1.1, 2.0).matrix());
    for law in [fixed(), rotating()] {
        for first in (0..200).step_by(4) {
            let (mut plain, mut turned) = (law.initial_state(), law.initial_state());
            for strain in (first..first + 4).map(scattered) {
                let one = law.update(&strain, &plain, &context(), None)?;
                let other = law.update(&(turn * strain), &turned, &context(), None)?;
                assert_relative_eq!(one.stress, turn.transpose() * other.stress, epsilon = 1e-7);
                (plain, turned) = (one.state, other.state);
            }
        }
    }
    Ok(())
}

#[test]
fn direct_plane_stress_equals_the_reduced_solid() -> Outcome {
    let kind = Some(Stiffness::Tangent);
    for law in [fixed(), rotating()] {
        for first in (0..200).step_by(4) {
            let (mut plane, mut solid) = (law.initial_state(), law.initial_state());
            for strain in (first..first + 4).map(|index| scattered(index).xyz() / 5.0) {
                let direct = law.update_plane_stress(&strain, &plane, &context(), kind).unwrap()?;
                let mut full = StressState::PlaneStress.expand(strain.as_slice());
                let reduction = StressState::PlaneStress.reduction();
                let reduced = reduction.update(&law, &mut full, &solid, &context(), kind)?;
                let matrix = reduced.stiffness.unwrap();
                for (i, &k) in [0, 1, 3].iter().enumerate() {
                    assert_relative_eq!(direct.stress[i], reduced.stress[k], epsilon = 1e-6);
                    let row = direct.stiffness.unwrap().row(i).transpose();
                    assert_relative_eq!(
                        row,
                        [0, 1, 3].map(|l| matrix[(k, l)]).into(),
                        epsilon = 1e-2
                    );
                }
                (plane, solid) = (direct.state, reduced.state);
            }
        }
    }
    Ok(())
}

#[test]
fn degenerate_and_huge_strains_give_finite_answers() {
    for law in variants() {
        for size in [0.0, 1e-300, 1e-3, -1e-3, 1e3, -1e3] {
            for first in [[0.0; 3], [1e-3, -1e-3, 1e-3]] {
                let response = along(&law, &[first, [size, size, 0.0]]);
                let matrix = response.stiffness.unwrap();
                assert!(response.stress.iter().chain(&matrix).all(|x| x.is_finite()), "{law:?}");
            }
        }
        let result = law.update(&Vector6::repeat(f64::NAN), &law.initial_state(), &context(), None);
        assert_eq!(result, Err(MaterialError::NotFinite));
    }
}

#[test]
fn every_variant_passes_the_property_suite() {
    for law in variants().into_iter().chain([fixed(), rotating()]) {
        let suite = crate::testing::Suite::new(3e-3).with_cases(16);
        suite
            .continuum(&law)
            .and(suite.uniaxial(&law))
            .unwrap_or_else(|error| panic!("{error} for {law:?}"));
    }
}

#[test]
fn stresses_converge_as_the_steps_shrink() {
    for law in [TotalStrainCrack::new(concrete()), fixed(), rotating()] {
        checks::converges_as_steps_shrink(&law);
    }
}

#[test]
fn newton_converges_quadratically() {
    for law in [TotalStrainCrack::new(concrete()), fixed(), rotating()] {
        let path = checks::follow(&law, crate::StressState::Solid, &[&[5e-4, -3e-4]], 5);
        for old in [&law.initial_state(), &path[4].state] {
            for strain in checks::scattered_strains(100, 0.004) {
                checks::newton_is_quadratic(&law, old, &strain);
            }
        }
    }
}
