//! What the user should know about the curve.

use ferrocrete_elements::{PointResult, Vector};

use super::{
    FailureMode, Results, StepResult, StopReason,
    action::{Action, is_compressed},
};
use crate::definition::Growth;

impl Results {
    pub(crate) fn with_warnings_on_the_curve(mut self) -> Self {
        let unconverged = self.steps.iter().filter(|step| !step.is_converged());
        if let Some(worst) = unconverged.map(|step| step.residual / step.tolerance).reduce(f64::max)
        {
            self.warnings.push(format!(
                "{} of {} steps are not in equilibrium: their residuals reach {worst:.1} times the tolerance",
                self.unconverged_steps(),
                self.steps.len()
            ));
        }
        if let Some(drop) = self.drop_at_a_diagonal_crack() {
            self.warnings.push(format!(
                "the load fell by over a tenth after step {}, from {:.0} % of its later peak. If a \
                 diagonal crack caused that, the later load rests on arch action and perfect \
                 anchorage, and a real member may have failed there",
                drop.number,
                100.0 * drop.load / self.peak_load()
            ));
        }
        self.warnings.extend(self.early_end().or_else(|| self.doubtful_peak()));
        self.warnings.extend(self.perfect_column());
        self.warnings.extend(self.weaker_the_other_way());
        self.warnings.extend(self.nonlinear_creep());
        self.warnings.extend(self.viscous_flow_without_time());
        self
    }

    /// The first major drop before the peak that a diagonal crack can have caused.
    fn drop_at_a_diagonal_crack(&self) -> Option<&StepResult> {
        let first = self.loaded_steps().next().filter(|_| !self.is_a_pull_out())?;
        let before = self.steps.iter().rfind(|step| step.stage < first.stage);
        let origin = before.map_or(0.0, |step| step.displacement);
        let secant = |step: &StepResult| step.load / (step.displacement - origin).abs();
        let is_first_cracking = |drop: &StepResult| {
            let is_stiff = secant(drop) > 0.75 * secant(first);
            let share = drop.load / self.peak_load();
            // A web can crack while the member is still stiff, but then at a high load.
            share < 1.0 / 3.0 || (is_stiff && share < 2.0 / 3.0)
        };
        let peak = self.peak()?;
        self.major_drops()
            .find(|drop| drop.number < peak.number && !is_first_cracking(drop))
            .filter(|_| self.shear_direction(self.action(&self.last)).is_some())
    }

    /// The parts of a viscous law that are loaded in no time, and so cannot yield.
    fn viscous_flow_without_time(&self) -> Vec<String> {
        let mut stages = self.model.stages().iter();
        let instant =
            stages.find(|stage| stage.changes.until.is_none() && !stage.loads().is_empty());
        let warnings = self.model.parts().iter().filter_map(|part| {
            let (stage, law) = (instant?, part.material.instantaneous().describe());
            law.parameters.iter().any(|(name, _)| name == "fluidity").then(|| {
                format!(
                    "{}: the stage {:?} takes no time, so concrete with a `fluidity` neither \
                     yields nor crushes in it. Give the stage an `until`, or leave `fluidity` out",
                    part.name,
                    stage.name()
                )
            })
        });
        warnings.collect()
    }

    /// The parts in which time has passed under more stress than linear creep allows.
    fn nonlinear_creep(&self) -> Vec<String> {
        /// The limit of the Model Codes, which is the lower one.
        const LIMIT: f64 = 0.4;
        let parts = self.model.parts().iter().zip(&self.last.parts);
        let warnings = parts.filter_map(|(part, points)| {
            let values = points.iter().flat_map(|point| &point.condition.values);
            let ratios = values.filter(|(name, _)| *name == "sustained_stress_ratio");
            let above: Vec<f64> = ratios.map(|value| value.1).filter(|r| *r > LIMIT).collect();
            let largest = above.iter().copied().reduce(f64::max)?;
            Some(format!(
                "{}: {} of {} points have sustained a compression above {LIMIT} of the strength, \
                 and up to {largest:.2}. Creep is taken as linear, and is too small there",
                part.name,
                above.len(),
                points.len()
            ))
        });
        warnings.collect()
    }

