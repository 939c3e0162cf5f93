//! `[units]`, `[reference]` and `[[punching]]`.

use ferrocrete_model::Model;

use crate::{
    Notes, Reference, Units,
    input::toml::{Result, Table, Value},
};

pub(super) fn read(root: &Table, model: &Model) -> Result<Notes> {
    Ok(Notes {
        units: root.optional("units", |value| value.table(units))?.unwrap_or_default(),
        reference: root.optional("reference", |value| value.table(reference))?.unwrap_or_default(),
        punching: root.each("punching", |table| super::punching::read(table, model))?,
        model_text: None,
    })
}

pub(super) fn units(table: &Table) -> Result<Units> {
    Ok(Units {
        force: table.require("force")?.text()?.into(),
        length: table.require("length")?.text()?.into(),
    })
}

fn reference(table: &Table) -> Result<Reference> {
    Ok(Reference {
        peak_load: table.optional("peak_load", Value::positive)?,
        curve: table.optional("curve", Value::pairs)?.unwrap_or_default(),
        source: table.optional("source", Value::text)?.map(Into::into),
    })
}
