//! Checks that the plasticity laws share with the other laws for concrete.

use nalgebra::{Vector3, Vector6};

use crate::{Context, ContinuumLaw, Reduction, Response, Stiffness, StressState};

pub fn context() -> Context<'static> {
    Context::new().with_band_width(50.0)
}

/// Updates a law through the shared reduction until it has settled.
pub fn settle<L: ContinuumLaw>(
    law: &L,
    reduction: Reduction,
    strain: &mut Vector6<f64>,
    old: &L::State,
    context: &Context,
) -> Response<6, L::State> {
    let mut state = old.clone();
    for _ in 0..8 {
        let response = reduction
            .update(law, strain, &state, context, None)
            .unwrap_or_else(|error| panic!("{error}: {law:?} at {strain:?} from {state:?}"));
        if law.is_settled(&response.state) {
            return response;
        }
        state = response.state;
    }
    panic!("{law:?} does not settle at {strain:?}");
}

/// The responses at the end of each step, on straight legs between `corners` of the strain.
pub fn follow<L: ContinuumLaw>(
    law: &L,
    stress_state: StressState,
    corners: &[&[f64]],
    steps: usize,
) -> Vec<Response<6, L::State>> {
    let (mut strain, mut start) = (Vector6::zeros(), Vector6::zeros());
    let mut path: Vec<Response<6, L::State>> = Vec::new();
    for corner in corners {
        let end = stress_state.expand(corner);
        for step in 1..=steps {
            for &i in stress_state.components() {
                strain[i] = start[i] + (end[i] - start[i]) * step as f64 / steps as f64;
            }
            let old = path.last().map_or_else(|| law.initial_state(), |last| last.state.clone());
            path.push(settle(law, stress_state.reduction(), &mut strain, &old, &context()));
        }
        start = end;
    }
    path
}

/// The stress at the end of each step of a uniaxial test.
pub fn uniaxial<L: ContinuumLaw>(law: &L, corners: &[f64], steps: usize) -> Vec<f64> {
    let corners: Vec<&[f64]> = corners.iter().map(std::slice::from_ref).collect();
    follow(law, StressState::Uniaxial, &corners, steps).iter().map(|r| r.stress[0]).collect()
}

