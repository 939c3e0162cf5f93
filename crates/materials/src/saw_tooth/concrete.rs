//! Teeth about linear tension softening, across up to three fixed cracks.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::{DEFAULT_RIPPLE, OVERLOAD, RESIDUAL, checked_ripple};
use crate::{
    Context, ContinuumLaw, Crack, CrackStatus, Description, Law, Material, MaterialError,
    PointReport, Response, Stiffness, concrete::Concrete, voigt,
};

/// Concrete that softens linearly in tension, as teeth of the ripple p.
///
/// Over a band of width h the curve falls from ft to zero at εu = 2 Gf / (h ft), with the slope
/// D = ft / (εu − ft/E). A tooth of modulus Eᵢ ends at the stress fᵢ, p ft above the curve, and the
/// next starts p ft below it:
///
/// εᵢ = (D εu + p ft) / (Eᵢ + D),  fᵢ = Eᵢ εᵢ,  Eᵢ₊₁ = (fᵢ − 2 p ft) / εᵢ.
///
/// A band that would snap back has one tooth, of the strength √(2 E Gf / h).
///
/// The first crack fixes three orthogonal axes, each with its own teeth. Poisson's ratio falls with
/// their moduli, and the shear modulus is Eₘ / (2 (1 + ν Eₘ/E)), with Eₘ the lower of two
/// (DeJong et al. 2008). **Compression is linear**: the law does not crush. It works in any units.
#[derive(Debug, Clone, PartialEq)]
pub struct SawToothConcrete {
    concrete: Concrete,
    ripple: f64,
    elastic: Matrix6<f64>,
}

/// The history of a [`SawToothConcrete`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct SawToothConcreteState {
    /// The axes, as rows: those of the principal stresses until a crack fixes them.
    axes: Matrix3<f64>,
    moduli: Vector3<f64>,
    /// Zero along an axis that has not been in tension.
    band_widths: Vector3<f64>,
    /// The normal stresses.
    stresses: Vector3<f64>,
    dissipated_energy: f64,
}

impl SawToothConcrete {
    /// The law with a ripple of 0.1, which makes about a dozen teeth.
    pub fn new(concrete: Concrete) -> Self {
        let elastic = stiffness_in_axes(&concrete, &Vector3::repeat(concrete.modulus()));
        Self { concrete, ripple: DEFAULT_RIPPLE, elastic }
    }

    /// Sets half the height of the teeth, as a share of the tensile strength.
    ///
    /// # Errors
    /// Unless it is from 0.01 to 0.5.
    pub fn with_ripple(self, ripple: f64) -> Result<Self, MaterialError> {
        Ok(Self { ripple: checked_ripple(ripple)?, ..self })
    }

    /// The strength of the tooth of this modulus, and the modulus of the next.
    pub(super) fn tooth(&self, modulus: f64, band_width: f64) -> (f64, f64) {
        let (first, strength) = (self.concrete.modulus(), self.concrete.tensile_strength());
        let ultimate = 2.0 * self.concrete.fracture_energy() / (band_width * strength);
        let (residual, ripple) = (RESIDUAL * first, self.ripple * strength);
        if modulus <= residual {
            return (f64::INFINITY, residual);
        } else if ultimate <= strength / first {
            return ((first * ultimate * strength).sqrt(), residual);
        }
        let slope = strength / (ultimate - strength / first);
        let strain = (slope * ultimate + ripple) / (modulus + slope);
        (modulus * strain, (modulus - 2.0 * ripple / strain).max(residual))
    }

    /// The axis that is closest to the top of its tooth, and its utilisation.
    fn critical(&self, state: &SawToothConcreteState) -> (usize, f64) {
        let utilisation = |axis: usize| match state.stresses[axis] {
            stress if stress > 0.0 => {
                stress / self.tooth(state.moduli[axis], state.band_widths[axis]).0
            }
            _ => 0.0,
        };
        Vector3::from_fn(|axis, _| utilisation(axis)).argmax()
    }

    fn is_cracked(&self, state: &SawToothConcreteState) -> bool {
        state.moduli.min() < self.concrete.modulus()
    }

    /// The history on its present teeth, and its stiffness.
    fn begin(&self, old: &SawToothConcreteState) -> (SawToothConcreteState, Matrix6<f64>) {
        let mut state = *old;
        if !self.is_settled(old) {
            self.weaken(&mut state);
        }
        if !self.is_cracked(&state) {
            return (state, self.elastic);
        }
        let rotation = voigt::strain_rotation(&state.axes);
        (state, rotation.tr_mul(&stiffness_in_axes(&self.concrete, &state.moduli)) * rotation)
    }

    /// Notes a stress in the history.
    fn note(
        &self,
        state: &mut SawToothConcreteState,
        stress: &Vector6<f64>,
        context: &Context,
    ) -> Result<(), MaterialError> {
        if !stress.sum().is_finite() {
            return Err(MaterialError::NotFinite);
        }
        let tensor = voigt::stress_tensor(stress);
        if self.is_cracked(state) {
            state.stresses = (state.axes * tensor * state.axes.transpose()).diagonal();
        } else {
            (state.stresses, state.axes) = voigt::principal(&tensor);
            state.band_widths = Vector3::zeros();
        }
        for axis in 0..3 {
            if state.stresses[axis] > 0.0 && state.band_widths[axis] == 0.0 {
                state.band_widths[axis] = context.band_width(&state.axes.row(axis).transpose())?;
            }
        }
        Ok(())
    }
}

