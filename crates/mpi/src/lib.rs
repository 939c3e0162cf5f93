//! Optional back ends of ferrocrete on MPI. Without a feature, the crate is empty.
//!
//! | Feature | Gives | Needs |
//! |---|---|---|
//! | `mpi` | `World::with_ranks`: a study's cases spread over ranks | An MPI library, libclang |
//! | `mumps` | Also `World::with_mumps`: one analysis, with its factor spread over ranks | Parallel MUMPS |
//!
//! Either builds the program `ferrocrete-mpi`, which does the same for files. In both, every rank
//! runs the same program, rank 0 leads, and the others serve it. The manual's page
//! `performance/clusters.md` says how to build and start them.
#![cfg(feature = "mpi")]

#[cfg(feature = "mumps")]
mod mumps;
mod ranks;
mod world;

#[cfg(feature = "mumps")]
pub use mumps::{Mumps, MumpsSolver};
pub use ranks::Ranks;
pub use world::{MpiError, World};
