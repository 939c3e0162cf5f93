//! One step: its size, its attempts, and its acceptance.

mod setback;

use setback::{SOON, Setback, is_collapse};

use super::{Path, Progress, progress::Rates, release::Release};
use crate::{
    Control, FailureCause, History, LoadControl, Observer, Predictor, Step, Stiffness, System,
    Unconverged,
    error::Abort,
    iteration::{Attempt, Found, State},
    vector::{norm, scaled, sum_scaled},
};

/// How a step sets out, for each unit of the controlled quantity.
pub(super) struct Outset {
    change: Vec<f64>,
    factor_change: f64,
    /// Under dissipation control, the energy equation and the dissipation to ask for.
    release: Option<(Release, f64)>,
    /// Whether the energy is the first choice of control.
    dissipates: bool,
}

impl Outset {
    pub(super) fn plain(change: Vec<f64>, factor_change: f64) -> Self {
        Self { change, factor_change, release: None, dissipates: false }
    }
}

/// The equation under which an attempt is made.
#[derive(Clone, Copy)]
pub(super) enum Lead<'a> {
    /// The solver's control.
    Control,
    /// The dissipated energy.
    Energy,
    /// Another, for this attempt alone.
    Other(&'a dyn Control),
}

impl Path {
    /// A fall of this share of the load in one step is a drop, after which its increment is no
    /// guide to the next.
    const DROP: f64 = 0.03;
    /// Held-back events that set free more than this share of the load at once are a jump in stress.
    /// Those of a law that softens gradually only make up for the length of a step, and stay below.
    const JUMP: f64 = 0.5;
    /// A cracked member keeps this share of its first secant stiffness until it yields or fails.
    const YIELDED: f64 = 0.1;
    /// The error, as a share of the load, up to which a prediction counts as linear.
    const LINEAR: f64 = 2e-3;
    /// The last step aims this share of the displacement limit beyond it, so as not to fall short.
    const OVERSHOOT: f64 = 1e-4;
    /// A step that ends this many times as far away as planned has skipped part of the path.
    const LEAP: f64 = 5.0;
    /// A step down that dissipates less than this share of the work it gives back is elastic.
    const ELASTIC: f64 = 5e-3;

    /// Tries sizes until a step can be accepted. `None` means that the capacity is reached.
    pub(super) fn advance(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
        observer: &mut dyn Observer,
    ) -> Result<Option<Step>, Abort> {
        let dissipates = self.solver.control.largest_dissipation().is_some();
        let mut outset = self.outset(system, progress, dissipates)?;
        let longest = self.longest_size(progress, &outset) / progress.length;
        progress.stepper.set_out(longest, (progress.linear.factor / outset.factor_change).abs());
        let mut is_second_choice = false;
        loop {
            let share = progress.stepper.size(&self.solver.steps);
            let size = share * progress.length;
            let lead =
                if outset.dissipates == is_second_choice { Lead::Control } else { Lead::Energy };
            let seeks_limit = progress.stepper.seeks_linear_limit(&self.solver.steps);
            let spent = self.inverse.tally.iterations;
            match self.attempt(system, progress, observer, &outset, (size, lead, seeks_limit)) {
                Ok(None) => {
                    progress.stepper.passed_linear_limit(share);
                    continue;
                }
                Ok(Some(found)) if self.is_beyond_capacity(progress, &found, size) => {
                    return Ok(None);
                }
                Ok(Some(found)) => {
                    let has_dropped = progress.curve.last.load - found.state.balance.load
                        > Self::DROP * self.force_scale;
                    let from_peak = has_dropped && progress.curve.is_near_peak();
                    if !(from_peak && progress.stepper.refine_peak(&self.solver.steps, share)) {
                        let step = self.accept(system, progress, found, share, has_dropped)?;
                        return Ok(Some(step));
                    }
                }
                Err(Abort::Failed(FailureCause::Runaway)) if self.seeks_capacity(progress) => {
                    return Ok(None);
                }
                Err(Abort::Failed(cause)) => {
                    if matches!(cause, FailureCause::Linear(_)) && progress.kept.is_some() {
                        system.history(History::Revert);
                        self.regularise(system, progress)?;
                    }
                    is_second_choice = outset.release.is_some() && !is_second_choice;
                    let spent = self.inverse.tally.iterations - spent;
                    match (!is_second_choice).then(|| self.setback(progress, &cause, share, spent))
                    {
                        None | Some(Setback::Cut) => {}
                        Some(Setback::Collapse) => return Ok(None),
                        Some(Setback::Exhausted) if self.solver.control.is_signed() => {
                            return Err(cause.into());
                        }
                        Some(Setback::Exhausted) if outset.release.is_some() => {
                            return self.descend(system, progress, observer).map(Some);
                        }
                        // A length cannot turn a sharp corner of the path, and the energy can.
                        Some(Setback::Exhausted) => {
                            system.history(History::Revert);
                            progress.stepper.forget_cuts();
                            outset = self.outset(system, progress, true)?;
                            outset.dissipates = true;
                        }
                    }
                }
                Err(Abort::Stopped) => return Err(Abort::Stopped),
            }
            system.history(History::Revert);
        }
    }

