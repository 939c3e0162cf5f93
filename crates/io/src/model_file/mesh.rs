//! `[mesh]`: a file or nodes, then cells, patches and sets.

use std::{collections::HashMap, path::Path};

use ferrocrete_elements::{Cell, CellShape, Point, Vector};
use ferrocrete_model::{Axis, Mesh, ModelError, Patch};

use super::{Space, selection};
use crate::input::toml::{Result, Table, Value};

const SHAPES: &[(&str, CellShape)] = &[
    ("vertex", CellShape::Vertex),
    ("line2", CellShape::Line2),
    ("line3", CellShape::Line3),
    ("tri3", CellShape::Tri3),
    ("tri6", CellShape::Tri6),
    ("quad4", CellShape::Quad4),
    ("quad8", CellShape::Quad8),
    ("quad9", CellShape::Quad9),
    ("tet4", CellShape::Tet4),
    ("tet10", CellShape::Tet10),
    ("wedge6", CellShape::Wedge6),
    ("wedge15", CellShape::Wedge15),
    ("hex8", CellShape::Hex8),
    ("hex20", CellShape::Hex20),
    ("hex27", CellShape::Hex27),
];

pub(super) fn read(table: &Table, folder: &Path, warnings: &mut Vec<String>) -> Result<Mesh> {
    let mut mesh = match table.at_most_one(&["file", "nodes"])? {
        Some(file) if file.key == "file" => import(file, folder, warnings)?,
        Some(nodes) => listed_nodes(nodes)?,
        None => Mesh::new(),
    };
    let numbers = NodeNumbers(mesh.node_labels().iter().copied().zip(0..).collect());
    table.each("cells", |cells| add_cells(cells, &numbers, &mut mesh))?;
    table.each("patches", |entry| {
        let name = entry.optional("name", Value::text)?.unwrap_or("patch");
        entry.check(mesh.add_patch(name, &patch(entry)?).map_err(problem))
    })?;
    table.each("members", |member| super::beams::add_member(member, &mut mesh))?;

    let space = Space::of(&mesh);
    for set in table.optional("cell_sets", Value::named_entries)?.unwrap_or_default() {
        let cells = set.check(selection::read(set, space)?.cells(&mesh).map_err(problem))?;
        set.check(mesh.add_cell_set(set.key, &cells))?;
    }
    for set in table.optional("node_sets", Value::named_entries)?.unwrap_or_default() {
        let nodes = match set.first() {
            Some(first) if first.is_number() => numbers.indices(set)?,
            _ => set.check(selection::read(set, space)?.nodes(&mesh).map_err(problem))?,
        };
        set.check(mesh.add_node_set(set.key, &nodes))?;
    }
    Ok(mesh)
}

/// The line of the error already says which item it is about.
fn problem(error: ModelError) -> String {
    error.problem
}

fn import(file: Value, folder: &Path, warnings: &mut Vec<String>) -> Result<Mesh> {
    let imported = file.check(crate::mesh::read(file.path(folder)?))?;
    warnings.extend(imported.warnings);
    Ok(imported.mesh)
}

fn listed_nodes(nodes: Value) -> Result<Mesh> {
    let has_z = nodes.first().is_some_and(|first| Space::Solid.point(first).is_ok());
    let space = if has_z { Space::Solid } else { Space::Plane };
    let mut mesh = Mesh::new();
    nodes.list(|node| node.check(mesh.add_node(space.point(node)?)))?;
    Ok(mesh)
}

/// The index of each node that the user has numbered.
struct NodeNumbers(HashMap<u64, usize>);

impl NodeNumbers {
    fn indices(&self, list: Value) -> Result<Vec<usize>> {
        list.list(|item| {
            let number = item.count()?;
            self.0.get(&(number as u64)).copied().ok_or_else(|| {
                item.error(format!(
                    "there is no node {number}. Listed nodes count from 1, those of a mesh file \
                     keep their numbers, and those of patches have none"
                ))
            })
        })
    }
}

