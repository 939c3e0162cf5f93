//! The bonded lengths that anchor a force in service, and at failure.

use std::{fmt, ops::RangeInclusive};

use super::{PullOut, PullOutError, PullOutState, PulledBar};
use ferrocrete_materials::search::root;
use ferrocrete_materials::{MaterialError, interface::BondCurve, require};

type CurveOfLength = dyn Fn(f64) -> Result<BondCurve, MaterialError> + Send + Sync;

/// The anchorage of a bar by bond alone, with no factor of safety.
///
/// In service the free end must not slip. At failure the peak force must not be exceeded.
pub struct Anchorage {
    bar: PulledBar,
    curve: Box<CurveOfLength>,
    tested: Option<RangeInclusive<f64>>,
    slip_limit: f64,
}

/// The result of [`Anchorage::lengths`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AnchorageLengths {
    /// The length for the force in service.
    pub service: f64,
    /// The length for the ultimate force.
    pub ultimate: f64,
    /// Whether the bar breaks first, and whether a length lies outside those that were tested.
    pub warnings: Vec<String>,
}

impl AnchorageLengths {
    /// The greater of the two.
    pub fn governing(&self) -> f64 {
        self.service.max(self.ultimate)
    }
}

impl Anchorage {
    /// With one bond curve for all lengths.
    pub fn new(bar: PulledBar, curve: BondCurve) -> Self {
        Self { bar, curve: Box::new(move |_| Ok(curve.clone())), tested: None, slip_limit: 0.0 }
    }

    /// With a curve for each length, as fitted to tests of the `tested` lengths. The measured slip
    /// of a glued strip includes the shear of the glue, and so its peak slip grows with the length.
    pub fn varying(
        bar: PulledBar,
        tested: RangeInclusive<f64>,
        curve: impl Fn(f64) -> Result<BondCurve, MaterialError> + Send + Sync + 'static,
    ) -> Self {
        Self { bar, curve: Box::new(curve), tested: Some(tested), slip_limit: 0.0 }
    }

    /// Lets the free end slip by this much in service. A curve of finite first slope needs it.
    ///
    /// # Errors
    /// If the slip is negative.
    pub fn with_slip_limit(self, slip: f64) -> Result<Self, PullOutError> {
        Ok(Self { slip_limit: require::non_negative("slip_limit", slip)?, ..self })
    }

    /// The pull-out of one length.
    ///
    /// # Errors
    /// As [`PullOut::new`], and if there is no curve for that length.
    pub fn pull_out(&self, length: f64) -> Result<PullOut, PullOutError> {
        PullOut::new(self.bar, (self.curve)(length)?, length)
    }

    /// The length at which the free end starts to slip under `force`, or reaches its limit.
    ///
    /// # Errors
    /// If the force is not positive, no length suffices, or the curve needs a limit of slip.
    pub fn service_length(&self, force: f64) -> Result<f64, PullOutError> {
        if self.slip_limit == 0.0 && (self.curve)(self.first_guess())?.power_rise().is_none() {
            return Err(PullOutError::NeedsSlipLimit);
        }
        self.length_for(force, &|test| test.at_free_end_slip(self.slip_limit))
    }

    /// The length whose peak force is `force`.
    ///
    /// # Errors
    /// If the force is not positive, no length suffices, or the curve has no peak.
    pub fn ultimate_length(&self, force: f64) -> Result<f64, PullOutError> {
        self.length_for(force, &PullOut::peak)
    }

    /// Both lengths.
    ///
    /// # Errors
    /// As for each of them.
    pub fn lengths(
        &self,
        service_force: f64,
        ultimate_force: f64,
    ) -> Result<AnchorageLengths, PullOutError> {
        let service = self.service_length(service_force)?;
        let ultimate = self.ultimate_length(ultimate_force)?;
        let mut warnings = Vec::new();
        if let Some(limit) =
            self.bar.rupture_force().filter(|&n| n < ultimate_force.max(service_force))
        {
            warnings.push(format!("the bar breaks first, at a force of {limit:.6e}"));
        }
        for length in [service, ultimate] {
            if let Some(tested) = self.tested.as_ref().filter(|tested| !tested.contains(&length)) {
                let (from, to) = (tested.start(), tested.end());
                warnings.push(format!(
                    "the length {length:.4e} lies outside those tested, from {from} to {to}"
                ));
            }
        }
        Ok(AnchorageLengths { service, ultimate, warnings })
    }

    fn first_guess(&self) -> f64 {
        self.tested.as_ref().map_or(self.bar.section.perimeter(), |tested| *tested.end())
    }

    /// The force of a state rises with the length, so doubling and halving bracket the root.
    fn length_for(
        &self,
        force: f64,
        state: &dyn Fn(&PullOut) -> Result<PullOutState, PullOutError>,
    ) -> Result<f64, PullOutError> {
        require::positive("force", force)?;
        let sample = |length: f64| -> Result<_, PullOutError> {
            Ok((length, state(&self.pull_out(length)?)?.force / force - 1.0))
        };
        let mut last = sample(self.first_guess())?;
        let growth = if last.1 < 0.0 { 2.0 } else { 0.5 };
        loop {
            let next = sample(growth * last.0)?;
            if (next.1 < 0.0) != (last.1 < 0.0) {
                let search = &mut |length| sample(length).map_or(f64::NAN, |found| found.1);
                return Ok(sample(root(search, last, next, 1e-9).0)?.0);
            }
            if growth > 1.0 && next.1 + 1.0 <= (last.1 + 1.0) * (1.0 + 1e-4) {
                return Err(PullOutError::NoLengthSuffices {
                    force,
                    limit: (last.1 + 1.0) * force,
                });
            }
            last = next;
        }
    }
}

impl fmt::Debug for Anchorage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anchorage")
            .field("bar", &self.bar)
            .field("tested", &self.tested)
            .field("slip_limit", &self.slip_limit)
            .finish_non_exhaustive()
    }
}
