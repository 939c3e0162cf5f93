//! When an iteration has stopped getting anywhere.

use crate::vector::{norm, sum_scaled};

/// Looks at an iteration in rounds of equal length.
///
/// While a crack runs the residual need not fall, but the unknowns then move one way. A round makes
/// no headway if its least residual is hardly below that of the round before, and its corrections
/// have all but cancelled, or were cut down to slivers.
pub(super) struct Stall {
    round: usize,
    iterations: usize,
    /// The unknowns at the start of this round.
    anchor: Vec<f64>,
    /// The sum of the norms of this round's corrections.
    way: f64,
    /// The least residual of this round, and of the one before.
    least: (f64, f64),
    /// The sum of the logarithms of the lengths that the line search took in this round.
    log_lengths: f64,
}

impl Stall {
    /// The rounds in the most iterations that are allowed.
    const ROUNDS: usize = 20;
    const SHORTEST_ROUND: usize = 50;
    /// A residual makes headway by falling to this share in a round.
    const FALL: f64 = 0.7;
    /// The unknowns make headway by ending this share of their way from where they started.
    const STRAIGHT: f64 = 0.2;
    /// They make none if the line search takes less than this share of the corrections.
    const SLIVER: f64 = 0.01;

    pub(super) fn new(max_iterations: usize, unknowns: &[f64]) -> Self {
        Self {
            round: (max_iterations / Self::ROUNDS).max(Self::SHORTEST_ROUND),
            iterations: 0,
            anchor: unknowns.to_vec(),
            way: 0.0,
            least: (f64::INFINITY, f64::INFINITY),
            log_lengths: 0.0,
        }
    }

    /// Notes the length and the norm of a correction, and returns whether it ends a round without headway.
    pub(super) fn is_shown_by(
        &mut self,
        (length, correction): (f64, f64),
        unknowns: &[f64],
        residual: f64,
    ) -> bool {
        self.iterations += 1;
        self.way += correction;
        self.log_lengths += length.ln();
        self.least.0 = self.least.0.min(residual);
        if !self.iterations.is_multiple_of(self.round) {
            return false;
        }
        let length = (std::mem::take(&mut self.log_lengths) / self.round as f64).exp();
        let moved = norm(&sum_scaled(unknowns, -1.0, &self.anchor));
        let is_stalled = self.least.0 > Self::FALL * self.least.1
            && (moved <= Self::STRAIGHT * self.way || length < Self::SLIVER);
        self.anchor.copy_from_slice(unknowns);
        (self.way, self.least) = (0.0, (f64::INFINITY, self.least.0));
        is_stalled
    }
}

/// Watches the equilibria between which a system lets its held-back events happen.
#[derive(Default)]
pub(super) struct Cycle {
    /// The unknowns at the latest of them.
    recent: Vec<Vec<f64>>,
    /// How many in a row have come back to an earlier one.
    returns: usize,
}

impl Cycle {
    /// The longest period that is found.
    const LONGEST: usize = 12;
    /// An equilibrium has come back if it is this share of its last move from an earlier one.
    const NEAR: f64 = 0.1;

    /// Notes an equilibrium, and returns whether the events only undo each other.
    pub(super) fn is_shown_by(&mut self, unknowns: &[f64]) -> bool {
        let mut distances =
            self.recent.iter().rev().map(|earlier| norm(&sum_scaled(unknowns, -1.0, earlier)));
        let last_move = distances.next().unwrap_or(0.0);
        let has_returned = last_move > 0.0 && distances.any(|away| away < Self::NEAR * last_move);
        if last_move > 0.0 || self.recent.is_empty() {
            self.returns = if has_returned { self.returns + 1 } else { 0 };
            self.recent.push(unknowns.to_vec());
            self.recent.drain(..self.recent.len().saturating_sub(Self::LONGEST));
        }
        self.returns >= Self::LONGEST
    }
}
