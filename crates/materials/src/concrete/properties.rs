//! The property set that every concrete law is built from.

use ferrocrete_codes::concrete::{
    LEAST_STRENGTH, WEAKEST_CLASS, characteristic_strength, mean_strength,
};

use super::{Rules, Strengths};
use crate::{Description, MaterialError, UnitSystem, require};

/// Every property of a concrete, in any consistent units, for [`Concrete::new`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ConcreteProperties {
    /// The uniaxial compressive strength fc.
    pub compressive_strength: f64,
    /// The uniaxial tensile strength ft.
    pub tensile_strength: f64,
    /// Young's modulus E.
    pub modulus: f64,
    /// Poisson's ratio ν.
    pub poisson_ratio: f64,
    /// The energy Gf that opens a unit area of crack.
    pub fracture_energy: f64,
    /// The energy Gc that crushes a unit area, after the peak.
    pub crushing_energy: f64,
    /// The largest size of the aggregate.
    pub aggregate_size: f64,
}

/// The mean properties of a concrete.
///
/// Give one strength in MPa, and the [`Rules`] supply the rest in N and mm. Each property can be
/// overridden, in any order; those that depend on it follow, unless they are overridden too.
///
/// ```
/// use ferrocrete_materials::concrete::Concrete;
///
/// let concrete = Concrete::from_characteristic_strength(30.0)?.with_fracture_energy(0.1)?;
/// assert_eq!(concrete.compressive_strength(), 38.0);
/// assert_eq!(concrete.fracture_energy(), 0.1);
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Concrete {
    values: ConcreteProperties,
    given: Given,
    /// `None` if the units are the user's own.
    rules: Option<Rules>,
    /// The user's own units, if they are declared.
    units: Option<UnitSystem>,
    /// The characteristic strength in MPa, where the mean one does not tell enough.
    class: Option<f64>,
}

/// The values that the rules must leave alone.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Given {
    tensile_strength: Option<f64>,
    modulus: Option<f64>,
    poisson_ratio: Option<f64>,
    fracture_energy: Option<f64>,
    crushing_energy: Option<f64>,
}

impl Concrete {
    const DEFAULT_AGGREGATE_SIZE: f64 = 16.0;

    /// A concrete of the given mean cylinder strength in MPa, such as that measured in a test.
    /// Below 12 MPa the formulas are extrapolated, and analyses [warn](Strengths::warning).
    ///
    /// # Errors
    /// Unless the strength is from 5 to 128 MPa, the mean of class C120.
    pub fn from_mean_strength(strength: f64) -> Result<Self, MaterialError> {
        let strength =
            megapascals("mean_strength", strength, LEAST_STRENGTH, mean_strength(120.0))?;
        let (rules, given) = (Rules::default(), Given::default());
        let values = given.completed(rules, strength, Self::DEFAULT_AGGREGATE_SIZE);
        Ok(Self { values, given, rules: Some(rules), units: None, class: None })
    }

    /// The mean properties of the class with this characteristic cylinder strength in MPa.
    ///
    /// # Errors
    /// Unless the strength is from 5 to 120 MPa.
    pub fn from_characteristic_strength(strength: f64) -> Result<Self, MaterialError> {
        let strength = megapascals("characteristic_strength", strength, LEAST_STRENGTH, 120.0)?;
        let class = (strength < WEAKEST_CLASS).then_some(strength);
        Ok(Self { class, ..Self::from_mean_strength(mean_strength(strength))? })
    }

    /// A concrete with every property given, in any consistent units. Nothing is derived.
    /// Unless they are N and mm, [declare them](Self::in_units) for the laws that are empirical.
    ///
    /// # Errors
    /// Unless all values are positive, ft < fc and 0 ≤ ν < 0.5.
    pub fn new(values: ConcreteProperties) -> Result<Self, MaterialError> {
        require::positive("compressive_strength", values.compressive_strength)?;
        Self { values, given: Given::default(), rules: None, units: None, class: None }
            .with_tensile_strength(values.tensile_strength)?
            .with_modulus(values.modulus)?
            .with_poisson_ratio(values.poisson_ratio)?
            .with_fracture_energy(values.fracture_energy)?
            .with_crushing_energy(values.crushing_energy)?
            .with_aggregate_size(values.aggregate_size)
    }

    /// Declares the units of a concrete from [`new`](Self::new). No value changes, but the
    /// empirical parts of laws, such as aggregate interlock, are converted to these units.
    ///
    /// # Errors
    /// If the concrete is derived from one strength, and the units are not N and mm.
    pub fn in_units(self, units: UnitSystem) -> Result<Self, MaterialError> {
        if self.rules.is_some() && units != UnitSystem::NEWTON_MILLIMETRE {
            let reason = "a concrete from one strength is in N and mm: give every property".into();
            return Err(MaterialError::Invalid { name: "units", reason });
        }
        Ok(Self { units: Some(units), ..self })
    }

