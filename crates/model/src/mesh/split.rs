//! Parting a mesh along sides of its cells, to make room for interface elements.

use std::collections::{BTreeMap, BTreeSet};

use ferrocrete_elements::{Cell, CellShape};

use super::{Mesh, corners, merge::NodeFinder, unite};
use crate::error::{Problem, Shown};

/// One face of an interface element, and the node opposite each of its own.
pub(crate) type Faces = Vec<(Cell, Vec<usize>)>;

/// A side as the index of its cell, and its place among that cell's sides.
type Side = (usize, usize);

impl Mesh {
    /// The faces on the `chosen` sides of `bodies`.
    ///
    /// Sides between two cells are parted, and sides that already lie on each other are paired. Only
    /// if there are none of either do sides on the boundary count: they face new nodes, which
    /// become the set `outside`.
    pub(crate) fn part_along(
        &mut self,
        bodies: &[usize],
        chosen: &[Cell],
        outside: &str,
    ) -> Result<Faces, Problem> {
        let nodes: BTreeSet<usize> = chosen.iter().flat_map(|side| &side.nodes).copied().collect();
        let place = self.places(&Vec::from_iter(nodes));
        let chosen: BTreeSet<_> = chosen.iter().map(|side| corners(side, |node| node)).collect();
        let mut at_place: BTreeMap<Vec<usize>, Vec<Side>> = BTreeMap::new();
        for &cell in bodies {
            for (index, side) in self.cells[cell].sides().iter().enumerate() {
                let key: Option<Vec<usize>> =
                    side.nodes.iter().map(|node| place.get(node).copied()).collect();
                if let Some(key) = key.filter(|_| chosen.contains(&corners(side, |node| node))) {
                    at_place.entry(sorted(key)).or_default().push((cell, index));
                }
            }
        }
        if let Some(sides) = at_place.values().find(|sides| sides.len() > 2) {
            let centre = self.side(sides[0]).centre(&self.nodes);
            return Err(format!("more than two cells meet in the side at {}", Shown(&centre)));
        }
        let pairs: Vec<[Side; 2]> =
            at_place.values().filter_map(|sides| sides[..].try_into().ok()).collect();
        if pairs.is_empty() {
            let faces = at_place.values().map(|sides| self.side(sides[0])).collect();
            return Ok(self.ground(faces, outside));
        }

        let old = self.cells.clone();
        self.separate(bodies, &pairs);
        let facing = |&[near, far]: &[Side; 2]| {
            let before = |(cell, index): Side| old[cell].sides().swap_remove(index).nodes;
            let beyond: BTreeMap<usize, usize> =
                before(far).iter().map(|node| place[node]).zip(self.side(far).nodes).collect();
            (self.side(near), before(near).iter().map(|node| beyond[&place[node]]).collect())
        };
        let mut faces: Faces = pairs.iter().map(facing).collect();
        faces.retain(|(face, opposite)| face.nodes != *opposite);
        Ok(faces)
    }

    /// The faces of points, or of the mesh's own line cells, whose nodes are all `selected`. Each
    /// faces the other selected nodes that lie on its own; where none do, new ones in the set
    /// `outside`.
    pub(crate) fn link(
        &mut self,
        dimension: usize,
        selected: &[usize],
        outside: &str,
    ) -> Result<Faces, Problem> {
        let place = self.places(selected);
        let mut at_place: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        place.iter().for_each(|(&node, &first)| at_place.entry(first).or_default().push(node));
        if let Some(nodes) = at_place.values().find(|nodes| nodes.len() > 2) {
            let position = Shown(&self.nodes[nodes[0]]);
            return Err(format!("{} nodes lie at {position}; select two of them", nodes.len()));
        }
        let mut faces: Vec<Cell> = if dimension == 0 {
            at_place
                .keys()
                .map(|&node| Cell { shape: CellShape::Vertex, nodes: vec![node] })
                .collect()
        } else {
            let is_selected = |cell: &&Cell| {
                cell.shape.dimension() == dimension
                    && cell.nodes.iter().all(|node| place.contains_key(node))
            };
            self.cells.iter().filter(is_selected).cloned().collect()
        };
        let mut seen = BTreeSet::new();
        faces.retain(|face| seen.insert(sorted(face.nodes.iter().map(|n| place[n]).collect())));
        let partner = |node: &usize| at_place[&place[node]].iter().find(|&n| n != node).copied();
        if faces.iter().flat_map(|face| &face.nodes).all(|node| partner(node).is_none()) {
            return Ok(self.ground(faces, outside));
        }
        let facing = |face: Cell| {
            let found = |node: &usize| {
                let position = Shown(&self.nodes[*node]);
                partner(node).ok_or_else(|| format!("no second node lies at {position}"))
            };
            let opposite = face.nodes.iter().map(found).collect::<Result<_, _>>()?;
            Ok((face, opposite))
        };
        faces.into_iter().map(facing).collect()
    }

