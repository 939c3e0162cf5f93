//! The slab round a column.

use super::ShearReinforcement;
use crate::Caveat;
use crate::error::{Result, require};

/// A slab at a column. Strengths are characteristic values for the codes, and mean values for the
/// critical shear crack theory.
#[derive(Debug, Clone, PartialEq)]
pub struct Slab {
    pub(super) effective_depth: f64,
    pub(super) shear_depth: f64,
    pub(super) steel_ratios: [f64; 2],
    pub(super) concrete_strength: f64,
    pub(super) yield_strength: f64,
    pub(super) steel_modulus: f64,
    pub(super) aggregate_size: f64,
    pub(super) in_plane_stress: f64,
    pub(super) decompression_moments: [f64; 2],
    pub(super) reinforcement: Option<ShearReinforcement>,
}

impl Slab {
    /// A slab without shear reinforcement: the mean effective depth d of the two directions in mm,
    /// the ratio ρ of tension steel each way (0.01 for 1 %), and the cylinder strength and the
    /// yield strength in MPa.
    pub fn new(
        effective_depth: f64,
        steel_ratio: f64,
        concrete_strength: f64,
        yield_strength: f64,
    ) -> Result<Self> {
        Ok(Self {
            effective_depth: require::effective_depth(effective_depth)?,
            shear_depth: effective_depth,
            steel_ratios: [fraction(steel_ratio)?; 2],
            concrete_strength: require::concrete_strength(concrete_strength)?,
            yield_strength: require::yield_strength(yield_strength)?,
            steel_modulus: 200_000.0,
            aggregate_size: 16.0,
            in_plane_stress: 0.0,
            decompression_moments: [0.0; 2],
            reinforcement: None,
        })
    }

    /// Sets different ratios for the bars along x and along y.
    pub fn with_steel_ratios(self, [x, y]: [f64; 2]) -> Result<Self> {
        Ok(Self { steel_ratios: [fraction(x)?, fraction(y)?], ..self })
    }

    /// Sets the depth dv that resists shear, in mm, where the column reaches into the slab. The
    /// default is d. Eurocode 2 does not use it.
    pub fn with_shear_depth(self, depth: f64) -> Result<Self> {
        let shear_depth = require::between("shear_depth", depth, 1.0, self.effective_depth)?;
        Ok(Self { shear_depth, ..self })
    }

    /// Sets the modulus of all bars, in MPa. The default is 200 000.
    pub fn with_steel_modulus(self, modulus: f64) -> Result<Self> {
        Ok(Self { steel_modulus: require::modulus("steel_modulus", modulus)?, ..self })
    }

    /// Sets the largest aggregate size dg, in mm: 0 for lightweight concrete. The default is 16.
    pub fn with_aggregate_size(self, size: f64) -> Result<Self> {
        Ok(Self { aggregate_size: require::non_negative("aggregate_size", size)?, ..self })
    }

    /// Sets the mean of the normal stresses along x and y, in MPa, **positive in tension**. Only
    /// Eurocode 2 uses it.
    pub fn with_in_plane_stress(self, stress: f64) -> Result<Self> {
        let fc = self.concrete_strength;
        Ok(Self { in_plane_stress: require::between("in_plane_stress", stress, -fc, fc)?, ..self })
    }

    /// Sets the decompression moments m_Pd from prestress along x and y, in N·mm/mm. Only levels
    /// II and III of Model Code 2010 use them.
    pub fn with_decompression_moments(self, moments: [f64; 2]) -> Result<Self> {
        for moment in moments {
            require::non_negative("decompression_moments", moment)?;
        }
        Ok(Self { decompression_moments: moments, ..self })
    }

    /// Adds shear reinforcement.
    pub fn with_shear_reinforcement(self, reinforcement: ShearReinforcement) -> Self {
        Self { reinforcement: Some(reinforcement), ..self }
    }

    /// Why every check of this slab is in doubt, if it is.
    pub fn caveat(&self) -> Option<Caveat> {
        Caveat::of_strength(self.concrete_strength)
    }

    /// ρ = √(ρx ρy).
    pub(super) fn mean_steel_ratio(&self) -> f64 {
        (self.steel_ratios[0] * self.steel_ratios[1]).sqrt()
    }

    /// m_R = ρ fy d² (1 − ρ fy/(2 fc)), which has a meaning only while the stress block fits in d.
    pub(super) fn moment_resistance(&self, rho: f64, fc: f64, fy: f64) -> Result<f64> {
        let allowed = format_args!("at most fc/fy = {:.4}, or the bars cannot yield", fc / fy);
        require::that("steel_ratio", rho, rho * fy <= fc, allowed)?;
        Ok(rho * fy * self.effective_depth.powi(2) * (1.0 - 0.5 * rho * fy / fc))
    }
}

fn fraction(ratio: f64) -> Result<f64> {
    let holds = (1e-6..=0.1).contains(&ratio);
    require::that("steel_ratio", ratio, holds, "above 0 and at most 0.1 (a fraction, not per cent)")
}
