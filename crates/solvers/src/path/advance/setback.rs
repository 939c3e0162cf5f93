//! What follows an attempt that has failed: a shorter one, a verdict, or the end.

use super::{Path, Progress};
use crate::{
    Balance, FailureCause, PeakRule, Scheme, Solver, Stiffness,
    vector::{dot, sum_scaled},
};

/// The next move after a failed attempt.
pub(super) enum Setback {
    /// The step has been cut, and is tried again.
    Cut,
    /// The structure collapses beyond the last step.
    Collapse,
    /// No cut is worth trying.
    Exhausted,
}

/// How far a structure is taken to go on at the load that it falls to, as a share of its way so far:
/// while the iteration could go on, just beyond the peak rule's wait for a recovery.
pub(super) const SOON: f64 = 0.11;
/// The same, once the attempt has failed.
const AT_LAST: f64 = 1.0;

impl Path {
    /// An attempt that fails after more iterations than this is a costly one. One that runs away
    /// may take twice as many, since the next is likely to be quick too.
    const COSTLY: usize = 50;

    /// Decides on an attempt of this `share` of the path, which failed after these `iterations`.
    pub(super) fn setback(
        &self,
        progress: &mut Progress,
        cause: &FailureCause,
        share: f64,
        iterations: usize,
    ) -> Setback {
        let (load, costly) = match cause {
            FailureCause::Runaway => (self.inverse.loads.least, 2 * Self::COSTLY),
            _ => (self.inverse.loads.last, Self::COSTLY),
        };
        let is_costly = iterations > costly;
        // A scheme that was chosen may just be slow.
        let is_worn_out =
            is_costly && self.solver.scheme == Scheme::default() && progress.stepper.wear_out();
        let can_cut = progress.stepper.cut(&self.solver.steps, share) && !is_worn_out;
        let is_placed = is_costly && progress.stepper.is_fine(share);
        let collapses = |way| is_collapse(&self.solver, progress, load, way);
        match can_cut {
            true if is_placed && collapses(SOON) => Setback::Collapse,
            true => Setback::Cut,
            false if collapses(AT_LAST) => Setback::Collapse,
            false => Setback::Exhausted,
        }
    }
}

/// Whether an iteration at `load` has descended so far that the peak rule would end the path, if
/// the structure went on at that load for this share of its `way`.
pub(super) fn is_collapse(solver: &Solver, progress: &Progress, load: f64, way: f64) -> bool {
    let last = progress.state.balance;
    if load >= last.load {
        return false;
    }
    let mut curve = progress.curve.clone();
    curve.push(Balance::new(last.displacement + way * progress.travel(), load));
    // A user who follows the load further down is cut short only when nothing else is left.
    let rule = if way < AT_LAST { solver.peak_rule } else { Some(PeakRule::default()) };
    rule.is_some_and(|rule| rule.is_met(&curve, progress.has_jumped))
        && is_a_descent(solver, progress)
}

/// Whether each step minimises an energy. Any other iteration can stray from a sound structure.
fn is_a_descent(solver: &Solver, progress: &Progress) -> bool {
    let (control, load) = (&solver.control, &progress.load);
    // The control must be blind to any motion on which the load does no work.
    let motion = &progress.state.unknowns;
    let idle = sum_scaled(motion, -dot(load, motion) / dot(load, load), load);
    let follows_the_load = control.fixes_load_factor()
        || control.measure(&idle, 0.0).abs() <= 1e-6 * control.measure(motion, 0.0).abs();
    solver.scheme.stiffness != Stiffness::Tangent
        && solver.line_search.is_some()
        && control.is_signed()
        && follows_the_load
}
