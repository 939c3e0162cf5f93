//! Following the equilibrium path, step by step.

mod adaptive;
mod advance;
mod descent;
mod peak;
mod progress;
mod release;
mod restart;
mod sequential;
mod solver;
mod steps;
mod stop;
#[cfg(test)]
mod tests;

use peak::Curve;
pub use peak::PeakRule;
use progress::Progress;
pub use restart::SavedPath;
pub use solver::Solver;
use steps::Stepper;
pub use steps::Steps;
pub use stop::StopRule;

use crate::{
    FailureCause, History, Observer, Step, StepFailure, System,
    error::Abort,
    iteration::{Inverse, State},
    vector::norm,
};

/// Why a path has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// It has been followed for its whole length, or to the displacement or the factor of its
    /// [`StopRule`].
    Complete,
    /// It has taken all the steps that its [`StopRule`] allows.
    StepLimit,
    /// Its [`PeakRule`] is met.
    PastPeak,
    /// The structure collapses beyond the last step: the next has no equilibrium, and its iteration
    /// descends far below the peak. Or the rule of
    /// [`Unconverged::ContinueToCapacity`](crate::Unconverged::ContinueToCapacity) is met.
    Capacity,
    /// An [`Observer`] has stopped it. A further step takes it up again.
    Stopped,
}

/// The solution of a [`System`] as its load grows from λ = 0.
pub struct Path {
    solver: Solver,
    inverse: Inverse,
    start: Vec<f64>,
    force_scale: f64,
    /// `None` until the first step.
    progress: Option<Progress>,
    /// An end that the accepted steps do not show.
    halt: Option<End>,
    /// Whether the observer stopped the path at its last step, and the caller has yet to be told.
    is_stopping: bool,
}

impl Path {
    /// A path with no set length and no limit on its steps fails after this many.
    const ENDLESS: usize = 20_000;

    /// A path that starts with all unknowns at zero.
    pub fn new(solver: Solver, system: &dyn System) -> Self {
        let solver = solver.fitted_to_its_control();
        Self {
            inverse: Inverse::new(solver.scheme, solver.linear_solver(), system),
            solver,
            start: vec![0.0; system.size()],
            force_scale: 0.0,
            progress: None,
            halt: None,
            is_stopping: false,
        }
    }

    /// Goes on from an earlier path, which ended at `unknowns` and had this
    /// [`force_scale`](Self::force_scale).
    pub fn starting_from(mut self, unknowns: &[f64], force_scale: f64) -> Self {
        for (start, unknown) in self.start.iter_mut().zip(unknowns) {
            *start = *unknown;
        }
        Self { force_scale, progress: None, halt: None, ..self }
    }

    /// The unknowns at the last converged step.
    pub fn unknowns(&self) -> &[f64] {
        self.progress.as_ref().map_or(&self.start, |progress| &progress.state.unknowns)
    }

    /// The load factor at the last converged step.
    pub fn factor(&self) -> f64 {
        self.progress.as_ref().map_or(0.0, |progress| progress.state.factor)
    }

    /// Whether the control makes the load factor fall at the start. Known once the path has been
    /// [prepared](Self::prepare).
    pub fn sets_out_backwards(&self) -> bool {
        self.progress.as_ref().is_some_and(|progress| progress.linear.factor < 0.0)
    }

    /// The largest force scale so far, which relative tolerances refer to.
    pub fn force_scale(&self) -> f64 {
        self.force_scale
    }

    /// Why the path has ended, if it has.
    pub fn end(&self) -> Option<End> {
        let progress = self.progress.as_ref()?;
        if self
            .solver
            .peak_rule
            .is_some_and(|rule| rule.is_met(&progress.curve, progress.has_jumped))
        {
            return Some(End::PastPeak);
        }
        if progress.share_of_the_way(&self.solver) >= 1.0 - Stepper::ROUND_OFF {
            return Some(End::Complete);
        }
        (progress.steps >= self.solver.stop_rule.steps).then_some(End::StepLimit).or(self.halt)
    }

    /// Checks that the system is held. The first step does this itself, unless it has been done.
    ///
    /// # Errors
    /// If the system can move without resistance, or cannot be evaluated at its start.
    pub fn prepare(&mut self, system: &mut dyn System) -> Result<(), StepFailure> {
        self.progress = Some(self.take_progress(system)?);
        Ok(())
    }

    /// Takes one step and accepts its history, or returns `None` if the path has ended.
    ///
    /// # Errors
    /// If no equilibrium is found, even in much shorter steps. The path and the system's history
    /// then stay at the last converged step.
    pub fn step(&mut self, system: &mut dyn System) -> Result<Option<Step>, StepFailure> {
        self.step_with(system, &mut ())
    }

