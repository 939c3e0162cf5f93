//! The keys of `[[stages]]` that build, demolish, heat and wait.

use ferrocrete_elements::Prestress;
use ferrocrete_model::{Model, Profile, Stage, TimeSteps};

use super::Space;
use crate::input::toml::{Result, Table, Value};

/// The day on which the next stage of a model begins.
pub(super) fn today(model: &Model) -> f64 {
    model.stages().iter().rev().find_map(Stage::end_date).unwrap_or(model.start_date())
}

pub(super) fn read(table: &Table, space: Space, today: f64, mut stage: Stage) -> Result<Stage> {
    stage = names(table.get("remove"))?.into_iter().fold(stage, Stage::removing);
    stage = names(table.get("add"))?.into_iter().fold(stage, Stage::adding);
    stage = names(table.get("stress"))?.into_iter().fold(stage, Stage::stressing);
    stage = names(table.get("grout"))?.into_iter().fold(stage, Stage::grouting);
    for (name, kind, values) in table.each("prestress", |entry| prestress(entry, space))? {
        stage = stage.adding_prestressed(name, kind, values);
    }
    if let Some(value) = table.get("temperature") {
        stage = stage.with_temperature(field(value, space)?);
    }
    let named = |entry: &Table| {
        Ok((entry.require("name")?.text()?.to_owned(), field(entry.require("value")?, space)?))
    };
    for (name, values) in table.each("temperatures", named)? {
        stage = stage.with_temperature_in(name, values);
    }
    if table.flag("release_displacements")? {
        stage = stage.releasing_displacements();
    }
    if let Some(time) = table.at_most_one(&["until", "minutes"])? {
        let day =
            if time.key == "until" { time.number()? } else { today + time.positive()? / 1440.0 };
        stage = stage.until(day);
    }
    match table.get("time_steps") {
        Some(steps) if stage.end_date().is_none() => Err(steps.error("`time_steps` needs `until`")),
        Some(steps) => Ok(stage.with_time_steps(steps.table(time_steps)?)),
        None => Ok(stage),
    }
}

/// One name, or a list of them.
pub(super) fn names(value: Option<Value<'_>>) -> Result<Vec<&str>> {
    match value {
        Some(list) if list.is_list() => list.list(Value::text),
        _ => value.into_iter().map(Value::text).collect(),
    }
}

fn prestress(table: &Table, space: Space) -> Result<(String, Prestress, Profile)> {
    let value = table.one_of(&["stress", "strain"])?;
    let kind = if value.key == "stress" { Prestress::Stress } else { Prestress::Strain };
    Ok((table.require("name")?.text()?.into(), kind, field(value, space)?))
}

/// A number, or values along a direction.
fn field(value: Value, space: Space) -> Result<Profile> {
    if value.is_number() {
        return value
            .check(Profile::new(ferrocrete_elements::Vector::x(), &[(0.0, value.number()?)]));
    }
    value.table(|table| {
        let along = table.require("along")?;
        let axes = [("x", 0), ("y", 1), ("z", 2)];
        let direction = match along.is_text() {
            true => ferrocrete_elements::Vector::ith(along.choice(&axes)?, 1.0),
            false => space.axis(along)?,
        };
        table.check(Profile::new(direction, &table.require("values")?.pairs()?))
    })
}

fn time_steps(table: &Table) -> Result<TimeSteps> {
    let steps = table.set("first", TimeSteps::default(), TimeSteps::with_first)?;
    let steps = table.set("per_decade", steps, TimeSteps::with_per_decade)?;
    table.set("longest", steps, TimeSteps::with_longest)
}
