//! The parameters of the Ottosen concrete.

use super::{OttosenSurface, hardening::CompressionCurve};
use crate::plasticity::principal::Moduli;
use crate::{MaterialError, concrete::Concrete, elastic::Elastic, require};

/// The two published forms of the law. e is the strain across a crack, and e0 = ft/E.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// Moreira (2002). Hardens from 0.3 fc on surfaces of Ottosen's shape, which dilate strongly.
    /// A crack carries 0.6 ft (1 − e/0.002) and has the shear modulus 0.25 G (1 − e/0.004). That
    /// tension stiffening stands for bond, and depends on the mesh in plain concrete.
    #[default]
    Moreira,
    /// Machado (2002). Hardens from zero on von Mises cylinders. A crack carries
    /// ft exp(−(e − e0)/a), with a = Gf/(ft h) − e0/2 for the band width h, and has the shear
    /// modulus G (1 − (e/0.005)^0.4).
    Machado,
}

/// The elasto-viscoplastic concrete of Moreira (2002) and Machado (2002).
///
/// An intact point hardens along the compression curve of Model Code 1990. On reaching the
/// [`OttosenSurface`] it cracks if σ1 ≥ ft/2. Otherwise it crushes: it holds fc up to the ultimate
/// strain, and then carries nothing. A cracked point is orthotropic in fixed axes, without Poisson's
/// effect; each axis has the same compression curve, and can crack in turn. Cracks unload towards
/// the origin, and close. See [`Variant`] for the curves. Any consistent units.
///
/// Only a stress that heads for crushing causes plastic flow, because the same hardening in
/// tension would stretch concrete by a hundred times its cracking strain.
///
/// Cracking, the start of flow and the release of stress are jumps. They are held back within an
/// update, so **repeat each update from its own history until
/// [`is_settled`](crate::Law::is_settled)**, as the analyses and the driver do. Crushing is not
/// regularised.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ottosen {
    pub(super) concrete: Concrete,
    pub(super) variant: Variant,
    pub(super) moduli: Moduli,
    pub(super) surface: OttosenSurface,
    pub(super) curve: CompressionCurve,
    pub(super) ultimate_strain: f64,
    pub(super) stiffening: f64,
    pub(super) shear_exponent: f64,
    pub(super) fluidity: Option<f64>,
    pub(super) releases_at_second_crack: bool,
}

impl Ottosen {
    /// Moreira's form, independent of the rate, with the properties of `concrete`.
    ///
    /// The peak strain is 0.0022 and the ultimate one 0.0035. A strong concrete needs more for
    /// its curve to exist, and gets 1.25 fc/E.
    ///
    /// # Errors
    /// Unless ft/fc is from 0.02 to 0.2.
    pub fn new(concrete: Concrete) -> Result<Self, MaterialError> {
        let (strength, modulus) = (concrete.compressive_strength(), concrete.modulus());
        let peak_strain = (1.25 * strength / modulus).max(0.0022);
        Ok(Self {
            concrete,
            variant: Variant::Moreira,
            moduli: Moduli::of(&Elastic::new(modulus, concrete.poisson_ratio())?),
            surface: OttosenSurface::new(concrete.tensile_strength() / strength)?,
            curve: curve(&concrete, Variant::Moreira, peak_strain),
            ultimate_strain: peak_strain.max(0.0035),
            stiffening: 0.6,
            shear_exponent: 0.4,
            fluidity: None,
            releases_at_second_crack: false,
        })
    }

