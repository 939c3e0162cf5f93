//! A strut-and-tie model of a simply supported deep beam (EN 1992-1-1:2004, 6.5).

use crate::NationalAnnex;
use crate::error::{Result, require};

/// What meets in a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// Struts only.
    NoTie,
    /// Struts, and ties in one direction.
    OneTie,
    /// Struts, and ties in more than one direction.
    SeveralTies,
}

/// σ_Rd,max = k (1 − fck/250) fcd of a node, from fck, both in MPa (6.5.4(4)).
pub fn node_strength(node: Node, concrete_strength: f64, annex: &NationalAnnex) -> Result<f64> {
    annex.validate()?;
    let fck = require::concrete_strength(concrete_strength)?;
    Ok(annex.node_coefficients[node as usize] * annex.softened_strength(fck))
}

/// A symmetric deep beam, in which a strut runs from each half of the load to a support.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DeepBeam {
    /// The force R on one support, in N.
    pub reaction: f64,
    /// The distance from the support's centre to the resultant of its load, in mm: a quarter of
    /// the span under a uniform load.
    pub shear_span: f64,
    /// z in mm: about 0.62 of the height, for a uniformly loaded beam as high as it is long.
    pub lever_arm: f64,
    /// t in mm.
    pub thickness: f64,
    /// a, the length of the bearing along the span, in mm.
    pub bearing_length: f64,
    /// u, twice the height of the tie above the soffit, in mm.
    pub tie_height: f64,
    /// The load on the bottom edge, which has to be hung up, in N/mm.
    pub hanging_load: f64,
    /// fck in MPa.
    pub concrete_strength: f64,
    /// fyk in MPa.
    pub yield_strength: f64,
}

/// The forces, steel and stresses of a [`DeepBeam`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// φ, the angle between strut and tie.
    pub strut_angle_degrees: f64,
    /// The compression C = R/sin φ, in N.
    pub strut_force: f64,
    /// The tension T = R/tan φ, in N.
    pub tie_force: f64,
    /// T/fyd, in mm².
    pub tie_area: f64,
    /// The vertical steel for the hanging load, in mm²/mm.
    pub hanger_area: f64,
    /// The strut's width a sin φ + u cos φ at the node, in mm.
    pub strut_width: f64,
    /// The pressure on the bearing, in MPa.
    pub bearing_stress: f64,
    /// The compressive stress in the strut at the node, in MPa.
    pub strut_stress: f64,
    /// The limit on both stresses, in MPa.
    pub node_strength: f64,
    /// The greater stress over that limit.
    pub utilisation: f64,
}

/// Sizes the tie (6.5.3) and checks the node over the support (6.5.4(4)b). The anchorage of the tie
/// and the tension across the strut are not checked.
pub fn design(beam: &DeepBeam, annex: &NationalAnnex) -> Result<Design> {
    let node_strength = node_strength(Node::OneTie, beam.concrete_strength, annex)?;
    let fyd = annex.factors.design_steel(require::yield_strength(beam.yield_strength)?);
    let reaction = require::non_negative("reaction", beam.reaction)?;
    let thickness = require::positive("thickness", beam.thickness)?;
    let bearing = require::positive("bearing_length", beam.bearing_length)?;
    let rise = require::positive("lever_arm", beam.lever_arm)?;
    let angle = rise.atan2(require::positive("shear_span", beam.shear_span)?);
    let (sin, cos) = angle.sin_cos();
    let (strut_force, tie_force) = (reaction / sin, reaction * cos / sin);
    let strut_width = bearing * sin + require::non_negative("tie_height", beam.tie_height)? * cos;
    let bearing_stress = reaction / (bearing * thickness);
    let strut_stress = strut_force / (strut_width * thickness);
    Ok(Design {
        strut_angle_degrees: angle.to_degrees(),
        strut_force,
        tie_force,
        tie_area: tie_force / fyd,
        hanger_area: require::non_negative("hanging_load", beam.hanging_load)? / fyd,
        strut_width,
        bearing_stress,
        strut_stress,
        node_strength,
        utilisation: bearing_stress.max(strut_stress) / node_strength,
    })
}
