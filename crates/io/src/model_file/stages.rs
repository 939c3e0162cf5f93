//! `[[stages]]`.

use ferrocrete_model::{Item, Model, Stage};
use ferrocrete_solvers::Solver;

use super::{Offsets, Space, changes, control, loads, solver};
use crate::input::toml::{Result, Table, Value};

/// Reads the next stage of the `model`, which takes the `common` solver unless it has its own.
pub(super) fn read(
    table: &Table,
    space: Space,
    common: &Solver,
    model: &Model,
    offsets: &mut Offsets,
) -> Result<Stage> {
    let index = model.stages().len();
    offsets.insert(Item::Stage(index), table.offset());
    let name = table.optional("name", Value::text)?;
    let mut stage = Stage::new(name.map_or_else(|| format!("stage {}", index + 1), Into::into));
    for (offset, load) in
        table.each("loads", |load| Ok((load.offset(), loads::read(load, space)?)))?
    {
        offsets.insert(Item::Load { stage: index, index: stage.loads().len() }, offset);
        stage = stage.with_load(load);
    }
    stage = match table.at_most_one(&["to_failure", "to_displacement"])? {
        Some(limit) if limit.key == "to_displacement" => stage.to_displacement(limit.positive()?),
        Some(flag) if flag.flag()? => stage.to_failure(),
        _ => stage,
    };
    stage = changes::read(table, space, changes::today(model), stage)?;
    if let Some(value) = table.get("control") {
        stage = stage.with_control(control::read(value, space)?);
    }
    let own = table.optional("solver", |value| value.table(solver::read))?;
    Ok(stage.with_solver(own.unwrap_or_else(|| common.clone())))
}
