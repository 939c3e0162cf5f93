//! What a structural solver relies on.

use approx::assert_relative_eq;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::*;
use crate::testing::{Property, Suite};

/// The defaults, with each kind of plasticity.
fn lagged_laws() -> [MultiFixedCrack; 3] {
    let law = MultiFixedCrack::new(concrete(33_550.0, 38.0, 2.9, 0.14));
    [law.clone().without_plasticity(), law.clone().with_plasticity(drucker_prager()).unwrap(), law]
}

fn all_laws() -> Vec<MultiFixedCrack> {
    let mut laws = lagged_laws().to_vec();
    let published = MultiFixedCrack::published(laws[0].concrete);
    laws.extend([laws[1].clone().without_cracks(), laws[2].clone().without_cracks()]);
    let amplified = published.with_plasticity(published_plasticity(0.0022, 6.056)).unwrap();
    laws.extend([amplified.clone().with_integration(Integration::Lagged), amplified]);
    laws
}

/// Calls `check` with points along seeded random paths, and a random strain increment for each.
/// The increments are from 10⁻⁵ to `largest` in size.
fn on_random_paths<const N: usize>(
    law: &MultiFixedCrack,
    paths: usize,
    largest: f64,
    mut check: impl FnMut(&Specimen<N>, SVector<f64, N>),
) {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for _ in 0..paths {
        let mut point = Specimen::<N>::new(law, random.random_range(10.0..120.0));
        let mut increment = |largest: f64| {
            let size = random.random_range(1e-5_f64.ln()..largest.ln()).exp();
            SVector::from_fn(|_, _| size * random.random_range(-1.0..1.0))
        };
        for _ in 0..20 {
            check(&point, increment(largest));
            point.go(point.strain + increment(1e-3), 2);
        }
    }
}

#[test]
fn wild_strains_give_admissible_states() {
    fn check<const N: usize>(point: &Specimen<N>, increment: SVector<f64, N>) {
        let response = point.probe(&(point.strain + increment), Stiffness::PositiveDefinite);
        assert!(response.stress.iter().all(|stress| stress.is_finite()));
        let matrix = response.stiffness.unwrap();
        assert!(nalgebra::DMatrix::from_column_slice(N, N, matrix.as_slice()).cholesky().is_some());
        let cracks = point.state.cracks();
        for (number, crack) in cracks.iter().enumerate() {
            let traction = mandel::dyad::<6>(&crack.normal, &crack.normal).dot(&point.state.stress);
            let excess = traction - crack.secant() * crack.strain;
            // A settled step may withhold 1 % of the tensile strength.
            assert!(crack.strain >= 0.0 && excess < 0.03);
            assert!(crack.strain == 0.0 || excess > -1e-6);
            assert!(cracks[..number].iter().all(|c| c.angle_to(&crack.normal).to_degrees() > 30.0));
        }
    }
    for law in all_laws() {
        let (paths, largest) =
            if law.integration == Integration::Lagged { (60, 1.0) } else { (4, 0.01) };
        on_random_paths::<3>(&law, paths, largest, check);
        on_random_paths::<6>(&law, paths, largest, check);
    }
}

/// The jump in stress that is left when the steepest part of an increment is halved many times.
fn jump<const N: usize>(point: &Specimen<N>, increment: SVector<f64, N>) -> f64 {
    let at = |t: f64| (t, point.probe(&(point.strain + increment * t), Stiffness::Elastic).stress);
    let (mut low, mut high) = (at(0.0), at(1.0));
    for _ in 0..24 {
        let middle = at((low.0 + high.0) / 2.0);
        let upper = (high.1 - middle.1).norm() > (middle.1 - low.1).norm();
        *(if upper { &mut low } else { &mut high }) = middle;
    }
    (high.1 - low.1).norm()
}

#[test]
fn the_stress_of_one_lagged_update_is_continuous() {
    for law in lagged_laws() {
        on_random_paths::<3>(&law, 20, 0.1, |point, step| assert!(jump(point, step) < 1e-3));
        on_random_paths::<6>(&law, 10, 0.1, |point, step| assert!(jump(point, step) < 1e-3));
    }
}

#[test]
fn a_lagged_update_has_a_symmetric_and_exact_tangent() {
    fn check<const N: usize>(point: &Specimen<N>, increment: SVector<f64, N>) {
        let strain = point.strain + increment;
        let tangent = point.probe(&strain, Stiffness::Tangent).stiffness.unwrap();
        assert_relative_eq!(tangent, tangent.transpose(), epsilon = 1e-2);
        assert!(point.tangent_error(&strain) < 1e-5, "{}", point.tangent_error(&strain));
    }
    for law in lagged_laws() {
        on_random_paths::<3>(&law, 10, 1e-3, check);
        on_random_paths::<6>(&law, 10, 1e-3, check);
    }
}

