//! Where the sides that a selection covers may not be the ones that were meant.

use std::collections::{HashMap, HashSet};

use ferrocrete_elements::{Cell, Point};

use super::{
    Covered, Face, Mesh, Reading, Side, corners,
    cover::{is_nodal, normal},
    selection::Rule,
};
use crate::error::Shown;

/// Two sides continue one another if the cosine of their angle is above this.
const SMOOTH: f64 = 0.7;

impl Rule {
    /// Warnings on what is `covered` of the `candidates`.
    pub(super) fn doubts(
        &self,
        mesh: &Mesh,
        candidates: &[Side],
        covered: &[Covered],
        reading: Reading,
    ) -> Vec<String> {
        let place = |side: &Side| Shown(&side.cell.centre(mesh.nodes())).to_string();
        let (mut doubts, mut is_by_nodes) = (Vec::new(), false);
        for leaf in self.leaves() {
            is_by_nodes |= matches!(leaf, Self::Nodes(_) | Self::Matching(_))
                || matches!(leaf, Self::Set(name) if is_nodal(mesh, name));
            if let Self::Matching(test) = leaf
                && let Some(side) = candidates.iter().find(|s| is_split(s, mesh, &**test, reading))
            {
                doubts.push(format!(
                    "a custom test holds for only a part of the cell at {}, which counts wholly or \
                     not at all. A box is exact",
                    place(side)
                ));
            }
        }
        if reading != Reading::Sides {
            return doubts;
        }
        if is_by_nodes && let Some(side) = mesh.hemmed_in(covered) {
            doubts.push(format!(
                "the side at {} is selected because all its nodes are, but those also belong to \
                 other selected sides. If it is not meant, select faces or edges in place of nodes",
                place(side)
            ));
        }
        for member in self.members() {
            if let Self::Set(name) = member
                && let Some(side) = mesh.left_out(name, covered)
            {
                doubts.push(format!(
                    "{member} has a side at {} that is not on the boundary of a part, and is left out",
                    Shown(&side.centre(mesh.nodes()))
                ));
            }
        }
        doubts
    }
}

/// Whether a test holds in some places within a side that is taken or left as a whole.
fn is_split(side: &Side, mesh: &Mesh, test: &dyn Fn(&Point) -> bool, reading: Reading) -> bool {
    /// The share of the way from a node to the centre that is looked at.
    const INWARDS: f64 = 1e-3;
    let centre = side.cell.centre(mesh.nodes());
    let mut nodes = side.cell.nodes.iter().map(|&node| &mesh.nodes()[node]);
    let holds_near = |node: &Point| test(&node.lerp(&centre, INWARDS));
    match reading {
        Reading::Cells => nodes.any(|node| holds_near(node) != test(&centre)),
        _ => !nodes.clone().all(test) && (test(&centre) || nodes.any(holds_near)),
    }
}

impl Mesh {
    /// A side whose corners all lie on others that meet it at a fold, and that none continues.
    fn hemmed_in<'a>(&self, covered: &'a [Covered]) -> Option<&'a Side> {
        let around = around_corners(covered.iter().map(|own| &own.side.cell));
        let is_hemmed_in = |side: &&Side| {
            let own = corners_of(&side.cell);
            let others = |node: &usize| around[node].iter().filter(|other| ***other != side.cell);
            let continues = |other: &&Cell| {
                let shared = corners_of(other).iter().filter(|node| own.contains(node)).count();
                shared >= side.cell.shape.dimension() && self.are_parallel(&side.cell, other)
            };
            own.iter().all(|node| others(node).any(|other| !self.are_parallel(&side.cell, other)))
                && !own.iter().flat_map(others).any(continues)
        };
        covered.iter().map(|own| &own.side).find(is_hemmed_in)
    }

    /// A face or an edge that a set lists, and that is missing among the `covered` ones of its kind.
    fn left_out(&self, name: &str, covered: &[Covered]) -> Option<Cell> {
        let dimension = covered.first()?.side.cell.shape.dimension();
        let key = |side: &Cell| corners(side, |node| self.original(node));
        let listed: Vec<(usize, Face)> = match self.side_sets.get(name) {
            Some(sides) => sides.clone(),
            None => self.cell_sets.get(name)?.iter().map(|&cell| (cell, Face::Top)).collect(),
        };
        let taken: HashSet<_> = covered.iter().map(|own| key(&own.side.cell)).collect();
        let mut faces = listed.into_iter().filter_map(|side| self.face(side));
        faces.find(|face| face.shape.dimension() == dimension && !taken.contains(&key(face)))
    }

    /// A side that is covered in part, and that continues one that is covered wholly.
    pub(crate) fn ragged_end<'a>(&self, covered: &'a [Covered]) -> Option<&'a Cell> {
        let whole = covered.iter().filter(|own| own.is_whole());
        let around = around_corners(whole.map(|own| &own.side.cell));
        let continues = |side: &&Cell| {
            let mut others = corners_of(side).iter().filter_map(|node| around.get(node)).flatten();
            others.any(|other| self.are_parallel(side, other))
        };
        covered.iter().filter(|own| !own.is_whole()).map(|own| &own.side.cell).find(continues)
    }

    fn are_parallel(&self, side: &Cell, other: &Cell) -> bool {
        normal(side, &self.nodes).dot(&normal(other, &self.nodes)).abs() > SMOOTH
    }
}

fn corners_of(side: &Cell) -> &[usize] {
    &side.nodes[..side.shape.corner_count()]
}

/// The sides that have each node as a corner.
fn around_corners<'a>(sides: impl Iterator<Item = &'a Cell>) -> HashMap<usize, Vec<&'a Cell>> {
    let mut around: HashMap<usize, Vec<&Cell>> = HashMap::new();
    for side in sides {
        corners_of(side).iter().for_each(|&node| around.entry(node).or_default().push(side));
    }
    around
}
