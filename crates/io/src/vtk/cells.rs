//! VTK's numbers for cell shapes.
//!
//! Nodes are already in VTK's order. That holds for wedges too as VTK 9.7 measures their volume,
//! although older manuals draw their triangles the other way round.

use ferrocrete_elements::CellShape;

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
