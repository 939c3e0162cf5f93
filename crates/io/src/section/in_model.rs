//! `[sections.NAME]` of a model file.

use std::path::Path;

use ferrocrete_sections::{Section, SectionMaterial};

use super::materials::Named;
use super::{Materials, Parts, SectionFile};
use crate::input::toml::{Document, Result, Table, Value};
use crate::materials::Materials as Laws;

/// What a section may take from the model file around it.
pub(crate) struct Surroundings<'a> {
    pub(crate) document: &'a Document,
    pub(crate) folder: &'a Path,
    pub(crate) laws: &'a Laws<'a>,
    /// The band width for the section's own curves, which only its stages use.
    pub(crate) band_width: f64,
}

impl Surroundings<'_> {
    /// All sections, with their names.
    pub(crate) fn read_all<'v>(&self, all: Value<'v>) -> Result<Vec<(&'v str, Section)>> {
        let entry = |entry: Value<'v>| Ok((entry.key, entry.table(|table| self.read(table))?));
        all.named_entries()?.into_iter().map(entry).collect()
    }

    /// A section file, or its keys for the geometry. Materials are its own, or else the model's.
    fn read(&self, table: &Table) -> Result<Section> {
        if let Some(file) = table.get("file") {
            self.laws
                .units
                .refuse(Some(file), "give the section's regions and bars here, in your units")?;
            return Ok(file.check(SectionFile::read(file.path(self.folder)?))?.parts.section);
        }
        let own = table.optional("materials", |_| Materials::read(table, &self.laws.units))?;
        let mut materials = own.unwrap_or(Materials(Vec::new()));
        for list in ["regions", "bars", "stages"].into_iter().filter_map(|key| table.get(key)) {
            self.borrow_materials(list, &mut materials)?;
        }
        Ok(Parts::read(table, &materials, self.document)?.section)
    }

    /// Adds the model's materials that the tables of a list name.
    fn borrow_materials(&self, list: Value, materials: &mut Materials) -> Result<()> {
        for entry in list.list(Value::named_entries)?.into_iter().flatten() {
            match entry.key {
                "regions" | "bars" => self.borrow_materials(entry, materials)?,
                "material" if materials.find(entry).is_err() => {
                    let law = self.laws.named(entry)?;
                    let material = entry.check(SectionMaterial::from_law(
                        law,
                        None,
                        None,
                        Some(self.band_width),
                    ))?;
                    materials.0.push(Named {
                        name: entry.text()?.into(),
                        material,
                        ductile_depth_ratio: None,
                    });
                }
                _ => {}
            }
        }
        Ok(())
    }
}
