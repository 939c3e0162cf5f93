//! When a state counts as being in equilibrium.

use super::{Norm, Ratios};
use crate::SettingError;

/// A test on the Euclidean norm of the out-of-balance forces, and a limit on the iterations.
///
/// The default allows 10⁻³ of the largest load so far, and 1000 iterations.
///
/// Further [`Norm`]s can end the iterations sooner or later. They never change what counts as
/// equilibrium: a step that ends above the force tolerance is reported as unconverged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Convergence {
    tolerance: Tolerance,
    max_iterations: usize,
    norms: [Option<f64>; Norm::COUNT],
    require: Require,
}

/// Which tests must pass to end the iterations: among the force tolerance and the added norms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Require {
    /// Any one. The step may then be out of equilibrium.
    Any,
    /// All of them.
    All,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Tolerance {
    Relative(f64),
    Absolute(f64),
}

impl Default for Convergence {
    fn default() -> Self {
        Self {
            tolerance: Tolerance::Relative(1e-3),
            max_iterations: 1000,
            norms: [None; Norm::COUNT],
            require: Require::All,
        }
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

    /// Takes the force tolerance of `other`, and keeps everything else.
    pub fn with_force_tolerance_of(self, other: Self) -> Self {
        Self { tolerance: other.tolerance, ..self }
    }

    /// Adds a test that `norm` is at most `tolerance`.
    ///
    /// # Errors
    /// Unless the tolerance lies between 0 and 1.
    pub fn with_norm(mut self, norm: Norm, tolerance: f64) -> Result<Self, SettingError> {
        self.norms[norm as usize] = Some(SettingError::fraction("norm tolerance", tolerance)?);
        Ok(self)
    }

    /// Sets whether any test or all must pass. The default is all.
    pub fn requiring(self, require: Require) -> Self {
        Self { require, ..self }
    }

    /// Lowers the default limit of iterations: Newton's method converges soon or never.
    pub(crate) fn for_newton(self) -> Self {
        let is_default = self.max_iterations == Self::default().max_iterations;
        Self { max_iterations: if is_default { 30 } else { self.max_iterations }, ..self }
    }

    /// Whether the iterations may end.
    pub(crate) fn is_met(&self, is_in_equilibrium: bool, ratios: &Ratios) -> bool {
        let tolerances = self.norms.iter().enumerate();
        let mut passes = tolerances.filter_map(|(norm, limit)| Some(ratios.at(norm) <= (*limit)?));
        match self.require {
            Require::Any => is_in_equilibrium || passes.any(|passes| passes),
            Require::All => is_in_equilibrium && passes.all(|passes| passes),
        }
    }

    /// The iterations after which a step is cut, unless they stall before.
    pub fn max_iterations(&self) -> usize {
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