    /// For each of these nodes, the first of them that lies in the same place.
    pub(super) fn places(&self, nodes: &[usize]) -> BTreeMap<usize, usize> {
        let mut finder = NodeFinder::new(self.tolerance());
        let first = |&node: &usize| {
            let position = &self.nodes[node];
            let found = finder.find(position, &self.nodes);
            (node, found.unwrap_or_else(|| finder.insert(position, node)))
        };
        nodes.iter().map(first).collect()
    }

    fn side(&self, (cell, index): Side) -> Cell {
        self.cells[cell].sides().swap_remove(index)
    }

    /// Gives a node of these sides one copy for each further group of cells round it that only
    /// they join. The tip of a crack has one group, and so stays one node.
    fn separate(&mut self, bodies: &[usize], pairs: &[[Side; 2]]) {
        let cut: BTreeSet<Side> = pairs.iter().flatten().copied().collect();
        let mut around: BTreeMap<usize, Vec<usize>> =
            cut.iter().flat_map(|&side| self.side(side).nodes).map(|n| (n, Vec::new())).collect();
        for (index, cell) in self.cells.iter().enumerate() {
            for node in &cell.nodes {
                around.entry(*node).and_modify(|cells| cells.push(index));
            }
        }
        let old = self.cells.clone();
        let joints = |cell: usize| {
            let sides = old[cell].sides().into_iter().enumerate();
            let whole = sides.filter(|&(index, _)| !cut.contains(&(cell, index)));
            whole.map(|(_, side)| sorted(side.nodes)).collect::<BTreeSet<_>>()
        };
        for (node, cells) in around {
            let (mut left, others): (Vec<usize>, Vec<usize>) =
                cells.into_iter().partition(|cell| bodies.binary_search(cell).is_ok());
            let mut groups = Vec::new();
            while let Some(first) = left.pop() {
                let (mut group, mut next) = (vec![first], 0);
                while let Some(sides) = group.get(next).map(|&cell| joints(cell)) {
                    group.extend(left.extract_if(.., |cell| !joints(*cell).is_disjoint(&sides)));
                    next += 1;
                }
                groups.push(group);
            }
            // A boundary cell or a truss goes with the group that has all its nodes.
            let holds = |group: &[usize], other: usize| {
                let has =
                    |cell: &usize| old[other].nodes.iter().all(|n| old[*cell].nodes.contains(n));
                group.iter().any(has)
            };
            for (index, group) in groups.iter().enumerate().skip(1) {
                let copy = self.copy(node);
                for set in
                    self.node_sets.values_mut().filter(|set| set.binary_search(&node).is_ok())
                {
                    set.push(copy);
                }
                let follows =
                    |other: &&usize| groups.iter().position(|g| holds(g, **other)) == Some(index);
                for &cell in group.iter().chain(others.iter().filter(follows)) {
                    let nodes = self.cells[cell].nodes.iter_mut();
                    nodes.filter(|own| **own == node).for_each(|own| *own = copy);
                }
            }
        }
    }

    /// Puts new nodes opposite these faces, and into the set `outside`.
    fn ground(&mut self, faces: Vec<Cell>, outside: &str) -> Faces {
        let nodes: BTreeSet<usize> = faces.iter().flat_map(|face| &face.nodes).copied().collect();
        let copies: BTreeMap<usize, usize> = nodes.into_iter().map(|n| (n, self.copy(n))).collect();
        let set = self.node_sets.entry(outside.into()).or_default();
        unite(set, &copies.values().copied().collect::<Vec<_>>());
        let facing = |face: Cell| {
            let opposite = face.nodes.iter().map(|node| copies[node]).collect();
            (face, opposite)
        };
        faces.into_iter().map(facing).collect()
    }

    /// A new node in the same place, which messages call by the same number.
    fn copy(&mut self, node: usize) -> usize {
        self.nodes.push(self.nodes[node]);
        self.labels.push(self.labels[node]);
        self.originals.insert(self.nodes.len() - 1, self.original(node));
        self.nodes.len() - 1
    }
}

fn sorted(mut nodes: Vec<usize>) -> Vec<usize> {
    nodes.sort_unstable();
    nodes
}
