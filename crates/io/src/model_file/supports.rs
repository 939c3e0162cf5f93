//! `[[supports]]`. One of the keys `fixed`, `stiffness` and `bedding` says what kind a support is.

use ferrocrete_model::{Direction, Support};

use super::{Space, selection};
use crate::input::toml::{Result, Table, Value};

pub(super) fn read(table: &Table, space: Space) -> Result<Support> {
    let value = table.one_of(&["fixed", "stiffness", "bedding"])?;
    let target = || selection::target(table, space);
    let support = match value.key {
        "fixed" => Support::fixed(target()?, directions(value, space)?),
        "stiffness" => {
            let direction = space.direction(table.require("direction")?)?;
            Support::elastic(target()?, direction, value.positive()?)
        }
        _ => Support::bedding(selection::read(table.require("sides")?, space)?, value.positive()?),
    };
    Ok(table.optional("name", Value::text)?.into_iter().fold(support, Support::named))
}

/// One direction, or a list of them.
fn directions(value: Value, space: Space) -> Result<Vec<Direction>> {
    match value.first() {
        Some(first) if !first.is_number() => value.list(|item| space.direction(item)),
        None if value.is_list() => Err(value.expected("at least one direction")),
        _ => Ok(vec![space.direction(value)?]),
    }
}
