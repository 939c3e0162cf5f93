//! The TOML model file. Each kind of entry has a file here, with the names that it accepts.

#[cfg(test)]
mod beam_tests;
mod beams;
pub(crate) mod bond;
mod changes;
mod constraints;
mod control;
mod diameters;
mod geometry;
mod heat;
mod interfaces;
mod linear;
mod loads;
mod mesh;
mod monitors;
mod notes;
mod parts;
mod punching;
mod reinforcement;
mod safety;
mod selection;
mod shells;
mod solver;
mod stages;
mod supports;
mod tendons;
#[cfg(test)]
mod tests;
mod units;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use ferrocrete_codes::safety::SafetyFormat;
use ferrocrete_model::{Analysis, Item, Model, ModelError, linear::LinearAnalysis};
use geometry::Space;

use crate::{
    Notes,
    input::{
        InputError,
        toml::{Document, Result, Table},
    },
    materials::Materials,
    section::in_model::Surroundings,
};

/// A model that was read from a file, with the line of each of its entries.
///
/// The manual's page `reference/model-file.md` lists the keys.
///
/// ```
/// let file = ferrocrete_io::ModelFile::parse(r#"
///     format = 1
///     mesh.patches = [{ x = [0, 1000], y = [0, 100], size = 50 }]
///     materials.steel = { type = "elastic", modulus = 200e3, poisson_ratio = 0 }
///     parts = [{ type = "plane_stress", thickness = 10, material = "steel" }]
///     supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]
///
///     [[stages]]
///     loads = [{ type = "displacement", nodes = { x = 1000 }, direction = "x", value = 1 }]
/// "#)?;
/// let stiffness = 200e3 * 100.0 * 10.0 / 1000.0;
/// assert!((file.model().run()?.peak_load() / stiffness - 1.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct ModelFile {
    model: Model,
    linear: Option<LinearAnalysis>,
    safety: Option<SafetyFormat>,
    notes: Notes,
    document: Document,
    folder: PathBuf,
    offsets: Offsets,
    warnings: Vec<String>,
}

/// Where in the file each item of the model begins.
type Offsets = HashMap<Item, Option<usize>>;

impl ModelFile {
    /// The newest version of the format, which is the value of the key `format`.
    pub const FORMAT: usize = 1;

    /// Reads a file. Paths in it are relative to its folder.
    ///
    /// # Errors
    /// If the file cannot be read, or has an unknown key or a bad value.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_document(Document::open(path)?, path.parent().unwrap_or(Path::new("")))
    }

    /// Reads the text of a file. Paths in it are relative to the current folder.
    ///
    /// # Errors
    /// If it has an unknown key or a bad value.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_document(Document::parse("model", text)?, Path::new(""))
    }

    pub(crate) fn from_document(document: Document, folder: &Path) -> Result<Self> {
        let (mut offsets, mut warnings) =
            (Offsets::new(), Vec::from_iter(document.warning.clone()));
        let (mut model, linear, safety, mut notes) = document.read(Self::FORMAT, |root| {
            let model = read_model(root, (&document, folder), &mut offsets, &mut warnings)?;
            let linear = linear::read(root, Space::of(model.mesh()), &mut offsets)?;
            let (safety, notes) = (safety::read(root)?, notes::read(root, &model)?);
            Ok((model, linear, safety, notes))
        })?;
        warnings.extend(notes.punching.iter().filter_map(|check| check.warning()));
        warnings.iter().for_each(|warning| model.add_warning(warning));
        notes.model_text = Some(document.text.clone());
        Ok(Self {
            model,
            linear,
            safety,
            notes,
            document,
            folder: folder.into(),
            offsets,
            warnings,
        })
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The load cases, vehicles and modes, if the file has those beside its stages or in their place.
    pub fn linear_analysis(&self) -> Option<&LinearAnalysis> {
        self.linear.as_ref()
    }

    /// The model, to change it.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// The units, the measured reference and the text, for a report.
    pub fn notes(&self) -> &Notes {
        &self.notes
    }

    /// What was guessed, changed or left out in reading the file and its mesh.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Starts an analysis of the model.
    ///
    /// # Errors
    /// As [`Analysis::new`], with the line of the entry at fault.
    pub fn analysis(&self) -> Result<Analysis> {
        Analysis::new(&self.model).map_err(|error| self.locate(&error))
    }

    /// An error of the model, at the line of its entry.
    pub fn locate(&self, error: &ModelError) -> InputError {
        match error.item {
            Item::Model => self.document.error(None, &error.problem),
            item => self.document.error(self.offsets.get(&item).copied().flatten(), error),
        }
    }
}

fn read_model(
    root: &Table,
    (document, folder): (&Document, &Path),
    offsets: &mut Offsets,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    let mesh = root.require("mesh")?;
    offsets.insert(Item::Mesh, mesh.offset);
    let mut model = Model::new(mesh.table(|table| mesh::read(table, folder, warnings))?);
    let space = Space::of(model.mesh());
    if let Some(title) = root.get("title") {
        model.set_title(title.text()?);
    }
    if let Some(factor) = root.get("symmetry_factor") {
        factor.check(model.set_symmetry_factor(factor.positive()?))?;
    }
    if let Some(gigabytes) = root.get("memory_limit") {
        model.set_memory_limit((gigabytes.positive()? * 1e9) as u64);
    }
    model.set_large_displacements(root.flag("large_displacements")?);
    model.set_start_date(root.optional("start_date", |day| day.number())?.unwrap_or(0.0));
    let materials = Materials::read(root.require("materials")?, &units::declared(root)?)?;
    let band_width = 0.02 * model.mesh().size();
    let around = Surroundings { document, folder, laws: &materials, band_width };
    let sections = root.optional("sections", |all| around.read_all(all))?.unwrap_or_default();

    root.require("parts")?;
    root.each("parts", |table| {
        offsets.insert(Item::Part(model.parts().len()), table.offset());
        parts::add(table, space, &materials, &sections, &mut model)
    })?;
    root.each("interfaces", |table| {
        offsets.insert(Item::Part(model.parts().len()), table.offset());
        interfaces::add(table, space, &materials, &mut model)
    })?;
    root.each("reinforcement", |table| {
        offsets.insert(Item::Reinforcement(model.reinforcement().len()), table.offset());
        warnings.extend(diameters::check(table, &model)?);
        reinforcement::add(table, space, &materials, &mut model)?;
        for warning in bond::warnings(table, &materials) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        Ok(())
    })?;
    root.each("supports", |table| {
        offsets.insert(Item::Support(model.supports().len()), table.offset());
        supports::read(table, space).map(|support| model.add_support(support))
    })?;
    root.each("constraints", |table| {
        offsets.insert(Item::Constraint(model.constraints().len()), table.offset());
        constraints::read(table, space).map(|constraint| model.add_constraint(constraint))
    })?;
    let solver = root.optional("solver", |value| value.table(solver::read))?.unwrap_or_default();
    let units = root.optional("units", |value| value.table(notes::units))?;
    let other_length = units.map(|units| units.length).filter(|length| length != "mm");
    let mut heat = heat::Heat { folder, warnings, other_length, earlier: None };
    root.each("stages", |table| {
        let mut stage = stages::read(table, space, &solver, &model, offsets)?;
        if let Some(value) = table.get("heat") {
            stage = value.table(|own| heat.add(own, &model, stage))?;
        }
        model.add_stage(stage);
        Ok(())
    })?;
    root.each("monitors", |table| {
        offsets.insert(Item::Monitor(model.monitors().len()), table.offset());
        monitors::read(table, space).map(|monitor| model.add_monitor(monitor))
    })?;
    Ok(model)
}