    /// The iterations of the step that was last given up, at a failure, a stop or the capacity.
    /// No [`Step`] counts them.
    pub fn abandoned_iterations(&self) -> usize {
        self.inverse.abandoned
    }

    fn outset(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
        by_energy: bool,
    ) -> Result<Outset, FailureCause> {
        let (solver, state) = (&self.solver, &progress.state);
        if solver.scheme.inherits_a_matrix() && progress.kept.is_none() {
            progress.kept = Some(self.inverse.keep(system, state, solver.scheme.stiffness)?);
        }
        let release =
            by_energy.then(|| Release::at(system, &mut self.inverse, state)).transpose()?;
        let (change, factor_change) = match &progress.kept {
            _ if progress.is_guide && solver.scheme.predictor == Predictor::Extrapolation => {
                (progress.heading.clone(), progress.rates.factor)
            }
            Some(kept) => {
                let taken = self.inverse.take_up(kept);
                match taken.and_then(|()| progress.onward_tangent(solver, &mut self.inverse)) {
                    Err(FailureCause::Linear(_)) => {
                        self.regularise(system, progress)?;
                        (progress.heading.clone(), progress.rates.factor)
                    }
                    direction => direction?,
                }
            }
            None => {
                self.inverse.renew(system, state, solver.scheme.stiffness)?;
                progress.onward_tangent(solver, &mut self.inverse)?
            }
        };
        let state = &progress.state;
        let load = state.balance.load.abs().max(1e-3 * self.force_scale);
        let Rates { displacement: motion, load: loading, .. } = progress.rates;
        let exchanged =
            ((load * motion).abs() + (loading * state.balance.displacement).abs()) / 2.0;
        let least = Release::SWITCH * exchanged;
        let rate = release.as_ref().map_or(0.0, |release| release.measure(&change, factor_change));
        let release = release.map(|release| (release, rate.max(least)));
        Ok(Outset { change, factor_change, release, dissipates: rate > least })
    }

    /// Lets a positive definite matrix stand in for the kept one, which is singular if the last
    /// step ended on a limit point.
    fn regularise(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
    ) -> Result<(), FailureCause> {
        let mut regular =
            self.inverse.keep(system, &progress.state, Stiffness::PositiveDefinite)?;
        regular.kind = self.solver.scheme.stiffness;
        progress.kept = Some(regular);
        Ok(())
    }

    /// The size at which the step would pass the displacement limit, or dissipate too much.
    fn longest_size(&self, progress: &Progress, outset: &Outset) -> f64 {
        let limit = (1.0 + Self::OVERSHOOT) * self.solver.stop_rule.displacement;
        let rate = progress.rates.displacement;
        let to_limit = (limit - rate.signum() * progress.travel()) / rate.abs();
        match (&outset.release, self.solver.control.largest_dissipation()) {
            (Some((_, rate)), Some(energy)) if outset.dissipates => to_limit.min(energy / rate),
            _ => to_limit,
        }
    }

    /// Predicts and iterates. `None` means that the step had to be linear, and is not.
    pub(super) fn attempt(
        &mut self,
        system: &mut dyn System,
        progress: &Progress,
        observer: &mut dyn Observer,
        outset: &Outset,
        (size, lead, must_be_linear): (f64, Lead, bool),
    ) -> Result<Option<Found>, Abort> {
        let (solver, start) = (&self.solver, &progress.state);
        let factor_left = solver.stop_rule.factor - start.factor;
        let (size, control, target): (f64, &dyn Control, f64) = match (lead, &outset.release) {
            _ if size * outset.factor_change >= factor_left => {
                (factor_left / outset.factor_change, &LoadControl, factor_left)
            }
            (Lead::Energy, Some((release, rate))) => (size, release, rate * size),
            (Lead::Other(control), _) => {
                (size, control, size * control.measure(&outset.change, outset.factor_change))
            }
            _ => (size, &*solver.control, size),
        };
        if let Some(kept) = &progress.kept {
            self.inverse.take_up(kept)?;
        }
        let factor = start.factor + size * outset.factor_change;
        let linear = (factor * progress.linear.displacement / progress.linear.factor).abs();
        let bound = solver.runaway_displacement.map_or(f64::INFINITY, |far| far.max(10.0 * linear));
        let mut attempt = Attempt {
            solver: &solver.methods(),
            system,
            inverse: &mut self.inverse,
            observer,
            start,
            load: &progress.load,
            control,
            size: target,
            force_scale: self.force_scale,
            bounds: progress.origin.displacement - bound..=progress.origin.displacement + bound,
            is_linearised: false,
            has_jumped: progress.has_jumped,
            is_collapse: &|load| is_collapse(solver, progress, load, SOON),
        };
        let is_rough = progress.has_softened && !must_be_linear;
        let predicted =
            attempt.predict(scaled(size, &outset.change), size * outset.factor_change, is_rough);
        let is_linear = |predicted: &State| {
            let expected = start.balance.load + size * progress.linear.load;
            let error = norm(&predicted.residual).max((predicted.balance.load - expected).abs());
            attempt.system.is_settled()
                && error <= Self::LINEAR * self.force_scale.max(predicted.balance.force_scale)
        };
        if must_be_linear && !predicted.as_ref().is_ok_and(is_linear) {
            return Ok(None);
        }
        let found = attempt.find(predicted?)?;
        let may_stray = !(solver.control.is_signed() || matches!(lead, Lead::Other(_)));
        let by_energy = matches!(lead, Lead::Energy);
        if may_stray && self.has_strayed(progress, outset, &found.state, (size, by_energy)) {
            return Err(FailureCause::Control.into());
        }
        Ok(Some(found))
    }

