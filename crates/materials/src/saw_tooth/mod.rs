//! Saw-tooth laws, for sequentially linear analysis (Rots 2001; Rots, Belletti and Invernizzi 2008).
//!
//! A falling or flat branch is replaced by a series of ever softer, linear and brittle *teeth*,
//! which ripple about it within a band. An update is linear. It only notes how close the point is
//! to the top of its tooth, as its [`utilisation`](crate::Law::utilisation), and the solver
//! [weakens](crate::Law::weaken) one point at a time.
//!
//! The laws also work under an iterating solver. A point beyond the top of its tooth is then not
//! [settled](crate::Law::is_settled), and its next update starts from the next tooth.
//!
//! Unloading aims at the origin, and cracks do not close. The equations were compared with no
//! outside source.

mod concrete;
mod steel;
#[cfg(test)]
mod tests;

pub use concrete::{SawToothConcrete, SawToothConcreteState};
pub use steel::{SawToothSteel, SawToothSteelState};

use crate::{MaterialError, require};

/// The share of its first modulus that a point keeps after its last tooth.
const RESIDUAL: f64 = 1e-6;
/// The utilisation above which a point has passed the top of its tooth, beyond round-off.
const OVERLOAD: f64 = 1.0 + 1e-6;
const DEFAULT_RIPPLE: f64 = 0.1;

fn checked_ripple(ripple: f64) -> Result<f64, MaterialError> {
    require::between("ripple", ripple, 0.01, 0.5)
}
