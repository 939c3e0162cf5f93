//! `[[reinforcement]]`: embedded bars and grids.

use std::f64::consts::FRAC_PI_4;

use ferrocrete_elements::{Bar, ElementError, Grid, Point, Reinforcement, SlippingBars, Vector};
use ferrocrete_materials::Material;
use ferrocrete_model::Model;

use super::{Materials, Space, bond, selection, tendons};
use crate::input::toml::{Result, Table, Value};

type Reader = fn(&Table, Space, Pending) -> Result<()>;
type Made<T> = std::result::Result<T, ElementError>;

const TYPES: &[(&str, Reader)] = &[
    ("bar", bar),
    ("curved_bar", |table, space, rebar| bars(table, space, rebar, Bar::curved)),
    ("arc", arc),
    ("hoop", hoop),
    ("stirrups", stirrups),
    ("grid", grid),
    ("shell_grid", |table, space, rebar| {
        let grid = super::shells::grid(table, space, rebar.model.mesh(), area_per_width(table)?)?;
        rebar.add(table, Ok(grid))
    }),
    ("pretensioned_tendon", |table, space, rebar| {
        rebar.add(table, Ok(tendons::pretensioned(table, space)?))
    }),
    ("post_tensioned_tendon", |table, space, rebar| {
        rebar.add(table, Ok(tendons::post_tensioned(table, space)?))
    }),
    ("external_tendon", |table, space, rebar| {
        rebar.add(table, Ok(tendons::external(table, space)?))
    }),
    ("meridional_grid", |table, space, rebar| ring_grid(table, space, rebar, Grid::meridional)),
    ("hoop_grid", |table, space, rebar| ring_grid(table, space, rebar, Grid::hoop)),
];

/// Reinforcement that lacks only its layout.
struct Pending<'a> {
    model: &'a mut Model,
    materials: &'a Materials<'a>,
    name: String,
    material: Material,
}

impl Pending<'_> {
    fn add(self, table: &Table, layout: Made<impl Reinforcement>) -> Result<()> {
        self.model.add_reinforcement(self.name, table.check(layout)?, self.material);
        Ok(())
    }

    /// Adds bars, which slip if the table has a `bond`.
    fn add_bars(self, table: &Table, bars: Made<Vec<Bar>>) -> Result<()> {
        match bond::read(table, self.materials)? {
            Some(bond) => self.add(table, bars.map(|bars| SlippingBars::new(bars, bond))),
            None => self.add(table, bars),
        }
    }

    /// Adds the bar, and its copies if the table has a `count`.
    fn add_row(self, table: &Table, space: Space, bar: Made<Bar>) -> Result<()> {
        if table.get("count").or(table.get("spacing")).is_some() {
            let (spacing, count) = row(table, space)?;
            return self.add_bars(table, bar.and_then(|bar| bar.repeated(spacing, count)));
        }
        match table.get("bond") {
            Some(_) => self.add_bars(table, bar.map(|bar| vec![bar])),
            None => self.add(table, bar),
        }
    }
}

pub(super) fn add(
    table: &Table,
    space: Space,
    materials: &Materials,
    model: &mut Model,
) -> Result<()> {
    let read = table.kind(TYPES)?;
    let name = table.optional("name", Value::text)?;
    let name = name
        .map_or_else(|| format!("reinforcement {}", model.reinforcement().len() + 1), Into::into);
    let material = materials.named(table.require("material")?)?;
    read(table, space, Pending { model, materials, name, material })
}

/// The `area`, or that of a round bar of the given `diameter`.
fn area(value: Value) -> Result<f64> {
    let size = value.positive()?;
    Ok(if value.key == "diameter" { FRAC_PI_4 * size * size } else { size })
}

fn bar_area(table: &Table) -> Result<f64> {
    Ok(bond::section(table)?.0)
}

fn area_per_width(table: &Table) -> Result<f64> {
    let value = table.one_of(&["area_per_width", "area", "diameter"])?;
    match value.key {
        "area_per_width" => value.positive(),
        _ => Ok(area(value)? / table.require("spacing")?.positive()?),
    }
}

fn row(table: &Table, space: Space) -> Result<(Vector, usize)> {
    Ok((space.vector(table.require("spacing")?)?, table.require("count")?.count()?))
}

/// A bar through `points`, or those that the line `cells` of the mesh make.
fn bar(table: &Table, space: Space, rebar: Pending) -> Result<()> {
    let cells = table.one_of(&["points", "cells"])?;
    if cells.key == "points" {
        return bars(table, space, rebar, Bar::polyline);
    }
    let made =
        crate::mesh::bars(rebar.model.mesh(), selection::read(cells, space)?, bar_area(table)?);
    rebar.add_bars(table, Ok(cells.check(made)?))
}

fn bars(
    table: &Table,
    space: Space,
    rebar: Pending,
    make: fn(Vec<Point>, f64) -> Made<Bar>,
) -> Result<()> {
    rebar.add_row(table, space, make(space.points(table.require("points")?)?, bar_area(table)?))
}

fn arc(table: &Table, space: Space, rebar: Pending) -> Result<()> {
    let [from, through, to] =
        table.require("points")?.array("three points", |item| space.point(item))?;
    rebar.add_row(table, space, Bar::arc(from, through, to, bar_area(table)?))
}

fn hoop(table: &Table, space: Space, rebar: Pending) -> Result<()> {
    rebar.add_row(table, space, Bar::hoop(space.point(table.require("point")?)?, bar_area(table)?))
}

fn stirrups(table: &Table, space: Space, rebar: Pending) -> Result<()> {
    let corners = space.points(table.require("points")?)?;
    let (spacing, count) = row(table, space)?;
    rebar.add_bars(table, Bar::stirrups(corners, spacing, count, bar_area(table)?))
}

fn grid(table: &Table, space: Space, rebar: Pending) -> Result<()> {
    let polygon = space.points(table.require("points")?)?;
    let direction = table.require("direction")?;
    let direction = match direction.is_list() {
        true => space.axis(direction)?,
        false => direction.choice(&[("x", Vector::x()), ("y", Vector::y()), ("z", Vector::z())])?,
    };
    let grid = Grid::new(polygon, direction, area_per_width(table)?);
    rebar.add(table, if table.flag("trimmed")? { grid.map(Grid::trimmed) } else { grid })
}

fn ring_grid(
    table: &Table,
    space: Space,
    rebar: Pending,
    make: fn(Vec<Point>, f64) -> Made<Grid>,
) -> Result<()> {
    rebar.add(table, make(space.points(table.require("points")?)?, area_per_width(table)?))
}
