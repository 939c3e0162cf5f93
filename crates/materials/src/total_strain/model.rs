//! The parameters of the model, and their defaults.

use std::f64::consts::SQRT_2;

use nalgebra::Matrix3;

use super::band::BandRule;
use super::interlock::Roughness;
use super::{
    CompressionCurve, CompressionEnvelope, Confinement, Coupling, CrackOrientation, Interlock,
    LateralCracking, PoissonEffect, ShearRetention, SnapBack, TensionCurve, TensionEnvelope,
};
use crate::{Material, MaterialError, concrete::Concrete, require};

/// Smeared cracking and crushing in total strain (Vecchio & Collins 1986; Rots 1988; Feenstra 1993).
///
/// Along each of up to three orthogonal axes, the stress sᵢ follows a uniaxial curve of an
/// equivalent strain qᵢ. With eᵢ the normal strains in those axes,
///
/// - eᵢ = qᵢ − (ν/E) Σ sⱼ over the other axes,
/// - sᵢ = Ft(qᵢ) in tension, and −bᵢ Fc(−qᵢ; K) in compression,
/// - τᵢⱼ = βᵢⱼ G γᵢⱼ once the axes are fixed, plus the stresses of [`Interlock`],
///
/// where b accounts for [`LateralCracking`], K for [`Confinement`] and β for [`ShearRetention`].
/// Unloading aims at the origin, and a closed crack has its compressive stiffness back. No secant
/// modulus falls below 10⁻⁶ E.
///
/// Interlock and some curves are empirical, so units other than N and mm must be
/// [declared](Concrete::in_units). The model has no permanent strain and no dilatancy in
/// compression, so it underrates the energy lost in load cycles, and passive confinement. The
/// manual's page `validation/sources.md` says what each equation was compared with.
///
/// ```
/// use ferrocrete_materials::total_strain::{CrackOrientation, TensionCurve, TotalStrainCrack};
/// use ferrocrete_materials::{Material, concrete::Concrete};
///
/// let material: Material = TotalStrainCrack::new(Concrete::from_mean_strength(38.0)?)
///     .with_orientation(CrackOrientation::Rotating)?
///     .with_tension(TensionCurve::Hordijk)?
///     .into();
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct TotalStrainCrack {
    pub(super) concrete: Concrete,
    pub(super) orientation: CrackOrientation,
    pub(super) tension: TensionEnvelope,
    pub(super) compression: CompressionEnvelope,
    pub(super) lateral_cracking: LateralCracking,
    pub(super) least_lateral_factor: f64,
    pub(super) confinement: Confinement,
    pub(super) poisson_effect: PoissonEffect,
    pub(super) shear_retention: ShearRetention,
    pub(super) interlock: Interlock,
    pub(super) coupling: Coupling,
    pub(super) band: BandRule,
    pub(super) snap_back: SnapBack,
    /// 1/E and G, which every update needs.
    pub(super) compliance: f64,
    pub(super) shear_modulus: f64,
    pub(super) roughness: Roughness,
    /// Hooke's law in plane stress.
    pub(super) in_plane: Matrix3<f64>,
    /// The principal stresses between which compression is linear, and not weakened from the side.
    pub(super) linear_in_compression: (f64, f64),
}

impl TotalStrainCrack {
    /// The default model: re-orienting cracks with damage-based shear retention and aggregate
    /// interlock, exponential softening, parabolic compression, the lateral cracking of 1993 down
    /// to 0.5, radial confinement, a damage-based Poisson effect, and lagged couplings.
    pub fn new(concrete: Concrete) -> Self {
        let nu = concrete.poisson_ratio();
        let in_plane = Matrix3::new(1.0, nu, 0.0, nu, 1.0, 0.0, 0.0, 0.0, (1.0 - nu) / 2.0);
        Self {
            concrete,
            orientation: CrackOrientation::Reorienting,
            tension: TensionEnvelope::exponential(&concrete),
            compression: CompressionEnvelope::parabolic(&concrete),
            lateral_cracking: LateralCracking::VecchioCollins1993,
            least_lateral_factor: 0.6,
            confinement: Confinement::Radial,
            poisson_effect: PoissonEffect::Damage,
            shear_retention: ShearRetention::Damage,
            interlock: Interlock::ContactDensity,
            coupling: Coupling::Lagged,
            band: BandRule { width: None, factor: 1.0, crack_spacing: None },
            snap_back: SnapBack::LowerStrength,
            compliance: 1.0 / concrete.modulus(),
            shear_modulus: concrete.shear_modulus(),
            roughness: Roughness::of(&concrete),
            in_plane: in_plane * (concrete.modulus() / (1.0 - nu * nu)),
            linear_in_compression: (0.0, 0.0),
        }
        .with_linear_range()
    }

    fn with_linear_range(self) -> Self {
        let modulus = self.concrete.modulus();
        // Two directions can add to the lateral extension of the third.
        let extension = self.lateral_cracking.onset() * self.compression.peak_strain() / SQRT_2;
        // The modulus stands in for an infinite stress.
        let range = (-self.compression.elastic_limit().min(modulus), modulus * extension.min(1.0));
        Self { linear_in_compression: range, ..self }
    }

    /// Chooses between fixed and rotating cracks.
    ///
    /// # Errors
    /// If a threshold strain is negative.
    pub fn with_orientation(self, orientation: CrackOrientation) -> Result<Self, MaterialError> {
        if let CrackOrientation::RotatingToFixed { strain } = orientation {
            require::non_negative("orientation", strain)?;
        }
        Ok(Self { orientation, ..self })
    }