fn add_cells(table: &Table, numbers: &NodeNumbers, mesh: &mut Mesh) -> Result<()> {
    let shape = table.require("shape")?.choice(SHAPES)?;
    let cells = table.require("nodes")?.list(|nodes| {
        nodes.check(mesh.add_cell(Cell { shape, nodes: numbers.indices(nodes)? }).map_err(problem))
    })?;
    match table.get("name") {
        Some(name) => name.check(mesh.add_cell_set(name.text()?, &cells)),
        None => Ok(()),
    }
}

fn patch(table: &Table) -> Result<Patch> {
    let axes = axes(table)?;
    let mut patch = match &axes[..] {
        [x, y, z] => Patch::cuboid(x.clone(), y.clone(), z.clone()),
        [x, y] => Patch::rectangle(x.clone(), y.clone()),
        _ => Patch::line(axes[0].clone()),
    };
    let space = if axes.len() == 3 { Space::Solid } else { Space::Plane };
    if let Some(shape) = table.get("shape") {
        patch = patch.with_shape(shape.choice(SHAPES)?);
    }
    if let Some(holes) = table.get("without") {
        patch = patch.without(selection::read(holes, space)?);
    }
    if let Some(corners) = table.get("corners") {
        patch = patch.mapped(onto_corners(corners, space, axes)?);
    }
    if table.flag("cylindrical")? {
        patch = patch.cylindrical();
    }
    patch = super::shells::curved(table, patch)?;
    if let Some(degrees) = table.get("rotated") {
        patch = patch.rotated(degrees.number()?);
    }
    if let Some(offset) = table.get("translated") {
        patch = patch.translated(space.vector(offset)?);
    }
    Ok(patch)
}

/// One to three axes, from their breaks and either `size` or `divisions`.
fn axes(table: &Table) -> Result<Vec<Axis>> {
    let mut breaks = vec![table.require("x")?];
    match (table.get("y"), table.get("z")) {
        (None, Some(_)) => breaks.push(table.require("y")?),
        (y, z) => breaks.extend(y.into_iter().chain(z)),
    }
    let fineness = table.one_of(&["size", "divisions"])?;
    let for_each_axis =
        if fineness.is_list() { fineness.list(Ok)? } else { vec![fineness; breaks.len()] };
    if for_each_axis.len() != breaks.len() {
        return Err(fineness
            .expected(&format!("one number, or an entry for each of {} axes", breaks.len())));
    }
    let axis = |(value, fineness): (Value, Value)| {
        let breaks = value.list(Value::number)?;
        let axis = match fineness.key {
            "size" => Axis::sized(&breaks, fineness.positive()?),
            _ if fineness.is_list() => Axis::divided(&breaks, &fineness.list(Value::count)?),
            _ => Axis::divided(&breaks, &vec![fineness.count()?; breaks.len().saturating_sub(1)]),
        };
        value.check(axis.map_err(problem))
    };
    breaks.into_iter().zip(for_each_axis).map(axis).collect()
}

/// The multilinear map from the box of the axes to a line, quadrilateral or hexahedron.
fn onto_corners(
    value: Value,
    space: Space,
    axes: Vec<Axis>,
) -> Result<impl Fn(Point) -> Point + use<>> {
    let shape = [CellShape::Line2, CellShape::Quad4, CellShape::Hex8][axes.len() - 1];
    let corners = space.points(value)?;
    if corners.len() != shape.node_count() {
        return Err(value.expected(&format!("{} points", shape.node_count())));
    }
    Ok(move |point: Point| {
        let mut natural = [0.0; 3];
        for (k, lines) in axes.iter().map(Axis::lines).enumerate() {
            natural[k] = 2.0 * (point[k] - lines[0]) / (lines[lines.len() - 1] - lines[0]) - 1.0;
        }
        let shares = shape.shape_values(natural).into_iter().zip(&corners);
        shares.map(|(share, corner)| share * corner.coords).sum::<Vector>().into()
    })
}
