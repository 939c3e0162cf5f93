//! The `control` of a stage.

use ferrocrete_model::StageControl;
use ferrocrete_solvers::{ArcLength, ArcLengthForm, DissipationControl};

use super::{
    Space,
    monitors::{direction, end},
    selection,
};
use crate::input::toml::{Result, Table, Value};

type Reader = fn(&Table, Space) -> Result<StageControl>;

const TYPES: &[(&str, Reader)] = &[
    ("displacement", |table, space| {
        Ok(StageControl::displacement(selection::target(table, space)?, direction(table, space)?))
    }),
    ("opening", |table, space| {
        let (from, to) = (end(table, "from", space)?, end(table, "to", space)?);
        Ok(StageControl::opening(from, to, direction(table, space)?))
    }),
    ("arc_length", |table, _| {
        let method = table
            .set("load_scale", ArcLength::cylindrical(), |_, scale| ArcLength::spherical(scale))?;
        table.set_choice("form", FORMS, method, ArcLength::with_form).map(StageControl::arc_length)
    }),
    ("dissipation", |table, _| {
        table
            .set("energy", DissipationControl::new(), DissipationControl::with_energy)
            .map(StageControl::dissipation)
    }),
];

const FORMS: &[(&str, ArcLengthForm)] = &[
    ("quadratic", ArcLengthForm::Quadratic),
    ("linearised", ArcLengthForm::Linearised),
    ("normal_plane", ArcLengthForm::NormalPlane),
    ("updated_normal_plane", ArcLengthForm::UpdatedNormalPlane),
];

pub(super) fn read(value: Value, space: Space) -> Result<StageControl> {
    value.variant_with(TYPES, |reader, table| {
        let control = reader(table, space)?;
        Ok(match table.optional("length", Value::positive)? {
            Some(length) => control.with_length(length),
            None => control,
        })
    })
}