    /// Says that the properties stand for the class of this characteristic strength in MPa, as the
    /// design values of a safety format do. No value changes, but the [`Strengths`] follow it.
    ///
    /// # Errors
    /// Unless it is from 1 to 200 MPa.
    pub fn with_strength_class(self, fck: f64) -> Result<Self, MaterialError> {
        Ok(Self { class: Some(strength_class(fck)?), ..self })
    }

    /// Chooses the formulas for the properties that were not given. After [`new`](Self::new) there
    /// are none left, and this changes nothing.
    pub fn with_rules(self, rules: Rules) -> Self {
        Self { rules: self.rules.map(|_| rules), ..self }.derived()
    }

    /// Sets Young's modulus.
    ///
    /// # Errors
    /// Unless it is positive and, for a concrete in MPa, from 1,000 to 200,000.
    pub fn with_modulus(mut self, modulus: f64) -> Result<Self, MaterialError> {
        self.given.modulus = Some(match self.rules {
            Some(_) => megapascals("modulus", modulus, 1e3, 2e5)?,
            None => require::positive("modulus", modulus)?,
        });
        Ok(self.derived())
    }

    /// Sets Poisson's ratio.
    ///
    /// # Errors
    /// Unless 0 ≤ ν < 0.5.
    pub fn with_poisson_ratio(mut self, ratio: f64) -> Result<Self, MaterialError> {
        let holds = (0.0..0.5).contains(&ratio);
        self.given.poisson_ratio =
            Some(require::that("poisson_ratio", ratio, holds, "0 or more, and below 0.5")?);
        Ok(self.derived())
    }

    /// Sets the tensile strength.
    ///
    /// # Errors
    /// Unless it is positive and below the compressive strength.
    pub fn with_tensile_strength(mut self, strength: f64) -> Result<Self, MaterialError> {
        let limit = self.compressive_strength();
        let allowed = format_args!("above 0 and below the compressive strength, {limit}");
        let holds = strength > 0.0 && strength < limit;
        self.given.tensile_strength =
            Some(require::that("tensile_strength", strength, holds, allowed)?);
        Ok(self.derived())
    }

    /// Sets the fracture energy, in N/mm for a concrete in MPa. Under most [`Rules`] the
    /// crushing energy follows it.
    ///
    /// # Errors
    /// Unless it is positive and, for a concrete in MPa, too small to be a value in N/m.
    pub fn with_fracture_energy(mut self, energy: f64) -> Result<Self, MaterialError> {
        require::positive("fracture_energy", energy)?;
        let holds = self.rules.is_none() || energy <= 30.0;
        let allowed = "at most 30 N/mm (it looks like N/m: divide it by 1000)";
        self.given.fracture_energy =
            Some(require::that("fracture_energy", energy, holds, allowed)?);
        Ok(self.derived())
    }

