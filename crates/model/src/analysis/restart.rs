//! From an analysis to its checkpoint, and back.

use ferrocrete_solvers::{Path, SavedPath};
use serde::{Deserialize, Serialize};

use super::{
    Analysis, Checkpoint, CheckpointError, Fingerprint,
    fingerprint::Definition,
    peak::{Left, Peak},
};
use crate::{Item, Model, ModelError, Stage, StepResult, StopReason, definition::Growth};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const RECORD: &str = "analysis";
const DEFINITION: &str = "definition";
const STATE: &str = "state";
const PEAK: &str = "peak";

/// All but the histories. It is stored by the names of its fields: give new ones a serde default.
#[derive(Serialize, Deserialize)]
struct Record {
    library_version: String,
    fingerprint: Fingerprint,
    factors: Vec<f64>,
    steps: Vec<StepResult>,
    peak: Option<usize>,
    path: SavedPath,
    #[serde(default)]
    zeros: Vec<f64>,
    #[serde(default)]
    reaches: Vec<Reach>,
}

/// How far a stage goes.
#[derive(PartialEq, Serialize, Deserialize)]
struct Reach {
    /// The displacement at which it ends at the latest, unless its loads are applied in full.
    limit: Option<f64>,
    control_length: Option<f64>,
}

impl Reach {
    fn of(stage: &Stage) -> Self {
        let limit = match stage.growth {
            Growth::InFull => None,
            Growth::ToFailure { limit } => Some(limit.unwrap_or(f64::INFINITY)),
        };
        Self { limit, control_length: stage.control.as_ref().and_then(|control| control.length) }
    }
}

impl Record {
    /// A stage that is over, or is beyond its new limit, cannot end anywhere else than it did.
    fn moved_end(&self, model: &Model) -> Option<String> {
        let is_over = |index: usize, old: &Reach, new: &Reach| {
            let last = self.steps.last().filter(|last| last.stage == index);
            let limits = old.limit.filter(|old| old.is_finite()).zip(new.limit);
            let is_passed =
                last.zip(limits).is_some_and(|(at, (old, new))| at.progress * old > new);
            index + 1 < self.factors.len() || is_passed
        };
        let mut stages = self.reaches.iter().zip(model.stages().iter().map(Reach::of)).enumerate();
        let (index, _) = stages.find(|(at, (old, new))| *old != new && is_over(*at, old, new))?;
        Some(format!("the end of {} has moved, but the analysis is past it", Item::Stage(index)))
    }
}

impl Analysis {
    /// The analysis as it stands, for [`resume`](Self::resume).
    ///
    /// # Errors
    /// If the history of a user's own law or element cannot be serialised.
    pub fn checkpoint(&self) -> Result<Checkpoint, CheckpointError> {
        let record = Record {
            library_version: VERSION.into(),
            fingerprint: self.fingerprint(),
            factors: self.factors.clone(),
            steps: self.steps.clone(),
            peak: self.peak.as_ref().map(|peak| peak.index),
            path: self.path.save(),
            zeros: self.zeros.readings.clone(),
            reaches: self.model.stages().iter().map(Reach::of).collect(),
        };
        let mut checkpoint = Checkpoint::new();
        checkpoint.insert(RECORD, rmp_serde::to_vec_named(&record).map_err(unsaved)?);
        checkpoint.insert(DEFINITION, rmp_serde::to_vec(&self.definition()).map_err(unsaved)?);
        checkpoint.insert(STATE, self.system.save().map_err(unsaved)?);
        if let Some(left) = self.peak.as_ref().and_then(|peak| peak.left.as_ref()) {
            checkpoint.insert(PEAK, left.saved.clone().map_err(unsaved)?);
        }
        Ok(checkpoint)
    }

