//! Choosing nodes and cells by name or by geometry.

use std::{cell::LazyCell, sync::Arc};

use ferrocrete_elements::{Point, Vector};

use super::{Face, Mesh};
use crate::{
    Item, ModelError,
    error::{Blame, Problem, Shown},
};

/// A choice of nodes, cells or sides, which is made once the mesh is known.
///
/// A region selects the nodes that lie in it, and the cells whose centres do. For a load, a plate
/// or a bedding it selects exactly the pieces of faces, edges or beams that lie in it, also within
/// a cell. Positions may be off by a millionth of the mesh's size. A string converts to the set of
/// that name.
#[derive(Clone)]
pub struct Selection(pub(super) Rule);

#[derive(Clone)]
pub(super) enum Rule {
    All,
    Set(String),
    Nodes(Vec<usize>),
    At(Point),
    Nearest(Point),
    Within(Point, Point),
    Plane(Point, Vector),
    Segment(Point, Point),
    Cylinder(Point, Vector, f64),
    Matching(Arc<dyn Fn(&Point) -> bool + Send + Sync>),
    And(Box<[Rule; 2]>),
    Or(Box<[Rule; 2]>),
    Except(Box<[Rule; 2]>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Nodes,
    Cells,
}

impl Selection {
    /// Everything.
    pub fn all() -> Self {
        Self(Rule::All)
    }

    /// A named set. A set of cells also selects their nodes and sides, a set of sides their nodes,
    /// and a set of nodes the cells and sides made of them.
    pub fn set(name: impl Into<String>) -> Self {
        Self(Rule::Set(name.into()))
    }

    /// Nodes by their indices in the mesh.
    pub fn of_nodes(nodes: impl Into<Vec<usize>>) -> Self {
        Self(Rule::Nodes(nodes.into()))
    }

    /// What lies exactly at a point.
    pub fn at(point: Point) -> Self {
        Self(Rule::At(point))
    }

    /// The one node or cell nearest to a point.
    pub fn nearest(point: Point) -> Self {
        Self(Rule::Nearest(point))
    }

    /// The box with these opposite corners. Coordinates may be infinite.
    pub fn within(corner: Point, opposite: Point) -> Self {
        Self(Rule::Within(corner, opposite))
    }

    /// The plane x = `value`.
    pub fn x(value: f64) -> Self {
        Self::plane(Point::new(value, 0.0, 0.0), Vector::x())
    }

    /// The plane y = `value`.
    pub fn y(value: f64) -> Self {
        Self::plane(Point::new(0.0, value, 0.0), Vector::y())
    }

    /// The plane z = `value`.
    pub fn z(value: f64) -> Self {
        Self::plane(Point::new(0.0, 0.0, value), Vector::z())
    }

    /// The plane through a point with this normal.
    pub fn plane(point: Point, normal: Vector) -> Self {
        Self(Rule::Plane(point, normal.normalize()))
    }

    /// The straight line between two points.
    pub fn segment(from: Point, to: Point) -> Self {
        Self(Rule::Segment(from, to))
    }

    /// The surface of a cylinder whose axis passes through `point`. In the plane, a circle.
    pub fn cylinder(point: Point, axis: Vector, radius: f64) -> Self {
        Self(Rule::Cylinder(point, axis.normalize(), radius))
    }

    /// The positions that pass a test of your own. It takes whole sides, by their nodes, and whole
    /// beams, by their centres.
    pub fn matching(test: impl Fn(&Point) -> bool + Send + Sync + 'static) -> Self {
        Self(Rule::Matching(Arc::new(test)))
    }

    /// What both select.
    pub fn and(self, other: impl Into<Self>) -> Self {
        Self(Rule::And(Box::new([self.0, other.into().0])))
    }

    /// What either selects. It is an error if one of them selects nothing.
    pub fn or(self, other: impl Into<Self>) -> Self {
        Self(Rule::Or(Box::new([self.0, other.into().0])))
    }

    /// What this selects and the other does not.
    pub fn except(self, other: impl Into<Self>) -> Self {
        Self(Rule::Except(Box::new([self.0, other.into().0])))
    }

    /// The indices of the selected nodes, in order.
    ///
    /// # Errors
    /// If a set is unknown, or nothing is selected.
    pub fn nodes(&self, mesh: &Mesh) -> Result<Vec<usize>, ModelError> {
        self.some_nodes(mesh).blame(Item::Mesh)
    }

    /// The indices of the selected cells, in order.
    ///
    /// # Errors
    /// If a set is unknown, or nothing is selected.
    pub fn cells(&self, mesh: &Mesh) -> Result<Vec<usize>, ModelError> {
        self.some_cells(mesh).blame(Item::Mesh)
    }

