//! The names that most analyses need.

pub use crate::materials::{Material, elastic::Elastic};
pub use crate::solvers::{Convergence, PeakRule, Solver, Steps};
