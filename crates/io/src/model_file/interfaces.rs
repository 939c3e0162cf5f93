//! `[[interfaces]]`.

use ferrocrete_elements::{Interface, LineRule};
use ferrocrete_model::Model;

use super::{Materials, Space, selection};
use crate::input::toml::{Result, Table, Value};

type Reader = fn(&Table, Space) -> Result<Interface>;

const TYPES: &[(&str, Reader)] = &[
    ("point", |table, space| {
        let make = if space == Space::Plane { Interface::planar_point } else { Interface::point };
        table.check(make(table.number("area")?, space.axis(table.require("normal")?)?))
    }),
    ("line", |table, _| table.check(Interface::line(table.number("thickness")?))),
    ("axisymmetric", |_, _| Ok(Interface::axisymmetric())),
    ("line_in_space", |table, space| {
        let normal = space.axis(table.require("normal")?)?;
        table.check(Interface::line_in_space(table.number("width")?, normal))
    }),
    ("surface", |_, _| Ok(Interface::surface())),
];

const RULES: &[(&str, LineRule)] = &[
    ("lobatto", LineRule::Lobatto),
    ("gauss", LineRule::Gauss),
    ("newton_cotes", LineRule::NewtonCotes),
];

pub(super) fn add(
    table: &Table,
    space: Space,
    materials: &Materials,
    model: &mut Model,
) -> Result<()> {
    let mut interface = table.kind(TYPES)?(table, space)?;
    interface = table.set_choice("rule", RULES, interface, Interface::with_rule)?;
    if let Some(count) = table.optional("points", Value::count)? {
        interface = interface.with_points(count);
    }
    let name = table.optional("name", Value::text)?;
    let name = name.map_or_else(|| format!("part {}", model.parts().len() + 1), Into::into);
    let nodes = selection::read(table.require("nodes")?, space)?;
    let material = materials.named(table.require("material")?)?;
    table.check(model.add_interface(name, nodes, interface, material))
}
