//! Design-code formulas for structural concrete, each citing its clause.
//!
//! All formulas are in N, mm, MPa and days. Tension is positive, and strengths are magnitudes.
//! No printed code was at hand: the manual's page `validation/sources.md` names the programs and
//! theses that each formula was compared with. Clause numbers were not compared.

mod caveat;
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

pub use caveat::Caveat;
pub use error::{CodeError, brief};
pub use parameters::{NationalAnnex, PartialFactors};