    /// Why the largest load may be taken for a capacity that it is not.
    fn early_end(&self) -> Option<String> {
        let (last, stages) = (self.steps.last()?, self.model.stages());
        let stage = &stages[last.stage];
        if self.has_failed() && last.stage + 1 < stages.len() {
            let remedy = match self.stop_reason {
                StopReason::PastPeak => ". To go on past a peak, set `peak_rule = false`",
                _ => "",
            };
            return Some(format!(
                "the structure failed in stage {} of {} ({:?}), so the later ones never ran. The \
                 curve shows the load of the last stage{remedy}",
                last.stage + 1,
                stages.len(),
                stage.name()
            ));
        }
        let sought_a_peak = stage.growth == Growth::ToFailure { limit: None }
            && stage.control.as_ref().is_none_or(|control| control.length.is_none());
        if !sought_a_peak || self.stop_reason != StopReason::Completed || self.fall().is_some() {
            return None;
        }
        let is_weakened = |point: &PointResult| {
            let is_concrete = point.point.axis.is_none();
            is_concrete && (point.condition.crushed || !point.condition.cracks.is_empty())
        };
        let hint = match self.failure_mode() {
            FailureMode::None if !self.last.points().any(is_weakened) => {
                ". Nothing has cracked or crushed: an elastic material cannot fail"
            }
            _ => "",
        };
        Some(format!(
            "no peak was found: the load had not fallen when the structure had moved by a \
             twentieth of its size{hint}"
        ))
    }

    /// Why a load from which the curve has fallen may not be the capacity.
    fn doubtful_peak(&self) -> Option<String> {
        if self.fall().is_some() && !self.has_failed() {
            return Some(
                "the largest load is that of first cracking. The bars are still elastic, so the \
                 structure may carry more if it is taken further"
                    .into(),
            );
        }
        let fall = self.small_drop().filter(|_| self.failure_mode() == FailureMode::Unclear)?;
        Some(format!(
            "the load ends only {:.0} % below its peak, which a new crack can cause. The \
             structure may carry more if it is taken further",
            100.0 * fall
        ))
    }

    /// Nothing makes a straight column under a concentric load leave its axis.
    fn perfect_column(&self) -> Option<String> {
        /// A column is this many times as long as wide, at least.
        const SLENDER: f64 = 6.0;
        let peak = self.peak_snapshot().filter(|_| self.model.has_large_displacements())?;
        let Action::Along(axis) = self.action(peak) else { return None };
        let (min, max) = self.model.mesh().bounds();
        let is_slender =
            (max - min).dot(&axis.abs()) > SLENDER * (max - min).cross(&axis.abs()).norm();
        let largest =
            |size: &dyn Fn(&Vector) -> f64| peak.displacements.iter().map(size).fold(0.0, f64::max);
        let is_straight =
            largest(&|u| u.cross(&axis).norm()) < 0.1 * largest(&|u| u.dot(&axis).abs());
        (is_slender && is_straight && is_compressed(peak)).then(|| {
            "the column has stayed straight, so it may have passed its buckling load. Give it an \
             imperfection, such as an eccentricity or a small lateral load"
                .into()
        })
    }

    /// The peak was reached before a reversal, after which the structure failed.
    fn weaker_the_other_way(&self) -> Option<String> {
        let is_reversed = self.curve.sense(self.peak()?.stage) == Some(-1.0);
        let resistance = self.resistance().filter(|_| is_reversed && self.has_failed())?;
        Some(format!(
            "the peak load is that of an earlier stage, against the last loads. In their direction \
             the structure carried {:.0} % of it",
            100.0 * resistance / self.peak_load()
        ))
    }
}
