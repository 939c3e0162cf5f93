//! Following the equilibrium path, step by step.

mod control;
mod peak;
mod steps;
#[cfg(test)]
mod tests;

pub use control::{Control, Correction, DisplacementControl, LoadControl};
use peak::Curve;
pub use peak::PeakRule;
use steps::Stepper;
pub use steps::Steps;

use crate::{
    FailureCause, History, LinearError, Solver, StepFailure, System,
    iteration::{Equilibrium, Goal, State},
    vector::{norm, scaled, sum_scaled},
};

/// One converged step.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The load factor λ.
    pub factor: f64,
    /// The displacement that the load works on.
    pub displacement: f64,
    /// The load.
    pub load: f64,
    /// The Euclidean norm of the out-of-balance forces.
    pub residual: f64,
    /// The largest residual that would have passed.
    pub tolerance: f64,
    /// The iterations, counting the predictor, and those of attempts that were taken back.
    pub iterations: usize,
    /// The factorisations, counted likewise.
    pub factorisations: usize,
    /// The share of the path's length that is done.
    pub progress: f64,
}

/// Why a path has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// It has been followed for its whole length.
    Complete,
    /// Its [`PeakRule`] is met.
    PastPeak,
}

/// The solution of a [`System`] as its load grows from λ = 0.
pub struct Path {
    solver: Solver,
    equilibrium: Equilibrium,
    start: Vec<f64>,
    force_scale: f64,
    /// `None` until the first step.
    progress: Option<Progress>,
}

/// Everything that a step inherits from the steps before.
struct Progress {
    /// The last converged state, evaluated with its own history.
    state: State,
    /// The change (du, dλ) for each unit of the controlled quantity, to predict with.
    direction: Option<(Vec<f64>, f64)>,
    /// The change of load for each such unit, while the response is linear.
    linear_slope: f64,
    stepper: Stepper,
    curve: Curve,
}

impl Path {
    /// A fall of this share of the load in one step is a drop, after which its increment is no
    /// guide to the next.
    const DROP: f64 = 0.03;
    /// The error, as a share of the load, up to which a prediction counts as linear.
    const LINEAR: f64 = 2e-3;

    /// A path that starts with all unknowns at zero.
    pub fn new(solver: Solver, system: &dyn System) -> Self {
        Self {
            equilibrium: Equilibrium::new(&solver, system),
            solver,
            start: vec![0.0; system.size()],
            force_scale: 0.0,
            progress: None,
        }
    }

    /// Goes on from an earlier path, which ended at `unknowns` and had this
    /// [`force_scale`](Self::force_scale).
    pub fn starting_from(mut self, unknowns: &[f64], force_scale: f64) -> Self {
        for (start, unknown) in self.start.iter_mut().zip(unknowns) {
            *start = *unknown;
        }
        Self { force_scale, progress: None, ..self }
    }

    /// The unknowns at the last converged step.
    pub fn unknowns(&self) -> &[f64] {
        self.progress.as_ref().map_or(&self.start, |progress| &progress.state.unknowns)
    }

    /// The load factor at the last converged step.
    pub fn factor(&self) -> f64 {
        self.progress.as_ref().map_or(0.0, |progress| progress.state.factor)
    }

    /// The largest force scale so far, which relative tolerances refer to.
    pub fn force_scale(&self) -> f64 {
        self.force_scale
    }

    /// Why the path has ended, if it has.
    pub fn end(&self) -> Option<End> {
        let progress = self.progress.as_ref()?;
        if self.solver.peak_rule.is_some_and(|rule| rule.is_met(&progress.curve)) {
            return Some(End::PastPeak);
        }
        progress.stepper.is_finished().then_some(End::Complete)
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
        if self.end().is_some() {
            return Ok(None);
        }
        let mut progress = self.take_progress(system)?;
        let step = self.advance(system, &mut progress).map_err(|cause| self.fail(system, cause));
        self.progress = Some(progress);
        (self.equilibrium.iterations, self.equilibrium.factorisations) = (0, 0);
        step.map(Some)
    }

    fn take_progress(&mut self, system: &mut dyn System) -> Result<Progress, StepFailure> {
        match self.progress.take() {
            Some(progress) => Ok(progress),
            None => self.begin(system).map_err(|cause| self.fail(system, cause)),
        }
    }

    fn fail(&self, system: &mut dyn System, cause: FailureCause) -> StepFailure {
        system.history(History::Revert);
        let (residual, worst_equation) = self.equilibrium.last_residual;
        StepFailure { cause, residual, worst_equation, iterations: self.equilibrium.iterations }
    }

