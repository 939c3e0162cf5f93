//! What a selection covers of faces, edges or beams: exactly, and also within one of them.
//!
//! The ranges of the selection cut each side into pieces that lie wholly inside or outside of every
//! range. A piece is then selected or not, just as a node is.

use std::{cell::LazyCell, collections::HashSet};

use ferrocrete_elements::{Cell, Point, SideSample, Vector};

use super::{
    Extent, Face, Mesh, Selection, Side, corners,
    selection::{IN_A_LIST, Kind, Rule, centres, marks},
};
use crate::error::Problem;

/// What the candidates stand for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// Faces or edges.
    Sides,
    /// The cells themselves, which sets and points select as they do any cell.
    Cells,
    /// Faces, of which a plane or a line selects those that it crosses.
    Crossed,
}

/// A side, and how much of it is selected.
#[derive(Debug, Clone)]
pub(crate) struct Covered {
    pub(crate) side: Side,
    /// The boxes that hold the selected pieces. They do not overlap.
    pub(crate) pieces: Vec<Extent>,
    /// Whether it is the bottom face of a shell that is meant.
    pub(crate) is_bottom: bool,
}

impl Covered {
    pub(crate) fn is_whole(&self) -> bool {
        self.pieces == [Extent::EVERYWHERE]
    }

    /// Whether a point on the side lies in what is selected of it.
    pub(crate) fn holds(&self, point: &Point, tolerance: f64) -> bool {
        self.pieces.iter().any(|piece| piece.holds(&Extent::between(point, point), tolerance))
    }

    /// What is selected of a straight line, as shares of its length from its first node.
    pub(crate) fn stretches(&self, nodes: &[Point]) -> Vec<[f64; 2]> {
        let [from, to] = [0, 1].map(|end| nodes[self.side.cell.nodes[end]]);
        let stretch = |piece: &Extent| {
            (0..3).filter(|&axis| from[axis] != to[axis]).fold([0.0, 1.0], |[start, end], axis| {
                let share = |bound: Point| (bound[axis] - from[axis]) / (to[axis] - from[axis]);
                let (a, b) = (share(piece.min), share(piece.max));
                [a.min(b).max(start), a.max(b).min(end)]
            })
        };
        self.pieces.iter().map(stretch).filter(|[start, end]| start < end).collect()
    }

    /// The points of a rule for integration over what is selected, within some `limits`.
    pub(crate) fn samples(&self, nodes: &[Point], limits: &Extent) -> Vec<SideSample> {
        let of = |piece: &Extent| samples(&self.side.cell, nodes, &piece.within(limits));
        self.pieces.iter().flat_map(of).collect()
    }
}

fn samples(side: &Cell, nodes: &[Point], piece: &Extent) -> Vec<SideSample> {
    match *piece == Extent::EVERYWHERE {
        true => side.side_samples(nodes),
        false => side.side_samples_within(nodes, &piece.min, &piece.max),
    }
}

/// What a selection covers of some candidates.
#[derive(Debug, Default)]
pub(crate) struct Cover {
    /// In the order of the candidates.
    pub(crate) sides: Vec<Covered>,
    /// A member of a list that selects nothing, in words.
    pub(crate) miss: Option<String>,
    /// Where it may differ from what was meant.
    pub(crate) doubts: Vec<String>,
}

impl Selection {
    /// A quick test that every selected side passes. It depends on the side's nodes alone.
    pub(crate) fn may_cover(&self, mesh: &Mesh) -> Result<impl Fn(&Cell) -> bool + use<>, Problem> {
        let reach = self.0.reach(mesh)?;
        Ok(move |side: &Cell| side.nodes.iter().all(|&node| reach[node]))
    }

