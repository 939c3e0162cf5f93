//! Ottosen plasticity with cracking and crushing.
//!
//! [`Ottosen`] is the concrete of Moreira (2002) and Machado (2002): it hardens up to an
//! [`OttosenSurface`], and then cracks or crushes.
//!
//! ```
//! use ferrocrete_materials::{Material, concrete::Concrete, ottosen::Ottosen};
//!
//! let material: Material = Ottosen::new(Concrete::from_mean_strength(38.0)?)?.into();
//! # Ok::<(), ferrocrete_materials::MaterialError>(())
//! ```

mod cracked;
mod hardening;
mod intact;
mod law;
mod parameters;
mod surface;
#[cfg(test)]
mod tests;

pub use law::OttosenState;
pub use parameters::{Ottosen, Variant};
pub use surface::OttosenSurface;
