//! The envelope in tension.

mod curves;
mod softening;

pub use curves::TensionCurve;
use softening::Softening;

use super::curve::{CurvePoint, steepest_softening};
use super::root::root;
use crate::{MaterialError, concrete::Concrete, require};

/// A [`TensionCurve`] for one concrete: the stress under a tensile strain that only grows.
///
/// The strain is split as ε = σ/E + ε_cr. Curves with a fracture energy give σ from the opening
/// w = h ε_cr of a crack that is smeared over the band width h, and so dissipate exactly Gf/h.
///
/// A band wider than [`widest_band`](Self::widest_band) would snap back. The curve is then scaled
/// by r = √(h_max/h) in stress and 1/r in opening, which keeps its fracture energy.
///
/// ```
/// use ferrocrete_materials::concrete::Concrete;
/// use ferrocrete_materials::total_strain::{TensionCurve, TensionEnvelope};
///
/// let concrete = Concrete::from_mean_strength(38.0)?;
/// let envelope = TensionEnvelope::new(&concrete, TensionCurve::Hordijk)?;
/// assert!(envelope.at(5e-4, 100.0)?.slope < 0.0);
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct TensionEnvelope {
    curve: TensionCurve,
    softening: Softening,
    modulus: f64,
    strength: f64,
    widest_band: f64,
}

impl TensionEnvelope {
    /// The envelope of `curve` for `concrete`.
    ///
    /// # Errors
    /// If the curve's parameters are out of range, or do not fit the concrete.
    pub fn new(concrete: &Concrete, curve: TensionCurve) -> Result<Self, MaterialError> {
        let softening = curve.softening(concrete)?;
        Ok(Self::of(concrete, curve, softening))
    }

    pub(super) fn exponential(concrete: &Concrete) -> Self {
        Self::of(concrete, TensionCurve::Exponential, Softening::exponential(concrete))
    }

    fn of(concrete: &Concrete, curve: TensionCurve, softening: Softening) -> Self {
        let modulus = concrete.modulus();
        let widest_band = if curve.uses_band_width() {
            steepest_softening(concrete.poisson_ratio()) * modulus / softening.steepest_fall()
        } else {
            f64::INFINITY
        };
        Self { strength: softening.at(0.0).0, curve, softening, modulus, widest_band }
    }

    /// The curve that it follows.
    pub fn curve(&self) -> &TensionCurve {
        &self.curve
    }

    /// The widest band that keeps the full strength: 0.95 E / ((1 + ν) max|dσ/dw|).
    pub fn widest_band(&self) -> f64 {
        self.widest_band
    }

    /// The stress at which a band of this width cracks.
    #[inline(always)]
    pub fn strength(&self, band_width: f64) -> f64 {
        self.strength * self.strength_ratio(band_width)
    }

    /// The stress and slope at a total strain. Curves in total strain ignore the band width.
    ///
    /// # Errors
    /// If the strain is negative, or the band width is not positive.
    pub fn at(&self, strain: f64, band_width: f64) -> Result<CurvePoint, MaterialError> {
        require::non_negative("strain", strain)?;
        require::positive("band_width", band_width)?;
        let modulus = self.modulus;
        if modulus * strain <= self.strength(band_width) {
            return Ok(CurvePoint::new(modulus * strain, modulus));
        }
        let across = |crack_strain| self.across_crack(crack_strain, band_width);
        let crack_strain = root(0.0, strain, |x| x + across(x).stress / modulus - strain);
        let CurvePoint { stress, slope } = across(crack_strain);
        Ok(CurvePoint::new(stress, modulus * slope / (modulus + slope)))
    }

    /// The stress, and its derivative, as a function of the crack strain.
    #[inline(always)]
    pub(crate) fn across_crack(&self, crack_strain: f64, band_width: f64) -> CurvePoint {
        let (ratio, stretch) = self.scales(band_width);
        let (stress, slope) = self.softening.at(stretch * crack_strain);
        CurvePoint::new(ratio * stress, ratio * stretch * slope)
    }

    /// The energy per unit volume that unloading from this crack strain does not give back.
    pub(crate) fn dissipation(&self, crack_strain: f64, band_width: f64) -> f64 {
        let (ratio, stretch) = self.scales(band_width);
        let work = ratio / stretch * self.softening.area(stretch * crack_strain);
        (work - self.across_crack(crack_strain, band_width).stress * crack_strain / 2.0).max(0.0)
    }

    /// The factors on the stress and on the argument of the softening function.
    #[inline(always)]
    fn scales(&self, band_width: f64) -> (f64, f64) {
        let ratio = self.strength_ratio(band_width);
        (ratio, if self.curve.uses_band_width() { ratio * band_width } else { 1.0 })
    }

    #[inline(always)]
    fn strength_ratio(&self, band_width: f64) -> f64 {
        if band_width > self.widest_band { self.lowered_ratio(band_width) } else { 1.0 }
    }

    /// Kept out of line, or the compiler takes the root for every point to save a branch.
    #[cold]
    #[inline(never)]
    fn lowered_ratio(&self, band_width: f64) -> f64 {
        (self.widest_band / band_width).sqrt()
    }
}