    /// What is selected of the `candidates`.
    pub(crate) fn cover(
        &self,
        mesh: &Mesh,
        candidates: Vec<Side>,
        reading: Reading,
    ) -> Result<Cover, Problem> {
        let pieces = Pieces::new(&self.0, mesh, &candidates, reading)?;
        let centres = LazyCell::new(|| centres(mesh));
        let leaf = |rule: &Rule| pieces.leaf(rule, &|| &centres[..]);
        let mask = self.0.mask(&leaf)?;
        let has_nodes = |rule: &Rule| Selection(rule.clone()).some_nodes(mesh).is_ok();
        let miss = self.0.miss(&leaf, &vec![true; mask.len()], &has_nodes)?;
        let mut doubts = self.0.idle_exceptions(&leaf, "piece of what it selects")?;

        let mut sides = Vec::new();
        let marked: Vec<_> = pieces.all.iter().zip(mask).collect();
        let bottoms = self.0.bottoms(mesh);
        for own in marked.chunk_by(|a, b| a.0.side == b.0.side) {
            let chosen = own.iter().filter(|(_, is_chosen)| *is_chosen);
            let mut pieces: Vec<Extent> = chosen.map(|(piece, _)| piece.limits).collect();
            if pieces.is_empty() {
                continue;
            } else if pieces.len() == own.len() {
                pieces = vec![Extent::EVERYWHERE];
            }
            let side = candidates[own[0].0.side].clone();
            let is_bottom = side.cell.shape.dimension() == 2 && bottoms.contains(&side.owners[0]);
            sides.push(Covered { side, pieces, is_bottom });
        }
        self.drop_slivers(mesh, &mut sides);
        doubts.extend(self.0.doubts(mesh, &candidates, &sides, reading));
        Ok(Cover { sides, miss: miss.map(|member| format!("{member}, {IN_A_LIST}")), doubts })
    }
}

impl Rule {
    /// The nodes that a selected side may have.
    fn reach(&self, mesh: &Mesh) -> Result<Vec<bool>, Problem> {
        let both = |rules: &[Self; 2], join: fn(bool, bool) -> bool| {
            let pairs = rules[0].reach(mesh)?.into_iter().zip(rules[1].reach(mesh)?);
            Ok(pairs.map(|(a, b)| join(a, b)).collect())
        };
        match self {
            Self::And(rules) => both(rules, |a, b| a && b),
            Self::Or(rules) => both(rules, |a, b| a || b),
            Self::Except(rules) => rules[0].reach(mesh),
            Self::Within(..) | Self::Segment(..) | Self::Matching(_) => {
                Ok(vec![true; mesh.nodes().len()])
            }
            _ => {
                // A face that has been parted is in its set with the nodes of either side.
                let mut mask = self.leaf(mesh, Kind::Nodes, mesh.nodes())?;
                mesh.originals.iter().for_each(|(&copy, &original)| mask[original] |= mask[copy]);
                mesh.originals.iter().for_each(|(&copy, &original)| mask[copy] = mask[original]);
                Ok(mask)
            }
        }
    }

    /// The shells that its sets name by their bottom face alone.
    fn bottoms(&self, mesh: &Mesh) -> HashSet<usize> {
        match self {
            Self::Set(name) => {
                let set = mesh.side_sets().get(name).map_or(&[][..], Vec::as_slice);
                let is_alone = |cell: &usize| set.binary_search(&(*cell, Face::Top)).is_err();
                let bottoms = set.iter().filter(|(_, face)| *face == Face::Bottom);
                bottoms.map(|&(cell, _)| cell).filter(is_alone).collect()
            }
            Self::And(rules) | Self::Or(rules) => {
                rules.iter().flat_map(|rule| rule.bottoms(mesh)).collect()
            }
            Self::Except(rules) => rules[0].bottoms(mesh),
            _ => HashSet::new(),
        }
    }
}

struct Piece {
    /// The index of its candidate.
    side: usize,
    /// Where it was cut.
    limits: Extent,
    /// The box round it.
    extent: Extent,
}

