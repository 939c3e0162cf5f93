//! The usual plasticity laws for concrete, from its properties alone.

use super::{Hardening, Plasticity, Surface};
use crate::{MaterialError, concrete::Concrete, elastic::Elastic, total_strain::TensionCurve};

/// Equibiaxial over uniaxial compressive strength (Kupfer 1973).
const BIAXIAL_RATIO: f64 = 1.16;

/// In degrees. The strength then gains three times the confining pressure.
const FRICTION_ANGLE: f64 = 30.0;

/// Tension softens exponentially with the fracture energy, and compression follows
/// [`Hardening::parabolic`] with the crushing energy. Flow is associated. All need a band width.
///
/// With a cut-off, crushing ends at a residual strength of 2 ft, or 4 ft on the pyramid. A surface
/// that shrank further would compete with the cut-off in tension, and the stress would jump.
///
/// **A crack never closes.** Its opening is plastic strain, so it carries compression as soon as it
/// starts to narrow. Use a crack model where the load is reversed.
///
/// None of these fails for a valid [`Concrete`].
impl Plasticity {
    /// Concrete that cracks, and is elastic in compression.
    pub fn rankine(concrete: Concrete) -> Result<Self, MaterialError> {
        Self::of(concrete, Surface::rankine(), tension(concrete)?)
    }

    /// Concrete that crushes on a cone with a biaxial ratio of 1.16, and does not crack.
    ///
    /// The cone alone has a tensile strength of 0.78 fc, so this suits only members in compression.
    pub fn drucker_prager(concrete: Concrete) -> Result<Self, MaterialError> {
        Self::of(concrete, Surface::drucker_prager(BIAXIAL_RATIO)?, compression(concrete)?)
    }

    /// Concrete that cracks, and crushes on a cone with a biaxial ratio of 1.16.
    ///
    /// The cone fits plane stress, and underrates triaxial confinement.
    pub fn rankine_drucker_prager(concrete: Concrete) -> Result<Self, MaterialError> {
        Self::composite(concrete, Surface::drucker_prager(BIAXIAL_RATIO)?, 2.0)
    }

    /// Concrete that cracks, and crushes with no gain from confinement.
    pub fn rankine_von_mises(concrete: Concrete) -> Result<Self, MaterialError> {
        Self::composite(concrete, Surface::von_mises(), 2.0)
    }

    /// Concrete that cracks, and crushes on a pyramid with a friction angle of 30°.
    ///
    /// The pyramid fits triaxial confinement, and has no gain in biaxial compression.
    pub fn rankine_mohr_coulomb(concrete: Concrete) -> Result<Self, MaterialError> {
        Self::composite(concrete, Surface::mohr_coulomb(FRICTION_ANGLE)?, 4.0)
    }

    /// `residual` is a multiple of the tensile strength.
    fn composite(
        concrete: Concrete,
        surface: Surface,
        residual: f64,
    ) -> Result<Self, MaterialError> {
        let first_yield = concrete.compressive_strength() / 3.0;
        let residual = first_yield.min(residual * concrete.tensile_strength());
        let curve = compression(concrete)?.with_residual_strength(residual)?;
        Ok(Self::of(concrete, surface, curve)?.with_tension_cut_off(tension(concrete)?))
    }

    fn of(concrete: Concrete, surface: Surface, curve: Hardening) -> Result<Self, MaterialError> {
        let elastic = Elastic::new(concrete.modulus(), concrete.poisson_ratio())?;
        let mut law = Self::new(elastic, surface, curve);
        law.strengths = Some(concrete.strengths());
        Ok(law)
    }
}

fn compression(concrete: Concrete) -> Result<Hardening, MaterialError> {
    Hardening::parabolic(concrete.compressive_strength(), concrete.crushing_energy())
}

fn tension(concrete: Concrete) -> Result<Hardening, MaterialError> {
    Hardening::softening(concrete, TensionCurve::Exponential)
}
