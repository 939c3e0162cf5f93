//! Nodes, cells and named sets.

mod axis;
mod cover;
mod doubts;
mod extent;
mod joints;
mod lists;
mod margin;
mod merge;
mod orientation;
mod patch;
mod selection;
mod sides;
mod split;
mod surfaces;
mod words;

use std::collections::{BTreeMap, BTreeSet};

pub use axis::Axis;
pub(crate) use cover::{Cover, Covered, Reading};
pub(crate) use extent::Extent;
use ferrocrete_elements::{Cell, Point};
pub use patch::Patch;
pub use selection::Selection;
pub use sides::Face;
pub(crate) use sides::{Side, corners};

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
    side_sets: BTreeMap<String, Vec<(usize, Face)>>,
    /// For each node that an interface has made, the one that it was parted from.
    originals: BTreeMap<usize, usize>,
    /// The plane cells that were listed clockwise.
    turned: BTreeSet<usize>,
    /// How many cells come from patches.
    patch_cells: usize,
    warnings: Vec<String>,
}

impl Mesh {
    /// The name of the set whose nodes may lie on other nodes without a warning, as on the two
    /// faces of a notch.
    pub const UNJOINED: &str = "unjoined";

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

    /// Adds a warning, such as what an import left out. The results of every model of this mesh
    /// repeat it.
    pub fn add_warning(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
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