    /// Sets the compressive fracture energy, in N/mm for a concrete in MPa.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_crushing_energy(mut self, energy: f64) -> Result<Self, MaterialError> {
        self.given.crushing_energy = Some(require::positive("crushing_energy", energy)?);
        Ok(self.derived())
    }

    /// Sets the largest aggregate size, which is 16 mm unless given.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_aggregate_size(mut self, size: f64) -> Result<Self, MaterialError> {
        self.values.aggregate_size = require::positive("aggregate_size", size)?;
        Ok(self.derived())
    }

    /// The mean compressive strength fc.
    pub fn compressive_strength(&self) -> f64 {
        self.values.compressive_strength
    }

    /// The compressive strength in MPa, for a formula that holds only in those.
    ///
    /// # Errors
    /// If the strength cannot be that of a concrete in MPa.
    pub fn strength_in_megapascals(&self) -> Result<f64, MaterialError> {
        megapascals("compressive_strength", self.megapascals(), LEAST_STRENGTH, 250.0)
    }

    /// The units that were declared, or else N and mm.
    pub(crate) fn units(&self) -> UnitSystem {
        self.units.unwrap_or(UnitSystem::NEWTON_MILLIMETRE)
    }

    /// The compressive strength in MPa, if [`units`](Self::units) is right.
    pub(crate) fn megapascals(&self) -> f64 {
        self.compressive_strength() / self.units().megapascal()
    }

    /// Whether the units are declared, or the properties look like N and mm.
    pub(crate) fn has_known_units(&self) -> bool {
        self.rules.is_some()
            || self.units.is_some()
            || ((1.0..=300.0).contains(&self.compressive_strength())
                && (5e3..=2e5).contains(&self.modulus())
                && self.aggregate_size() >= 0.5)
    }

    /// What a law that is built on this concrete says about its strength.
    pub fn strengths(&self) -> Strengths {
        let mean = self.has_known_units().then(|| self.megapascals());
        Strengths { tensile: self.tensile_strength(), mean, class: self.class }
    }

    /// The characteristic strength fck that belongs to the mean one. It has a meaning only in MPa,
    /// or in [declared units](Self::in_units).
    pub fn characteristic_strength(&self) -> f64 {
        characteristic_strength(self.megapascals()) * self.units().megapascal()
    }

    /// The tensile strength ft.
    pub fn tensile_strength(&self) -> f64 {
        self.values.tensile_strength
    }

    /// Young's modulus E.
    pub fn modulus(&self) -> f64 {
        self.values.modulus
    }

    /// Poisson's ratio ν.
    pub fn poisson_ratio(&self) -> f64 {
        self.values.poisson_ratio
    }

    /// The shear modulus G = E / (2 (1 + ν)).
    pub fn shear_modulus(&self) -> f64 {
        self.modulus() / (2.0 * (1.0 + self.poisson_ratio()))
    }

    /// The fracture energy Gf.
    pub fn fracture_energy(&self) -> f64 {
        self.values.fracture_energy
    }

    /// The compressive fracture energy Gc.
    pub fn crushing_energy(&self) -> f64 {
        self.values.crushing_energy
    }

    /// The largest aggregate size.
    pub fn aggregate_size(&self) -> f64 {
        self.values.aggregate_size
    }

    /// Hillerborg's characteristic length, E Gf / ft².
    pub fn characteristic_length(&self) -> f64 {
        self.modulus() * self.fracture_energy() / self.tensile_strength().powi(2)
    }

    /// The rules in use, or `None` if every property was given to [`new`](Self::new).
    pub fn rules(&self) -> Option<Rules> {
        self.rules
    }

    /// All properties at once.
    pub fn properties(&self) -> ConcreteProperties {
        self.values
    }

    /// The start of the description of a law called `name` that is built on this concrete.
    pub fn describe(&self, name: &str) -> Description {
        let description = Description::new(name)
            .with("compressive_strength", self.compressive_strength())
            .with("tensile_strength", self.tensile_strength())
            .with("modulus", self.modulus())
            .with("poisson_ratio", self.poisson_ratio())
            .with("fracture_energy", self.fracture_energy())
            .with("crushing_energy", self.crushing_energy())
            .with("aggregate_size", self.aggregate_size());
        match self.rules {
            Some(rules) => description.with("rules", rules),
            None => description,
        }
    }

    fn derived(self) -> Self {
        let rules = self.rules.unwrap_or_default();
        let values =
            self.given.completed(rules, self.compressive_strength(), self.aggregate_size());
        Self { values, ..self }
    }
}

impl Given {
    fn completed(self, rules: Rules, strength: f64, aggregate_size: f64) -> ConcreteProperties {
        let fracture_energy =
            self.fracture_energy.unwrap_or(rules.fracture_energy(strength, aggregate_size));
        ConcreteProperties {
            compressive_strength: strength,
            tensile_strength: self.tensile_strength.unwrap_or(rules.tensile_strength(strength)),
            modulus: self.modulus.unwrap_or(rules.modulus(strength)),
            poisson_ratio: self.poisson_ratio.unwrap_or(rules.poisson_ratio()),
            fracture_energy,
            crushing_energy: self
                .crushing_energy
                .unwrap_or(rules.crushing_energy(strength, fracture_energy)),
            aggregate_size,
        }
    }
}

pub(crate) fn strength_class(fck: f64) -> Result<f64, MaterialError> {
    megapascals("strength_class", fck, 1.0, 200.0)
}

/// A stress from `low` to `high` MPa. The error names the unit that the value seems to be in.
fn megapascals(name: &'static str, value: f64, low: f64, high: f64) -> Result<f64, MaterialError> {
    let fits = |value: f64| (low..=high).contains(&value);
    let hint = if value.is_finite() && value >= 1e5 * low {
        " (it looks like pascals: divide it by 1e6)"
    } else if fits(value * 1e3) {
        " (it looks like GPa: multiply it by 1000)"
    } else {
        ""
    };
    require::that(name, value, fits(value), format_args!("from {low} to {high} MPa{hint}"))
}
