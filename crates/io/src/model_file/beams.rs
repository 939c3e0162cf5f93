//! The keys of frames: members of the mesh, beams, springs and line loads.

use ferrocrete_elements::beam::{Beam, Profile, Release, Spring};
use ferrocrete_elements::{Component, Vector};
use ferrocrete_model::{Direction, Load, Mesh, Patch, Selection};
use ferrocrete_sections::Section;

use super::{Space, geometry::COMPONENTS, selection};
use crate::input::toml::{Result, Table, Value};

/// The sections of a file, by name.
pub(super) type Sections<'a> = [(&'a str, Section)];

/// One of `[[mesh.members]]`: straight pieces from point to point.
pub(super) fn add_member(table: &Table, mesh: &mut Mesh) -> Result<()> {
    let name = table.optional("name", Value::text)?.unwrap_or("member");
    let (list, fineness) = (table.require("points")?, table.one_of(&["size", "divisions"])?);
    let points = Space::Plane.points(list)?;
    if points.len() < 2 {
        return Err(list.expected("two or more points"));
    }
    for ends in points.windows(2) {
        let count = match fineness.key {
            "size" => {
                ((ends[1] - ends[0]).norm() / fineness.positive()? - 1e-9).ceil().max(1.0) as usize
            }
            _ => fineness.count()?,
        };
        let added =
            Patch::member(ends[0], ends[1], count).and_then(|line| mesh.add_patch(name, &line));
        table.check(added.map_err(|error| error.problem))?;
    }
    Ok(())
}

pub(super) fn elastic(table: &Table, space: Space, sections: &Sections) -> Result<Beam> {
    let value = table.one_of(&["area", "width", "diameter", "section"])?;
    let profile = match value.key {
        "area" => {
            let profile = table.check(Profile::new(value.number()?, table.number("inertia_z")?))?;
            table.set("inertia_y", profile, Profile::with_inertia_y)?
        }
        "width" => table.check(Profile::rectangle(value.number()?, table.number("height")?))?,
        "diameter" => value.check(Profile::circle(value.number()?))?,
        _ => value.check(Profile::of_section(&named(value, sections)?))?,
    };
    common(table, space, Beam::elastic(profile))
}

pub(super) fn fibre(table: &Table, space: Space, sections: &Sections) -> Result<Beam> {
    let mut beam = Beam::fibre(&named(table.require("section")?, sections)?);
    let kinds = [("force", false), ("displacement", true)];
    if table.optional("formulation", |value| value.choice(&kinds))? == Some(true) {
        beam = beam.displacement_based();
    }
    if let Some(count) = table.get("integration_points") {
        beam = count.check(beam.with_sections(count.count()?))?;
    }
    if let Some(grid) = table.get("fibres") {
        let [columns, rows] = grid.array("[columns, rows]", Value::count)?;
        beam = grid.check(beam.with_fibres(columns, rows))?;
    }
    beam = table.set("crack_spacing", beam, Beam::with_crack_spacing)?;
    common(table, space, table.set("hinge_length", beam, Beam::with_hinge_length)?)
}

fn named(name: Value, sections: &Sections) -> Result<Section> {
    match sections {
        [] => Err(name.error("`section` names a table `[sections.NAME]`, but there is none")),
        _ => name.choice(sections),
    }
}

fn common(table: &Table, space: Space, mut beam: Beam) -> Result<Beam> {
    if table.optional("planar", Value::flag)?.unwrap_or(space == Space::Plane) {
        beam = beam.planar();
    }
    beam = match table.at_most_one(&["shear", "shear_area"])? {
        Some(flag) if flag.key == "shear" => {
            if flag.flag()? {
                beam.with_shear()
            } else {
                beam
            }
        }
        Some(area) if area.is_number() => area.check(beam.with_shear_areas([area.number()?; 2]))?,
        Some(areas) => areas
            .check(beam.with_shear_areas(areas.array("a number, or [y, z],", Value::number)?))?,
        None => beam,
    };
    beam = table.set("torsion_constant", beam, Beam::with_torsion_constant)?;
    beam = table.set("angle", beam, Beam::with_angle)?;
    if let Some(up) = table.get("up") {
        beam = up.check(beam.with_up(space.axis(up)?))?;
    }
    let releases = table.each("releases", |table| release(table, space))?;
    table.check(releases.into_iter().try_fold(beam, Beam::with_release))
}

fn release(table: &Table, space: Space) -> Result<Release> {
    let at = space.point(table.require("at")?)?;
    let release = match table.get("free") {
        Some(list) => Release::new(at, list.list(|item| item.choice(COMPONENTS))?),
        None => Release::hinge(at),
    };
    Ok(match table.get("towards") {
        Some(point) => release.towards(space.point(point)?),
        None => release,
    })
}

/// `stiffness` holds a factor for each component, or a list of directions with theirs.
pub(super) fn spring(table: &Table, space: Space) -> Result<Spring> {
    let all = table.require("stiffness")?;
    let directions = if all.is_list() {
        let pair = |t: &Table| {
            Ok((space.direction(t.require("direction")?)?, t.require("value")?.positive()?))
        };
        all.list(|item| item.table(pair))?
    } else {
        all.table(|table| {
            let given = COMPONENTS.iter().filter_map(|(key, axis)| Some((*axis, table.get(key)?)));
            given.map(|(axis, value)| Ok((axis.into(), value.positive()?))).collect::<Result<_>>()
        })?
    };
    let add = |spring: Spring, (direction, factor): (Direction, f64)| {
        let unit = |axis, all: [Component; 3]| Vector::from(all.map(|k| f64::from(k == axis)));
        all.check(match direction {
            Direction::Along(vector) => spring.along(vector, factor),
            Direction::About(axis) => spring.about(axis, factor),
            Direction::Component(k) if k.is_rotation() => {
                spring.about(unit(k, Component::ROTATIONS), factor)
            }
            Direction::Component(k) => spring.along(unit(k, Component::TRANSLATIONS), factor),
            _ => return Err(all.expected("a direction")),
        })
    };
    directions.into_iter().try_fold(Spring::new(), add)
}

/// A load of the type `line`.
pub(super) fn line_load(table: &Table, space: Space) -> Result<Load> {
    let cells = table
        .optional("cells", |cells| selection::read(cells, space))?
        .unwrap_or_else(Selection::all);
    let value = table.one_of(&["value", "values"])?;
    let load = if value.key == "value" {
        Load::line(cells, space.vector(value)?)
    } else {
        let [from, to] = space.two_points(table.require("between")?)?;
        let [first, second] = value.array("two vectors", |item| space.vector(item))?;
        Load::varying_line(cells, (from, first), (to, second))
    };
    Ok(if table.flag("local")? { load.in_local_axes() } else { load })
}
