//! What temperature does to a material.

use std::sync::Arc;

use super::{AMBIENT, Curve, heated::Heated};
use crate::{Description, Material, MaterialError, StressState, require, wrapped::Wrapped};

/// Thermal strain, and the loss of strength and stiffness with temperature, round any law.
///
/// The law is the material at 20 °C. With the factors k_f on strength and k_E on stiffness,
///
/// σ = k_f law((ε − ε_th) k_E / k_f),
///
/// so its curve keeps its shape, and its strains grow by k_f / k_E. Tension falls by the same
/// factor as compression, which overrates the tensile strength of hot concrete. There is no
/// separate transient creep: the factors of concrete include it.
///
/// Concrete keeps the factors of its highest temperature. Steel recovers as it cools, and its
/// plastic strain does not scale. No factor falls below 0.001.
#[derive(Debug, Clone, PartialEq)]
pub struct Thermal {
    name: &'static str,
    strain: Curve,
    strength: Curve,
    stiffness: Curve,
    pub(super) is_steel: bool,
}

/// Values at 20, 100, 200, … 1200 °C.
fn by_hundreds(values: [f64; 13]) -> Curve {
    Curve::through((0..).map(|step| f64::from(100 * step).max(AMBIENT)).zip(values))
}

impl Thermal {
    const LEAST_FACTOR: f64 = 1e-3;

    /// A constant `coefficient` of expansion for each °C, with no loss of strength or stiffness.
    ///
    /// # Errors
    /// Unless its magnitude is at most 10⁻³.
    pub fn expansion(coefficient: f64) -> Result<Self, MaterialError> {
        let (strain, strength, stiffness) = (0.0.into(), 1.0.into(), 1.0.into());
        Self { name: "thermal strain", strain, strength, stiffness, is_steel: false }
            .with_expansion(coefficient)
    }

    /// Concrete with siliceous aggregate (EN 1992-1-2, table 3.1 and 3.3.1).
    pub fn siliceous_concrete() -> Self {
        let strain = |t: f64| (-1.8e-4 + 9e-6 * t + 2.3e-11 * t.powi(3)).min(0.014);
        let strength = [1.0, 1.0, 0.95, 0.85, 0.75, 0.6, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01, 0.0];
        Self::concrete("heating of siliceous concrete", strain, strength)
    }

    /// Concrete with calcareous aggregate, from the same clauses.
    pub fn calcareous_concrete() -> Self {
        let strain = |t: f64| (-1.2e-4 + 6e-6 * t + 1.4e-11 * t.powi(3)).min(0.012);
        let strength = [1.0, 1.0, 0.97, 0.91, 0.85, 0.74, 0.6, 0.43, 0.27, 0.15, 0.06, 0.02, 0.0];
        Self::concrete("heating of calcareous concrete", strain, strength)
    }

    /// The stiffness is such that the strain at the peak grows as the code's does.
    fn concrete(name: &'static str, strain: fn(f64) -> f64, strength: [f64; 13]) -> Self {
        let peak =
            by_hundreds([2.5, 4.0, 5.5, 7.0, 10.0, 15.0, 25.0, 25.0, 25.0, 25.0, 25.0, 25.0, 25.0]);
        let strength = by_hundreds(strength);
        let stiffness = Curve::sampled(|at| strength.at(at) * peak.at(AMBIENT) / peak.at(at));
        Self { name, strain: Curve::sampled(strain), strength, stiffness, is_steel: false }
    }

    /// Hot-rolled reinforcing steel (EN 1992-1-2, table 3.2a and 3.4). The curve between the
    /// proportional limit and the yield strength is that of the law, not the code's ellipse.
    pub fn hot_rolled_steel() -> Self {
        let strain = |t: f64| match t {
            ..=750.0 => -2.416e-4 + 1.2e-5 * t + 0.4e-8 * t * t,
            _ => (-6.2e-3 + 2e-5 * t).max(11e-3),
        };
        let strength = [1.0, 1.0, 1.0, 1.0, 1.0, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0.0];
        let stiffness = [1.0, 1.0, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.07, 0.04, 0.02, 0.0];
        Self::steel("heating of hot-rolled steel", strain, strength, stiffness)
    }

