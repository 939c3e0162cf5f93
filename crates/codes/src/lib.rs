//! Design-code formulas for structural concrete, each citing its clause.
//!
//! All formulas are in N, mm, MPa and days. Tension is positive, and strengths are magnitudes.
//! Formulas and clause numbers are restated from the literature, and were not checked against the
//! codes' own texts.

pub mod concrete;
mod error;
pub mod hand;
mod parameters;
pub mod punching;
#[cfg(test)]
mod reference_data;
mod root;
pub mod safety;
pub mod section;
pub mod shear;
#[cfg(test)]
mod testing;
pub mod time;

pub use error::{CodeError, brief};
pub use parameters::{NationalAnnex, PartialFactors};
