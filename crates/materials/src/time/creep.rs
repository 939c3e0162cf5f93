//! The settings of creep, and the material that they make.

use std::sync::Arc;

use ferrocrete_codes::Caveat;

use super::{Chain, CreepModel, chain::FittedChain, creeping::Creeping};
use crate::{Description, Material, MaterialError, require, wrapped::Wrapped};

/// Linear ageing creep, shrinkage and hardening, in series with any law of concrete.
///
/// The law is the concrete at 28 days. While it stays linear, with **C** its elastic compliance,
///
/// ε(t) − ε_cs(t) = ∫ (E/E(t′) + φ(t, t′)) **C** dσ(t′).
///
/// A [`Chain`] replaces the integral, so that a point's memory does not grow. Only the stress that
/// is carried creeps, so an open crack does not. Shrinkage counts from the first update of a point.
/// The stresses of the law are scaled by fcm(t)/fcm, in tension too.
///
/// In days. Creep stays linear at any stress; the report of a point has the largest
/// `sustained_stress_ratio`, for comparing with [`CreepModel::linear_limit`]. The temperature is
/// that of the [`CreepModel`], not that of the point.
#[derive(Debug, Clone, PartialEq)]
pub struct Creep {
    pub(super) model: CreepModel,
    pub(super) cast_on: f64,
    chain: Chain,
    creep_factor: f64,
    shrinkage_factor: f64,
    strength_grows: bool,
}

impl Creep {
    /// A Kelvin chain for a concrete that is cast on day 0.
    pub fn new(model: CreepModel) -> Self {
        let chain = Chain::default();
        Self {
            model,
            cast_on: 0.0,
            chain,
            creep_factor: 1.0,
            shrinkage_factor: 1.0,
            strength_grows: true,
        }
    }

    /// Sets the day of casting.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn cast_on(self, day: f64) -> Result<Self, MaterialError> {
        Ok(Self { cast_on: require::finite("cast_on", day)?, ..self })
    }

    /// Sets the kind of chain.
    pub fn with_chain(self, chain: Chain) -> Self {
        Self { chain, ..self }
    }

    /// Scales the creep of the code, as to fit tests on the concrete. Zero leaves it out.
    ///
    /// # Errors
    /// Unless the factor is from 0 to 5.
    pub fn with_creep_factor(self, factor: f64) -> Result<Self, MaterialError> {
        Ok(Self { creep_factor: require::between("creep_factor", factor, 0.0, 5.0)?, ..self })
    }

    /// Scales the shrinkage of the code. Zero leaves it out.
    ///
    /// # Errors
    /// Unless the factor is from 0 to 5.
    pub fn with_shrinkage_factor(self, factor: f64) -> Result<Self, MaterialError> {
        let shrinkage_factor = require::between("shrinkage_factor", factor, 0.0, 5.0)?;
        Ok(Self { shrinkage_factor, ..self })
    }

    /// Keeps the strengths of the law at all ages. The modulus still grows.
    pub fn with_constant_strength(self) -> Self {
        Self { strength_grows: false, ..self }
    }

    /// The material that creeps. It has the density of `material`, and serves the same stress
    /// states, but for interfaces.
    pub fn around(self, material: impl Into<Material>) -> Material {
        let mut description = Description::new("creep and shrinkage");
        for (name, value) in self.model.parameters() {
            description = description.with(format!("creep.{name}"), value);
        }
        let description = description
            .with("creep.cast_on", self.cast_on)
            .with("creep.chain", format!("{:?}", self.chain).to_lowercase())
            .with("creep.creep_factor", self.creep_factor)
            .with("creep.shrinkage_factor", self.shrinkage_factor)
            .with("creep.strength_grows", self.strength_grows);
        let (material, mut caveats): (Material, _) = (material.into(), self.model.caveats());
        if material.concrete_strengths().is_some_and(|own| own.warning().is_some()) {
            caveats.retain(|caveat| !matches!(caveat, Caveat::WeakConcrete(_)));
        }
        let warnings = caveats.iter().map(ToString::to_string).collect();
        let chain = FittedChain::new(self.chain, &|age, loaded_at| self.compliance(age, loaded_at));
        let shared = Arc::new((self, chain));
        let make = move |material: &Material, state| Creeping::new(shared.clone(), material, state);
        Wrapped::material(material, description, warnings, Arc::new(make))
    }

    /// E J(t, t′).
    pub(super) fn compliance(&self, age: f64, loaded_at: f64) -> f64 {
        1.0 / self.model.modulus_ratio(loaded_at)
            + self.creep_factor * self.model.relative_creep(age, loaded_at)
    }

    pub(super) fn shrinkage(&self, age: f64) -> f64 {
        self.shrinkage_factor * self.model.shrinkage(age)
    }

    /// The factor on the stresses of the law.
    pub(super) fn strength(&self, age: f64) -> f64 {
        if self.strength_grows { self.model.strength_ratio(age) } else { 1.0 }
    }
}
