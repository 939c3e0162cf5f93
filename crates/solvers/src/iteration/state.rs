//! One evaluation of a system.

use serde::{Deserialize, Serialize};

use crate::{
    Balance, FailureCause, System, SystemError,
    vector::{norm, sum_scaled},
};

/// A state of the system, in equilibrium or not.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct State {
    pub(crate) unknowns: Vec<f64>,
    pub(crate) factor: f64,
    pub(crate) residual: Vec<f64>,
    pub(crate) balance: Balance,
}

impl State {
    pub(crate) fn at(
        system: &mut dyn System,
        unknowns: Vec<f64>,
        factor: f64,
    ) -> Result<Self, FailureCause> {
        Self::by(unknowns, factor, |u, residual| system.residual(u, factor, residual))
    }

    /// The state at the point where `system` has just been linearised.
    pub(crate) fn as_linearised(
        system: &mut dyn System,
        unknowns: Vec<f64>,
        factor: f64,
    ) -> Result<Self, FailureCause> {
        Self::by(unknowns, factor, |u, residual| system.linearised_residual(u, factor, residual))
    }

    fn by(
        unknowns: Vec<f64>,
        factor: f64,
        evaluate: impl FnOnce(&[f64], &mut [f64]) -> Result<Balance, SystemError>,
    ) -> Result<Self, FailureCause> {
        let mut residual = vec![0.0; unknowns.len()];
        let balance = evaluate(&unknowns, &mut residual).map_err(FailureCause::of_system)?;
        if !(norm(&residual) + balance.load).is_finite() {
            return Err(FailureCause::System("the residual is not finite".into()));
        }
        Ok(Self { unknowns, factor, residual, balance })
    }

    /// The state `length` times a change (du, dλ) further on.
    pub(crate) fn moved(
        &self,
        system: &mut dyn System,
        length: f64,
        (change, factor_change): (&[f64], f64),
    ) -> Result<Self, FailureCause> {
        let unknowns = sum_scaled(&self.unknowns, length, change);
        Self::at(system, unknowns, self.factor + length * factor_change)
    }

    /// The increment (Δu, Δλ) since an `earlier` state.
    pub(crate) fn since(&self, earlier: &Self) -> (Vec<f64>, f64) {
        (sum_scaled(&self.unknowns, -1.0, &earlier.unknowns), self.factor - earlier.factor)
    }
}
