//! Fibre-reinforced polymer, and steel-fibre concrete.

use ferrocrete_materials::{Material, fibre_concrete::ResidualStrengths, frp::Frp};

use super::{Declared, concrete};
use crate::input::toml::{Result, Table};

pub(super) fn polymer(table: &Table) -> Result<Material> {
    let law = table.check(Frp::new(table.number("modulus")?, table.number("strength")?))?;
    table.set("compressive_strength", law, Frp::with_compressive_strength).map(Into::into)
}

pub(super) fn fibre_concrete(table: &Table, units: &Declared) -> Result<Material> {
    let (first, third) =
        (table.number("residual_strength_1")?, table.number("residual_strength_3")?);
    let fibres = table.check(ResidualStrengths::new(first, third))?;
    table.check(fibres.law(concrete::read_for_empirical(table, units)?)).map(Into::into)
}