    /// A form with its author's own properties, in N and mm, from the mean strength fcm in MPa.
    ///
    /// With x = fcm/10: E = 21500 x^(1/3), ν = 0.2 and Gf = 0.03 x^0.7. Moreira has
    /// ft = 1.85 (0.8 x)^(2/3), and Machado 1.40 x^(2/3). It stays below 0.2 fcm, as the surface needs.
    ///
    /// # Errors
    /// If [`Concrete::from_mean_strength`] rejects the strength.
    pub fn published(variant: Variant, mean_strength: f64) -> Result<Self, MaterialError> {
        let x = mean_strength / 10.0;
        let tensile_strength = match variant {
            Variant::Moreira => 1.85 * (0.8 * x).powf(2.0 / 3.0),
            Variant::Machado => 1.4 * x.powf(2.0 / 3.0),
        };
        let concrete = Concrete::from_mean_strength(mean_strength)?
            .with_modulus(21_500.0 * x.cbrt())?
            .with_poisson_ratio(0.2)?
            .with_tensile_strength(tensile_strength.min(0.199 * mean_strength))?
            .with_fracture_energy(0.03 * x.powf(0.7))?;
        Ok(Self::new(concrete)?.with_variant(variant))
    }

    /// Chooses the form, and keeps the properties.
    pub fn with_variant(self, variant: Variant) -> Self {
        Self { variant, curve: curve(&self.concrete, variant, self.curve.peak_strain()), ..self }
    }

    /// Sets the strain at the compressive peak, and the one at which all stress is released.
    ///
    /// # Errors
    /// Unless the peak strain is from 1.01 fc/E to 0.05, and the ultimate strain from there to 1.
    pub fn with_compressive_strains(self, peak: f64, ultimate: f64) -> Result<Self, MaterialError> {
        let least = 1.01 * self.concrete.compressive_strength() / self.concrete.modulus();
        let allowed = format_args!("from {least:.6} to 0.05 (a strain, not per mille)");
        require::that("peak_strain", peak, (least..=0.05).contains(&peak), allowed)?;
        let allowed = format_args!("from the peak strain, {peak}, to 1 (a strain, not per mille)");
        let ultimate_strain =
            require::that("ultimate_strain", ultimate, (peak..=1.0).contains(&ultimate), allowed)?;
        Ok(Self { curve: curve(&self.concrete, self.variant, peak), ultimate_strain, ..self })
    }

    /// Sets the share of ft that Moreira's tension stiffening starts from. He gives 0.5 to 0.7.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn with_tension_stiffening(self, factor: f64) -> Result<Self, MaterialError> {
        Ok(Self { stiffening: require::between("tension_stiffening", factor, 0.0, 1.0)?, ..self })
    }

    /// Sets the exponent in Machado's shear modulus. The default of 0.4 is an assumption.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_shear_exponent(self, exponent: f64) -> Result<Self, MaterialError> {
        Ok(Self { shear_exponent: require::positive("shear_exponent", exponent)?, ..self })
    }

    /// Makes the flow viscous: dκ/dt = γ ⟨F − F0⟩, with the fluidity γ per unit stress and day.
    ///
    /// Time comes from [`Context::clock`](crate::Context::clock). A step of no duration is elastic.
    ///
    /// # Errors
    /// Unless the fluidity is positive.
    pub fn with_fluidity(self, fluidity: f64) -> Result<Self, MaterialError> {
        Ok(Self { fluidity: Some(require::positive("fluidity", fluidity)?), ..self })
    }

    /// Whether a second crack releases all stress, as Machado has it. That can destroy the struts
    /// of a web, and is off by default.
    pub fn with_release_at_second_crack(self, releases: bool) -> Self {
        Self { releases_at_second_crack: releases, ..self }
    }

    /// The concrete's properties.
    pub fn concrete(&self) -> &Concrete {
        &self.concrete
    }

    /// The failure surface.
    pub fn surface(&self) -> &OttosenSurface {
        &self.surface
    }
}

fn curve(concrete: &Concrete, variant: Variant, peak_strain: f64) -> CompressionCurve {
    let first_yield = match variant {
        Variant::Moreira => 0.3,
        // Not quite zero, where the hardening modulus is infinite.
        Variant::Machado => 1e-3,
    };
    CompressionCurve::new(
        concrete.compressive_strength(),
        concrete.modulus(),
        peak_strain,
        first_yield,
    )
}
