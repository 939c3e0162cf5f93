//! How far to go along a correction.

use crate::SettingError;

/// A search along a correction d for a small slope of the energy, S(η) = d · r(u + η d).
///
/// It accepts η once |S(η)| ≤ 0.8 S(0) (Crisfield 1991). From η = 1 it doubles while the energy
/// still falls steeply, and then closes in by safeguarded secants. It never asks the norm of the
/// residual to fall.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineSearch {
    tolerance: f64,
}

impl Default for LineSearch {
    fn default() -> Self {
        Self { tolerance: 0.8 }
    }
}

impl LineSearch {
    const MAX_TRIALS: usize = 16;
    const LONGEST: f64 = 64.0;

    /// A search that accepts |S(η)| ≤ `tolerance` S(0).
    ///
    /// # Errors
    /// Unless the tolerance lies between 0 and 1.
    pub fn new(tolerance: f64) -> Result<Self, SettingError> {
        Ok(Self { tolerance: SettingError::fraction("line_search_tolerance", tolerance)? })
    }

    /// Calls `trial` with lengths η until one is acceptable, and returns that last trial.
    ///
    /// A trial gives S(η) and its own result. One that fails counts as too long.
    pub(crate) fn search<T, E>(
        &self,
        first_slope: f64,
        mut trial: impl FnMut(f64) -> Result<(f64, T), E>,
    ) -> Result<T, E> {
        let mut short = (0.0, first_slope);
        let mut long: Option<(f64, f64)> = None;
        let mut length = 1.0;
        for _ in 1..Self::MAX_TRIALS {
            match trial(length) {
                Ok((slope, result)) => {
                    let is_flat = slope.abs() <= self.tolerance * first_slope;
                    if is_flat || first_slope <= 0.0 || (slope > 0.0 && length >= Self::LONGEST) {
                        return Ok(result);
                    } else if slope > 0.0 {
                        short = (length, slope);
                    } else {
                        long = Some((length, slope));
                    }
                }
                Err(_) => long = Some((length, -short.1)),
            }
            length = match long {
                Some(long) => {
                    let share = short.1 / (short.1 - long.1);
                    short.0 + share.clamp(0.1, 0.9) * (long.0 - short.0)
                }
                None => 2.0 * length,
            };
        }
        trial(length).map(|(_, result)| result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn search(tolerance: f64, slope: impl Fn(f64) -> Option<f64>) -> f64 {
        let trial = |length| slope(length).map(|slope| (slope, length)).ok_or(());
        LineSearch::new(tolerance).unwrap().search(slope(0.0).unwrap(), trial).unwrap()
    }

    /// The spring f = 2u − u² under F = 0.75, along its first correction of 0.375.
    #[test]
    fn finds_the_closed_form_root() {
        let slope = |length: f64| Some(0.375 * (0.75 - 0.75 * length + (0.375 * length).powi(2)));
        assert_eq!(search(0.8, slope), 1.0);
        assert!((search(1e-3, slope) - 4.0 / 3.0).abs() < 3e-3);
    }

    #[test]
    fn backs_away_from_states_that_cannot_be_evaluated() {
        let length = search(0.8, |length| (length < 0.3).then_some(1.0 - 4.0 * length));
        assert!((0.05..0.3).contains(&length));
    }
}