    /// As [`step`](Self::step), under the eyes of an observer. Its stop gives one `None`.
    ///
    /// # Errors
    /// As [`step`](Self::step).
    pub fn step_with(
        &mut self,
        system: &mut dyn System,
        observer: &mut dyn Observer,
    ) -> Result<Option<Step>, StepFailure> {
        if std::mem::take(&mut self.is_stopping) {
            return Ok(self.halt_at(End::Stopped));
        }
        self.halt.take_if(|end| *end == End::Stopped);
        if self.end().is_some() {
            return Ok(None);
        }
        let mut progress = self.take_progress(system)?;
        let before = (progress.stepper.clone(), self.inverse.tally);
        let is_unlimited =
            self.solver.length.is_none() && self.solver.stop_rule.steps == usize::MAX;
        let outcome = if is_unlimited && progress.steps >= Self::ENDLESS {
            Err(FailureCause::Endless(progress.steps).into())
        } else if self.solver.is_sequentially_linear {
            self.next_event(system, &mut progress).map(Some).map_err(Abort::from)
        } else {
            self.advance(system, &mut progress, observer)
        };
        let outcome = match outcome {
            Ok(Some(step)) => {
                if self.solver.peak_rule.is_some() {
                    progress.curve.note_reserve(progress.has_jumped, || system.reserve_force());
                }
                self.is_stopping = observer.step(&step).is_break();
                Ok(Some(step))
            }
            Ok(None) => Ok(self.halt_at(End::Capacity)),
            Err(Abort::Stopped) => Ok(self.halt_at(End::Stopped)),
            Err(Abort::Failed(cause)) => Err(self.failure(cause)),
        };
        if !matches!(outcome, Ok(Some(_))) {
            system.history(History::Revert);
            progress.stepper = before.0;
            self.inverse.rewind(before.1, progress.kept.as_ref(), &progress.load);
        }
        self.progress = Some(progress);
        outcome
    }

    /// Takes steps until the path ends, or the observer stops it.
    ///
    /// # Errors
    /// As [`step`](Self::step).
    pub fn run(
        &mut self,
        system: &mut dyn System,
        observer: &mut dyn Observer,
    ) -> Result<End, StepFailure> {
        while self.step_with(system, observer)?.is_some() {}
        Ok(self.end().unwrap_or(End::Stopped))
    }

    fn halt_at(&mut self, end: End) -> Option<Step> {
        self.halt = Some(end);
        None
    }

    fn take_progress(&mut self, system: &mut dyn System) -> Result<Progress, StepFailure> {
        if let Some(progress) = self.progress.take() {
            return Ok(progress);
        }
        let mut progress = Progress::begin(&self.solver, system, &mut self.inverse, &self.start)
            .map_err(|cause| {
                system.history(History::Revert);
                self.failure(cause)
            })?;
        // A prescribed displacement may meet no resistance, and its residual is then round-off.
        let nominal_force = norm(&progress.load) * (progress.linear.factor * progress.length).abs();
        self.force_scale = self.force_scale.max(1e-8 * nominal_force);
        let tolerance = self.solver.convergence.allowed_residual(self.force_scale);
        progress.curve.noise = (1e-9 * nominal_force).max(2.0 * tolerance);
        Ok(progress)
    }

    fn failure(&self, cause: FailureCause) -> StepFailure {
        let (residual, worst_equation) = self.inverse.last_residual;
        StepFailure { cause, residual, worst_equation, iterations: self.inverse.tally.iterations }
    }

    /// Makes `state`, whose history the system has accepted, the end of the path so far.
    fn record(&mut self, progress: &mut Progress, state: State) -> Step {
        self.force_scale = self.force_scale.max(state.balance.force_scale);
        progress.curve.push(state.balance);
        progress.steps += 1;
        progress.state = state;
        let (state, tally) = (&progress.state, &mut self.inverse.tally);
        Step {
            factor: state.factor,
            displacement: state.balance.displacement,
            load: state.balance.load,
            residual: norm(&state.residual),
            tolerance: self.solver.convergence.allowed_residual(self.force_scale),
            iterations: std::mem::take(&mut tally.iterations),
            factorisations: std::mem::take(&mut tally.factorisations),
            linear_iterations: std::mem::take(&mut tally.linear_iterations),
            progress: progress.share(&self.solver).min(1.0),
        }
    }
}

impl std::fmt::Debug for Path {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Path")
            .field("solver", &self.solver)
            .field("factor", &self.factor())
            .finish_non_exhaustive()
    }
}
