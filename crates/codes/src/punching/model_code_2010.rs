//! Punching to fib Model Code 2010, section 7.3.5, at levels of approximation I to IV.
//!
//! The resistance falls as the slab rotates, so there are two operations. [`verify`] finds the
//! rotation and the resistance under a given load. [`capacity`] finds the load that equals its own
//! resistance. They agree on whether a slab holds, but the resistance under a load is not the
//! capacity.

use std::f64::consts::PI;

use super::load::Spread;
pub use super::rotation::Level;
use super::rotation::Response;
use super::{
    Anchorage, Column, Failure, Load, Mode, Perimeter, Position, ShearReinforcement, Slab, weakest,
};
use crate::PartialFactors;
use crate::error::{Result, require};
use crate::root::first_crossing;
use crate::shear::aggregate_factor;

/// The result of [`verify`]. Forces are in N.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// V_Rd at the rotation under the load: the least of the resistances that apply.
    pub resistance: f64,
    /// Which of them that is.
    pub mode: Mode,
    /// V_Ed/V_Rd.
    pub utilisation: f64,
    /// Why the result is in doubt, if it is.
    pub caveat: Option<crate::Caveat>,
    /// ψ in radians.
    pub rotation: f64,
    /// k_ψ.
    pub rotation_factor: f64,
    /// ke.
    pub eccentricity_factor: f64,
    /// b0 = ke b1,red, in mm.
    pub perimeter: f64,
    /// V_Rd,c.
    pub concrete: f64,
    /// V_Rd,max. Without shear reinforcement, the most that ordinary bars could give.
    pub crushing: f64,
    /// The support force at which m_Ed reaches m_Rd, at levels II and III.
    pub flexure: Option<f64>,
    /// V_Rd,c inside the column's head, if the perimeter fits in it.
    pub within_head: Option<f64>,
    /// What the shear reinforcement gives and needs, if there is any.
    pub reinforcement: Option<ReinforcementCheck>,
}

/// The part of a [`Verification`] that concerns shear reinforcement.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ReinforcementCheck {
    /// σ_swd in MPa.
    pub stress: f64,
    /// ΣAsw in mm², the bars from 0.35 dv to dv from the support.
    pub area: f64,
    /// V_Rd,s in N.
    pub steel: f64,
    /// V_Rd,c outside the bars, in N.
    pub outside: f64,
    /// The ΣAsw in mm² for V_Rd,c + V_Rd,s = V_Ed. It is infinite if bars are needed but prestress
    /// keeps the slab from rotating.
    pub required_area: f64,
    /// The ΣAsw in mm² for ΣAsw ke fywd = 0.5 V_Ed, which ensures a ductile failure. Where bars are
    /// needed, compare it with `area`: it does not enter the resistance.
    pub minimum_area: f64,
    /// The b0 in mm that is needed outside the bars.
    pub required_outer_perimeter: f64,
}

/// The reduced basic control perimeter b1,red (7.3.5.2). It lies dv/2 from the support, counts at
/// most 3 dv of a straight side, and is less the shadows of openings within 5 dv.
pub fn control_perimeter(column: &Column, slab: &Slab) -> Result<Perimeter> {
    reduced_perimeter(&column.support(), slab.shear_depth)
}

fn reduced_perimeter(area: &Column, dv: f64) -> Result<Perimeter> {
    area.shade(area.outline(0.5 * dv).limit_sides(3.0 * dv), 5.0 * dv, false)
}

