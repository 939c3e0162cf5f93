//! Strength against plastic strain.

use std::fmt;

use crate::concrete::{Concrete, ConcreteProperties};
use crate::total_strain::{TensionCurve, TensionEnvelope};
use crate::{MaterialError, elastic::Elastic, require};

/// The uniaxial strength σy as a function of the axial plastic strain κ.
///
/// Softening ends at a residual strength, 10⁻⁴ of the peak unless set, so that the elastic domain
/// never vanishes.
///
/// # Regularisation
///
/// The curves that take an energy spread it over the band width h of the
/// [`Context`](crate::Context). A point would snap back if its curve fell faster than its softest
/// elastic mode unloads, so the slope is limited to 0.8 min(K, E / (2 (1 − ν))). In a band too wide
/// for that, a tension curve keeps its energy and loses strength, while the compression curve
/// keeps its strength and gains energy. [`Law::check`](crate::Law::check) warns of both.
#[derive(Debug, Clone, PartialEq)]
pub struct Hardening {
    strength: f64,
    residual: f64,
    curve: Curve,
}

#[derive(Debug, Clone, PartialEq)]
enum Curve {
    Linear {
        modulus: f64,
    },
    Table(Vec<(f64, f64)>),
    /// `fall` is the largest of −dσ/dw, which the envelope's widest band is defined by.
    Tension {
        envelope: TensionEnvelope,
        fall: f64,
        energy: f64,
    },
    Parabolic {
        energy: f64,
    },
}

impl Hardening {
    const RESIDUAL: f64 = 1e-4;

    /// Perfect plasticity.
    ///
    /// # Errors
    /// Unless the strength is positive.
    pub fn perfect(strength: f64) -> Result<Self, MaterialError> {
        Self::linear(strength, 0.0)
    }

    /// σy = `strength` + `modulus` κ. A negative modulus softens, without regularisation.
    ///
    /// # Errors
    /// Unless the strength is positive and the modulus finite.
    pub fn linear(strength: f64, modulus: f64) -> Result<Self, MaterialError> {
        Self::new(strength, Curve::Linear { modulus: require::finite("modulus", modulus)? })
    }

    /// Straight lines between points (κ, σy), and a constant beyond the last. The plastic strain
    /// of a point on a stress-strain curve is ε − σ/E.
    ///
    /// # Errors
    /// Unless κ starts at 0 and rises, the first strength is positive, and none is negative.
    pub fn table(points: &[(f64, f64)]) -> Result<Self, MaterialError> {
        let Some(&(0.0, strength)) = points.first() else {
            let reason = "the first point must have a plastic strain of 0".into();
            return Err(MaterialError::Invalid { name: "points", reason });
        };
        for pair in points.windows(2) {
            let allowed = format_args!("above that of the point before, {}", pair[0].0);
            require::that("plastic_strain", pair[1].0, pair[1].0 > pair[0].0, allowed)?;
            require::non_negative("strength", pair[1].1)?;
        }
        Self::new(strength, Curve::Table(points.to_vec()))
    }

    /// The tension softening of `concrete` along `curve`, with the crack opening w = h κ.
    ///
    /// # Errors
    /// If the curve does not fit the concrete, or is one in the total strain. Give those as a
    /// [`table`](Self::table).
    pub fn softening(concrete: Concrete, curve: TensionCurve) -> Result<Self, MaterialError> {
        if !curve.uses_band_width() {
            let reason = format!("{curve:?} is no function of the crack opening: give a table");
            return Err(MaterialError::Invalid { name: "tension", reason });
        }
        let envelope = TensionEnvelope::new(&concrete, curve)?;
        let fall =
            0.95 * concrete.modulus() / ((1.0 + concrete.poisson_ratio()) * envelope.widest_band());
        Self::new(
            envelope.strength(0.0),
            Curve::Tension { envelope, fall, energy: concrete.fracture_energy() },
        )
    }

    /// σy = ft (1 − κ/κu), with κu = 2 Gf / (h ft).
    ///
    /// # Errors
    /// Unless both values are positive.
    pub fn linear_softening(strength: f64, fracture_energy: f64) -> Result<Self, MaterialError> {
        Self::tension(strength, fracture_energy, TensionCurve::Linear)
    }

