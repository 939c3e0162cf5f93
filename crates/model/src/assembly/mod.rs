//! From a model's description to a system of equations.

mod dofs;
mod equations;
mod loading;
mod matrix;
mod rows;
mod structure;
mod system;

pub(crate) use loading::{Loading, Measure};
pub(crate) use rows::{Resolver, Row};
pub(crate) use structure::{Owner, Structure};
pub(crate) use system::{Carried, StageSystem};
