//! Diameters of reinforcement that cannot be meant.

use ferrocrete_model::{Model, Part};

use super::bond;
use crate::input::toml::{Result, Table};

/// Refuses a round bar that is thicker than all parts, and warns of one that is thicker than bars are.
pub(super) fn check(table: &Table, model: &Model) -> Result<Option<String>> {
    const HINT: &str = "is it the `area`?";
    let Some(value) = table.get("diameter") else { return Ok(None) };
    let (diameter, kind) = (value.positive()?, table.require("type")?.text()?);
    let (min, max) = model.mesh().bounds();
    // A part without a thickness is a solid, a body of revolution, or a beam.
    let thickness = |part: &Part| {
        let description = part.formulation.describe();
        let own = description.parameters.iter().find(|(name, _)| name == "thickness");
        match &*description.name {
            "Solid" => (max - min).min(),
            "Plane strain" => f64::INFINITY,
            _ => own.and_then(|(_, value)| value.parse().ok()).unwrap_or(f64::INFINITY),
        }
    };
    let room = model.parts().iter().map(thickness).reduce(f64::max).unwrap_or(f64::INFINITY);
    // A slice of a member may hold a share of a bar, and so of the bars of a grid.
    let is_whole = kind == "shell_grid" || !kind.ends_with("grid") && bond::number(table)? >= 1.0;
    if diameter > room && is_whole && kind != "external_tendon" {
        let problem = format!("a bar of diameter {diameter} cannot fit in a thickness of {room}");
        return Err(value.error(format!("{problem}: {HINT} Are both in one unit?")));
    }
    // In mm, which is the smallest unit in use.
    let thickest = if kind == "stirrups" { 40.0 } else { 75.0 };
    Ok((diameter > thickest).then(|| {
        let item = model.reinforcement().len() + 1;
        format!("reinforcement {item}: few bars have a diameter of {diameter}: {HINT}")
    }))
}
