//! Where, and in which direction, a support, load or monitor acts.

use std::fmt;

use ferrocrete_elements::{Component, Point, Vector};

use crate::{Selection, error::Shown};

/// Where a support, load or monitor acts. Selections, set names, plates and points convert to it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Target {
    /// Each of the selected nodes.
    Nodes(Selection),
    /// A bearing plate.
    Plate(Plate),
    /// Any point in the mesh, whether or not a node lies there.
    Point(Point),
    /// The bars that slip, at a node of theirs: an end, a corner, or an end of the bonded stretch.
    /// Across themselves they move with their host.
    Bar(Point),
    /// The same, but relative to the host. A force on it is a jack that bears on the concrete.
    Slip(Point),
}

/// A bearing plate. Unless it is made [`rigid`](Self::rigid) or [`guided`](Self::guided), it lies
/// on a soft pad: it presses evenly, and is free to tilt.
///
/// Its displacement is the mean over its area, and a force on it acts at its centroid. It needs no
/// cells, and bears only in the directions of its support or load, without friction.
#[derive(Debug, Clone)]
pub struct Plate {
    pub(crate) sides: Selection,
    pub(crate) limits: Option<(Point, Point)>,
    pub(crate) bearing: Bearing,
}

/// What a plate asks of the surface under it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Bearing {
    Soft,
    Rigid,
    Guided,
}

impl Plate {
    /// A plate on the piece of the boundary that lies in the box with these opposite corners.
    /// Its ends need not lie on nodes.
    pub fn between(corner: Point, opposite: Point) -> Self {
        Self { sides: Selection::all(), limits: Some((corner, opposite)), bearing: Bearing::Soft }
    }

    /// A plate on the selected sides of the boundary.
    pub fn on(sides: impl Into<Selection>) -> Self {
        Self { sides: sides.into(), limits: None, bearing: Bearing::Soft }
    }

    /// Makes the plate keep its shape, while it stays free to tilt. It must end on nodes. As part
    /// of a load, it acts from that load's stage onwards.
    pub fn rigid(self) -> Self {
        Self { bearing: Bearing::Rigid, ..self }
    }

    /// As [`rigid`](Self::rigid), but the plate cannot tilt. That is also the rigid plate to use
    /// where a plane of symmetry halves one.
    pub fn guided(self) -> Self {
        Self { bearing: Bearing::Guided, ..self }
    }
}

impl From<Selection> for Target {
    fn from(nodes: Selection) -> Self {
        Self::Nodes(nodes)
    }
}

impl From<&str> for Target {
    fn from(set: &str) -> Self {
        Self::Nodes(set.into())
    }
}

impl From<Plate> for Target {
    fn from(plate: Plate) -> Self {
        Self::Plate(plate)
    }
}

impl From<Point> for Target {
    fn from(point: Point) -> Self {
        Self::Point(point)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nodes(nodes) => nodes.fmt(f),
            Self::Plate(Plate { sides, limits, bearing }) => {
                f.write_str(match bearing {
                    Bearing::Soft => "a plate",
                    Bearing::Rigid => "a rigid plate",
                    Bearing::Guided => "a guided plate",
                })?;
                match limits {
                    Some((a, b)) => write!(f, " from {} to {}", Shown(a), Shown(b)),
                    None => write!(f, " on {sides}"),
                }
            }
            Self::Point(point) => write!(f, "the point {}", Shown(point)),
            Self::Bar(point) => write!(f, "the bar at {}", Shown(point)),
            Self::Slip(point) => write!(f, "the slip at {}", Shown(point)),
        }
    }
}

/// A direction of displacement or force. Components and vectors convert to it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Direction {
    /// Along, or about, an axis.
    Component(Component),
    /// Along a vector, whose length does not matter.
    Along(Vector),
    /// About a vector, by the right-hand rule.
    About(Vector),
}

impl Direction {
    /// Whether it is that of a rotation and a moment.
    pub fn is_rotation(self) -> bool {
        match self {
            Self::Component(component) => component.is_rotation(),
            Self::Along(_) => false,
            Self::About(_) => true,
        }
    }
}

impl From<Component> for Direction {
    fn from(component: Component) -> Self {
        Self::Component(component)
    }
}

impl From<Vector> for Direction {
    fn from(vector: Vector) -> Self {
        Self::Along(vector)
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Component(component) => component.fmt(f),
            Self::Along(vector) => Shown(&(*vector).into()).fmt(f),
            Self::About(axis) => write!(f, "rotation about {}", Shown(&(*axis).into())),
        }
    }
}
