//! The saw-tooth laws of sequentially linear analysis.

use ferrocrete_materials::{
    Material,
    saw_tooth::{SawToothConcrete, SawToothSteel},
};

use super::Declared;
use crate::input::toml::{Result, Table};

pub(super) fn concrete(table: &Table, units: &Declared) -> Result<Material> {
    let law = SawToothConcrete::new(super::concrete::read(table, units)?);
    table.set("ripple", law, SawToothConcrete::with_ripple).map(Into::into)
}

pub(super) fn steel(table: &Table) -> Result<Material> {
    let (modulus, strength) = (table.number("modulus")?, table.number("yield_strength")?);
    let law =
        table.check(SawToothSteel::new(modulus, strength, table.number("ultimate_strain")?))?;
    table.set("ripple", law, SawToothSteel::with_ripple).map(Into::into)
}
