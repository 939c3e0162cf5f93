//! The envelope in compression.

use ferrocrete_codes::concrete::{
    LEAST_STRENGTH, characteristic_strength, eurocode2, model_code_2010,
};

use super::curve::{CurvePoint, beyond_elastic_limit, interpolate, steepest_softening};
use crate::{MaterialError, concrete::Concrete, require};

/// The shape of the curve in compression, with x = ε/εp and εp the strain at the peak.
///
/// The curves of Thorenfeldt and of the codes need MPa, or declared units. Those of the codes are cut off at
/// σ = E ε, and fall from their ultimate strain to zero along a line that spends Gc/h.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum CompressionCurve {
    /// Feenstra (1993): linear up to fc/3, a parabola up to εp = 5 fc/(3E), and a second parabola
    /// down to zero, under which the area is Gc/h.
    Parabolic,
    /// Thorenfeldt et al. (1987): σ = fc n x / (n − 1 + x^(nk)), with n = 0.8 + fc/17, and k = 1
    /// before the peak and max(1, 0.67 + fc/62) after it.
    Thorenfeldt,
    /// EN 1992-1-1:2004, 3.1.5: σ = fc (k x − x²) / (1 + (k − 2) x).
    Eurocode2,
    /// EN 1992-1-1:2004, 3.1.7: σ = fc (1 − (1 − x)ⁿ), then fc.
    ParabolaRectangle,
    /// Model Code 2010, 5.1.8.1: the function of [`Eurocode2`](Self::Eurocode2), with its own table.
    ModelCode2010,
    /// No crushing.
    Elastic,
    /// σ = min(E ε, fc).
    Ideal,
    /// Straight lines through (ε, σ) magnitudes. The first is the elastic limit, which must lie
    /// within 1 % of the line σ = E ε. The last stress is held.
    Multilinear(Vec<(f64, f64)>),
}

/// A [`CompressionCurve`] for one concrete: the stress under a shortening that only grows.
///
/// Strains and stresses are positive magnitudes. A confinement factor K multiplies the strength
/// and the peak strain, and leaves the modulus and the crushing energy as they are.
#[derive(Debug, Clone, PartialEq)]
pub struct CompressionEnvelope {
    curve: CompressionCurve,
    shape: Shape,
    modulus: f64,
    strength: f64,
    peak_strain: f64,
    crushing_energy: f64,
    /// The largest −dσ/dε that a branch which depends on the band width may have.
    steepest_fall: f64,
    residual_stress: f64,
    specimen_length: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
enum Shape {
    Elastic,
    Parabolic,
    Thorenfeldt { n: f64, k: f64 },
    Rational { k: f64, ultimate_strain: f64 },
    ParabolaRectangle { n: f64, ultimate_strain: f64 },
    Table(Vec<(f64, f64)>),
}

impl CompressionEnvelope {
    /// The envelope of `curve` for `concrete`.
    ///
    /// # Errors
    /// If a table does not fit the concrete, or the curve needs a strength in MPa and has none.
    pub fn new(concrete: &Concrete, curve: CompressionCurve) -> Result<Self, MaterialError> {
        let base = Self::parabolic(concrete);
        let (modulus, mut strength) = (base.modulus, base.strength);
        let fck = characteristic_strength(concrete.megapascals());
        let (shape, peak_strain) = match &curve {
            CompressionCurve::Parabolic => return Ok(base),
            CompressionCurve::Elastic => (Shape::Elastic, base.peak_strain),
            CompressionCurve::Ideal => {
                (Shape::Table(vec![(strength / modulus, strength)]), strength / modulus)
            }
            CompressionCurve::Multilinear(points) => {
                let points = beyond_elastic_limit("compression", points, modulus)?;
                let peak = points.iter().fold(points[0], |a, &b| if b.1 > a.1 { b } else { a });
                strength = peak.1;
                (Shape::Table(points), peak.0)
            }
            CompressionCurve::Thorenfeldt => {
                let fc = concrete.strength_in_megapascals()?;
                let (n, k) = (0.8 + fc / 17.0, (0.67 + fc / 62.0).max(1.0));
                (Shape::Thorenfeldt { n, k }, strength / modulus * n / (n - 1.0))
            }
            CompressionCurve::Eurocode2 => {
                let fc = code_strength(concrete)?;
                let k = eurocode2::plasticity_number(fc);
                let ultimate_strain = eurocode2::ultimate_strain(fc);
                (Shape::Rational { k, ultimate_strain }, eurocode2::peak_strain(fc))
            }
            CompressionCurve::ModelCode2010 => {
                code_strength(concrete)?;
                let k = model_code_2010::plasticity_number(fck);
                let ultimate_strain = model_code_2010::ultimate_strain(fck);
                (Shape::Rational { k, ultimate_strain }, model_code_2010::peak_strain(fck))
            }
            CompressionCurve::ParabolaRectangle => {
                code_strength(concrete)?;
                let n = eurocode2::parabola_exponent(fck);
                let peak = eurocode2::parabola_peak_strain(fck);
                let ultimate_strain = eurocode2::parabola_ultimate_strain(fck).max(peak);
                (Shape::ParabolaRectangle { n, ultimate_strain }, peak)
            }
        };
        Ok(Self { curve, shape, strength, peak_strain, ..base })
    }

