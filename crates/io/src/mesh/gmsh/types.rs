//! Gmsh's numbers for types of element, and its order of their nodes.

use ferrocrete_elements::CellShape::{self, *};

/// The shape of a type, or why it has none.
pub(super) fn shape(number: i64) -> Result<CellShape, String> {
    const PYRAMID: &str = "; mesh with tetrahedra alone, or with hexahedra and wedges";
    let unsupported = |what: &str, advice: &str| {
        Err(format!("the Gmsh element type {number}{what} is unsupported{advice}"))
    };
    Ok(match number {
        1 => Line2,
        2 => Tri3,
        3 => Quad4,
        4 => Tet4,
        5 => Hex8,
        6 => Wedge6,
        8 => Line3,
        9 => Tri6,
        10 => Quad9,
        11 => Tet10,
        12 => Hex27,
        15 => Vertex,
        16 => Quad8,
        17 => Hex20,
        18 => Wedge15,
        7 => return unsupported(" (5-node pyramid)", PYRAMID),
        14 => return unsupported(" (14-node pyramid)", PYRAMID),
        19 => return unsupported(" (13-node pyramid)", PYRAMID),
        13 => return unsupported(" (18-node prism)", "; set Mesh.SecondOrderIncomplete = 1"),
        20..=33 | 36..=66 | 71..=83 | 90..=131 => {
            return unsupported(" (of order 3 or more)", "; set Mesh.ElementOrder to 1 or 2");
        }
        _ => return unsupported("", ""),
    })
}

/// Where Gmsh lists a node of the cell.
pub(super) fn place(shape: CellShape, node: usize) -> usize {
    const TETRAHEDRON: [usize; 10] = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];
    const WEDGE: [usize; 15] = [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11];
    const HEXAHEDRON: [usize; 27] = [
        0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20,
        25, 26,
    ];
    match shape {
        Tet10 => TETRAHEDRON[node],
        Wedge15 => WEDGE[node],
        Hex20 | Hex27 => HEXAHEDRON[node],
        _ => node,
    }
}
