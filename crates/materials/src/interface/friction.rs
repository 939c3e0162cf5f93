//! A joint that sticks, slides and opens.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use super::{Bearing, LEAST_STIFFNESS, SECANT_SHARE, radial, sliding};
use crate::{
    Context, Description, InterfaceLaw, Law, Material, MaterialError, PointReport, Response,
    Stiffness, require,
};

/// Coulomb friction on a [`Bearing`], with no dilatancy and no tension.
///
/// σ = kₙ min(w, 0), and **τ** = kₛ (**s** − **s**ₚ) with |**τ**| ≤ max(c − μ kₙ w, 0). So the
/// limit is c + μ p under a pressure p, and the cohesion c fades over an opening of c/(μ kₙ).
/// It returns when the joint closes. Any consistent units.
///
/// The flow is not associated: the tangent of a sliding point is unsymmetric, and the definite
/// matrix leaves out the term that couples the friction to the pressure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CoulombFriction {
    contact: Bearing,
    coefficient: f64,
    cohesion: f64,
}

/// The history of one point of a [`CoulombFriction`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct FrictionState {
    permanent_slip: Vector3<f64>,
    sliding_distance: f64,
    dissipated: f64,
}

impl CoulombFriction {
    /// Friction with the coefficient μ and no cohesion. `contact` is the joint while it sticks.
    ///
    /// # Errors
    /// Unless the coefficient is positive.
    pub fn new(contact: Bearing, coefficient: f64) -> Result<Self, MaterialError> {
        let coefficient = require::positive("friction_coefficient", coefficient)?;
        Ok(Self { contact, coefficient, cohesion: 0.0 })
    }

    /// Sets the shear strength under no pressure.
    ///
    /// # Errors
    /// If it is negative.
    pub fn with_cohesion(self, cohesion: f64) -> Result<Self, MaterialError> {
        Ok(Self { cohesion: require::non_negative("cohesion", cohesion)?, ..self })
    }
}

impl Law for CoulombFriction {
    type State = FrictionState;

    fn initial_state(&self) -> FrictionState {
        FrictionState::default()
    }

    fn describe(&self) -> Description {
        self.contact
            .described_as("Coulomb friction")
            .with("friction_coefficient", self.coefficient)
            .with("cohesion", self.cohesion)
    }

    fn report(&self, state: &FrictionState) -> PointReport {
        PointReport {
            dissipated_energy: Some(state.dissipated),
            values: vec![("sliding_distance", state.sliding_distance)],
            ..PointReport::default()
        }
    }
}

impl InterfaceLaw for CoulombFriction {
    fn update_interface(
        &self,
        jump: &Vector3<f64>,
        old: &FrictionState,
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, FrictionState>, MaterialError> {
        let (normal, shear) = self.contact.stiffnesses();
        let slip = sliding(jump) - old.permanent_slip;
        let limit = (self.cohesion - self.coefficient * normal * jump.x).max(0.0);
        let slides = shear * slip.norm() > limit;
        let chord = if slides { limit / slip.norm() } else { shear };

        let flow = slip * (1.0 - chord / shear);
        let state = FrictionState {
            permanent_slip: old.permanent_slip + flow,
            sliding_distance: old.sliding_distance + flow.norm(),
            dissipated: old.dissipated + limit * flow.norm(),
        };
        let least = LEAST_STIFFNESS * shear;
        let matrix = stiffness.map(|kind| {
            let mut matrix = match kind {
                Stiffness::Tangent if slides => radial(&slip, 0.0, chord),
                Stiffness::PositiveDefinite if slides => {
                    radial(&slip, (SECANT_SHARE * chord).max(least), chord.max(least))
                }
                _ => radial(&slip, shear, shear),
            };
            if kind == Stiffness::Tangent && slides && limit > 0.0 {
                matrix.set_column(0, &(slip.normalize() * -self.coefficient * normal));
            }
            matrix[(0, 0)] = self.contact.normal_entry(jump.x, kind);
            matrix
        });
        let traction = slip * chord + Vector3::x() * self.contact.normal_stress(jump.x);
        Ok(Response::new(traction, matrix, state))
    }
}

impl From<CoulombFriction> for Material {
    fn from(law: CoulombFriction) -> Self {
        Material::interface(law)
    }
}
