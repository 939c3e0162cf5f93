//! What a solver needs of every law: continuity, true tangents, and an answer to any strain.

use approx::assert_abs_diff_eq;

use super::checks::{self, follow, scattered_strains, uniaxial};
use super::*;
use crate::{Law, StressState, testing::Suite};

fn all_laws() -> impl Iterator<Item = Plasticity> {
    concrete_laws().into_iter().chain(hardening_laws())
}

#[test]
fn newton_converges_quadratically() {
    for law in all_laws() {
        for strain in scattered_strains(100, 0.02) {
            checks::newton_is_quadratic(&law, &law.initial_state(), &strain);
        }
    }
}

#[test]
fn the_direct_plane_stress_path_agrees_with_the_reduction() {
    for law in all_laws() {
        for strain in scattered_strains(200, 0.1) {
            checks::plane_stress_matches_the_reduction(&law, &law.initial_state(), &strain);
        }
    }
}

#[test]
fn the_stress_is_continuous_out_to_wild_strains() {
    for law in all_laws() {
        // In plane stress, a composite can snap into a crack in a step that crushes it by percents.
        let in_plane = if law.describe().name.contains('/') { 0.01 } else { 0.3 };
        checks::is_continuous(&law, &law.initial_state(), in_plane);
        let path = follow(&law, StressState::Solid, &[&[2e-3, -3e-3, 5e-4, 1e-3]], 4);
        checks::is_continuous(&law, &path[3].state, in_plane);
    }
}

#[test]
fn every_reduction_survives_jumps_between_softened_states() {
    let strains: Vec<_> = scattered_strains(120, 0.05).collect();
    let corners: Vec<&[f64]> = strains.iter().map(|strain| strain.as_slice()).collect();
    for law in concrete_laws() {
        for state in [StressState::Uniaxial, StressState::BeamFibre, StressState::ShellLayer] {
            for corners in corners.chunks(6) {
                let last = follow(&law, state, corners, 2).pop().unwrap();
                assert_abs_diff_eq!(last.stress[2], 0.0, epsilon = 1e-6);
            }
        }
    }
}

#[test]
fn stresses_converge_as_the_steps_shrink() {
    concrete_laws().iter().for_each(checks::converges_as_steps_shrink);
}

#[test]
fn drucker_prager_works_at_any_dilatancy_angle() {
    let associated = Plasticity::rankine_drucker_prager(concrete()).unwrap();
    let expected = uniaxial(&associated, &[-0.01], 20);
    for angle in [5.0, 15.0, 25.0, 35.0, 45.0, 55.0] {
        let law = associated.clone().with_dilatancy_angle(angle).unwrap();
        assert_abs_diff_eq!(uniaxial(&law, &[-0.01], 20)[..], expected[..], epsilon = 1e-6);
        checks::converges_as_steps_shrink(&law);
        let biaxial = follow(&law, StressState::PlaneStress, &[&[-3e-3, -3e-3]], 600);
        let peak = biaxial.iter().map(|response| -response.stress[0]).fold(0.0, f64::max);
        assert_abs_diff_eq!(peak, 1.16 * 30.0, epsilon = 0.05);
        for strain in scattered_strains(50, 0.005) {
            checks::newton_is_quadratic(&law, &law.initial_state(), &strain);
        }
    }
}

#[test]
fn every_law_passes_the_property_suite() {
    for law in all_laws() {
        assert_eq!(Suite::new(3e-3).with_cases(24).continuum(&law), Ok(()), "{law:?}");
    }
}
