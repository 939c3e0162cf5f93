//! The keys of a linear analysis: cases, vehicles, combinations, envelopes and modes.

use ferrocrete_model::{
    Item,
    linear::{LinearAnalysis, LoadCase, Route, Spacing, Vehicle},
};

use super::{Offsets, Space, loads, monitors, selection};
use crate::input::toml::{Result, Table, Value};

const KEYS: [&str; 7] = [
    "load_cases",
    "prescribed",
    "vehicles",
    "combinations",
    "envelopes",
    "frequencies",
    "buckling",
];

/// The analysis, if the file has any of its keys. It must otherwise have stages.
pub(super) fn read(
    root: &Table,
    space: Space,
    offsets: &mut Offsets,
) -> Result<Option<LinearAnalysis>> {
    let Some(first) = KEYS.map(|key| root.get(key)).into_iter().flatten().next() else {
        return root.one_of(&["stages", "load_cases", "vehicles", "frequencies"]).map(|_| None);
    };
    let idle = ["solver", "punching", "safety"].into_iter().find_map(|key| root.get(key));
    if let (Some(other), None) = (idle, root.get("stages")) {
        let (key, linear) = (other.key, first.key);
        let message = format!("`{key}` needs `stages`: `{linear}` asks only for a linear analysis");
        return Err(other.error(message));
    }
    let (mut analysis, mut file) = (LinearAnalysis::new(), Entries { root, offsets });

    let (mut load_offsets, mut case) = (Vec::new(), 0);
    let cases = file.each("load_cases", Item::LoadCase, |table| {
        let mut own = LoadCase::new(name(table)?);
        let loads = table.each("loads", |load| Ok((load.offset(), loads::read(load, space)?)))?;
        for (index, (offset, load)) in loads.into_iter().enumerate() {
            load_offsets.push((Item::CaseLoad { case, index }, offset));
            own = own.with_load(load);
        }
        case += 1;
        Ok(table.optional("number", Value::count)?.into_iter().fold(own, LoadCase::with_number))
    })?;
    file.offsets.extend(load_offsets);
    analysis = cases.into_iter().fold(analysis, LinearAnalysis::with_case);

    for (target, direction, value) in file.each("prescribed", Item::Prescribed, |table| {
        let target = selection::target(table, space)?;
        Ok((target, monitors::direction(table, space)?, table.number("value")?))
    })? {
        analysis = analysis.with_prescribed(target, direction, value);
    }
    let vehicles = file.each("vehicles", Item::Vehicle, |table| vehicle(table, space))?;
    analysis = vehicles.into_iter().fold(analysis, LinearAnalysis::with_vehicle);
    for (name, factors) in file.each("combinations", Item::Combination, |table| {
        let factors = table.require("factors")?.named_entries()?.into_iter();
        let factors = factors.map(|factor| Ok((factor.key.to_owned(), factor.number()?)));
        Ok((name(table)?, factors.collect::<Result<Vec<_>>>()?))
    })? {
        analysis = analysis.with_combination(name, factors);
    }
    for (name, of) in file.each("envelopes", Item::Envelope, |table| {
        Ok((name(table)?, table.require("of")?.list(|name| name.text().map(str::to_owned))?))
    })? {
        analysis = analysis.with_envelope(name, of);
    }
    for (case, count) in file.each("buckling", Item::Buckling, |table| {
        let case = table.require("case")?.text()?.to_owned();
        Ok((case, table.optional("modes", Value::count)?.unwrap_or(1)))
    })? {
        analysis = analysis.with_buckling(case, count);
    }
    if let Some(count) = root.get("frequencies") {
        offsets.insert(Item::Frequencies, count.offset);
        analysis = analysis.with_frequencies(count.count()?);
    }
    Ok(Some(analysis))
}

/// The lists of a file, and where their entries begin.
struct Entries<'a, 'file> {
    root: &'a Table<'file>,
    offsets: &'a mut Offsets,
}

impl Entries<'_, '_> {
    fn each<T>(
        &mut self,
        key: &'static str,
        item: fn(usize) -> Item,
        mut read: impl FnMut(&Table) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut index = 0;
        self.root.each(key, |table| {
            self.offsets.insert(item(index), table.offset());
            index += 1;
            read(table)
        })
    }
}

fn name(table: &Table) -> Result<String> {
    table.require("name")?.text().map(Into::into)
}

fn vehicle(table: &Table, space: Space) -> Result<Vehicle> {
    let mut vehicle = Vehicle::new(name(table)?, route(table, space)?);
    for (distance, load) in table.require("axles")?.pairs()? {
        vehicle = vehicle.with_axle(distance, load);
    }
    vehicle = vehicle
        .with_track(table.optional("track", Value::positive)?.unwrap_or(0.0))
        .with_offset(table.optional("offset", Value::number)?.unwrap_or(0.0));
    if let Some(direction) = table.get("direction") {
        vehicle = vehicle.with_direction(space.axis(direction)?);
    }
    if let Some(cells) = table.get("cells") {
        vehicle = vehicle.on(selection::read(cells, space)?);
    }
    if let Some(distances) = table.get("only_at") {
        vehicle = vehicle.only_at(distances.list(Value::number)?);
    }
    vehicle = table.optional("lane", Value::count)?.into_iter().fold(vehicle, Vehicle::in_lane);
    Ok(table
        .optional("first_case", Value::count)?
        .into_iter()
        .fold(vehicle, Vehicle::with_first_case))
}

fn route(table: &Table, space: Space) -> Result<Route> {
    let line = table.one_of(&["path", "along"])?;
    let mut route = match line.key {
        "path" => Route::through(space.points(line)?),
        _ => Route::along(selection::read(line, space)?),
    };
    route = route.with_spacing(match table.at_most_one(&["distance", "ratio"])? {
        Some(ratio) if ratio.key == "ratio" => Spacing::Ratio(ratio.positive()?),
        Some(distance) => Spacing::Distance(distance.positive()?),
        None => Spacing::Divisions,
    });
    if let Some(start) = table.get("start") {
        route = route.starting_at(space.point(start)?);
    }
    Ok(if table.flag("reverse")? { route.reversed() } else { route })
}
