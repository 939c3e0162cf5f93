//! Random variables whose samples depend on nothing but a seed, a name and a number.

use std::f64::consts::TAU;

use super::PlanError;

/// How a random variable is distributed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Distribution(Kind);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Normal { mean: f64, variation: f64 },
    Lognormal { mean: f64, variation: f64 },
    Uniform { from: f64, to: f64 },
}

impl Distribution {
    /// The normal distribution, whose standard deviation is `variation` times the `mean`. It is
    /// not truncated, so a wide one can give a negative strength.
    ///
    /// # Errors
    /// Unless the mean is finite and not zero, and the variation is from 0 to 1.
    pub fn normal(mean: f64, variation: f64) -> Result<Self, PlanError> {
        PlanError::check("mean", mean, mean != 0.0, "a finite number other than 0")?;
        Ok(Self(Kind::Normal { mean, variation: fraction(variation)? }))
    }

    /// The lognormal distribution with this `mean` and coefficient of `variation` V. Its
    /// logarithm is normal, with the variance σ² = ln(1 + V²) and the mean ln `mean` − σ²/2.
    ///
    /// # Errors
    /// Unless the mean is positive, and the variation is from 0 to 1.
    pub fn lognormal(mean: f64, variation: f64) -> Result<Self, PlanError> {
        PlanError::check("mean", mean, mean > 0.0, "a finite number above 0")?;
        Ok(Self(Kind::Lognormal { mean, variation: fraction(variation)? }))
    }

    /// The uniform distribution between two values.
    ///
    /// # Errors
    /// Unless both are finite, and `to` is the larger.
    pub fn uniform(from: f64, to: f64) -> Result<Self, PlanError> {
        PlanError::check("from", from, true, "a finite number")?;
        PlanError::check("to", to, to > from, "a finite number above `from`")?;
        Ok(Self(Kind::Uniform { from, to }))
    }

    /// One sample of the variable of this `name`.
    pub(super) fn sample(self, seed: u64, name: &str, number: usize) -> f64 {
        let stream = name.bytes().fold(mix(seed), |state, byte| mix(state ^ u64::from(byte)));
        let [u, v] = [0, 1].map(|half| uniform(stream, 2 * number as u64 + half));
        // The transformation of Box and Muller.
        let normal = (-2.0 * u.ln()).sqrt() * (TAU * v).cos();
        match self.0 {
            Kind::Normal { mean, variation } => mean * (1.0 + variation * normal),
            Kind::Lognormal { mean, variation } => {
                let variance = (variation * variation).ln_1p();
                mean * (variance.sqrt() * normal - variance / 2.0).exp()
            }
            Kind::Uniform { from, to } => from * (1.0 - u) + to * u,
        }
    }
}

fn fraction(variation: f64) -> Result<f64, PlanError> {
    let holds = (0.0..=1.0).contains(&variation);
    PlanError::check("variation", variation, holds, "from 0 to 1, as a fraction of the mean")
}

/// The step between the states of the generator SplitMix64, which can so jump to any of them.
const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output of SplitMix64 after `state`. Changing it would change every published sample.
fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(GAMMA);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// The number at `place` in a stream, strictly between 0 and 1.
fn uniform(stream: u64, place: u64) -> f64 {
    let bits = mix(stream.wrapping_add(place.wrapping_mul(GAMMA))) >> 12;
    (bits as f64 + 0.5) / (1_u64 << 52) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    const COUNT: usize = 40_000;

    fn samples(distribution: Distribution, seed: u64, name: &str) -> Vec<f64> {
        (0..COUNT).map(|number| distribution.sample(seed, name, number)).collect()
    }

    fn mean(values: impl Iterator<Item = f64>) -> f64 {
        values.sum::<f64>() / COUNT as f64
    }

    /// Closed forms, within four standard errors. The 5 % fractile of a normal variable lies
    /// 1.6449 standard deviations below its mean.
    #[test]
    fn samples_have_the_mean_deviation_and_fractile_of_their_distribution() {
        let sigma = 1.09_f64.ln().sqrt();
        let lognormal = 30.0 * (-sigma * sigma / 2.0 - 1.6449 * sigma).exp();
        for (distribution, deviation, fractile) in [
            (Distribution::normal(30.0, 0.1), 3.0, 30.0 - 1.6449 * 3.0),
            (Distribution::lognormal(30.0, 0.3), 9.0, lognormal),
            (Distribution::uniform(24.0, 36.0), 12.0_f64.sqrt(), 24.6),
        ] {
            let (values, error) = (samples(distribution.unwrap(), 1, "fc"), 4.0 / 200.0);
            assert!((mean(values.iter().copied()) - 30.0).abs() < error * deviation);
            let found = mean(values.iter().map(|value| (value - 30.0).powi(2))).sqrt();
            assert!((found / deviation - 1.0).abs() < error, "{found}");
            let below = mean(values.iter().map(|&value| f64::from(value < fractile)));
            assert!((below - 0.05).abs() < error * (0.05_f64 * 0.95).sqrt(), "{below}");
        }
    }

    #[test]
    fn variables_seeds_and_neighbouring_samples_are_uncorrelated() {
        let unit = Distribution::normal(1.0, 1.0).unwrap();
        let first = samples(unit, 1, "a");
        let mut next = first.clone();
        next.rotate_left(1);
        for other in [samples(unit, 1, "b"), samples(unit, 2, "a"), next] {
            let correlation = mean(first.iter().zip(other).map(|(a, b)| (a - 1.0) * (b - 1.0)));
            assert!(correlation.abs() < 4.0 / 200.0, "{correlation}");
        }
    }
}
