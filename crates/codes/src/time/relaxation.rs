//! Relaxation of prestressing steel.

use crate::error::{Result, require};

/// The relaxation classes of EN 1992-1-1:2004, 3.3.2, and of Model Code 1990, 2.3.4.5.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RelaxationClass {
    /// Class 1: wire or strand of ordinary relaxation.
    Ordinary,
    /// Class 2: wire or strand of low relaxation.
    Low,
    /// Class 3: hot-rolled and processed bars.
    Bars,
}

/// The loss of stress at constant strain and 20 °C, as a share of the initial stress:
///
/// ρ = ρ₁(μ) (t / 1000 h)^k, where μ is the initial stress over the tensile strength.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RelaxationModel(Curve);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Curve {
    Eurocode2 { class: RelaxationClass, percent: f64 },
    Measured { percents: [f64; 3], exponent: f64 },
}

impl RelaxationModel {
    /// EN 1992-1-1:2004, eq. 3.28 to 3.30, with ρ1000 of 8, 2.5 and 4 % for the three classes.
    pub fn eurocode2(class: RelaxationClass) -> Self {
        Self(Curve::Eurocode2 { class, percent: [8.0, 2.5, 4.0][class as usize] })
    }

    /// The same with the ρ1000 of a certificate.
    ///
    /// # Errors
    /// Unless it is from 0.1 to 20 %.
    pub fn eurocode2_with(class: RelaxationClass, percent: f64) -> Result<Self> {
        let percent = require::between("loss_at_1000_hours", percent, 0.1, 20.0)?;
        Ok(Self(Curve::Eurocode2 { class, percent }))
    }

    /// The power law of Model Code 1990, 2.3.4.5, whose exponent k is 0.12 for ordinary and 0.19
    /// for low relaxation. Machado (2002) has 0.25 for the latter, which loses more after 1000
    /// hours; class 2 of Eurocode 2 has 0.19 at μ = 0.75.
    ///
    /// ρ₁ is the parabola through the losses in % after 1000 hours at μ = 0.6, 0.7 and 0.8. Below
    /// that range it falls linearly to zero at μ = 0.5, and above it follows the last chord.
    ///
    /// # Errors
    /// Unless the losses rise and are from 0.1 to 20 %, and the exponent is from 0.05 to 0.5.
    pub fn power_law(percents: [f64; 3], exponent: f64) -> Result<Self> {
        for percent in percents {
            require::between("losses_at_1000_hours", percent, 0.1, 20.0)?;
        }
        require::valid("losses_at_1000_hours", percents.is_sorted(), "they must not fall")?;
        let exponent = require::between("exponent", exponent, 0.05, 0.5)?;
        Ok(Self(Curve::Measured { percents, exponent }))
    }

    /// ρ after so many days.
    pub fn loss(&self, stress_ratio: f64, days: f64) -> f64 {
        let (at_1000_hours, exponent) = self.power(stress_ratio);
        at_1000_hours * (0.024 * days.max(0.0)).powf(exponent)
    }

    /// ρ after further `days`, from the equivalent time at which this stress ratio would have given
    /// the `loss` so far (EN 1992-1-1:2004, annex D).
    pub fn loss_after(&self, stress_ratio: f64, loss: f64, days: f64) -> f64 {
        let (at_1000_hours, exponent) = self.power(stress_ratio);
        let equivalent = (loss / at_1000_hours).powf(1.0 / exponent) / 0.024;
        // Under a low stress no time would have been long enough, and nothing more is lost.
        if equivalent < 1e30 { self.loss(stress_ratio, equivalent + days).max(loss) } else { loss }
    }

    /// ρ₁ and k.
    fn power(&self, stress_ratio: f64) -> (f64, f64) {
        let mu = stress_ratio.clamp(0.0, 0.95);
        match self.0 {
            Curve::Eurocode2 { class, percent } => {
                let (factor, growth) = [(5.39, 6.7), (0.66, 9.1), (1.98, 8.0)][class as usize];
                (1e-5 * factor * percent * (growth * mu).exp(), 0.75 * (1.0 - mu))
            }
            Curve::Measured { percents: [low, middle, high], exponent } => {
                let x = (mu - 0.7) / 0.1;
                let percent = match x {
                    ..-1.0 => low * (x + 2.0).max(0.0),
                    1.0.. => middle + x * (high - middle),
                    _ => middle + x * (high - low) / 2.0 + x * x * ((high + low) / 2.0 - middle),
                };
                (percent.max(0.0) / 100.0, exponent)
            }
        }
    }
}

impl std::fmt::Display for RelaxationModel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            Curve::Eurocode2 { class, percent } => {
                write!(f, "Eurocode 2, class {}, {percent} % in 1000 hours", class as usize + 1)
            }
            Curve::Measured { percents, exponent } => {
                write!(f, "{percents:?} % in 1000 hours, with an exponent of {exponent}")
            }
        }
    }
}
