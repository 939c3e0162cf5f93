//! Shear across a crack.

use crate::{MaterialError, require};

/// The share β of the shear modulus G that a crack leaves. The crack's own stiffness, in series
/// with the concrete, is D = G β / (1 − β).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum ShearRetention {
    /// β = (1 − x)ᵖ with this exponent p, where x is the crack strain as a share of the ultimate
    /// one. Published analyses use 1, 2 or 3.
    Power(f64),
    /// This β, however wide the crack.
    Constant(f64),
}

/// What the shear stiffness D of a crack relates: its shear stress τ to its shear strain g, or
/// their increments.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShearForm {
    /// τ = D g, with β from the largest opening so far. A crack sheds its shear stress as it
    /// opens, and closing does not heal it.
    Total,
    /// Δτ = D Δg, with β from the present opening, as published. Shear stress that a narrow crack
    /// picked up stays when it opens, and a closed crack does not slide.
    Incremental,
}

impl ShearRetention {
    /// Keeps the slips of several fully open cracks determinate.
    const FLOOR: f64 = 1e-6;
    /// A crack that retains more than this does not slide.
    const RIGID: f64 = 1.0 - 1e-9;

    pub(super) fn validated(self) -> Result<Self, MaterialError> {
        match self {
            Self::Power(exponent) => require::positive("shear_retention", exponent),
            Self::Constant(share) => require::between("shear_retention", share, 0.0, 1.0),
        }?;
        Ok(self)
    }

    /// D / G and its derivative at the relative opening `x`, or `None` if the crack cannot slide.
    pub(super) fn stiffness(self, x: f64) -> Option<(f64, f64)> {
        let (share, slope) = match self {
            _ if x <= 0.0 => return None,
            Self::Constant(share) => (share, 0.0),
            Self::Power(_) if x >= 1.0 => (0.0, 0.0),
            Self::Power(exponent) => {
                let share = (1.0 - x).powf(exponent);
                (share, -exponent * share / (1.0 - x))
            }
        };
        if share <= Self::FLOOR {
            return Some((Self::FLOOR, 0.0));
        }
        (share < Self::RIGID).then(|| (share / (1.0 - share), slope / (1.0 - share).powi(2)))
    }
}
