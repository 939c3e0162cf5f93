//! From a model's description to a system of equations.

mod budget;
mod dofs;
mod elastic;
mod equations;
mod fit;
mod loading;
mod matrix;
mod rows;
mod shells;
mod slips;
mod springs;
mod staging;
mod structure;
mod system;
#[cfg(test)]
mod tests;
mod ties;

pub(crate) use budget::Budget;
pub(crate) use elastic::{ElasticSystem, MakeSolver, Probe, Task};
pub(crate) use loading::{CaseForces, Loading, Measure, Restraints, Roadway};
pub(crate) use rows::{Resolver, Row, unit_components};
pub(crate) use structure::{Owner, Structure};
pub(crate) use system::{Carried, StageSystem};
