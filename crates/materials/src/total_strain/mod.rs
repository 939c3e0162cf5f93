//! The total-strain crack model: rotating, fixed, and rotating-to-fixed smeared cracks.
//!
//! Start at [`TotalStrainCrack`]. Its curves can be used on their own, through
//! [`TensionEnvelope`] and [`CompressionEnvelope`].

mod band;
mod compression;
mod confinement;
pub(crate) mod curve;
mod directions;
mod frame;
mod interlock;
mod lateral;
mod law;
mod model;
mod options;
mod poisson;
mod reorientation;
mod report;
mod root;
mod shear;
mod state;
mod stiffness;
mod tension;
#[cfg(test)]
mod tests;
mod update;

pub use compression::{CompressionCurve, CompressionEnvelope};
pub use confinement::Confinement;
pub use curve::CurvePoint;
pub use interlock::Interlock;
pub use lateral::LateralCracking;
pub use model::TotalStrainCrack;
pub use options::{Coupling, CrackOrientation, PoissonEffect, SnapBack};
pub use shear::ShearRetention;
pub use state::TotalStrainState;
pub use tension::{TensionCurve, TensionEnvelope};
