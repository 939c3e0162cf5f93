//! Why settings are refused, and why a path cannot go on.

use crate::{LinearError, SystemError};

/// A solver setting outside its range.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("`{name}` is {value}, but must be {allowed}")]
#[non_exhaustive]
pub struct SettingError {
    /// The setting's name.
    pub name: &'static str,
    /// The value given.
    pub value: f64,
    /// The allowed range, in words.
    pub allowed: &'static str,
}

impl SettingError {
    pub(crate) fn check(
        name: &'static str,
        value: f64,
        holds: bool,
        allowed: &'static str,
    ) -> Result<f64, Self> {
        if holds && value.is_finite() { Ok(value) } else { Err(Self { name, value, allowed }) }
    }

    pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, Self> {
        Self::check(name, value, value > 0.0, "a finite number above 0")
    }

    pub(crate) fn fraction(name: &'static str, value: f64) -> Result<f64, Self> {
        Self::check(name, value, value > 0.0 && value < 1.0, "above 0 and below 1")
    }

    pub(crate) fn count(name: &'static str, value: usize) -> Result<usize, Self> {
        let holds = (1..=1_000_000).contains(&value);
        Self::check(name, value as f64, holds, "from 1 to 1000000").map(|_| value)
    }
}

/// What ended an attempt at a step.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FailureCause {
    /// The system can move without resistance before any step is taken.
    #[error("equation {equation} can move without resistance")]
    Mechanism {
        /// An unknown that takes part in the motion.
        equation: usize,
    },
    /// The iterations were used up.
    #[error("the residual was still too large after {0} iterations")]
    IterationLimit(usize),
    /// The displacements grew without bound: nothing nearby carries the load.
    #[error("the displacements grew without bound")]
    Runaway,
    /// Each equilibrium set off further events in the history.
    #[error("the history kept changing after equilibrium had been found")]
    Unsettled,
    /// No load factor satisfies the control.
    #[error("no load factor satisfies the control")]
    Control,
    /// A path with no set length took very many steps without meeting its stop rule.
    #[error("the path had not reached its limit after {0} steps")]
    Endless(usize),
    /// A sequentially linear analysis met a response that is not linear between its events.
    #[error("the response is not linear between the events of a sequentially linear analysis")]
    NotLinear,
    /// The linear solver failed.
    #[error(transparent)]
    Linear(#[from] LinearError),
    /// The system could not be evaluated; this is its message.
    #[error("{0}")]
    System(String),
}

impl FailureCause {
    pub(crate) fn of_system(error: SystemError) -> Self {
        Self::System(error.to_string())
    }
}

/// Why an attempt at a step ended without a state.
#[derive(Debug)]
pub(crate) enum Abort {
    Failed(FailureCause),
    /// The observer asked for it.
    Stopped,
}

impl From<FailureCause> for Abort {
    fn from(cause: FailureCause) -> Self {
        Self::Failed(cause)
    }
}

/// A step found no equilibrium, even when cut. The path stays at its last converged step.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct StepFailure {
    /// What ended the last attempt.
    pub cause: FailureCause,
    /// The norm of the last residual.
    pub residual: f64,
    /// The equation in which that residual was largest.
    pub worst_equation: Option<usize>,
    /// The iterations spent on all attempts.
    pub iterations: usize,
}