    /// Whether a step of a control without a sign has ended on the path behind it, far ahead of
    /// it, or on a branch of elastic unloading.
    fn has_strayed(
        &self,
        progress: &Progress,
        outset: &Outset,
        end: &State,
        (size, by_energy): (f64, bool),
    ) -> bool {
        let (increment, factor_increment) = end.since(&progress.state);
        let way = |sign: f64| {
            let change = sum_scaled(&increment, sign * size, &outset.change);
            self.solver
                .control
                .measure(&change, factor_increment + sign * size * outset.factor_change)
        };
        let (from, to) = (progress.state.balance, end.balance);
        let loss = (to.load - from.load) * from.displacement;
        let dissipated = match &outset.release {
            Some((release, _)) => release.measure(&increment, factor_increment),
            None => (from.load * (to.displacement - from.displacement) - loss) / 2.0,
        };
        let unloads =
            to.load.abs() < from.load.abs() && dissipated.abs() < Self::ELASTIC * loss.abs();
        // A crack that has lost all its stress closes as freely as it opens.
        let no_load = self.solver.convergence.allowed_residual(self.force_scale);
        let closes = from.load.abs().max(to.load.abs()) <= no_load
            && to.displacement.abs() < from.displacement.abs();
        ((unloads || closes) && progress.has_softened)
            || (!by_energy && way(-1.0) > way(1.0))
            || way(0.0) > Self::LEAP * size
    }

    fn seeks_capacity(&self, progress: &Progress) -> bool {
        self.solver.unconverged == Unconverged::ContinueToCapacity && progress.has_softened
    }

    fn is_beyond_capacity(&self, progress: &Progress, found: &Found, size: f64) -> bool {
        let rate = Rates::between(&progress.state, &found.state, size).displacement;
        self.seeks_capacity(progress)
            && !found.has_passed
            && rate.abs() > 2.0 * progress.rates.displacement.abs()
    }

    pub(super) fn accept(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
        Found { state, iterations, jump, .. }: Found,
        share: f64,
        has_dropped: bool,
    ) -> Result<Step, FailureCause> {
        let (scheme, control) = (self.solver.scheme, &self.solver.control);
        // Before the history is accepted, the tangent is still that of loading.
        if scheme.inherits_a_matrix() && !scheme.keeps_its_matrix() {
            progress.kept = Some(self.inverse.keep(system, &state, scheme.stiffness)?);
        }
        system.history(History::Accept);
        progress.load.copy_from_slice(self.inverse.load());

        let (increment, factor_increment) = state.since(&progress.state);
        let planned = share * progress.length;
        let is_planned = control.is_signed() && state.factor < self.solver.stop_rule.factor;
        let size = if is_planned { planned } else { control.measure(&increment, factor_increment) };
        progress.heading = scaled(1.0 / size, &increment);
        progress.rates = Rates::between(&progress.state, &state, size);
        progress.is_guide = !(has_dropped && control.is_signed());
        let (rates, linear) = (progress.rates, progress.linear);
        progress.has_softened |= (rates.displacement * linear.load).abs()
            > 1.1 * (linear.displacement * rates.load).abs();
        // A snap-back can be steeper than the linear response.
        progress.has_softened |= !control.is_signed() && rates.load * linear.load < 0.0;

        // Laws that lag a coupling by one step respond differently now. The force that this
        // sets free measures the error of the lag, which matters little far below the peak,
        // unless stresses jump: a long step then overloads points that a short one would relieve.
        let force_scale = self.force_scale.max(state.balance.force_scale);
        progress.has_jumped |= jump > Self::JUMP * force_scale;
        // That matters little once such a member has yielded, and short steps would take very long.
        let gain = (state.balance.load - progress.origin.load) * linear.displacement;
        let has_yielded = gain.abs() < Self::YIELDED * (linear.load * progress.travel()).abs();
        let matters =
            if progress.has_jumped { !has_yielded } else { !progress.curve.is_far_below_peak() };
        let next = matters.then(|| State::at(system, state.unknowns.clone(), state.factor));
        let upset = next
            .and_then(Result::ok)
            .map_or(0.0, |next| norm(&sum_scaled(&next.residual, -1.0, &state.residual)));
        progress.stepper.accept(share, upset / force_scale);
        progress.stepper.adapt(&self.solver.steps, share, iterations);
        Ok(self.record(progress, state))
    }
}
