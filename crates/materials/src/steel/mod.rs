//! Reinforcing steel.
//!
//! | Law | Curve | Suits |
//! |---|---|---|
//! | [`Steel`] | straight lines | most analyses |
//! | [`FourBranchSteel`] | a plateau, then curved hardening | hot-rolled bars far past yield |
//! | [`MenegottoPinto`] | rounded after each reversal | load cycles |

mod four_branch;
mod menegotto_pinto;
mod plastic;
mod rupture;

pub use four_branch::{FourBranchState, FourBranchSteel};
pub use menegotto_pinto::{MenegottoPinto, MenegottoPintoState};
pub use plastic::{Hardening, Steel, SteelState};

use crate::{MaterialError, require};

/// Checks the two constants that every steel has.
fn check_elastic_range(modulus: f64, yield_strength: f64) -> Result<(), MaterialError> {
    require::positive("modulus", modulus)?;
    require::positive("yield_strength", yield_strength)?;
    let allowed = format_args!("below 5 % of the modulus, {modulus}: are both in the same unit?");
    require::that("yield_strength", yield_strength, yield_strength < 0.05 * modulus, allowed)?;
    Ok(())
}

/// Checks the slope of a bilinear curve after yield.
fn check_hardening(slope: f64, modulus: f64) -> Result<(), MaterialError> {
    let holds = (0.0..modulus).contains(&slope);
    require::that("hardening", slope, holds, "0 or more, and below the modulus")?;
    Ok(())
}

/// The stress at each of `strains`, with one step to each.
#[cfg(test)]
fn stresses(law: &impl crate::UniaxialLaw, strains: &[f64]) -> Vec<f64> {
    let mut driver = crate::driver::Driver::uniaxial(law, crate::Context::new());
    strains.iter().map(|&strain| driver.strain_to(&[strain], 1).unwrap().stress[0]).collect()
}
