//! The faces and edges of cells, and named sets of them.

use std::collections::BTreeMap;

use ferrocrete_elements::{Cell, CellShape};

use super::{Mesh, invalid};
use crate::ModelError;

/// One of the faces or edges of a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Face {
    /// The side with this index in [`CellShape::sides`]: a face of a solid, an edge of a plane cell
    /// or a shell, or an end of a line.
    Side(usize),
    /// The cell itself. On a shell, that is its top face.
    Top,
    /// The bottom face of a shell. A pressure on it pushes towards the top.
    Bottom,
}

/// A face or an edge that may be selected.
#[derive(Debug, Clone)]
pub(crate) struct Side {
    /// Its shape and nodes, in the order that the first owner gives them.
    pub(crate) cell: Cell,
    /// The cells that have it as a side, or that are it.
    pub(crate) owners: Vec<usize>,
}

impl From<(usize, Cell)> for Side {
    fn from((owner, cell): (usize, Cell)) -> Self {
        Self { cell, owners: vec![owner] }
    }
}

/// The sorted corners of a face, an edge or a point.
pub(crate) type Corners = [usize; 4];

/// What all cells on the same corners have in common. `name` gives the number of each node.
pub(crate) fn corners(side: &Cell, name: impl Fn(usize) -> usize) -> Corners {
    let mut corners = [usize::MAX; 4];
    let own = &side.nodes[..side.shape.corner_count()];
    corners.iter_mut().zip(own).for_each(|(corner, &node)| *corner = name(node));
    corners.sort_unstable();
    corners
}

impl Mesh {
    /// Adds faces or edges, each with the index of its cell, to the set `name`, which is created if
    /// it is new. A load on the set acts on exactly these. It also selects their nodes.
    ///
    /// # Errors
    /// If a cell does not exist, or has no such side.
    pub fn add_side_set(
        &mut self,
        name: impl Into<String>,
        sides: &[(usize, Face)],
    ) -> Result<(), ModelError> {
        if let Some((cell, face)) = sides.iter().find(|&&side| self.face(side).is_none()) {
            return Err(invalid(format!("there is no cell of index {cell} with a face {face:?}")));
        }
        let set = self.side_sets.entry(name.into()).or_default();
        set.extend_from_slice(sides);
        set.sort_unstable();
        set.dedup();
        Ok(())
    }

    /// The named sets of faces and edges, each sorted.
    pub fn side_sets(&self) -> &BTreeMap<String, Vec<(usize, Face)>> {
        &self.side_sets
    }

    /// The shape and nodes of a face of a cell, if it has that one.
    pub(super) fn face(&self, (cell, face): (usize, Face)) -> Option<Cell> {
        let cell = self.cells.get(cell)?;
        let Face::Side(index) = face else {
            return (cell.shape.dimension() < 3).then(|| cell.clone());
        };
        let &(shape, local) = cell.shape.sides().get(index)?;
        Some(Cell { shape, nodes: local.iter().map(|&node| cell.nodes[node]).collect() })
    }

    /// The node that this one was parted from, or else itself.
    pub(crate) fn original(&self, node: usize) -> usize {
        self.originals.get(&node).copied().unwrap_or(node)
    }

    /// The `wanted` sides of these cells, inner ones included. Each is listed once.
    pub(crate) fn distinct_sides(
        &self,
        cells: &[usize],
        wanted: impl Fn(&Cell) -> bool,
    ) -> Vec<Side> {
        let mut sides: BTreeMap<Corners, Side> = BTreeMap::new();
        for &owner in cells {
            for cell in self.cells[owner].sides().into_iter().filter(&wanted) {
                let entry = sides.entry(corners(&cell, |node| node));
                entry.or_insert(Side { cell, owners: Vec::new() }).owners.push(owner);
            }
        }
        sides.into_values().collect()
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
        // Parts may lie on each other, cell on cell. The first of those stands for all.
        let are_twins = |a: u32, b: u32| {
            let both = cell_at(a).zip(cell_at(b));
            both.is_some_and(|(a, b)| a.nodes.iter().all(|node| b.nodes.contains(node)))
        };
        let groups = keys.chunk_by(|a, b| a.0 == b.0);
        let single = groups.filter(|same| same[1..].iter().all(|own| are_twins(own.1, same[0].1)));
        let first = |same: &[(_, u32, u8)]| same.iter().map(|own| (own.1, own.2)).min();
        let mut outer: Vec<(u32, u8)> = single.filter_map(first).collect();
        outer.sort_unstable();
        let found = |(place, number)| {
            take_side(cell_at(place)?, number, &mut side);
            Some((cells[place as usize], side.clone()))
        };
        outer.into_iter().filter_map(found).collect()
    }
}
