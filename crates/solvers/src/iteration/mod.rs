//! The search for equilibrium within one step.

mod bfgs;
mod convergence;
mod equilibrium;
mod line_search;
mod scheme;

pub use convergence::Convergence;
pub(crate) use equilibrium::{Equilibrium, Goal, State};
pub use line_search::LineSearch;
pub use scheme::Scheme;
