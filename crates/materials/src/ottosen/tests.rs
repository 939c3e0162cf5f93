//! Tests of the Ottosen concrete. Expected values are closed forms of the published equations.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::Vector6;

use super::*;
use crate::concrete::Concrete;
use crate::plasticity::tests::checks::{
    self, context, follow, scattered_strains, settle, uniaxial,
};
use crate::{Clock, Context, ContinuumLaw, CrackStatus, Law, StressState, testing::Suite};

const E: f64 = 30_000.0;

/// fc = 30, ft = 3 and Gf = 0.1.
fn law(variant: Variant) -> Ottosen {
    let concrete = Concrete::from_mean_strength(30.0)
        .and_then(|concrete| concrete.with_modulus(E)?.with_poisson_ratio(0.2))
        .and_then(|concrete| concrete.with_tensile_strength(3.0)?.with_fracture_energy(0.1));
    Ottosen::new(concrete.unwrap()).unwrap().with_variant(variant)
}

fn laws() -> [Ottosen; 2] {
    [Variant::Moreira, Variant::Machado].map(law)
}

fn state_after(law: &Ottosen, strain: &[f64]) -> OttosenState {
    follow(law, StressState::PlaneStress, &[strain], 10).pop().unwrap().state
}

/// A virgin, a hardening and a cracked point.
fn histories(law: &Ottosen) -> [OttosenState; 3] {
    [law.initial_state(), state_after(law, &[-6e-4]), state_after(law, &[4e-4, -2e-4, 3e-4])]
}

fn model_code_curve(strain: f64) -> f64 {
    let (k, n) = (E * 0.0022 / 30.0, strain / 0.0022);
    30.0 * (k * n - n * n) / (1.0 + (k - 2.0) * n)
}

#[test]
fn the_surface_passes_through_the_uniaxial_strengths() {
    let strengths = |ratio: f64| {
        let surface = OttosenSurface::new(ratio).unwrap();
        [-1.0, ratio].map(|stress| 1.0 / surface.equivalent_stress(&(Vector6::x() * stress)))
    };
    // Reference value from an independent implementation of these equations.
    assert_abs_diff_eq!(strengths(0.1)[0], 0.9945, epsilon = 5e-5);
    assert_abs_diff_eq!(strengths(0.045)[..], [1.0, 1.0][..], epsilon = 1e-9);
    for ratio in [0.07, 0.1, 0.15, 0.2] {
        assert_abs_diff_eq!(strengths(ratio)[..], [1.0, 1.0][..], epsilon = 0.03);
    }
}

#[test]
fn associated_flow_has_its_reference_dilation() {
    let state = follow(&law(Variant::Moreira), StressState::Uniaxial, &[&[-2e-3]], 1)[0].state;
    // Reference value from an independent implementation of these equations.
    let percent = 100.0 * state.plastic_strain[1] / state.plastic_strain[0];
    assert_abs_diff_eq!(percent, -314.0, epsilon = 0.5);
}

#[test]
fn compression_follows_the_model_code_curve_then_holds_then_releases() {
    // Moreira's curve starts from 0.3 fc, which shifts it by its plastic strain there.
    let shift = 0.0022 * (1.07 - (1.07f64 * 1.07 - 0.3).sqrt()) - 9.0 / E;
    for (law, shift) in laws().into_iter().zip([shift, 0.0]) {
        let stresses = uniaxial(&law, &[-5e-4, -1e-3, -2e-3, -3.4e-3, -3.6e-3], 1);
        let [low, middle, high] = [5e-4, 1e-3, 2e-3].map(|e| -model_code_curve(e + shift));
        let expected = [low, middle, high, -30.0, 0.0];
        assert_relative_eq!(stresses[..], expected[..], max_relative = 6e-3, epsilon = 1e-3);
        let end = |strain: f64| follow(&law, StressState::Uniaxial, &[&[strain]], 1)[0].state;
        let [hardening, holding, released] = [-1e-3, -3e-3, -4e-3].map(|e| law.report(&end(e)));
        assert!(hardening.plastic_strain > 0.0 && !hardening.crushed);
        assert!(holding.crushed && !holding.ruptured && holding.cracks.is_empty());
        assert!(released.ruptured);
    }
}

#[test]
fn tension_is_elastic_then_follows_each_variants_curve_and_unloads_to_the_origin() {
    let softened = 3.0 * (-9e-4f64 / (0.1 / 150.0 - 0.5e-4)).exp();
    for (law, stress) in laws().into_iter().zip([0.9, softened]) {
        let stresses = uniaxial(&law, &[9e-5, 1e-3, 5e-4, -1e-6], 1);
        assert_abs_diff_eq!(stresses[..], [2.7, stress, stress / 2.0, -0.03][..], epsilon = 1e-6);
        let path = follow(&law, StressState::Uniaxial, &[&[1e-3], &[5e-4], &[-1e-5]], 1);
        let cracks: Vec<_> = path.iter().map(|step| law.report(&step.state).cracks[0]).collect();
        assert_relative_eq!(cracks[0].width, 50.0 * (1e-3 - stress / E), max_relative = 1e-9);
        let statuses: Vec<_> = cracks.iter().map(|crack| crack.status).collect();
        assert_eq!(statuses, [CrackStatus::Opening, CrackStatus::Unloading, CrackStatus::Closed]);
    }
}

