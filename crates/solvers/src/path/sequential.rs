//! Sequentially linear analysis: from one loss of stiffness to the next, without iteration.

use super::{Path, Progress};
use crate::{
    FailureCause, History, Scheme, Solver, Step, Stiffness, System,
    iteration::State,
    vector::{add_scaled, largest, norm, scaled, sum_scaled},
};

impl Solver {
    /// Sequentially linear analysis (Rots 2001), for a system of saw-tooth laws.
    ///
    /// Each step solves the linear problem with the secant stiffness, finds the largest load factor
    /// at which no point exceeds its strength, and then [weakens](System::weaken) the critical
    /// point. Snap-backs come out by themselves, as a jagged curve.
    ///
    /// If the held loads leave no such factor, the point that is critical under the last load is
    /// weakened until there is one again (DeJong, Hendriks and Rots 2008). Those events are not
    /// reported, since the structure carries only part of the held loads during them.
    ///
    /// The control, which must be linear, only marks the end of the path. Step sizes and the
    /// line search play no part.
    pub fn sequentially_linear() -> Self {
        let scheme = Scheme::default().with_stiffness(Stiffness::Secant);
        let mut solver = Self::new().with_scheme(scheme);
        solver.is_sequentially_linear = true;
        solver
    }

    /// Whether this is a [sequentially linear](Self::sequentially_linear) analysis.
    pub fn is_sequentially_linear(&self) -> bool {
        self.is_sequentially_linear
    }
}

/// The states u = u₀ + λ t of the linear system.
struct Line {
    held: Vec<f64>,
    response: Vec<f64>,
}

impl Line {
    const MAX_SECANTS: usize = 60;
    const TOLERANCE: f64 = 1e-9;

    fn at(&self, system: &mut dyn System, factor: f64) -> Result<State, FailureCause> {
        State::at(system, sum_scaled(&self.held, factor, &self.response), factor)
    }

    /// A uniform field can be in equilibrium under any law, but only a linear one has the load
    /// halfway along at half its change. This leaves the system at `end`.
    fn check_straight(
        &self,
        system: &mut dyn System,
        end: &State,
        tolerance: f64,
    ) -> Result<(), FailureCause> {
        let mut load =
            |share: f64| self.at(system, share * end.factor).map(|state| state.balance.load);
        let bend = load(0.0)? - 2.0 * load(0.5)? + load(1.0)?;
        if bend.abs() > tolerance { Err(FailureCause::NotLinear) } else { Ok(()) }
    }

    /// The largest factor below `above` with a utilisation of 1, and the state there.
    ///
    /// The utilisation is convex, so secants from above never pass that root, and one that does
    /// not rise shows that there is none.
    fn critical(
        &self,
        system: &mut dyn System,
        mut above: (f64, f64),
        scale: f64,
    ) -> Result<Option<State>, FailureCause> {
        let mut factor = above.0 - 1e-4 * scale;
        for _ in 0..Self::MAX_SECANTS {
            let state = self.at(system, factor)?;
            let utilisation = system.utilisation();
            let slope = (above.1 - utilisation) / (above.0 - factor);
            if (utilisation - 1.0).abs() <= Self::TOLERANCE {
                return Ok(Some(state));
            } else if !slope.is_finite() || slope * scale <= Self::TOLERANCE {
                break;
            }
            above = (factor, utilisation);
            factor -= (utilisation - 1.0) / slope;
        }
        Ok(None)
    }
}

impl Path {
    /// The most events in a row during which the held loads may be too large.
    const MAX_HIDDEN_EVENTS: usize = 100_000;

    pub(super) fn next_event(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
    ) -> Result<Step, FailureCause> {
        let control = self.solver.control.clone();
        for _ in 0..Self::MAX_HIDDEN_EVENTS {
            let line = self.line(system, &progress.state)?;
            let held = control.measure(&sum_scaled(&line.held, -1.0, &self.start), 0.0);
            let rate = control.measure(&line.response, 1.0);
            let last_factor = (progress.length - held) / rate;
            if !last_factor.is_finite() {
                return Err(FailureCause::Control);
            }
            let last = line.at(system, last_factor)?;
            let above = (last_factor, system.utilisation());
            let is_last = above.1 <= 1.0 + Line::TOLERANCE;
            let scale = last_factor.abs().max(progress.state.factor.abs());
            let Some(state) =
                (if is_last { Some(last) } else { line.critical(system, above, scale)? })
            else {
                let overloaded = line.at(system, progress.state.factor.min(last_factor))?;
                let share = 1.0 / system.utilisation().max(1.0);
                State::at(system, scaled(share, &overloaded.unknowns), share * overloaded.factor)?;
                system.weaken();
                system.history(History::Advance);
                continue;
            };
            self.check_event(progress, &state)?;
            if !system.is_settled() {
                // Another law is holding back an event of its own, such as a rupture.
                return Err(FailureCause::NotLinear);
            }
            if is_last {
                line.check_straight(system, &state, self.tolerance_at(&state))?;
            } else {
                system.weaken();
            }
            system.history(History::Accept);
            let done = (held + state.factor * rate) / progress.length;
            progress.stepper.done = if is_last { 1.0 } else { done };
            return Ok(self.record(progress, state));
        }
        Err(FailureCause::Unsettled)
    }

    fn line(&mut self, system: &mut dyn System, last: &State) -> Result<Line, FailureCause> {
        let now = State::at(system, last.unknowns.clone(), last.factor)?;
        self.inverse.renew(system, &now, Stiffness::Secant)?;
        self.inverse.tally.iterations += 1;
        let response = self.inverse.solve_load()?;
        let mut held = sum_scaled(&now.unknowns, 1.0, &self.inverse.solve(now.residual)?);
        add_scaled(&mut held, -now.factor, &response);
        Ok(Line { held, response })
    }

    fn tolerance_at(&self, state: &State) -> f64 {
        self.solver.convergence.allowed_residual(self.force_scale.max(state.balance.force_scale))
    }

    /// No equilibrium is taken on trust.
    fn check_event(&mut self, progress: &Progress, state: &State) -> Result<(), FailureCause> {
        let residual = norm(&state.residual);
        self.inverse.last_residual = (residual, largest(&state.residual));
        let travel = (state.balance.displacement - progress.origin.displacement).abs();
        let linear = (state.factor * progress.linear.displacement / progress.linear.factor).abs();
        if self.solver.runaway_displacement.is_some_and(|far| travel > far.max(10.0 * linear)) {
            Err(FailureCause::Runaway)
        } else if residual > self.tolerance_at(state) {
            Err(FailureCause::NotLinear)
        } else {
            Ok(())
        }
    }
}
