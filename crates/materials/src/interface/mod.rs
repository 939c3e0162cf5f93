//! Laws between a traction and a jump in displacement: bond, cracks, bearings and friction.
//!
//! Each is an [`InterfaceLaw`](crate::InterfaceLaw), whose components are the opening and two
//! slips. They serve interface elements, and the bond of a bar that slips.

mod bearing;
mod bond;
mod cohesive;
mod friction;
#[cfg(test)]
mod tests;

pub use bearing::Bearing;
pub use bond::{
    BarCover, BondCondition, BondCurve, BondFailure, BondSlip, BondState, PowerRise, RibbedBar,
    Unloading,
};
pub use cohesive::{CohesiveCrack, CohesiveState};
pub use friction::{CoulombFriction, FrictionState};
use nalgebra::{Matrix3, Vector3};

/// The share of its first stiffness that a broken or open interface keeps in a definite matrix.
const LEAST_STIFFNESS: f64 = 1e-6;

/// The least share of the secant that stands in for a level or falling slope in a definite matrix.
const SECANT_SHARE: f64 = 0.1;

/// The two slips of a jump, with no opening.
fn sliding(jump: &Vector3<f64>) -> Vector3<f64> {
    Vector3::new(0.0, jump.y, jump.z)
}

/// The matrix with one stiffness `along` a direction, and another `across` it.
fn radial(direction: &Vector3<f64>, along: f64, across: f64) -> Matrix3<f64> {
    let unit = direction.try_normalize(0.0).unwrap_or_default();
    Matrix3::identity() * across + unit * unit.transpose() * (along - across)
}
