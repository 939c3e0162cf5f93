//! The uniaxial compressive yield stress as a function of the hardening variable.

use super::dense::falling_root;

/// How the yield stress σ̄ falls once the hardening variable κ has passed its peak value κp.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crushing {
    /// A parabola that dissipates the crushing energy Gc over the band width h:
    /// σ̄ = fc (1 − ((κ − κp) / Δ)²) with Δ = 1.5 Gc / (h fc), down to 1 % of fc.
    Regularised,
    /// The uniaxial curve of Model Code 1990, as published. Results depend on the mesh.
    ModelCode1990,
}

/// The yield stress of one concrete.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Hardening {
    pub(super) strength: f64,
    pub(super) modulus: f64,
    pub(super) peak_strain: f64,
    pub(super) first_yield: f64,
    pub(super) energy: f64,
    pub(super) crushing: Crushing,
}

impl Hardening {
    /// The share of the strength that is left at the end of the parabola.
    const RESIDUAL: f64 = 0.01;
    /// The least Δ, in units of fc / E. A steeper parabola snaps back in biaxial compression.
    const SHORTEST_PARABOLA: f64 = 5.0;

    /// κp.
    pub(super) fn peak(&self) -> f64 {
        self.peak_strain - self.strength / self.modulus
    }

    /// The widest band that can dissipate as little as the crushing energy.
    pub(super) fn largest_band_width(&self) -> f64 {
        1.5 * self.energy * self.modulus / (Self::SHORTEST_PARABOLA * self.strength.powi(2))
    }

    /// σ̄ and dσ̄/dκ. The slope is infinite at κ = 0.
    pub(super) fn at(&self, kappa: f64, band_width: f64) -> (f64, f64) {
        let (strength, peak) = (self.strength, self.peak());
        if kappa <= peak {
            // The quarter ellipse of Lourenço (1996).
            let (x, rise) = (kappa / peak, strength * (1.0 - self.first_yield));
            let root = (x * (2.0 - x)).sqrt();
            return (strength * self.first_yield + rise * root, rise * (1.0 - x) / (root * peak));
        }
        match self.crushing {
            Crushing::Regularised => {
                let band_width = band_width.min(self.largest_band_width());
                let length = 1.5 * self.energy / (band_width * strength);
                let x = (kappa - peak) / length;
                if 1.0 - x * x <= Self::RESIDUAL {
                    return (Self::RESIDUAL * strength, 0.0);
                }
                (strength * (1.0 - x * x), -2.0 * strength * x / length)
            }
            Crushing::ModelCode1990 => falling_root(strength, 0.0, |guess| {
                let (stress, slope) = self.model_code(kappa + guess / self.modulus);
                let factor = 1.0 - slope / self.modulus;
                (stress - guess, -factor, (guess, slope / factor))
            }),
        }
    }

    /// The stress of Model Code 1990 at a total strain beyond the peak, and its slope.
    fn model_code(&self, strain: f64) -> (f64, f64) {
        let k = self.modulus * self.peak_strain / self.strength;
        let eta = (strain / self.peak_strain).max(1.0);
        let half = (k / 2.0 + 1.0) / 2.0;
        let limit = half + (half * half - 0.5).sqrt();
        let (share, slope) = if eta <= limit {
            let below = 1.0 + (k - 2.0) * eta;
            let share = eta * (k - eta) / below;
            (share, (k - 2.0 * eta - share * (k - 2.0)) / below)
        } else {
            let xi = 4.0 * (limit * limit * (k - 2.0) + 2.0 * limit - k)
                / (limit * (k - 2.0) + 1.0).powi(2);
            let (square, linear) = (xi / limit - 2.0 / (limit * limit), 4.0 / limit - xi);
            let share = 1.0 / (eta * (square * eta + linear));
            (share, -share * share * (2.0 * square * eta + linear))
        };
        (self.strength * share, self.strength * slope / self.peak_strain)
    }
}
