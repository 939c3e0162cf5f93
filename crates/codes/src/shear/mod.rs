//! Shear resistance of beams and one-way slabs, in N, mm and MPa.
//!
//! ```
//! use ferrocrete_codes::shear::{Section, eurocode2};
//! use ferrocrete_codes::NationalAnnex;
//!
//! let section = Section::new(300.0, 450.0, 1100.0, 37.2)?;
//! let resistance = eurocode2::concrete_resistance(&section, 0.0, &NationalAnnex::UNFACTORED)?;
//! assert_eq!((resistance / 1e3).round(), 126.0);
//! # Ok::<(), ferrocrete_codes::CodeError>(())
//! ```

pub mod eurocode2;
pub mod model_code_2010;
#[cfg(test)]
mod tests;

use crate::error::{Result, require};
use crate::root::bisect;
use crate::{Caveat, PartialFactors};

/// A cross-section, as the shear formulas see it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Section {
    width: f64,
    effective_depth: f64,
    lever_arm: f64,
    steel_area: f64,
    steel_modulus: f64,
    concrete_strength: f64,
    aggregate_size: f64,
    stirrups: Option<Stirrups>,
}

impl Section {
    /// A section without stirrups: the web width bw and effective depth d in mm, the area of
    /// anchored tension steel in mm², and the cylinder strength fck in MPa.
    pub fn new(
        width: f64,
        effective_depth: f64,
        steel_area: f64,
        concrete_strength: f64,
    ) -> Result<Self> {
        Ok(Self {
            width: require::positive("width", width)?,
            effective_depth: require::effective_depth(effective_depth)?,
            lever_arm: 0.9 * effective_depth,
            steel_area: require::positive("steel_area", steel_area)?,
            steel_modulus: 200_000.0,
            concrete_strength: require::concrete_strength(concrete_strength)?,
            aggregate_size: 16.0,
            stirrups: None,
        })
    }

    /// Sets the lever arm z, in mm. The default is 0.9 d.
    pub fn with_lever_arm(self, lever_arm: f64) -> Result<Self> {
        let lever_arm = require::between("lever_arm", lever_arm, 1.0, self.effective_depth)?;
        Ok(Self { lever_arm, ..self })
    }

    /// Sets the modulus of the tension steel, in MPa. The default is 200 000.
    pub fn with_steel_modulus(self, modulus: f64) -> Result<Self> {
        Ok(Self { steel_modulus: require::modulus("steel_modulus", modulus)?, ..self })
    }

    /// Sets the largest aggregate size dg, in mm: 0 for lightweight concrete. The default is 16.
    pub fn with_aggregate_size(self, size: f64) -> Result<Self> {
        Ok(Self { aggregate_size: require::non_negative("aggregate_size", size)?, ..self })
    }

    /// Adds shear reinforcement.
    pub fn with_stirrups(self, stirrups: Stirrups) -> Self {
        Self { stirrups: Some(stirrups), ..self }
    }

    /// Why every resistance of this section is in doubt, if it is.
    pub fn caveat(&self) -> Option<Caveat> {
        Caveat::of_strength(self.concrete_strength)
    }

    /// The truss at the strut angle θ, for struts of the given strength (EN 1992-1-1:2004,
    /// eqs. 6.13 and 6.14; Model Code 2010, 7.3.3.3).
    fn truss(
        &self,
        stirrups: &Stirrups,
        cot_theta: f64,
        strut_strength: f64,
        factors: &PartialFactors,
    ) -> Truss {
        let (sin_alpha, cos_alpha) = stirrups.angle.sin_cos();
        let reach = self.lever_arm * (cot_theta + cos_alpha / sin_alpha);
        let fywd = factors.design_steel(stirrups.yield_strength);
        Truss {
            stirrups: stirrups.area_per_length * reach * fywd * sin_alpha,
            crushing: self.width * reach * strut_strength / (1.0 + cot_theta * cot_theta),
            strut_cotangent: cot_theta,
        }
    }
}

/// Evenly spaced shear reinforcement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stirrups {
    area_per_length: f64,
    yield_strength: f64,
    angle: f64,
}

impl Stirrups {
    /// Vertical stirrups: the area of all legs over the spacing, Asw/s, in mm²/mm, and the yield
    /// strength fywk in MPa.
    pub fn new(area_per_length: f64, yield_strength: f64) -> Result<Self> {
        Ok(Self {
            area_per_length: require::positive("area_per_length", area_per_length)?,
            yield_strength: require::yield_strength(yield_strength)?,
            angle: std::f64::consts::FRAC_PI_2,
        })
    }

    /// Sets the angle α to the member's axis, from 45° to 90°.
    pub fn with_angle_degrees(self, angle: f64) -> Result<Self> {
        Ok(Self {
            angle: require::between("angle_degrees", angle, 45.0, 90.0)?.to_radians(),
            ..self
        })
    }
}

/// What the ties and struts of a web carry at one strut angle.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Truss {
    /// V_Rd,s, the shear force at which the stirrups yield, in N.
    pub stirrups: f64,
    /// V_Rd,max, the shear force at which the struts crush, in N.
    pub crushing: f64,
    /// cot θ, where θ is the angle of the struts to the member's axis.
    pub strut_cotangent: f64,
}

impl Truss {
    /// The lesser of the two forces, in N.
    pub fn resistance(&self) -> f64 {
        self.stirrups.min(self.crushing)
    }

    /// The strongest truss with cot θ from `steepest` to `flattest`. From 45° down, flatter struts
    /// engage more stirrups and crush sooner, so the best angle is where the two forces meet.
    fn strongest(at: &dyn Fn(f64) -> Self, steepest: f64, flattest: f64) -> Self {
        let margin = |cot_theta| at(cot_theta).crushing - at(cot_theta).stirrups;
        at(bisect(&margin, steepest.max(1.0), flattest))
    }
}

/// The shear resistance √fc bw d/6 of ACI 318 before 2019, in N. It has no size effect and no
/// safety factor, and serves for comparison only.
pub fn aci_318_concrete_resistance(section: &Section) -> f64 {
    section.concrete_strength.sqrt() * section.width * section.effective_depth / 6.0
}

/// k_dg = max(32/(16 + dg), 0.75) of Model Code 2010 (7.3.3.2, 7.3.5.3). Above 70 MPa cracks run
/// through the aggregate, so dg counts as 0.
pub(crate) fn aggregate_factor(aggregate_size: f64, fck: f64) -> f64 {
    let dg = if fck > 70.0 { 0.0 } else { aggregate_size };
    (32.0 / (16.0 + dg)).max(0.75)
}

/// The least ratio of shear reinforcement, 0.08 √fck/fyk (EN 1992-1-1:2004, eqs. 9.5N and 9.11;
/// Model Code 2010, 7.3.3.3).
pub(crate) fn minimum_stirrup_ratio(fck: f64, fyk: f64) -> f64 {
    0.08 * fck.sqrt() / fyk
}
