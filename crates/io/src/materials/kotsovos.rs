//! The Kotsovos model.

use ferrocrete_materials::{
    Material,
    kotsovos::{EventTiming, Kotsovos},
};

use crate::input::toml::{Result, Table};

const TIMINGS: &[(&str, EventTiming)] =
    &[("after_equilibrium", EventTiming::AfterEquilibrium), ("immediate", EventTiming::Immediate)];

pub(super) fn read(table: &Table) -> Result<Material> {
    let strength = table.one_of(&["compressive_strength", "mean_strength"])?;
    let law = strength.check(Kotsovos::new(strength.number()?))?;
    table.set_choice("events", TIMINGS, law, Kotsovos::with_event_timing).map(Into::into)
}
