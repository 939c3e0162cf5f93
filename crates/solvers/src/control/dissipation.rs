//! Control of the dissipated energy.

use super::{ArcLength, Control, Correction};
use crate::SettingError;

/// Prescribes the energy Δτ that each step dissipates (Gutiérrez 2004; Verhoosel, Remmers and
/// Gutiérrez 2009). That grows through any snap-back, wherever the cracks are.
///
/// With K the secant stiffness and q the reference load at the start u of the step,
///
/// Δτ = ½ u · (K Δu − q Δλ).
///
/// K u are the forces F, so this is the usual ½ (F · Δu − Δλ q · u). Written so, it also holds for
/// prescribed displacements, and vanishes in the elastic unloading of a plastic material, whose
/// dissipation it only estimates.
///
/// A secant stiffness would dissipate nothing, so a scheme on it takes the positive definite one.
///
/// Steps are sized by their cylindrical [`ArcLength`], and Δτ is what the predictor dissipates.
/// While that is under 5 % of the work that the step exchanges, the arc length is the control. A
/// step that fails under one of the two is tried under the other before it is cut. If
/// no cut helps, the step jumps ahead to the next stable state, as under displacement control.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct DissipationControl {
    largest: Option<f64>,
}

impl DissipationControl {
    /// A control whose steps are limited only by their arc length.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shortens steps so that they dissipate this energy and no more.
    ///
    /// # Errors
    /// Unless the energy is positive.
    pub fn with_energy(self, energy: f64) -> Result<Self, SettingError> {
        Ok(Self { largest: Some(SettingError::positive("energy", energy)?) })
    }
}

impl Control for DissipationControl {
    fn measure(&self, increment: &[f64], factor_increment: f64) -> f64 {
        ArcLength::cylindrical().measure(increment, factor_increment)
    }

    fn factor_change(&self, correction: &Correction) -> Option<f64> {
        ArcLength::cylindrical().factor_change(correction)
    }

    fn is_signed(&self) -> bool {
        false
    }

    fn largest_dissipation(&self) -> Option<f64> {
        Some(self.largest.unwrap_or(f64::INFINITY))
    }
}
