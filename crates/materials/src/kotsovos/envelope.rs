//! Octahedral stresses, and the failure envelope.

use std::f64::consts::SQRT_2;

use nalgebra::Vector6;

use super::root;
use crate::voigt;

/// The identity tensor.
pub(super) const UNIT: Vector6<f64> = Vector6::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0);

/// The product a : b of two tensors given like stresses.
pub(super) fn contract(a: &Vector6<f64>, b: &Vector6<f64>) -> f64 {
    a.dot(b) + a[3] * b[3] + a[4] * b[4] + a[5] * b[5]
}

/// A tensor split into its hydrostatic and deviatoric parts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Octahedral {
    /// p = −tr σ / 3, positive in compression.
    pub pressure: f64,
    /// s = σ + p I.
    pub deviator: Vector6<f64>,
    /// τ = √(s : s / 3).
    pub shear: f64,
}

impl Octahedral {
    pub fn of(stress: &Vector6<f64>) -> Self {
        let pressure = -stress.dot(&UNIT) / 3.0;
        let deviator = stress + UNIT * pressure;
        Self { pressure, deviator, shear: (contract(&deviator, &deviator) / 3.0).sqrt() }
    }

    /// θ from cos 3θ = √2 det s / τ³: 0 on the tensile meridian, and 60° on the compressive one.
    pub fn lode_angle(&self) -> f64 {
        if self.shear == 0.0 {
            return 0.0;
        }
        let determinant = voigt::stress_tensor(&(self.deviator / self.shear)).determinant();
        (SQRT_2 * determinant).clamp(-1.0, 1.0).acos() / 3.0
    }
}

/// The surface τ = τu(p, θ) at which concrete of this cylinder strength fails.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Envelope {
    pub strength: f64,
}

impl Envelope {
    /// The hydrostatic tension at the apex, as a share of the strength.
    const APEX: f64 = 0.05;
    const ROUND_OFF: f64 = 1e-9;

    /// τu: the meridians of Kotsovos, joined by the ellipse of Willam and Warnke (1974).
    pub fn shear_strength(&self, pressure: f64, lode_angle: f64) -> f64 {
        let z = pressure / self.strength + Self::APEX;
        if z <= 0.0 {
            return 0.0;
        }
        let (compressive, c) = (0.944 * z.powf(0.724), lode_angle.cos());
        let e = Self::tensile_meridian(z) / compressive;
        let d = 1.0 - e * e;
        let root = (4.0 * d * c * c + 5.0 * e * e - 4.0 * e).max(0.0).sqrt();
        self.strength * compressive * (2.0 * d * c + (2.0 * e - 1.0) * root)
            / (4.0 * d * c * c + (1.0 - 2.0 * e).powi(2))
    }

    fn tensile_meridian(z: f64) -> f64 {
        0.633 * z.powf(0.857)
    }

    /// min(τ, τu). Most stresses lie within the tensile meridian, and need no Lode angle.
    pub fn capped(&self, pressure: f64, shear: f64, lode_angle: impl FnOnce() -> f64) -> f64 {
        let z = pressure / self.strength + Self::APEX;
        // Up to z = 1 the power z^0.857 is above z.
        let is_far_inside = shear <= 0.633 * z.min(1.0) * self.strength
            || (z > 0.0 && shear <= Self::tensile_meridian(z) * self.strength);
        if is_far_inside { shear } else { shear.min(self.shear_strength(pressure, lode_angle())) }
    }

    pub fn contains(&self, stress: &Vector6<f64>) -> bool {
        let at = Octahedral::of(stress);
        let capped = self.capped(at.pressure, at.shear, || at.lode_angle());
        at.shear <= capped * (1.0 + Self::ROUND_OFF) && at.pressure > -Self::APEX * self.strength
    }

    /// The factor that brings a stress from outside onto the envelope. It is not τu / τ, as τu
    /// changes with the pressure.
    pub fn scale(&self, stress: &Vector6<f64>) -> f64 {
        let at = Octahedral::of(stress);
        let (apex, angle) = (-Self::APEX * self.strength, at.lode_angle());
        let largest = if at.pressure < apex { apex / at.pressure } else { 1.0 };
        let excess = |factor| factor * at.shear - self.shear_strength(factor * at.pressure, angle);
        (1.0 - Self::ROUND_OFF) * root(excess, largest)
    }
}
