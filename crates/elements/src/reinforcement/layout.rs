//! Common arrangements of bars.

use ferrocrete_materials::require;

use super::Bar;
use crate::{ElementError, Point, Vector};

impl Bar {
    /// This bar and its copies, `count` in all, each moved by `spacing` from the one before.
    ///
    /// # Errors
    /// If the count is zero or above a million, the bars have over ten million legs in all, or
    /// the spacing of several bars is zero.
    pub fn repeated(&self, spacing: Vector, count: usize) -> Result<Vec<Self>, ElementError> {
        require::between("count", count as f64, 1.0, 1e6)?;
        let legs = self.curves().len() as f64 * count as f64;
        require::between("count times the legs of one bar", legs, 0.0, 1e7)?;
        if count > 1 {
            require::positive("spacing", spacing.norm())?;
        }
        (0..count).map(|index| self.shifted(spacing * index as f64)).collect()
    }

    /// A layer of `count` parallel straight bars, each of `area`. The first runs from `from` to
    /// `to`, and the others follow at `spacing`.
    ///
    /// # Errors
    /// As for [`straight`](Self::straight) and [`repeated`](Self::repeated).
    pub fn layer(
        from: Point,
        to: Point,
        spacing: Vector,
        count: usize,
        area: f64,
    ) -> Result<Vec<Self>, ElementError> {
        Self::straight(from, to, area)?.repeated(spacing, count)
    }

    /// A row of `count` stirrups at `spacing`, of which the first has these `corners`.
    ///
    /// Three or more corners give a closed stirrup, for solids, and `area` is that of the bar.
    /// Two give a straight leg; in a plane model `area` is then that of all legs together.
    ///
    /// # Errors
    /// As for [`polyline`](Self::polyline) and [`repeated`](Self::repeated).
    pub fn stirrups(
        corners: impl AsRef<[Point]>,
        spacing: Vector,
        count: usize,
        area: f64,
    ) -> Result<Vec<Self>, ElementError> {
        let mut points = corners.as_ref().to_vec();
        if points.len() > 2 && points.first() != points.last() {
            points.push(points[0]);
        }
        Self::polyline(points, area)?.repeated(spacing, count)
    }
}
