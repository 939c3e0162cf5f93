//! Keeping the state at the largest load.

use ferrocrete_solvers::{Balance, History, SparseMatrix, Stiffness, System, SystemError};

use super::{Analysis, Gauges, snapshot};
use crate::{
    Model, Snapshot, StepResult,
    assembly::StageSystem,
    results::{Rank, force_in_bars},
};

/// The step of largest load so far.
pub(super) struct Peak {
    pub(super) index: usize,
    pub(super) rank: Rank,
    /// `None` while it is the last step, so that a rising curve copies nothing.
    pub(super) left: Option<Left>,
}

/// The state at a peak that the analysis has left behind.
pub(super) struct Left {
    pub(super) snapshot: Snapshot,
    /// The same for a checkpoint, or why it could not be saved.
    pub(super) saved: Result<Vec<u8>, String>,
}

impl Peak {
    pub(super) fn is_passed_by(&self, rank: Rank) -> bool {
        rank > self.rank
    }
}

impl Analysis {
    /// Brings the steps and the peak of a checkpoint under the present rules. An earlier release
    /// may have measured the load in another way, or taken another step for the peak.
    pub(super) fn restate_curve(&mut self) {
        let Self { model, system, gauges, factors, steps, .. } = self;
        let load = gauges.load(&system.accepted, factors);
        // The changes that begin a stage may have moved the reactions since its last step.
        let last = steps.last().filter(|last| last.stage + 1 == factors.len());
        let ratio = last.map_or(1.0, |last| load / last.load);
        let applied = gauges.applied(factors);
        let lacks_forces =
            |last: &StepResult| (load - applied - last.load).abs() < 1e-6 * applied.abs();
        if last.is_some_and(lacks_forces) {
            for step in steps.iter_mut() {
                step.load += gauges.applied(&[&factors[..step.stage], &[step.factor]].concat());
            }
        } else if ratio.is_normal() && (ratio - 1.0).abs() > 1e-9 {
            let is_monitored = model.monitors().iter().any(|monitor| monitor.is_on_curve);
            for step in steps.iter_mut() {
                step.load *= ratio;
                step.displacement /= if is_monitored { 1.0 } else { ratio };
            }
        }
        let ranks = steps.iter().map(|step| gauges.curve.rank(step.stage, step.load)).enumerate();
        let highest = ranks.reduce(|best, next| if next.1 > best.1 { next } else { best });
        let (Some(peak), Some((index, rank))) = (self.peak.as_mut(), highest) else { return };
        if index + 1 == steps.len() {
            peak.left = None;
        } else if index != peak.index {
            self.warnings.push(format!(
                "the checkpoint does not hold the state at the peak, in step {}. The fields of \
                 step {} stand in for it",
                index + 1,
                peak.index + 1
            ));
            peak.left.get_or_insert_with(|| Left::of(model, system));
        }
        (peak.index, peak.rank) = (index, rank);
    }
}

impl Left {
    /// The accepted state of the system.
    fn of(model: &Model, system: &StageSystem) -> Self {
        let saved = system.save().map_err(|error| error.to_string());
        Self { snapshot: snapshot(model, system), saved }
    }
}

/// A system that copies its accepted state just before a step down from the peak replaces it.
pub(super) struct Watched<'a> {
    model: &'a Model,
    system: &'a mut StageSystem,
    gauges: &'a Gauges,
    /// The factor of each stage, with that of the state last evaluated at the end.
    factors: Vec<f64>,
    peak: Option<&'a mut Peak>,
}

impl<'a> Watched<'a> {
    pub(super) fn new(
        model: &'a Model,
        system: &'a mut StageSystem,
        gauges: &'a Gauges,
        factors: &[f64],
        peak: Option<&'a mut Peak>,
    ) -> Self {
        Self { model, system, gauges, factors: factors.to_vec(), peak }
    }

    fn note_factor(&mut self, factor: f64) {
        if let Some(last) = self.factors.last_mut() {
            *last = factor;
        }
    }
}

impl System for Watched<'_> {
    fn size(&self) -> usize {
        self.system.size()
    }

    fn pattern(&self) -> SparseMatrix {
        self.system.pattern()
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        self.note_factor(factor);
        self.system.residual(u, factor, r)
    }

    fn linearised_residual(
        &mut self,
        u: &[f64],
        factor: f64,
        r: &mut [f64],
    ) -> Result<Balance, SystemError> {
        self.note_factor(factor);
        self.system.linearised_residual(u, factor, r)
    }

    fn linearise(
        &mut self,
        unknowns: &[f64],
        factor: f64,
        kind: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        self.system.linearise(unknowns, factor, kind, matrix, load)
    }

    fn history(&mut self, action: History) {
        if action == History::Accept
            && let Some(peak) = self.peak.as_mut().filter(|peak| peak.left.is_none())
            && !peak.is_passed_by(self.gauges.rank(&self.system.trial, &self.factors))
        {
            peak.left = Some(Left::of(self.model, self.system));
        }
        self.system.history(action);
    }

    fn is_settled(&self) -> bool {
        self.system.is_settled()
    }

    fn reserve_force(&self) -> f64 {
        force_in_bars(self.model, |owner| self.system.structure.results(owner))
    }

    fn utilisation(&self) -> f64 {
        self.system.utilisation()
    }

    fn weaken(&mut self) {
        self.system.weaken();
    }
}
