//! The secant-stiffness method.

use super::{Renewal, Scheme, Update};
use crate::Stiffness;

impl Scheme {
    /// The materials' secant stiffness, renewed in every iteration.
    ///
    /// It converges linearly. Its matrix stays positive definite through cracking.
    pub fn secant_stiffness() -> Self {
        Self::classical(Stiffness::Secant, Renewal::Every(1), Update::None)
    }
}
