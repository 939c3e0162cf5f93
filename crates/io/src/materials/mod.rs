//! `[materials.NAME]`. Each family has a file, and a line in the registry below.

pub(crate) mod concrete;
mod elastic;
mod fibres;
pub(crate) mod interface;
mod kotsovos;
mod multi_fixed;
mod ottosen;
mod plasticity;
mod saw_tooth;
mod secant_cracking;
mod steel;
pub(crate) mod thermal;
mod time;
mod total_strain;

use ferrocrete_materials::{Material, plasticity::Plasticity};

use crate::input::toml::{Registry, Result, Table, Value};

const TYPES: &Registry<Material> = &[
    ("concrete", total_strain::default_model),
    ("total_strain_crack", total_strain::read),
    ("multi_fixed_crack", multi_fixed::read),
    ("secant_cracking", secant_cracking::read),
    ("rankine", |table| plasticity::preset(table, Plasticity::rankine)),
    ("drucker_prager", |table| plasticity::preset(table, Plasticity::drucker_prager)),
    ("rankine_drucker_prager", |table| {
        plasticity::preset(table, Plasticity::rankine_drucker_prager)
    }),
    ("rankine_von_mises", |table| plasticity::preset(table, Plasticity::rankine_von_mises)),
    ("rankine_mohr_coulomb", |table| plasticity::preset(table, Plasticity::rankine_mohr_coulomb)),
    ("plasticity", plasticity::read),
    ("ottosen", ottosen::read),
    ("kotsovos", kotsovos::read),
    ("steel", steel::read),
    ("four_branch_steel", steel::four_branch),
    ("menegotto_pinto_steel", steel::menegotto_pinto),
    ("saw_tooth_concrete", saw_tooth::concrete),
    ("saw_tooth_steel", saw_tooth::steel),
    ("frp", fibres::polymer),
    ("fibre_concrete", fibres::fibre_concrete),
    ("bond", interface::bond),
    ("cohesive_crack", interface::cohesive_crack),
    ("bearing", |table| interface::bearing(table).map(Into::into)),
    ("friction", interface::friction),
    ("elastic", elastic::isotropic),
    ("orthotropic", elastic::orthotropic),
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
    let material = time::around(table, table.kind(TYPES)?(table)?)?;
    let material = thermal::around(table, material)?;
    table.set("density", material, Material::with_density)
}
