//! The last resort of dissipation control: a jump to the next stable state.

use super::{
    Path, Progress,
    advance::{Lead, Outset},
    progress::tangent,
};
use crate::{
    Control, DisplacementControl, FailureCause, History, LoadControl, Observer, Step, Stiffness,
    System, error::Abort, iteration::State,
};

impl Path {
    /// Takes a step in the displacement that the load works on. That is the minimisation of an
    /// energy, which has a solution even where no equilibrium lies near the last one.
    pub(super) fn descend(
        &mut self,
        system: &mut dyn System,
        progress: &mut Progress,
        observer: &mut dyn Observer,
    ) -> Result<Step, Abort> {
        system.history(History::Revert);
        progress.stepper.forget_cuts();
        let share = progress.stepper.size(&self.solver.steps);
        let size = share * progress.length;
        let start = &progress.state;
        self.inverse.renew(system, start, Stiffness::PositiveDefinite)?;
        let (change, factor_change) = tangent(&self.solver, &mut self.inverse)?;

        let shifted =
            State::at(system, start.unknowns.clone(), start.factor + size * factor_change);
        let is_prescribed =
            !shifted.is_ok_and(|state| state.balance.displacement == start.balance.displacement);
        let work = DisplacementControl::new(self.inverse.load().iter().copied().enumerate())
            .map_err(|_| FailureCause::Control)?;
        let control: &dyn Control = if is_prescribed { &LoadControl } else { &work };

        let outset = Outset::plain(change.clone(), factor_change);
        let found =
            self.attempt(system, progress, observer, &outset, (size, Lead::Other(control), false))?;
        let step =
            self.accept(system, progress, found.ok_or(FailureCause::Control)?, share, false)?;
        // A jump is no guide to the path beyond it.
        (progress.heading, progress.rates.factor) = (change, factor_change);
        Ok(step)
    }
}
