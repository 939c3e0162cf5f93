//! The Dutch guideline for nonlinear analysis, RTD 1016 (Hendriks, de Boer & Belletti 2012),
//! section 2.3.1, as Larsen (2015) applied it.

use super::{eurocode2, model_code_1990};

/// Poisson's ratio.
pub const POISSON_RATIO: f64 = 0.15;

/// The mean tensile strength, from [`model_code_1990::tensile_strength`].
pub fn tensile_strength(fck: f64) -> f64 {
    model_code_1990::tensile_strength(fck)
}

/// The modulus 0.85 × 22000 (fcm/10)^0.3, whose factor allows for initial cracking.
pub fn modulus(fcm: f64) -> f64 {
    0.85 * eurocode2::modulus(fcm)
}

/// The fracture energy in N/mm, from [`model_code_1990::fracture_energy`].
pub fn fracture_energy(fcm: f64, aggregate_size: f64) -> f64 {
    model_code_1990::fracture_energy(fcm, aggregate_size)
}

/// The compressive fracture energy Gc = 250 GF, after Nakamura & Higai (2001).
pub fn crushing_energy(fracture_energy: f64) -> f64 {
    250.0 * fracture_energy
}
