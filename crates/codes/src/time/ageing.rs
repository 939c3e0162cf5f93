//! The growth of strength and stiffness.

use super::{Code, CreepModel};
use crate::error::{Result, require};

/// How fast a cement hardens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cement {
    /// SL of Model Code 1990, class S of Eurocode 2, or strength class 32.5 N.
    Slow,
    /// N and R of Model Code 1990, class N of Eurocode 2, or 32.5 R and 42.5 N.
    Normal,
    /// RS of Model Code 1990, class R of Eurocode 2, or 42.5 R and 52.5.
    Rapid,
}

impl Cement {
    /// Its entry in a table for slow, normal and rapid cement.
    pub(super) fn pick(self, table: [f64; 3]) -> f64 {
        table[self as usize]
    }
}

/// The age adjusted for temperature, Σ Δt exp(13.65 − 4000/(273 + T)), over periods of Δt days at
/// T °C (Model Code 2010, eq. 5.1-85; EN 1992-1-1:2004, eq. B.10).
///
/// # Errors
/// If a period is negative, or a temperature is not from 0 to 80 °C.
pub fn maturity(periods: &[(f64, f64)]) -> Result<f64> {
    let each = periods.iter().map(|&(days, celsius)| {
        let rate = hardening_rate(require::between("temperature", celsius, 0.0, 80.0)?);
        Ok(require::non_negative("days", days)? * rate)
    });
    each.sum()
}

fn hardening_rate(celsius: f64) -> f64 {
    (13.65 - 4000.0 / (273.0 + celsius)).exp()
}

impl CreepModel {
    /// The [`maturity`] at an age: after the curing periods, at the constant temperature.
    pub fn maturity(&self, age: f64) -> f64 {
        let (mut left, mut maturity) = (age.max(0.0), 0.0);
        for &(days, celsius) in &self.curing {
            maturity += days.min(left) * hardening_rate(celsius);
            left -= days.min(left);
        }
        maturity + left * self.temperature.map_or(1.0, hardening_rate)
    }

    /// fcm(t)/fcm = βcc = exp(s (1 − √(28/t))), with t the maturity (Model Code 2010, eq. 5.1-51;
    /// EN 1992-1-1:2004, eq. 3.2).
    pub fn strength_ratio(&self, age: f64) -> f64 {
        let is_strong = self.code == Code::ModelCode2010 && self.mean_strength > 60.0;
        let s = if is_strong { 0.2 } else { self.cement.pick([0.38, 0.25, 0.2]) };
        (s * (1.0 - (28.0 / self.maturity(age)).sqrt())).exp()
    }

    /// fctm(t)/fctm: βcc before 28 days, then βcc^(2/3) (EN 1992-1-1:2004, eq. 3.4).
    pub fn tensile_strength_ratio(&self, age: f64) -> f64 {
        let ratio = self.strength_ratio(age);
        ratio.min(ratio.powf(2.0 / 3.0))
    }

    /// E(t)/E: √βcc in the Model Codes (2010, eq. 5.1-57), and βcc^0.3 in EN 1992-1-1:2004
    /// (eq. 3.5).
    pub fn modulus_ratio(&self, age: f64) -> f64 {
        self.strength_ratio(age).powf(if self.code == Code::Eurocode2 { 0.3 } else { 0.5 })
    }

    /// The age at loading as creep sees it: tT (9/(2 + tT^1.2) + 1)^α, and at least half a day
    /// (Model Code 2010, eq. 5.1-73; EN 1992-1-1:2004, eq. B.9).
    pub fn adjusted_age(&self, age: f64) -> f64 {
        let (maturity, alpha) = (self.maturity(age), self.cement.pick([-1.0, 0.0, 1.0]));
        (maturity * (9.0 / (2.0 + maturity.powf(1.2)) + 1.0).powf(alpha)).max(0.5)
    }
}
