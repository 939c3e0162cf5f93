//! Nodes at which cells touch without being joined.

use std::collections::BTreeMap;

use ferrocrete_elements::{Cell, Locator};

use super::{Mesh, Selection, selection::marks};

impl Mesh {
    /// Whether all cells come from patches, whose nodes were merged as they were added.
    fn is_of_patches(&self) -> bool {
        self.patch_cells == self.cells.len()
    }

    fn nodes_of<'a>(&self, cells: impl IntoIterator<Item = &'a Cell>) -> Vec<usize> {
        let is_used = marks(self.nodes.len(), cells.into_iter().flat_map(|cell| &cell.nodes));
        (0..is_used.len()).filter(|&node| is_used[node]).collect()
    }

    /// The groups of nodes of these cells that lie in one place.
    pub(crate) fn coincident_nodes(&self, cells: &[usize]) -> Vec<Vec<usize>> {
        if self.is_of_patches() {
            return Vec::new();
        }
        let places = self.places(&self.nodes_of(cells.iter().map(|&cell| &self.cells[cell])));
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (node, first) in places.into_iter().filter(|(node, first)| node != first) {
            groups.entry(first).or_insert_with(|| vec![first]).push(node);
        }
        groups.into_values().collect()
    }

    /// The nodes at which some of these cells touch others of their dimension that have no node
    /// there. Lines touch anywhere, and other cells on their boundary.
    pub(crate) fn hanging_nodes(&self, cells: &[usize]) -> Vec<usize> {
        let (mut hanging, tolerance) = (Vec::new(), self.tolerance());
        for dimension in 1..=3 {
            let is_own = |cell: &usize| self.cells[*cell].shape.dimension() == dimension;
            let own: Vec<usize> = cells.iter().copied().filter(is_own).collect();
            let sides: Vec<Cell> = match dimension {
                1 => own.iter().map(|&cell| self.cells[cell].clone()).collect(),
                // Patches that are plane or solid are refused if they do not fit.
                _ if self.is_of_patches() && (dimension == 3 || self.are_plane(&own)) => continue,
                _ => self.boundary(&own).into_iter().map(|(_, side)| side).collect(),
            };
            // A locator gives the first side that holds a node, which may be one of its own.
            let (forwards, backwards): (Vec<&Cell>, Vec<&Cell>) =
                (sides.iter().collect(), sides.iter().rev().collect());
            let orders = [forwards, backwards].map(|all| (Locator::new(&self.nodes, &all), all));
            hanging.extend(self.nodes_of(&sides).into_iter().filter(|&node| {
                let position = &self.nodes[node];
                let is_apart = |other: &usize| (self.nodes[*other] - position).norm() > tolerance;
                orders.iter().any(|(locator, all)| {
                    locator
                        .locate(position)
                        .is_some_and(|at| all[at.cell].nodes.iter().all(is_apart))
                })
            }));
        }
        hanging
    }

    /// Whether each node is meant to be left unjoined.
    pub(crate) fn unjoined(&self) -> Vec<bool> {
        let nodes = Selection::set(Self::UNJOINED).some_nodes(self).unwrap_or_default();
        marks(self.nodes.len(), &nodes)
    }
}
