//! Thermal strain, properties that change with temperature, and the conduction of heat.
//!
//! Temperatures are in °C. The defaults follow EN 1992-1-2:2004 as magnelPy and OpenSees have it;
//! its text was not at hand.
//!
//! ```
//! use ferrocrete_materials::{steel::Steel, thermal::Thermal};
//!
//! let material = Thermal::hot_rolled_steel().around(Steel::new(200e3, 500.0)?);
//! # Ok::<(), ferrocrete_materials::MaterialError>(())
//! ```

mod conductor;
mod curve;
mod heated;
mod properties;
mod tension;
#[cfg(test)]
mod tests;

pub use conductor::Conductor;
pub use curve::Curve;
pub use properties::Thermal;

/// The temperature of a point that has been given none, at which there is no thermal strain.
pub const AMBIENT: f64 = 20.0;
