//! The types of `[[reinforcement]]` that are tendons.

use ferrocrete_elements::{Bar, Jacks, Tendon};

use super::{Space, bond};
use crate::input::toml::{Result, Table, Value};

const ENDS: &[(&str, Jacks)] =
    &[("start", Jacks::Start), ("end", Jacks::End), ("both", Jacks::Both)];

pub(super) fn pretensioned(table: &Table, space: Space) -> Result<Tendon> {
    let bar = path(table, space)?;
    let stress = stress(table, bar.area())?;
    let tendon = table.check(Tendon::pretensioned(bar, stress))?;
    let tendon = table.set("transmission_length", tendon, Tendon::with_transmission_length)?;
    table.set_choice("free_ends", ENDS, tendon, Tendon::with_jacks)
}

pub(super) fn post_tensioned(table: &Table, space: Space) -> Result<Tendon> {
    let bar = path(table, space)?;
    let stress = stress(table, bar.area())?;
    jacked(table, table.check(Tendon::post_tensioned(bar, stress))?)
}

pub(super) fn external(table: &Table, space: Space) -> Result<Tendon> {
    let (points, area) = (space.points(table.require("points")?)?, bond::section(table)?.0);
    let tendon = table.check(Tendon::external(points, area, stress(table, area)?))?;
    jacked(table, table.set("reach", tendon, Tendon::with_reach)?)
}

fn path(table: &Table, space: Space) -> Result<Bar> {
    let (value, area) = (table.one_of(&["points", "parabolas", "arc"])?, bond::section(table)?.0);
    value.check(match value.key {
        "points" => Bar::polyline(space.points(value)?, area),
        "parabolas" => Bar::curved(space.points(value)?, area),
        _ => {
            let [from, through, to] = value.array("three points", |item| space.point(item))?;
            Bar::arc(from, through, to, area)
        }
    })
}

fn stress(table: &Table, area: f64) -> Result<f64> {
    let value = table.one_of(&["stress", "force"])?;
    Ok(value.positive()? / if value.key == "force" { area } else { 1.0 })
}

fn jacked(table: &Table, mut tendon: Tendon) -> Result<Tendon> {
    let wobble = table.optional("wobble", Value::number)?;
    if wobble.is_some() || table.get("friction").is_some() {
        tendon =
            table.check(tendon.with_friction(table.number("friction")?, wobble.unwrap_or(0.0)))?;
    }
    tendon = table.set("draw_in", tendon, Tendon::with_draw_in)?;
    table.set_choice("jacks", ENDS, tendon, Tendon::with_jacks)
}
