//! Choosing nodes and cells by name or by geometry.

use std::{fmt, sync::Arc};

use ferrocrete_elements::{Point, Vector};

use super::Mesh;
use crate::{
    Item, ModelError,
    error::{Blame, Problem, Shown},
};

/// A choice of nodes or cells, which is made once the mesh is known.
///
/// A region selects the nodes that lie in it, the cells whose centres do, and the boundary sides
/// all of whose nodes do. Positions may be off by a millionth of the mesh's size. A string
/// converts to the set of that name.
#[derive(Clone)]
pub struct Selection(Rule);

#[derive(Clone)]
enum Rule {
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
enum Kind {
    Nodes,
    Cells,
}

impl Selection {
    /// Everything.
    pub fn all() -> Self {
        Self(Rule::All)
    }

    /// A named set. A set of cells also selects their nodes, and a set of nodes the cells made
    /// of them.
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

    /// The positions that pass a test of your own.
    pub fn matching(test: impl Fn(&Point) -> bool + Send + Sync + 'static) -> Self {
        Self(Rule::Matching(Arc::new(test)))
    }

    /// What both select.
    pub fn and(self, other: impl Into<Self>) -> Self {
        Self(Rule::And(Box::new([self.0, other.into().0])))
    }

    /// What either selects.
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
        indices(&self.0.mask(mesh, Kind::Nodes, mesh.nodes())?).ok_or_else(|| {
            let hint = match self.0 {
                Rule::At(point) => match nearest(mesh.nodes(), &point) {
                    Some(node) => format!("; the nearest is at {}", Shown(&mesh.nodes()[node])),
                    None => String::new(),
                },
                _ => {
                    let (min, max) = mesh.bounds();
                    format!("; the mesh reaches from {} to {}", Shown(&min), Shown(&max))
                }
            };
            format!("no node is selected by {self}{hint}")
        })
    }

    pub(crate) fn some_cells(&self, mesh: &Mesh) -> Result<Vec<usize>, Problem> {
        let centres: Vec<Point> = match self.0 {
            Rule::All if !mesh.cells().is_empty() => return Ok((0..mesh.cells().len()).collect()),
            Rule::Set(_) => Vec::new(),
            _ => mesh.cells().iter().map(|cell| cell.centre(mesh.nodes())).collect(),
        };
        indices(&self.0.mask(mesh, Kind::Cells, &centres)?).ok_or_else(|| {
            format!("no cell is selected by {self}; a region must hold the cells' centres")
        })
    }
}

impl Rule {
    /// Whether each node or cell is selected, given their `positions`.
    fn mask(&self, mesh: &Mesh, kind: Kind, positions: &[Point]) -> Result<Vec<bool>, Problem> {
        let tolerance = mesh.tolerance();
        let test = |test: &dyn Fn(&Point) -> bool| positions.iter().map(test).collect();
        let near = |distance: &dyn Fn(&Point) -> f64| test(&|p| distance(p).abs() <= tolerance);
        let combine = |[a, b]: &[Rule; 2], join: fn(bool, bool) -> bool| {
            let (a, b) = (a.mask(mesh, kind, positions)?, b.mask(mesh, kind, positions)?);
            Ok::<_, Problem>(a.into_iter().zip(b).map(|(a, b)| join(a, b)).collect())
        };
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
            Self::And(rules) => combine(rules, |a, b| a && b)?,
            Self::Or(rules) => combine(rules, |a, b| a || b)?,
            Self::Except(rules) => combine(rules, |a, b| a && !b)?,
        })
    }
}

fn set_mask(mesh: &Mesh, kind: Kind, name: &str) -> Result<Vec<bool>, Problem> {
    match (kind, mesh.node_sets().get(name), mesh.cell_sets().get(name)) {
        (Kind::Cells, _, Some(cells)) => Ok(marks(mesh.cells().len(), cells)),
        (_, Some(nodes), _) => Ok(node_mask(mesh, kind, nodes)),
        (_, None, Some(cells)) => {
            Ok(marks(mesh.nodes().len(), cells.iter().flat_map(|&cell| &mesh.cells()[cell].nodes)))
        }
        (_, None, None) => {
            let known: Vec<&String> =
                mesh.cell_sets().keys().chain(mesh.node_sets().keys()).collect();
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

fn marks<'a>(count: usize, chosen: impl IntoIterator<Item = &'a usize>) -> Vec<bool> {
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

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All => write!(f, "the whole mesh"),
            Self::Set(name) => write!(f, "the set {name:?}"),
            Self::Nodes(nodes) => write!(f, "a list of {} nodes", nodes.len()),
            Self::At(point) => write!(f, "the point {}", Shown(point)),
            Self::Nearest(point) => write!(f, "the nearest to {}", Shown(point)),
            Self::Within(a, b) if a.iter().chain(b.iter()).any(|bound| bound.is_infinite()) => {
                let range = |axis: usize| {
                    let (name, low, high) =
                        (["x", "y", "z"][axis], a[axis].min(b[axis]), a[axis].max(b[axis]));
                    match (low.is_finite(), high.is_finite()) {
                        (true, true) => Some(format!("{low} ≤ {name} ≤ {high}")),
                        (true, false) => Some(format!("{name} ≥ {low}")),
                        (false, true) => Some(format!("{name} ≤ {high}")),
                        (false, false) => None,
                    }
                };
                let ranges: Vec<String> = (0..3).filter_map(range).collect();
                if ranges.is_empty() {
                    Self::All.fmt(f)
                } else {
                    f.write_str(&ranges.join(" and "))
                }
            }
            Self::Within(a, b) => write!(f, "the box from {} to {}", Shown(a), Shown(b)),
            Self::Plane(point, normal) => match normal.iter().position(|&entry| entry.abs() == 1.0)
            {
                Some(axis) => write!(f, "{} = {}", ["x", "y", "z"][axis], point[axis]),
                None => write!(
                    f,
                    "the plane through {} normal to {}",
                    Shown(point),
                    Shown(&(*normal).into())
                ),
            },
            Self::Segment(from, to) => write!(f, "the line from {} to {}", Shown(from), Shown(to)),
            Self::Cylinder(point, _, radius) => {
                write!(f, "the radius {radius} around {}", Shown(point))
            }
            Self::Matching(_) => write!(f, "a custom test"),
            Self::And(rules) => write!(f, "{} and {}", rules[0], rules[1]),
            Self::Or(rules) => write!(f, "({} or {})", rules[0], rules[1]),
            Self::Except(rules) => write!(f, "({} except {})", rules[0], rules[1]),
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Selection({self})")
    }
}
