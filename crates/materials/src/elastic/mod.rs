//! Linear elasticity.

mod isotropic;

pub use isotropic::Elastic;
