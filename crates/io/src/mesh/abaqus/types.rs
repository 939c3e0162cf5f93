//! Abaqus's names for types of element, and its order of their nodes and faces.

use ferrocrete_elements::CellShape::{self, *};
use ferrocrete_model::Face;

/// Each of these is followed by its number of nodes, and then by letters for its formulation.
const LINES: &[&str] = &["T2D", "T3D", "R2D", "RB2D", "RB3D", "RAX", "DC1D"];
const SURFACES: &[&str] = &[
    "CPS", "CPE", "CPEG", "CAX", "CGAX", "DC2D", "DCAX", "AC2D", "ACAX", "S", "DS", "M3D", "SFM3D",
    "R3D",
];
const SOLIDS: &[&str] = &["C3D", "DC3D", "AC3D", "DCC3D", "EC3D", "FC3D", "SC", "CSS"];

/// The shape of a type, which is in capitals.
pub(super) fn shape(name: &str) -> Option<CellShape> {
    let stem = if name.ends_with("R5") { &name[..name.len() - 1] } else { name };
    let stem = stem.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let family = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some(match (family, stem[family.len()..].parse::<u8>().ok()?) {
        ("B" | "PIPE", 21 | 23 | 31 | 33) | ("SAX" | "MAX", 1) => Line2,
        ("B" | "PIPE", 22 | 32) | ("SAX" | "MAX", 2) => Line3,
        ("STRI", 3) => Tri3,
        ("STRI", 65) => Tri6,
        (_, 2) if LINES.contains(&family) => Line2,
        (_, 3) if LINES.contains(&family) => Line3,
        (_, count) if SURFACES.contains(&family) => {
            with_nodes(&[Tri3, Quad4, Tri6, Quad8, Quad9], count)?
        }
        (_, count) if SOLIDS.contains(&family) => {
            with_nodes(&[Tet4, Wedge6, Hex8, Tet10, Wedge15, Hex20, Hex27], count)?
        }
        _ => return None,
    })
}

fn with_nodes(shapes: &[CellShape], count: u8) -> Option<CellShape> {
    shapes.iter().copied().find(|shape| shape.node_count() == usize::from(count))
}

/// Whether one more node may follow, which only orients a beam's section.
pub(super) fn may_be_oriented(name: &str) -> bool {
    name.starts_with("B3") || name.starts_with("PIPE3")
}

/// Where Abaqus lists a node of the cell.
pub(super) fn place(shape: CellShape, node: usize) -> usize {
    match shape {
        Line3 => [0, 2, 1][node],
        Hex27 if node >= 20 => [26, 24, 23, 25, 21, 22, 20][node - 20],
        _ => node,
    }
}

/// What a type says about the faces of its elements.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// Solids and plane elements, whose faces are their sides.
    Continuum,
    /// Shells, membranes and rigid facets, which have two faces and their edges.
    Shell,
    Beam,
    /// Trusses and other lines.
    Link,
}

impl Family {
    pub(super) fn of(name: &str, shape: CellShape) -> Self {
        let begins = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        match shape.dimension() {
            1 if begins(&["B", "PIPE"]) => Self::Beam,
            1 => Self::Link,
            2 if begins(&["S", "DS", "M3D", "R3D"]) => Self::Shell,
            _ => Self::Continuum,
        }
    }

    /// The face with a label such as `S2`, `E2` or `SPOS`.
    ///
    /// Abaqus numbers no faces of shells and beams. CalculiX does: `S1` and `S2` are the bottom and
    /// the top of a shell, and its edges follow.
    pub(super) fn face(self, shape: CellShape, label: &str) -> Option<Face> {
        let side = |index: usize| (index < shape.sides().len()).then_some(Face::Side(index));
        match (label, shape.dimension()) {
            ("SPOS" | "SP", ..3) => return Some(Face::Top),
            ("SNEG" | "SN", ..3) => return Some(Face::Bottom),
            ("END1", 1) => return side(0),
            ("END2", 1) => return side(1),
            _ => {}
        }
        let index = label.strip_prefix(['S', 'E'])?.parse::<usize>().ok()?.checked_sub(1)?;
        match (self, index) {
            (Self::Shell, 0) if label.starts_with('S') => Some(Face::Bottom),
            (Self::Shell, 1) if label.starts_with('S') => Some(Face::Top),
            (Self::Shell, _) if label.starts_with('S') => side(index - 2),
            (Self::Beam, ..6) if label.starts_with('S') => Some(Face::Top),
            _ if shape.linear() == Hex8 => side(*[4, 5, 2, 1, 3, 0].get(index)?),
            _ => side(index),
        }
    }
}
