//! The bond curve that reproduces a pull-out test.

use super::{PullOut, PullOutError, PulledBar, least_squares::minimise};
use ferrocrete_materials::interface::{BondCurve, PowerRise};
use ferrocrete_materials::{MaterialError, nalgebra::DVector, require};

/// One reading of a test.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    /// The force in the bar.
    pub force: f64,
    /// The slip of the loaded end of the bond.
    pub loaded_end_slip: f64,
    /// The slip of the free end, if it was measured. It makes the exponent of the rise more certain.
    pub free_end_slip: Option<f64>,
}

/// The parameters of either curve for near-surface strips.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NearSurfaceBond {
    /// The rising branch.
    pub rise: PowerRise,
    /// The exponent of the falling branch.
    pub decay: f64,
    /// That of [`BondCurve::near_surface_hyperbolic`], or `None` for
    /// [`BondCurve::near_surface_power`].
    pub half_slip: Option<f64>,
}

/// The inverse analysis of a pull-out test (Focacci, Nanni and Bakis 2000; Sena-Cruz 2005).
///
/// It minimises the squares of the differences in force at the measured slips, by the method of
/// Levenberg and Marquardt. Loops of unloading are left out, and a long record is thinned.
#[derive(Debug, Clone, PartialEq)]
pub struct BondFit {
    bar: PulledBar,
    length: f64,
    readings: Vec<Reading>,
    peak: Reading,
}

/// The result of a [`BondFit`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FittedBond {
    /// The parameters.
    pub parameters: NearSurfaceBond,
    /// The test with the fitted curve.
    pub pull_out: PullOut,
    /// The area between the measured and the fitted curves, over that under the measured ones.
    pub area_error: f64,
    /// The fitted peak force over the measured one, less 1.
    pub peak_force_error: f64,
    /// The same for the slip of the loaded end at the peak.
    pub peak_slip_error: f64,
}

impl NearSurfaceBond {
    /// The curve with these parameters.
    ///
    /// # Errors
    /// If one is out of range.
    pub fn curve(&self) -> Result<BondCurve, MaterialError> {
        match self.half_slip {
            None => BondCurve::near_surface_power(self.rise, self.decay),
            Some(slip) => BondCurve::near_surface_hyperbolic(self.rise, self.decay, slip),
        }
    }

    /// Logarithms of the sizes and logits of the exponents, so that every value is allowed.
    fn unbounded(&self) -> DVector<f64> {
        let odds = |exponent: f64| exponent / (1.0 - exponent);
        let PowerRise { strength, peak_slip, exponent } = self.rise;
        let values = [strength, peak_slip, odds(exponent), odds(self.decay)];
        DVector::from_vec(values.into_iter().chain(self.half_slip).map(f64::ln).collect())
    }

    fn from_unbounded(values: &DVector<f64>) -> Self {
        let exponent = |logit: f64| 1.0 / (1.0 + (-logit).exp());
        let (strength, peak_slip) = (values[0].exp(), values[1].exp());
        Self {
            rise: PowerRise { strength, peak_slip, exponent: exponent(values[2]) },
            decay: exponent(values[3]),
            half_slip: values.get(4).map(|log| log.exp()),
        }
    }
}

impl BondFit {
    const FEWEST_READINGS: usize = 6;
    const MOST_READINGS: usize = 60;

    /// A fit to readings in the order of the test, which had this bonded length.
    ///
    /// # Errors
    /// If a reading is not finite, fewer than six advance the slip, or they end before the peak.
    pub fn new(bar: PulledBar, length: f64, readings: &[Reading]) -> Result<Self, PullOutError> {
        require::positive("length", length)?;
        let mut envelope: Vec<Reading> = Vec::new();
        for (number, reading) in (1..).zip(readings) {
            let free = reading.free_end_slip.unwrap_or(0.0);
            if !(reading.force + reading.loaded_end_slip + free).is_finite() {
                return Err(PullOutError::Readings(format!("reading {number} is not finite")));
            }
            if reading.loaded_end_slip > envelope.last().map_or(0.0, |last| last.loaded_end_slip) {
                envelope.push(*reading);
            }
        }
        if envelope.len() < Self::FEWEST_READINGS {
            let count = envelope.len();
            let reason = format!("only {count} of them advance the slip, and six are needed");
            return Err(PullOutError::Readings(reason));
        }
        let last = envelope[envelope.len() - 1];
        let peak =
            envelope.iter().fold(last, |peak, r| if r.force > peak.force { *r } else { peak });
        if peak == last || peak.force <= 0.0 {
            return Err(PullOutError::Readings("they do not pass a peak of positive force".into()));
        }
        if envelope.len() > Self::MOST_READINGS {
            // Even steps in the root of the slip keep enough of the short rising branch.
            let bin = |reading: &Reading| {
                let share = (reading.loaded_end_slip / last.loaded_end_slip).sqrt();
                ((share * Self::MOST_READINGS as f64) as usize, *reading == peak)
            };
            envelope.dedup_by_key(|reading| bin(reading));
        }
        Ok(Self { bar, length, readings: envelope, peak })
    }

