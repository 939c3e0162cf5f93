//! The geometry that elements are built on.

use nalgebra::{Point3, Vector3};

/// A position. Plane models lie in z = 0.
pub type Point = Point3<f64>;

/// A direction, displacement or force.
pub type Vector = Vector3<f64>;

/// The shape of a cell and its number of nodes. Nodes are in the order of VTK: corners first,
/// anticlockwise, then the middles of edges, of faces and of the cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum CellShape {
    /// A single node.
    Vertex,
    /// A straight line.
    Line2,
    /// A parabola: both ends, then the middle.
    Line3,
    /// A linear triangle.
    Tri3,
    /// A quadratic triangle.
    Tri6,
    /// A bilinear quadrilateral.
    Quad4,
    /// A serendipity quadrilateral.
    Quad8,
    /// A biquadratic quadrilateral.
    Quad9,
    /// A linear tetrahedron.
    Tet4,
    /// A quadratic tetrahedron.
    Tet10,
    /// A linear wedge. Seen from the second triangle, the first runs anticlockwise.
    Wedge6,
    /// A serendipity wedge, oriented like the linear one.
    Wedge15,
    /// A trilinear hexahedron.
    Hex8,
    /// A serendipity hexahedron.
    Hex20,
    /// A triquadratic hexahedron.
    Hex27,
}

/// One cell of a mesh.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cell {
    /// Its shape.
    pub shape: CellShape,
    /// The indices of its nodes.
    pub nodes: Vec<usize>,
}
