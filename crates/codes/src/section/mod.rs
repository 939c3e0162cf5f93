//! Formulas for the analysis of cross-sections: design laws and crack widths, in N, mm and MPa.
//!
//! These are bare formulas that do not check their arguments. Those of Eurocode 2 agree with
//! structuralcodes 0.7.2, and those of NBR 6118 with several public programs.

pub mod eurocode2;
pub mod nbr6118;
