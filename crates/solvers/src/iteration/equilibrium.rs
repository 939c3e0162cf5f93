//! The iteration from a predicted state to one in equilibrium.

use super::{
    Inverse, Methods, Predictor, Ratios, State, StateUpdate,
    damping::Damping,
    inverse::Loads,
    stall::{Cycle, Stall},
};
use crate::{
    Control, Correction, FailureCause, History, Iteration, Observer, Stiffness, System,
    Unconverged,
    error::Abort,
    vector::{add_scaled, dot, largest, norm, scaled, sum_scaled},
};

/// One attempt at a step.
pub(crate) struct Attempt<'a> {
    pub(crate) solver: &'a Methods,
    pub(crate) system: &'a mut dyn System,
    pub(crate) inverse: &'a mut Inverse,
    pub(crate) observer: &'a mut dyn Observer,
    /// The last converged state.
    pub(crate) start: &'a State,
    /// q there.
    pub(crate) load: &'a [f64],
    pub(crate) control: &'a dyn Control,
    /// How far the controlled quantity moves.
    pub(crate) size: f64,
    /// The largest force scale of the steps before.
    pub(crate) force_scale: f64,
    /// The displacements that have a meaning.
    pub(crate) bounds: std::ops::RangeInclusive<f64>,
    /// Whether the matrix of the latest state has been formed, and waits to be factorised.
    pub(crate) is_linearised: bool,
    /// Whether a law's stress has jumped in an earlier step.
    pub(crate) has_jumped: bool,
    /// Whether a fall to this load would end the path, so that its equilibrium is worth no crawl.
    pub(crate) is_collapse: &'a dyn Fn(f64) -> bool,
}

/// The state at which an attempt ended.
pub(crate) struct Found {
    pub(crate) state: State,
    /// Whether it passed the convergence test, or merely used up the iterations.
    pub(crate) has_passed: bool,
    /// The iterations, counting the predictor.
    pub(crate) iterations: usize,
    /// The norm of the largest forces that were set free by events which the system had held back.
    pub(crate) jump: f64,
}

/// The latest iterate of an attempt, and what it is compared with.
struct Iterate {
    state: State,
    number: usize,
    ratios: Ratios,
    predictor: (Vec<f64>, f64),
    /// The norm of the displacements that were expected.
    reach: f64,
    damping: Damping,
}

/// A correction (du, dλ).
struct Direction {
    change: Vec<f64>,
    factor_change: f64,
    /// If the reference load works on du, the part of du on which it does not. The line search
    /// takes its slope along that, so that the change of the load does not distort it.
    probe: Option<Vec<f64>>,
}

