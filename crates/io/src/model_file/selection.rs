//! Selections of nodes, cells and sides, and the targets of supports, loads and monitors.

use ferrocrete_elements::Point;
use ferrocrete_model::{Plate, Selection, Target};

use super::Space;
use crate::input::toml::{Result, Table, Value};

type Region = fn(Value, Space) -> Result<Selection>;

/// The keys of a selection's table. Each of them narrows it.
const REGIONS: &[(&str, Region)] = &[
    ("set", |value, _| value.text().map(Selection::set)),
    ("x", |value, _| coordinate(value, 0)),
    ("y", |value, _| coordinate(value, 1)),
    ("z", |value, _| coordinate(value, 2)),
    ("at", |value, space| space.point(value).map(Selection::at)),
    ("nearest", |value, space| space.point(value).map(Selection::nearest)),
    ("within", |value, space| space.two_points(value).map(|[a, b]| Selection::within(a, b))),
    ("segment", |value, space| space.two_points(value).map(|[a, b]| Selection::segment(a, b))),
    ("plane", plane),
    ("cylinder", cylinder),
    ("and", read),
];

/// The name of a set, a table of regions that must all hold, or a list of alternatives.
pub(super) fn read(value: Value, space: Space) -> Result<Selection> {
    if value.is_text() {
        return value.text().map(Selection::set);
    }
    if value.is_number() || value.first().is_some_and(Value::is_number) {
        return Err(
            value.expected("the name of a set, or a region such as { x = 0 } or { at = [0, 0] },")
        );
    }
    if value.is_list() {
        let alternatives = value.list(|item| read(item, space))?;
        return union(alternatives).ok_or_else(|| value.expected("at least one selection"));
    }
    value.table(|table| {
        let mut regions = Vec::new();
        for (key, region) in REGIONS {
            regions.extend(table.optional(key, |value| region(value, space))?);
        }
        let common = regions.into_iter().reduce(Selection::and).unwrap_or_else(Selection::all);
        Ok(match table.get("except") {
            Some(other) => common.except(read(other, space)?),
            None => common,
        })
    })
}

/// Whichever of `nodes`, `point`, `plate`, `bar` and `slip` the table has.
pub(super) fn target(table: &Table, space: Space) -> Result<Target> {
    let value = table.one_of(&["nodes", "point", "plate", "bar", "slip"])?;
    Ok(match value.key {
        "nodes" => read(value, space)?.into(),
        "point" => space.point(value)?.into(),
        "bar" => Target::Bar(space.point(value)?),
        "slip" => Target::Slip(space.point(value)?),
        _ if value.first().is_some_and(Value::is_list) => {
            let [corner, opposite] = space.two_points(value)?;
            bearing(table, Plate::between(corner, opposite))?
        }
        _ => bearing(table, Plate::on(read(value, space)?))?,
    })
}

fn bearing(table: &Table, plate: Plate) -> Result<Target> {
    let kinds = [
        ("soft", plate.clone()),
        ("rigid", plate.clone().rigid()),
        ("guided", plate.clone().guided()),
    ];
    Ok(table.optional("bearing", |value| value.choice(&kinds))?.unwrap_or(plate).into())
}

/// Joins by halves, so that a long list does not nest deeply.
fn union(mut selections: Vec<Selection>) -> Option<Selection> {
    if selections.len() < 2 {
        return selections.pop();
    }
    let second_half = selections.split_off(selections.len() / 2);
    Some(union(selections)?.or(union(second_half)?))
}

/// One value of a coordinate, or a range.
fn coordinate(value: Value, axis: usize) -> Result<Selection> {
    if value.is_number() {
        return value.number().map([Selection::x, Selection::y, Selection::z][axis]);
    }
    let (mut low, mut high) =
        (Point::from([f64::NEG_INFINITY; 3]), Point::from([f64::INFINITY; 3]));
    let [from, to] = value.array("a number or a range [from, to]", Value::bound)?;
    (low[axis], high[axis]) = (from, to);
    Ok(Selection::within(low, high))
}

fn plane(value: Value, space: Space) -> Result<Selection> {
    value.table(|table| {
        let point = space.point(table.require("point")?)?;
        Ok(Selection::plane(point, space.axis(table.require("normal")?)?))
    })
}

fn cylinder(value: Value, space: Space) -> Result<Selection> {
    value.table(|table| {
        let point = space.point(table.require("point")?)?;
        let axis = table.optional("axis", |axis| space.axis(axis))?;
        let radius = table.require("radius")?.positive()?;
        Ok(Selection::cylinder(point, axis.unwrap_or([0.0, 0.0, 1.0].into()), radius))
    })
}
