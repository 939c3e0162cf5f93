//! Nodes, cells and named sets.

mod axis;
mod merge;
mod patch;
mod selection;
mod split;
mod surfaces;

use std::collections::BTreeMap;

pub use axis::Axis;
use ferrocrete_elements::{Cell, CellShape, Point};
pub use patch::Patch;
pub use selection::Selection;

use crate::{Item, ModelError};

/// The point (x, y, 0).
pub fn xy(x: f64, y: f64) -> Point {
    Point::new(x, y, 0.0)
}

/// The point (x, y, z).
pub fn xyz(x: f64, y: f64, z: f64) -> Point {
    Point::new(x, y, z)
}

/// The geometry of a model. Build it from [`Patch`]es, or node by node and cell by cell.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    nodes: Vec<Point>,
    labels: Vec<u64>,
    cells: Vec<Cell>,
    node_sets: BTreeMap<String, Vec<usize>>,
    cell_sets: BTreeMap<String, Vec<usize>>,
}

impl Mesh {
    /// An empty mesh.
    pub fn new() -> Self {
        Self::default()
    }

    /// A mesh of one patch, whose cells are the set `name`.
    ///
    /// # Errors
    /// As [`add_patch`](Self::add_patch).
    pub fn from_patch(name: impl Into<String>, patch: &Patch) -> Result<Self, ModelError> {
        let mut mesh = Self::new();
        mesh.add_patch(name, patch)?;
        Ok(mesh)
    }

