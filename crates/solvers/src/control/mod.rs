//! What is prescribed in a step, so that the load factor follows from it.

mod arc_length;
mod displacement;
mod dissipation;
mod load;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

pub use arc_length::{ArcLength, ArcLengthForm};
pub use displacement::DisplacementControl;
pub use dissipation::DissipationControl;
pub use load::LoadControl;

/// What a control knows when it chooses the change dλ of one iteration.
///
/// The unknowns then change by du = `residual_solution` + dλ `load_solution`.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Correction<'a> {
    /// How far the controlled quantity must move in this step.
    pub size: f64,
    /// Δu, the change of the unknowns since the start of the step.
    pub increment: &'a [f64],
    /// Δλ, the change of the load factor since the start of the step.
    pub factor_increment: f64,
    /// The Δu and Δλ of the step's predictor.
    pub predictor: (&'a [f64], f64),
    /// K⁻¹ r.
    pub residual_solution: &'a [f64],
    /// K⁻¹ q.
    pub load_solution: &'a [f64],
}

/// One further equation for each step, c(Δu, Δλ) = size, which fixes the load factor.
///
/// A linear equation needs only [`measure`](Self::measure):
///
/// ```
/// /// The mean of the first two unknowns.
/// #[derive(Debug)]
/// struct Mean;
///
/// impl ferrocrete_solvers::Control for Mean {
///     fn measure(&self, increment: &[f64], _factor_increment: f64) -> f64 {
///         (increment[0] + increment[1]) / 2.0
///     }
/// }
/// ```
pub trait Control: Debug + Send + Sync + 'static {
    /// The controlled quantity c of an increment. It must scale with the increment.
    fn measure(&self, increment: &[f64], factor_increment: f64) -> f64;

    /// The dλ that meets the equation after this iteration, or `None` if there is none.
    ///
    /// The default is exact where c is linear.
    fn factor_change(&self, correction: &Correction) -> Option<f64> {
        let reached = self.measure(correction.increment, correction.factor_increment)
            + self.measure(correction.residual_solution, 0.0);
        Some((correction.size - reached) / self.measure(correction.load_solution, 1.0))
    }

    /// Whether c is Δλ itself, so that iterations need no solution for the load.
    fn fixes_load_factor(&self) -> bool {
        false
    }

    /// Whether an increment meets the equation closely enough to end the step. A linear one
    /// holds from the predictor on.
    fn is_met(&self, _increment: &[f64], _factor_increment: f64, _size: f64) -> bool {
        true
    }

    /// Whether c changes its sign with the increment. If not, as for a length, each step sets
    /// out the way that the last one went (Feng, Perić and Owen 1996).
    fn is_signed(&self) -> bool {
        true
    }

    /// Whether the control can fail on a positive definite matrix. The default scheme then gives
    /// way to [Newton's](crate::Scheme::newton).
    fn needs_the_tangent(&self) -> bool {
        false
    }

    /// If the dissipated energy takes the place of c while there is any, the most that one step
    /// may dissipate. See [`DissipationControl`].
    fn largest_dissipation(&self) -> Option<f64> {
        None
    }
}