    /// σy = ft exp(−κ/κu), with κu = Gf / (h ft).
    ///
    /// # Errors
    /// Unless both values are positive.
    pub fn exponential_softening(
        strength: f64,
        fracture_energy: f64,
    ) -> Result<Self, MaterialError> {
        Self::tension(strength, fracture_energy, TensionCurve::Exponential)
    }

    /// The parabolas of Feenstra (1993) for concrete in compression, with area Gc/h in all.
    ///
    /// ```text
    /// σy = fc/3 (1 + 4 κ/κe − 2 (κ/κe)²)       up to κe = 4 fc / (3 E)
    /// σy = fc (1 − ((κ − κe)/(κu − κe))²)      up to κu = 1.5 Gc / (h fc) − κe/6
    /// ```
    ///
    /// # Errors
    /// Unless both values are positive.
    pub fn parabolic(strength: f64, crushing_energy: f64) -> Result<Self, MaterialError> {
        let energy = require::positive("crushing_energy", crushing_energy)?;
        Self::new(strength, Curve::Parabolic { energy })
    }

    /// Sets the strength at which softening ends.
    ///
    /// # Errors
    /// Unless it is positive, and no more than the stress at first yield.
    pub fn with_residual_strength(self, residual: f64) -> Result<Self, MaterialError> {
        let is_parabolic = matches!(self.curve, Curve::Parabolic { .. });
        let limit = if is_parabolic { self.strength / 3.0 } else { self.strength };
        let allowed = format_args!("above 0 and at most the first yield stress, {limit}");
        require::that("residual_strength", residual, residual > 0.0 && residual <= limit, allowed)?;
        Ok(Self { residual, ..self })
    }

    /// σ(w) depends on the strength and the energy alone, so the other properties are stand-ins.
    fn tension(strength: f64, energy: f64, curve: TensionCurve) -> Result<Self, MaterialError> {
        let concrete = Concrete::new(ConcreteProperties {
            compressive_strength: 10.0 * require::positive("strength", strength)?,
            tensile_strength: strength,
            modulus: 1e4 * strength,
            poisson_ratio: 0.0,
            fracture_energy: energy,
            crushing_energy: energy,
            aggregate_size: 1.0,
        })?;
        Self::softening(concrete, curve)
    }

    fn new(strength: f64, curve: Curve) -> Result<Self, MaterialError> {
        let strength = require::positive("strength", strength)?;
        Ok(Self { strength, residual: Self::RESIDUAL * strength, curve })
    }

    pub(super) fn strength(&self) -> f64 {
        self.strength
    }

    pub(super) fn needs_band_width(&self) -> bool {
        matches!(self.curve, Curve::Tension { .. } | Curve::Parabolic { .. })
    }

    /// σy and dσy/dκ. `band_width` is asked for only past the peak.
    #[inline]
    pub(super) fn at(
        &self,
        kappa: f64,
        elastic: &Elastic,
        largest_band_width: f64,
        band_width: impl FnOnce() -> f64,
    ) -> (f64, f64) {
        let strength = self.strength;
        let (value, slope) = match &self.curve {
            Curve::Linear { modulus } => (strength + modulus * kappa, *modulus),
            Curve::Table(points) => {
                let next = points.partition_point(|point| point.0 <= kappa).max(1);
                let (start, value) = points[next - 1];
                let slope = points.get(next).map_or(0.0, |end| (end.1 - value) / (end.0 - start));
                (value + slope * (kappa - start), slope)
            }
            Curve::Tension { envelope, .. } => {
                let peak = self.usable_strength(elastic, largest_band_width);
                if kappa <= 0.0 {
                    return (peak.max(self.residual), 0.0);
                }
                // A lowered curve is stretched to keep its area. The envelope is read in a band
                // so narrow that its own guard against snap-back stays out of it.
                let (ratio, narrow) = (peak / strength, envelope.widest_band().min(1.0));
                let stretch = ratio * band_width() / narrow;
                let point = envelope.across_crack(stretch * kappa, narrow);
                (ratio * point.stress, ratio * stretch * point.slope)
            }
            Curve::Parabolic { energy } => {
                let peak = self.peak_strain(elastic);
                if kappa <= peak {
                    let rest = 1.0 - kappa / peak;
                    (strength * (1.0 - rest * rest / 1.5), strength * rest / (0.75 * peak))
                } else {
                    let length = 1.5 * energy / (band_width() * strength) - peak * 7.0 / 6.0;
                    let length = length.max(2.0 * strength / steepest_slope(elastic));
                    let share = (kappa - peak) / length;
                    (strength * (1.0 - share * share), -2.0 * strength * share / length)
                }
            }
        };
        if value >= self.residual { (value, slope) } else { (self.residual, 0.0) }
    }

