//! The compression curve of Model Code 1990 as a hardening law, with an optional overstress.

use serde::{Deserialize, Serialize};

use crate::Clock;

/// The yield stress F0(κ) that reproduces σ/fc = (K n − n²) / (1 + (K − 2) n), and then holds fc.
///
/// n = ε/εc1 and K = E εc1/fc. The curve is shifted along κ so that it starts at the first yield.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct CompressionCurve {
    strength: f64,
    peak_strain: f64,
    /// K.
    plasticity_number: f64,
    /// The plastic strain of the curve at first yield, over εc1.
    offset: f64,
}

impl CompressionCurve {
    /// `first_yield` is a share of the strength.
    pub fn new(strength: f64, modulus: f64, peak_strain: f64, first_yield: f64) -> Self {
        let (k, y) = (modulus * peak_strain / strength, first_yield);
        let half = (k - y * (k - 2.0)) / 2.0;
        let offset = y / (half + (half * half - y).sqrt()) - y / k;
        Self { strength, peak_strain, plasticity_number: k, offset }
    }

    pub fn peak_strain(&self) -> f64 {
        self.peak_strain
    }

    /// κ at the peak.
    pub fn peak(&self) -> f64 {
        (1.0 - 1.0 / self.plasticity_number - self.offset) * self.peak_strain
    }

    /// F0 and its slope: the root y = F0/fc of a y² + b p y + p² − K p = 0, with p = εp/εc1.
    pub fn at(&self, kappa: f64) -> (f64, f64) {
        if kappa >= self.peak() {
            return (self.strength, 0.0);
        }
        let (k, p) = (self.plasticity_number, self.offset + kappa.max(0.0) / self.peak_strain);
        let (a, b) = ((1.0 - 1.0 / k).powi(2), k - 2.0 + 2.0 / k);
        let root = (b * b * p * p + 4.0 * a * p * (k - p)).sqrt();
        let y = 2.0 * p * (k - p) / (b * p + root);
        (self.strength * y, self.strength / self.peak_strain * (k - 2.0 * p - b * y) / root)
    }
}

/// A hardening variable.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Flow {
    pub kappa: f64,
    /// The share of κ from the step that ended at `time`. A step that is solved again, because
    /// some point has cracked, must not creep for its whole duration a second time.
    recent: f64,
    time: f64,
}

impl Flow {
    fn recent(&self, clock: Clock) -> f64 {
        if self.time == clock.end() { self.recent } else { 0.0 }
    }

    pub fn grown(&self, growth: f64, clock: Clock) -> Self {
        Self { kappa: self.kappa + growth, recent: self.recent(clock) + growth, time: clock.end() }
    }

    /// The stress F0(κ + Δκ) + Δκ/(γ Δt) that sustains a growth Δκ in this step, and its slope.
    /// `None` if a viscous material has no time to flow.
    pub fn resistance(
        &self,
        curve: &CompressionCurve,
        fluidity: Option<f64>,
        clock: Clock,
    ) -> Option<impl Fn(f64) -> (f64, f64)> {
        let viscosity = fluidity.map_or(0.0, |gamma| 1.0 / (gamma * (clock.end() - clock.start())));
        let recent = self.recent(clock);
        (0.0..f64::INFINITY).contains(&viscosity).then_some(move |growth: f64| {
            let (value, slope) = curve.at(self.kappa + growth);
            (value + viscosity * (recent + growth), slope + viscosity)
        })
    }
}
