//! Declared units that empirical formulas cannot work in.

use super::notes;
use crate::{
    input::toml::{Result, Table},
    materials::Declared,
};

/// The `[units]` of a file. Punching is refused in others than N and mm.
pub(super) fn declared(root: &Table) -> Result<Declared> {
    let units = root.optional("units", |value| value.table(notes::units))?;
    let declared = units.as_ref().map(Declared::new).unwrap_or_default();
    declared.refuse(root.get("punching"), "leave it out").map(|()| declared)
}
