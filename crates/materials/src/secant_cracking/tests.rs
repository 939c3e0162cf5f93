//! Reference values are from an independent implementation of these equations, or closed forms.

use approx::assert_relative_eq;
use nalgebra::{Matrix6, Rotation3, Vector3, Vector6};

use super::*;
use crate::concrete::Concrete;
use crate::testing::{Property, Suite};
use crate::{Context, ContinuumLaw, Law, MaterialError, Response, Stiffness, StressState, voigt};

type State = SecantCrackingState;

fn concrete() -> Concrete {
    let concrete = Concrete::from_mean_strength(30.0).unwrap();
    concrete.with_tensile_strength(2.9).unwrap().with_modulus(30_672.0).unwrap()
}

fn law() -> SecantCracking {
    SecantCracking::new(concrete())
}

fn update(strain: Vector3<f64>, old: &State) -> Response<3, State> {
    let context = Context::new().with_band_width(50.0);
    law().update_plane_stress(&strain, old, &context, Some(Stiffness::Tangent)).unwrap().unwrap()
}

/// The stress at a strain along x with free sides, once the history has settled.
fn pull(strain: f64, state: &mut State) -> f64 {
    let mut strain = Vector3::new(strain, 0.0, 0.0);
    loop {
        let (mut low, mut high) = (-0.01, 0.01);
        for _ in 0..55 {
            strain.y = (low + high) / 2.0;
            *(if update(strain, state).stress.y < 0.0 { &mut low } else { &mut high }) = strain.y;
        }
        let response = update(strain, state);
        assert!(response.stress.y.abs() < 1e-9);
        *state = response.state;
        if law().is_settled(state) {
            return response.stress.x;
        }
    }
}

#[test]
fn uniaxial_stress_follows_the_code_curves() {
    let state = &mut State::default();
    assert_relative_eq!(pull(-0.001, state) / -0.001, 22_500.0, max_relative = 1e-9);
    assert_relative_eq!(pull(1.2e-4, state), 2.766, epsilon = 5e-4);
    assert_relative_eq!(pull(-0.0034, state), -30.0, max_relative = 1e-9);
    assert!(!law().report(state).crushed);
    pull(-0.0036, state);
    assert!(law().report(state).crushed);
}

#[test]
fn lateral_compression_lowers_the_cracking_stress() {
    let index = |major, minor| curve::failure_index(&concrete(), major, minor).0;
    assert_relative_eq!(index(2.1220, -21.220), 1.0, epsilon = 5e-5);
    assert_relative_eq!(index(2.9, -18.0), 1.0, epsilon = 1e-12);
    assert_relative_eq!(index(-30.0, -30.0), 1.0, epsilon = 1e-12);
}

#[test]
fn the_residual_factor_follows_the_load_or_is_given() {
    let factor = |fraction| law().with_load_fraction(fraction).map(|law| law.residual_factor());
    assert_relative_eq!(factor(1.0 / 50.0).unwrap(), 0.3552, epsilon = 5e-5);
    assert_relative_eq!(factor(1.0).unwrap(), 0.1057, epsilon = 5e-5);
    assert!(factor(1.5).unwrap_err().to_string().contains("load_fraction"));
    assert_eq!(law().with_residual_factor(0.2).unwrap().residual_factor(), 0.2);
    assert!(law().with_residual_factor(0.0).unwrap_err().to_string().contains("residual_factor"));
}

#[test]
fn failure_is_held_back_for_one_update() {
    let shear = Vector3::new(0.0, 0.0, 1e-3);
    let held = update(shear, &State::default());
    assert!(!law().is_settled(&held.state));
    let failed = update(shear, &held.state);
    assert!(law().is_settled(&failed.state));
    let (factor, modulus) = (law().residual_factor(), concrete().shear_modulus());
    assert_relative_eq!(failed.stress, shear * factor * modulus, epsilon = 1e-12);
    let crack = law().report(&failed.state).cracks[0];
    assert_relative_eq!(crack.normal, Vector3::new(1.0, 1.0, 0.0).normalize(), epsilon = 1e-12);
    assert_relative_eq!(crack.width, 50.0 * 5e-4 * (1.0 - factor), epsilon = 1e-12);
}

#[test]
fn paths_give_the_same_stresses_for_any_step_size() {
    let residual = law().residual_factor() * 30_672.0;
    for path in [&[0.0, -0.01][..], &[0.0, 0.001, 0.0, -0.003, 0.0]] {
        for steps in [1, 10, 1000] {
            let state = &mut State::default();
            for leg in path.windows(2) {
                let strain = |step| leg[0] + (leg[1] - leg[0]) * f64::from(step) / f64::from(steps);
                let stress = (1..=steps).fold(f64::NAN, |_, step| pull(strain(step), state));
                assert_relative_eq!(stress, residual * leg[1], epsilon = 1e-9);
            }
        }
    }
}

