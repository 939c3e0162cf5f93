//! The peak of the curve, and whether the structure has failed there.

use ferrocrete_solvers::FailureCause;

use super::{FailureMode, Results, Snapshot, StepResult, StopReason, action::is_compressed};

impl Results {
    /// A fall of the load by this share is a major drop.
    const MAJOR_DROP: f64 = 0.1;
    /// A fall by this share shows that a peak has been passed.
    const LEAST_FALL: f64 = 0.02;
    /// Bars that carry this many times their force at the peak have taken over from the concrete.
    const TAKEN_OVER: f64 = 2.0;

    /// The step of largest load, taken in the direction in which its stage pushes.
    ///
    /// So a load that is reversed by a later stage counts either way, and one that turns negative
    /// in a collapse under held loads does not. If the last loads are run
    /// [to failure](crate::Stage::to_failure) or to a displacement, only their direction counts.
    pub fn peak(&self) -> Option<&StepResult> {
        self.peak.as_ref().map(|(index, _)| &self.steps[*index])
    }

    /// The magnitude of that load, or zero if there is none.
    pub fn peak_load(&self) -> f64 {
        self.peak().map_or(0.0, |step| self.curve.rank(step.stage, step.load).height.max(0.0))
    }

    /// The state at the peak.
    pub fn peak_snapshot(&self) -> Option<&Snapshot> {
        self.peak.as_ref().map(|(_, snapshot)| snapshot.as_ref().unwrap_or(&self.last))
    }

    /// The largest load in the direction of the last loads, if they have brought the structure to
    /// a [failure mode](Self::failure_mode). `None` also if it has failed under anything else.
    pub fn resistance(&self) -> Option<f64> {
        let stage = self.last_stage()?;
        let is_pushed = match self.has_failed() {
            true => self.curve.pushes[stage].sense == 1.0,
            false => self.curve.sense(stage) == Some(1.0),
        };
        let steps = self.steps.iter().filter(|step| self.curve.sense(step.stage) == Some(1.0));
        let largest = steps.map(|step| step.load).reduce(f64::max)?;
        (is_pushed && largest > 0.0 && self.failure_mode() != FailureMode::None).then_some(largest)
    }

    /// Whether the structure has reached its capacity.
    ///
    /// It has if the analysis ended for that reason, or if the load has fallen by 2 % while it was
    /// being pushed on. A fall is none if it is within the tolerance, if time or a reversal brought
    /// it about, or if it is that of first cracking and the bars are still elastic.
    pub fn has_failed(&self) -> bool {
        self.has_ended_in_failure() || (self.fall().is_some() && !self.is_still_cracking())
    }

    fn has_ended_in_failure(&self) -> bool {
        match &self.stop_reason {
            StopReason::PastPeak | StopReason::Capacity => true,
            StopReason::NoEquilibrium(failure) => failure.cause == FailureCause::Runaway,
            _ => false,
        }
    }

    /// The stage in which the analysis ended.
    pub(super) fn last_stage(&self) -> Option<usize> {
        match &self.stop_reason {
            StopReason::NoEquilibrium(failure) => Some(failure.stage),
            _ => self.steps.last().map(|step| step.stage),
        }
    }

    /// The share by which the load has fallen at the end of the push that holds the peak, or of
    /// the last one, if that is enough to tell.
    pub(super) fn fall(&self) -> Option<f64> {
        let (peak, _) = self.peak.as_ref()?;
        let falls = [*peak, self.steps.len() - 1].map(|index| self.fall_in_the_push_of(index));
        falls.into_iter().flatten().reduce(f64::max)
    }

    /// A push is a run of steps whose stages all move the load on the curve the same way.
    fn fall_in_the_push_of(&self, index: usize) -> Option<f64> {
        let sense_of = |step: &StepResult| self.curve.pushes[step.stage].sense;
        let sense = Some(sense_of(&self.steps[index])).filter(|sense| *sense != 0.0)?;
        let before = self.steps[..index].iter().rposition(|step| sense_of(step) != sense);
        let length = self.steps[index..].iter().take_while(|step| sense_of(step) == sense).count();
        let push = &self.steps[before.unwrap_or(0)..index + length];
        let (top, end) =
            (push.iter().map(|step| sense * step.load).reduce(f64::max)?, push.last()?);
        let fall = top - sense * end.load;
        // What a movement without force reads as its load is the residual, summed over the nodes.
        let noise = if self.last.is_damaged() { 2.0 } else { 30.0 } * end.tolerance;
        (fall > Self::LEAST_FALL * top.abs() && top.abs().max(fall) > noise)
            .then(|| fall / top.abs().max(fall))
    }

