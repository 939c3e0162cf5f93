//! Watching a path as it is followed.

use std::ops::ControlFlow;

use crate::{Balance, Norm, Step, iteration::Ratios};

/// The state after one iteration.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Iteration<'a> {
    /// Its number in this attempt at the step. The predictor is 0.
    pub number: usize,
    /// The unknowns.
    pub unknowns: &'a [f64],
    /// The load factor.
    pub factor: f64,
    /// The displacement and the load.
    pub balance: Balance,
    /// The Euclidean norm of the out-of-balance forces.
    pub residual: f64,
    /// The largest residual that counts as equilibrium.
    pub tolerance: f64,
    /// The multiple of the correction that the line search took.
    pub length: f64,
    pub(crate) ratios: Ratios,
}

impl Iteration<'_> {
    /// The value of a norm.
    pub fn norm(&self, norm: Norm) -> f64 {
        self.ratios.get(norm)
    }
}

/// Sees every iteration and every step, of the kind `S`, and can stop the run.
///
/// A stop during the iterations takes the unfinished step back without a trace, so the run can go
/// on later as if it had never been stopped. `()` is the observer that does nothing.
pub trait Observer<S = Step> {
    /// Called after each predictor and each correction, in attempts that fail too.
    fn iteration(&mut self, _iteration: &Iteration) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called after each accepted step.
    fn step(&mut self, _step: &S) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<S> Observer<S> for () {}
