//! `[[constraints]]`.

use ferrocrete_model::{Constraint, Selection};

use super::{Space, selection};
use crate::input::toml::{Result, Table};

type Reader = fn(&Table, Space) -> Result<Constraint>;

const TYPES: &[(&str, Reader)] = &[
    ("linear", linear),
    ("equal", |table, space| {
        Ok(Constraint::equal(nodes(table, space)?, space.direction(table.require("direction")?)?))
    }),
    ("rigid", |table, space| nodes(table, space).map(Constraint::rigid)),
];

pub(super) fn read(table: &Table, space: Space) -> Result<Constraint> {
    table.kind(TYPES)?(table, space)
}

fn nodes(table: &Table, space: Space) -> Result<Selection> {
    selection::read(table.require("nodes")?, space)
}

fn linear(table: &Table, space: Space) -> Result<Constraint> {
    table.require("terms")?;
    let terms = table.each("terms", |term| {
        let direction = space.direction(term.require("direction")?)?;
        Ok((term.number("factor")?, selection::target(term, space)?, direction))
    })?;
    Ok(Constraint::linear(terms))
}
