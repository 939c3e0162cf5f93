//! Numbers that look like other units than those of the concrete.
//!
//! Concrete that is derived from one strength sets the units to N, mm and MPa. What cannot be meant
//! in those is an error, and what is only unlikely is a warning.

use ferrocrete_materials::Description;

use crate::{Item, Model, ModelError, assembly::Owner, definition::Growth};

const NEED: &str = "concrete from one strength needs N, mm and MPa";

/// The warnings, unless there is an error.
pub(super) fn check(model: &Model) -> Result<Vec<String>, ModelError> {
    let is_derived = |owner: Owner| {
        let law = owner.name_and_material(model).1.describe();
        law.parameters.iter().any(|(name, _)| name == "rules")
    };
    let Some(concrete) = Owner::all(model).find(|&owner| is_derived(owner)) else {
        return Ok(Vec::new());
    };
    let mut warnings = Vec::from_iter(mesh_in_metres(model)?);
    for owner in Owner::all(model) {
        if let Some(problem) = wrong_material(model, owner) {
            return Err(ModelError::new(owner.item(), format!("{problem}, but {NEED}")));
        }
        warnings.extend(section_in_metres(model, owner));
    }
    warnings.extend(odd_weight(model, concrete));
    Ok(warnings)
}

fn number(description: &Description, wanted: &str) -> Option<f64> {
    description.parameters.iter().find(|(name, _)| name == wanted)?.1.parse().ok()
}

/// A few cells of unit size are a fair test of a law, and get only a warning.
fn mesh_in_metres(model: &Model) -> Result<Option<String>, ModelError> {
    const FEW_CELLS: usize = 8;
    let (mesh, size) = (model.mesh(), model.mesh().size());
    let (min, max) = mesh.bounds();
    let is_thin = (max - min).iter().any(|side| (mesh.tolerance()..5.0).contains(side));
    if size >= if is_thin { 100.0 } else { 25.0 } {
        return Ok(None);
    }
    let problem = format!("the mesh is {size:.2} across, as if in metres, but {NEED}");
    if mesh.cells().len() <= FEW_CELLS {
        Ok(Some(problem))
    } else {
        Err(ModelError::new(Item::Mesh, problem))
    }
}

fn wrong_material(model: &Model, owner: Owner) -> Option<String> {
    let material = owner.name_and_material(model).1;
    let law = material.describe();
    let is_steel =
        matches!(owner, Owner::Reinforcement(_)) && number(&law, "yield_strength").is_some();
    match (number(&law, "modulus"), number(&law, "aggregate_size"), material.density()) {
        (Some(modulus), ..) if modulus >= 1e9 => {
            Some(format!("its modulus is {modulus:e}, as if in pascals"))
        }
        (Some(modulus), ..) if is_steel && modulus < 1e3 => {
            Some(format!("its modulus is {modulus}, as if in GPa"))
        }
        (_, Some(size), _) if 0.0 < size && size < 0.1 => {
            Some(format!("its aggregate size is {size}, as if in metres"))
        }
        (.., Some(density)) if density > 1e-3 => {
            Some(format!("its density is {density}, in place of about 2.5e-9 t/mm³"))
        }
        _ => None,
    }
}

fn section_in_metres(model: &Model, owner: Owner) -> Option<String> {
    let (name, least, description) = match owner {
        Owner::Part(index) => ("thickness", 1.0, model.parts()[index].formulation.describe()),
        Owner::Reinforcement(index) => {
            ("area", 0.05, model.reinforcement()[index].layout.describe())
        }
    };
    let value = number(&description, name).filter(|value| *value < least)?;
    Some(format!("the {name} of {} is {value}, as if in metres, but {NEED}", owner.item()))
}

/// Only the product of density and gravity counts, so a unit weight with a gravity of 1 is fine.
fn odd_weight(model: &Model, concrete: Owner) -> Option<String> {
    let density = concrete.name_and_material(model).1.density().filter(|density| *density > 0.0)?;
    let in_full = model.stages().iter().filter(|stage| stage.growth == Growth::InFull);
    let gravity = in_full.map(|stage| stage.gravity().norm()).fold(0.0, f64::max);
    let weight = 1e6 * density * gravity;
    let digits = if weight < 1.0 { 3 } else { 0 };
    (weight > 0.0 && !(1.0..1000.0).contains(&weight)).then(|| {
        format!(
            "{} weighs {weight:.digits$} kN/m³: in N and mm, the density of concrete is about \
             2.5e-9, and gravity is 9810",
            concrete.item()
        )
    })
}
