//! The secant cracking model.

use ferrocrete_materials::{Material, secant_cracking::SecantCracking};

use super::{Declared, concrete};
use crate::input::toml::{Result, Table};

pub(super) fn read(table: &Table, units: &Declared) -> Result<Material> {
    let mut law = SecantCracking::new(concrete::read(table, units)?)
        .with_second_failure(table.flag("second_failure")?);
    table.at_most_one(&["load_fraction", "residual_factor"])?;
    law = table.set("load_fraction", law, SecantCracking::with_load_fraction)?;
    table.set("residual_factor", law, SecantCracking::with_residual_factor).map(Into::into)
}