    /// Adds a node, and returns its index. Messages call it by that index plus one.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn add_node(&mut self, position: Point) -> Result<usize, ModelError> {
        self.add_labelled_node(self.nodes.len() as u64 + 1, position)
    }

    /// Adds a node that messages call by `label`, and returns its index.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn add_labelled_node(&mut self, label: u64, position: Point) -> Result<usize, ModelError> {
        if !position.iter().all(|coordinate| coordinate.is_finite()) {
            return Err(invalid(format!("node {label} has a coordinate that is not finite")));
        }
        self.nodes.push(position);
        self.labels.push(label);
        Ok(self.nodes.len() - 1)
    }

    /// Adds a cell, and returns its index.
    ///
    /// # Errors
    /// If it has the wrong number of nodes for its shape, or one that does not exist.
    pub fn add_cell(&mut self, cell: Cell) -> Result<usize, ModelError> {
        let (shape, count) = (cell.shape, cell.nodes.len());
        if count != shape.node_count() {
            return Err(invalid(format!(
                "a {shape} cell has {} nodes, not {count}",
                shape.node_count()
            )));
        }
        check_indices("node", &cell.nodes, self.nodes.len())?;
        self.cells.push(cell);
        Ok(self.cells.len() - 1)
    }

    /// Adds nodes to the set `name`, which is created if it is new.
    ///
    /// # Errors
    /// If one does not exist.
    pub fn add_node_set(
        &mut self,
        name: impl Into<String>,
        nodes: &[usize],
    ) -> Result<(), ModelError> {
        check_indices("node", nodes, self.nodes.len())?;
        unite(self.node_sets.entry(name.into()).or_default(), nodes);
        Ok(())
    }

    /// Adds cells to the set `name`, which is created if it is new.
    ///
    /// # Errors
    /// If one does not exist.
    pub fn add_cell_set(
        &mut self,
        name: impl Into<String>,
        cells: &[usize],
    ) -> Result<(), ModelError> {
        check_indices("cell", cells, self.cells.len())?;
        unite(self.cell_sets.entry(name.into()).or_default(), cells);
        Ok(())
    }

    /// The position of each node.
    pub fn nodes(&self) -> &[Point] {
        &self.nodes
    }

    /// The number by which messages call each node.
    pub fn node_labels(&self) -> &[u64] {
        &self.labels
    }

    /// The cells.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The named sets of nodes, each sorted.
    pub fn node_sets(&self) -> &BTreeMap<String, Vec<usize>> {
        &self.node_sets
    }

    /// The named sets of cells, each sorted.
    pub fn cell_sets(&self) -> &BTreeMap<String, Vec<usize>> {
        &self.cell_sets
    }

    /// The lowest and highest corner of the box around all nodes.
    pub fn bounds(&self) -> (Point, Point) {
        bounds(&self.nodes)
    }

    /// The diagonal of that box.
    pub fn size(&self) -> f64 {
        let (min, max) = self.bounds();
        (max - min).norm()
    }

    /// The sides of these cells that no other of them shares, each with the index of its cell.
    pub fn boundary(&self, cells: &[usize]) -> Vec<(usize, Cell)> {
        self.outer_sides(cells, |_| true)
    }

    /// The boundary sides that are `wanted`. Sides that share nodes must get the same answer.
    pub(crate) fn outer_sides(
        &self,
        cells: &[usize],
        wanted: impl Fn(&Cell) -> bool,
    ) -> Vec<(usize, Cell)> {
        // Sorted by their corners, the sides that two cells share are next to each other.
        let mut keys: Vec<([u32; 4], u32, u8)> = Vec::new();
        let mut side = Cell { shape: CellShape::Vertex, nodes: Vec::new() };
        let cell_at = |place: u32| self.cells.get(cells[place as usize]);
        let take_side = |cell: &Cell, number: u8, side: &mut Cell| {
            let (shape, local) = cell.shape.sides()[usize::from(number)];
            side.shape = shape;
            side.nodes.clear();
            side.nodes.extend(local.iter().map(|&node| cell.nodes[node]));
        };
        for place in 0..cells.len() as u32 {
            let Some(cell) = cell_at(place) else { continue };
            for number in 0..cell.shape.sides().len() as u8 {
                take_side(cell, number, &mut side);
                if side.shape.dimension() > 0 && wanted(&side) {
                    let (mut key, corners) =
                        ([u32::MAX; 4], &side.nodes[..side.shape.corner_count()]);
                    key.iter_mut().zip(corners).for_each(|(key, &node)| *key = node as u32);
                    key.sort_unstable();
                    keys.push((key, place, number));
                }
            }
        }
        keys.sort_unstable_by_key(|(key, ..)| key.iter().fold(0, |a, &b| a << 32 | u128::from(b)));
        let single = keys.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1);
        let mut outer: Vec<(u32, u8)> = single.map(|same| (same[0].1, same[0].2)).collect();
        outer.sort_unstable();
        let found = |(place, number)| {
            take_side(cell_at(place)?, number, &mut side);
            Some((cells[place as usize], side.clone()))
        };
        outer.into_iter().filter_map(found).collect()
    }

    /// The distance within which positions count as the same.
    pub(crate) fn tolerance(&self) -> f64 {
        RELATIVE_TOLERANCE * self.size()
    }
}

const RELATIVE_TOLERANCE: f64 = 1e-6;

pub(crate) fn bounds<'a>(points: impl IntoIterator<Item = &'a Point>) -> (Point, Point) {
    let boxes = points.into_iter().map(|&point| (point, point));
    boxes.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default()
}

fn invalid(problem: impl std::fmt::Display) -> ModelError {
    ModelError::new(Item::Mesh, problem)
}

fn check_indices(kind: &str, indices: &[usize], count: usize) -> Result<(), ModelError> {
    match indices.iter().find(|&&index| index >= count) {
        Some(index) => {
            Err(invalid(format!("there is no {kind} of index {index}; the mesh has {count}")))
        }
        None => Ok(()),
    }
}

fn unite(set: &mut Vec<usize>, more: &[usize]) {
    let last = set.len().saturating_sub(1);
    set.extend_from_slice(more);
    if !set[last..].is_sorted_by(|a, b| a < b) {
        set.sort_unstable();
        set.dedup();
    }
}
