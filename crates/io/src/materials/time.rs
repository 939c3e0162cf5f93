//! `creep` and `relaxation`, which go round a material of any type.

use ferrocrete_materials::{
    Material,
    concrete::Concrete,
    time::{Cement, Chain, Code, Creep, CreepModel, Relaxation, RelaxationClass, RelaxationModel},
};

use crate::input::toml::{Result, Table, Value};

const CODES: &[(&str, Code)] = &[
    ("model_code_2010", Code::ModelCode2010),
    ("model_code_1990", Code::ModelCode1990),
    ("eurocode_2", Code::Eurocode2),
];

const CEMENTS: &[(&str, Cement)] =
    &[("slow", Cement::Slow), ("normal", Cement::Normal), ("rapid", Cement::Rapid)];

const CHAINS: &[(&str, Chain)] = &[("kelvin", Chain::Kelvin), ("maxwell", Chain::Maxwell)];

const CLASSES: [RelaxationClass; 3] =
    [RelaxationClass::Ordinary, RelaxationClass::Low, RelaxationClass::Bars];

/// The `material` of this table, with its behaviour in time if it has any.
pub(super) fn around(table: &Table, material: Material) -> Result<Material> {
    match table.at_most_one(&["creep", "relaxation"])? {
        Some(value) if value.key == "creep" => {
            Ok(value.table(|own| creep(own, table))?.around(material))
        }
        Some(value) => Ok(value.table(relaxation)?.around(material)),
        None => Ok(material),
    }
}

fn creep(table: &Table, material: &Table) -> Result<Creep> {
    let code = table.optional("code", |code| code.choice(CODES))?.unwrap_or(Code::ModelCode2010);
    let (strength, size) = (mean_strength(table, material)?, table.number("notional_size")?);
    let mut model = table.check(CreepModel::new(code, strength, size))?;
    model = table.set("humidity", model, CreepModel::with_humidity)?;
    model = table.set_choice("cement", CEMENTS, model, CreepModel::with_cement)?;
    model = table.set("drying_age", model, CreepModel::with_drying_age)?;
    model = table.set("temperature", model, CreepModel::with_temperature)?;
    if let Some(periods) = table.get("curing") {
        model = periods.check(model.with_curing(&periods.pairs()?))?;
    }
    let mut creep = table.set("cast_on", Creep::new(model), Creep::cast_on)?;
    creep = table.set_choice("chain", CHAINS, creep, Creep::with_chain)?;
    creep = table.set("creep_factor", creep, Creep::with_creep_factor)?;
    creep = table.set("shrinkage_factor", creep, Creep::with_shrinkage_factor)?;
    Ok(if table.flag("constant_strength")? { creep.with_constant_strength() } else { creep })
}

/// That of the creep itself, or else that of its material.
fn mean_strength(creep: &Table, material: &Table) -> Result<f64> {
    if let Some(mean) = creep.get("mean_strength").or_else(|| material.get("mean_strength")) {
        return mean.number();
    }
    let Some(characteristic) = material.get("characteristic_strength") else {
        return creep.number("mean_strength");
    };
    let concrete = Concrete::from_characteristic_strength(characteristic.number()?);
    Ok(characteristic.check(concrete)?.compressive_strength())
}

fn relaxation(table: &Table) -> Result<Relaxation> {
    let value = table.one_of(&["class", "losses_at_1000_hours"])?;
    let model = if value.key == "class" {
        let class = CLASSES.get(value.count()?.wrapping_sub(1));
        let class = *class.ok_or_else(|| value.expected("1, 2 or 3"))?;
        let certified = |_, loss| RelaxationModel::eurocode2_with(class, loss);
        table.set("loss_at_1000_hours", RelaxationModel::eurocode2(class), certified)?
    } else {
        let losses =
            value.array("the losses in % at 0.6, 0.7 and 0.8 of the strength", Value::number)?;
        table.check(RelaxationModel::power_law(losses, table.number("exponent")?))?
    };
    table.check(Relaxation::new(model, table.number("tensile_strength")?))
}
