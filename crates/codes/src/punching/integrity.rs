//! Integrity reinforcement, which carries a slab after it has punched (Model Code 2010, 7.3.5.6).

use std::f64::consts::FRAC_PI_2;

use crate::PartialFactors;
use crate::error::{Result, require};

/// Bars on the compression face that leave the column on one side. Bars that pass through a
/// column make two groups.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BarGroup {
    /// The bars' area, in mm².
    pub area: f64,
    /// s_int, the width of the group, in mm.
    pub width: f64,
}

/// The integrity reinforcement at one column.
#[derive(Debug, Clone, PartialEq)]
pub struct IntegrityBars {
    /// The groups of bars.
    pub groups: Vec<BarGroup>,
    /// fyk in MPa.
    pub yield_strength: f64,
    /// (ft/fy)k of the bars' ductility class.
    pub hardening_ratio: f64,
    /// α_ult, the bars' angle to the slab after punching. For straight bars it is commonly 0°, 20°
    /// and 25° in the ductility classes A, B and C.
    pub angle_degrees: f64,
    /// d_res, the distance from these bars to the flexural bars, in mm.
    pub residual_depth: f64,
    /// fck in MPa.
    pub concrete_strength: f64,
}

/// V_Rd,int in N, at which the bars break or tear out of the concrete (7.3.5.6):
///
/// ```text
/// V_Rd,int = min(ΣAs fyd (ft/fy)k sin α_ult, 0.5 (√fck/γc) d_res Σ(s_int + (π/2) d_res))
/// ```
///
/// Collapse is an accidental situation, so pass the partial factors for one.
pub fn resistance(bars: &IntegrityBars, factors: &PartialFactors) -> Result<f64> {
    factors.validate()?;
    require::valid("groups", !bars.groups.is_empty(), "there must be a group of bars")?;
    let depth = require::positive("residual_depth", bars.residual_depth)?;
    let (mut area, mut perimeter) = (0.0, 0.0);
    for group in &bars.groups {
        area += require::positive("area", group.area)?;
        perimeter += require::non_negative("width", group.width)? + FRAC_PI_2 * depth;
    }
    let fyd = factors.design_steel(require::yield_strength(bars.yield_strength)?);
    let hardening = require::between("hardening_ratio", bars.hardening_ratio, 1.0, 2.0)?;
    let angle = require::between("angle_degrees", bars.angle_degrees, 0.0, 90.0)?.to_radians();
    let strength = require::concrete_strength(bars.concrete_strength)?.sqrt() / factors.concrete;
    Ok((area * fyd * hardening * angle.sin()).min(0.5 * strength * depth * perimeter))
}
