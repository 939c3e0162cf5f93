//! Linear elasticity.

use ferrocrete_materials::{
    Material,
    elastic::{Elastic, Orthotropic, OrthotropicConstants},
};

use crate::input::toml::{Result, Table, Value};

pub(super) fn isotropic(table: &Table) -> Result<Material> {
    constants(table).map(Into::into)
}

/// The elastic constants, which other laws take too.
pub(super) fn constants(table: &Table) -> Result<Elastic> {
    table.check(Elastic::new(table.number("modulus")?, table.number("poisson_ratio")?))
}

pub(super) fn orthotropic(table: &Table) -> Result<Material> {
    let triple = |value: Value| value.array::<_, 3>("three numbers", Value::number);
    let mut law = table.check(Orthotropic::new(OrthotropicConstants {
        moduli: triple(table.require("moduli")?)?,
        poisson_ratios: triple(table.require("poisson_ratios")?)?,
        shear_moduli: triple(table.require("shear_moduli")?)?,
    }))?;
    if let Some(axes) = table.get("axes") {
        let [first, second] = axes.array("two vectors", triple)?;
        law = axes.check(law.with_axes(first.into(), second.into()))?;
    }
    Ok(law.into())
}