/// The pieces of all candidates.
struct Pieces<'a> {
    mesh: &'a Mesh,
    tolerance: f64,
    candidates: &'a [Side],
    reading: Reading,
    all: Vec<Piece>,
    /// The nodes that are named by points. It takes several of those to make a side.
    is_named: Vec<bool>,
}

impl<'a> Pieces<'a> {
    fn new(
        rule: &Rule,
        mesh: &'a Mesh,
        candidates: &'a [Side],
        reading: Reading,
    ) -> Result<Self, Problem> {
        let (nodes, tolerance) = (mesh.nodes(), mesh.tolerance());
        let (mut ranges, mut is_named) = (Vec::new(), vec![false; nodes.len()]);
        for leaf in rule.leaves() {
            match leaf {
                Rule::Within(a, b) => ranges.push(Extent::between(a, b)),
                Rule::Segment(from, to) => ranges.push(Extent::along(from, to)),
                Rule::At(_) | Rule::Nearest(_) => {
                    let own = leaf.leaf(mesh, Kind::Nodes, nodes)?;
                    is_named.iter_mut().zip(own).for_each(|(named, own)| *named |= own);
                }
                _ => {}
            }
        }
        let mut all = Vec::new();
        for (side, Side { cell, .. }) in candidates.iter().enumerate() {
            let whole = Extent::around(cell, nodes);
            let mut cut = whole.cut(&ranges, tolerance);
            if cut.len() > 1 {
                cut.retain(|piece| !samples(cell, nodes, piece).is_empty());
            }
            let piece = |limits| Piece { side, limits, extent: whole.within(&limits) };
            all.extend(cut.into_iter().map(piece));
        }
        Ok(Self { mesh, tolerance, candidates, reading, all, is_named })
    }