/// Newton's method finds the strain of a known stress, from 2 % of the increment away.
fn assert_quadratic_convergence<const N: usize>(point: &Specimen<N>, increment: [f64; N]) {
    let increment = SVector::from(increment);
    let target = point.probe(&(point.strain + increment), Stiffness::Tangent).stress;
    let offset = SVector::from_fn(|i, _| (1.0 + i as f64).sin()) * (0.02 * increment.amax());
    let mut strain = point.strain + increment + offset;
    let errors = [(); 5].map(|()| {
        let response = point.probe(&strain, Stiffness::Tangent);
        let residual = target - response.stress;
        let matrix =
            nalgebra::DMatrix::from_column_slice(N, N, response.stiffness.unwrap().as_slice());
        let step = matrix.lu().solve(&nalgebra::DVector::from_column_slice(residual.as_slice()));
        strain += SVector::from_column_slice(step.unwrap().as_slice());
        residual.norm() / target.norm()
    });
    assert!(errors[1] > 1e-10 && errors[4] < 1e-11, "{errors:?}");
    assert!(errors.windows(2).all(|e| e[1] < (100.0 * e[0] * e[0]).max(1e-11)), "{errors:?}");
}

#[test]
fn newton_converges_quadratically() {
    for law in all_laws() {
        let (mut plane, mut solid) =
            (Specimen::<3>::new(&law, 50.0), Specimen::<6>::new(&law, 50.0));
        if law.integration == Integration::Lagged {
            // The step in which the first crack forms.
            assert_quadratic_convergence(&plane, [5e-4, -6e-4, 1e-4]);
            assert_quadratic_convergence(&solid, [5e-4, -6e-4, 0.0, 1e-4, 5e-5, 2e-5]);
        }
        plane.go([5e-4, -6e-4, 0.0], 5);
        assert_quadratic_convergence(&plane, [2e-4, -2e-4, 5e-5]);
        solid.go([5e-4, -6e-4, 0.0, 0.0, 0.0, 0.0], 5);
        assert_quadratic_convergence(&solid, [2e-4, -2e-4, 2e-5, 5e-5, 3e-5, 2e-5]);
    }
}

#[test]
fn uniaxial_paths_converge_as_the_steps_shrink() {
    for law in all_laws() {
        for path in [&[-0.01][..], &[0.001, 0.0, -0.003, 0.0]] {
            let [one, ten, thousand, finest] = [1, 10, 1000, 2000].map(|steps| {
                let mut point = Specimen::<6>::new(&law, 50.0);
                path.iter().map(|&strain| point.pull(strain, steps)).collect::<Vec<_>>()
            });
            let error = |stresses: &[f64]| {
                assert!(stresses.iter().all(|stress| stress.is_finite()));
                stresses.iter().zip(&finest).fold(0.0, |error, (a, b)| (a - b).abs().max(error))
            };
            let errors = [error(&one), error(&ten), error(&thousand)];
            assert!(errors[1] <= errors[0] + 1e-6 && errors[2] <= errors[1] + 1e-6, "{errors:?}");
            assert!(errors[2] < 0.02, "{errors:?}");
        }
    }
}

#[test]
fn a_solid_without_transverse_stress_gives_plane_stress() {
    for law in all_laws() {
        let (mut plane, mut solid) =
            (Specimen::<3>::new(&law, 50.0), Specimen::<6>::new(&law, 50.0));
        for strain in [[4e-4, -1e-4, 0.0], [6e-4, 5e-4, 9e-4], [-1e-3, 8e-4, 2e-4]] {
            let expected = plane.go(strain, 20);
            solid.go_in(StressState::PlaneStress, &strain, 20);
            let found = Vector3::new(solid.stress[0], solid.stress[1], solid.stress[3]);
            // Within a step the solid's εzz is linear, which moves the events of a cut increment.
            let tolerance = if law.integration == Integration::Lagged { 1e-5 } else { 0.03 };
            assert_relative_eq!(found, expected, epsilon = tolerance);
        }
    }
}

#[test]
fn two_fully_open_cracks_share_the_shear_strain() {
    let mut point = Specimen::<3>::new(&lagged_laws()[2], 50.0);
    point.go([0.02, 0.01, 0.0], 1);
    assert!(point.go([0.02, 0.01, 0.004], 1).norm() < 1e-3);
    for crack in point.state.cracks() {
        assert_relative_eq!(crack.shear_strain(), 0.002, max_relative = 1e-4);
    }
    assert_eq!(point.state.cracks().len(), 2);
}

#[test]
fn a_later_crack_is_held_back_and_leaves_no_plastic_strain() {
    let mut point = Specimen::<3>::new(&lagged_laws()[2], 50.0);
    point.go([1e-3, 0.0, 0.0], 1);
    let held = point.probe(&[1e-3, 0.05, 0.0].into(), Stiffness::Tangent);
    assert!(!point.law.is_settled(&held.state));
    assert_eq!(held.state.cracks()[1].status(), FixedCrackStatus::Initiation);
    point.go([1e-3, 0.05, 0.0], 1);
    assert_eq!(point.state.cracks()[1].status(), FixedCrackStatus::FullyOpen);
    assert_eq!(point.state.hardening(), 0.0);
}

#[test]
fn has_the_shared_properties() {
    for law in all_laws() {
        let suite = match law.integration {
            Integration::SubIncremented => Suite::new(3e-4)
                .with_cases(4)
                .waiving(Property::Tangent, "it is that of the last part of a cut increment"),
            Integration::Lagged => Suite::new(3e-3),
        };
        let reason = "long steps end differently in a solid, and short ones are compared above";
        match law.plasticity.is_some() && law.regularised_crushing().is_none() {
            true => suite.waiving(Property::PlaneStress, reason).continuum(&law).unwrap(),
            false => suite.continuum(&law).unwrap(),
        }
    }
}
