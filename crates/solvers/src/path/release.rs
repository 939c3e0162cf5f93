//! The energy that a step dissipates, as a control.

use crate::{
    Control, FailureCause, Stiffness, System,
    iteration::{Inverse, State},
    vector::dot,
};

/// Δτ = h · Δu + w Δλ, for the step from one state.
#[derive(Debug)]
pub(crate) struct Release {
    /// 2 h.
    forces: Vec<f64>,
    /// −2 w.
    work: f64,
}

impl Release {
    /// The share of a step's work that it must dissipate for the energy to control it.
    pub(crate) const SWITCH: f64 = 0.05;

    pub(crate) fn at(
        system: &mut dyn System,
        inverse: &mut Inverse,
        state: &State,
    ) -> Result<Self, FailureCause> {
        inverse.linearise(system, state, Stiffness::Secant)?;
        let forces = inverse.matrix().multiply(&state.unknowns);
        Ok(Self { forces, work: dot(inverse.load(), &state.unknowns) })
    }
}

impl Control for Release {
    fn measure(&self, increment: &[f64], factor_increment: f64) -> f64 {
        (dot(&self.forces, increment) - self.work * factor_increment) / 2.0
    }
}
