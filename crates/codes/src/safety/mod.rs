//! Safety formats for nonlinear analysis, and model uncertainty.
//!
//! A [`SafetyFormat`] says which [`MaterialValues`] to analyse a structure with, and turns the
//! peak loads into a design resistance.
//!
//! ```
//! use ferrocrete_codes::CodeError;
//! use ferrocrete_codes::safety::SafetyFormat;
//!
//! // A short column of C30 and B500 stands in for a nonlinear analysis.
//! let design = SafetyFormat::ecov().assess(|values| {
//!     let concrete = values.concrete(30.0)?.compressive_strength;
//!     Ok::<f64, CodeError>(90_000.0 * concrete + 1200.0 * values.steel(500.0)?)
//! })?;
//! assert_eq!((design.resistance / 1e3).round(), 2604.0);
//! # Ok::<(), CodeError>(())
//! ```

mod format;
#[cfg(test)]
mod tests;
mod uncertainty;
mod values;

pub use format::{DesignResistance, SafetyFormat, Warning};
pub use uncertainty::ModelUncertainty;
pub use values::{ConcreteValues, MaterialValues};

/// The sensitivity factor α_R of a dominant resistance variable (EN 1990, C.7).
pub const SENSITIVITY: f64 = 0.8;

/// The reliability index β for 50 years and ordinary consequences (EN 1990, table C2).
pub const RELIABILITY_INDEX: f64 = 3.8;
