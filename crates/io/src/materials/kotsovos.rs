//! The Kotsovos model.

use ferrocrete_materials::{
    Material, UnitSystem,
    kotsovos::{EventTiming, Kotsovos},
};

use super::Declared;
use crate::input::toml::{Result, Table};

const TIMINGS: &[(&str, EventTiming)] =
    &[("after_equilibrium", EventTiming::AfterEquilibrium), ("immediate", EventTiming::Immediate)];

pub(super) fn read(table: &Table, units: &Declared) -> Result<Material> {
    let strength = table.one_of(&["compressive_strength", "mean_strength"])?;
    units.refuse(table.get("mean_strength"), "give `compressive_strength` in your units")?;
    let units = units.for_law(table)?.unwrap_or(UnitSystem::NEWTON_MILLIMETRE);
    let law = strength.check(Kotsovos::in_units(strength.number()?, units))?;
    table.set_choice("events", TIMINGS, law, Kotsovos::with_event_timing).map(Into::into)
}
