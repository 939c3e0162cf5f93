//! The concrete and the stirrups round a bar, which resist splitting.

use crate::{MaterialError, require};

/// What confines a ribbed bar, for eq. 6.1-5 of Model Code 2010, in mm and MPa:
///
/// τ = η₂ 6.5 (fcm/25)^0.25 (25/φ)^0.2 [(c_min/φ)^0.33 (c_max/c_min)^0.1 + k_m K_tr].
///
/// η₂ is 1 in good bond conditions, and 0.7 in others. The ratios count only up to the ends of the
/// formula's range: 3.5 for c_min/φ, 5 for c_max/c_min, and 0.05 for K_tr.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BarCover {
    diameter: f64,
    least: f64,
    largest: f64,
    /// k_m K_tr.
    stirrups: f64,
}

impl BarCover {
    /// A bar of the diameter φ. `cover` is c_min, the least of its two covers and half the clear
    /// distance to the next bar. `largest_cover` is c_max, the larger of its side cover and that
    /// half distance.
    ///
    /// # Errors
    /// Unless φ is from 3 to 100 mm, c_min is at least φ/2, and c_max is at least c_min.
    pub fn new(diameter: f64, cover: f64, largest_cover: f64) -> Result<Self, MaterialError> {
        require::that("diameter", diameter, (3.0..=100.0).contains(&diameter), "from 3 to 100 mm")?;
        let allowed = "at least half the diameter, where the formula begins";
        let least = require::that("cover", cover, cover >= diameter / 2.0, allowed)?;
        let holds = largest_cover >= cover;
        let largest = require::that("largest_cover", largest_cover, holds, "at least the cover")?;
        Ok(Self { diameter, least, largest, stirrups: 0.0 })
    }

    /// Adds stirrups. Their `ratio` K_tr is the area of the legs that cross the plane of splitting,
    /// over their spacing, φ and the number of bars. Their `efficiency` k_m is 12 for a bar within
    /// 5 φ and 125 mm of a leg, and otherwise 6 or 0.
    ///
    /// # Errors
    /// Unless the ratio is from 0 to 1, and the efficiency from 0 to 12.
    pub fn with_stirrups(self, ratio: f64, efficiency: f64) -> Result<Self, MaterialError> {
        let ratio = require::between("stirrup_ratio", ratio, 0.0, 1.0)?.min(0.05);
        let stirrups = ratio * require::between("stirrup_efficiency", efficiency, 0.0, 12.0)?;
        Ok(Self { stirrups, ..self })
    }

    /// τ at fcm = 25 MPa, in good conditions.
    pub(super) fn reference_strength(&self) -> f64 {
        let concrete = (self.least / self.diameter).min(3.5).powf(0.33)
            * (self.largest / self.least).min(5.0).powf(0.1);
        6.5 * (25.0 / self.diameter).powf(0.2) * (concrete + self.stirrups)
    }
}
