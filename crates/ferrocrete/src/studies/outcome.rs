//! What the analysis of one case found.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use crate::{
    model::{Results, StopReason},
    predict::Prediction,
};

/// How a case ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The analysis did what was asked. A structure that fails is a result.
    Done,
    /// The analysis ended early, so its peak load is only a lower bound.
    Incomplete,
    /// The model of the case is invalid.
    BadInput,
    /// The code that builds or analyses it panicked.
    Panicked,
}

/// The result of one case.
// Journals store it by the names of its fields: give new ones a serde default.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// The [keyword](StopReason::keyword) of why the analysis ended, or `bad_input` or `panicked`.
    pub stop_reason: String,
    /// How the structure failed, in words.
    pub failure: String,
    /// The number of steps.
    pub steps: usize,
    /// How many of them are not in equilibrium.
    pub unconverged_steps: usize,
    /// The value of each of the study's [outputs](super::Study::outputs), where there is one.
    pub values: Vec<Option<f64>>,
    /// What went wrong, or an empty text.
    pub problem: String,
    /// The warnings of the analysis.
    pub warnings: Vec<String>,
}

impl Outcome {
    /// The first outputs of a model. Its monitors follow.
    pub(super) const OF_MODEL: [&str; 2] = ["peak_load", "displacement_at_peak"];
    /// The outputs of a specimen, of which the last two need a measured value.
    pub(super) const OF_SPECIMEN: [&str; 3] = ["predicted", "measured", "ratio"];

    pub(super) fn of_model(results: &Results, monitors: &[String]) -> Self {
        let peak = results.peak();
        let at_peak = [peak.map(|_| results.peak_load()), peak.map(|step| step.displacement)];
        let monitors = monitors.iter().map(|name| results.monitor(name));
        Self {
            failure: results.failure_mode().to_string(),
            steps: results.steps().len(),
            unconverged_steps: results.unconverged_steps(),
            values: at_peak.into_iter().chain(monitors).collect(),
            warnings: results.warnings().to_vec(),
            ..Self::ended(results.stop_reason())
        }
    }

    pub(super) fn of_specimen(found: &Prediction, measured: Option<f64>) -> Self {
        Self {
            failure: found.failure_mode.to_string(),
            steps: found.steps,
            unconverged_steps: found.unconverged_steps,
            values: vec![Some(found.capacity), measured, measured.map(|m| m / found.capacity)],
            ..Self::ended(&found.stop_reason)
        }
    }

    pub(super) fn bad_input(problem: impl Display) -> Self {
        Self::bare(Status::BadInput, "bad_input", problem)
    }

    pub(super) fn panicked(problem: impl Display) -> Self {
        Self::bare(Status::Panicked, "panicked", problem)
    }

    /// Whether there was an analysis, to its end or not.
    pub(super) fn is_analysed(&self) -> bool {
        matches!(self.status, Status::Done | Status::Incomplete)
    }

    pub(super) fn value(&self, output: usize) -> Option<f64> {
        self.values.get(output).copied().flatten().filter(|value| value.is_finite())
    }

    fn ended(reason: &StopReason) -> Self {
        if reason.is_success() {
            Self::bare(Status::Done, reason.keyword(), "")
        } else {
            Self::bare(Status::Incomplete, reason.keyword(), reason)
        }
    }

    fn bare(status: Status, keyword: &str, problem: impl Display) -> Self {
        Self {
            status,
            stop_reason: keyword.into(),
            failure: String::new(),
            steps: 0,
            unconverged_steps: 0,
            values: Vec::new(),
            problem: problem.to_string(),
            warnings: Vec::new(),
        }
    }
}
