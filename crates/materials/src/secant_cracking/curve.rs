//! The uniaxial curve of intact concrete, and the biaxial failure index.

use crate::concrete::Concrete;

/// The strain at which the parabola reaches the compressive strength.
const PEAK_STRAIN: f64 = 0.002;
/// The strain at which the compressive plateau ends.
const CRUSHING_STRAIN: f64 = 0.0035;
/// The strain at which the tensile strength is reached.
const CRACKING_STRAIN: f64 = 0.00015;
/// The share of the tensile strength up to which tension is linear.
const LINEAR_SHARE: f64 = 0.9;

/// The stress and the slope of the NBR 6118 curves. Past either end the secant continues, so a
/// point whose failure is held back still has stiffness, and a failure index above one.
pub(super) fn uniaxial(concrete: &Concrete, strain: f64) -> (f64, f64) {
    let (modulus, tension) = (concrete.modulus(), concrete.tensile_strength());
    let compression = concrete.compressive_strength();
    let linear_end = LINEAR_SHARE * tension / modulus;
    let cracking = CRACKING_STRAIN.max(tension / modulus);
    let secant = |modulus: f64| (modulus * strain, modulus);
    if strain < -CRUSHING_STRAIN {
        secant(compression / CRUSHING_STRAIN)
    } else if strain < 0.0 {
        let x = (-strain / PEAK_STRAIN).min(1.0);
        (-compression * x * (2.0 - x), 2.0 * compression * (1.0 - x) / PEAK_STRAIN)
    } else if strain <= linear_end {
        secant(modulus)
    } else if strain <= cracking {
        let slope = (1.0 - LINEAR_SHARE) * tension / (cracking - linear_end);
        (tension - slope * (cracking - strain), slope)
    } else {
        secant(tension / cracking)
    }
}

/// The steepest slope of [`uniaxial`].
pub(super) fn largest_modulus(concrete: &Concrete) -> f64 {
    concrete.modulus().max(2.0 * concrete.compressive_strength() / PEAK_STRAIN)
}

/// The failure index U of the principal stresses `major` ≥ `minor`, and whether compression is
/// nearer its strength than tension.
pub(super) fn failure_index(concrete: &Concrete, major: f64, minor: f64) -> (f64, bool) {
    let tension = major / concrete.tensile_strength();
    let compression = -minor / concrete.compressive_strength();
    (tension.max(compression).max(0.4 * tension + compression), compression > tension)
}
