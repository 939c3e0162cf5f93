//! Reference cells: their nodes, sides and shape functions.

mod functions;
mod tables;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::CellShape::{self, *};

/// The reference cell that shapes of different order share.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    /// A line, square or cube from −1 to 1.
    Cube,
    /// A triangle or tetrahedron from 0 to 1.
    Simplex,
    /// A triangle times a line.
    Wedge,
}

impl CellShape {
    /// The number of nodes.
    pub const fn node_count(self) -> usize {
        match self {
            Vertex => 1,
            Line2 => 2,
            Line3 | Tri3 => 3,
            Quad4 | Tet4 => 4,
            Tri6 | Wedge6 => 6,
            Quad8 | Hex8 => 8,
            Quad9 => 9,
            Tet10 => 10,
            Wedge15 => 15,
            Hex20 => 20,
            Hex27 => 27,
        }
    }

    /// The number of corners, which are the first nodes.
    pub const fn corner_count(self) -> usize {
        self.linear().node_count()
    }

    /// The number of natural coordinates: 1 for a line, 2 for a surface and 3 for a solid.
    pub const fn dimension(self) -> usize {
        match self {
            Vertex => 0,
            Line2 | Line3 => 1,
            Tri3 | Tri6 | Quad4 | Quad8 | Quad9 => 2,
            Tet4 | Tet10 | Wedge6 | Wedge15 | Hex8 | Hex20 | Hex27 => 3,
        }
    }

    /// Whether there are nodes in the middles of the edges.
    pub const fn is_quadratic(self) -> bool {
        self.node_count() > self.corner_count()
    }

    /// The shape of the corners alone.
    pub const fn linear(self) -> Self {
        match self {
            Vertex => Vertex,
            Line2 | Line3 => Line2,
            Tri3 | Tri6 => Tri3,
            Quad4 | Quad8 | Quad9 => Quad4,
            Tet4 | Tet10 => Tet4,
            Wedge6 | Wedge15 => Wedge6,
            Hex8 | Hex20 | Hex27 => Hex8,
        }
    }

    /// The natural coordinates of the nodes, with zeros beyond the dimension.
    ///
    /// They run from −1 to 1 in lines, quadrilaterals and hexahedra, and from 0 to 1 in triangles
    /// and tetrahedra. A wedge is a triangle times a line.
    pub fn reference_nodes(self) -> &'static [[f64; 3]] {
        &tables::nodes(self)[..self.node_count()]
    }

    /// The natural coordinates of the centre.
    pub fn reference_centre(self) -> [f64; 3] {
        match self.linear() {
            Tri3 | Wedge6 => [1.0 / 3.0, 1.0 / 3.0, 0.0],
            Tet4 => [0.25; 3],
            _ => [0.0; 3],
        }
    }

    /// The shape and local node numbers of each side: the ends of a line, the edges of a surface
    /// or the faces of a solid. Edges run anticlockwise, and so do faces seen from outside.
    pub fn sides(self) -> &'static [(CellShape, &'static [usize])] {
        tables::sides(self)
    }

    pub(crate) fn family(self) -> Family {
        match self.linear() {
            Tri3 | Tet4 => Family::Simplex,
            Wedge6 => Family::Wedge,
            _ => Family::Cube,
        }
    }

    /// How far a point lies outside the reference cell. It is negative inside.
    pub(crate) fn excess(self, natural: [f64; 3]) -> f64 {
        let used = &natural[..self.dimension()];
        let simplex = |xs: &[f64]| xs.iter().fold(xs.iter().sum::<f64>() - 1.0, |m, x| m.max(-x));
        match self.family() {
            Family::Cube => used.iter().fold(-1.0, |most, x| most.max(x.abs() - 1.0)),
            Family::Simplex => simplex(used),
            Family::Wedge => simplex(&used[..2]).max(used[2].abs() - 1.0),
        }
    }
}

impl fmt::Display for CellShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.linear() {
            Line2 => "line",
            Tri3 => "triangle",
            Quad4 => "quadrilateral",
            Tet4 => "tetrahedron",
            Wedge6 => "wedge",
            Hex8 => "hexahedron",
            _ => return f.write_str("vertex"),
        };
        write!(f, "{}-node {name}", self.node_count())
    }
}
