//! Plasticity on one shared return mapping.
//!
//! A [`Plasticity`] is an elastic solid, a yield [`Surface`] with its [`Hardening`], and an optional
//! tension cut-off. The usual combinations for concrete need only its properties:
//!
//! ```
//! use ferrocrete_materials::{Material, concrete::Concrete, plasticity::Plasticity};
//!
//! let concrete = Concrete::from_mean_strength(38.0)?;
//! let material: Material = Plasticity::rankine_drucker_prager(concrete)?.into();
//! # Ok::<(), ferrocrete_materials::MaterialError>(())
//! ```

mod hardening;
mod law;
mod presets;
pub(crate) mod principal;
pub(crate) mod return_mapping;
pub(crate) mod root;
mod surface;
#[cfg(test)]
pub(crate) mod tests;

pub use hardening::Hardening;
pub use law::{Plasticity, PlasticityState};
pub use surface::Surface;