/// Checks a slab at the rotation that the load causes (7.3.5.3).
///
/// ```text
/// V_Rd,c   = k_ψ (√fck/γc) b0 dv,   k_ψ = min(1/(1.5 + 0.9 k_dg ψ d), 0.6)
/// V_Rd,s   = ΣAsw ke σ_swd sin α
/// σ_swd    = min((Es ψ/6)(sin α + cos α)(sin α + (fbd/fywd)(d/φw)), fywd)
/// V_Rd,max = min(k_sys k_ψ, 1)(√fck/γc) b0 dv
/// b0       = ke b1,red,   ke = 1/(1 + eu/bu)
/// ```
///
/// eu is the distance of the resultant from the centroid of b1, and bu the diameter of the circle
/// with the area inside b1. Outside shear reinforcement the perimeter lies dv/2 beyond the last
/// ring, and no bar serves more than 3 dv. The bars never lower the resistance below V_Rd,c. The
/// force must be above 0.
pub fn verify(
    column: &Column,
    slab: &Slab,
    load: &Load,
    level: &Level,
    factors: &PartialFactors,
) -> Result<Verification> {
    let (criterion, response) = prepare(column, slab, load, level, factors)?;
    Ok(criterion.at(load.force, response.rotation(load.force)?, response.flexural_limit()))
}

/// The force V = V_Rd(ψ(V)) at which the slab fails, at the eccentricity of `load` (7.3.5.4). The
/// moments of level III grow in proportion to the force.
pub fn capacity(
    column: &Column,
    slab: &Slab,
    load: &Load,
    level: &Level,
    factors: &PartialFactors,
) -> Result<Failure> {
    let (criterion, response) = prepare(column, slab, load, level, factors)?;
    let at = |rotation| {
        let check = criterion.at(load.force, rotation, response.flexural_limit());
        (check.resistance, check.mode)
    };
    if let Level::IV(curve) = level {
        return curve.failure(&at);
    }
    // Only the curve of level IV can lack a rotation.
    let margin = |force| response.rotation(force).map_or(0.0, |rotation| at(rotation).0 - force);
    // As k_sys k_ψ ≤ 1, the slab has failed well below this force.
    let bound = 2.0 * criterion.strength * criterion.perimeter * slab.shear_depth;
    let force = first_crossing(&margin, bound).unwrap_or(bound);
    let rotation = response.rotation(force)?;
    Ok(Failure { force, rotation, mode: at(rotation).1 })
}

/// All that the resistance depends on besides the rotation.
struct Criterion<'a> {
    slab: &'a Slab,
    factors: &'a PartialFactors,
    /// √fck/γc.
    strength: f64,
    eccentricity_factor: f64,
    perimeter: f64,
    /// b0 inside the head, and the head's depth.
    head: Option<(f64, f64)>,
    /// The bars, with b0 and dv outside them.
    bars: Option<(&'a ShearReinforcement, f64, f64)>,
}

fn prepare<'a>(
    column: &Column,
    slab: &'a Slab,
    load: &Load,
    level: &'a Level,
    factors: &'a PartialFactors,
) -> Result<(Criterion<'a>, Response<'a>)> {
    factors.validate()?;
    require::positive("force", load.force)?;
    let (dv, support) = (slab.shear_depth, column.support());
    let position = Position::of(support.open_sides(0.5 * dv));
    let (ke, eu) = eccentricity(&support.outline(0.5 * dv), position, load);

    let head = column.head.filter(|head| head.projection > 0.5 * (dv + head.depth));
    let head = head.map(|head| -> Result<_> {
        let (ke, _) = eccentricity(&column.outline(0.5 * (dv + head.depth)), position, load);
        Ok((ke * reduced_perimeter(column, dv + head.depth)?.length(), head.depth))
    });
    let bars = slab.reinforcement.as_ref().map(|bars| -> Result<_> {
        let (outer, share) = bars.outer_perimeter(&support, 0.5 * dv, 3.0 * dv);
        let (ke, _) = eccentricity(&outer, position, load);
        let length = ke * share * support.shade(outer, 5.0 * dv, false)?.length();
        Ok((bars, length, bars.outer_depth(dv)?))
    });
    let criterion = Criterion {
        slab,
        factors,
        strength: slab.concrete_strength.sqrt() / factors.concrete,
        eccentricity_factor: ke,
        perimeter: ke * reduced_perimeter(&support, dv)?.length(),
        head: head.transpose()?,
        bars: bars.transpose()?,
    };
    Ok((criterion, Response::new(level, &support, slab, load.force, eu, factors)?))
}

