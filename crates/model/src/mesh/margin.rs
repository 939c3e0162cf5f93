//! Thin ranges round a surface or a line. They are meant as a tolerance, but also hold slivers of
//! the sides that meet it.

use super::{Covered, Extent, Mesh, Selection, selection::Rule};
use crate::error::Shown;

/// A tolerance reaches no further than this share of the sides that cross it.
const LARGEST_SHARE: f64 = 0.03;

impl Covered {
    /// Whether so little of its length along an axis is selected that a tolerance can have caused that.
    pub(crate) fn is_sliver(&self, mesh: &Mesh, axis: usize) -> bool {
        let (low, high) = self.span(mesh, axis);
        let depth = |piece: &Extent| piece.max[axis].min(high) - piece.min[axis].max(low);
        self.runs_along(mesh, axis)
            && self.pieces.iter().all(|piece| depth(piece) < LARGEST_SHARE * (high - low))
    }

    /// The least and the largest value of a coordinate on the whole side.
    fn span(&self, mesh: &Mesh, axis: usize) -> (f64, f64) {
        let extent = Extent::around(&self.side.cell, mesh.nodes());
        (extent.min[axis], extent.max[axis])
    }

    fn runs_along(&self, mesh: &Mesh, axis: usize) -> bool {
        let (low, high) = self.span(mesh, axis);
        high - low > mesh.tolerance()
    }
}

impl Selection {
    /// The axes along which a range reaches to both sides of something flat among the `covered`, and
    /// holds none of the others from end to end.
    pub(crate) fn thin_axes(&self, mesh: &Mesh, covered: &[Covered]) -> Vec<usize> {
        let tolerance = mesh.tolerance();
        let is_thin = |range: &Extent, axis: usize| {
            let (low, high) = (range.min[axis], range.max[axis]);
            let of = |runs: bool| {
                let sides = covered.iter().filter(move |own| own.runs_along(mesh, axis) == runs);
                sides.map(move |own| own.span(mesh, axis))
            };
            (high - low).is_finite()
                && of(false).any(|(at, _)| low + tolerance < at && at < high - tolerance)
                && !of(true).any(|(from, to)| low - tolerance <= from && to <= high + tolerance)
        };
        let ranges = self.ranges();
        (0..3).filter(|&axis| ranges.iter().any(|range| is_thin(range, axis))).collect()
    }

    fn ranges(&self) -> Vec<Extent> {
        (self.0.leaves().into_iter())
            .filter_map(|leaf| match leaf {
                Rule::Within(a, b) => Some(Extent::between(a, b)),
                _ => None,
            })
            .collect()
    }

    /// Takes the slivers that cross a thin range out of the `covered`.
    pub(super) fn drop_slivers(&self, mesh: &Mesh, covered: &mut Vec<Covered>) {
        for axis in self.thin_axes(mesh, covered) {
            // A wide range that ends just past a node also leaves a sliver, and means it.
            let widths = self.ranges().into_iter().map(|range| range.max[axis] - range.min[axis]);
            let width = widths.filter(|width| *width > 0.0).fold(f64::INFINITY, f64::min);
            covered.retain(|own| {
                let (low, high) = own.span(mesh, axis);
                !(own.is_sliver(mesh, axis) && width < 2.0 * LARGEST_SHARE * (high - low))
            });
        }
    }

    /// The warning for a piece that crosses a thin range, and is too large to be left out.
    pub(crate) fn crossing(&self, mesh: &Mesh, covered: &[Covered]) -> Option<String> {
        self.thin_axes(mesh, covered).into_iter().find_map(|axis| {
            let piece = covered.iter().find(|own| !own.is_whole() && own.runs_along(mesh, axis))?;
            Some(format!(
                "its range of {0} also takes a piece of what runs across it at {1}. If that is not \
                 meant, give {0} a single value",
                ["x", "y", "z"][axis],
                Shown(&piece.side.cell.centre(mesh.nodes()))
            ))
        })
    }
}
