//! Boxes along the axes, by which sides are cut into pieces.

use ferrocrete_elements::{Cell, Point, Vector};

use super::bounds;

/// The lowest and the highest corner of a box, which may be flat or unbounded.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Extent {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

impl Extent {
    pub(crate) const EVERYWHERE: Self = Self {
        min: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
        max: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
    };

    pub(crate) fn between(corner: &Point, opposite: &Point) -> Self {
        // Unlike `min` and `max`, this keeps a bound that is no number, which then holds nothing.
        let (mut min, mut max) = (*corner, *opposite);
        for axis in (0..3).filter(|&axis| corner[axis] > opposite[axis]) {
            std::mem::swap(&mut min[axis], &mut max[axis]);
        }
        Self { min, max }
    }

    /// What bounds a straight line, for points that lie on it.
    pub(super) fn along(from: &Point, to: &Point) -> Self {
        let (axis, mut extent) = ((to - from).iamax(), Self::EVERYWHERE);
        (extent.min[axis], extent.max[axis]) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
        extent
    }

    /// A box that holds a side, with what a curved one bulges beyond its nodes.
    pub(super) fn around(side: &Cell, nodes: &[Point]) -> Self {
        let (shape, positions) = (side.shape, || side.nodes.iter().map(|&node| &nodes[node]));
        let (min, max) = bounds(positions());
        let bulge = |(natural, position): (&[f64; 3], &Point)| {
            let shares = shape.linear().shape_values(*natural).into_iter().zip(positions());
            shares.map(|(share, corner)| (corner - position) * share).sum::<Vector>().abs()
        };
        let middles = shape.reference_nodes().iter().zip(positions()).skip(shape.corner_count());
        // The functions of the nodes that are not corners add up to 3 at most.
        let margin = 3.0 * middles.map(bulge).fold(Vector::zeros(), |a, b| a.sup(&b));
        Self { min: min - margin, max: max + margin }
    }

    /// The box that both have in common.
    pub(crate) fn within(&self, other: &Self) -> Self {
        Self { min: self.min.sup(&other.min), max: self.max.inf(&other.max) }
    }

    /// Whether it meets the box round a side.
    pub(crate) fn touches(&self, side: &Cell, nodes: &[Point], tolerance: f64) -> bool {
        let common = self.within(&Self::around(side, nodes));
        (0..3).all(|axis| common.min[axis] <= common.max[axis] + tolerance)
    }

    pub(crate) fn holds(&self, other: &Self, tolerance: f64) -> bool {
        (0..3).all(|axis| self.holds_along(other, axis, tolerance))
    }

    fn holds_along(&self, other: &Self, axis: usize, tolerance: f64) -> bool {
        self.min[axis] - tolerance <= other.min[axis]
            && other.max[axis] <= self.max[axis] + tolerance
    }

    /// Whether it holds more of the other than its boundary.
    fn enters(&self, other: &Self, tolerance: f64) -> bool {
        let common = self.within(other);
        (0..3).all(|axis| {
            common.max[axis] - common.min[axis] > tolerance
                || self.holds_along(other, axis, tolerance)
        })
    }

    /// Cuts what this box holds into pieces, each of which lies wholly inside or outside of each of
    /// the `ranges`. The pieces are unbounded but where they were cut.
    pub(super) fn cut(&self, ranges: &[Self], tolerance: f64) -> Vec<Self> {
        let mut pieces = vec![Self::EVERYWHERE];
        for range in ranges.iter().filter(|range| range.enters(self, tolerance)) {
            for index in 0..pieces.len() {
                if !range.enters(&self.within(&pieces[index]), tolerance) {
                    continue;
                }
                for (axis, is_upper) in (0..3).flat_map(|axis| [(axis, false), (axis, true)]) {
                    let bound = if is_upper { range.max[axis] } else { range.min[axis] };
                    let own = self.within(&pieces[index]);
                    if own.min[axis] + tolerance < bound && bound < own.max[axis] - tolerance {
                        let (mut below, mut above) = (pieces[index], pieces[index]);
                        (below.max[axis], above.min[axis]) = (bound, bound);
                        pieces.push(if is_upper { above } else { below });
                        pieces[index] = if is_upper { below } else { above };
                    }
                }
            }
        }
        pieces
    }
}
