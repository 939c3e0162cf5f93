//! `thermal`, which goes round a material of any type.

use ferrocrete_materials::{
    Material,
    thermal::{Curve, Thermal},
};

use crate::input::toml::{Registry, Result, Table, Value};

const TYPES: &Registry<Thermal> = &[
    ("siliceous_concrete", |table| changed(table, Thermal::siliceous_concrete())),
    ("calcareous_concrete", |table| changed(table, Thermal::calcareous_concrete())),
    ("hot_rolled_steel", |table| changed(table, Thermal::hot_rolled_steel())),
    ("prestressing_steel", |table| changed(table, Thermal::prestressing_steel())),
];

/// The `material` of this table, with its behaviour in heat if it has any.
pub(super) fn around(table: &Table, material: Material) -> Result<Material> {
    // Any law may have a class, so the key is asked for whether or not it is needed.
    table.optional("strength_class", Value::positive)?;
    let Some(value) = table.get("thermal") else { return Ok(material) };
    let thermal = if value.is_text() {
        value.variant(TYPES)?
    } else {
        value.table(|own| match own.get("type") {
            Some(_) => own.kind(TYPES)?(own),
            None => own
                .one_of(&["expansion", "strain"])
                .and_then(|_| changed(own, own.check(Thermal::expansion(0.0))?)),
        })?
    };
    Ok(table.set("strength_class", thermal, Thermal::with_strength_class)?.around(material))
}

fn changed(table: &Table, mut thermal: Thermal) -> Result<Thermal> {
    table.at_most_one(&["expansion", "strain"])?;
    thermal = table.set("expansion", thermal, Thermal::with_expansion)?;
    let setters = [
        Thermal::with_strain,
        Thermal::with_strength,
        Thermal::with_stiffness,
        Thermal::with_tension,
    ];
    for (key, setter) in ["strain", "strength", "stiffness", "tension"].into_iter().zip(setters) {
        if let Some(value) = table.get(key) {
            thermal = value.check(setter(thermal, curve(value)?))?;
        }
    }
    Ok(thermal)
}

/// A number, or a list of pairs.
pub(crate) fn curve(value: Value) -> Result<Curve> {
    if value.is_list() {
        value.check(Curve::new(&value.pairs()?))
    } else {
        value.number().map(Into::into)
    }
}
