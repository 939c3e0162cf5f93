//! Shells, their grids, and patches that are bent into curved surfaces.

use ferrocrete_elements::{Layers, Shell, ShellGrid};
use ferrocrete_model::{Mesh, Patch};

use super::{Space, selection};
use crate::input::toml::{Result, Table, Value};

type Rule = fn(usize) -> Layers;

const RULES: &[(&str, Rule)] =
    &[("simpson", Layers::Simpson), ("gauss", Layers::Gauss), ("lobatto", Layers::Lobatto)];

/// The keys of a part of the type `shell`, but for those of the crack band.
pub(super) fn shell(table: &Table, space: Space) -> Result<Shell> {
    let mut shell = table.check(Shell::new(table.number("thickness")?))?;
    shell = table.set("offset", shell, Shell::with_offset)?;
    shell = table.set("fold_angle", shell, Shell::with_fold_angle)?;
    if table.get("layers").or(table.get("layer_rule")).is_some() {
        let rule = table.optional("layer_rule", |rule| rule.choice(RULES))?.unwrap_or(RULES[0].1);
        let count = table.require("layers")?;
        shell = count.check(shell.with_layers(rule(count.count()?)))?;
    }
    if let Some(axis) = table.get("local_x") {
        shell = axis.check(shell.with_axis(space.axis(axis)?))?;
    }
    let shears = [("elastic", false), ("layered", true)];
    if table.optional("transverse_shear", |shear| shear.choice(&shears))? == Some(true) {
        shell = shell.with_layered_shear();
    }
    if table.optional("enhanced", Value::flag)? == Some(false) {
        shell = shell.without_incompatible_modes();
    }
    Ok(shell)
}

/// The keys of reinforcement of the type `shell_grid`.
pub(super) fn grid(
    table: &Table,
    space: Space,
    mesh: &Mesh,
    area_per_width: f64,
) -> Result<ShellGrid> {
    let direction = table.one_of(&["direction", "angle"])?;
    let angle = match direction.key {
        "angle" => direction.number()?,
        _ => direction.choice(&[("x", 0.0), ("y", 90.0)])?,
    };
    let grid = table.check(ShellGrid::new(table.number("height")?, angle, area_per_width))?;
    let Some(cells) = table.get("cells") else { return Ok(grid) };
    let chosen = selection::read(cells, space)?.cells(mesh);
    Ok(grid.in_cells(cells.check(chosen.map_err(|error| error.problem))?))
}

/// The keys of a patch that bend it and turn it in space.
pub(super) fn curved(table: &Table, mut patch: Patch) -> Result<Patch> {
    if let Some(surface) = table.at_most_one(&["cylinder", "sphere", "revolved"])? {
        patch = match surface.key {
            "cylinder" => patch.on_cylinder(surface.positive()?),
            "sphere" => patch.on_sphere(surface.positive()?),
            _ => {
                let points = surface.list(|point| point.array("[radius, z]", Value::number))?;
                surface.check(patch.revolved(&points).map_err(|error| error.problem))?
            }
        };
    }
    if let Some(turn) = table.get("turned") {
        let (axis, degrees) = turn.table(|turn| {
            Ok((Space::Solid.axis(turn.require("about")?)?, turn.number("degrees")?))
        })?;
        patch = patch.turned(axis, degrees);
    }
    Ok(patch)
}
