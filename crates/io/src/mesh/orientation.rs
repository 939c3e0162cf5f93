//! Turning reversed surfaces round, and finding inverted cells.

use std::collections::HashMap;

use ferrocrete_elements::{Cell, CellShape, Point, Vector};

use super::{Result, draft::Element};

/// Jacobians below this, in a cell scaled to unit size, count as zero.
const ZERO: f64 = 1e-12;

/// Checks the solids, or else the cells of a plane mesh, and returns warnings. Lines, faces of
/// solids and surfaces in space have no wrong way round.
pub(super) fn settle(nodes: &[Point], elements: &mut [Element]) -> Result<Vec<String>> {
    let dimension = |element: &Element| element.cell.shape.dimension();
    let highest = elements.iter().map(dimension).max().unwrap_or_default();
    let mut bodies: Vec<&mut Element> =
        elements.iter_mut().filter(|element| dimension(element) == highest).collect();
    let mut probes = Probes::default();
    let mut warnings = Vec::new();
    match highest {
        2 if is_plane(nodes, &bodies) => warnings.extend(turn(nodes, &mut bodies, &mut probes)),
        3 => {}
        _ => return Ok(warnings),
    }

    let mut distorted = Vec::new();
    for Element { cell, label, origin, .. } in bodies {
        let Jacobians { centre, inside, nodal } = probes.jacobians(nodes, cell);
        let fault = if centre < -ZERO && highest == 2 {
            "is inverted: its nodes run clockwise, unlike others of its surface"
        } else if centre < -ZERO {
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
    warnings.extend(distorted.first().map(|first| {
        let count = distorted.len();
        format!("elements too distorted to analyse: {count}, of which the first is {first}")
    }));
    Ok(warnings)
}

/// Whether the cells lie in one plane normal to z.
fn is_plane(nodes: &[Point], elements: &[&mut Element]) -> bool {
    let points = elements.iter().flat_map(|element| &element.cell.nodes).map(|&node| nodes[node]);
    let boxes = points.map(|point| (point, point));
    let (min, max) = boxes.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
    max.z - min.z <= 1e-9 * (max - min).amax()
}

/// Turns round each surface most of whose cells run clockwise. The others are then the inverted.
fn turn(nodes: &[Point], elements: &mut [&mut Element], probes: &mut Probes) -> Option<String> {
    let mut votes: HashMap<i64, i64> = HashMap::new();
    for element in elements.iter() {
        let is_clockwise = probes.jacobians(nodes, &element.cell).centre < 0.0;
        *votes.entry(element.surface).or_default() += if is_clockwise { 1 } else { -1 };
    }
    let mut count = 0;
    for element in elements.iter_mut().filter(|element| votes[&element.surface] > 0) {
        let Cell { shape, nodes } = &mut element.cell;
        let corners = shape.corner_count();
        nodes[1..corners].reverse();
        if shape.is_quadratic() {
            nodes[corners..2 * corners].reverse();
        }
        count += 1;
    }
    (count > 0).then(|| format!("plane elements that ran clockwise were turned round: {count}"))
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
    fn jacobians(&mut self, nodes: &[Point], cell: &Cell) -> Jacobians {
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
            first.cross(&second).dot(&if shape.dimension() == 2 { Vector::z() } else { third })
        };
        let least = |probes: &[Vec<Vector>]| probes.iter().map(jacobian).fold(f64::MAX, f64::min);
        let (inside, nodal) = probes[1..].split_at(shape.corner_count());
        Jacobians { centre: jacobian(&probes[0]), inside: least(inside), nodal: least(nodal) }
    }
}
