//! Teeth about a yield plateau.

use serde::{Deserialize, Serialize};

use super::{DEFAULT_RIPPLE, OVERLOAD, RESIDUAL, checked_ripple};
use crate::{
    Context, Description, Law, Material, MaterialError, PointReport, Stiffness, UniaxialLaw,
    UniaxialResponse, require,
};

/// A bar that yields at fy in tension and compression, as teeth of the ripple p.
///
/// Each tooth rises to (1 + p) fy and falls to (1 − p) fy, so Eᵢ₊₁ = Eᵢ (1 − p) / (1 + p). The bar
/// ruptures at the top of the first tooth beyond its ultimate strain. It works in any units.
#[derive(Debug, Clone, PartialEq)]
pub struct SawToothSteel {
    modulus: f64,
    yield_strength: f64,
    ultimate_strain: f64,
    ripple: f64,
}

/// The history of a [`SawToothSteel`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct SawToothSteelState {
    modulus: f64,
    utilisation: f64,
}

impl SawToothSteel {
    /// A bar with a ripple of 0.1.
    ///
    /// # Errors
    /// Unless all are positive, and the ultimate strain lies beyond the yield strain.
    pub fn new(
        modulus: f64,
        yield_strength: f64,
        ultimate_strain: f64,
    ) -> Result<Self, MaterialError> {
        let modulus = require::positive("modulus", modulus)?;
        let yield_strain = require::positive("yield_strength", yield_strength)? / modulus;
        require::between("ultimate_strain", ultimate_strain, yield_strain, 1.0)?;
        Ok(Self { modulus, yield_strength, ultimate_strain, ripple: DEFAULT_RIPPLE })
    }

    /// Sets half the height of the teeth, as a share of the yield strength.
    ///
    /// # Errors
    /// Unless it is from 0.01 to 0.5.
    pub fn with_ripple(self, ripple: f64) -> Result<Self, MaterialError> {
        Ok(Self { ripple: checked_ripple(ripple)?, ..self })
    }

    fn top(&self) -> f64 {
        (1.0 + self.ripple) * self.yield_strength
    }

    fn has_ruptured(&self, state: &SawToothSteelState) -> bool {
        state.modulus <= RESIDUAL * self.modulus
    }
}

impl Law for SawToothSteel {
    type State = SawToothSteelState;

    fn initial_state(&self) -> Self::State {
        SawToothSteelState { modulus: self.modulus, utilisation: 0.0 }
    }

    fn describe(&self) -> Description {
        Description::new("Saw-tooth steel")
            .with("modulus", self.modulus)
            .with("yield_strength", self.yield_strength)
            .with("ultimate_strain", self.ultimate_strain)
            .with("ripple", self.ripple)
    }

    fn report(&self, state: &Self::State) -> PointReport {
        let lost = self.yield_strength * (1.0 / state.modulus - 1.0 / self.modulus);
        let (ruptured, plastic_strain) = (self.has_ruptured(state), lost.min(self.ultimate_strain));
        PointReport { ruptured, plastic_strain, ..PointReport::default() }
    }

    fn is_settled(&self, state: &Self::State) -> bool {
        state.utilisation <= OVERLOAD
    }

    fn utilisation(&self, state: &Self::State) -> f64 {
        state.utilisation
    }

    fn weaken(&self, state: &mut Self::State) {
        let is_last = self.top() / state.modulus >= self.ultimate_strain;
        let next =
            if is_last { 0.0 } else { state.modulus * (1.0 - self.ripple) / (1.0 + self.ripple) };
        *state =
            SawToothSteelState { modulus: next.max(RESIDUAL * self.modulus), utilisation: 0.0 };
    }
}

impl UniaxialLaw for SawToothSteel {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &Self::State,
        _: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<Self::State>, MaterialError> {
        let mut state = *old;
        if !self.is_settled(old) {
            self.weaken(&mut state);
        }
        let stress = state.modulus * strain;
        if !stress.is_finite() {
            return Err(MaterialError::NotFinite);
        }
        state.utilisation = if self.has_ruptured(&state) { 0.0 } else { stress.abs() / self.top() };
        let modulus = if stiffness == Stiffness::Elastic { self.modulus } else { state.modulus };
        Ok(UniaxialResponse::new(stress, modulus, state))
    }
}

impl From<SawToothSteel> for Material {
    fn from(law: SawToothSteel) -> Self {
        Material::uniaxial(law)
    }
}
