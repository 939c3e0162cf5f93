//! Finding inverted cells, and folds.

use std::collections::HashMap;

use ferrocrete_elements::{Cell, CellShape, Point, Vector};

use super::{Result, draft::Element};

/// Jacobians below this, in a cell scaled to unit size, count as zero.
const ZERO: f64 = 1e-12;

/// Checks the solids, or else the cells of a plane mesh, and returns warnings. Lines, faces of
/// solids and surfaces in space have no wrong way round.
///
/// Plane cells stay as they are, whichever way they run: only their part knows whether that marks
/// the top face of a shell.
pub(super) fn check(nodes: &[Point], elements: &[Element]) -> Result<Vec<String>> {
    let dimension = |element: &Element| element.cell.shape.dimension();
    let highest = elements.iter().map(dimension).max().unwrap_or_default();
    let bodies: Vec<&Element> =
        elements.iter().filter(|element| dimension(element) == highest).collect();
    if highest < 2 || (highest == 2 && !is_plane(nodes, &bodies)) {
        return Ok(Vec::new());
    }

    let (mut probes, mut is_clockwise) = (Probes::default(), Vec::new());
    let mut distorted = Vec::new();
    for Element { cell, label, origin, .. } in &bodies {
        let mut jacobians = probes.jacobians(nodes, cell, 1.0);
        let is_reversed = highest == 2 && jacobians.centre < 0.0;
        if is_reversed {
            jacobians = probes.jacobians(nodes, cell, -1.0);
        }
        is_clockwise.push(is_reversed);
        let Jacobians { centre, inside, nodal } = jacobians;
        let fault = if centre < -ZERO {
            "is inverted: its volume is negative"
        } else if inside < -ZERO {
            "is inverted in part: its nodes are out of order, or it folds over"
        } else if centre > ZERO {
            distorted.extend((nodal < -1e-6).then_some(*label));
            continue;
        } else {
            "is degenerate: it has collapsed"
        };
        return Err(origin.error(format!("element {label} ({}) {fault}", cell.shape)));
    }
    refuse_folds(&bodies, &is_clockwise)?;
    Ok(Vec::from_iter(distorted.first().map(|first| {
        let count = distorted.len();
        format!("elements too distorted to analyse: {count}, of which the first is {first}")
    })))
}

/// Whether the cells lie in one plane normal to z.
fn is_plane(nodes: &[Point], elements: &[&Element]) -> bool {
    let points = elements.iter().flat_map(|element| &element.cell.nodes).map(|&node| nodes[node]);
    let boxes = points.map(|point| (point, point));
    let (min, max) = boxes.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
    max.z - min.z <= 1e-9 * (max - min).amax()
}

/// Two cells of one surface that run opposite ways round must list a common edge alike. Otherwise
/// they lie on the same side of it.
fn refuse_folds(elements: &[&Element], is_clockwise: &[bool]) -> Result<()> {
    if is_clockwise.iter().all(|&own| own == is_clockwise[0]) {
        return Ok(());
    }
    let edges = |cell: &Cell| -> Vec<[usize; 2]> {
        let ends = cell.shape.sides().iter().map(|(_, own)| [0, 1].map(|k| cell.nodes[own[k]]));
        ends.filter(|[from, to]| from != to).collect()
    };
    let each = |sense: bool| {
        let all = elements.iter().zip(is_clockwise).filter(move |(_, own)| **own == sense);
        all.flat_map(|(&element, _)| edges(&element.cell).into_iter().map(move |e| (e, element)))
    };
    let anticlockwise: HashMap<_, _> =
        each(false).map(|(edge, element)| ((element.surface, edge), element)).collect();
    for ([from, to], element) in each(true) {
        let Element { cell, label, origin, surface } = element;
        let is_twin = |other: &Element| cell.nodes.iter().all(|n| other.cell.nodes.contains(n));
        if let Some(other) = anticlockwise.get(&(*surface, [to, from])).filter(|o| !is_twin(o)) {
            return Err(origin.error(format!(
                "element {label} ({}) is inverted: it folds over element {}",
                cell.shape, other.label
            )));
        }
    }
    Ok(())
}

/// The Jacobian at the centre, and its least value near the Gauss points and at the nodes.
struct Jacobians {
    centre: f64,
    inside: f64,
    nodal: f64,
}

/// The derivatives of each shape's functions at the centre, towards each corner and at each node.
#[derive(Default)]
struct Probes(HashMap<CellShape, Vec<Vec<Vector>>>);

impl Probes {
    /// With a `sense` of −1, those of a plane cell seen from below.
    fn jacobians(&mut self, nodes: &[Point], cell: &Cell, sense: f64) -> Jacobians {
        let shape = cell.shape;
        let probes = self.0.entry(shape).or_insert_with(|| {
            let (centre, all) = (shape.reference_centre(), shape.reference_nodes());
            let inside = all[..shape.corner_count()].iter().map(|&corner| {
                Vector::from(centre).lerp(&corner.into(), 3.0_f64.sqrt().recip()).into()
            });
            let points = [centre].into_iter().chain(inside).chain(all.iter().copied());
            points.map(|point| shape.shape_derivatives(point)).collect()
        });
        let offsets = || cell.nodes.iter().map(|&node| nodes[node] - nodes[cell.nodes[0]]);
        let size = offsets().map(|offset| offset.amax()).fold(0.0, f64::max);
        let jacobian = |derivatives: &Vec<Vector>| {
            let mut tangents = [Vector::zeros(); 3];
            for (offset, derivative) in offsets().zip(derivatives) {
                (0..3).for_each(|axis| tangents[axis] += offset * derivative[axis]);
            }
            let [first, second, third] = tangents.map(|tangent| tangent / size);
            first.cross(&second).dot(&if shape.dimension() == 2 {
                sense * Vector::z()
            } else {
                third
            })
        };
        let least = |probes: &[Vec<Vector>]| probes.iter().map(jacobian).fold(f64::MAX, f64::min);
        let (inside, nodal) = probes[1..].split_at(shape.corner_count());
        Jacobians { centre: jacobian(&probes[0]), inside: least(inside), nodal: least(nodal) }
    }
}
