//! A plane on which section forces are wanted.

use std::fmt;

use ferrocrete_elements::{Point, Vector};

use crate::{Selection, error::Shown};

/// A plane through a structure, on which section forces are summed.
///
/// The resultant is what the part ahead of the plane, where the normal points, exerts on the part
/// behind it. So tension gives a force along the normal. It is the sum of the nodal forces of the
/// cells that reach the plane from behind and of the bars in them, so it is in exact equilibrium
/// with the loads and reactions at the nodes on the plane and ahead of it.
///
/// The plane need not follow the mesh. A distributed load counts at the nodes that carry it: on a
/// plane of nodes, the resultant includes about half the load on the layer of cells behind. A
/// beam gives its section forces where the plane crosses it, and a shell its own across the cut
/// cells, which balance the loads only as closely as the mesh allows.
#[derive(Debug, Clone)]
pub struct Cut {
    pub(crate) point: Point,
    pub(crate) normal: Vector,
    pub(crate) cells: Selection,
}

impl Cut {
    /// The plane through `point` with this normal. Moments are taken about the point.
    pub fn new(point: Point, normal: Vector) -> Self {
        Self { point, normal, cells: Selection::all() }
    }

    /// Cuts only these cells, such as one wall of several.
    pub fn through(self, cells: impl Into<Selection>) -> Self {
        Self { cells: cells.into(), ..self }
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the cut through {} normal to {}", Shown(&self.point), Shown(&self.normal.into()))
    }
}
