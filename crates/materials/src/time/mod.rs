//! Creep, shrinkage and ageing of concrete, and relaxation of prestressing steel.
//!
//! Each goes round any [`Material`](crate::Material), and is compiled only once for all of them.
//!
//! ```
//! use ferrocrete_materials::elastic::Elastic;
//! use ferrocrete_materials::time::{Code, Creep, CreepModel};
//!
//! let model = CreepModel::new(Code::ModelCode2010, 38.0, 150.0)?.with_humidity(60.0)?;
//! let material = Creep::new(model).cast_on(0.0)?.around(Elastic::new(33_500.0, 0.2)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chain;
mod creep;
mod creeping;
mod least_squares;
mod relaxation;
#[cfg(test)]
mod tests;

pub use chain::Chain;
pub use creep::Creep;
pub use ferrocrete_codes::time::{Cement, Code, CreepModel, RelaxationClass, RelaxationModel};
pub use relaxation::Relaxation;
