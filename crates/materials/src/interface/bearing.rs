//! A joint that bears, and lifts off.

use nalgebra::{Matrix3, Vector3};

use super::LEAST_STIFFNESS;
use crate::{
    Context, Description, InterfaceLaw, Law, Material, MaterialError, Response, Stiffness, require,
};

/// An elastic bearing that takes no tension: σ = kₙ min(w, 0) and **τ** = kₛ **s**.
///
/// A pad of thickness t has kₙ = E/t and kₛ = G/t. The shear stiffness acts across an open joint
/// too; [`CoulombFriction`](super::CoulombFriction) releases it. Any consistent units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bearing {
    normal_stiffness: f64,
    shear_stiffness: f64,
}

impl Bearing {
    /// A bearing with these stresses for a unit of closing and of slip.
    ///
    /// # Errors
    /// Unless both are positive.
    pub fn new(normal_stiffness: f64, shear_stiffness: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            normal_stiffness: require::positive("normal_stiffness", normal_stiffness)?,
            shear_stiffness: require::positive("shear_stiffness", shear_stiffness)?,
        })
    }

    pub(super) fn stiffnesses(&self) -> (f64, f64) {
        (self.normal_stiffness, self.shear_stiffness)
    }

    /// The normal stress at an opening.
    pub(super) fn normal_stress(&self, opening: f64) -> f64 {
        self.normal_stiffness * opening.min(0.0)
    }

    /// The normal entry of a matrix. Faces that just touch count as closed.
    pub(super) fn normal_entry(&self, opening: f64, kind: Stiffness) -> f64 {
        match kind {
            _ if opening <= 0.0 => self.normal_stiffness,
            Stiffness::Elastic => self.normal_stiffness,
            Stiffness::Tangent => 0.0,
            _ => LEAST_STIFFNESS * self.normal_stiffness,
        }
    }

    pub(super) fn described_as(&self, name: &str) -> Description {
        Description::new(name)
            .with("normal_stiffness", self.normal_stiffness)
            .with("shear_stiffness", self.shear_stiffness)
    }
}

impl Law for Bearing {
    type State = ();

    fn initial_state(&self) {}

    fn describe(&self) -> Description {
        self.described_as("No-tension bearing")
    }
}

impl InterfaceLaw for Bearing {
    fn update_interface(
        &self,
        jump: &Vector3<f64>,
        _: &(),
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, ()>, MaterialError> {
        let shear = self.shear_stiffness;
        let traction = Vector3::new(self.normal_stress(jump.x), shear * jump.y, shear * jump.z);
        let matrix = |kind| {
            Matrix3::from_diagonal(&Vector3::new(self.normal_entry(jump.x, kind), shear, shear))
        };
        Ok(Response::new(traction, stiffness.map(matrix), ()))
    }
}

impl From<Bearing> for Material {
    fn from(law: Bearing) -> Self {
        Material::interface(law)
    }
}
