//! Design-code formulas for structural concrete, each citing its clause.
//!
//! All formulas are in N, mm, MPa and days.

pub mod concrete;
pub mod resistance;
pub mod safety;
