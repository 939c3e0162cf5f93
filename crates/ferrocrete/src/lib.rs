//! Nonlinear finite element analysis of reinforced concrete, with every step in equilibrium.
//!
//! This crate gathers the others. Start from the [`prelude`].

mod jobs;
pub mod members;
pub mod predict;
pub mod prelude;
pub mod safety;
pub mod studies;

pub use ferrocrete_codes as codes;
pub use ferrocrete_elements as elements;
pub use ferrocrete_io as io;
pub use ferrocrete_materials as materials;
pub use ferrocrete_materials::nalgebra;
pub use ferrocrete_model as model;
pub use ferrocrete_model::pull_out;
pub use ferrocrete_sections as sections;
pub use ferrocrete_solvers as solvers;

/// The README's example is a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
