//! The parameters of the plasticity between the cracks.

use super::{Crushing, hardening::Hardening};
use crate::{MaterialError, concrete::Concrete, require};

/// A yield surface f = √(a I₁² + b J₂) + d I₁ − σ̄, with σ̄ the yield stress in uniaxial
/// compression. Neither depends on the Lode angle.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum YieldSurface {
    /// Owen and Figueiras (1983): d = 0.1775, a = d² and b = 4.065, fitted to Kupfer's tests.
    OwenFigueiras,
    /// The cone of Drucker and Prager, with a = 0.
    DruckerPrager {
        /// The strength in equal biaxial compression over the uniaxial one, usually 1.16.
        biaxial_ratio: f64,
    },
}

impl YieldSurface {
    /// a, b and d.
    pub(super) fn coefficients(self) -> [f64; 3] {
        match self {
            Self::OwenFigueiras => [0.1775 * 0.1775, 3.0 * 1.355, 0.1775],
            Self::DruckerPrager { biaxial_ratio } => {
                let friction = (biaxial_ratio - 1.0) / biaxial_ratio;
                [0.0, 3.0 * (1.0 + friction).powi(2), friction]
            }
        }
    }
}

/// Isotropic hardening plasticity for the concrete between the cracks.
///
/// The flow is Δεᵖ = Δκ (1 + c₀ (p / fc)²) ∂f/∂σ, with p the mean stress and fc the compressive
/// strength. The yield stress rises on a quarter ellipse from first yield to fc, then follows
/// the [`Crushing`] curve.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CompressionPlasticity {
    pub(super) surface: YieldSurface,
    pub(super) flow_amplification: f64,
    peak_strain: Option<f64>,
    first_yield: f64,
    crushing: Crushing,
}

impl Default for CompressionPlasticity {
    /// The surface of Owen and Figueiras, c₀ = 0, first yield at 0.3 fc and regularised crushing.
    /// The strain at the peak is 0.0022, but at least 1.3 fc / E.
    fn default() -> Self {
        Self {
            surface: YieldSurface::OwenFigueiras,
            flow_amplification: 0.0,
            peak_strain: None,
            first_yield: 0.3,
            crushing: Crushing::Regularised,
        }
    }
}

impl CompressionPlasticity {
    /// Chooses the yield surface.
    ///
    /// # Errors
    /// Unless a biaxial ratio is from 1 to 2.
    pub fn with_surface(self, surface: YieldSurface) -> Result<Self, MaterialError> {
        if let YieldSurface::DruckerPrager { biaxial_ratio } = surface {
            require::between("biaxial_ratio", biaxial_ratio, 1.0, 2.0)?;
        }
        Ok(Self { surface, ..self })
    }

    /// Sets c₀. The published 6.056 gives the larger strains of biaxial compression, but it also
    /// delays the uniaxial peak, and makes the result depend on the step size.
    ///
    /// # Errors
    /// If it is negative.
    pub fn with_flow_amplification(self, factor: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            flow_amplification: require::non_negative("flow_amplification", factor)?,
            ..self
        })
    }

    /// Sets the magnitude of the total strain at the uniaxial peak.
    ///
    /// # Errors
    /// Unless it is above 0 and below 0.1.
    pub fn with_peak_strain(self, strain: f64) -> Result<Self, MaterialError> {
        let strain = require::strictly_between("peak_strain", strain, 0.0, 0.1)?;
        Ok(Self { peak_strain: Some(strain), ..self })
    }

    /// Sets the stress at first yield, as a share of the compressive strength.
    ///
    /// # Errors
    /// Unless it is above 0 and below 1.
    pub fn with_first_yield(self, share: f64) -> Result<Self, MaterialError> {
        Ok(Self { first_yield: require::strictly_between("first_yield", share, 0.0, 1.0)?, ..self })
    }

    /// Chooses the curve after the peak.
    pub fn with_crushing(self, crushing: Crushing) -> Self {
        Self { crushing, ..self }
    }

    /// The hardening curve of a concrete.
    pub(super) fn hardening(&self, concrete: &Concrete) -> Hardening {
        let (strength, modulus) = (concrete.compressive_strength(), concrete.modulus());
        Hardening {
            strength,
            modulus,
            peak_strain: self.peak_strain.unwrap_or(f64::max(0.0022, 1.3 * strength / modulus)),
            first_yield: self.first_yield,
            energy: concrete.crushing_energy(),
            crushing: self.crushing,
        }
    }
}
