//! A load-rotation curve from an analysis, and where it meets a failure criterion.

use super::{Failure, Mode};
use crate::CodeError;
use crate::error::{Result, require};
use crate::root::first_crossing;

/// The support force against the slab's rotation, from a nonlinear analysis.
///
/// The rotation ψ is the greatest slope of the slab, relative to the column, at the radius where
/// the radial moment is zero. The curve is straight between its points.
#[derive(Debug, Clone, PartialEq)]
pub struct LoadRotation {
    points: Vec<[f64; 2]>,
}

impl LoadRotation {
    /// A curve from the origin through `points` of [rotation in radians, force in N], in the order
    /// of the analysis. It may pass a peak.
    pub fn new(points: &[[f64; 2]]) -> Result<Self> {
        for &[rotation, force] in points {
            require::between("rotation", rotation, 0.0, 1.0)?;
            require::non_negative("force", force)?;
        }
        let loaded = points.iter().any(|point| point[1] > 0.0);
        require::valid("points", loaded, "the curve needs a point with a force above 0")?;
        Ok(Self { points: [&[[0.0; 2]], points].concat() })
    }

    /// The rotation at which the curve first reaches `force`.
    pub(super) fn rotation_at(&self, force: f64) -> Result<f64> {
        let reason = "the load-rotation curve never reaches this force";
        let reaching =
            self.points.windows(2).find(|ends| ends[1][1] >= force && ends[1][1] > ends[0][1]);
        let ends = reaching.ok_or(CodeError::Invalid { name: "force", reason })?;
        Ok(between(ends, (force - ends[0][1]) / (ends[1][1] - ends[0][1]))[0])
    }

    /// The first point on the `criterion`, or the peak if the curve has been higher before. A curve
    /// that ends below the criterion while still rising tells nothing of the strength.
    pub(super) fn failure(&self, criterion: &dyn Fn(f64) -> (f64, Mode)) -> Result<Failure> {
        let mut peak = Failure { force: 0.0, rotation: 0.0, mode: Mode::Flexure };
        let mut rising = true;
        for ends in self.points.windows(2) {
            let margin = |t| criterion(between(ends, t)[0]).0 - between(ends, t)[1];
            if let Some(t) = first_crossing(&margin, 1.0) {
                let [rotation, force] = between(ends, t);
                let punching = Failure { force, rotation, mode: criterion(rotation).1 };
                return Ok(if force > peak.force * (1.0 - 1e-12) && ends[1][1] != ends[0][1] {
                    punching
                } else {
                    peak
                });
            }
            let [rotation, force] = ends[1];
            if force > peak.force {
                (peak.force, peak.rotation, rising) = (force, rotation, true);
            } else if ends[1] != ends[0] {
                rising = false;
            }
        }
        let reason =
            "it is still rising where it ends, below the failure criterion: analyse further";
        require::valid("curve", !rising, reason)?;
        Ok(peak)
    }
}

fn between(ends: &[[f64; 2]], t: f64) -> [f64; 2] {
    [0, 1].map(|i| ends[0][i] + t * (ends[1][i] - ends[0][i]))
}
