//! The model as a continuum law.

use nalgebra::{Matrix3, Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::axes::{Axes, Principal};
use super::curve;
use crate::concrete::Concrete;
use crate::elastic::Elastic;
use crate::{
    Context, ContinuumLaw, Crack, CrackStatus, Description, Law, Material, MaterialError,
    PointReport, Response, Stiffness, StressState, require,
};

/// The secant cracking model of Radi Neto (2007), in plane stress.
///
/// Intact concrete is nonlinear elastic. Along each principal axis εᵢ = u(σᵢ) − ν σⱼ / E₀, where u
/// is the inverse of the uniaxial curves of NBR 6118 and E₀ their steepest slope. A point fails
/// when U = max(σ₁/ft, −σ₂/fc, 0.4 σ₁/ft − σ₂/fc) exceeds one. From then on it is isotropic and
/// linear, with the modulus f* E, where f* = 3.6·10⁻⁴ (1 + λ)^−1.8 E / fc at the share λ of the
/// final load. Failure is a jump in stress, so it is held back with [`Law::is_settled`].
///
/// Any consistent units. Failed concrete carries tension and compression without limit, so the
/// model estimates service deflections and **does not predict collapse**. f* is empirical, from
/// four beams, and its formula is a reconstruction that was not checked against the original.
/// [`with_second_failure`](Self::with_second_failure) is our own addition, and gives a peak.
///
/// ```
/// use ferrocrete_materials::{concrete::Concrete, secant_cracking::SecantCracking};
///
/// let concrete = Concrete::from_mean_strength(30.0)?.with_modulus(30_672.0)?;
/// let law = SecantCracking::new(concrete);
/// assert!((law.residual_factor() - 0.1057).abs() < 1e-4);
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct SecantCracking {
    concrete: Concrete,
    residual_factor: f64,
    fails_twice: bool,
}

/// The history of a [`SecantCracking`] point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct SecantCrackingState {
    failure: Option<Failure>,
    /// Whether the failure has yet to show in the stress.
    held_back: bool,
    /// U, up to the failure.
    failure_index: f64,
    #[serde(default)]
    lost: Lost,
}

/// What a failed point no longer carries after a second failure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
enum Lost {
    #[default]
    Nothing,
    Tension,
    Everything,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Failure {
    Crushed,
    Cracked { normal: Vector3<f64>, strain: f64, band_width: f64 },
}

type Update = Result<Response<3, SecantCrackingState>, MaterialError>;

impl SecantCracking {
    /// Keeps round-off from failing a point on the compressive plateau, where U is one.
    const FAILURE_TOLERANCE: f64 = 1e-6;
    /// The share of the modulus f* E that a second failure leaves, to keep the matrix regular.
    const LEFT: f64 = 1e-4;

    /// The model with f* of the final load, λ = 1.
    pub fn new(concrete: Concrete) -> Self {
        Self { concrete, residual_factor: empirical_factor(&concrete, 1.0), fails_twice: false }
    }

    /// Takes f* from its formula at this share λ of the final load. It holds for the whole
    /// analysis, so the deflection is that of the original method at this load only.
    ///
    /// # Errors
    /// Unless the share is from 0 to 1.
    pub fn with_load_fraction(self, fraction: f64) -> Result<Self, MaterialError> {
        let fraction = require::between("load_fraction", fraction, 0.0, 1.0)?;
        Ok(Self { residual_factor: empirical_factor(&self.concrete, fraction), ..self })
    }

    /// Sets f*, the modulus of failed concrete as a share of Young's modulus.
    ///
    /// # Errors
    /// Unless it is above 0 and at most 1.
    pub fn with_residual_factor(self, factor: f64) -> Result<Self, MaterialError> {
        let (holds, allowed) = (factor > 0.0 && factor <= 1.0, "above 0 and at most 1");
        Ok(Self {
            residual_factor: require::that("residual_factor", factor, holds, allowed)?,
            ..self
        })
    }

    /// Whether failed concrete can fail again, so that a member has a peak load. This is not part
    /// of the published model, and is off by default.
    ///
    /// A failed point whose stress passes ft carries no more tension, and keeps the modulus f* E
    /// in compression. One whose stress passes fc carries nothing. Neither is regularised.
    pub fn with_second_failure(self, fails_twice: bool) -> Self {
        Self { fails_twice, ..self }
    }

    /// f*.
    pub fn residual_factor(&self) -> f64 {
        self.residual_factor
    }

    fn elastic_matrix(&self) -> Result<Matrix3<f64>, MaterialError> {
        Ok(Elastic::new(self.concrete.modulus(), self.concrete.poisson_ratio())?
            .plane_stress_matrix())
    }

    fn failed(
        &self,
        strain: &Vector3<f64>,
        old: &SecantCrackingState,
        kind: Option<Stiffness>,
    ) -> Update {
        let elastic = self.elastic_matrix()?;
        let (stress, matrix) = match old.lost {
            Lost::Nothing => {
                (elastic * strain * self.residual_factor, elastic * self.residual_factor)
            }
            Lost::Tension => self.without_tension(strain, kind.unwrap_or(Stiffness::Tangent)),
            Lost::Everything => {
                let matrix = elastic * (self.residual_factor * Self::LEFT);
                (matrix * strain, matrix)
            }
        };
        let lost = self.lost_under(&stress, old.lost);
        let mut state = SecantCrackingState { held_back: lost != old.lost, lost, ..*old };
        if let Some(Failure::Cracked { normal, strain: opening, .. }) = &mut state.failure {
            // What intact concrete would strain under this stress is not the crack's.
            let along = Vector3::new(normal.x * normal.x, normal.y * normal.y, normal.x * normal.y);
            *opening = ((1.0 - self.residual_factor) * along.dot(strain)).max(0.0);
        }
        let stiffness = kind.map(|kind| if kind == Stiffness::Elastic { elastic } else { matrix });
        Ok(Response::new(stress, stiffness, state))
    }

