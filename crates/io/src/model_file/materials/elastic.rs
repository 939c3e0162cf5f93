//! Linear elasticity.

use ferrocrete_materials::{Material, elastic::Elastic};

use crate::input::toml::{Result, Table};

pub(super) fn isotropic(table: &Table) -> Result<Material> {
    constants(table).map(Into::into)
}

/// The elastic constants, which other laws take too.
pub(super) fn constants(table: &Table) -> Result<Elastic> {
    table.check(Elastic::new(table.number("modulus")?, table.number("poisson_ratio")?))
}
