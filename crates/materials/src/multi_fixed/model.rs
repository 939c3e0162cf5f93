//! The parameters of the model.

use super::hardening::Hardening;
use super::state::MAX_CRACKS;
use super::{CompressionPlasticity, Crushing, Integration, ShearForm, ShearRetention, Softening};
use crate::{MaterialError, concrete::Concrete, require};

/// The multi-fixed smeared crack model of de Borst and Nauta (1985) and Rots (1988), coupled with
/// plasticity as by Sena-Cruz, Barros and Azevedo (2004).
///
/// The strain is the sum of an elastic part, a plastic part and one part for each crack:
///
/// σ = D (ε − εᵖ − Σ Tᵢᵀ eᵢ), with Tᵢ σ = sᵢ(eᵢ) on every open crack.
///
/// Tᵢ picks the tractions on the plane of crack i, which never turns. eᵢ holds its normal and
/// shear strains, and sᵢ is its law: [`Softening`] with secant unloading, and [`ShearRetention`].
/// A crack forms across the largest principal stress when that exceeds the tensile strength and
/// lies more than a threshold angle from every other crack. Until then the stress may rise above
/// the strength, and the next crack starts from the higher value.
///
/// Any consistent units. The [`Context`](crate::Context) must hold a band width. Cracking does not
/// lower the compressive strength, confinement is underrated, and unloading in compression is
/// elastic. Of its formulas, only the softening curve was compared with an outside source.
///
/// ```
/// use ferrocrete_materials::concrete::Concrete;
/// use ferrocrete_materials::multi_fixed::{MultiFixedCrack, Softening};
/// use ferrocrete_materials::{Material, MaterialError};
///
/// let concrete = Concrete::from_mean_strength(38.0)?;
/// let on_defaults: Material = MultiFixedCrack::new(concrete).into();
/// let cracks_only = MultiFixedCrack::new(concrete)
///     .with_softening(Softening::Linear)?
///     .with_threshold_angle(60.0)?
///     .without_plasticity();
/// # Ok::<(), MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct MultiFixedCrack {
    pub(super) concrete: Concrete,
    pub(super) softening: Softening,
    pub(super) shear_retention: ShearRetention,
    pub(super) shear_form: ShearForm,
    pub(super) threshold_angle: f64,
    pub(super) energy_exponent: f64,
    pub(super) max_cracks: usize,
    pub(super) integration: Integration,
    pub(super) plasticity: Option<(CompressionPlasticity, Hardening)>,
    /// That of the softening curve, kept because every update needs it.
    brittleness: f64,
}

impl MultiFixedCrack {
    /// The largest number of cracks at a point. In plane stress that is all there is room for at
    /// a threshold angle of 20° or more.
    pub const MAX_CRACKS: usize = MAX_CRACKS;

    /// The steepest softening slope allowed, as a share of Young's modulus.
    const STEEPEST_SLOPE: f64 = 0.99;

    /// Cracks and plasticity, with the defaults for structural analysis: Cornelissen softening,
    /// total shear with the exponent 2, a threshold angle of 30°, an energy exponent of 2,
    /// [`Integration::Lagged`] and the default [`CompressionPlasticity`].
    pub fn new(concrete: Concrete) -> Self {
        let (softening, plasticity) = (Softening::Cornelissen, CompressionPlasticity::default());
        Self {
            concrete,
            softening,
            shear_retention: ShearRetention::Power(2.0),
            shear_form: ShearForm::Total,
            threshold_angle: 30.0,
            energy_exponent: 2.0,
            max_cracks: MAX_CRACKS,
            integration: Integration::Lagged,
            plasticity: Some((plasticity, plasticity.hardening(&concrete))),
            brittleness: softening.brittleness(),
        }
    }

    /// The model as published: as [`new`](Self::new), but with [`ShearForm::Incremental`],
    /// [`Integration::SubIncremented`] and [`Crushing::ModelCode1990`].
    pub fn published(concrete: Concrete) -> Self {
        let plasticity = CompressionPlasticity::default().with_crushing(Crushing::ModelCode1990);
        Self {
            shear_form: ShearForm::Incremental,
            integration: Integration::SubIncremented,
            plasticity: Some((plasticity, plasticity.hardening(&concrete))),
            ..Self::new(concrete)
        }
    }

    /// Chooses the softening curve.
    ///
    /// # Errors
    /// Unless the corners of a trilinear curve lie in order between (0, 1) and (1, 0).
    pub fn with_softening(self, softening: Softening) -> Result<Self, MaterialError> {
        let softening = softening.validated()?;
        Ok(Self { softening, brittleness: softening.brittleness(), ..self })
    }

