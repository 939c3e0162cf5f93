//! One test for crossed rings, stray holes and overlapping regions.
//!
//! Directed edges bound a valid area when they wind round every point either once or not at all.
//! Edges may touch or coincide, which allows slits and regions that share a face.

use super::{between, bounds};
use crate::Point;

/// The distance below which points count as coincident.
pub(super) fn tolerance(points: impl Iterator<Item = Point>) -> f64 {
    let [low, high] = bounds(points);
    1e-8 * (high[0] - low[0]).max(high[1] - low[1])
}

/// Where an edge that is not level reaches the height `y`.
pub(super) fn x_at([a, b]: [Point; 2], y: f64) -> f64 {
    a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
}

/// A point where edges cross, or round which they wind other than once or not at all.
pub(super) fn fault(edges: Vec<[Point; 2]>) -> Option<Point> {
    let tolerance = tolerance(edges.iter().map(|edge| edge[0]));
    for (index, &edge) in edges.iter().enumerate() {
        for &other in &edges[..index] {
            if let Some(share) = straddle(edge, other, tolerance)
                && straddle(other, edge, tolerance).is_some()
            {
                return Some(between(edge[0], edge[1], share));
            }
        }
    }

    // Without crossings, the edges keep their order between the heights of successive corners.
    let mut heights: Vec<f64> = edges.iter().map(|edge| edge[0][1]).collect();
    heights.sort_by(f64::total_cmp);
    for slab in heights.windows(2).filter(|slab| slab[1] - slab[0] > tolerance) {
        let y = 0.5 * (slab[0] + slab[1]);
        let mut crossings: Vec<(f64, i32)> = (edges.iter())
            .filter(|[a, b]| (a[1] > y) != (b[1] > y))
            .map(|&edge| (x_at(edge, y), if edge[0][1] > y { 1 } else { -1 }))
            .collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for pair in crossings.windows(2) {
            winding += pair[0].1;
            if !(0..=1).contains(&winding) && pair[1].0 - pair[0].0 > tolerance {
                return Some([0.5 * (pair[0].0 + pair[1].0), y]);
            }
        }
    }
    None
}

/// How far along `edge` it meets `line`, if its ends lie clearly on opposite sides.
fn straddle(edge: [Point; 2], [a, b]: [Point; 2], tolerance: f64) -> Option<f64> {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let [from, to] = edge.map(|p| dx * (p[1] - a[1]) - dy * (p[0] - a[0]));
    let clear = from * to < 0.0 && from.abs().min(to.abs()) > tolerance * dx.hypot(dy);
    clear.then(|| from / (from - to))
}
