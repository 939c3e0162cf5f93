//! Input that is valid, but probably not what was meant.

mod materials;
mod units;

use ferrocrete_elements::Vector;
use ferrocrete_materials::Material;

use crate::{
    Item, Load, Model, ModelError, Plate, Stage, Target,
    definition::{Growth, LoadKind},
    error::Shown,
};

/// The warnings, unless something cannot have been meant.
pub(crate) fn check(model: &Model) -> Result<Vec<String>, ModelError> {
    refuse_twin_cells(model)?;
    let mut warnings = units::check(model)?;
    let in_full = model.stages().iter().filter(|stage| stage.growth == Growth::InFull);
    warnings.extend(odd_weight(model, in_full.map(Stage::loads), false));
    warnings.extend(idle_temperature(model));
    warnings.extend(materials::check(model));
    for (index, support) in model.supports().iter().enumerate() {
        warnings.extend(overhang(model, support.target(), Item::Support(index)));
    }
    for (index, stage) in model.stages().iter().enumerate() {
        let targets = stage.loads().iter().filter_map(|load| load.target());
        warnings.extend(targets.filter_map(|target| overhang(model, target, Item::Stage(index))));
    }
    Ok(warnings)
}

/// A weight that no structure has under the most gravity of these `cases`, or a mass if it `vibrates`.
pub(crate) fn odd_weight<'a>(
    model: &Model,
    cases: impl Iterator<Item = &'a [Load]>,
    vibrates: bool,
) -> Option<String> {
    let acceleration = |load: &Load| match load.0 {
        LoadKind::Gravity { acceleration } => acceleration,
        _ => Vector::zeros(),
    };
    let gravity = cases.map(|loads| loads.iter().map(acceleration).sum::<Vector>().norm());
    units::odd_weight(model, gravity.fold(0.0, f64::max), vibrates)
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

/// Patches that overlap, or an element that is listed twice, would double the stiffness there.
/// Lines may lie side by side, and so may cells of different parts.
fn refuse_twin_cells(model: &Model) -> Result<(), ModelError> {
    let mesh = model.mesh();
    for (index, part) in model.parts().iter().enumerate() {
        let sorted = |&cell: &usize| {
            let mut nodes = mesh.cells()[cell].nodes.clone();
            nodes.sort_unstable();
            (mesh.cells()[cell].shape.dimension() > 1).then_some((nodes, cell))
        };
        let mut cells: Vec<(Vec<usize>, usize)> = part.cells.iter().filter_map(sorted).collect();
        cells.sort_unstable();
        if let Some(twins) = cells.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let centre = mesh.cells()[twins[0].1].centre(mesh.nodes());
            let problem = format!(
                "it has two cells at {} on the same nodes: do patches overlap?",
                Shown(&centre)
            );
            return Err(ModelError::new(Item::Part(index), problem));
        }
    }
    Ok(())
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