    /// Chooses the shear retention.
    ///
    /// # Errors
    /// Unless an exponent is positive, or a constant is from 0 to 1.
    pub fn with_shear_retention(self, retention: ShearRetention) -> Result<Self, MaterialError> {
        Ok(Self { shear_retention: retention.validated()?, ..self })
    }

    /// Chooses between the total and the incremental shear law.
    pub fn with_shear_form(self, shear_form: ShearForm) -> Self {
        Self { shear_form, ..self }
    }

    /// Sets the angle in degrees that a new crack must exceed to each existing one. 90 gives a
    /// single fixed crack, and slightly less gives orthogonal cracks.
    ///
    /// # Errors
    /// Unless it is from 2 to 90. A smaller value is probably in radians.
    pub fn with_threshold_angle(self, degrees: f64) -> Result<Self, MaterialError> {
        let holds = (2.0..=90.0).contains(&degrees);
        let allowed = "from 2 to 90 degrees";
        Ok(Self {
            threshold_angle: require::that("threshold_angle", degrees, holds, allowed)?,
            ..self
        })
    }

    /// Sets the exponent p in the energy of a later crack, Gf − (1 − (2α/π)ᵖ) Gd. α is its angle
    /// to the previous crack, and Gd what that crack has dissipated. Zero gives every crack Gf.
    ///
    /// # Errors
    /// If it is negative.
    pub fn with_energy_exponent(self, exponent: f64) -> Result<Self, MaterialError> {
        Ok(Self { energy_exponent: require::non_negative("energy_exponent", exponent)?, ..self })
    }

    /// Limits the number of cracks at a point.
    ///
    /// # Errors
    /// Unless it is from 0 to [`MAX_CRACKS`](Self::MAX_CRACKS).
    pub fn with_max_cracks(self, count: usize) -> Result<Self, MaterialError> {
        require::between("max_cracks", count as f64, 0.0, MAX_CRACKS as f64)?;
        Ok(Self { max_cracks: count, ..self })
    }

    /// Chooses how a step is integrated.
    pub fn with_integration(self, integration: Integration) -> Self {
        Self { integration, ..self }
    }

    /// Sets the plasticity of the concrete between the cracks.
    ///
    /// # Errors
    /// Unless the strain at the peak exceeds the elastic strain there.
    pub fn with_plasticity(self, plasticity: CompressionPlasticity) -> Result<Self, MaterialError> {
        let hardening = plasticity.hardening(&self.concrete);
        let allowed = format_args!("above fc / E, {}", hardening.strength / hardening.modulus);
        require::that("peak_strain", hardening.peak_strain, hardening.peak() > 0.0, allowed)?;
        Ok(Self { plasticity: Some((plasticity, hardening)), ..self })
    }

    /// Cracks alone: the concrete between them is elastic, and has no compressive strength limit.
    pub fn without_plasticity(self) -> Self {
        Self { plasticity: None, ..self }
    }

    /// Plasticity alone. Tension is then limited only by the yield surface, at about 0.75 fc.
    pub fn without_cracks(self) -> Self {
        Self { max_cracks: 0, ..self }
    }

    /// The band width at which softening would snap back, E Gf / (b ft²). b is 0.5 for linear
    /// softening and 1.355 for that of Cornelissen. From 99 % of it on, the strength is lowered.
    pub fn snap_back_band_width(&self) -> f64 {
        self.concrete.characteristic_length() / self.brittleness
    }

    pub(super) fn needs_band_width(&self) -> bool {
        self.max_cracks > 0 || self.regularised_crushing().is_some()
    }

    pub(super) fn regularised_crushing(&self) -> Option<&Hardening> {
        let (_, hardening) = self.plasticity.as_ref()?;
        (hardening.crushing == Crushing::Regularised).then_some(hardening)
    }

    /// The tensile strength, lowered if a band this wide could not dissipate as little as Gf.
    pub(super) fn strength_in(&self, band_width: f64) -> f64 {
        let strength = self.concrete.tensile_strength();
        let (energy, least) =
            (self.concrete.fracture_energy(), self.least_energy(strength, band_width));
        if least > energy { strength * (energy / least).sqrt() } else { strength }
    }

    /// The least fracture energy with which a crack does not snap back.
    pub(super) fn least_energy(&self, strength: f64, band_width: f64) -> f64 {
        self.brittleness * band_width * strength * strength
            / (Self::STEEPEST_SLOPE * self.concrete.modulus())
    }
}
