//! Limits at which a path ends.

use crate::SettingError;

/// Ends a path at a displacement, a load factor or a number of steps, whichever comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StopRule {
    pub(crate) displacement: f64,
    pub(crate) factor: f64,
    pub(crate) steps: usize,
}

impl StopRule {
    /// The rule that is never met.
    pub const NONE: Self =
        Self { displacement: f64::INFINITY, factor: f64::INFINITY, steps: usize::MAX };

    /// Ends the path once the displacement that the load works on has changed by this much.
    /// The last step is shortened to end just beyond it.
    ///
    /// # Errors
    /// Unless the displacement is positive.
    pub fn displacement(limit: f64) -> Result<Self, SettingError> {
        Ok(Self {
            displacement: SettingError::positive("displacement limit", limit)?,
            ..Self::NONE
        })
    }

    /// Ends the path at this load factor. The last step is one of load control.
    ///
    /// # Errors
    /// Unless the factor is positive.
    pub fn factor(limit: f64) -> Result<Self, SettingError> {
        Ok(Self { factor: SettingError::positive("load factor limit", limit)?, ..Self::NONE })
    }

    /// Ends the path after this many steps.
    ///
    /// # Errors
    /// If the number is zero, or above a million.
    pub fn steps(count: usize) -> Result<Self, SettingError> {
        Ok(Self { steps: SettingError::count("max_steps", count)?, ..Self::NONE })
    }

    /// Ends the path by whichever rule is met first.
    pub fn or(self, other: Self) -> Self {
        Self {
            displacement: self.displacement.min(other.displacement),
            factor: self.factor.min(other.factor),
            steps: self.steps.min(other.steps),
        }
    }

    /// The share of the way to the nearer of the displacement and the factor that is done.
    pub(crate) fn share(&self, travel: f64, factor: f64) -> f64 {
        (travel.abs() / self.displacement).max(factor / self.factor)
    }
}