    /// What a failed point has lost once it has borne this stress.
    fn lost_under(&self, stress: &Vector3<f64>, before: Lost) -> Lost {
        let mean = (stress.x + stress.y) / 2.0;
        let radius = ((stress.x - stress.y) / 2.0).hypot(stress.z);
        match before {
            _ if !self.fails_twice => before,
            _ if radius - mean > self.concrete.compressive_strength() => Lost::Everything,
            Lost::Nothing if mean + radius > self.concrete.tensile_strength() => Lost::Tension,
            _ => before,
        }
    }

    /// The stress and the stiffness of a point that resists only its compressive principal strains.
    fn without_tension(
        &self,
        strain: &Vector3<f64>,
        kind: Stiffness,
    ) -> (Vector3<f64>, Matrix3<f64>) {
        let Principal { strains, radius, to_principal, .. } = Principal::of(strain);
        let modulus = self.residual_factor * self.concrete.modulus();
        let slopes =
            strains.map(|strain| if strain > 0.0 { Self::LEFT * modulus } else { modulus });
        let axes =
            Axes { strains, stresses: slopes.component_mul(&strains), slopes, coupling: 0.0 };
        let matrix = to_principal.tr_mul(&(axes.matrix(kind, radius) * to_principal));
        (to_principal.tr_mul(&axes.stresses.push(0.0)), matrix)
    }

    fn intact(&self, strain: &Vector3<f64>, context: &Context, kind: Option<Stiffness>) -> Update {
        let Principal { strains, radius, cos, sin, to_principal } = Principal::of(strain);
        let axes = Axes::solve(&self.concrete, strains);

        let (failure_index, crushed) =
            curve::failure_index(&self.concrete, axes.stresses.x, axes.stresses.y);
        let held_back = failure_index > 1.0 + Self::FAILURE_TOLERANCE;
        let failure = held_back.then(|| {
            if crushed {
                return Failure::Crushed;
            }
            let (y, x) = (sin.atan2(cos) / 2.0).sin_cos();
            let normal = Vector3::new(x, y, 0.0);
            // The band only turns the reported strain into a width, so the law can do without.
            let band_width = context.band_width(&normal).unwrap_or(0.0);
            Failure::Cracked { normal, strain: 0.0, band_width }
        });
        let stiffness = match kind {
            Some(Stiffness::Elastic) => Some(self.elastic_matrix()?),
            _ => kind.map(|kind| to_principal.tr_mul(&(axes.matrix(kind, radius) * to_principal))),
        };
        let stress = to_principal.tr_mul(&axes.stresses.push(0.0));
        Ok(Response::new(
            stress,
            stiffness,
            SecantCrackingState { failure, held_back, failure_index, lost: Lost::Nothing },
        ))
    }
}

fn empirical_factor(concrete: &Concrete, load_fraction: f64) -> f64 {
    let ratio = concrete.modulus() / concrete.compressive_strength();
    f64::min(3.6e-4 * (1.0 + load_fraction).powf(-1.8) * ratio, 1.0)
}

impl Law for SecantCracking {
    type State = SecantCrackingState;

    fn initial_state(&self) -> SecantCrackingState {
        SecantCrackingState::default()
    }

    fn describe(&self) -> Description {
        Description::new("Secant cracking")
            .with("compressive_strength", self.concrete.compressive_strength())
            .with("tensile_strength", self.concrete.tensile_strength())
            .with("modulus", self.concrete.modulus())
            .with("poisson_ratio", self.concrete.poisson_ratio())
            .with("residual_factor", self.residual_factor)
            .with("second_failure", self.fails_twice)
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        Some(self.concrete.strengths())
    }

    fn report(&self, state: &SecantCrackingState) -> PointReport {
        let mut report = PointReport::default();
        match state.failure {
            Some(Failure::Cracked { normal, strain, band_width }) => {
                let status = if strain > 0.0 { CrackStatus::Opening } else { CrackStatus::Closed };
                report.cracks.push(Crack::new(normal, strain, band_width, status));
            }
            Some(Failure::Crushed) => report.crushed = true,
            None => {}
        }
        report.crushed |= state.lost == Lost::Everything;
        report.values.push(("failure_index", state.failure_index));
        report
    }

    fn serves(&self, state: StressState) -> bool {
        state == StressState::PlaneStress
    }

    fn is_settled(&self, state: &SecantCrackingState) -> bool {
        !state.held_back
    }
}

impl ContinuumLaw for SecantCracking {
    /// Always an error: the model has no three-dimensional form.
    fn update(
        &self,
        _: &Vector6<f64>,
        _: &SecantCrackingState,
        _: &Context,
        _: Option<Stiffness>,
    ) -> Result<Response<6, SecantCrackingState>, MaterialError> {
        let reason = "the secant cracking model covers plane stress only: use plane-stress \
                      elements, or another concrete model";
        Err(MaterialError::Invalid { name: "stress_state", reason: reason.into() })
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &SecantCrackingState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Update> {
        Some(match old.failure {
            _ if !strain.norm_squared().is_finite() => Err(MaterialError::NotFinite),
            Some(_) => self.failed(strain, old, stiffness),
            None => self.intact(strain, context, stiffness),
        })
    }
}

impl From<SecantCracking> for Material {
    fn from(law: SecantCracking) -> Self {
        Material::continuum(law)
    }
}
