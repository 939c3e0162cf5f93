//! Flat polygons in space: clipping, splitting and integration.

use crate::mapping::{Mapping, extent};
use crate::{CellShape, Point, Vector, quadrature};

/// The normal of a polygon, with the length of its area.
pub(crate) fn area_vector(polygon: &[Point]) -> Vector {
    polygon.windows(2).map(|edge| (edge[0] - polygon[0]).cross(&(edge[1] - polygon[0])) / 2.0).sum()
}

/// Each corner with the next.
pub(crate) fn edges(polygon: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    polygon.iter().zip(polygon.iter().cycle().skip(1))
}

/// The part of a convex polygon, or of a line, where the signed distance `outside` is negative
/// (Sutherland and Hodgman). Corners within `tolerance` of the limit count as lying on it.
pub(crate) fn clip(
    polygon: &[Point],
    tolerance: f64,
    outside: impl Fn(&Point) -> f64,
) -> Vec<Point> {
    let distance = |point| Some(outside(point)).filter(|d| d.abs() > tolerance).unwrap_or(0.0);
    let mut kept = Vec::new();
    for (index, (from, to)) in edges(polygon).enumerate() {
        let (start, end) = (distance(from), distance(to));
        if start <= 0.0 {
            kept.push(*from);
        }
        let is_way_back = polygon.len() == 2 && index == 1;
        if start * end < 0.0 && !is_way_back {
            kept.push(from + (to - from) * (start / (start - end)));
        }
    }
    kept
}

/// Points and weights that integrate polynomials of `degree` over a convex polygon.
pub(crate) fn samples(polygon: &[Point], degree: usize) -> Vec<(Point, f64)> {
    let mut samples = Vec::new();
    for first in (1..polygon.len().saturating_sub(1)).step_by(2) {
        let points = [&polygon[..1], &polygon[first..polygon.len().min(first + 3)]].concat();
        // The Jacobian of a quadrilateral adds one to the degree.
        let (shape, degree) = match points.len() {
            3 => (CellShape::Tri3, degree),
            _ => (CellShape::Quad4, degree + 1),
        };
        let part = Mapping { shape, points };
        for point in quadrature::of_degree(shape, degree) {
            let frame = part.frame(point.natural);
            samples.push((frame.position, point.weight * frame.measure()));
        }
    }
    samples
}

/// A polygon as convex parts: itself if it is convex, and otherwise triangles cut off as ears.
/// Gives `None` if its outline crosses itself.
pub(crate) fn convex_parts(polygon: &[Point]) -> Option<Vec<Vec<Point>>> {
    let normal = area_vector(polygon).try_normalize(0.0)?;
    let tiny = 1e-12 * extent(polygon).powi(2);
    let turn = |a: &Point, b: &Point, c: &Point| (b - a).cross(&(c - a)).dot(&normal);
    let straddles = |(a, b), (c, d)| {
        let (first, second) = (turn(a, b, c), turn(a, b, d));
        first.min(second) < -tiny && first.max(second) > tiny
    };
    if edges(polygon).any(|e| edges(polygon).any(|f| straddles(e, f) && straddles(f, e))) {
        return None;
    }
    let (mut rest, mut parts) = (polygon.to_vec(), Vec::new());
    loop {
        let corner = |index: usize| [0, 1, 2].map(|step| rest[(index + step) % rest.len()]);
        let bend = |[a, b, c]: [Point; 3]| turn(&a, &b, &c);
        if (0..rest.len()).all(|index| bend(corner(index)) >= -tiny) {
            parts.push(rest);
            return Some(parts);
        }
        let is_ear = |ear: [Point; 3]| {
            let holds =
                |p: &Point| !ear.contains(p) && edges(&ear).all(|(a, b)| turn(a, b, p) >= -tiny);
            bend(ear) > tiny && !rest.iter().any(holds)
        };
        let index = (0..rest.len()).find(|&index| is_ear(corner(index)))?;
        parts.push(corner(index).to_vec());
        rest.remove((index + 1) % rest.len());
    }
}