/// Strains in scattered directions, with sizes from 10⁻⁴ up to `largest`.
pub fn scattered_strains(count: usize, largest: f64) -> impl Iterator<Item = Vector6<f64>> {
    (1..=count).map(move |n| {
        let fraction = |prime: f64| (n as f64 * prime.sqrt()).fract();
        let direction = Vector6::from([2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(|p| fraction(p) - 0.5));
        direction * 2e-4 * (largest / 1e-4).powf(fraction(17.0))
    })
}

/// Stresses in a solid, plane stress and uniaxial stress approach those of the finest steps.
pub fn converges_as_steps_shrink<L: ContinuumLaw>(law: &L) {
    for state in [StressState::Uniaxial, StressState::PlaneStress, StressState::Solid] {
        for corners in [&[-0.01][..], &[0.001, 0.0, -0.003, 0.0]] {
            let legs: Vec<&[f64]> = corners.iter().map(std::slice::from_ref).collect();
            let [one, ten, hundred, thousand] = [1, 10, 100, 1000].map(|steps| {
                let path = follow(law, state, &legs, steps);
                assert!(path.iter().all(|response| response.stress.norm().is_finite()));
                path.chunks(steps).map(|leg| leg[steps - 1].stress).collect::<Vec<_>>()
            });
            let errors = [one, ten, hundred].map(|coarse| {
                coarse.iter().zip(&thousand).map(|(a, b)| (a - b).amax()).fold(0.0, f64::max)
            });
            let shrinks = errors[1] <= errors[0] + 0.01 && errors[2] <= errors[1] + 0.01;
            assert!(shrinks && errors[2] < 0.3, "{errors:?} in {state}, {corners:?}: {law:?}");
        }
    }
}

/// Newton's method finds `strain` back from its stress, and squares the error as it goes.
pub fn newton_is_quadratic<L: ContinuumLaw>(law: &L, old: &L::State, strain: &Vector6<f64>) {
    let at = |strain| law.update(&strain, old, &context(), Some(Stiffness::Tangent)).unwrap();
    let target = at(*strain).stress;
    // Softening and corners leave the tangent singular, so the point sits beside a spring.
    let spring = 1e4;
    let error_after_a_step = |size: f64| {
        let offset = Vector6::new(0.5, -0.3, 0.2, 0.6, -0.4, 0.3) * size * strain.norm();
        let response = at(strain + offset);
        let matrix = response.stiffness.unwrap() + nalgebra::Matrix6::identity() * spring;
        let correction = matrix.lu().solve(&(target - response.stress - offset * spring)).unwrap();
        (offset + correction).norm() / strain.norm()
    };
    // A wrong tangent would gain one digit here, not two.
    let (coarse, fine) = (error_after_a_step(1e-5), error_after_a_step(1e-6));
    assert!(fine < 0.015 * coarse + 1e-12, "{coarse:e}, then {fine:e}: {law:?} at {strain:?}");
}

/// The direct plane-stress update equals the reduced three-dimensional one, tangent included.
pub fn plane_stress_matches_the_reduction<L: ContinuumLaw>(
    law: &L,
    old: &L::State,
    strain: &Vector6<f64>,
) {
    let (kind, components) = (Some(Stiffness::Tangent), StressState::PlaneStress.components());
    let plane = Vector3::from_fn(|i, _| strain[components[i]]);
    let direct = law.update_plane_stress(&plane, old, &context(), kind).unwrap().unwrap();
    let mut full = StressState::PlaneStress.expand(plane.as_slice());
    let reduced =
        StressState::PlaneStress.reduction().update(law, &mut full, old, &context(), kind);
    let reduced = reduced.unwrap_or_else(|error| panic!("{error}: {law:?} at {plane:?}"));
    for (i, &row) in components.iter().enumerate() {
        let gap = (direct.stress[i] - reduced.stress[row]).abs();
        assert!(gap < 1e-6, "stresses differ by {gap}: {law:?} at {plane:?}");
        for (j, &column) in components.iter().enumerate() {
            let gap = direct.stiffness.unwrap()[(i, j)] - reduced.stiffness.unwrap()[(row, column)];
            assert!(gap.abs() < 0.01, "tangents differ by {gap}: {law:?} at {plane:?}");
        }
    }
}

/// Along lines between wild strains, the stress never changes much faster than an elastic one.
pub fn is_continuous<L: ContinuumLaw>(law: &L, old: &L::State, largest_in_plane: f64) {
    let solid = |strain: &Vector6<f64>| law.update(strain, old, &context(), None).unwrap().stress;
    let plane = |strain: &Vector6<f64>| {
        let response = law.update_plane_stress(&strain.xyz(), old, &context(), None);
        StressState::PlaneStress.expand(response.unwrap().unwrap().stress.as_slice())
    };
    let solid: &dyn Fn(&Vector6<f64>) -> Vector6<f64> = &solid;
    for (stress, largest) in [(solid, 0.3), (&plane, largest_in_plane)] {
        let ends: Vec<_> = scattered_strains(200, largest).collect();
        for pair in ends.windows(2) {
            // Halving towards the larger change closes in on a jump, if there is one.
            let [mut a, mut b] = [pair[0], pair[1]].map(|strain| (strain, stress(&strain)));
            for _ in 0..24 {
                let strain = (a.0 + b.0) / 2.0;
                let middle = (strain, stress(&strain));
                let first_is_larger = (middle.1 - a.1).norm() > (middle.1 - b.1).norm();
                *(if first_is_larger { &mut b } else { &mut a }) = middle;
            }
            let slope = (a.1 - b.1).norm() / (a.0 - b.0).norm();
            assert!(slope < 1e6, "slope {slope:e}: {law:?} at {:?}", a.0);
        }
    }
}
