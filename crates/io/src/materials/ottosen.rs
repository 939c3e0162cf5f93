//! The elasto-viscoplastic concrete on Ottosen's surface.

use ferrocrete_materials::{
    Material,
    ottosen::{Ottosen, Variant},
};

use super::{Declared, concrete};
use crate::input::toml::{Result, Table, Value};

const VARIANTS: &[(&str, Variant)] =
    &[("moreira", Variant::Moreira), ("machado", Variant::Machado)];

pub(super) fn read(table: &Table, units: &Declared) -> Result<Material> {
    let variant = table.optional("variant", |value| value.choice(VARIANTS))?.unwrap_or_default();
    units.refuse(table.get("mean_strength"), concrete::IN_FULL)?;
    let mut law = table.check(match table.flag("published")? {
        true => Ottosen::published(variant, table.number("mean_strength")?),
        false => Ottosen::new(concrete::read(table, units)?).map(|law| law.with_variant(variant)),
    })?;
    if let Some(strains) = table.get("compressive_strains") {
        let [peak, ultimate] = strains.array("[peak, ultimate]", Value::number)?;
        law = strains.check(law.with_compressive_strains(peak, ultimate))?;
    }
    if let Some(releases) = table.get("release_at_second_crack") {
        law = law.with_release_at_second_crack(releases.flag()?);
    }
    law = table.set("tension_stiffening", law, Ottosen::with_tension_stiffening)?;
    law = table.set("shear_exponent", law, Ottosen::with_shear_exponent)?;
    table.set("fluidity", law, Ottosen::with_fluidity).map(Into::into)
}