    pub(crate) fn some_nodes(&self, mesh: &Mesh) -> Result<Vec<usize>, Problem> {
        let leaf = |rule: &Rule| rule.leaf(mesh, Kind::Nodes, mesh.nodes());
        let nodes = indices(&self.0.mask(&leaf)?).ok_or_else(|| {
            let hint = match self.0 {
                Rule::At(_) => self.0.nearest_hint(mesh),
                _ => {
                    let (min, max) = mesh.bounds();
                    format!("; the mesh reaches from {} to {}", Shown(&min), Shown(&max))
                }
            };
            format!("no node is selected by {self}{hint}")
        })?;
        let Some(member) = self.0.miss(&leaf, &vec![true; mesh.nodes().len()], &|_| false)? else {
            return Ok(nodes);
        };
        Err(format!("no node is selected by {member}, {IN_A_LIST}{}", member.nearest_hint(mesh)))
    }

    /// Refuses a list that has a member with no node that `is_used`.
    pub(crate) fn check_members(
        &self,
        mesh: &Mesh,
        is_used: impl Fn(usize) -> bool,
    ) -> Result<(), Problem> {
        if !self.0.has_list() {
            return Ok(());
        }
        let leaf = |rule: &Rule| rule.leaf(mesh, Kind::Nodes, mesh.nodes());
        let used: Vec<bool> = (0..mesh.nodes().len()).map(is_used).collect();
        match self.0.miss(&leaf, &used, &|_| false)? {
            Some(member) => Err(format!("no node of {member}, {IN_A_LIST}, belongs to a part")),
            None => Ok(()),
        }
    }

    pub(crate) fn some_cells(&self, mesh: &Mesh) -> Result<Vec<usize>, Problem> {
        const HINT: &str = "a region must hold the cells' centres";
        let centres = match self.0 {
            Rule::All if !mesh.cells().is_empty() => return Ok((0..mesh.cells().len()).collect()),
            Rule::Set(_) => Vec::new(),
            _ => centres(mesh),
        };
        let leaf = |rule: &Rule| rule.leaf(mesh, Kind::Cells, &centres);
        let cells = indices(&self.0.mask(&leaf)?)
            .ok_or_else(|| format!("no cell is selected by {self}; {HINT}"))?;
        match self.0.miss(&leaf, &vec![true; mesh.cells().len()], &|_| false)? {
            Some(member) => Err(format!("no cell is selected by {member}, {IN_A_LIST}; {HINT}")),
            None => Ok(cells),
        }
    }

    /// What may not have been meant by it, as a choice of nodes.
    pub(crate) fn doubts_on_nodes(&self, mesh: &Mesh) -> Vec<String> {
        let leaf = |rule: &Rule| rule.leaf(mesh, Kind::Nodes, mesh.nodes());
        self.0.idle_exceptions(&leaf, "node").unwrap_or_default()
    }

    /// What may not have been meant by it, as a choice of cells.
    pub(crate) fn doubts_on_cells(&self, mesh: &Mesh) -> Vec<String> {
        let centres = LazyCell::new(|| centres(mesh));
        let leaf = |rule: &Rule| rule.leaf(mesh, Kind::Cells, &centres);
        self.0.idle_exceptions(&leaf, "cell's centre").unwrap_or_default()
    }

    /// The members of its list, or else itself.
    pub(crate) fn members(&self) -> Vec<Self> {
        self.0.members().into_iter().cloned().map(Self).collect()
    }

