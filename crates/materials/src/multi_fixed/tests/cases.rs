//! The material-point examples of Sena-Cruz, Barros and Azevedo (2004), and two added paths.

use approx::assert_relative_eq;

use super::FixedCrackStatus::{Closed, Closing, FullyOpen, Opening, Reopening};
use super::*;

/// The published model, and the same with lagged integration.
fn cyclic_laws(amplification: f64) -> [MultiFixedCrack; 2] {
    let law = MultiFixedCrack::published(concrete(33_550.0, 38.0, 2.9, 0.5));
    let law = law.with_plasticity(published_plasticity(0.0022, amplification)).unwrap();
    [law.clone(), law.with_integration(Integration::Lagged)]
}

/// Checks (strain in ‰, stress, status of the crack) at each turning point of a uniaxial path.
fn check_uniaxial_path(path: &[(f64, f64, Option<FixedCrackStatus>)]) {
    for law in cyclic_laws(0.0) {
        for steps in [1, 40] {
            let mut point = Specimen::<6>::new(&law, 200.0);
            for &(strain, stress, status) in path {
                let found = point.pull(strain * 1e-3, steps);
                assert_relative_eq!(found, stress, max_relative = 5e-4, epsilon = 3e-4);
                if let Some(status) = status {
                    assert_eq!(point.state.cracks()[0].status(), status, "at {strain}");
                }
            }
            assert_eq!(point.state.cracks().len(), 1);
        }
    }
}

#[test]
fn tension_compression_tension() {
    check_uniaxial_path(&[
        (0.0864382, 2.9, None),
        (0.2, 2.36746, Some(Opening)),
        (0.5, 1.45278, Some(Opening)),
        (0.25, 0.72639, Some(Closing)),
        (0.0, 0.0, None),
        (-1.0, -26.871, Some(Closed)),
        (-2.2, -38.0, Some(Closed)),
        (-2.5, -37.2439, Some(Closed)),
        (-1.38990, 0.0, None),
        (-1.13990, 0.72639, Some(Reopening)),
        (-0.88990, 1.45278, None),
        (-0.38990, 0.79374, Some(Opening)),
        (0.61010, 0.40915, Some(Opening)),
        (3.04, 0.0, Some(FullyOpen)),
    ]);
}

#[test]
fn compression_tension_compression() {
    check_uniaxial_path(&[
        (-2.5, -37.2439, None),
        (-1.30346, 2.9, None),
        (-0.38990, 0.79374, Some(Opening)),
        (-1.38990, 0.0, None),
        (-2.5, -37.2439, Some(Closed)),
        (-3.0, -32.5466, Some(Closed)),
        (-4.0, -12.8824, Some(Closed)),
    ]);
}

#[test]
fn two_cracks_open_together_and_one_closes_and_crushes() {
    for law in cyclic_laws(0.0) {
        let mut point = Specimen::<3>::new(&law, 200.0);
        for (strain, stress) in [(2e-4, 2.31117), (5e-4, 1.43449), (1e-3, 0.79025)] {
            let expected = Vector3::new(stress, stress, 0.0);
            assert_relative_eq!(point.go([strain, strain, 0.0], 3), expected, epsilon = 1e-4);
        }
        point.go([0.0, 6e-3, 0.0], 10);
        assert_relative_eq!(point.go([-2.2e-3, 9e-3, 0.0], 10).x, -38.0, max_relative = 1e-4);
        let statuses: Vec<_> = point.state.cracks().iter().map(FixedCrack::status).collect();
        assert!(statuses == [Closed, FullyOpen] || statuses == [FullyOpen, Closed]);
    }
}

#[test]
fn a_crack_opens_while_the_concrete_yields() {
    for law in cyclic_laws(6.056) {
        let mut point = Specimen::<3>::new(&law, 200.0);
        let expected = Vector3::new(1.49291, -3.05642, 0.0);
        assert_relative_eq!(point.go([5e-4, -1e-4, 0.0], 1), expected, epsilon = 1e-4);
        assert_relative_eq!(point.state.cracks()[0].strain(), 4.37282e-4, max_relative = 1e-5);
        let stress = point.go([1.5e-3, -1.3e-3, 1e-4], 1000);
        let crack = point.state.cracks()[0];
        for (found, expected) in [
            (stress.x, 0.78406),
            (stress.y, -29.864),
            (stress.z, 0.682),
            (point.state.hardening(), 3.232e-4),
            (crack.strain(), 9.8981e-4),
            (crack.shear_strain(), 2.035e-5),
        ] {
            assert_relative_eq!(found, expected, max_relative = 5e-3);
        }
        assert!(point.tangent_error(&(point.strain * 1.05)) < 1e-6);
    }
}

