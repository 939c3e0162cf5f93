//! Control of one displacement, or of a relative one.

use super::Control;
use crate::SettingError;

/// Prescribes a weighted sum of the unknowns: c = h · Δu + w Δλ (Batoz and Dhatt 1979).
///
/// The forces keep their ratios. The sum must grow along the whole path. With weights in
/// proportion to the forces, a step is still the minimisation of an energy.
#[derive(Debug, Clone, PartialEq)]
pub struct DisplacementControl {
    weights: Vec<(usize, f64)>,
    factor_weight: f64,
}

impl DisplacementControl {
    /// Controls the sum of these unknowns, each times its weight.
    ///
    /// # Errors
    /// If all weights are zero, or one is not finite.
    pub fn new(weights: impl IntoIterator<Item = (usize, f64)>) -> Result<Self, SettingError> {
        Self::with_prescribed(weights, 0.0)
    }

    /// Controls the unknown `to` less the unknown `from`: the opening of a crack between them
    /// (de Borst 1986). It grows where a snap-back turns every deflection back.
    ///
    /// # Errors
    /// If the two are the same.
    pub fn opening(from: usize, to: usize) -> Result<Self, SettingError> {
        SettingError::check("to", to as f64, to != from, "another unknown than `from`")?;
        Self::new([(from, -1.0), (to, 1.0)])
    }

    /// As [`new`](Self::new), for a sum that also holds prescribed displacements, which add
    /// `factor_weight` to it for each unit of the load factor.
    ///
    /// # Errors
    /// If all weights are zero, or one is not finite.
    pub fn with_prescribed(
        weights: impl IntoIterator<Item = (usize, f64)>,
        factor_weight: f64,
    ) -> Result<Self, SettingError> {
        let weights: Vec<_> = weights.into_iter().filter(|&(_, weight)| weight != 0.0).collect();
        let sum: f64 = weights.iter().map(|(_, weight)| weight.abs()).sum();
        SettingError::positive("sum of |weights|", sum + factor_weight.abs())?;
        Ok(Self { weights, factor_weight })
    }
}

impl Control for DisplacementControl {
    fn measure(&self, increment: &[f64], factor_increment: f64) -> f64 {
        let term = |&(unknown, weight): &(usize, f64)| {
            weight * increment.get(unknown).unwrap_or(&f64::NAN)
        };
        self.weights.iter().map(term).sum::<f64>() + self.factor_weight * factor_increment
    }
}