    /// Goes on from a checkpoint of this model, with all its steps so far.
    ///
    /// With the same settings, the results are those of an unbroken run, bit for bit. The title,
    /// names, and each stage's solver, control and limit, may differ: an analysis that has failed or
    /// ended can be taken further with others.
    ///
    /// # Errors
    /// If the model is invalid or differs in anything else, or the checkpoint is damaged.
    pub fn resume(model: &Model, checkpoint: &Checkpoint) -> Result<Self, CheckpointError> {
        let record: Record = rmp_serde::from_slice(checkpoint.section(RECORD)?).map_err(damaged)?;
        let mut analysis = Self::at_rest(model)?;
        let is_same_version = record.library_version == VERSION;
        let definition = checkpoint.section(DEFINITION).ok().map(rmp_serde::from_slice);
        let definition: Option<Definition> = definition.transpose().map_err(damaged)?;
        let difference = analysis.fingerprint().difference(&record.fingerprint, is_same_version);
        if let Some(difference) = difference
            .or_else(|| analysis.definition().difference(definition.as_ref()?, is_same_version))
            .or_else(|| record.moved_end(model))
        {
            return Err(CheckpointError::OtherModel(difference));
        }
        let Record { factors, steps, peak, path, zeros, .. } = record;
        analysis.zeros.readings.iter_mut().zip(zeros).for_each(|(own, saved)| *own = saved);
        let fits = |step: &StepResult| {
            step.stage < factors.len() && step.monitors.len() == model.monitors().len()
        };
        let has_peak = peak.map_or(steps.is_empty(), |index| index < steps.len());
        if !((1..=model.stages().len()).contains(&factors.len())
            && has_peak
            && steps.iter().all(fits))
        {
            return Err(damaged("its steps contradict each other"));
        }

        for _ in 1..factors.len() {
            analysis.begin_next_stage().map_err(damaged)?;
        }
        if let Some(index) = peak {
            let mut left = None;
            if index + 1 < steps.len() {
                let saved = checkpoint.section(PEAK)?;
                analysis.system.restore(saved).map_err(damaged)?;
                left = Some(Left { snapshot: analysis.snapshot(), saved: Ok(saved.to_vec()) });
            }
            let rank = analysis.gauges.curve.rank(steps[index].stage, steps[index].load);
            analysis.peak = Some(Peak { index, rank, left });
        }
        if definition.is_none() && !steps.is_empty() {
            analysis.check_state(checkpoint.section(STATE)?)?;
        }
        analysis.system.restore(checkpoint.section(STATE)?).map_err(damaged)?;
        (analysis.factors, analysis.steps) = (factors, steps);
        analysis.restate_curve();
        analysis.resume_path(path)?;
        Ok(analysis)
    }

    /// A checkpoint without a definition tells less of its model. But other models may give other
    /// strains or stresses in its `state`.
    fn check_state(&mut self, state: &[u8]) -> Result<(), CheckpointError> {
        self.system.restore(state).map_err(damaged)?;
        self.system.first_mismatch().map_or(Ok(()), |owner| {
            Err(CheckpointError::OtherModel(format!(
                "the stored state of {} does not follow from its displacements, as after a change \
                 in `large_displacements`, a section or a bond",
                owner.item()
            )))
        })
    }

    /// Takes up the path, with the sign of the control under which its last step went forward.
    fn resume_path(&mut self, saved: SavedPath) -> Result<(), ModelError> {
        let stage = self.stage();
        let resume = |solver| Path::resume(solver, &self.system, saved.clone());
        self.path = resume(self.system.loading.solver.clone())
            .or_else(|error| self.reversed[stage].take().map_or(Err(error), resume))
            .map_err(|error| ModelError::new(Item::Stage(stage), error))?;
        if self.steps.last().is_none_or(|step| step.stage < stage) {
            self.stop_reason = self.prepare_path().err().map(StopReason::NoEquilibrium);
        }
        Ok(())
    }

    fn definition(&self) -> Definition {
        Definition::of(&self.model, &self.system.structure)
    }

    fn fingerprint(&self) -> Fingerprint {
        self.loading_marks.clone().with_structure(&self.model, &self.system.structure)
    }
}

fn damaged(cause: impl ToString) -> CheckpointError {
    CheckpointError::Damaged(cause.to_string())
}

fn unsaved(cause: impl ToString) -> CheckpointError {
    CheckpointError::Unsaved(cause.to_string())
}
