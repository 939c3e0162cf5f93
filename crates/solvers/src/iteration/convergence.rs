//! When a state counts as being in equilibrium.

use crate::SettingError;

/// A test on the Euclidean norm of the out-of-balance forces, and a limit on the iterations.
///
/// The default allows 10⁻³ of the largest load so far, and 1000 iterations.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Convergence {
    tolerance: Tolerance,
    max_iterations: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Tolerance {
    Relative(f64),
    Absolute(f64),
}

impl Default for Convergence {
    fn default() -> Self {
        Self { tolerance: Tolerance::Relative(1e-3), max_iterations: 1000 }
    }
}

impl Convergence {
    /// The residual may be this share of the largest load so far.
    ///
    /// # Errors
    /// Unless the share lies between 0 and 1.
    pub fn relative(tolerance: f64) -> Result<Self, SettingError> {
        let tolerance = Tolerance::Relative(SettingError::fraction("tolerance", tolerance)?);
        Ok(Self { tolerance, ..Self::default() })
    }

    /// The residual may be this force.
    ///
    /// # Errors
    /// Unless the force is positive.
    pub fn absolute(force: f64) -> Result<Self, SettingError> {
        let tolerance = Tolerance::Absolute(SettingError::positive("force_tolerance", force)?);
        Ok(Self { tolerance, ..Self::default() })
    }

    /// Sets the iterations after which a step is cut.
    ///
    /// # Errors
    /// If the number is zero.
    pub fn with_max_iterations(self, iterations: usize) -> Result<Self, SettingError> {
        Ok(Self { max_iterations: SettingError::count("max_iterations", iterations)?, ..self })
    }

    pub(crate) fn max_iterations(&self) -> usize {
        self.max_iterations
    }

    /// The largest residual that passes, when the largest load so far is `force_scale`.
    pub(crate) fn allowed_residual(&self, force_scale: f64) -> f64 {
        match self.tolerance {
            Tolerance::Relative(share) => share * force_scale,
            Tolerance::Absolute(force) => force,
        }
    }
}
