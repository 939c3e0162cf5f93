//! What is prescribed in a step, so that the load factor follows from it.

use std::fmt::Debug;

use crate::SettingError;

/// What a control knows when it chooses the change dλ of one iteration.
///
/// The unknowns then change by du = `residual_solution` + dλ `load_solution`.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Correction<'a> {
    /// How far the controlled quantity must move in this step.
    pub size: f64,
    /// Δu, the change of the unknowns since the start of the step.
    pub increment: &'a [f64],
    /// Δλ, the change of the load factor since the start of the step.
    pub factor_increment: f64,
    /// K⁻¹ r.
    pub residual_solution: &'a [f64],
    /// K⁻¹ q.
    pub load_solution: &'a [f64],
}

/// One further equation for each step, c(Δu, Δλ) = size, which fixes the load factor.
pub trait Control: Debug + Send + Sync + 'static {
    /// The controlled quantity c of an increment. It must scale with the increment.
    fn measure(&self, increment: &[f64], factor_increment: f64) -> f64;

    /// The dλ that meets the equation after this iteration, or `None` if there is none.
    ///
    /// The default is exact where c is linear.
    fn factor_change(&self, correction: &Correction) -> Option<f64> {
        let reached = self.measure(correction.increment, correction.factor_increment)
            + self.measure(correction.residual_solution, 0.0);
        Some((correction.size - reached) / self.measure(correction.load_solution, 1.0))
    }

    /// Whether c is Δλ itself, so that iterations need no solution for the load.
    fn fixes_load_factor(&self) -> bool {
        false
    }
}

/// Prescribes the load factor: c = Δλ.
///
/// With prescribed displacements this passes a peak. With forces it cannot.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct LoadControl;

impl Control for LoadControl {
    fn measure(&self, _: &[f64], factor_increment: f64) -> f64 {
        factor_increment
    }

    fn fixes_load_factor(&self) -> bool {
        true
    }
}

/// Prescribes a weighted sum of the unknowns: c = h · Δu (Batoz and Dhatt 1979).
///
/// The forces keep their ratios. The sum must grow along the whole path. With weights in
/// proportion to the forces, a step is still the minimisation of an energy.
#[derive(Debug, Clone, PartialEq)]
pub struct DisplacementControl {
    weights: Vec<(usize, f64)>,
}

impl DisplacementControl {
    /// Controls the sum of these unknowns, each times its weight.
    ///
    /// # Errors
    /// If all weights are zero, or one is not finite.
    pub fn new(weights: impl IntoIterator<Item = (usize, f64)>) -> Result<Self, SettingError> {
        let weights: Vec<_> = weights.into_iter().filter(|&(_, weight)| weight != 0.0).collect();
        SettingError::positive("sum of |weights|", weights.iter().map(|(_, w)| w.abs()).sum())?;
        Ok(Self { weights })
    }
}

impl Control for DisplacementControl {
    fn measure(&self, increment: &[f64], _: f64) -> f64 {
        let term = |&(unknown, weight): &(usize, f64)| {
            weight * increment.get(unknown).unwrap_or(&f64::NAN)
        };
        self.weights.iter().map(term).sum()
    }
}
