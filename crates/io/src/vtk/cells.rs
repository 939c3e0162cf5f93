//! VTK's numbers for cell shapes, and its order of their nodes.

use ferrocrete_elements::{Cell, CellShape};

pub(super) fn type_number(shape: CellShape) -> u8 {
    const POLY_VERTEX: u8 = 2;
    match shape {
        CellShape::Vertex => 1,
        CellShape::Line2 => 3,
        CellShape::Tri3 => 5,
        CellShape::Quad4 => 9,
        CellShape::Tet4 => 10,
        CellShape::Hex8 => 12,
        CellShape::Wedge6 => 13,
        CellShape::Line3 => 21,
        CellShape::Tri6 => 22,
        CellShape::Quad8 => 23,
        CellShape::Tet10 => 24,
        CellShape::Hex20 => 25,
        CellShape::Wedge15 => 26,
        CellShape::Quad9 => 28,
        CellShape::Hex27 => 29,
        _ => POLY_VERTEX,
    }
}

/// The cell's nodes. VTK runs round the triangles of a wedge the other way.
pub(super) fn nodes(cell: &Cell) -> impl Iterator<Item = usize> {
    const WEDGE: [usize; 15] = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13];
    let is_wedge = cell.shape.linear() == CellShape::Wedge6;
    (0..cell.nodes.len()).map(move |index| cell.nodes[if is_wedge { WEDGE[index] } else { index }])
}
