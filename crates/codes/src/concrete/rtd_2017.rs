//! The Dutch guideline for nonlinear analysis, RTD 1016-1 (Hendriks, de Boer & Belletti 2017;
//! Hendriks & Roosen 2020), section 2.3.1. It takes its formulas from Model Code 2010.

pub use super::model_code_2010::{fracture_energy, modulus, tensile_strength};
pub use super::rtd_2012::crushing_energy;

/// Poisson's ratio in the edition of 2017.
pub const POISSON_RATIO: f64 = 0.15;

/// Poisson's ratio in the edition of 2020.
pub const POISSON_RATIO_2020: f64 = 0.2;

/// The modulus 0.85 Eci, for concrete with initial cracks from shrinkage and creep.
pub fn reduced_modulus(fcm: f64) -> f64 {
    0.85 * modulus(fcm)
}
