//! The regular and the modified Newton-Raphson method.

use super::{Renewal, Scheme, Update};
use crate::Stiffness;

impl Scheme {
    /// Regular Newton-Raphson: the tangent, renewed in every iteration.
    ///
    /// It converges quadratically near a solution at which the response is smooth. Where cracks
    /// switch between loading and unloading it can cycle.
    pub fn newton() -> Self {
        Self::classical(Stiffness::Tangent, Renewal::Every(1), Update::None)
    }

    /// Modified Newton-Raphson: the tangent at the start of the step, for all its iterations.
    ///
    /// It converges linearly, and diverges where the structure stiffens to over twice that tangent.
    pub fn modified_newton() -> Self {
        Self::classical(Stiffness::Tangent, Renewal::EachStep, Update::None)
    }
}
