//! The choices that govern one attempt at a step.

use super::{Convergence, LineSearch, Scheme};

/// The parts of a [`Solver`](crate::Solver) that the iteration needs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Methods {
    pub(crate) scheme: Scheme,
    pub(crate) line_search: Option<LineSearch>,
    pub(crate) convergence: Convergence,
    pub(crate) unconverged: Unconverged,
}

/// What becomes of a step whose iterations are used up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unconverged {
    /// It is taken back and tried again, shorter. This is the default.
    Cut,
    /// It is accepted and reported with its true residual, which the next step inherits.
    Continue,
    /// As `Continue`, but once the response has softened, such a step ends the path if it moves
    /// over twice as far as the step before. It is taken back, and that step is the capacity.
    ContinueToCapacity,
}
