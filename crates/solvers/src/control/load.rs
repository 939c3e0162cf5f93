//! Load control.

use super::Control;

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