    pub(crate) fn is_all(&self) -> bool {
        matches!(self.0, Rule::All)
    }
}

pub(super) const IN_A_LIST: &str = "a member of the list";

pub(super) fn centres(mesh: &Mesh) -> Vec<Point> {
    mesh.cells().iter().map(|cell| cell.centre(mesh.nodes())).collect()
}

impl Rule {
    /// Where the node lies that a point or a plane has missed most narrowly.
    fn nearest_hint(&self, mesh: &Mesh) -> String {
        let distance = |node: &Point| match self {
            Self::At(point) => Some((node - point).norm()),
            Self::Plane(point, normal) => Some((node - point).dot(normal).abs()),
            _ => None,
        };
        let all = mesh.nodes().iter().filter_map(|node| Some((distance(node)?, node)));
        let nearest = all.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, node)| format!("; the nearest is at {}", Shown(node))).unwrap_or_default()
    }

    /// Whether each node or cell is selected, given their `positions`.
    pub(super) fn leaf(
        &self,
        mesh: &Mesh,
        kind: Kind,
        positions: &[Point],
    ) -> Result<Vec<bool>, Problem> {
        let tolerance = mesh.tolerance();
        let test = |test: &dyn Fn(&Point) -> bool| positions.iter().map(test).collect();
        let near = |distance: &dyn Fn(&Point) -> f64| test(&|p| distance(p).abs() <= tolerance);
        Ok(match self {
            Self::All => vec![true; positions.len()],
            Self::Set(name) => set_mask(mesh, kind, name)?,
            Self::Nodes(nodes) => match nodes.iter().find(|&&node| node >= mesh.nodes().len()) {
                Some(node) => return Err(format!("there is no node of index {node}")),
                None => node_mask(mesh, kind, nodes),
            },
            Self::At(point) => near(&|p| (p - point).norm()),
            Self::Nearest(point) => marks(positions.len(), &nearest(positions, point)),
            Self::Within(a, b) => test(&|p| {
                let is_between =
                    |low: f64, x: f64, high: f64| low - tolerance <= x && x <= high + tolerance;
                (0..3).all(|k| is_between(a[k], p[k], b[k]) || is_between(b[k], p[k], a[k]))
            }),
            Self::Plane(point, normal) => near(&|p| (p - point).dot(normal)),
            Self::Segment(from, to) => near(&|p| {
                let along =
                    ((p - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
                (p - from.lerp(to, along)).norm()
            }),
            Self::Cylinder(point, axis, radius) => {
                near(&|p| (p - point).cross(axis).norm() - radius)
            }
            Self::Matching(matches) => test(&**matches),
            Self::And(_) | Self::Or(_) | Self::Except(_) => {
                self.mask(&|rule| rule.leaf(mesh, kind, positions))?
            }
        })
    }
}

fn set_mask(mesh: &Mesh, kind: Kind, name: &str) -> Result<Vec<bool>, Problem> {
    let sides = mesh.side_sets().get(name).map_or(&[][..], Vec::as_slice);
    let whole = || sides.iter().filter(|(_, face)| !matches!(face, Face::Side(_)));
    match (kind, mesh.node_sets().get(name), mesh.cell_sets().get(name)) {
        (Kind::Cells, _, Some(cells)) => Ok(marks(mesh.cells().len(), cells)),
        (Kind::Cells, ..) if whole().next().is_some() => {
            Ok(marks(mesh.cells().len(), whole().map(|(cell, _)| cell)))
        }
        (_, Some(nodes), _) => Ok(node_mask(mesh, kind, nodes)),
        _ if mesh.side_sets().contains_key(name) => {
            let faces = sides.iter().filter_map(|&side| mesh.face(side));
            Ok(node_mask(mesh, kind, &faces.flat_map(|face| face.nodes).collect::<Vec<_>>()))
        }
        (_, None, Some(cells)) => {
            Ok(marks(mesh.nodes().len(), cells.iter().flat_map(|&cell| &mesh.cells()[cell].nodes)))
        }
        (_, None, None) => {
            let of_sides = mesh.side_sets().keys().filter(|k| !mesh.node_sets().contains_key(*k));
            let known: Vec<&String> =
                mesh.cell_sets().keys().chain(mesh.node_sets().keys()).chain(of_sides).collect();
            Err(format!("the mesh has no set named {name:?}; it has {known:?}"))
        }
    }
}

/// The nodes themselves, or the cells made of them.
fn node_mask(mesh: &Mesh, kind: Kind, nodes: &[usize]) -> Vec<bool> {
    let mask = marks(mesh.nodes().len(), nodes);
    match kind {
        Kind::Nodes => mask,
        Kind::Cells => {
            mesh.cells().iter().map(|cell| cell.nodes.iter().all(|&node| mask[node])).collect()
        }
    }
}

pub(super) fn marks<'a>(count: usize, chosen: impl IntoIterator<Item = &'a usize>) -> Vec<bool> {
    let mut mask = vec![false; count];
    for &index in chosen {
        mask[index] = true;
    }
    mask
}

fn indices(mask: &[bool]) -> Option<Vec<usize>> {
    let chosen: Vec<usize> = (0..mask.len()).filter(|&index| mask[index]).collect();
    (!chosen.is_empty()).then_some(chosen)
}

fn nearest(positions: &[Point], point: &Point) -> Option<usize> {
    let distances = positions.iter().map(|position| (position - point).norm()).enumerate();
    distances
        .filter(|(_, distance)| distance.is_finite())
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

impl From<&str> for Selection {
    fn from(name: &str) -> Self {
        Self::set(name)
    }
}
