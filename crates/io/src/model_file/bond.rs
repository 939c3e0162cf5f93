//! The keys of a bar that give its section, and let it slip.

use ferrocrete_elements::{Anchored, BarSection, Bond};
use ferrocrete_materials::Context;

use super::Materials;
use crate::input::toml::{Result, Table, Value};

const ANCHORS: &[(&str, Anchored)] = &[
    ("neither", Anchored::Neither),
    ("start", Anchored::Start),
    ("end", Anchored::End),
    ("both", Anchored::Both),
];

/// The area of all that one line stands for, and the perimeter if the keys tell it.
pub(crate) fn section(table: &Table) -> Result<(f64, Option<f64>)> {
    let value = table.one_of(&["area", "diameter", "strip", "sheet"])?;
    let number = number(table)?;
    let sizes = || value.array("a thickness and a width", Value::positive);
    let section = match value.key {
        "area" => return Ok((number * value.positive()?, None)),
        "diameter" => BarSection::round(value.positive()?),
        "strip" => sizes().map(|[thickness, width]| BarSection::strip(thickness, width))?,
        _ => sizes().map(|[thickness, width]| BarSection::sheet(thickness, width))?,
    };
    let section = value.check(section.and_then(|section| section.times(number)))?;
    Ok((section.area(), Some(section.perimeter())))
}

/// How many bars lie on the one line.
pub(crate) fn number(table: &Table) -> Result<f64> {
    Ok(table.optional("number", Value::positive)?.unwrap_or(1.0))
}

/// The bond of a bar, unless it is perfect.
pub(super) fn read(table: &Table, materials: &Materials) -> Result<Option<Bond>> {
    let Some(law) = table.get("bond") else { return Ok(None) };
    let mut bond = if law.is_flag() {
        match law.flag()? {
            true => return Err(law.expected("the name of a material, or false for no bond,")),
            false => Bond::unbonded(),
        }
    } else {
        bonded(table, law, materials)?
    };
    bond = table.set_choice("anchored", ANCHORS, bond, Bond::anchored)?;
    Ok(Some(bond))
}

/// What is in doubt about the law of a bar's bond.
pub(super) fn warnings(table: &Table, materials: &Materials) -> Vec<String> {
    let of = |law: Value| {
        let (name, all) =
            (law.text().ok()?, materials.named(law).ok()?.check(&Context::new()).ok()?);
        Some(all.iter().map(|warning| format!("the bond {name:?}: {warning}")).collect())
    };
    table.if_read("bond").and_then(of).unwrap_or_default()
}

fn bonded(table: &Table, law: Value, materials: &Materials) -> Result<Bond> {
    let perimeter = match table.get("perimeter") {
        Some(perimeter) => perimeter.positive()? * number(table)?,
        None => section(table)?.1.ok_or_else(|| {
            law.error("`bond` needs a `perimeter` beside the `area`, or a `diameter` in its place")
        })?,
    };
    let mut bond = law.check(Bond::new(materials.named(law)?, perimeter))?;
    if let Some(stretch) = table.get("bonded") {
        let [from, to] = stretch.array("two distances along the bar", Value::number)?;
        bond = stretch.check(bond.between(from, to))?;
    }
    table.set("element_length", bond, Bond::with_element_length)
}