    /// Whether the strength has started to fall at this κ.
    pub(super) fn is_past_peak(&self, kappa: f64, elastic: &Elastic) -> bool {
        kappa > self.peak_strain(elastic)
    }

    fn peak_strain(&self, elastic: &Elastic) -> f64 {
        match &self.curve {
            Curve::Linear { modulus } if *modulus >= 0.0 => f64::INFINITY,
            Curve::Linear { .. } | Curve::Tension { .. } => 0.0,
            Curve::Table(points) => {
                points.windows(2).find(|p| p[1].1 < p[0].1).map_or(f64::INFINITY, |p| p[0].0)
            }
            Curve::Parabolic { .. } => 4.0 * self.strength / (3.0 * elastic.modulus()),
        }
    }

    /// The widest band in which the curve is as asked for.
    fn widest_band(&self, elastic: &Elastic) -> f64 {
        let (strength, limit) = (self.strength, steepest_slope(elastic));
        match &self.curve {
            Curve::Linear { .. } | Curve::Table(_) => f64::INFINITY,
            Curve::Tension { fall, .. } => limit / fall,
            Curve::Parabolic { energy } => {
                let shortest = 2.0 * strength / limit + self.peak_strain(elastic) * 7.0 / 6.0;
                1.5 * energy / (strength * shortest)
            }
        }
    }

    fn usable_strength(&self, elastic: &Elastic, band_width: f64) -> f64 {
        let widest = self.widest_band(elastic);
        self.strength * if band_width > widest { (widest / band_width).sqrt() } else { 1.0 }
    }

    /// Says so if the curve would snap back.
    pub(super) fn warning(&self, elastic: &Elastic, band_width: f64) -> Option<String> {
        let (widest, limit) = (self.widest_band(elastic), steepest_slope(elastic));
        let too_wide = |consequence: &str| {
            (band_width > widest).then(|| {
                format!(
                    "a band width of {band_width:.4} would snap back, so {consequence}; \
                     use elements with a band width below {widest:.4}"
                )
            })
        };
        let too_steep = |slope: f64| {
            (slope < -limit).then(|| {
                format!(
                    "a softening slope of {slope:.4} can snap back; keep it above {:.4}",
                    -limit
                )
            })
        };
        match &self.curve {
            Curve::Linear { modulus } => too_steep(*modulus),
            Curve::Table(points) => {
                points.windows(2).find_map(|p| too_steep((p[1].1 - p[0].1) / (p[1].0 - p[0].0)))
            }
            Curve::Tension { .. } => too_wide(&format!(
                "the tensile strength is lowered from {:.4} to {:.4}",
                self.strength,
                self.usable_strength(elastic, band_width)
            )),
            Curve::Parabolic { .. } => too_wide("crushing takes more than the crushing energy"),
        }
    }
}

/// A margin below the stiffness against equal flow in three directions, or in two of plane stress.
fn steepest_slope(elastic: &Elastic) -> f64 {
    let ratio = elastic.poisson_ratio();
    0.8 * elastic.modulus() / (3.0 * (1.0 - 2.0 * ratio)).max(2.0 * (1.0 - ratio))
}

impl fmt::Display for Hardening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let strength = self.strength;
        match &self.curve {
            Curve::Linear { modulus: 0.0 } => write!(f, "perfect, strength {strength}"),
            Curve::Linear { modulus } => write!(f, "linear, strength {strength}, slope {modulus}"),
            Curve::Table(points) => write!(f, "table {points:?}"),
            Curve::Tension { envelope, energy, .. } => {
                write!(f, "{:?} softening, strength {strength}, energy {energy}", envelope.curve())
            }
            Curve::Parabolic { energy } => {
                write!(f, "parabolic, strength {strength}, energy {energy}")
            }
        }?;
        if self.residual > Self::RESIDUAL * strength {
            write!(f, ", residual strength {}", self.residual)?;
        }
        Ok(())
    }
}
