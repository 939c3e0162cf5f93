//! The multi-fixed smeared crack model, alone or coupled with plasticity.
//!
//! Start from [`MultiFixedCrack`].

mod crack;
mod dense;
mod descent;
mod hardening;
mod integration;
mod law;
mod mandel;
mod model;
mod plasticity;
mod shear;
mod softening;
mod solid;
mod state;
mod stiffness;
mod system;
#[cfg(test)]
mod tests;

pub use crack::{FixedCrack, FixedCrackStatus};
pub use hardening::Crushing;
pub use integration::Integration;
pub use model::MultiFixedCrack;
pub use plasticity::{CompressionPlasticity, YieldSurface};
pub use shear::{ShearForm, ShearRetention};
pub use softening::Softening;
pub use state::MultiFixedState;
