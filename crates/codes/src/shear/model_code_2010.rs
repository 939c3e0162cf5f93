//! Shear to fib Model Code 2010, section 7.3.3, at levels of approximation I to III.
//!
//! The control section lies d from the face of the support or from the load. At levels II and III
//! the resistance falls as the section's forces rise, so there are two operations: [`resistance`]
//! under given forces, and the [`capacity`] at which force and resistance meet.

use super::{Section, Stirrups, Truss, aggregate_factor, minimum_stirrup_ratio};
use crate::error::{Result, require};
use crate::root::bisect;
use crate::{Caveat, PartialFactors};

/// The εx at which the least strut angle reaches 45°. The bars have twice that strain.
const STEEPEST_STRAIN: f64 = 0.0025;

/// The level of approximation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Needs no forces. Struts lie at 30° or more, and at 40° or more under any axial tension.
    /// Without stirrups it holds for fck ≤ 70 MPa, dg ≥ 10 mm, fyk ≤ 600 MPa and no tension.
    I,
    /// Level I with struts from 25°, for members under significant compression or prestress.
    ICompressed,
    /// Uses the strain at mid-depth. With stirrups, the concrete adds nothing.
    II,
    /// Adds a share of the concrete to that of the stirrups. Without stirrups it is level II.
    III,
}

/// The forces at the control section.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Forces {
    /// V in N. Its sign is ignored.
    pub shear: f64,
    /// M in N·mm. Its sign is ignored.
    pub moment: f64,
    /// N in N, positive in tension.
    pub axial: f64,
    /// Δe in mm, the distance of N from mid-depth, positive towards the tension steel.
    pub axial_eccentricity: f64,
}

/// A shear resistance and its parts.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Resistance {
    /// V_Rd in N.
    pub total: f64,
    /// V_Rd,c, the share of the concrete, in N.
    pub concrete: f64,
    /// The stirrups and struts, if there are stirrups.
    pub truss: Option<Truss>,
    /// εx, the longitudinal strain at mid-depth.
    pub strain: f64,
    /// Why the result is in doubt, if it is.
    pub caveat: Option<Caveat>,
}

/// V_Rd under the given forces (7.3.3.2 without stirrups, 7.3.3.3 with them).
///
/// ```text
/// εx = (|M|/z + |V| + N (1/2 + Δe/z))/(2 Es As) ≥ 0
/// V_Rd,c = kv min(√fck, 8) z bw/γc
///
/// no stirrups  I    kv = 180/(1000 + 1.25 z)
///              II   kv = 0.4/(1 + 1500 εx) · 1300/(1000 + k_dg z)
/// stirrups     I    kv = 0,  kε = 0.55
///              II   kv = 0,  θ ≥ 20° + 10000 εx,  kε = min(1/(1.2 + 55 ε1), 0.65)
///              III  kv = 0.4/(1 + 1500 εx) (1 − V/V_Rd,max) at the least θ
/// ```
///
/// Here ε1 = εx + (εx + 0.002) cot² θ, and the struts have the strength kε η fck/γc with
/// η = min((30/fck)^(1/3), 1). Levels I and II take the angle that carries most. Level III gives
/// way to level II where it would exceed V_Rd,max. Stirrups below 0.08 √fck/fyk are an error.
///
/// Beyond εx = 0.0025 the struts stay at 45°, and levels II and III give a [`Caveat`].
pub fn resistance(
    section: &Section,
    forces: &Forces,
    level: Level,
    factors: &PartialFactors,
) -> Result<Resistance> {
    validate(section, forces, level, factors)?;
    Ok(evaluate(section, forces, level, factors))
}

/// The resistance at failure, where V = V_Rd(εx(V)) (7.3.3). The shear force and moment of
/// `forces` grow in proportion, while the axial force stays. Bending is not checked.
pub fn capacity(
    section: &Section,
    forces: &Forces,
    level: Level,
    factors: &PartialFactors,
) -> Result<Resistance> {
    validate(section, forces, level, factors)?;
    let shear_span = forces.moment / require::positive("shear", forces.shear.abs())?;
    let under = |shear: f64| {
        evaluate(section, &Forces { shear, moment: shear * shear_span, ..*forces }, level, factors)
    };
    // No web carries the full cylinder strength, raised by the least partial factor, as shear.
    let bound = 4.0 * section.concrete_strength * section.width * section.lever_arm;
    Ok(under(bisect(&|shear| under(shear).total - shear, 0.0, bound)))
}

