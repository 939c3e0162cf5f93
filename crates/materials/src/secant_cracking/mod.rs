//! The secant cracking model of Radi Neto (2007), for service deflections in plane stress.
//!
//! Start from [`SecantCracking`].

mod axes;
mod curve;
mod law;
#[cfg(test)]
mod tests;

pub use law::{SecantCracking, SecantCrackingState};
