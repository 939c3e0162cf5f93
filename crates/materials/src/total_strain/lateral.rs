//! The loss of compressive strength beside cracks.

use super::curve::{check_factors, interpolate};
use crate::MaterialError;

/// The factor b on a compressive stress, from the largest tensile strains across it.
///
/// Its argument is r = √(Σ εj²) / εp, with εj the largest tensile strain of each other direction
/// and εp the unconfined peak strain. The constants agree with those of OpenSees 3.8.0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum LateralCracking {
    /// b = 1.
    None,
    /// Vecchio & Collins (1993): b = 1 / (1 + 0.27 (r − 0.37)), at most 1.
    VecchioCollins1993,
    /// Vecchio & Collins (1986): b = 1 / (0.8 + 0.34 r), at most 1.
    VecchioCollins1986,
    /// Straight lines through (r, b) points, of which the first has b = 1. The last b is held.
    Table(Vec<(f64, f64)>),
}

impl LateralCracking {
    /// The factor b at the strain ratio r, but no less than `floor`, and its slope db/dr.
    #[inline(always)]
    pub(super) fn factor(&self, ratio: f64, floor: f64) -> (f64, f64) {
        let hyperbola = |rate: f64| {
            let factor = 1.0 / (1.0 + rate * (ratio - self.onset()));
            (factor, -rate * factor * factor)
        };
        let (factor, slope) = match self {
            _ if ratio <= self.onset() => (1.0, 0.0),
            Self::None => (1.0, 0.0),
            Self::VecchioCollins1993 => hyperbola(0.27),
            Self::VecchioCollins1986 => hyperbola(0.34),
            Self::Table(points) => interpolate(points, ratio),
        };
        if factor < floor { (floor, 0.0) } else { (factor, slope) }
    }

    /// The strain ratio up to which b = 1.
    #[inline(always)]
    pub(super) fn onset(&self) -> f64 {
        match self {
            Self::None => f64::INFINITY,
            Self::VecchioCollins1993 => 0.37,
            Self::VecchioCollins1986 => 0.2 / 0.34,
            Self::Table(points) => points[0].0,
        }
    }

    pub(super) fn validate(&self) -> Result<(), MaterialError> {
        const NAME: &str = "lateral_cracking";
        if let Self::Table(points) = self {
            check_factors(NAME, points)?;
            crate::require::that(NAME, points[0].1, points[0].1 == 1.0, "1 at the first point")?;
        }
        Ok(())
    }
}
