//! EN 1992-1-1:2004, section 3.1, for classes C12 to C90. Strains are positive magnitudes.

use super::mean_strength;

/// The mean tensile strength fctm: 0.3 fck^(2/3) up to C50, then 2.12 ln(1 + fcm/10) (table 3.1).
pub fn tensile_strength(fck: f64) -> f64 {
    if fck <= 50.0 {
        0.3 * fck.powf(2.0 / 3.0)
    } else {
        2.12 * (1.0 + mean_strength(fck) / 10.0).ln()
    }
}

/// The 5 % fractile of the tensile strength, 0.7 fctm (table 3.1).
pub fn lower_tensile_strength(fck: f64) -> f64 {
    0.7 * tensile_strength(fck)
}

/// The secant modulus Ecm = 22000 (fcm/10)^0.3 (table 3.1).
pub fn modulus(fcm: f64) -> f64 {
    22_000.0 * (fcm / 10.0).powf(0.3)
}

/// The strain at the peak, εc1 = min(0.7 fcm^0.31, 2.8) ‰ (table 3.1).
pub fn peak_strain(fcm: f64) -> f64 {
    (0.7 * fcm.powf(0.31)).min(2.8) / 1000.0
}

/// The ultimate strain εcu1: 3.5 ‰ below C50, then 2.8 + 27 ((98 − fcm)/100)⁴ ‰ (table 3.1).
/// Above C90 it keeps the value of C90.
pub fn ultimate_strain(fcm: f64) -> f64 {
    if fcm < 58.0 {
        0.0035
    } else {
        (2.8 + 27.0 * ((98.0 - fcm).max(0.0) / 100.0).powi(4)) / 1000.0
    }
}

/// The number k = 1.05 Ecm εc1 / fcm of the curve for nonlinear analysis (3.1.5, eq. 3.14).
pub fn plasticity_number(fcm: f64) -> f64 {
    1.05 * modulus(fcm) * peak_strain(fcm) / fcm
}

/// The strain εc2 at the top of the parabola of 3.1.7: 2 ‰ up to C50, then
/// 2 + 0.085 (fck − 50)^0.53 ‰ (table 3.1). Above C90 it keeps the value of C90.
pub fn parabola_peak_strain(fck: f64) -> f64 {
    (2.0 + 0.085 * (fck.clamp(50.0, 90.0) - 50.0).powf(0.53)) / 1000.0
}

/// The strain εcu2 at the end of the rectangle of 3.1.7: 3.5 ‰ up to C50, then
/// 2.6 + 35 ((90 − fck)/100)⁴ ‰ (table 3.1). Above C90 it keeps the value of C90.
pub fn parabola_ultimate_strain(fck: f64) -> f64 {
    if fck <= 50.0 { 0.0035 } else { (2.6 + 35.0 * below_c90(fck)) / 1000.0 }
}

/// The exponent n of the parabola of 3.1.7: 2 up to C50, then 1.4 + 23.4 ((90 − fck)/100)⁴
/// (table 3.1). Above C90 it keeps the value of C90.
pub fn parabola_exponent(fck: f64) -> f64 {
    if fck <= 50.0 { 2.0 } else { 1.4 + 23.4 * below_c90(fck) }
}

fn below_c90(fck: f64) -> f64 {
    ((90.0 - fck).max(0.0) / 100.0).powi(4)
}