    pub(super) fn parabolic(concrete: &Concrete) -> Self {
        let (modulus, strength) = (concrete.modulus(), concrete.compressive_strength());
        let share = steepest_softening(concrete.poisson_ratio());
        Self {
            curve: CompressionCurve::Parabolic,
            shape: Shape::Parabolic,
            modulus,
            strength,
            peak_strain: 5.0 * strength / (3.0 * modulus),
            crushing_energy: concrete.crushing_energy(),
            steepest_fall: modulus * share / (1.0 - share),
            residual_stress: 0.0,
            specimen_length: None,
        }
    }

    /// Keeps at least this share of the strength after the peak.
    ///
    /// # Errors
    /// Unless the share is from 0 to 1.
    pub fn with_residual_strength(self, share: f64) -> Result<Self, MaterialError> {
        let share = require::between("residual_strength", share, 0.0, 1.0)?;
        Ok(Self { residual_stress: share * self.strength, ..self })
    }

    /// Takes the curve as measured over this length l₀, such as 300 mm, and stretches its falling
    /// branch by l₀/h. The parabolic curve has its crushing energy instead, and ignores this.
    ///
    /// # Errors
    /// Unless the length is positive.
    pub fn with_specimen_length(self, length: f64) -> Result<Self, MaterialError> {
        Ok(Self { specimen_length: Some(require::positive("specimen_length", length)?), ..self })
    }

    /// Takes over what the two setters have set on `other`.
    pub(super) fn with_settings_of(self, other: &Self) -> Self {
        let residual_stress = other.residual_share() * self.strength;
        Self { residual_stress, specimen_length: other.specimen_length, ..self }
    }

    /// The curve that it follows.
    pub fn curve(&self) -> &CompressionCurve {
        &self.curve
    }

    /// The strain at the unconfined peak. The elastic curve gives that of the parabolic one.
    pub fn peak_strain(&self) -> f64 {
        self.peak_strain
    }

    /// Whether the branch after the peak depends on the band width.
    pub fn uses_band_width(&self) -> bool {
        match self.shape {
            Shape::Elastic => false,
            Shape::Thorenfeldt { .. } | Shape::Table(_) => self.specimen_length.is_some(),
            _ => true,
        }
    }

    /// The stress and slope at a strain, for a confinement factor K (1 if unconfined).
    ///
    /// # Errors
    /// If the strain is negative, or the band width or the factor is not positive.
    pub fn at(
        &self,
        strain: f64,
        band_width: f64,
        confinement: f64,
    ) -> Result<CurvePoint, MaterialError> {
        require::non_negative("strain", strain)?;
        require::positive("band_width", band_width)?;
        require::positive("confinement", confinement)?;
        Ok(self.confined(strain, band_width, confinement))
    }

    pub(super) fn residual_share(&self) -> f64 {
        self.residual_stress / self.strength
    }

    pub(super) fn specimen_length(&self) -> Option<f64> {
        self.specimen_length
    }

    /// The stress up to which the curve is the line σ = E ε.
    pub(super) fn elastic_limit(&self) -> f64 {
        match &self.shape {
            Shape::Elastic => f64::INFINITY,
            Shape::Parabolic => self.strength / 3.0,
            Shape::Table(points) => points[0].1,
            _ => 0.0,
        }
    }

    /// The slope at the origin, before it is cut off at E.
    pub(super) fn initial_slope(&self) -> f64 {
        self.formula(0.0, 1.0).slope
    }

    /// The widest band in which the falling branch spends no more than the crushing energy.
    pub(super) fn widest_band(&self) -> f64 {
        let width = |stress: f64| self.crushing_energy * self.steepest_fall / stress.powi(2);
        match self.shape {
            Shape::Parabolic => 0.75 * width(self.strength),
            Shape::Rational { ultimate_strain, .. }
            | Shape::ParabolaRectangle { ultimate_strain, .. } => {
                2.0 * width(self.formula(ultimate_strain, 1.0).stress)
            }
            _ => f64::INFINITY,
        }
    }

    #[inline(always)]
    pub(super) fn is_past_peak(&self, strain: f64, confinement: f64) -> bool {
        strain > confinement * self.peak_strain && !matches!(self.shape, Shape::Elastic)
    }

