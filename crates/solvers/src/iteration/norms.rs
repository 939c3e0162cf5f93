//! The classical measures of an iteration's progress, each relative to the predictor's.

use super::State;
use crate::vector::{dot, norm, sum_scaled};

/// A ratio that falls as the iterations of a step converge.
///
/// Iteration i changes the unknowns by duᵢ, and the residual from rᵢ to rᵢ₊₁. The predictor is
/// iteration 0, and r₀ is the step's load increment plus the residual r₋₁ left by the last step.
/// Only the force norm says anything about equilibrium: the others also become small when the
/// matrix is too stiff, or the iteration stalls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Norm {
    /// |rᵢ₊₁| / |r₀|, where |r₀| counts as at least 10⁻³ of the largest load so far.
    Force,
    /// |duᵢ| / |du₀|.
    Displacement,
    /// |duᵢ · (fᵢ₊₁ + fᵢ)| / |du₀ · (f₁ + f₀)|, with the internal forces f = λ q − r. Held loads
    /// are left out of them.
    Energy,
    /// |duᵢ · rᵢ| / |du₀ · r₀|.
    ResidualEnergy,
    /// ||rᵢ| − |rᵢ₋₁|| / ||r₀| − |r₋₁|| (Engen et al.).
    Stagnation,
}

impl Norm {
    pub(crate) const COUNT: usize = 5;
}

/// The value of each norm after the latest iteration.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ratios {
    latest: [f64; Norm::COUNT],
    reference: [f64; Norm::COUNT],
    /// The norm of the residual that the latest iteration started from.
    corrected: f64,
}

impl Ratios {
    /// The ratios after the predictor, which went from `start` to `predicted` under the load q.
    pub(crate) fn new(start: &State, predicted: &State, q: &[f64], force_scale: f64) -> Self {
        let (change, factor_change) = predicted.since(start);
        let first = sum_scaled(&start.residual, factor_change, q);
        let mut ratios = Self {
            latest: [0.0; Norm::COUNT],
            reference: [0.0; Norm::COUNT],
            corrected: norm(&start.residual),
        };
        ratios.record(&change, (&first, predicted.factor), predicted, q);
        ratios.reference = ratios.latest;
        ratios.reference[Norm::Force as usize] = ratios.corrected.max(1e-3 * force_scale);
        ratios
    }

    /// Takes in an iteration that made `change`, from a residual and load factor to `next`.
    pub(crate) fn record(
        &mut self,
        change: &[f64],
        (residual, factor): (&[f64], f64),
        next: &State,
        q: &[f64],
    ) {
        let (corrected, work) = (norm(residual), dot(change, residual));
        let energy = (factor + next.factor) * dot(change, q) - work - dot(change, &next.residual);
        let stagnation = corrected - self.corrected;
        self.latest = [norm(&next.residual), norm(change), energy, work, stagnation].map(f64::abs);
        self.corrected = corrected;
    }

    /// The history has moved on, and left this residual: no iteration has been made on it yet.
    pub(crate) fn start_again(&mut self, residual: &[f64]) {
        self.latest = self.reference;
        self.latest[Norm::Force as usize] = norm(residual);
    }

    pub(crate) fn get(&self, norm: Norm) -> f64 {
        self.at(norm as usize)
    }

    pub(super) fn at(&self, index: usize) -> f64 {
        if self.latest[index] == 0.0 { 0.0 } else { self.latest[index] / self.reference[index] }
    }
}
