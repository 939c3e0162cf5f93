//! How well a model predicts tests.

use super::SENSITIVITY;
use crate::error::{Result, require};

/// The mean and the coefficient of variation of θ, the measured over the predicted resistance.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ModelUncertainty {
    mean: f64,
    variation: f64,
}

impl ModelUncertainty {
    /// Known statistics: the `mean` of θ and its coefficient of `variation`, as a fraction.
    pub fn new(mean: f64, variation: f64) -> Result<Self> {
        let mean = require::positive("mean", mean)?;
        Ok(Self { mean, variation: require::between("variation", variation, 0.0, 10.0)? })
    }

    /// The sample mean of two or more `ratios`, and their sample standard deviation over it.
    pub fn from_sample(ratios: &[f64]) -> Result<Self> {
        require::valid("ratios", ratios.len() >= 2, "a variance needs two ratios or more")?;
        let (mean, variance) = moments(ratios, |ratio| ratio)?;
        Ok(Self { mean, variation: variance.sqrt() / mean })
    }

    /// The estimate for a lognormal θ from four or more `ratios` and a vague prior, after Engen et
    /// al. (2017). A small sample widens it. With the mean y and sample variance s² of n values
    /// of ln θ:
    ///
    /// ```text
    /// σ² = s² (n − 1)/(n − 3),   mean = exp(y + σ²/2),   variation = √(exp σ² − 1)
    /// ```
    pub fn bayesian(ratios: &[f64]) -> Result<Self> {
        require::valid("ratios", ratios.len() >= 4, "the estimate needs four ratios or more")?;
        let (count, (mean, variance)) = (ratios.len() as f64, moments(ratios, f64::ln)?);
        let variance = variance * (count - 1.0) / (count - 3.0);
        Self::new((mean + 0.5 * variance).exp(), variance.exp_m1().sqrt())
    }

    /// The mean of θ. Above 1, the model is on the safe side on average.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The coefficient of variation of θ.
    pub fn variation(&self) -> f64 {
        self.variation
    }

    /// γ_Rd = exp(0.4 α_R β V)/mean with α_R = 0.8, which treats θ as a non-dominant variable
    /// (EN 1990, C.7). β is usually [`RELIABILITY_INDEX`](super::RELIABILITY_INDEX). The factor is
    /// below 1 for a model that is well on the safe side.
    pub fn model_factor(&self, reliability_index: f64) -> Result<f64> {
        let beta = require::between("reliability_index", reliability_index, 0.0, 10.0)?;
        Ok((0.4 * SENSITIVITY * beta * self.variation).exp() / self.mean)
    }
}

/// The mean and the sample variance of a function of the ratios.
fn moments(ratios: &[f64], of: fn(f64) -> f64) -> Result<(f64, f64)> {
    let values = ratios.iter().map(|&ratio| require::positive("ratio", ratio).map(of));
    let (values, count) = (values.collect::<Result<Vec<_>>>()?, ratios.len() as f64);
    let mean = values.iter().sum::<f64>() / count;
    Ok((mean, values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)))
}
