//! The initial-stiffness, or initial-stress, method.

use super::{Renewal, Scheme, Update};
use crate::Stiffness;

impl Scheme {
    /// The elastic stiffness, factorised once for the whole path (Zienkiewicz, Valliappan and
    /// King 1969).
    ///
    /// It converges linearly, and the more slowly the more stiffness is lost. After a bifurcation
    /// it may stay on an unstable branch.
    pub fn initial_stiffness() -> Self {
        Self::classical(Stiffness::Elastic, Renewal::Never, Update::None)
    }
}
