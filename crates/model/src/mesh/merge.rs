//! Joining a patch to a mesh at the nodes that they share.

use std::collections::HashMap;

use ferrocrete_elements::{Cell, Locator, Point};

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
        let (min, max) = bounds(self.nodes.iter().chain(&addition.nodes));
        let mut finder = NodeFinder::new(RELATIVE_TOLERANCE * (max - min).norm());
        for (node, position) in self.nodes.iter().enumerate() {
            finder.insert(position, node);
        }

        let mut joined = self.clone();
        let mut merged: Vec<Option<usize>> = vec![None; addition.nodes.len()];
        for mut cell in addition.cells {
            for node in &mut cell.nodes {
                let position = addition.nodes[*node];
                let index = match merged[*node].or_else(|| finder.find(&position, &joined.nodes)) {
                    Some(index) => index,
                    None => finder.insert(&position, joined.add_node(position)?),
                };
                merged[*node] = Some(index);
                *node = index;
            }
            joined.add_cell(cell)?;
        }

        let (old, new) = joined.cells.split_at(self.cells.len());
        joined.check_fit(old, new)?;
        joined.check_fit(new, old)?;
        joined.add_cell_set(name, &(self.cells.len()..joined.cells.len()).collect::<Vec<_>>())?;
        *self = joined;
        Ok(())
    }

    /// No node of `guests` may lie on a cell of `hosts` without being a node of it.
    fn check_fit(&self, hosts: &[Cell], guests: &[Cell]) -> Result<(), ModelError> {
        let dimension =
            hosts.iter().chain(guests).map(|cell| cell.shape.dimension()).max().unwrap_or(0);
        let is_body = |cell: &&Cell| dimension > 1 && cell.shape.dimension() == dimension;
        let hosts: Vec<&Cell> = hosts.iter().filter(is_body).collect();
        let is_flat = dimension == 3 || self.nodes.iter().all(|node| node.z == 0.0);
        if hosts.is_empty() || guests.is_empty() || !is_flat {
            return Ok(());
        }
        let locator = Locator::new(&self.nodes, &hosts);
        let mut is_cleared = vec![false; self.nodes.len()];
        for &node in hosts.iter().flat_map(|cell| &cell.nodes) {
            is_cleared[node] = true;
        }
        for &node in guests.iter().filter(is_body).flat_map(|cell| &cell.nodes) {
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
