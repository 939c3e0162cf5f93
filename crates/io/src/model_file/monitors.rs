//! `[[monitors]]`.

use ferrocrete_model::{Cut, Direction, Monitor, Target};

use super::{Space, selection};
use crate::input::toml::{Result, Table};

/// Reads a monitor of the given name.
type Reader = fn(&Table, Space, String) -> Result<Monitor>;

const TYPES: &[(&str, Reader)] = &[
    ("displacement", |table, space, name| {
        Ok(Monitor::displacement(name, selection::target(table, space)?, direction(table, space)?))
    }),
    ("opening", |table, space, name| {
        let (from, to) = (end(table, "from", space)?, end(table, "to", space)?);
        Ok(Monitor::opening(name, from, to, direction(table, space)?))
    }),
    ("reaction", |table, space, name| {
        Ok(Monitor::reaction(name, selection::target(table, space)?, direction(table, space)?))
    }),
    ("resultant", |table, space, name| {
        Ok(Monitor::resultant(name, cut(table, space)?, direction(table, space)?))
    }),
    ("section_force", |table, space, name| {
        let (part, point) = (table.require("part")?.text()?, space.point(table.require("point")?)?);
        Ok(Monitor::section_force(name, part, point, table.require("component")?.text()?))
    }),
    ("bar_stress", |table, _, name| {
        Ok(Monitor::bar_stress(name, table.require("reinforcement")?.text()?))
    }),
    ("crack_width", |_, _, name| Ok(Monitor::crack_width(name))),
];

pub(super) fn read(table: &Table, space: Space) -> Result<Monitor> {
    let monitor = table.kind(TYPES)?(table, space, table.require("name")?.text()?.into())?;
    let monitor =
        table.optional("since", |stage| stage.text())?.into_iter().fold(monitor, Monitor::since);
    Ok(if table.flag("on_curve")? { monitor.on_curve() } else { monitor })
}

pub(super) fn direction(table: &Table, space: Space) -> Result<Direction> {
    space.direction(table.require("direction")?)
}

fn cut(table: &Table, space: Space) -> Result<Cut> {
    let cut =
        Cut::new(space.point(table.require("point")?)?, space.axis(table.require("normal")?)?);
    Ok(match table.get("cells") {
        Some(cells) => cut.through(selection::read(cells, space)?),
        None => cut,
    })
}

/// One end of a gauge: a point, or a table that holds any target.
pub(super) fn end(table: &Table, key: &'static str, space: Space) -> Result<Target> {
    let value = table.require(key)?;
    if value.is_list() {
        space.point(value).map(Into::into)
    } else {
        value.table(|table| selection::target(table, space))
    }
}
