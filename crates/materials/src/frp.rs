//! Fibre-reinforced polymer.

use serde::{Deserialize, Serialize};

use crate::{
    Context, Description, Law, Material, MaterialError, PointReport, Stiffness, UniaxialLaw,
    UniaxialResponse, require,
};

/// A bar, strip or sheet of fibre-reinforced polymer: σ = E ε up to the strength, and then nothing
/// for good.
///
/// A point breaks only once a state of equilibrium has taken it past its strength, so the trial
/// strains of an iteration break nothing. Any consistent units. No creep rupture, and no loss of
/// strength at bends.
///
/// ```
/// use ferrocrete_materials::frp::Frp;
///
/// let carbon = Frp::new(160_000.0, 2740.0)?.with_compressive_strength(0.0)?;
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frp {
    modulus: f64,
    strength: f64,
    compressive_strength: f64,
}

/// The history of one point of an [`Frp`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct FrpState {
    is_overloaded: bool,
    is_broken: bool,
}

impl Frp {
    /// The share of E that keeps the nodes of a slack or broken bar from floating free.
    const RESIDUAL: f64 = 1e-6;

    /// A polymer that is as strong in compression as in tension.
    ///
    /// # Errors
    /// Unless both values are positive, and the strain at rupture is below 20 %.
    pub fn new(modulus: f64, strength: f64) -> Result<Self, MaterialError> {
        require::positive("modulus", modulus)?;
        require::positive("strength", strength)?;
        let allowed =
            format_args!("below 20 % of the modulus, {modulus}: are both in the same unit?");
        require::that("strength", strength, strength < 0.2 * modulus, allowed)?;
        Ok(Self { modulus, strength, compressive_strength: strength })
    }

    /// Sets the stress at which it breaks in compression. With zero it goes slack instead, and
    /// takes no harm.
    ///
    /// # Errors
    /// If the strength is negative.
    pub fn with_compressive_strength(self, strength: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            compressive_strength: require::non_negative("compressive_strength", strength)?,
            ..self
        })
    }

    /// Young's modulus.
    pub fn modulus(&self) -> f64 {
        self.modulus
    }

    /// The tensile strength.
    pub fn strength(&self) -> f64 {
        self.strength
    }
}

impl Law for Frp {
    type State = FrpState;

    fn initial_state(&self) -> FrpState {
        FrpState::default()
    }

    fn describe(&self) -> Description {
        Description::new("Fibre-reinforced polymer")
            .with("modulus", self.modulus)
            .with("strength", self.strength)
            .with("compressive_strength", self.compressive_strength)
    }

    fn report(&self, state: &FrpState) -> PointReport {
        PointReport { ruptured: state.is_broken, ..PointReport::default() }
    }

    fn is_settled(&self, state: &FrpState) -> bool {
        !state.is_overloaded
    }
}

impl UniaxialLaw for Frp {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &FrpState,
        _: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<FrpState>, MaterialError> {
        let is_broken = old.is_broken || old.is_overloaded;
        let is_idle = is_broken || (strain < 0.0 && self.compressive_strength == 0.0);
        let modulus = if is_idle { Self::RESIDUAL * self.modulus } else { self.modulus };
        let stress = modulus * strain;
        let is_overloaded =
            !is_idle && (stress > self.strength || -stress > self.compressive_strength);
        let modulus = if stiffness == Stiffness::Elastic { self.modulus } else { modulus };
        Ok(UniaxialResponse::new(stress, modulus, FrpState { is_overloaded, is_broken }))
    }
}

impl From<Frp> for Material {
    fn from(law: Frp) -> Self {
        Material::uniaxial(law)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::{driver::Driver, testing::Suite};

    fn carbon() -> Frp {
        Frp::new(160_000.0, 2740.0).unwrap()
    }

    fn stresses(law: &Frp, strains: [f64; 4]) -> [f64; 4] {
        let mut driver = Driver::uniaxial(law, Context::new());
        strains.map(|strain| driver.strain_to(&[strain], 1).unwrap().stress[0])
    }

    /// Closed form: E ε up to 2740/160000 = 0.017125.
    #[test]
    fn it_is_linear_until_it_breaks_and_stays_broken() {
        let path = stresses(&carbon(), [-0.01, 0.0171, 0.0172, 0.01]);
        assert_relative_eq!(path[..], [-1600.0, 2736.0, 0.0, 0.0], epsilon = 0.01);
    }

    #[test]
    fn compression_slackens_it_or_breaks_it() {
        let path = [-0.001, 0.01, -0.02, 0.01];
        let slack = stresses(&carbon().with_compressive_strength(0.0).unwrap(), path);
        assert_relative_eq!(slack[..], [0.0, 1600.0, 0.0, 1600.0], epsilon = 0.01);
        let weak = stresses(&carbon().with_compressive_strength(1000.0).unwrap(), path);
        assert_relative_eq!(weak[..], [-160.0, 1600.0, 0.0, 0.0], epsilon = 0.01);
    }

    #[test]
    fn mixed_units_are_refused() {
        assert!(Frp::new(160.0, 2740.0).unwrap_err().to_string().contains("same unit"));
    }

    #[test]
    fn passes_the_property_suite() {
        for law in [carbon(), carbon().with_compressive_strength(0.0).unwrap()] {
            Suite::new(0.05).uniaxial(&law).unwrap();
        }
    }
}
