//! The shapes of the mode I softening curve.

use crate::{MaterialError, require};

/// How the normal stress on a crack falls as it opens: σ = f y(x), with f the crack's strength
/// and x its strain as a share of the ultimate one. y is zero from x = 1 on.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Softening {
    /// y = 1 − x.
    Linear,
    /// The polyline from (0, 1) through two corners (x, y) to (1, 0).
    Trilinear {
        /// The first corner.
        first: (f64, f64),
        /// The second corner.
        second: (f64, f64),
    },
    /// Cornelissen et al. (1986): y = (1 + (3x)³) exp(−6.93 x) − 28 x exp(−6.93).
    Cornelissen,
}

const CUBIC: f64 = 27.0;
const DECAY: f64 = 6.93;

/// The slope of the straight line that brings Cornelissen's curve to zero at x = 1.
fn tail() -> f64 {
    (1.0 + CUBIC) * (-DECAY).exp()
}

/// A straight piece of a polyline.
struct Segment {
    start: (f64, f64),
    end: f64,
    slope: f64,
}

impl Softening {
    pub(super) fn validated(self) -> Result<Self, MaterialError> {
        if let Self::Trilinear { first, second } = self {
            require::strictly_between("softening.first.0", first.0, 0.0, 1.0)?;
            require::strictly_between("softening.second.0", second.0, first.0, 1.0)?;
            require::between("softening.first.1", first.1, 0.0, 1.0)?;
            require::between("softening.second.1", second.1, 0.0, first.1)?;
        }
        Ok(self)
    }

    fn segments(self) -> Option<[Segment; 3]> {
        let corners = match self {
            Self::Linear => [(0.0, 1.0), (0.25, 0.75), (0.5, 0.5), (1.0, 0.0)],
            Self::Trilinear { first, second } => [(0.0, 1.0), first, second, (1.0, 0.0)],
            Self::Cornelissen => return None,
        };
        Some([0, 1, 2].map(|i| {
            let (start, end) = (corners[i], corners[i + 1]);
            Segment { start, end: end.0, slope: (end.1 - start.1) / (end.0 - start.0) }
        }))
    }

    /// y and dy/dx.
    pub(super) fn at(self, x: f64) -> (f64, f64) {
        if x >= 1.0 {
            return (0.0, 0.0);
        }
        if let Some(segments) = self.segments() {
            let Segment { start, slope, .. } =
                segments.iter().find(|segment| x < segment.end).unwrap_or(&segments[2]);
            return (start.1 + slope * (x - start.0), *slope);
        }
        let (factor, decay) = (1.0 + CUBIC * x.powi(3), (-DECAY * x).exp());
        (factor * decay - tail() * x, (3.0 * CUBIC * x * x - DECAY * factor) * decay - tail())
    }

    /// The area under y from 0 to `x`.
    pub(super) fn area(self, x: f64) -> f64 {
        let x = x.min(1.0);
        if let Some(segments) = self.segments() {
            let part = |Segment { start, end, slope }: &Segment| {
                let length = (x.min(*end) - start.0).max(0.0);
                length * (start.1 + slope * length / 2.0)
            };
            return segments.iter().map(part).sum();
        }
        let primitive = |z: f64| {
            let cubic = z.powi(3) + 3.0 * z * z + 6.0 * z + 6.0;
            -(1.0 + CUBIC * cubic / DECAY.powi(3)) * (-z).exp() / DECAY
        };
        primitive(DECAY * x) - primitive(0.0) - tail() * x * x / 2.0
    }

    /// The largest value of −dy/dx from `x` on.
    pub(super) fn steepest(self, x: f64) -> f64 {
        match self.segments() {
            Some(segments) => segments
                .iter()
                .filter(|s| x < s.end)
                .fold(0.0, |steepest, s| steepest.max(-s.slope)),
            None => -self.at(x).1,
        }
    }

    /// The number b in the steepest slope of stress against crack strain, b h f² / Gf.
    pub(super) fn brittleness(self) -> f64 {
        self.area(1.0) * self.steepest(0.0)
    }
}
