//! Ageing, creep and shrinkage of concrete, and relaxation of prestressing steel.
//!
//! Ages count in days from casting. Shrinkage strains are negative.
//!
//! ```
//! use ferrocrete_codes::time::{Code, CreepModel};
//!
//! let concrete = CreepModel::new(Code::Eurocode2, 38.0, 150.0)?.with_humidity(70.0)?;
//! assert!((concrete.creep_coefficient(10_028.0, 28.0) - 1.98).abs() < 0.01);
//! # Ok::<(), ferrocrete_codes::CodeError>(())
//! ```

mod ageing;
mod creep;
mod model;
mod relaxation;
mod shrinkage;
#[cfg(test)]
mod tests;

pub use ageing::{Cement, maturity};
pub use model::{Code, CreepModel};
pub use relaxation::{RelaxationClass, RelaxationModel};