#[test]
fn newton_converges_quadratically_with_a_symmetric_tangent() {
    let target = Vector3::new(-22.0, -6.0, 5.0);
    let mut strain = Vector3::new(-5e-4, -1e-5, 0.0);
    let errors = [(); 6].map(|()| {
        let response = update(strain, &State::default());
        let (matrix, residual) = (response.stiffness.unwrap(), target - response.stress);
        assert_relative_eq!(matrix, matrix.transpose(), epsilon = 1e-9);
        strain += matrix.try_inverse().unwrap() * residual;
        residual.norm() / target.norm()
    });
    assert!(errors[2] > 1e-8 && errors[5] < 1e-13, "{errors:?}");
    assert!(errors.windows(2).all(|e| e[1] < (2.0 * e[0] * e[0]).max(1e-13)), "{errors:?}");
}

#[test]
fn other_stress_states_are_refused() {
    let points = |state| crate::Material::from(law()).points(state, 1);
    assert!(points(StressState::PlaneStress).is_ok());
    let error = points(StressState::PlaneStrain).unwrap_err();
    assert_eq!(error.to_string(), "Secant cracking cannot be used in plane strain");
    let response = law().update(&Vector6::zeros(), &State::default(), &Context::new(), None);
    assert!(response.unwrap_err().to_string().contains("plane stress only"));
}

/// The law in the xy plane, with uncoupled springs for the rest, since the suite needs a solid.
#[derive(Debug)]
struct Padded;

const PLANE: [usize; 3] = [0, 1, 3];

impl Law for Padded {
    type State = State;

    fn initial_state(&self) -> State {
        State::default()
    }

    fn is_settled(&self, state: &State) -> bool {
        law().is_settled(state)
    }
}

impl ContinuumLaw for Padded {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &State,
        context: &Context,
        kind: Option<Stiffness>,
    ) -> Result<Response<6, State>, MaterialError> {
        let in_plane = PLANE.map(|i| strain[i]).into();
        let plane = law().update_plane_stress(&in_plane, old, context, kind).unwrap()?;
        let (mut stress, mut matrix) = (*strain, Matrix6::identity());
        for (row, &i) in PLANE.iter().enumerate() {
            stress[i] = plane.stress[row];
            for (column, &j) in PLANE.iter().enumerate() {
                matrix[(i, j)] = plane.stiffness.map_or(0.0, |d| d[(row, column)]);
            }
        }
        Ok(Response::new(stress, kind.map(|_| matrix), plane.state))
    }
}

#[test]
fn has_the_shared_properties() {
    for scale in [1e-4, 3e-3] {
        let reason = "it can turn only about z, which the next test covers";
        Suite::new(scale).waiving(Property::RotationInvariance, reason).continuum(&Padded).unwrap();
    }
}

#[test]
fn turning_the_strain_turns_the_stress() {
    let turn = voigt::strain_rotation(Rotation3::from_euler_angles(0.0, 0.0, 0.7).matrix());
    let turn = nalgebra::Matrix3::from_fn(|i, j| turn[(PLANE[i], PLANE[j])]);
    let strain = Vector3::new(-8e-4, 1e-4, 3e-4);
    let [plain, turned] = [strain, turn * strain].map(|e| update(e, &State::default()).stress);
    assert_relative_eq!(plain, turn.transpose() * turned, epsilon = 1e-9);
}

/// By hand: f* E = 3067.2 reaches ft at a strain of 0.00095, and fc at 0.0098.
#[test]
fn a_second_failure_takes_the_tension_and_then_everything() {
    let law = law().with_residual_factor(0.1).unwrap().with_second_failure(true);
    let mut state = State::default();
    let mut stress_at = |strain: f64| loop {
        let strain = Vector3::new(strain, -0.2 * strain, 0.0);
        let response = law.update_plane_stress(&strain, &state, &Context::new(), None);
        let response = response.unwrap().unwrap();
        state = response.state;
        if law.is_settled(&state) {
            return response.stress.x;
        }
    };
    assert_relative_eq!(stress_at(9e-4), 2.76048, max_relative = 1e-9);
    assert!(stress_at(1e-3) < 1e-3);
    assert_relative_eq!(stress_at(-9e-3), -27.6048, max_relative = 1e-9);
    assert!(stress_at(-1e-2) > -1e-2 && law.report(&state).crushed);
}
