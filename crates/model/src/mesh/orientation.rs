//! Which way round the cells of a plane part run.

use ferrocrete_elements::{Cell, Formulation, Point};

use super::{Face, Mesh, corners};

impl Mesh {
    /// Whether these cells make a part that has no top face, so that their way round means nothing.
    pub(crate) fn is_plane_part(&self, cells: &[usize], formulation: &dyn Formulation) -> bool {
        !formulation.has_top_face()
            && formulation.opposite_nodes().is_empty()
            && self.are_plane(cells)
    }

    /// Whether all these cells are surfaces in one plane normal to z.
    pub(super) fn are_plane(&self, cells: &[usize]) -> bool {
        let Some(all) = cells.iter().map(|&cell| self.cells.get(cell)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        if all.iter().any(|cell| cell.shape.dimension() != 2) {
            return false;
        }
        let nodes = all.iter().flat_map(|cell| &cell.nodes).map(|&node| &self.nodes[node]);
        let (min, max) = super::bounds(nodes);
        max.z - min.z <= self.tolerance()
    }

    /// Those of some plane cells whose nodes run clockwise.
    pub(crate) fn clockwise(&self, cells: &[usize]) -> Vec<usize> {
        cells.iter().copied().filter(|&cell| area(&self.cells[cell], &self.nodes) < 0.0).collect()
    }

    /// Reverses the nodes of these plane cells, which are sorted. Their edges stay in their sets.
    pub(crate) fn turn(&mut self, cells: &[usize]) {
        for &cell in cells {
            let Cell { shape, nodes } = &mut self.cells[cell];
            let corners = shape.corner_count();
            nodes[1..corners].reverse();
            if shape.is_quadratic() {
                nodes[corners..2 * corners].reverse();
            }
        }
        for set in self.side_sets.values_mut() {
            for (cell, face) in set.iter_mut().filter(|side| cells.binary_search(&side.0).is_ok()) {
                if let Face::Side(index) = face {
                    *index = self.cells[*cell].shape.corner_count() - 1 - *index;
                }
            }
            set.sort_unstable();
        }
        self.turned.extend(cells);
    }

    /// Where plane cells that run anticlockwise, each given with its part, fold over: the middle of
    /// an edge, and the part of one of two cells that lie on the same side of it.
    ///
    /// Parts may lie on each other. Between two of them it is a fold only if the cells were listed
    /// in opposite senses, differ in their corners, and are the only ones at that edge.
    pub(crate) fn fold(
        &self,
        cells: impl Iterator<Item = (usize, usize)>,
    ) -> Option<(Point, usize)> {
        let mut edges = Vec::new();
        for (cell, part) in cells {
            let Cell { shape, nodes } = &self.cells[cell];
            for (_, local) in shape.sides() {
                let (from, to) = (nodes[local[0]], nodes[local[1]]);
                edges.extend((from != to).then_some((
                    [from.min(to), from.max(to)],
                    from,
                    part,
                    cell,
                )));
            }
        }
        edges.sort_unstable();
        let key = |cell: usize| corners(&self.cells[cell], |node| node);
        edges.chunk_by(|a, b| a.0 == b.0).find_map(|same| {
            let folds = |pair: &&[([usize; 2], usize, usize, usize)]| {
                let [(_, from, part, cell), (_, other_from, other_part, other)] =
                    [pair[0], pair[1]];
                let is_reversed = || self.turned.contains(&cell) != self.turned.contains(&other);
                from == other_from
                    && key(cell) != key(other)
                    && (part == other_part || (same.len() == 2 && is_reversed()))
            };
            let ([a, b], _, part, _) = same.windows(2).find(folds)?[1];
            Some((nalgebra::center(&self.nodes[a], &self.nodes[b]), part))
        })
    }
}

/// Twice the area within the nodes on a cell's outline. It is negative if they run clockwise.
fn area(cell: &Cell, nodes: &[Point]) -> f64 {
    let at = |local: usize| nodes[cell.nodes[local]] - nodes[cell.nodes[0]];
    let swept = |from: usize, to: usize| at(from).cross(&at(to)).z;
    let of_edge = |edge: &[usize]| match *edge {
        [from, to, middle] => swept(from, middle) + swept(middle, to),
        _ => swept(edge[0], edge[1]),
    };
    cell.shape.sides().iter().map(|(_, edge)| of_edge(edge)).sum()
}