    /// Whether a rule that combines no others selects each piece.
    fn leaf<'c>(
        &self,
        rule: &Rule,
        centres: &dyn Fn() -> &'c [Point],
    ) -> Result<Vec<bool>, Problem> {
        let (mesh, tolerance) = (self.mesh, self.tolerance);
        let by_nodes = || rule.leaf(mesh, Kind::Nodes, mesh.nodes());
        Ok(match rule {
            Rule::All => vec![true; self.all.len()],
            Rule::Within(a, b) => self.each(Extent::between(a, b), |_| true),
            Rule::Plane(point, normal) => self.whole(|side| self.is_on(side, point, normal)),
            Rule::Segment(from, to) => self.each(Extent::along(from, to), |side| {
                let along = (to - from).normalize();
                match self.reading {
                    Reading::Crossed => {
                        let normal = normal(&side.cell, mesh.nodes());
                        let height = |end: &Point| self.distances(side, end, &normal)[0].abs();
                        height(from).max(height(to)) <= tolerance
                            && self.is_on(side, from, &along.cross(&normal))
                    }
                    _ => self.positions(side).all(|p| (p - from).cross(&along).norm() <= tolerance),
                }
            }),
            Rule::Cylinder(_, axis, _) => {
                // A triangle in the end of a cylinder may have all its nodes on the rim.
                let is_end = |side: &Cell| {
                    side.shape.dimension() == 2 && normal(side, mesh.nodes()).dot(axis).abs() > 0.9
                };
                let mask = by_nodes()?;
                self.whole(|side| has_only(side, &mask) && !is_end(&side.cell))
            }
            _ if self.reading == Reading::Cells => {
                let mask = rule.leaf(mesh, Kind::Cells, centres())?;
                self.whole(|side| mask[side.owners[0]])
            }
            Rule::Set(name) if !is_nodal(mesh, name) => self.of_set(name),
            Rule::At(_) | Rule::Nearest(_) => {
                let own = by_nodes()?;
                let has_it = |side: &Side| side.cell.nodes.iter().any(|&node| own[node]);
                self.whole(|side| has_it(side) && has_only(side, &self.is_named))
            }
            _ => {
                let mask = by_nodes()?;
                self.whole(|side| has_only(side, &mask))
            }
        })
    }

    /// The sides that a set of sides or of cells lists, and those of the cells that it lists.
    fn of_set(&self, name: &str) -> Vec<bool> {
        let mesh = self.mesh;
        let key = |side: &Cell| corners(side, |node| mesh.original(node));
        let (mut cells, mut faces, mut nodes) = (Vec::new(), HashSet::new(), None);
        if let Some(set) = mesh.side_sets().get(name) {
            for &(cell, face) in set {
                match face {
                    Face::Side(_) => faces.extend(mesh.face((cell, face)).map(|f| (cell, key(&f)))),
                    _ => cells.push(cell),
                }
            }
        } else {
            cells.extend(mesh.cell_sets().get(name).into_iter().flatten());
            // Abaqus gives one name to the nodes of a face and to the cells behind it.
            nodes = mesh.node_sets().get(name).map(|set| marks(mesh.nodes().len(), set));
        }
        let flat = cells.iter().map(|&cell| &mesh.cells()[cell]);
        let flat: HashSet<_> = flat.filter(|cell| cell.shape.dimension() < 3).map(key).collect();
        self.whole(|side| {
            let own = key(&side.cell);
            let is_listed = |&owner: &usize| {
                cells.binary_search(&owner).is_ok() || faces.contains(&(owner, own))
            };
            (flat.contains(&own) || side.owners.iter().any(is_listed))
                && nodes.as_ref().is_none_or(|mask| has_only(side, mask))
        })
    }

    /// The pieces within a `range`, of the sides that pass a test.
    fn each(&self, range: Extent, test: impl Fn(&Side) -> bool) -> Vec<bool> {
        let is_selected = |piece: &Piece| {
            range.holds(&piece.extent, self.tolerance) && test(&self.candidates[piece.side])
        };
        self.all.iter().map(is_selected).collect()
    }

    fn whole(&self, test: impl Fn(&Side) -> bool) -> Vec<bool> {
        self.each(Extent::EVERYWHERE, test)
    }

    fn positions(&self, side: &Side) -> impl Iterator<Item = &Point> {
        side.cell.nodes.iter().map(|&node| &self.mesh.nodes()[node])
    }

    /// The least and the largest distance of a side's nodes from a plane.
    fn distances(&self, side: &Side, point: &Point, normal: &Vector) -> [f64; 2] {
        let all = self.positions(side).map(|position| (position - point).dot(normal));
        all.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], d| [low.min(d), high.max(d)])
    }

    fn is_on(&self, side: &Side, point: &Point, normal: &Vector) -> bool {
        let [low, high] = self.distances(side, point, normal);
        match self.reading {
            Reading::Crossed if low < -self.tolerance && self.tolerance < high => true,
            _ => low.abs().max(high.abs()) <= self.tolerance,
        }
    }
}

fn has_only(side: &Side, nodes: &[bool]) -> bool {
    side.cell.nodes.iter().all(|&node| nodes[node])
}

/// Whether a set knows nothing but nodes. That goes for an unknown one too.
pub(super) fn is_nodal(mesh: &Mesh, name: &str) -> bool {
    let mut cells = mesh.cell_sets().get(name).into_iter().flatten();
    !mesh.side_sets().contains_key(name)
        && cells.all(|&cell| mesh.cells()[cell].shape.dimension() == 0)
}

/// The unit normal of a face's corners, or the direction of an edge.
pub(super) fn normal(side: &Cell, nodes: &[Point]) -> Vector {
    let (count, at) = (side.shape.corner_count(), |corner: usize| nodes[side.nodes[corner]]);
    let normal = match count {
        3.. => (at(2) - at(0)).cross(&(at(count - 1) - at(1))),
        _ => at(count - 1) - at(0),
    };
    normal.try_normalize(0.0).unwrap_or_default()
}
