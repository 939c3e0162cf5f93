//! fib Model Code 2010, section 5.1, for classes C12 to C120. Strains are positive magnitudes.
//!
//! The parameters of the compression curve are interpolated between the classes, and held beyond
//! them.

use super::{eurocode2, interpolate, model_code_1990};

/// Table 5.1-8: fck, εc1 and εc,lim in ‰, and k.
const CLASSES: [[f64; 4]; 17] = [
    [12.0, 1.9, 3.5, 2.44],
    [16.0, 2.0, 3.5, 2.36],
    [20.0, 2.1, 3.5, 2.28],
    [25.0, 2.2, 3.5, 2.15],
    [30.0, 2.3, 3.5, 2.04],
    [35.0, 2.3, 3.5, 1.92],
    [40.0, 2.4, 3.5, 1.82],
    [45.0, 2.5, 3.5, 1.74],
    [50.0, 2.6, 3.4, 1.66],
    [55.0, 2.6, 3.4, 1.61],
    [60.0, 2.7, 3.3, 1.55],
    [70.0, 2.7, 3.2, 1.47],
    [80.0, 2.8, 3.1, 1.41],
    [90.0, 2.9, 3.0, 1.36],
    [100.0, 3.0, 3.0, 1.32],
    [110.0, 3.0, 3.0, 1.24],
    [120.0, 3.0, 3.0, 1.18],
];

fn tabulated(column: usize, fck: f64) -> f64 {
    interpolate(&CLASSES.map(|row| row[0]), &CLASSES.map(|row| row[column]), fck)
}

/// The mean tensile strength fctm (5.1.5.1), which is that of [`eurocode2::tensile_strength`].
pub fn tensile_strength(fck: f64) -> f64 {
    eurocode2::tensile_strength(fck)
}

/// The tangent modulus Eci = 21500 (fcm/10)^(1/3), for quartzite aggregate (5.1.7.2).
pub fn modulus(fcm: f64) -> f64 {
    model_code_1990::modulus(fcm)
}

/// The fracture energy GF = 0.073 fcm^0.18, in N/mm (5.1.5.2).
pub fn fracture_energy(fcm: f64) -> f64 {
    0.073 * fcm.powf(0.18)
}

/// The strain εc1 at the compressive peak (5.1.8.1, table 5.1-8).
pub fn peak_strain(fck: f64) -> f64 {
    tabulated(1, fck) / 1000.0
}

/// The strain εc,lim at which the compression curve ends (5.1.8.1, table 5.1-8).
pub fn ultimate_strain(fck: f64) -> f64 {
    tabulated(2, fck) / 1000.0
}

/// The plasticity number k, the initial over the peak secant modulus (5.1.8.1, table 5.1-8).
pub fn plasticity_number(fck: f64) -> f64 {
    tabulated(3, fck)
}

/// The tensile stress that fibre concrete has left at an ultimate opening w in mm, by the linear
/// model of 5.6.4: fFtu = fFts − w/2.5 (fFts − 0.5 fR3 + 0.2 fR1) ≥ 0, with fFts = 0.45 fR1.
pub fn fibre_residual_stress(fr1: f64, fr3: f64, opening: f64) -> f64 {
    let service = 0.45 * fr1;
    (service - opening / 2.5 * (service - 0.5 * fr3 + 0.2 * fr1)).max(0.0)
}
