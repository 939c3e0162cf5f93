//! The length over which a bond passes a bar's force to its hosts.

use ferrocrete_materials::{Clock, Material, StressState, Surroundings};

use super::invalid;
use crate::{ElementError, Vector};

/// ℓ = √(EA / (P k)), where k is the secant of the bond `law` at its strength, or its stiffness if
/// it has no strength. `length` is that of the bond, and bounds the slips that matter.
///
/// A bond that is stronger than the bar's modulus is refused: their units differ.
pub(super) fn transfer_length(
    law: &Material,
    bar: &Material,
    area_per_perimeter: f64,
    length: f64,
) -> Result<f64, ElementError> {
    let modulus = bar.elastic_stiffness(StressState::Uniaxial)?[(0, 0)];
    let (slip, stress) = highest_point(law, length)?;
    if slip < length && stress > modulus {
        return Err(invalid(format!(
            "the bond's strength of {stress:.3e} is above the bar's modulus of {modulus:.3e}: \
             give both in the same units"
        )));
    }
    Ok((modulus * area_per_perimeter * slip / stress).sqrt())
}

/// The slip and the stress at which a law is first strongest, among slips up to `largest`.
/// It is found by trial, since the law may be the user's own.
fn highest_point(law: &Material, largest: f64) -> Result<(f64, f64), ElementError> {
    /// Slips a tenth apart span nine decades.
    const TRIALS: i32 = 220;
    struct NoBand;
    impl Surroundings for NoBand {
        fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
            None
        }
        fn largest_band_width(&self, _: usize) -> Option<f64> {
            None
        }
    }
    let mut point = law.instantaneous().points(StressState::Interface, 1)?;
    let mut highest = (largest, 0.0);
    for slip in (0..=TRIALS).rev().map(|trial| largest / 1.1f64.powi(trial)) {
        let mut traction = [0.0; 3];
        let update =
            point.update(&[0.0, slip, 0.0], &NoBand, Clock::default(), &mut traction, None);
        if update.is_ok() && traction[1] > highest.1 * (1.0 + 1e-9) {
            highest = (slip, traction[1]);
        }
    }
    Ok(highest)
}
