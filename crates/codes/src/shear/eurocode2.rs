//! Shear to EN 1992-1-1:2004, section 6.2.

use super::{Section, Truss};
use crate::error::{Result, require};
use crate::{CodeError, NationalAnnex};

/// V_Rd,c in N, the resistance without shear reinforcement (6.2.2(1), eq. 6.2):
///
/// ```text
/// V_Rd,c = [max(C k (100 ρ fck)^(1/3), v_min) + k1 σcp] bw d
/// k = min(1 + √(200/d), 2),  ρ = min(As/(bw d), 0.02),  σcp = min(−N/Ac, 0.2 fcd)
/// ```
///
/// `axial_stress` is N/Ac in MPa, **positive in tension**. Enough tension leaves a resistance of 0.
pub fn concrete_resistance(
    section: &Section,
    axial_stress: f64,
    annex: &NationalAnnex,
) -> Result<f64> {
    annex.validate()?;
    let fck = section.concrete_strength;
    let compression = -require::finite("axial_stress", axial_stress)?;
    let sigma_cp = compression.min(0.2 * annex.factors.design_concrete(fck));
    let k1 = if sigma_cp > 0.0 { annex.compression_coefficient } else { annex.tension_coefficient };
    let web = section.width * section.effective_depth;
    let strength = annex.shear_strength(section.effective_depth, section.steel_area / web, fck);
    Ok((strength + k1 * sigma_cp).max(0.0) * web)
}

/// V_Rd,s and V_Rd,max at a chosen cot θ, for a section with stirrups (6.2.3, eqs. 6.13, 6.14):
///
/// ```text
/// V_Rd,s   = (Asw/s) z fywd (cot θ + cot α) sin α
/// V_Rd,max = αcw bw z ν fcd (cot θ + cot α)/(1 + cot² θ)
/// ```
pub fn truss(section: &Section, strut_cotangent: f64, annex: &NationalAnnex) -> Result<Truss> {
    let at = trusses(section, annex)?;
    let [steepest, flattest] = annex.strut_cotangents;
    Ok(at(require::between("strut_cotangent", strut_cotangent, steepest, flattest)?))
}

/// The [`truss`] at the permitted strut angle, of 45° or less, that carries most (6.2.3(2)).
pub fn strongest_truss(section: &Section, annex: &NationalAnnex) -> Result<Truss> {
    let [steepest, flattest] = annex.strut_cotangents;
    Ok(Truss::strongest(&trusses(section, annex)?, steepest, flattest))
}

fn trusses(section: &Section, annex: &NationalAnnex) -> Result<impl Fn(f64) -> Truss> {
    annex.validate()?;
    let reason = "a truss needs stirrups: add them, or use `concrete_resistance`";
    let stirrups = section.stirrups.ok_or(CodeError::Invalid { name: "section", reason })?;
    let strength = annex.chord_coefficient * annex.cracked_strength(section.concrete_strength);
    Ok(move |cot_theta| section.truss(&stirrups, cot_theta, strength, &annex.factors))
}

/// V_Rd in N: the greater of [`concrete_resistance`] and, with stirrups, the [`strongest_truss`]
/// (6.2.1). `axial_stress` is N/Ac in MPa, positive in tension.
pub fn resistance(section: &Section, axial_stress: f64, annex: &NationalAnnex) -> Result<f64> {
    let concrete = concrete_resistance(section, axial_stress, annex)?;
    match section.stirrups {
        Some(_) => Ok(concrete.max(strongest_truss(section, annex)?.resistance())),
        None => Ok(concrete),
    }
}

/// The shear force, in N, that a section resists from a load on its top face near a support
/// (6.2.2(6) and 6.2.3(8)):
///
/// ```text
/// V = max(V_Rd,c, 0.75 av (Asw/s) fywd sin α)/β ≤ 0.5 bw d ν fcd,   β = av/(2d) from 0.25 to 1
/// ```
///
/// `clear_span` is av, between the edges of the load and of the support, in mm. `axial_stress` is
/// N/Ac in MPa, positive in tension. Beyond av = 2d the rule does not apply, and the result is
/// the ordinary [`resistance`], which may also be used at any shorter span.
pub fn resistance_near_support(
    section: &Section,
    clear_span: f64,
    axial_stress: f64,
    annex: &NationalAnnex,
) -> Result<f64> {
    let d = section.effective_depth;
    if require::non_negative("clear_span", clear_span)? > 2.0 * d {
        return resistance(section, axial_stress, annex);
    }
    let concrete = concrete_resistance(section, axial_stress, annex)?;
    let stirrups = section.stirrups.map_or(0.0, |stirrups| {
        let fywd = annex.factors.design_steel(stirrups.yield_strength);
        0.75 * clear_span * stirrups.area_per_length * fywd * stirrups.angle.sin()
    });
    let beta = (clear_span / (2.0 * d)).max(0.25);
    let crushing = 0.5 * section.width * d * annex.cracked_strength(section.concrete_strength);
    Ok((concrete.max(stirrups) / beta).min(crushing))
}