    /// Fits [`BondCurve::near_surface_power`], from starting values that the peak suggests.
    ///
    /// # Errors
    /// As [`starting_from`](Self::starting_from).
    pub fn power(&self) -> Result<FittedBond, PullOutError> {
        self.starting_from(self.guess(None))
    }

    /// Fits [`BondCurve::near_surface_hyperbolic`] likewise.
    ///
    /// # Errors
    /// As [`starting_from`](Self::starting_from).
    pub fn hyperbolic(&self) -> Result<FittedBond, PullOutError> {
        self.starting_from(self.guess(Some(3.0 * self.peak.loaded_end_slip)))
    }

    /// Fits the kind of curve that `start` is. Look at the errors of the result: it is the best
    /// fit that was found, which need not be a good one.
    ///
    /// # Errors
    /// If the starting values are out of range.
    pub fn starting_from(&self, start: NearSurfaceBond) -> Result<FittedBond, PullOutError> {
        self.pull_out(&start)?;
        let residuals = |values: &DVector<f64>| {
            let test = self.pull_out(&NearSurfaceBond::from_unbounded(values)).ok()?;
            let samples = self.compare(&test).ok()?.concat();
            Some(DVector::from_vec(samples.iter().map(|sample| sample.misfit).collect()))
        };
        let best = minimise(&residuals, start.unbounded());
        let parameters = best.map_or(start, |values| NearSurfaceBond::from_unbounded(&values));
        let pull_out = self.pull_out(&parameters)?;

        let (mut between, mut under) = (0.0, 0.0);
        for pair in self.compare(&pull_out)?.iter().flat_map(|curve| curve.windows(2)) {
            let width = (pair[1].slip - pair[0].slip).abs();
            between += width * (pair[0].misfit + pair[1].misfit).abs();
            under += width * (pair[0].force + pair[1].force);
        }
        let peak = pull_out.peak()?;
        Ok(FittedBond {
            parameters,
            pull_out,
            area_error: between / under,
            peak_force_error: peak.force / self.peak.force - 1.0,
            peak_slip_error: peak.loaded_end_slip / self.peak.loaded_end_slip - 1.0,
        })
    }

    fn guess(&self, half_slip: Option<f64>) -> NearSurfaceBond {
        let strength = self.peak.force / (self.bar.section.perimeter() * self.length);
        let rise =
            PowerRise { strength, peak_slip: 0.55 * self.peak.loaded_end_slip, exponent: 0.3 };
        NearSurfaceBond { rise, decay: 0.3, half_slip }
    }

    fn pull_out(&self, parameters: &NearSurfaceBond) -> Result<PullOut, PullOutError> {
        PullOut::new(self.bar, parameters.curve()?, self.length)
    }

    /// The curves against the slip of the loaded end, and of the free end once that moves.
    fn compare(&self, test: &PullOut) -> Result<[Vec<Sample>; 2], PullOutError> {
        let [mut loaded, mut free] = [Vec::new(), Vec::new()];
        for &Reading { force, loaded_end_slip, free_end_slip } in &self.readings {
            let sample = |slip, fitted: f64| Sample { slip, force, misfit: fitted - force };
            loaded.push(sample(loaded_end_slip, test.at_loaded_end_slip(loaded_end_slip)?.force));
            // Less than this cannot be told from the noise of a gauge at rest.
            if let Some(slip) = free_end_slip.filter(|&s| s > 5e-3 * self.peak.loaded_end_slip) {
                free.push(sample(slip, test.at_free_end_slip(slip)?.force));
            }
        }
        Ok([loaded, free])
    }
}

/// A measured point, and by how much the fitted force exceeds it.
#[derive(Clone, Copy)]
struct Sample {
    slip: f64,
    force: f64,
    misfit: f64,
}
