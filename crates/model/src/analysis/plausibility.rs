//! Input that is valid, but probably not what was meant.

use ferrocrete_materials::{Description, Material};

use crate::{Item, Model, ModelError, Plate, Target, assembly::Owner, error::Shown};

/// The warnings, unless something cannot have been meant.
pub(crate) fn check(model: &Model) -> Result<Vec<String>, ModelError> {
    let mut warnings = mixed_units(model);
    warnings.extend(idle_temperature(model));
    for (index, support) in model.supports().iter().enumerate() {
        warnings.extend(overhang(model, support.target(), Item::Support(index)));
    }
    for (index, stage) in model.stages().iter().enumerate() {
        let targets = stage.loads().iter().filter_map(|load| load.target());
        warnings.extend(targets.filter_map(|target| overhang(model, target, Item::Stage(index))));
    }
    Ok(warnings)
}

/// Of the laws in the library, only a thermal one feels the temperature.
fn idle_temperature(model: &Model) -> Option<String> {
    let stage = Item::Stage(model.stages().iter().position(|stage| stage.sets_temperatures())?);
    let of_parts = model.parts().iter().flat_map(|part| {
        let fibres = part.formulation.as_beam().and_then(|beam| beam.fibre_materials());
        fibres.unwrap_or_else(|| vec![part.material.clone()])
    });
    let mut all = of_parts.chain(model.reinforcement().iter().map(|bar| bar.material.clone()));
    let is_thermal = |material: Material| {
        material.describe().parameters.iter().any(|(name, _)| name.starts_with("thermal."))
    };
    (!all.any(is_thermal)).then(|| {
        format!(
            "{stage} sets a temperature, but no material has `thermal`: nothing expands or weakens"
        )
    })
}

/// Concrete that is derived from one strength sets the units to N, mm and MPa.
fn mixed_units(model: &Model) -> Vec<String> {
    const SMALLEST_MEMBER: f64 = 10.0;
    const STIFFEST: f64 = 1e9;
    let describe = |owner: Owner| (owner.item(), owner.name_and_material(model).1.describe());
    let materials: Vec<(Item, Description)> = Owner::all(model).map(describe).collect();
    let parameter = |description: &Description, wanted: &str| {
        let found = description.parameters.iter().find(|(name, _)| *name == wanted);
        found.map(|(_, value)| value.clone())
    };
    if !materials.iter().any(|(_, description)| parameter(description, "rules").is_some()) {
        return Vec::new();
    }
    let (units, size) = ("concrete from one strength needs N, mm and MPa", model.mesh().size());
    let in_pascals = materials.iter().filter_map(|(item, description)| {
        let modulus: f64 = parameter(description, "modulus")?.parse().ok()?;
        (modulus >= STIFFEST)
            .then(|| format!("the modulus of {item} is {modulus:e}, as if in pascals, but {units}"))
    });
    let in_metres = (size < SMALLEST_MEMBER)
        .then(|| format!("the mesh is {size:.2} across, as if in metres, but {units}"));
    in_pascals.chain(in_metres).collect()
}

/// A plate that sticks out on one side alone no longer acts at its centre.
fn overhang(model: &Model, target: &Target, item: Item) -> Option<String> {
    let Target::Plate(Plate { limits: Some((corner, opposite)), .. }) = target else {
        return None;
    };
    let (low, high) = (corner.inf(opposite), corner.sup(opposite));
    let ((min, max), margin) = (model.mesh().bounds(), model.mesh().tolerance());
    let is_lopsided = |axis: usize| {
        let bears = high[axis].min(max[axis]) - low[axis].max(min[axis]) > margin;
        bears && (low[axis] < min[axis] - margin) != (high[axis] > max[axis] + margin)
    };
    // A box may well reach through the surface that it marks, in its thinnest direction.
    let dimension = if max.z - min.z > margin { 3 } else { 2 };
    let across = (0..dimension).min_by(|&a, &b| (high - low)[a].total_cmp(&(high - low)[b]));
    (0..dimension).any(|axis| Some(axis) != across && is_lopsided(axis)).then(|| {
        format!(
            "in {item}, the plate from {} to {} reaches beyond the mesh; only the part on it bears",
            Shown(corner),
            Shown(opposite)
        )
    })
}
