//! The pull-out of one bar or strip, from the differential equation of bond.
//!
//! [`PullOut`] solves the equation, [`BondFit`] finds the bond curve of a test from its readings,
//! and [`Anchorage`] gives the lengths that anchor a force. The method is that of Sena-Cruz (2005).
//!
//! ```
//! use ferrocrete_elements::BarSection;
//! use ferrocrete_materials::interface::BondCurve;
//! use ferrocrete_model::pull_out::{PullOut, PulledBar};
//!
//! let strip = PulledBar::new(BarSection::strip(1.39, 9.34)?, 160e3)?;
//! let test = PullOut::new(strip, BondCurve::bilinear(20.0, 0.2, 1.5)?, 120.0)?;
//! assert_eq!((test.peak()?.force / 10.0).round(), 3206.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anchorage;
mod equation;
mod fit;
mod least_squares;
#[cfg(test)]
mod tests;

pub use anchorage::{Anchorage, AnchorageLengths};
pub use equation::{ProfilePoint, PullOut, PullOutState};
pub use fit::{BondFit, FittedBond, NearSurfaceBond, Reading};

use ferrocrete_elements::BarSection;
use ferrocrete_materials::{MaterialError, require};

/// Why a question about a pull-out has no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PullOutError {
    /// A parameter is out of range.
    #[error(transparent)]
    Parameter(#[from] MaterialError),
    /// The bond curve rises for ever.
    #[error("a linear bond has no peak force")]
    NoPeak,
    /// The force is more than any length can anchor.
    #[error("no length anchors a force of {force}: the bond takes {limit} at most")]
    NoLengthSuffices {
        /// The force asked for.
        force: f64,
        /// The most that the bond takes.
        limit: f64,
    },
    /// With a finite first slope, the free end slips under any force.
    #[error("with this bond curve the free end slips under any force: give the slip it may have")]
    NeedsSlipLimit,
    /// The bond is so long and stiff that the slip of the free end is too small for a number.
    #[error("the bond is {0:.0} times as long as its zone of transfer: analyse a shorter one")]
    TooLong(f64),
    /// The readings of a test cannot be fitted.
    #[error("the readings cannot be fitted: {0}")]
    Readings(String),
}

/// An elastic bar or strip, and the concrete that it is pulled from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PulledBar {
    section: BarSection,
    modulus: f64,
    strength: Option<f64>,
    /// 1/(Ec Ac), or zero for rigid concrete.
    prism_compliance: f64,
}

impl PulledBar {
    /// A bar in rigid concrete.
    ///
    /// # Errors
    /// Unless the modulus is positive.
    pub fn new(section: BarSection, modulus: f64) -> Result<Self, PullOutError> {
        let modulus = require::positive("modulus", modulus)?;
        Ok(Self { section, modulus, strength: None, prism_compliance: 0.0 })
    }

    /// Sets the stress at which it breaks or yields. That changes no force, but results tell
    /// whether they exceed it.
    ///
    /// # Errors
    /// Unless the strength is positive.
    pub fn with_strength(self, strength: f64) -> Result<Self, PullOutError> {
        Ok(Self { strength: Some(require::positive("strength", strength)?), ..self })
    }

    /// Makes the concrete a prism of axial stiffness Ec Ac, which bears at the loaded end.
    ///
    /// # Errors
    /// Unless the stiffness is positive.
    pub fn in_prism(self, stiffness: f64) -> Result<Self, PullOutError> {
        Ok(Self { prism_compliance: 1.0 / require::positive("stiffness", stiffness)?, ..self })
    }

    /// The force at which it breaks, if it has a strength.
    pub fn rupture_force(&self) -> Option<f64> {
        self.strength.map(|strength| strength * self.section.area())
    }

    fn breaks_under(&self, force: f64) -> bool {
        self.rupture_force().is_some_and(|limit| force > limit)
    }

    /// The slope of the slip for a unit of force: 1/(E A) + 1/(Ec Ac).
    fn compliance(&self) -> f64 {
        1.0 / (self.modulus * self.section.area()) + self.prism_compliance
    }

    /// The force after this much work of bond between the two ends: the equation's first integral.
    fn force_of(&self, work: f64) -> f64 {
        (2.0 * self.section.perimeter() * work / self.compliance()).sqrt()
    }
}