fn validate(
    section: &Section,
    forces: &Forces,
    level: Level,
    factors: &PartialFactors,
) -> Result<()> {
    factors.validate()?;
    require::finite("shear", forces.shear)?;
    require::finite("moment", forces.moment)?;
    require::finite("axial", forces.axial)?;
    require::finite("axial_eccentricity", forces.axial_eccentricity)?;
    let fck = section.concrete_strength;
    if level == Level::ICompressed {
        require::that("axial", forces.axial, forces.axial < 0.0, "below 0 for `ICompressed`")?;
    }
    if let Some(Stirrups { area_per_length, yield_strength, angle }) = section.stirrups {
        let least = minimum_stirrup_ratio(fck, yield_strength) * section.width * angle.sin();
        let allowed = format_args!("at least {least:.4}; leave out stirrups below that minimum");
        require::that("area_per_length", area_per_length, area_per_length >= least, allowed)?;
    } else if matches!(level, Level::I | Level::ICompressed) {
        let holds = fck <= 70.0 && section.aggregate_size >= 10.0 && forces.axial <= 0.0;
        let reason = "without stirrups, level I needs fck ≤ 70 MPa, aggregate of 10 mm or more \
                      and no axial tension: use level II";
        require::valid("level", holds, reason)?;
    }
    Ok(())
}

fn evaluate(
    section: &Section,
    forces: &Forces,
    level: Level,
    factors: &PartialFactors,
) -> Resistance {
    let (z, fck) = (section.lever_arm, section.concrete_strength);
    let chord_force = forces.moment.abs() / z
        + forces.shear.abs()
        + forces.axial * (0.5 + forces.axial_eccentricity / z);
    let strain = (0.5 * chord_force / (section.steel_modulus * section.steel_area)).max(0.0);
    let concrete_at = |kv: f64| kv * fck.sqrt().min(8.0) * z * section.width / factors.concrete;
    let strain_effect = 0.4 / (1.0 + 1500.0 * strain);
    let first_level = matches!(level, Level::I | Level::ICompressed);
    let has_yielded = !first_level && strain > STEEPEST_STRAIN;
    let caveat = has_yielded.then_some(Caveat::YieldedInShear(strain)).or(section.caveat());

    let Some(stirrups) = &section.stirrups else {
        let concrete = concrete_at(if first_level {
            180.0 / (1000.0 + 1.25 * z)
        } else {
            strain_effect * 1300.0 / (1000.0 + aggregate_factor(section.aggregate_size, fck) * z)
        });
        return Resistance { total: concrete, concrete, truss: None, strain, caveat };
    };

    let truss_at = |cot_theta: f64| {
        let principal_strain = strain + (strain + 0.002) * cot_theta * cot_theta;
        let softening =
            if first_level { 0.55 } else { (1.0 / (1.2 + 55.0 * principal_strain)).min(0.65) };
        let brittleness = (30.0 / fck).cbrt().min(1.0);
        section.truss(
            stirrups,
            cot_theta,
            softening * brittleness * fck / factors.concrete,
            factors,
        )
    };
    let least_angle = match level {
        Level::I if forces.axial > 0.0 => 40.0,
        Level::I => 30.0,
        Level::ICompressed => 25.0,
        Level::II | Level::III => 20.0 + 10_000.0 * strain.min(STEEPEST_STRAIN),
    };
    let flattest = 1.0 / least_angle.to_radians().tan();
    if level == Level::III {
        let truss = truss_at(flattest);
        let reserve = (1.0 - forces.shear.abs() / truss.crushing).max(0.0);
        let concrete = concrete_at(strain_effect * reserve);
        let total = truss.stirrups + concrete;
        if total <= truss.crushing {
            return Resistance { total, concrete, truss: Some(truss), strain, caveat };
        }
    }
    let truss = Truss::strongest(&truss_at, 1.0, flattest);
    Resistance { total: truss.resistance(), concrete: 0.0, truss: Some(truss), strain, caveat }
}
