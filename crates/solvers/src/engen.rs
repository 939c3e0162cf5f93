//! The solution strategy of Engen, Hendriks, Øverli and Åldstedt.

use crate::{
    Convergence, Norm, Require, Scheme, SettingError, Solver, Steps, Stiffness, Unconverged,
};

impl Solver {
    /// The strategy of Engen et al. for brittle concrete, in `steps` equal steps of load.
    ///
    /// It is Newton's method on the positive definite stiffness, with a line search and at most
    /// 40 iterations. They end at a [`Norm::Stagnation`] of 0.01 or a [`Norm::ResidualEnergy`] of
    /// 0.001, and the path goes on even if neither is reached, by the rule of
    /// [`Unconverged::ContinueToCapacity`]. About 30 steps to the expected capacity are usual.
    ///
    /// **It does not ensure equilibrium.** Each step reports its true residual, and counts as
    /// unconverged if that exceeds the default force tolerance. The tests were not checked
    /// against the original, which leaves the choice of the capacity to the analyst.
    ///
    /// # Errors
    /// If the number of steps is zero, or above a million.
    pub fn engen(steps: usize) -> Result<Self, SettingError> {
        let convergence = Convergence::default()
            .with_max_iterations(40)?
            .with_norm(Norm::Stagnation, 0.01)?
            .with_norm(Norm::ResidualEnergy, 0.001)?
            .requiring(Require::Any);
        Ok(Self::new()
            .with_scheme(Scheme::newton().with_stiffness(Stiffness::PositiveDefinite))
            .with_convergence(convergence)
            .with_steps(Steps::equal(steps)?)
            .with_unconverged(Unconverged::ContinueToCapacity))
    }
}