    /// The fall, if the analysis ended in one so small that a new crack may have caused it.
    pub(super) fn small_drop(&self) -> Option<f64> {
        self.fall().filter(|fall| *fall < Self::MAJOR_DROP && !self.has_ended_in_failure())
    }

    /// Whether the concrete cracked at this `peak`, and the bars took over after it.
    pub(super) fn is_first_cracking(&self, peak: &Snapshot) -> bool {
        let force = |state: &Snapshot| state.force_in_bars(&self.model);
        self.last.points().any(|point| !point.condition.cracks.is_empty())
            && force(&self.last) > Self::TAKEN_OVER * force(peak)
            // Hoops also gain when a column crushes and swells.
            && !(is_compressed(peak) && self.last.points().any(|point| point.condition.crushed))
    }

    /// Whether the load has dropped at first cracking, and nothing yet keeps it from rising again.
    pub(super) fn is_still_cracking(&self) -> bool {
        let mut bars = self.last.points().filter(|point| point.point.axis.is_some());
        self.peak_snapshot().is_some_and(|peak| self.is_first_cracking(peak))
            && !bars.any(|bar| bar.condition.plastic_strain > 0.0 || bar.condition.ruptured)
            && !self.last.points().any(|point| point.condition.crushed)
    }

    /// Whether the load has all but stopped rising, in the last stage that pushes or in that of
    /// the peak.
    pub(super) fn has_levelled_off(&self) -> bool {
        let pushing =
            || self.steps.iter().filter(|step| self.curve.pushes[step.stage].sense != 0.0);
        let of_the_peak = self.peak().and_then(|peak| pushing().rfind(|at| at.stage == peak.stage));
        let last = pushing().next_back().and_then(|end| self.is_level_at(end));
        last == Some(true) || of_the_peak.is_some_and(|end| self.is_level_at(end).unwrap_or(true))
    }

    /// Whether the curve is less than half as steep over the last fifth of the way in a stage as
    /// over all of it. `None` if it has too few steps to tell.
    fn is_level_at(&self, end: &StepResult) -> Option<bool> {
        let first = self.steps.partition_point(|step| step.stage < end.stage);
        let before = first.checked_sub(1).map(|index| &self.steps[index]);
        let origin = before.map_or(0.0, |step| step.displacement);
        let way = |step: &StepResult| (step.displacement - origin).abs();
        let own = self.steps[first..].iter().take_while(|step| step.stage == end.stage);
        let earlier = own.filter(|step| way(step) <= 0.8 * way(end)).last()?;
        let rise = self.curve.pushes[end.stage].sense * (end.load - earlier.load);
        let load = (end.load - before.map_or(0.0, |step| step.load)).abs();
        Some(rise / (way(end) - way(earlier)) < 0.5 * load / way(end))
    }

    /// The highest step before the load first fell by a tenth in the last stage.
    pub fn first_major_drop(&self) -> Option<&StepResult> {
        self.major_drops().next()
    }

    /// The steps of the last stage that carry a load.
    pub(super) fn loaded_steps(&self) -> impl Iterator<Item = &StepResult> {
        let last_stage = self.model.stages().len() - 1;
        let pushes = self.curve.pushes[last_stage].sense != 0.0;
        let steps = self.steps.iter().filter(move |step| pushes && step.stage == last_stage);
        // After a collapse under held loads, the load may be negative.
        steps.skip_while(|step| step.load <= step.tolerance)
    }

    /// For each step that is a tenth below the highest one before it, that highest step.
    pub(super) fn major_drops(&self) -> impl Iterator<Item = &StepResult> {
        let mut highest: Option<&StepResult> = None;
        self.loaded_steps().filter_map(move |step| {
            highest = highest.filter(|highest| highest.load >= step.load).or(Some(step));
            highest.filter(|highest| step.load < (1.0 - Self::MAJOR_DROP) * highest.load)
        })
    }
}
