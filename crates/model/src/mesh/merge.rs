//! Joining a patch to a mesh at the nodes that they share.

use std::collections::HashMap;

use ferrocrete_elements::{Cell, Locator, Point, Vector};

use super::{Mesh, Patch, RELATIVE_TOLERANCE, bounds, invalid};
use crate::{ModelError, error::Shown};

impl Mesh {
    /// Adds a patch, and its cells to the set `name`. Nodes that coincide become one.
    ///
    /// # Errors
    /// If the patch is invalid, or touches cells of its own dimension without sharing their
    /// nodes, which would leave a gap. The mesh is then unchanged.
    pub fn add_patch(&mut self, name: impl Into<String>, patch: &Patch) -> Result<(), ModelError> {
        let addition = patch.generate()?;
        let (node_count, cell_count) = (self.nodes.len(), self.cells.len());
        let joined = self.join(addition).and_then(|()| {
            self.add_cell_set(name, &(cell_count..self.cells.len()).collect::<Vec<_>>())
        });
        if joined.is_err() {
            self.nodes.truncate(node_count);
            self.labels.truncate(node_count);
            self.cells.truncate(cell_count);
        }
        self.patch_cells += self.cells.len() - cell_count;
        joined
    }

    /// Only what is near the addition is indexed, so that many small patches stay cheap.
    fn join(&mut self, addition: Mesh) -> Result<(), ModelError> {
        let (min, max) = bounds(self.nodes.iter().chain(&addition.nodes));
        let tolerance = RELATIVE_TOLERANCE * (max - min).norm();
        let reach = Reach::of(&addition.nodes, 0.0, tolerance);
        let mut finder = NodeFinder::new(tolerance);
        for (node, position) in self.nodes.iter().enumerate() {
            if reach.meets(&Reach(*position, *position)) {
                finder.insert(position, node);
            }
        }

        let old_count = self.cells.len();
        let mut merged: Vec<Option<usize>> = vec![None; addition.nodes.len()];
        for mut cell in addition.cells {
            for node in &mut cell.nodes {
                let position = addition.nodes[*node];
                let index = match merged[*node].or_else(|| finder.find(&position, &self.nodes)) {
                    Some(index) => index,
                    None => finder.insert(&position, self.add_node(position)?),
                };
                merged[*node] = Some(index);
                *node = index;
            }
            self.add_cell(cell)?;
        }

        let (old, new) = self.cells.split_at(old_count);
        let dimension = new.first().map_or(0, |cell| cell.shape.dimension());
        if dimension < 2 || old.is_empty() || old.iter().any(|c| c.shape.dimension() > dimension) {
            return Ok(());
        }
        if dimension == 2 && self.nodes.iter().any(|node| node.z != 0.0) {
            return Ok(());
        }
        let old = old.iter().filter(|cell| cell.shape.dimension() == dimension);
        let old = self.cells_near(old, &new.iter().collect::<Vec<_>>(), tolerance);
        let new = self.cells_near(new.iter(), &old, tolerance);
        self.check_fit(&old, &new)?;
        self.check_fit(&new, &old)
    }

    /// Those of `cells` that may touch the box round the `others`.
    fn cells_near<'a>(
        &self,
        cells: impl Iterator<Item = &'a Cell>,
        others: &[&Cell],
        tolerance: f64,
    ) -> Vec<&'a Cell> {
        let reach = |cell: &Cell| {
            // A curved side bulges beyond its nodes.
            let bulge = if cell.shape.is_quadratic() { 0.25 } else { 0.0 };
            Reach::of(cell.nodes.iter().map(|&node| &self.nodes[node]), bulge, tolerance)
        };
        let all = others.iter().map(|cell| reach(cell));
        let whole = all.reduce(|a, b| Reach(a.0.inf(&b.0), a.1.sup(&b.1)));
        let Some(whole) = whole else { return Vec::new() };
        // Most cells have all their nodes beyond one face of the box, which is quicker to tell.
        let beyond: Vec<u8> =
            self.nodes.iter().map(|node| whole.faces_passed(node, tolerance)).collect();
        let is_clear = |cell: &Cell| {
            !cell.shape.is_quadratic()
                && cell.nodes.iter().fold(u8::MAX, |faces, &node| faces & beyond[node]) != 0
        };
        cells.filter(|cell| !is_clear(cell) && whole.meets(&reach(cell))).collect()
    }

    /// No node of `guests` may lie on a cell of `hosts` without being a node of it.
    fn check_fit(&self, hosts: &[&Cell], guests: &[&Cell]) -> Result<(), ModelError> {
        let locator = Locator::new(&self.nodes, hosts);
        let mut is_cleared = vec![false; self.nodes.len()];
        for &node in hosts.iter().flat_map(|cell| &cell.nodes) {
            is_cleared[node] = true;
        }
        for &node in guests.iter().flat_map(|cell| &cell.nodes) {
            if !std::mem::replace(&mut is_cleared[node], true)
                && locator.locate(&self.nodes[node]).is_some()
            {
                return Err(invalid(format!(
                    "two patches meet at {}, but only one has a node there; give them the same \
                     mesh lines and cell order where they touch",
                    Shown(&self.nodes[node])
                )));
            }
        }
        Ok(())
    }
}

/// The lowest and the highest corner of a box.
struct Reach(Point, Point);

impl Reach {
    /// The box round some points, grown by a `share` of its diagonal and by a `margin`.
    fn of<'a>(points: impl IntoIterator<Item = &'a Point>, share: f64, margin: f64) -> Self {
        let (min, max) = bounds(points);
        let growth = Vector::repeat(share * (max - min).norm() + margin);
        Self(min - growth, max + growth)
    }

    /// A bit for each face that the point lies beyond by more than `margin`.
    fn faces_passed(&self, point: &Point, margin: f64) -> u8 {
        (0..3).fold(0, |faces, axis| {
            let below = u8::from(point[axis] + margin < self.0[axis]);
            faces << 2 | below << 1 | u8::from(point[axis] - margin > self.1[axis])
        })
    }

    fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.0[axis] <= other.1[axis] && other.0[axis] <= self.1[axis])
    }
}

/// Nodes in bins far larger than the tolerance, so that a search nearly always opens only one.
pub(super) struct NodeFinder {
    tolerance: f64,
    bins: HashMap<[i64; 3], Vec<usize>>,
}

impl NodeFinder {
    pub(super) fn new(tolerance: f64) -> Self {
        Self { tolerance, bins: HashMap::new() }
    }

    fn bin(&self, position: &Point, shift: f64) -> [i64; 3] {
        [0, 1, 2].map(|axis| ((position[axis] + shift) / (100.0 * self.tolerance)).round() as i64)
    }

    pub(super) fn insert(&mut self, position: &Point, node: usize) -> usize {
        self.bins.entry(self.bin(position, 0.0)).or_default().push(node);
        node
    }

    pub(super) fn find(&self, position: &Point, nodes: &[Point]) -> Option<usize> {
        let (low, high) = (self.bin(position, -self.tolerance), self.bin(position, self.tolerance));
        let range = |axis: usize| low[axis]..=high[axis];
        let bins =
            range(0).flat_map(|i| range(1).flat_map(move |j| range(2).map(move |k| [i, j, k])));
        let mut near = bins.filter_map(|bin| self.bins.get(&bin)).flatten().copied();
        near.find(|&node| (nodes[node] - position).norm() <= self.tolerance)
    }
}