#[test]
fn a_point_cracks_or_crushes_by_its_largest_stress() {
    let law = law(Variant::Moreira);
    for (tension, cracks) in [(1.4, false), (1.6, true)] {
        let free = StressState::Uniaxial.reduction().with_target(Vector6::y() * tension);
        let (mut strain, mut state) = (Vector6::zeros(), law.initial_state());
        while !state.crushed && state.cracked.is_none() {
            strain[0] -= 1e-5;
            assert!(strain[0] > -0.01);
            state = free.update(&law, &mut strain, &state, &context(), None).unwrap().state;
        }
        assert_eq!(state.cracked.is_some(), cracks);
    }
}

#[test]
fn shear_across_a_crack_follows_the_last_opening() {
    for (law, retention) in laws().into_iter().zip([0.25 * 0.75, 1.0 - 0.2f64.powf(0.4)]) {
        let path = follow(&law, StressState::PlaneStress, &[&[1e-3], &[1e-3, 0.0, 1e-4]], 1);
        assert_relative_eq!(path[1].stress[3], retention * E / 2.4 * 1e-4, max_relative = 1e-9);
    }
}

#[test]
fn a_second_crack_releases_the_stress_only_on_request() {
    for (releases, stress) in [(false, 0.9), (true, 0.0)] {
        let law = law(Variant::Moreira).with_release_at_second_crack(releases);
        let end = follow(&law, StressState::PlaneStress, &[&[1e-3], &[1e-3, 1e-3]], 1).remove(1);
        assert_abs_diff_eq!(end.stress.as_slice()[..2], [stress; 2][..], epsilon = 1e-4);
        assert_eq!(law.report(&end.state).cracks.len(), 2);
    }
}

#[test]
fn viscous_overstress_is_the_plastic_strain_rate_over_the_fluidity() {
    let (fluidity, rate) = (1e-4, 2e-4);
    let law = law(Variant::Machado).with_compressive_strains(0.0022, 1.0).unwrap();
    let viscous = law.with_fluidity(fluidity).unwrap();
    let reduction = StressState::Uniaxial.reduction();
    let (mut strain, mut state, mut stress) = (Vector6::zeros(), law.initial_state(), 0.0);
    for day in (0..40).map(f64::from) {
        let context = context().with_clock(Clock::new(day, day + 1.0));
        strain[0] -= rate;
        let response = settle(&viscous, reduction, &mut strain, &state, &context);
        (state, stress) = (response.state, response.stress[0]);
        // Solving the step again, as when another point cracks, adds no creep.
        let again = viscous.update(&strain, &state, &context, None).unwrap();
        assert_abs_diff_eq!(again.stress[0], stress, epsilon = 1e-8);
    }
    assert_relative_eq!(stress, -30.0 - rate / fluidity, max_relative = 1e-8);
}

#[test]
fn viscous_flow_is_elastic_at_once_and_plastic_in_the_end() {
    for law in laws() {
        let viscous = law.with_fluidity(1e-4).unwrap();
        let after = |days: f64| {
            let context = context().with_clock(Clock::new(0.0, days));
            let (reduction, mut strain) = (StressState::Uniaxial.reduction(), Vector6::x() * -2e-3);
            settle(&viscous, reduction, &mut strain, &law.initial_state(), &context).stress[0]
        };
        assert_relative_eq!(after(0.0), -60.0, max_relative = 1e-9);
        assert_relative_eq!(after(1e8), uniaxial(&law, &[-2e-3], 1)[0], max_relative = 1e-7);
    }
}

#[test]
fn tangents_are_consistent_in_a_solid_and_in_plane_stress() {
    for law in laws() {
        for old in histories(&law) {
            for strain in scattered_strains(100, 0.02) {
                checks::newton_is_quadratic(&law, &old, &strain);
                checks::plane_stress_matches_the_reduction(&law, &old, &strain);
            }
        }
    }
}

#[test]
fn the_stress_is_continuous_out_to_wild_strains() {
    for law in laws() {
        histories(&law).iter().for_each(|old| checks::is_continuous(&law, old, 0.3));
    }
}

#[test]
fn stresses_converge_as_the_steps_shrink() {
    laws().iter().for_each(checks::converges_as_steps_shrink);
}

#[test]
fn every_strength_class_has_a_law_that_reaches_its_strength() {
    for strength in [12.0, 30.0, 60.0, 90.0, 128.0] {
        let own = Ottosen::new(Concrete::from_mean_strength(strength).unwrap()).unwrap();
        let published = Ottosen::published(Variant::Machado, strength).unwrap();
        for law in [own, published] {
            let peak = -uniaxial(&law, &[-4e-3], 200).into_iter().fold(0.0, f64::min);
            assert_relative_eq!(peak, strength, max_relative = 0.02);
        }
    }
}

#[test]
fn bad_parameters_are_errors() {
    let law = law(Variant::Machado);
    assert!(law.check(&Context::new().with_band_width(660.0)).is_ok());
    assert!(law.check(&Context::new().with_band_width(670.0)).is_err());
    assert!(law.with_compressive_strains(0.001, 0.0035).is_err());
    assert!(law.with_compressive_strains(0.003, 0.002).is_err());
    assert!(law.with_fluidity(0.0).is_err());
    assert!(OttosenSurface::new(0.5).is_err());
}

#[test]
fn both_variants_pass_the_property_suite_viscous_or_not() {
    let suite = Suite::new(3e-3).with_context(context().with_clock(Clock::new(0.0, 1.0)));
    for law in laws() {
        assert_eq!(suite.continuum(&law), Ok(()));
        assert_eq!(suite.continuum(&law.with_fluidity(1e-4).unwrap()), Ok(()));
    }
}
