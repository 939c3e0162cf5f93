//! The properties of a concrete, which all its models share.

use ferrocrete_materials::concrete::{Concrete, ConcreteProperties, Rules};

use super::Declared;
use crate::input::toml::{Result, Table, Value};

const RULES: &[(&str, Rules)] = &[
    ("recommended", Rules::Recommended),
    ("model_code_2010", Rules::ModelCode2010),
    ("model_code_1990", Rules::ModelCode1990),
    ("eurocode_2", Rules::Eurocode2),
    ("rtd_2012", Rules::Rtd2012),
    ("rtd_2017", Rules::Rtd2017),
];

pub(crate) fn read(table: &Table, units: &Declared) -> Result<Concrete> {
    let strength =
        table.one_of(&["mean_strength", "characteristic_strength", "compressive_strength"])?;
    let concrete = if strength.key == "compressive_strength" {
        let concrete = given_in_full(table)?;
        table.check(units.system.map_or(Ok(concrete), |units| concrete.in_units(units)))?
    } else {
        units.refuse(Some(strength), IN_FULL)?;
        derived(table, strength)?
    };
    table.set("strength_class", concrete, Concrete::with_strength_class)
}

/// As [`read`], for a law whose empirical parts must be converted to the units.
pub(super) fn read_for_empirical(table: &Table, units: &Declared) -> Result<Concrete> {
    let concrete = read(table, units)?;
    units.for_law(table).map(|_| concrete)
}

pub(super) const IN_FULL: &str =
    "give `compressive_strength` and every other property in your units";

fn derived(table: &Table, strength: Value) -> Result<Concrete> {
    let mut concrete = strength.check(match strength.key {
        "mean_strength" => Concrete::from_mean_strength(strength.number()?),
        _ => Concrete::from_characteristic_strength(strength.number()?),
    })?;
    if let Some(rules) = table.get("rules") {
        concrete = concrete.with_rules(rules.choice(RULES)?);
    }
    concrete = table.set("modulus", concrete, Concrete::with_modulus)?;
    concrete = table.set("poisson_ratio", concrete, Concrete::with_poisson_ratio)?;
    concrete = table.set("tensile_strength", concrete, Concrete::with_tensile_strength)?;
    concrete = table.set("fracture_energy", concrete, Concrete::with_fracture_energy)?;
    concrete = table.set("crushing_energy", concrete, Concrete::with_crushing_energy)?;
    table.set("aggregate_size", concrete, Concrete::with_aggregate_size)
}

/// A concrete in any units, of which nothing is derived.
fn given_in_full(table: &Table) -> Result<Concrete> {
    let property = |key| match table.get(key) {
        Some(value) => value.number(),
        None => Err(table.error(format!(
            "`{key}` is missing. With `compressive_strength` every property must be given; with \
             `mean_strength` or `characteristic_strength`, in MPa, the others are derived"
        ))),
    };
    table.check(Concrete::new(ConcreteProperties {
        compressive_strength: property("compressive_strength")?,
        tensile_strength: property("tensile_strength")?,
        modulus: property("modulus")?,
        poisson_ratio: property("poisson_ratio")?,
        fracture_energy: property("fracture_energy")?,
        crushing_energy: property("crushing_energy")?,
        aggregate_size: property("aggregate_size")?,
    }))
}