impl Attempt<'_> {
    /// A predictor this far inside the tolerance is not worth correcting.
    const EXACT: f64 = 1e-3;
    /// A step whose displacements reach this multiple of the predicted ones has left the path.
    const RUNAWAY: f64 = 50.0;
    const MAX_SETTLING_PASSES: usize = 2000;
    /// From this pass on, the events are watched for a cycle.
    const MANY_PASSES: usize = 20;

    /// The state after the change (du, dλ). A predictor by matrix also corrects the residual that
    /// the last step has left. `is_rough` says that iterations will most likely follow.
    pub(crate) fn predict(
        &mut self,
        change: Vec<f64>,
        factor: f64,
        is_rough: bool,
    ) -> Result<State, FailureCause> {
        self.inverse.loads = Loads::NONE;
        let (mut change, mut factor_change) = (change, factor);
        if self.solver.scheme.predictor == Predictor::Matrix {
            let (start, increment) = (self.start, (&change[..], factor_change));
            if let Ok(more) = self.correction(&start.residual, increment, increment) {
                add_scaled(&mut change, 1.0, &more.change);
                factor_change += more.factor_change;
            }
        }
        let unknowns = sum_scaled(&self.start.unknowns, 1.0, &change);
        let renews = is_rough && !self.solver.scheme.inherits_a_matrix();
        self.evaluate(unknowns, self.start.factor + factor_change, renews)
    }

    /// The state at a point. If the scheme `may_renew` its matrix there, that is formed first, so
    /// that one pass over the system gives both.
    fn evaluate(
        &mut self,
        unknowns: Vec<f64>,
        factor: f64,
        may_renew: bool,
    ) -> Result<State, FailureCause> {
        let scheme = self.solver.scheme;
        self.is_linearised = may_renew && scheme.refactorises_after(0);
        if !self.is_linearised {
            return State::at(self.system, unknowns, factor);
        }
        self.inverse.linearise_at(self.system, &unknowns, factor, scheme.stiffness)?;
        State::as_linearised(self.system, unknowns, factor)
    }

    /// Iterates from `predicted` until the system is in equilibrium and its history has settled.
    pub(crate) fn find(&mut self, predicted: State) -> Result<Found, Abort> {
        let found = self.settle(predicted);
        self.inverse.damping = 0.0;
        found
    }

    fn settle(&mut self, predicted: State) -> Result<Found, Abort> {
        let mut iterate = Iterate {
            number: 0,
            ratios: Ratios::new(self.start, &predicted, self.load, self.force_scale),
            predictor: predicted.since(self.start),
            reach: norm(&self.start.unknowns).max(norm(&predicted.unknowns)),
            damping: Damping::new(self.has_jumped),
            state: predicted,
        };
        self.inverse.tally.iterations += 1;
        self.report(&iterate, 1.0)?;
        if self.solver.scheme.predictor == Predictor::Matrix {
            self.learn(self.start, &iterate.state, iterate.predictor.clone())?;
        }
        let (mut jump, mut cycle) = (0.0_f64, Cycle::default());
        for pass in 0..Self::MAX_SETTLING_PASSES {
            let outcome = self.iterate(&mut iterate, pass == 0);
            let residual = &iterate.state.residual;
            self.inverse.last_residual = (norm(residual), largest(residual));
            let has_passed = outcome?;
            // Events that undo each other wait for the next step. This state is in equilibrium.
            if self.system.is_settled()
                || (pass >= Self::MANY_PASSES && cycle.is_shown_by(&iterate.state.unknowns))
            {
                let iterations = iterate.number + 1;
                return Ok(Found { state: iterate.state, has_passed, iterations, jump });
            }
            self.system.history(History::Advance);
            let before = iterate.state;
            iterate.state = self.evaluate(before.unknowns, before.factor, true)?;
            jump = jump.max(norm(&sum_scaled(&iterate.state.residual, -1.0, &before.residual)));
            iterate.ratios.start_again(&iterate.state.residual);
        }
        Err(FailureCause::Unsettled.into())
    }

    /// Returns whether the convergence test was passed.
    fn iterate(&mut self, iterate: &mut Iterate, is_predicted: bool) -> Result<bool, Abort> {
        let Methods { scheme, convergence, unconverged, .. } = self.solver;
        let limit = convergence.max_iterations();
        let head_start = usize::from(is_predicted && scheme.predictor == Predictor::Matrix);
        let mut stall = Stall::new(limit, &iterate.state.unknowns);
        let mut is_stalled = false;
        for iteration in 0..=limit {
            let state = &iterate.state;
            // Errors of extrapolation would add up from step to step if they went uncorrected.
            let margin = if is_predicted && iteration == 0 { Self::EXACT } else { 1.0 };
            let is_balanced = norm(&state.residual) <= margin * self.tolerance(state);
            if !self.bounds.contains(&state.balance.displacement) {
                return Err(FailureCause::Runaway.into());
            } else if convergence.is_met(is_balanced, &iterate.ratios) && self.is_on_target(state) {
                return Ok(true);
            } else if iteration == limit {
                break;
            } else if iterate.reach > 0.0 && norm(&state.unknowns) > Self::RUNAWAY * iterate.reach {
                return Err(FailureCause::Runaway.into());
            } else if is_stalled && *unconverged == Unconverged::Cut {
                return Err(FailureCause::IterationLimit(iterate.number).into());
            }
            if std::mem::take(&mut self.is_linearised) {
                // A factor from an earlier step is not used, since a checkpoint does not hold it.
                let suits = scheme.stiffness != Stiffness::Tangent && !scheme.inherits_a_matrix();
                if !(iterate.number > 0 && suits && self.inverse.repair()) {
                    self.inverse.factorise()?;
                }
            } else if scheme.refactorises_after(iteration + head_start) {
                self.inverse.renew(self.system, state, scheme.stiffness)?;
            }
            if scheme.state_update == StateUpdate::PathDependent {
                self.system.history(History::Advance);
            }
            let (length, moved) = self.correct(iterate)?;
            self.report(iterate, length)?;
            self.inverse.damping = iterate.damping.after(length);
            let State { unknowns, residual, balance, .. } = &iterate.state;
            is_stalled = stall.is_shown_by((length, moved), unknowns, norm(residual))
                || (iterate.damping.has_lasted() && (self.is_collapse)(balance.load));
        }
        match unconverged {
            Unconverged::Cut => Err(FailureCause::IterationLimit(limit).into()),
            Unconverged::Continue | Unconverged::ContinueToCapacity => Ok(false),
        }
    }

    /// Makes one iteration, and returns the length that the line search took, and the norm of du.
    fn correct(&mut self, iterate: &mut Iterate) -> Result<(f64, f64), FailureCause> {
        self.inverse.tally.iterations += 1;
        let (state, predictor) = (&iterate.state, &iterate.predictor);
        let increment = state.since(self.start);
        let Direction { change, factor_change, probe } = self.correction(
            &state.residual,
            (&increment.0, increment.1),
            (&predictor.0, predictor.1),
        )?;
        let probe = probe.as_ref().unwrap_or(&change);
        // Only a whole correction brings an iterate back to a curved constraint.
        let is_on_target = self.control.is_met(&increment.0, increment.1, self.size);
        let mut trial = |length| {
            let next = state.moved(self.system, length, (&change, factor_change))?;
            Ok::<_, FailureCause>((dot(probe, &next.residual), (length, next)))
        };
        let (length, next) = match &self.solver.line_search {
            Some(search) if is_on_target => search.search(dot(probe, &state.residual), trial)?,
            _ => trial(1.0)?.1,
        };
        let change = scaled(length, &change);
        let moved = norm(&change);
        iterate.ratios.record(&change, (&state.residual, state.factor), &next, self.load);
        self.learn(state, &next, (change, length * factor_change))?;
        (iterate.state, iterate.number) = (next, iterate.number + 1);
        Ok((length, moved))
    }

    /// du = K⁻¹ r + dλ K⁻¹ q, with dλ from the control.
    fn correction(
        &mut self,
        residual: &[f64],
        (increment, factor_increment): (&[f64], f64),
        predictor: (&[f64], f64),
    ) -> Result<Direction, FailureCause> {
        let mut change = self.inverse.solve(residual.to_vec())?;
        if self.control.fixes_load_factor() {
            return Ok(Direction { change, factor_change: 0.0, probe: None });
        }
        let load_solution = self.inverse.solve(self.inverse.load().to_vec())?;
        let factor_change = self.control.factor_change(&Correction {
            size: self.size,
            increment,
            factor_increment,
            predictor,
            residual_solution: &change,
            load_solution: &load_solution,
        });
        let factor_change =
            factor_change.filter(|change| change.is_finite()).ok_or(FailureCause::Control)?;
        add_scaled(&mut change, factor_change, &load_solution);
        let load = self.inverse.load();
        let work = dot(load, &change);
        let probe = (work.abs() > 1e-8 * norm(load) * norm(&change))
            .then(|| sum_scaled(&change, -work / dot(load, &load_solution), &load_solution));
        Ok(Direction { change, factor_change, probe })
    }

    /// Hands a change (du, dλ), and that of the internal forces, to the quasi-Newton update.
    fn learn(
        &mut self,
        from: &State,
        to: &State,
        (change, factor_change): (Vec<f64>, f64),
    ) -> Result<(), FailureCause> {
        let mut force_change = sum_scaled(&from.residual, -1.0, &to.residual);
        add_scaled(&mut force_change, factor_change, self.inverse.load());
        self.inverse.update(change, force_change)
    }

    fn tolerance(&self, state: &State) -> f64 {
        self.solver.convergence.allowed_residual(self.force_scale.max(state.balance.force_scale))
    }

    fn is_on_target(&self, state: &State) -> bool {
        let (increment, factor_increment) = state.since(self.start);
        self.control.is_met(&increment, factor_increment, self.size)
    }

    fn report(&mut self, iterate: &Iterate, length: f64) -> Result<(), Abort> {
        let Iterate { state, number, ratios, .. } = iterate;
        self.inverse.loads.note(state.balance.load);
        let iteration = Iteration {
            number: *number,
            unknowns: &state.unknowns,
            factor: state.factor,
            balance: state.balance,
            residual: norm(&state.residual),
            tolerance: self.tolerance(state),
            length,
            ratios: *ratios,
        };
        self.observer.iteration(&iteration).continue_value().ok_or(Abort::Stopped)
    }
}
