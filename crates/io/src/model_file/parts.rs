//! `[[parts]]`: cells, a kind of element and a material.

use ferrocrete_elements::{BandWidth, Continuum, Formulation, GaussRule, Shell, Truss};
use ferrocrete_materials::{Material, elastic::Elastic};
use ferrocrete_model::{Model, Selection};

use super::beams::{self, Sections};
use super::{Materials, Space, selection};
use crate::input::toml::{Result, Table, Value};

type Reader = fn(&Table, Space, Pending) -> Result<()>;

const TYPES: &[(&str, Reader)] = &[
    ("plane_stress", |table, _, part| {
        continuum(table, table.check(Continuum::plane_stress(table.number("thickness")?))?, part)
    }),
    ("plane_strain", |table, _, part| {
        continuum(table, table.check(Continuum::plane_strain(table.number("thickness")?))?, part)
    }),
    ("axisymmetric", axisymmetric),
    ("solid", |table, _, part| continuum(table, Continuum::solid(), part)),
    ("shell", shell),
    ("truss", truss),
    ("elastic_beam", |table, space, part| {
        let beam = beams::elastic(table, space, part.sections)?;
        part.add(table, beam)
    }),
    ("fibre_beam", |table, space, part| {
        let beam = beams::fibre(table, space, part.sections)?;
        part.add(table, beam)
    }),
    ("spring", |table, space, part| part.add(table, beams::spring(table, space)?)),
];

const RULES: &[(&str, GaussRule)] = &[("full", GaussRule::Full), ("reduced", GaussRule::Reduced)];

const BAND_WIDTHS: &[(&str, BandWidth)] = &[
    ("govindjee", BandWidth::Govindjee),
    ("rots", BandWidth::Rots),
    ("oliver", BandWidth::Oliver),
];

/// A part that lacks only its kind of element.
struct Pending<'a> {
    model: &'a mut Model,
    name: String,
    cells: Selection,
    material: Material,
    sections: &'a Sections<'a>,
}

impl Pending<'_> {
    fn add(self, table: &Table, formulation: impl Formulation) -> Result<()> {
        table.check(self.model.add_part(self.name, self.cells, formulation, self.material))
    }
}

pub(super) fn add(
    table: &Table,
    space: Space,
    materials: &Materials,
    sections: &Sections,
    model: &mut Model,
) -> Result<()> {
    if let Some(old) = table.get("replaces") {
        let (name, material) =
            (table.require("name")?.text()?, materials.named(table.require("material")?)?);
        return old.check(model.add_replacement(name, old.text()?, material));
    }
    let read = table.kind(TYPES)?;
    let cells = table.get("cells");
    let set_name = cells.and_then(|cells| cells.text().ok());
    let name = table.optional("name", Value::text)?.or(set_name);
    let name = name.map_or_else(|| format!("part {}", model.parts().len() + 1), Into::into);
    let cells = cells.map_or(Ok(Selection::all()), |cells| selection::read(cells, space))?;
    let material = if table.get("material").is_none() && table.require("type")?.text()? == "spring"
    {
        table
            .check(Elastic::new(1.0, 0.0).and_then(|unit| Material::from(unit).with_density(0.0)))?
    } else {
        materials.named(table.require("material")?)?
    };
    read(table, space, Pending { model, name, cells, material, sections })
}

fn axisymmetric(table: &Table, _: Space, part: Pending) -> Result<()> {
    let mut element = Continuum::axisymmetric();
    if let Some(count) = table.get("radial_cracks") {
        element = count.check(element.with_radial_cracks(count.count()?))?;
    }
    continuum(table, element, part)
}

fn continuum(table: &Table, mut element: Continuum, part: Pending) -> Result<()> {
    if table.flag("enhanced")? {
        element = element.enhanced();
    }
    if let Some(rule) = table.get("rule") {
        element = rule.check(element.with_rule(gauss_rule(rule)?))?;
    }
    if let Some(width) = table.get("band_width") {
        element = width.check(element.with_band_width(band_width(width)?))?;
    }
    part.add(table, table.set("band_factor", element, Continuum::with_band_factor)?)
}

fn shell(table: &Table, space: Space, part: Pending) -> Result<()> {
    let mut shell = super::shells::shell(table, space)?;
    if let Some(width) = table.get("band_width") {
        shell = width.check(shell.with_band_width(band_width(width)?))?;
    }
    part.add(table, table.set("band_factor", shell, Shell::with_band_factor)?)
}

fn band_width(value: Value) -> Result<BandWidth> {
    if value.is_text() { value.choice(BAND_WIDTHS) } else { value.number().map(BandWidth::Given) }
}

fn gauss_rule(value: Value) -> Result<GaussRule> {
    if value.is_text() {
        return value.choice(RULES);
    }
    if !value.is_list() {
        return value.table(|table| table.require("simplex")?.count().map(GaussRule::Simplex));
    }
    match value.list(Value::count)?[..] {
        [x, y] => Ok(GaussRule::PerDirection([x, y, 1])),
        [x, y, z] => Ok(GaussRule::PerDirection([x, y, z])),
        _ => Err(value.expected("the number of points along each of two or three axes")),
    }
}

fn truss(table: &Table, space: Space, part: Pending) -> Result<()> {
    let truss = table.check(Truss::new(table.number("area")?))?;
    let is_planar = table.optional("planar", Value::flag)?.unwrap_or(space == Space::Plane);
    part.add(table, if is_planar { truss.planar() } else { truss })
}