/// The path of Willam et al. (1987).
#[test]
fn rotating_principal_directions() {
    let one_crack = [[0.978, 0.746, 0.407], [0.955, 1.491, 0.796]];
    let at_30 = [[0.944, 0.681, 0.327], [0.758, 1.081, 0.310]];
    let cases = [
        (
            30.0,
            [
                at_30[0],
                at_30[1],
                [0.869, 0.923, 0.224],
                [0.964, 0.547, 0.139],
                [0.909, -0.074, -0.129],
            ],
            vec![(30.0, 1.172, 0.984), (60.0, 1.282, 0.949)],
        ),
        (
            60.0,
            [
                one_crack[0],
                one_crack[1],
                [0.885, 1.404, 0.844],
                [0.737, -0.088, -0.136],
                [0.897, -0.035, -0.229],
            ],
            vec![(60.0, 3.03, 0.961)],
        ),
        (
            90.0,
            [
                one_crack[0],
                one_crack[1],
                [0.888, 3.728, 1.858],
                [0.776, 7.455, 3.303],
                [0.552, 14.910, 5.158],
            ],
            vec![],
        ),
    ];
    let law = MultiFixedCrack::published(concrete(10_000.0, 30.0, 1.0, 0.15)).without_plasticity();
    let law = law.with_softening(Softening::Linear).unwrap();
    for (angle, stresses, later_cracks) in cases {
        // Lagging is of first order, so it needs shorter steps for the same tolerance.
        for (integration, refinement) in
            [(Integration::SubIncremented, 1), (Integration::Lagged, 5)]
        {
            let law =
                law.clone().with_threshold_angle(angle).unwrap().with_integration(integration);
            let mut point = Specimen::<3>::new(&law, 100.0);
            let (start, mut done) = (Vector3::new(1e-4, -0.2e-4, 0.0), 0);
            point.go(start * (1.0 + 1e-9), 1);
            for (step, expected) in [100, 200, 500, 1000, 2000].into_iter().zip(stresses) {
                let target = start + Vector3::new(0.5, 0.75, 1.0) * (step as f64 * 1e-6);
                let found = point.go(target, (step - done) * refinement);
                done = step;
                for (found, expected) in found.iter().zip(expected) {
                    assert_relative_eq!(*found, expected, epsilon = 0.02, max_relative = 0.01);
                }
            }
            assert_eq!(point.state.cracks().len(), 1 + later_cracks.len());
            for (crack, &(angle, strength, share)) in
                point.state.cracks()[1..].iter().zip(&later_cracks)
            {
                assert_relative_eq!(
                    crack.angle_to(&Vector3::x()).to_degrees(),
                    angle,
                    epsilon = 0.5
                );
                assert_relative_eq!(crack.strength(), strength, max_relative = 0.01);
                let energy = 100.0 * crack.strength() * crack.ultimate_strain() / 2.0;
                assert_relative_eq!(energy / 0.15, share, epsilon = 0.002);
            }
        }
    }
}

/// Plasticity alone, with the parameters for the tests of van Mier (1984).
#[test]
fn uniaxial_compression() {
    let strains = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0];
    for (amplification, steps, tolerance, stresses) in [
        (0.0, 2, 1e-4, [16.375, 27.555, 40.232, 42.751, 34.303, 17.212, 8.839, 3.751]),
        (6.056, 1000, 5e-3, [16.354, 27.015, 38.241, 42.813, 42.578, 38.625, 30.603, 9.149]),
    ] {
        let law = MultiFixedCrack::published(concrete(33_344.0, 43.24, 3.0, 0.1)).without_cracks();
        let law = law.with_plasticity(published_plasticity(2.7e-3, amplification)).unwrap();
        let mut point = Specimen::<6>::new(&law, 200.0);
        for (strain, stress) in strains.into_iter().zip(stresses) {
            let found = -point.pull(-strain * 1e-3, steps);
            assert_relative_eq!(found, stress, max_relative = tolerance, epsilon = 5e-4);
        }
    }
}

/// Plasticity alone, with the parameters for the tests of Kupfer et al. (1969).
#[test]
fn equal_biaxial_compression() {
    let strains = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0];
    for (amplification, steps, tolerance, stresses) in [
        (0.0, 2, 1e-4, [18.178, 31.111, 37.171, 12.557, 2.748, 1.296]),
        (6.056, 500, 5e-3, [17.842, 27.729, 32.814, 35.615, 37.125, 34.762]),
    ] {
        let law = MultiFixedCrack::published(concrete(30_180.0, 32.06, 3.0, 0.1)).without_cracks();
        let law = law.with_plasticity(published_plasticity(2.2e-3, amplification)).unwrap();
        let mut point = Specimen::<3>::new(&law, 200.0);
        for (strain, stress) in strains.into_iter().zip(stresses) {
            let found = -point.go([-strain * 1e-3, -strain * 1e-3, 0.0], steps).x;
            assert_relative_eq!(found, stress, max_relative = tolerance, epsilon = 5e-4);
        }
    }
}
