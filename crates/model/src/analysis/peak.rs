//! Keeping the state at the largest load.

use ferrocrete_solvers::{Balance, History, SparseMatrix, Stiffness, System, SystemError};

use super::{Gauges, snapshot};
use crate::{Model, Snapshot, assembly::StageSystem};

/// The step of largest load so far.
pub(super) struct Peak {
    pub(super) index: usize,
    pub(super) load: f64,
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
    pub(super) fn is_passed_by(&self, load: f64) -> bool {
        load.abs() > self.load.abs()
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
            && !peak.is_passed_by(self.gauges.load(&self.system.trial, &self.factors))
        {
            let saved = self.system.save().map_err(|error| error.to_string());
            peak.left = Some(Left { snapshot: snapshot(self.model, self.system), saved });
        }
        self.system.history(action);
    }

    fn is_settled(&self) -> bool {
        self.system.is_settled()
    }

    fn utilisation(&self) -> f64 {
        self.system.utilisation()
    }

    fn weaken(&mut self) {
        self.system.weaken();
    }
}