    /// Scaling both axes by K scales areas by K², which a band K² times as wide takes back.
    #[inline(always)]
    pub(super) fn confined(&self, strain: f64, band_width: f64, factor: f64) -> CurvePoint {
        if factor == 1.0 {
            return self.unconfined(strain, band_width);
        }
        let point = self.unconfined(strain / factor, band_width * factor * factor);
        CurvePoint::new(factor * point.stress, point.slope)
    }

    #[inline(always)]
    fn unconfined(&self, strain: f64, band_width: f64) -> CurvePoint {
        let past_peak = self.is_past_peak(strain, 1.0);
        let point = match self.specimen_length {
            Some(length) if past_peak && self.shape != Shape::Parabolic => {
                let ratio = band_width / length;
                let measured = self.peak_strain + (strain - self.peak_strain) * ratio;
                let point = self.formula(measured, length);
                CurvePoint::new(point.stress, point.slope * ratio)
            }
            _ if matches!(self.shape, Shape::Parabolic) => self.parabolas(strain, band_width),
            _ => self.formula(strain, band_width),
        };
        let point = if past_peak && point.stress < self.residual_stress {
            CurvePoint::new(self.residual_stress, 0.0)
        } else {
            point
        };
        let elastic = CurvePoint::new(self.modulus * strain, self.modulus);
        if point.stress >= elastic.stress && (strain > 0.0 || point.slope > elastic.slope) {
            return elastic;
        }
        point
    }

    #[inline(always)]
    fn parabolas(&self, strain: f64, band_width: f64) -> CurvePoint {
        let (fc, modulus) = (self.strength, self.modulus);
        if 3.0 * modulus * strain <= fc {
            return CurvePoint::new(modulus * strain, modulus);
        }
        if strain <= self.peak_strain {
            // The share of the rising parabola that lies ahead. It spans 0.8 εp = 4 fc/(3E).
            let y = (self.peak_strain - strain) * (1.25 / self.peak_strain);
            return CurvePoint::new(fc * (1.0 - 2.0 / 3.0 * y * y), modulus * y);
        }
        let span =
            (1.5 * self.crushing_energy / (band_width * fc)).max(2.0 * fc / self.steepest_fall);
        let y = (strain - self.peak_strain) / span;
        if y >= 1.0 {
            return CurvePoint::new(0.0, 0.0);
        }
        CurvePoint::new(fc * (1.0 - y * y), -2.0 * fc * y / span)
    }

    fn formula(&self, strain: f64, band_width: f64) -> CurvePoint {
        let (fc, x) = (self.strength, strain / self.peak_strain);
        let scaled = |value, slope| CurvePoint::new(fc * value, fc / self.peak_strain * slope);
        match self.shape {
            Shape::Parabolic => self.parabolas(strain, band_width),
            Shape::Table(ref points) if strain > points[0].0 => {
                let (stress, slope) = interpolate(points, strain);
                CurvePoint::new(stress, slope)
            }
            Shape::Elastic | Shape::Table(_) => {
                CurvePoint::new(self.modulus * strain, self.modulus)
            }
            Shape::Thorenfeldt { n, k } => {
                let exponent = if x <= 1.0 { n } else { n * k };
                let below = n - 1.0 + x.powf(exponent);
                scaled(n * x / below, n / below * (1.0 - exponent * (1.0 - (n - 1.0) / below)))
            }
            Shape::Rational { ultimate_strain, .. }
            | Shape::ParabolaRectangle { ultimate_strain, .. }
                if strain > ultimate_strain =>
            {
                let last = self.formula(ultimate_strain, band_width).stress;
                let fall = (last * last * band_width / (2.0 * self.crushing_energy))
                    .min(self.steepest_fall);
                let stress = last - fall * (strain - ultimate_strain);
                if stress > 0.0 { CurvePoint::new(stress, -fall) } else { scaled(0.0, 0.0) }
            }
            Shape::Rational { k, .. } => {
                let below = 1.0 + (k - 2.0) * x;
                let value = (k * x - x * x) / below;
                scaled(value, (k - 2.0 * x - (k - 2.0) * value) / below)
            }
            Shape::ParabolaRectangle { n, .. } => {
                let ahead = (1.0 - x).max(0.0);
                scaled(1.0 - ahead.powf(n), n * ahead.powf(n - 1.0))
            }
        }
    }
}

/// The mean strength, if the curves of the codes have a sound shape for it.
fn code_strength(concrete: &Concrete) -> Result<f64, MaterialError> {
    require::between(
        "compressive_strength",
        concrete.strength_in_megapascals()?,
        LEAST_STRENGTH,
        128.0,
    )
}
