//! `[[supports]]`. The key that holds the directions says what kind a support is.

use ferrocrete_model::{Direction, Support};

use super::{Space, selection};
use crate::input::toml::{Result, Table, Value};

pub(super) fn read(table: &Table, space: Space) -> Result<Support> {
    let target = selection::target(table, space)?;
    Ok(Support::fixed(target, directions(table.require("fixed")?, space)?))
}

/// One direction, or a list of them.
fn directions(value: Value, space: Space) -> Result<Vec<Direction>> {
    match value.first() {
        Some(first) if !first.is_number() => value.list(|item| space.direction(item)),
        None if value.is_list() => Err(value.expected("at least one direction")),
        _ => Ok(vec![space.direction(value)?]),
    }
}