    /// Cold-worked wires and strands of class A (EN 1992-1-2, table 3.3 and 3.4).
    pub fn prestressing_steel() -> Self {
        let strain = |t: f64| -2.016e-4 + 1e-5 * t + 0.4e-8 * t * t;
        let strength = [1.0, 1.0, 0.87, 0.7, 0.5, 0.3, 0.14, 0.06, 0.04, 0.02, 0.0, 0.0, 0.0];
        let stiffness = [1.0, 0.98, 0.95, 0.88, 0.81, 0.54, 0.41, 0.1, 0.07, 0.03, 0.0, 0.0, 0.0];
        Self::steel("heating of prestressing steel", strain, strength, stiffness)
    }

    fn steel(
        name: &'static str,
        strain: fn(f64) -> f64,
        strength: [f64; 13],
        stiffness: [f64; 13],
    ) -> Self {
        let (strength, stiffness) = (by_hundreds(strength), by_hundreds(stiffness));
        Self { name, strain: Curve::sampled(strain), strength, stiffness, is_steel: true }
    }

    /// Replaces the thermal strain by that of a constant coefficient.
    ///
    /// # Errors
    /// Unless its magnitude is at most 10⁻³.
    pub fn with_expansion(self, coefficient: f64) -> Result<Self, MaterialError> {
        let coefficient = require::between("expansion", coefficient, -1e-3, 1e-3)?;
        let strain = Curve::through([-280.0, 3020.0].map(|at| (at, coefficient * (at - AMBIENT))));
        Ok(Self { strain, ..self })
    }

    /// Replaces the thermal strain. It counts from its value at 20 °C.
    ///
    /// # Errors
    /// Unless its magnitude is at most 0.1.
    pub fn with_strain(self, strain: Curve) -> Result<Self, MaterialError> {
        Ok(Self {
            strain: strain.checked(|own| require::between("strain", own, -0.1, 0.1))?,
            ..self
        })
    }

    /// Replaces k_f.
    ///
    /// # Errors
    /// Unless it is from 0 to 2.
    pub fn with_strength(self, factor: Curve) -> Result<Self, MaterialError> {
        Ok(Self {
            strength: factor.checked(|own| require::between("strength", own, 0.0, 2.0))?,
            ..self
        })
    }

    /// Replaces k_E.
    ///
    /// # Errors
    /// Unless it is from 0 to 2.
    pub fn with_stiffness(self, factor: Curve) -> Result<Self, MaterialError> {
        Ok(Self {
            stiffness: factor.checked(|own| require::between("stiffness", own, 0.0, 2.0))?,
            ..self
        })
    }

    /// The thermal strain at a temperature.
    pub fn strain(&self, temperature: f64) -> f64 {
        self.strain.at(temperature) - self.strain.at(AMBIENT)
    }

    /// k_f and k_E at a temperature.
    pub fn factors(&self, temperature: f64) -> [f64; 2] {
        [&self.strength, &self.stiffness].map(|curve| curve.at(temperature).max(Self::LEAST_FACTOR))
    }

    /// The material that feels the temperature of its points. Put it outside any creep. It serves
    /// the stress states of `material`, but for interfaces.
    pub fn around(self, material: impl Into<Material>) -> Material {
        let description = Description::new(self.name)
            .with("thermal.strain", &self.strain)
            .with("thermal.strength", &self.strength)
            .with("thermal.stiffness", &self.stiffness);
        let shared = Arc::new(self);
        let make = move |material: &Material, state| {
            Heated::new(shared.clone(), material, state).filter(|_| state != StressState::Interface)
        };
        Wrapped::material(material.into(), description, Arc::new(make))
    }
}
