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
#[cfg(test)]
mod tests;
pub(crate) mod thermal;
mod time;
mod total_strain;
mod units;

use ferrocrete_materials::{Material, plasticity::Plasticity};
pub(crate) use units::Declared;

use crate::input::toml::{Result, Table, Value};

type Reader = fn(&Table, &Declared) -> Result<Material>;

const TYPES: &[(&str, Reader)] = &[
    ("concrete", total_strain::default_model),
    ("total_strain_crack", total_strain::read),
    ("multi_fixed_crack", multi_fixed::read),
    ("secant_cracking", secant_cracking::read),
    ("rankine", |table, units| plasticity::preset(table, units, Plasticity::rankine)),
    ("drucker_prager", |table, units| plasticity::preset(table, units, Plasticity::drucker_prager)),
    ("rankine_drucker_prager", |table, units| {
        plasticity::preset(table, units, Plasticity::rankine_drucker_prager)
    }),
    ("rankine_von_mises", |table, units| {
        plasticity::preset(table, units, Plasticity::rankine_von_mises)
    }),
    ("rankine_mohr_coulomb", |table, units| {
        plasticity::preset(table, units, Plasticity::rankine_mohr_coulomb)
    }),
    ("plasticity", |table, _| plasticity::read(table)),
    ("ottosen", ottosen::read),
    ("kotsovos", kotsovos::read),
    ("steel", |table, _| steel::read(table)),
    ("four_branch_steel", |table, _| steel::four_branch(table)),
    ("menegotto_pinto_steel", |table, _| steel::menegotto_pinto(table)),
    ("saw_tooth_concrete", saw_tooth::concrete),
    ("saw_tooth_steel", |table, _| saw_tooth::steel(table)),
    ("frp", |table, _| fibres::polymer(table)),
    ("fibre_concrete", fibres::fibre_concrete),
    ("bond", interface::bond),
    ("cohesive_crack", interface::cohesive_crack),
    ("bearing", |table, _| interface::bearing(table).map(Into::into)),
    ("friction", |table, _| interface::friction(table)),
    ("elastic", |table, _| elastic::isotropic(table)),
    ("orthotropic", |table, _| elastic::orthotropic(table)),
];

/// The materials of a file, by name.
pub(crate) struct Materials<'a> {
    all: Vec<(&'a str, Material)>,
    pub(crate) units: Declared,
}

impl<'a> Materials<'a> {
    pub(crate) fn read(materials: Value<'a>, units: &Declared) -> Result<Self> {
        let entry =
            |entry: Value<'a>| Ok((entry.key, entry.table(|table| material(table, units))?));
        let all = materials.named_entries()?.into_iter().map(entry).collect::<Result<_>>()?;
        Ok(Self { all, units: units.clone() })
    }

    pub(crate) fn named(&self, name: Value) -> Result<Material> {
        name.choice(&self.all)
    }
}

fn material(table: &Table, units: &Declared) -> Result<Material> {
    units.refuse(table.get("creep"), "leave it out")?;
    let material = time::around(table, table.kind(TYPES)?(table, units)?)?;
    let material = thermal::around(table, material)?;
    table.set("density", material, Material::with_density)
}