    /// Checks that the system is held, and finds its linear response.
    fn begin(&mut self, system: &mut dyn System) -> Result<Progress, FailureCause> {
        let state = State::at(system, self.start.clone(), 0.0)?;
        let direction = self.tangent(system, &state);
        let free = match &direction {
            Err(FailureCause::Linear(LinearError::Singular { equation })) => Some(*equation),
            _ => self.equilibrium.free_equation(),
        };
        if let Some(equation) = free {
            return Err(FailureCause::Mechanism { equation });
        }
        let (change, factor_change) = direction?;
        // A prescribed displacement may meet no resistance, and its residual is then round-off.
        let nominal_force =
            self.equilibrium.load_norm() * (factor_change * self.solver.length).abs();
        self.force_scale = self.force_scale.max(1e-8 * nominal_force);
        let probe = 1e-8 * self.solver.length;
        let probed = state.moved(system, probe, (&change, factor_change))?;
        let head_start =
            norm(&self.start) / (self.solver.length * norm(&change)).max(f64::MIN_POSITIVE);
        Ok(Progress {
            linear_slope: (probed.balance.load - state.balance.load) / probe,
            direction: Some((change, factor_change)),
            stepper: Stepper::new(head_start.min(1e3)),
            curve: Curve::starting_at(state.balance),
            state,
        })
    }

    /// The direction of the path at `state`, for each unit of the controlled quantity.
    fn tangent(
        &mut self,
        system: &mut dyn System,
        state: &State,
    ) -> Result<(Vec<f64>, f64), FailureCause> {
        let tangent = self.equilibrium.tangent(&self.solver, system, state)?;
        let factor_change = 1.0 / self.solver.control.measure(&tangent, 1.0);
        if !factor_change.is_finite() {
            return Err(FailureCause::Control);
        }
        Ok((scaled(factor_change, &tangent), factor_change))
    }

    /// Tries sizes until a step is found that can be accepted.
    fn advance(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
    ) -> Result<Step, FailureCause> {
        let (change, factor_change) = match progress.direction.take() {
            Some(direction) => direction,
            None => self.tangent(system, &progress.state)?,
        };
        loop {
            let share = progress.stepper.size(&self.solver.steps);
            let size = share * self.solver.length;
            let predicted = progress.state.moved(system, size, (&change, factor_change));
            if progress.stepper.seeks_linear_limit(&self.solver.steps)
                && !predicted
                    .as_ref()
                    .is_ok_and(|state| self.is_linear(system, progress, state, size))
            {
                progress.stepper.passed_linear_limit(share);
                continue;
            }
            let goal = Goal { start: &progress.state, size, force_scale: self.force_scale };
            match predicted
                .and_then(|state| self.equilibrium.find(&self.solver, system, &goal, state))
            {
                Ok(state) => {
                    let has_dropped = progress.curve.last.load - state.balance.load
                        > Self::DROP * self.force_scale;
                    let from_peak = has_dropped && progress.curve.is_near_peak();
                    if !(from_peak && progress.stepper.refine_peak(&self.solver.steps, share)) {
                        return Ok(self.accept(system, progress, state, share, has_dropped));
                    }
                }
                Err(cause) if !progress.stepper.cut(&self.solver.steps, share) => {
                    return Err(cause);
                }
                Err(_) => {}
            }
            system.history(History::Revert);
        }
    }

    fn is_linear(
        &self,
        system: &dyn System,
        progress: &Progress,
        predicted: &State,
        size: f64,
    ) -> bool {
        let expected = progress.state.balance.load + size * progress.linear_slope;
        let error = norm(&predicted.residual).max((predicted.balance.load - expected).abs());
        system.is_settled()
            && error <= Self::LINEAR * self.force_scale.max(predicted.balance.force_scale)
    }

    fn accept(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
        state: State,
        share: f64,
        has_dropped: bool,
    ) -> Step {
        system.history(History::Accept);
        self.force_scale = self.force_scale.max(state.balance.force_scale);
        let size = share * self.solver.length;
        progress.direction = (!has_dropped).then(|| {
            let increment = sum_scaled(&state.unknowns, -1.0, &progress.state.unknowns);
            (scaled(1.0 / size, &increment), (state.factor - progress.state.factor) / size)
        });
        progress.curve.push(state.balance);

        // Laws that lag a coupling by one step respond differently now. The force that this
        // sets free measures the error of the lag.
        let upset = State::at(system, state.unknowns.clone(), state.factor)
            .map_or(0.0, |next| norm(&sum_scaled(&next.residual, -1.0, &state.residual)));
        progress.stepper.accept(share, upset / self.force_scale);

        let step = Step {
            factor: state.factor,
            displacement: state.balance.displacement,
            load: state.balance.load,
            residual: norm(&state.residual),
            tolerance: self.solver.convergence.allowed_residual(self.force_scale),
            iterations: self.equilibrium.iterations,
            factorisations: self.equilibrium.factorisations,
            progress: progress.stepper.done.min(1.0),
        };
        progress.state = state;
        step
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