    /// Sets the curve in tension.
    ///
    /// # Errors
    /// See [`TensionEnvelope::new`].
    pub fn with_tension(self, curve: TensionCurve) -> Result<Self, MaterialError> {
        Ok(Self { tension: TensionEnvelope::new(&self.concrete, curve)?, ..self })
    }

    /// Sets the curve in compression.
    ///
    /// # Errors
    /// See [`CompressionEnvelope::new`].
    pub fn with_compression(self, curve: CompressionCurve) -> Result<Self, MaterialError> {
        let envelope = CompressionEnvelope::new(&self.concrete, curve)?;
        Ok(Self { compression: envelope.with_settings_of(&self.compression), ..self }
            .with_linear_range())
    }

    /// Keeps at least this share of the compressive strength after crushing. The default is none.
    ///
    /// # Errors
    /// Unless the share is from 0 to 1.
    pub fn with_residual_strength(self, share: f64) -> Result<Self, MaterialError> {
        Ok(Self { compression: self.compression.with_residual_strength(share)?, ..self })
    }

    /// Scales the falling branch in compression to the band width. See
    /// [`CompressionEnvelope::with_specimen_length`].
    ///
    /// # Errors
    /// Unless the length is positive.
    pub fn with_specimen_length(self, length: f64) -> Result<Self, MaterialError> {
        Ok(Self { compression: self.compression.with_specimen_length(length)?, ..self })
    }

    /// Sets the loss of compressive strength beside cracks.
    ///
    /// # Errors
    /// If a table is out of order, does not start at 1, or has factors outside 0 to 1.
    pub fn with_lateral_cracking(self, law: LateralCracking) -> Result<Self, MaterialError> {
        law.validate()?;
        Ok(Self { lateral_cracking: law, ..self }.with_linear_range())
    }

    /// Sets the least share of the compressive stress that lateral cracking leaves.
    ///
    /// # Errors
    /// Unless the factor is from 0 to 1.
    pub fn with_least_lateral_factor(self, factor: f64) -> Result<Self, MaterialError> {
        let least_lateral_factor = require::between("least_lateral_factor", factor, 0.0, 1.0)?;
        Ok(Self { least_lateral_factor, ..self })
    }

    /// Sets the gain of compressive strength under lateral pressure.
    pub fn with_confinement(self, confinement: Confinement) -> Self {
        Self { confinement, ..self }
    }

    /// Sets what becomes of Poisson's effect.
    pub fn with_poisson_effect(self, poisson_effect: PoissonEffect) -> Self {
        Self { poisson_effect, ..self }
    }

    /// Sets the shear stiffness of fixed cracks.
    ///
    /// # Errors
    /// If a factor lies outside 0 to 1, a size is not positive, or a table is out of order.
    pub fn with_shear_retention(self, law: ShearRetention) -> Result<Self, MaterialError> {
        law.validate()?;
        Ok(Self { shear_retention: law, ..self })
    }

    /// Sets the contact across fixed cracks.
    pub fn with_interlock(self, interlock: Interlock) -> Self {
        Self { interlock, ..self }
    }

    /// Chooses between lagged and current couplings.
    pub fn with_coupling(self, coupling: Coupling) -> Self {
        Self { coupling, ..self }
    }

    /// Uses this band width everywhere, in place of that of the element.
    ///
    /// # Errors
    /// Unless the width is positive.
    pub fn with_band_width(mut self, width: f64) -> Result<Self, MaterialError> {
        self.band.width = Some(require::positive("band_width", width)?);
        Ok(self)
    }

    /// Multiplies the band width of the element. In quadratic elements a crack takes up only about
    /// 1/2 (two rows of points) or 13/18 (three rows) of the width (Jirásek & Bauer 2012).
    ///
    /// # Errors
    /// Unless the factor is positive.
    pub fn with_band_factor(mut self, factor: f64) -> Result<Self, MaterialError> {
        self.band.factor = require::positive("band_factor", factor)?;
        Ok(self)
    }

    /// Sets the crack spacing that the reinforcement enforces. It replaces a wider band, and gives
    /// the crack width of the curves in total strain.
    ///
    /// # Errors
    /// Unless the spacing is positive.
    pub fn with_crack_spacing(mut self, spacing: f64) -> Result<Self, MaterialError> {
        self.band.crack_spacing = Some(require::positive("crack_spacing", spacing)?);
        Ok(self)
    }

    /// Sets what to do about a band that is too wide.
    pub fn with_snap_back(self, snap_back: SnapBack) -> Self {
        Self { snap_back, ..self }
    }

    /// The concrete that it was built from.
    pub fn concrete(&self) -> &Concrete {
        &self.concrete
    }

    /// The envelope in tension.
    pub fn tension(&self) -> &TensionEnvelope {
        &self.tension
    }

    /// The envelope in compression.
    pub fn compression(&self) -> &CompressionEnvelope {
        &self.compression
    }
}

impl From<Concrete> for TotalStrainCrack {
    fn from(concrete: Concrete) -> Self {
        Self::new(concrete)
    }
}

impl From<TotalStrainCrack> for Material {
    fn from(law: TotalStrainCrack) -> Self {
        Material::continuum_and_uniaxial(law)
    }
}

impl From<Concrete> for Material {
    /// The default [`TotalStrainCrack`].
    fn from(concrete: Concrete) -> Self {
        TotalStrainCrack::new(concrete).into()
    }
}
