//! Formulas for the analysis of cross-sections: design laws and crack widths, in N, mm and MPa.
//!
//! These are bare formulas that do not check their arguments. They and their clause numbers are
//! restated from the literature, and were not checked against the originals.

pub mod eurocode2;
pub mod nbr6118;
