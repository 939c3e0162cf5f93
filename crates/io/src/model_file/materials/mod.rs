//! `[materials.NAME]`. Each family has a file, and a line in the registry below.

pub(crate) mod concrete;
mod elastic;
mod total_strain;

use ferrocrete_materials::Material;

use crate::input::toml::{Registry, Result, Table, Value};

const TYPES: &Registry<Material> = &[
    ("concrete", total_strain::default_model),
    ("total_strain_crack", total_strain::read),
    ("elastic", elastic::isotropic),
];

/// The materials of a file, by name.
pub(crate) struct Materials<'a>(Vec<(&'a str, Material)>);

impl<'a> Materials<'a> {
    pub(crate) fn read(materials: Value<'a>) -> Result<Self> {
        let entry = |entry: Value<'a>| Ok((entry.key, entry.table(material)?));
        materials.named_entries()?.into_iter().map(entry).collect::<Result<_>>().map(Self)
    }

    pub(crate) fn named(&self, name: Value) -> Result<Material> {
        name.choice(&self.0)
    }
}

fn material(table: &Table) -> Result<Material> {
    table.set("density", table.kind(TYPES)?(table)?, Material::with_density)
}