/// The orthotropic stiffness with these moduli along the axes.
fn stiffness_in_axes(concrete: &Concrete, moduli: &Vector3<f64>) -> Matrix6<f64> {
    // The normal compliance is a diagonal less (ν/E) 1 1ᵀ, which Sherman and Morrison invert.
    let coupling = concrete.poisson_ratio() / concrete.modulus();
    let diagonal = moduli.map(|modulus| 1.0 / (1.0 / modulus + coupling));
    let share = coupling / (1.0 - coupling * diagonal.sum());
    Matrix6::from_fn(|row, column| match (row, column) {
        (0..3, 0..3) => diagonal[row] * (f64::from(row == column) + share * diagonal[column]),
        _ if row == column => {
            let (i, j) = voigt::AXES[row];
            diagonal[i].min(diagonal[j]) / 2.0
        }
        _ => 0.0,
    })
}

/// The stiffness of (xx, yy, xy) with no stress across the plane.
fn in_plane_stress(full: &Matrix6<f64>) -> Matrix3<f64> {
    const PLANE: [usize; 3] = [0, 1, 3];
    Matrix3::from_fn(|row, column| {
        let (i, j) = (PLANE[row], PLANE[column]);
        full[(i, j)] - full[(i, 2)] * full[(2, j)] / full[(2, 2)]
    })
}

impl Law for SawToothConcrete {
    type State = SawToothConcreteState;

    fn initial_state(&self) -> Self::State {
        SawToothConcreteState {
            axes: Matrix3::identity(),
            moduli: Vector3::repeat(self.concrete.modulus()),
            band_widths: Vector3::zeros(),
            stresses: Vector3::zeros(),
            dissipated_energy: 0.0,
        }
    }

    fn describe(&self) -> Description {
        self.concrete.describe("Saw-tooth concrete").with("ripple", self.ripple)
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        Some(self.concrete.strengths())
    }

    fn report(&self, state: &Self::State) -> PointReport {
        let first = self.concrete.modulus();
        let crack = |axis: usize| {
            let strain = (state.stresses[axis] * (1.0 / state.moduli[axis] - 1.0 / first)).max(0.0);
            let status = match state.moduli[axis] {
                _ if strain == 0.0 => CrackStatus::Closed,
                modulus if modulus <= RESIDUAL * first => CrackStatus::FullyOpen,
                _ => CrackStatus::Opening,
            };
            Crack::new(state.axes.row(axis).transpose(), strain, state.band_widths[axis], status)
        };
        PointReport {
            cracks: (0..3).filter(|&axis| state.moduli[axis] < first).map(crack).collect(),
            dissipated_energy: Some(state.dissipated_energy),
            ..PointReport::default()
        }
    }

    fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        let (width, widest) =
            (context.largest_band_width()?, 2.0 * self.concrete.characteristic_length());
        let warning = format!(
            "bands wider than {widest:.0} have one tooth of a lower strength: refine the mesh"
        );
        Ok((width > widest).then_some(warning).into_iter().collect())
    }

    fn is_settled(&self, state: &Self::State) -> bool {
        self.utilisation(state) <= OVERLOAD
    }

    fn utilisation(&self, state: &Self::State) -> f64 {
        self.critical(state).1
    }

    fn weaken(&self, state: &mut Self::State) {
        let (axis, utilisation) = self.critical(state);
        if utilisation > 0.0 {
            let modulus = state.moduli[axis];
            let (strength, next) = self.tooth(modulus, state.band_widths[axis]);
            state.dissipated_energy += (strength / modulus).powi(2) * (modulus - next) / 2.0;
            state.moduli[axis] = next;
            // No axis counts as overloaded until the stress has been found again.
            state.stresses /= utilisation.max(1.0);
            state.stresses[axis] *= next / modulus;
        }
    }
}

impl ContinuumLaw for SawToothConcrete {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &Self::State,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, Self::State>, MaterialError> {
        let (mut state, secant) = self.begin(old);
        let stress = secant * strain;
        self.note(&mut state, &stress, context)?;
        let matrix =
            stiffness.map(|kind| if kind == Stiffness::Elastic { self.elastic } else { secant });
        Ok(Response::new(stress, matrix, state))
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &Self::State,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, Self::State>, MaterialError>> {
        let (mut state, secant) = self.begin(old);
        let secant = in_plane_stress(&secant);
        let stress = secant * strain;
        let noted = self.note(
            &mut state,
            &Vector6::new(stress.x, stress.y, 0.0, stress.z, 0.0, 0.0),
            context,
        );
        let matrix = stiffness.map(|kind| {
            if kind == Stiffness::Elastic { in_plane_stress(&self.elastic) } else { secant }
        });
        Some(noted.map(|()| Response::new(stress, matrix, state)))
    }
}

impl From<SawToothConcrete> for Material {
    fn from(law: SawToothConcrete) -> Self {
        Material::continuum(law)
    }
}
