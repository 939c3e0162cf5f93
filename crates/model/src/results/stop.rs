//! Why an analysis ends.

use std::fmt;

use ferrocrete_solvers::FailureCause;

use crate::{Place, Stage, error::Remedy};

/// Why an analysis has ended.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum StopReason {
    /// Every stage reached its end.
    Completed,
    /// The structure has passed its peak.
    PastPeak,
    /// The last step is the capacity, by the rule of the strategy of Engen et al.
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
                f.write_str("the next step did not converge, and its displacements leapt")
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
    pub(crate) driver: Driver,
}

/// What grows in a stage, and is therefore the likely cause of its failure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Driver {
    Loads,
    Heat,
    Changes,
    /// None of those, but an element that is too stiff.
    RoundOff(Remedy),
}

impl Driver {
    pub(crate) fn of(stage: &Stage) -> Self {
        match (stage.loads().is_empty(), stage.sets_temperatures()) {
            (false, _) => Self::Loads,
            (true, true) => Self::Heat,
            (true, false) => Self::Changes,
        }
    }
}

impl Failure {
    /// What to try next.
    pub fn advice(&self) -> &'static str {
        match self.cause {
            _ if let Driver::RoundOff(remedy) = self.driver => remedy.text(),
            FailureCause::Mechanism { .. } => {
                "Add a support, join the loose part to the rest, or use full integration"
            }
            _ if self.driver == Driver::Heat => {
                "The structure has probably collapsed in the heat, under the loads that it holds. \
                 The last step gives the time and the temperatures that it withstood"
            }
            FailureCause::Runaway if self.driver == Driver::Changes => {
                "With the changes of this stage, the structure can no longer carry the loads that \
                 it holds. The last step shows how far it came"
            }
            FailureCause::Runaway => {
                "The load is probably above the capacity: check its units. To pass the peak, \
                 run the stage to failure or prescribe a displacement"
            }
            FailureCause::Control | FailureCause::Endless(_) => {
                "Control a quantity that keeps growing: the opening of the crack, or the dissipation"
            }
            FailureCause::NotLinear => {
                "Use only saw-tooth and elastic materials, or an iterating solver"
            }
            _ => {
                "If forces are prescribed they may be above the capacity: run the stage to \
                 failure. If the place is under a load or support, spread that with a plate. \
                 If you chose a scheme or a control, try the default ones, or dissipation \
                 control. Otherwise allow more iterations, or use shorter steps"
            }
        }
    }

    /// The cause, the place and the advice.
    pub(crate) fn summary(&self) -> String {
        let (cause, advice) = (&self.cause, self.advice());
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
