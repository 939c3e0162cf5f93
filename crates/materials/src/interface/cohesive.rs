//! A discrete crack.

use nalgebra::{Matrix3, Vector3};
use serde::{Deserialize, Serialize};

use super::{LEAST_STIFFNESS, SECANT_SHARE, radial, sliding};
use crate::total_strain::{TensionCurve, TensionEnvelope};
use crate::{
    Context, Crack, CrackStatus, Description, InterfaceLaw, Law, Material, MaterialError,
    PointReport, Response, Stiffness, concrete::Concrete, require,
};

/// A cohesive crack (Hillerborg et al. 1976), with the effective opening of Ortiz and Pandolfi
/// (1999) for mixed modes.
///
/// With ⟨w⟩ the positive part of the opening, δ = √(⟨w⟩² + β² |**s**|²), and m the largest δ so far:
///
/// σ = ⟨w⟩ t(m)/m − k ⟨−w⟩, and **τ** = β² **s** t(m)/m.
///
/// t(δ) rises with the penalty stiffness k to the tensile strength, and then follows a
/// [`TensionCurve`] in the inelastic opening δ − t/k. So every mode dissipates exactly the fracture
/// energy, and the shear strength is β ft. Unloading aims at the origin. A closed crack bears
/// pressure, but has neither friction nor interlock. Any consistent units.
#[derive(Debug, Clone, PartialEq)]
pub struct CohesiveCrack {
    concrete: Concrete,
    envelope: TensionEnvelope,
    /// The thickness of concrete that is as stiff as the penalty: E/k.
    layer: f64,
    shear_ratio: f64,
}

/// The history of one point of a [`CohesiveCrack`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct CohesiveState {
    /// The largest effective opening, and the traction there.
    reached: (f64, f64),
    jump: Vector3<f64>,
}

impl CohesiveCrack {
    /// A crack with β = 1. Until it opens it is as stiff as a layer of the concrete whose thickness
    /// is a thousandth of the characteristic length E Gf/ft².
    ///
    /// # Errors
    /// If the curve is not one of the crack opening, or its parameters are out of range.
    pub fn new(concrete: Concrete, curve: TensionCurve) -> Result<Self, MaterialError> {
        if !curve.uses_band_width() {
            let reason = "a discrete crack needs a curve of the opening, not of the strain".into();
            return Err(MaterialError::Invalid { name: "tension", reason });
        }
        let envelope = TensionEnvelope::new(&concrete, curve)?;
        let length =
            concrete.modulus() * concrete.fracture_energy() / concrete.tensile_strength().powi(2);
        let layer = 1e-3 * length.min(1e2 * envelope.widest_band());
        Ok(Self { concrete, envelope, layer, shear_ratio: 1.0 })
    }

    /// Sets the penalty stiffness k.
    ///
    /// # Errors
    /// If it is so low that the softening would snap back.
    pub fn with_normal_stiffness(self, stiffness: f64) -> Result<Self, MaterialError> {
        let least = self.concrete.modulus() / self.envelope.widest_band();
        let allowed = format_args!("above {least}, or the softening snaps back");
        require::that("normal_stiffness", stiffness, stiffness > least, allowed)?;
        Ok(Self { layer: self.concrete.modulus() / stiffness, ..self })
    }

    /// Sets β, the ratio of the shear strength to the tensile strength.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_shear_ratio(self, ratio: f64) -> Result<Self, MaterialError> {
        Ok(Self { shear_ratio: require::positive("shear_ratio", ratio)?, ..self })
    }

    fn penalty(&self) -> f64 {
        self.concrete.modulus() / self.layer
    }

    /// The vector whose length is δ.
    fn effective(&self, jump: &Vector3<f64>) -> Vector3<f64> {
        sliding(jump) * self.shear_ratio + Vector3::x() * jump.x.max(0.0)
    }
}

impl Law for CohesiveCrack {
    type State = CohesiveState;

    fn initial_state(&self) -> CohesiveState {
        CohesiveState::default()
    }

    fn describe(&self) -> Description {
        Description::new("Cohesive crack")
            .with("tensile_strength", self.envelope.strength(self.layer))
            .with("fracture_energy", self.concrete.fracture_energy())
            .with("tension", format_args!("{:?}", self.envelope.curve()))
            .with("normal_stiffness", self.penalty())
            .with("shear_ratio", self.shear_ratio)
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        Some(self.concrete.strengths())
    }

    /// The crack's normal is the first axis of the interface. Its strain is the opening.
    fn report(&self, state: &CohesiveState) -> PointReport {
        let ((reached, traction), jump) = (state.reached, state.jump);
        let strength = self.envelope.strength(self.layer);
        if reached * self.penalty() <= strength {
            return PointReport { dissipated_energy: Some(0.0), ..PointReport::default() };
        }
        let inelastic = reached - traction / self.penalty();
        let status = if jump.x <= 0.0 {
            CrackStatus::Closed
        } else if traction < 0.01 * strength {
            CrackStatus::FullyOpen
        } else if self.effective(&jump).norm() < reached {
            CrackStatus::Unloading
        } else {
            CrackStatus::Opening
        };
        let crack = Crack::new(Vector3::x(), jump.x.max(0.0) * inelastic / reached, 1.0, status);
        let dissipated = self.layer * self.envelope.dissipation(inelastic / self.layer, self.layer);
        PointReport {
            cracks: vec![crack.with_slip(sliding(&jump).norm())],
            dissipated_energy: Some(dissipated),
            ..PointReport::default()
        }
    }
}

impl InterfaceLaw for CohesiveCrack {
    fn update_interface(
        &self,
        jump: &Vector3<f64>,
        old: &CohesiveState,
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, CohesiveState>, MaterialError> {
        let (effective, penalty) = (self.effective(jump), self.penalty());
        let (opening, mut state) = (effective.norm(), CohesiveState { jump: *jump, ..*old });
        if !opening.is_finite() {
            return Err(MaterialError::NotFinite);
        }
        let mut slope = None;
        if opening >= old.reached.0 {
            let point = self.envelope.at(opening / self.layer, self.layer)?;
            (state.reached, slope) = ((opening, point.stress), Some(point.slope / self.layer));
        }
        let (reached, traction) = state.reached;
        let secant = if reached > 0.0 { traction / reached } else { penalty };
        let tangent = slope.unwrap_or(secant);

        let weights =
            Matrix3::from_diagonal(&Vector3::new(1.0, self.shear_ratio, self.shear_ratio));
        // The penalty is no measure of an open crack, which is softer by many orders.
        let least = 1e-3 * LEAST_STIFFNESS * penalty;
        let matrix = stiffness.map(|kind| {
            let (along, across) = match kind {
                Stiffness::Tangent => (tangent, secant),
                Stiffness::PositiveDefinite => {
                    (tangent.max(SECANT_SHARE * secant).max(least), secant.max(least))
                }
                Stiffness::Secant => (secant.max(least), secant.max(least)),
                Stiffness::Elastic => (penalty, penalty),
            };
            let mut matrix = weights * radial(&effective, along, across) * weights;
            if jump.x <= 0.0 {
                matrix[(0, 0)] = penalty;
            }
            matrix
        });
        let traction = weights * effective * secant + Vector3::x() * penalty * jump.x.min(0.0);
        Ok(Response::new(traction, matrix, state))
    }
}

impl From<CohesiveCrack> for Material {
    fn from(law: CohesiveCrack) -> Self {
        Material::interface(law)
    }
}