/// ke and eu (7.3.5.2). A given ke implies an eu, which is then taken to act in both directions.
fn eccentricity(perimeter: &Perimeter, position: Position, load: &Load) -> (f64, [f64; 2]) {
    let bu = (4.0 * perimeter.enclosed_area() / PI).sqrt();
    let ke = match load.spread {
        Spread::Moments(moments) => {
            let centroid = perimeter.centroid();
            let eu = [0, 1].map(|i| moments[i] / load.force - centroid[i]);
            return (1.0 / (1.0 + eu[0].hypot(eu[1]) / bu), eu);
        }
        Spread::Braced => [0.90, 0.70, 0.65][position as usize],
        Spread::Concentration(factor) => 1.0 / factor,
    };
    (ke, [bu * (1.0 / ke - 1.0); 2])
}

impl Criterion<'_> {
    fn rotation_factor(&self, rotation: f64, depth: f64) -> f64 {
        let k_dg = aggregate_factor(self.slab.aggregate_size, self.slab.concrete_strength);
        (1.0 / (1.5 + 0.9 * k_dg * rotation * depth)).min(0.6)
    }

    fn at(&self, force: f64, rotation: f64, flexure: Option<f64>) -> Verification {
        let (d, dv, ke) =
            (self.slab.effective_depth, self.slab.shear_depth, self.eccentricity_factor);
        let k_psi = self.rotation_factor(rotation, d);
        let concrete = k_psi * self.strength * self.perimeter * dv;
        let k_sys = match self.bars.map(|(bars, ..)| bars.anchorage) {
            None | Some(Anchorage::Ordinary) => 2.0,
            Some(Anchorage::Stirrups) => 2.4,
            Some(Anchorage::Studs) => 2.8,
        };
        let crushing = (k_sys * k_psi).min(1.0) * self.strength * self.perimeter * dv;
        let within_head = self.head.map(|(perimeter, depth)| {
            self.rotation_factor(rotation, d + depth) * self.strength * perimeter * (dv + depth)
        });
        let reinforcement = self.bars.map(|(bars, outer_perimeter, outer_depth)| {
            let (sin, cos) = bars.angle.sin_cos();
            let fywd = self.factors.design_steel(bars.yield_strength);
            let bond = bars.bond_strength / fywd * d / bars.diameter;
            let stress =
                (self.slab.steel_modulus * rotation / 6.0 * (sin + cos) * (sin + bond)).min(fywd);
            let area = bars.area_between(0.35 * dv, dv);
            let per_length = k_psi * self.strength * outer_depth;
            ReinforcementCheck {
                stress,
                area,
                steel: area * ke * stress * sin,
                outside: per_length * outer_perimeter,
                required_area: if force > concrete {
                    (force - concrete) / (ke * stress * sin)
                } else {
                    0.0
                },
                minimum_area: 0.5 * force / (ke * fywd),
                required_outer_perimeter: force / per_length,
            }
        });
        let (resistance, mode) = weakest(
            reinforcement.map_or((concrete, Mode::Punching), |bars| {
                (concrete + bars.steel, Mode::WithinReinforcement)
            }),
            &[
                (Some(crushing), Mode::Crushing),
                (reinforcement.map(|bars| bars.outside.max(concrete)), Mode::OutsideReinforcement),
                (within_head, Mode::WithinHead),
                (flexure, Mode::Flexure),
            ],
        );
        Verification {
            resistance,
            mode,
            utilisation: force / resistance,
            caveat: self.slab.caveat(),
            rotation,
            rotation_factor: k_psi,
            eccentricity_factor: ke,
            perimeter: self.perimeter,
            concrete,
            crushing,
            flexure,
            within_head,
            reinforcement,
        }
    }
}
