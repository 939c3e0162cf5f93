//! The classical rules by which a step's size follows from the steps before.

use super::steps::{Plan, Steps};
use crate::SettingError;

/// Sizes as shares of the path's length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Adaptive {
    first: f64,
    largest: f64,
    /// The iterations to aim at, or `None` to keep the predictor's change of the load factor.
    iterations: Option<usize>,
}

impl Steps {
    /// Steps that aim at `iterations` iterations each (Crisfield 1991).
    ///
    /// After a step of n iterations, the next is √(`iterations` / n) times as long, but from a
    /// quarter to twice. `first` and `largest` are shares of the path's length, and no step is
    /// planned shorter than a thousandth of the first. About 6 iterations suit Newton's method.
    ///
    /// # Errors
    /// Unless 0 < `first` ≤ `largest` ≤ 1, and the iterations are at least 1.
    pub fn by_iterations(
        iterations: usize,
        first: f64,
        largest: f64,
    ) -> Result<Self, SettingError> {
        Adaptive::plan(Some(SettingError::count("iterations", iterations)?), first, largest)
    }

    /// The variable arc length: each predictor changes the load factor by as much as the first
    /// did, so steps grow as the structure softens (Ventura-Gouveia et al. 2006).
    ///
    /// `first` and `largest` are shares of the path's length. For a constant arc length, take
    /// [`equal`](Self::equal) steps.
    ///
    /// # Errors
    /// Unless 0 < `first` ≤ `largest` ≤ 1.
    pub fn variable(first: f64, largest: f64) -> Result<Self, SettingError> {
        Adaptive::plan(None, first, largest)
    }
}

impl Adaptive {
    fn plan(iterations: Option<usize>, first: f64, largest: f64) -> Result<Steps, SettingError> {
        SettingError::check("first", first, (1e-6..=1.0).contains(&first), "from 1e-6 to 1")?;
        let holds = (first..=1.0).contains(&largest);
        SettingError::check("largest", largest, holds, "from the first step to 1")?;
        Ok(Steps(Plan::Adaptive(Self { first, largest, iterations })))
    }

    /// The next size, given the one that was [`adapted`](Self::adapted) last, and the structure's
    /// compliance as a multiple of its first.
    pub(super) fn size(&self, adapted: Option<f64>, compliance: f64) -> f64 {
        let size = match self.iterations {
            Some(_) => adapted.unwrap_or(self.first),
            None => self.first * compliance,
        };
        size.max(1e-3 * self.first).min(self.largest)
    }

    /// The size to follow one that took `used` iterations.
    pub(super) fn adapted(&self, size: f64, used: usize) -> Option<f64> {
        Some(size * (self.iterations? as f64 / used as f64).sqrt().clamp(0.25, 2.0))
    }
}
