//! `[[stages.loads]]`.

use ferrocrete_elements::Vector;
use ferrocrete_model::{Direction, Load, Selection, Target};

use super::{Space, beams, selection};
use crate::input::toml::{Result, Table};

type Reader = fn(&Table, Space) -> Result<Load>;

const TYPES: &[(&str, Reader)] = &[
    ("force", |table, space| on_target(table, space, Load::force)),
    ("displacement", |table, space| on_target(table, space, Load::displacement)),
    ("edge", |table, space| Ok(Load::edge(sides(table, space)?, vector(table, space)?))),
    ("line", beams::line_load),
    ("traction", |table, space| Ok(Load::traction(sides(table, space)?, vector(table, space)?))),
    ("projected", |table, space| Ok(Load::projected(sides(table, space)?, vector(table, space)?))),
    ("pressure", |table, space| Ok(Load::pressure(sides(table, space)?, table.number("value")?))),
    ("hydrostatic", |table, space| {
        let surface = space.point(table.require("surface")?)?;
        Ok(Load::hydrostatic(
            sides(table, space)?,
            surface,
            space.axis(table.require("unit_weight")?)?,
        ))
    }),
    ("gravity", |table, space| Ok(Load::gravity(vector(table, space)?))),
];

pub(super) fn read(table: &Table, space: Space) -> Result<Load> {
    table.kind(TYPES)?(table, space)
}

fn on_target(
    table: &Table,
    space: Space,
    make: fn(Target, Direction, f64) -> Load,
) -> Result<Load> {
    let target = selection::target(table, space)?;
    Ok(make(target, space.direction(table.require("direction")?)?, table.number("value")?))
}

fn sides(table: &Table, space: Space) -> Result<Selection> {
    selection::read(table.require("sides")?, space)
}

fn vector(table: &Table, space: Space) -> Result<Vector> {
    space.vector(table.require("value")?)
}
