//! Why an analysis ends.

mod advice;

use std::fmt;

pub(crate) use advice::Circumstances;
use ferrocrete_solvers::FailureCause;

use crate::Place;

/// Why an analysis has ended.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum StopReason {
    /// Every stage reached its end.
    Completed,
    /// The structure has passed its peak.
    PastPeak,
    /// The structure collapses beyond the last step: no equilibrium lies near it, and the iteration
    /// falls far below the peak. Or the rule of the strategy of Engen et al. is met.
    Capacity,
    /// A stage has taken all the steps that it is allowed, short of its end.
    StepLimit,
    /// The caller ended it.
    Stopped,
    /// A step found no equilibrium. All steps before it did.
    NoEquilibrium(Failure),
}

impl StopReason {
    /// Whether the analysis did what was asked. A structure that fails is a result.
    pub fn is_success(&self) -> bool {
        matches!(self, Self::Completed | Self::PastPeak | Self::Capacity)
    }

    /// A word for programs to read: `completed`, `past_peak`, `capacity`, `step_limit`,
    /// `stopped` or `no_equilibrium`.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Completed => "completed",
            Self::PastPeak => "past_peak",
            Self::Capacity => "capacity",
            Self::StepLimit => "step_limit",
            Self::Stopped => "stopped",
            Self::NoEquilibrium(_) => "no_equilibrium",
        }
    }
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Completed => f.write_str("every stage reached its end"),
            Self::PastPeak => f.write_str("the structure has passed its peak load"),
            Self::Capacity => {
                f.write_str("the structure collapses in the next step, which finds no equilibrium")
            }
            Self::StepLimit => f.write_str("a stage used up its `max_steps` before its end"),
            Self::Stopped => f.write_str("the analysis was stopped before its end"),
            Self::NoEquilibrium(failure) => failure.fmt(f),
        }
    }
}

/// A step that found no equilibrium, even when cut.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The index of its stage.
    pub stage: usize,
    /// What ended the last attempt.
    pub cause: FailureCause,
    /// The norm of the last residual.
    pub residual: f64,
    /// Where that residual was largest; for a mechanism, a node and direction that are free.
    pub place: Option<Place>,
    /// The iterations spent on it.
    pub iterations: usize,
    pub(crate) circumstances: Circumstances,
}

impl Failure {
    /// What to try first. The failure's message also has any further remedies that suit its stage.
    pub fn advice(&self) -> &'static str {
        self.circumstances.remedies(&self.cause)[0]
    }

    /// The cause, the place and the advice.
    pub(crate) fn summary(&self) -> String {
        let (cause, advice) = (&self.cause, self.circumstances.remedies(&self.cause).join(". "));
        match (cause, self.place) {
            (FailureCause::Mechanism { .. }, Some(place)) => {
                format!("the structure is not held: {place}, can move freely. {advice}")
            }
            (_, Some(place)) => {
                format!(
                    "{cause}. The residual of {:.3e} was largest at {place}. {advice}",
                    self.residual
                )
            }
            (_, None) => format!("{cause}. {advice}"),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no equilibrium in stage {}: {}", self.stage + 1, self.summary())
    }
}
