//! From a model's description to a system of equations.

mod between;
mod body;
mod budget;
mod contrast;
mod dofs;
mod elastic;
mod equations;
mod fit;
mod levers;
mod loading;
mod matrix;
mod reactions;
mod rows;
mod shells;
mod slips;
mod springs;
mod staging;
mod structure;
mod symmetry;
mod system;
#[cfg(test)]
mod tests;
mod ties;
mod turns;

pub(crate) use between::Movement;
pub(crate) use contrast::Stiffest;
pub(crate) use elastic::{ElasticSystem, MakeSolver, Probe, Task};
pub(crate) use levers::Levers;
pub(crate) use loading::{CaseForces, Loading, Measure, Restraints, Roadway};
pub(crate) use reactions::{Bearings, Reading};
pub(crate) use rows::{Resolver, Row, unit_components};
pub(crate) use structure::{Owner, Structure};
pub(crate) use system::{Carried, StageSystem};
