//! Which matrix to iterate with, and when to renew it.

use crate::{SettingError, Stiffness};

/// How each correction du = K⁻¹ r is found.
///
/// The default is BFGS on the positive definite stiffness, which is factorised at the start of a
/// step and after every 10 iterations.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scheme {
    stiffness: Stiffness,
    interval: usize,
}

impl Default for Scheme {
    fn default() -> Self {
        Self { stiffness: Stiffness::PositiveDefinite, interval: 10 }
    }
}

impl Scheme {
    /// Factorises again after this many iterations.
    ///
    /// # Errors
    /// If the number is zero.
    pub fn with_refactorisation_every(self, iterations: usize) -> Result<Self, SettingError> {
        Ok(Self { interval: SettingError::count("refactorise_every", iterations)?, ..self })
    }

    pub(crate) fn stiffness(&self) -> Stiffness {
        self.stiffness
    }

    pub(crate) fn refactorises_at(&self, iteration: usize) -> bool {
        iteration.is_multiple_of(self.interval)
    }
}
