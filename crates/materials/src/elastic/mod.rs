//! Linear elasticity.

mod isotropic;
mod orthotropic;

pub use isotropic::Elastic;
pub use orthotropic::{Orthotropic, OrthotropicConstants};
