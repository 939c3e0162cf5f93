//! The nodes and sides of the reference cells. Lower orders use the start of each list.

use crate::CellShape::{self, *};

type Side = (CellShape, &'static [usize]);

#[rustfmt::skip]
pub(super) fn nodes(shape: CellShape) -> &'static [[f64; 3]] {
    match shape {
        Vertex => &[
            [0.0, 0.0, 0.0],
        ],
        Line2 | Line3 => &[
            [-1.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0],
        ],
        Tri3 | Tri6 => &[
            [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0],
            [0.5, 0.0, 0.0], [0.5, 0.5, 0.0], [0.0, 0.5, 0.0],
        ],
        Quad4 | Quad8 | Quad9 => &[
            [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0],
            [0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0],
            [0.0, 0.0, 0.0],
        ],
        Tet4 | Tet10 => &[
            [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0],
            [0.5, 0.0, 0.0], [0.5, 0.5, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.5],
            [0.5, 0.0, 0.5], [0.0, 0.5, 0.5],
        ],
        Wedge6 | Wedge15 => &[
            [0.0, 0.0, -1.0], [1.0, 0.0, -1.0], [0.0, 1.0, -1.0],
            [0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0],
            [0.5, 0.0, -1.0], [0.5, 0.5, -1.0], [0.0, 0.5, -1.0],
            [0.5, 0.0, 1.0], [0.5, 0.5, 1.0], [0.0, 0.5, 1.0],
            [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0],
        ],
        Hex8 | Hex20 | Hex27 => &[
            [-1.0, -1.0, -1.0], [1.0, -1.0, -1.0], [1.0, 1.0, -1.0], [-1.0, 1.0, -1.0],
            [-1.0, -1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 1.0, 1.0], [-1.0, 1.0, 1.0],
            [0.0, -1.0, -1.0], [1.0, 0.0, -1.0], [0.0, 1.0, -1.0], [-1.0, 0.0, -1.0],
            [0.0, -1.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [-1.0, 0.0, 1.0],
            [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0],
            [-1.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 1.0, 0.0],
            [0.0, 0.0, -1.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0],
        ],
    }
}

pub(super) fn sides(shape: CellShape) -> &'static [Side] {
    match shape {
        Vertex => &[],
        Line2 | Line3 => &[(Vertex, &[0]), (Vertex, &[1])],
        Tri3 => const { &triangle(Line2) },
        Tri6 => const { &triangle(Line3) },
        Quad4 => const { &quadrilateral(Line2) },
        Quad8 | Quad9 => const { &quadrilateral(Line3) },
        Tet4 => const { &tetrahedron(Tri3) },
        Tet10 => const { &tetrahedron(Tri6) },
        Wedge6 => const { &wedge(Tri3, Quad4) },
        Wedge15 => const { &wedge(Tri6, Quad8) },
        Hex8 => const { &hexahedron(Quad4) },
        Hex20 => const { &hexahedron(Quad8) },
        Hex27 => const { &hexahedron(Quad9) },
    }
}

const fn side(shape: CellShape, nodes: &'static [usize]) -> Side {
    (shape, nodes.split_at(shape.node_count()).0)
}

const fn triangle(edge: CellShape) -> [Side; 3] {
    [side(edge, &[0, 1, 3]), side(edge, &[1, 2, 4]), side(edge, &[2, 0, 5])]
}

const fn quadrilateral(edge: CellShape) -> [Side; 4] {
    [side(edge, &[0, 1, 4]), side(edge, &[1, 2, 5]), side(edge, &[2, 3, 6]), side(edge, &[3, 0, 7])]
}

const fn tetrahedron(face: CellShape) -> [Side; 4] {
    [
        side(face, &[0, 2, 1, 6, 5, 4]),
        side(face, &[0, 1, 3, 4, 8, 7]),
        side(face, &[1, 2, 3, 5, 9, 8]),
        side(face, &[2, 0, 3, 6, 7, 9]),
    ]
}

const fn wedge(end: CellShape, face: CellShape) -> [Side; 5] {
    [
        side(end, &[0, 2, 1, 8, 7, 6]),
        side(end, &[3, 4, 5, 9, 10, 11]),
        side(face, &[0, 1, 4, 3, 6, 13, 9, 12]),
        side(face, &[1, 2, 5, 4, 7, 14, 10, 13]),
        side(face, &[2, 0, 3, 5, 8, 12, 11, 14]),
    ]
}

const fn hexahedron(face: CellShape) -> [Side; 6] {
    [
        side(face, &[0, 4, 7, 3, 16, 15, 19, 11, 20]),
        side(face, &[1, 2, 6, 5, 9, 18, 13, 17, 21]),
        side(face, &[0, 1, 5, 4, 8, 17, 12, 16, 22]),
        side(face, &[3, 7, 6, 2, 19, 14, 18, 10, 23]),
        side(face, &[0, 3, 2, 1, 11, 10, 9, 8, 24]),
        side(face, &[4, 5, 6, 7, 12, 13, 14, 15, 25]),
    ]
}
