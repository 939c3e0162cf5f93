//! The search for equilibrium within one step.

mod convergence;
mod damping;
mod equilibrium;
mod inverse;
mod line_search;
mod methods;
mod norms;
mod observer;
mod schemes;
mod stall;
mod state;
#[cfg(test)]
mod tests;

pub use convergence::{Convergence, Require};
pub(crate) use equilibrium::{Attempt, Found};
pub(crate) use inverse::{Inverse, Linearisation, Tally};
pub use line_search::LineSearch;
pub(crate) use methods::Methods;
pub use methods::Unconverged;
pub use norms::Norm;
pub(crate) use norms::Ratios;
pub use observer::{Iteration, Observer};
pub use schemes::{Predictor, Scheme, StateUpdate};
pub(crate) use state::State;
