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
}

/// A bearing plate on a soft pad: it presses evenly, and is free to tilt.
///
/// Its displacement is the mean over its area. It needs no cells, and does not confine the
/// concrete under it. For a stiff plate, mesh one as an elastic part.
#[derive(Debug, Clone)]
pub struct Plate {
    pub(crate) sides: Selection,
    pub(crate) limits: Option<(Point, Point)>,
}

impl Plate {
    /// A plate on the piece of the boundary that lies in the box with these opposite corners.
    /// Its ends need not lie on nodes.
    pub fn between(corner: Point, opposite: Point) -> Self {
        Self { sides: Selection::all(), limits: Some((corner, opposite)) }
    }

    /// A plate on the selected sides of the boundary.
    pub fn on(sides: impl Into<Selection>) -> Self {
        Self { sides: sides.into(), limits: None }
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
            Self::Plate(Plate { limits: Some((a, b)), .. }) => {
                write!(f, "a plate from {} to {}", Shown(a), Shown(b))
            }
            Self::Plate(Plate { sides, .. }) => write!(f, "a plate on {sides}"),
            Self::Point(point) => write!(f, "the point {}", Shown(point)),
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
        }
    }
}
