//! Ends of beams that carry no moment, or no axial force.

use std::fmt;

use crate::mapping::coordinates;
use crate::{Component, Point};

/// Frees the elements of a beam part that end at a point.
///
/// A plane element that is hinged at a node gives that node no rotation. In space that is so if
/// all three moments are released; otherwise some element or support must hold the node's
/// rotation about each axis.
#[derive(Debug, Clone, PartialEq)]
pub struct Release {
    at: Point,
    towards: Option<Point>,
    pub(super) components: Vec<Component>,
}

impl Release {
    /// A hinge: neither bending moment passes.
    pub fn hinge(at: Point) -> Self {
        Self::new(at, [Component::Ry, Component::Rz])
    }

    /// Releases these of the local `X`, `Rx`, `Ry` and `Rz`.
    pub fn new(at: Point, components: impl IntoIterator<Item = Component>) -> Self {
        Self { at, towards: None, components: components.into_iter().collect() }
    }

    /// Frees only the element that leaves the node in the direction of this point.
    pub fn towards(self, point: Point) -> Self {
        Self { towards: Some(point), ..self }
    }

    /// Whether it frees the `end` of an element that runs to `other`.
    pub(super) fn frees(&self, end: &Point, other: &Point) -> bool {
        let leaves = |point: Point| point != *end && (point - end).angle(&(other - end)) < 0.1;
        (end - self.at).norm() <= 1e-4 * (other - end).norm() && self.towards.is_none_or(leaves)
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let components: Vec<String> = self.components.iter().map(Component::to_string).collect();
        write!(f, "{} at {}", components.join(", "), coordinates(&self.at))?;
        self.towards.map_or(Ok(()), |point| write!(f, " towards {}", coordinates(&point)))
    }
}
