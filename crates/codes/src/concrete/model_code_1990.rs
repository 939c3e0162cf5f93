//! CEB-FIP Model Code 1990, section 2.1, for classes C12 to C80.

use super::interpolate;

/// The magnitude of the strain at the compressive peak, for every class (2.1.4.4.1).
pub const PEAK_STRAIN: f64 = 0.0022;

/// The mean tensile strength fctm = 1.4 (fck/10)^(2/3) (2.1.3.3.1).
pub fn tensile_strength(fck: f64) -> f64 {
    1.4 * (fck / 10.0).powf(2.0 / 3.0)
}

/// The tangent modulus Eci = 21500 (fcm/10)^(1/3) (2.1.4.2).
pub fn modulus(fcm: f64) -> f64 {
    21_500.0 * (fcm / 10.0).cbrt()
}

/// The fracture energy GF = GF0 (fcm/10)^0.7, in N/mm (2.1.3.3.2).
///
/// GF0 is 0.025, 0.030 and 0.058 for a largest `aggregate_size` of 8, 16 and 32 mm. It is
/// interpolated between those sizes, and held beyond them.
pub fn fracture_energy(fcm: f64, aggregate_size: f64) -> f64 {
    interpolate(&[8.0, 16.0, 32.0], &[0.025, 0.030, 0.058], aggregate_size) * (fcm / 10.0).powf(0.7)
}
