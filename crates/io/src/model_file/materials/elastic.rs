//! Linear elasticity.

use ferrocrete_materials::{Material, elastic::Elastic};

use crate::input::toml::{Result, Table};

pub(super) fn isotropic(table: &Table) -> Result<Material> {
    table
        .check(Elastic::new(table.number("modulus")?, table.number("poisson_ratio")?))
        .map(Into::into)
}
