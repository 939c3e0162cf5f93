//! Punching to EN 1992-1-1:2004, section 6.4, with amendment A1:2014.

use super::load::Spread;
use super::{Column, Load, Mode, Perimeter, Position, ShearReinforcement, Slab, weakest};
use crate::error::{Result, require};
use crate::{Caveat, NationalAnnex};

/// The result of [`verify`]. Forces are support forces in N, at the load's eccentricity.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// V_Rd, the least of the resistances that apply.
    pub resistance: f64,
    /// Which of them that is.
    pub mode: Mode,
    /// V_Ed/V_Rd. Under a moment alone, the ratio of the stresses.
    pub utilisation: f64,
    /// β, the peak over the mean shear on u1. It is infinite under a moment alone.
    pub concentration: f64,
    /// u1 in mm, less the shadows of openings.
    pub perimeter: f64,
    /// u0 in mm, at the column's face, less the shadows of openings.
    pub face_perimeter: f64,
    /// v_Ed on u1, in MPa.
    pub stress: f64,
    /// v_Rd,c in MPa.
    pub concrete_strength: f64,
    /// v_Rd,max in MPa.
    pub crushing_strength: f64,
    /// The resistance on u1 without shear reinforcement.
    pub concrete: f64,
    /// The resistance on u0.
    pub crushing: f64,
    /// The resistance on u1 with the shear reinforcement, if there is any.
    pub within_reinforcement: Option<f64>,
    /// The resistance outside the shear reinforcement, if there is any.
    pub outside_reinforcement: Option<f64>,
    /// The resistance inside a head with lH > 2 hH.
    pub within_head: Option<f64>,
    /// u_out in mm, the perimeter that needs no shear reinforcement (eq. 6.54).
    pub required_outer_perimeter: f64,
    /// Asw/sr in mm²/mm, for v_Rd,cs = v_Ed with the slab's shear bars, or else with vertical bars
    /// of its flexural steel (eq. 6.52). None are needed while v_Ed ≤ v_Rd,c. It is infinite where
    /// v_Ed > k_max v_Rd,c, as no amount is enough.
    pub required_reinforcement: f64,
    /// Why the result is in doubt, if it is.
    pub caveat: Option<Caveat>,
}

/// The basic control perimeter u1, 2d from the support (6.4.2). It is less the shadows of openings
/// within 6d, and a circle round a small rectangular head (eqs. 6.34 and 6.35).
pub fn control_perimeter(column: &Column, slab: &Slab) -> Result<Perimeter> {
    let d = slab.effective_depth;
    column.support().shade(loaded_area(column, d).outline(2.0 * d), 6.0 * d, true)
}

/// Checks a slab at a column (6.4.3 to 6.4.5).
///
/// ```text
/// v_Ed     = β V_Ed/(u d)
/// v_Rd,c   = max(C k (100 ρ fck)^(1/3), v_min) + k1 σcp          on u1 and u_out (eq. 6.47)
/// v_Rd,cs  = 0.75 v_Rd,c + 1.5 (d/sr) Asw fywd,ef sin α/(u1 d)   on u1 (eq. 6.52)
///          ≤ k_max v_Rd,c
/// v_Rd,max = 0.4 ν fcd                                           on u0 (eq. 6.53)
/// ```
///
/// β follows eqs. 6.39 to 6.46, on the perimeter without openings. Asw is the lightest ring within
/// 2d and sr the widest gap between rings. On u_out no bar serves more than 2d (figure 6.22).
/// Shear reinforcement never lowers the resistance below that without it.
pub fn verify(
    column: &Column,
    slab: &Slab,
    load: &Load,
    annex: &NationalAnnex,
) -> Result<Verification> {
    annex.validate()?;
    let (d, support) = (slab.effective_depth, column.support());
    let u1 = control_perimeter(column, slab)?.length();
    let (beta, demand) = concentration(&loaded_area(column, d), d, load, annex);
    let strength = concrete_strength(slab, d, annex)?;

    // Until the end, resistances are values of β V, which stays finite under a moment alone.
    let concrete = strength * u1 * d;
    let face_depth = d + column.head.map_or(0.0, |head| head.depth);
    let u0 = face_perimeter(column, face_depth)?;
    let mut crushing_strength =
        annex.punching_crushing_coefficient * annex.cracked_strength(slab.concrete_strength);
    if let Some(cap) = annex.punching_crushing_cap {
        // The limit holds β too. A moment alone would leave nothing of it.
        require::that(
            "force",
            load.force,
            beta.is_finite(),
            "above 0 where v_Rd,max depends on β",
        )?;
        crushing_strength = crushing_strength.min(cap * strength * u1 / (beta * u0));
    }
    let crushing = crushing_strength * u0 * face_depth;

    let bars = slab.reinforcement.as_ref();
    let fywk = bars.map_or(slab.yield_strength, |bars| bars.yield_strength);
    let effective_strength = (250.0 + 0.25 * d).min(annex.factors.design_steel(fywk));
    let per_area = 1.5 * d * effective_strength * bars.map_or(1.0, |bars| bars.angle.sin());
    let most = annex.punching_reinforcement_cap.map_or(f64::INFINITY, |cap| cap * concrete);
    let within = bars
        .map(|bars| (0.75 * concrete + per_area * ring_density(bars, d)).max(concrete).min(most));
    let outside = bars.map(|bars| -> Result<f64> {
        let (outer, share) =
            bars.outer_perimeter(&support, annex.outer_perimeter_distance * d, 2.0 * d);
        Ok((strength * share * support.shade(outer, 6.0 * d, true)?.length() * d).max(concrete))
    });
    let outside = outside.transpose()?;

    let wide_head = column.head.filter(|head| head.projection > 2.0 * head.depth);
    let head = wide_head.map(|_| -> Result<f64> {
        let inner = column.shade(column.outline(2.0 * face_depth), 6.0 * face_depth, true)?;
        let (_, inner_demand) = concentration(column, face_depth, load, annex);
        let conversion = if inner_demand > 0.0 { demand / inner_demand } else { 1.0 };
        Ok(conversion * concrete_strength(slab, face_depth, annex)? * inner.length() * face_depth)
    });
    let head = head.transpose()?;

    let (resistance, mode) = weakest(
        within.map_or((concrete, Mode::Punching), |force| (force, Mode::WithinReinforcement)),
        &[
            (Some(crushing), Mode::Crushing),
            (outside, Mode::OutsideReinforcement),
            (head, Mode::WithinHead),
        ],
    );
    Ok(Verification {
        resistance: resistance / beta,
        mode,
        utilisation: demand / resistance,
        concentration: beta,
        perimeter: u1,
        face_perimeter: u0,
        stress: demand / (u1 * d),
        concrete_strength: strength,
        crushing_strength,
        concrete: concrete / beta,
        crushing: crushing / beta,
        within_reinforcement: within.map(|force| force / beta),
        outside_reinforcement: outside.map(|force| force / beta),
        within_head: head.map(|force| force / beta),
        required_outer_perimeter: demand / (strength * d),
        required_reinforcement: if demand > most {
            f64::INFINITY
        } else {
            (demand - 0.75 * concrete).max(0.0) / per_area
        },
        caveat: slab.caveat(),
    })
}

/// The area that u1 is drawn round (6.4.2(8) and (9)).
fn loaded_area(column: &Column, d: f64) -> Column {
    let mut area = column.support();
    let small_head = column.head.is_some_and(|head| head.projection <= 2.0 * head.depth);
    if small_head && !area.is_circular() && area.open_sides(2.0 * d) == [false; 2] {
        let [l1, l2] = area.sides();
        area.radius = (0.56 * (l1 * l2).sqrt()).min(0.69 * l1.min(l2));
        (area.half_sides, area.edges) = ([0.0; 2], [None; 2]);
    }
    area
}

/// v_Rd,c where the slab's bars lie at the given depth.
fn concrete_strength(slab: &Slab, depth: f64, annex: &NationalAnnex) -> Result<f64> {
    let (thinning, stress) = (slab.effective_depth / depth, slab.in_plane_stress);
    let k1 = if stress > 0.0 {
        annex.punching_tension_coefficient
    } else {
        annex.punching_compression_coefficient
    };
    let ratio = thinning * slab.mean_steel_ratio();
    let strength =
        annex.shear_strength(depth, ratio, slab.concrete_strength) - k1 * thinning * stress;
    require::that("in_plane_stress", stress, strength > 0.0, "low enough to leave a resistance")?;
    Ok(strength)
}

/// u0 (6.4.5(3)). For a circular column at an edge, c1 = c2 is a quarter of the circumference.
fn face_perimeter(column: &Column, d: f64) -> Result<f64> {
    let [cx, cy] =
        column.half_sides.map(|half| 2.0 * half + std::f64::consts::FRAC_PI_2 * column.radius);
    let length = match column.open_sides(2.0 * d) {
        [false, false] => 2.0 * (cx + cy),
        [true, false] => cy + (3.0 * d).min(2.0 * cx),
        [false, true] => cx + (3.0 * d).min(2.0 * cy),
        [true, true] => (3.0 * d).min(cx + cy),
    };
    let face = column.outline(0.0);
    Ok(length / face.length() * column.shade(face, 6.0 * d, true)?.length())
}

/// Asw/sr.
fn ring_density(bars: &ShearReinforcement, d: f64) -> f64 {
    let within = bars.rings.iter().filter(|ring| ring.distance <= 2.0 * d);
    bars.area(within.map(|ring| ring.bars).min().unwrap_or(0)) / bars.radial_spacing()
}

/// β and β V_Ed (6.4.3).
fn concentration(area: &Column, d: f64, load: &Load, annex: &NationalAnnex) -> (f64, f64) {
    let position = Position::of(area.open_sides(2.0 * d));
    let (factor, from_moments) = match load.spread {
        Spread::Concentration(beta) => (beta, 0.0),
        Spread::Braced => (annex.braced_concentrations[position as usize], 0.0),
        Spread::Moments(moments) => moment_transfer(area, d, load.force, moments),
    };
    let beta = if from_moments > 0.0 { factor + from_moments / load.force } else { factor };
    (beta, factor * load.force + from_moments)
}

/// The a and b of β V = a V + b.
fn moment_transfer(area: &Column, d: f64, force: f64, moments: [f64; 2]) -> (f64, f64) {
    let (open, perimeter, sides) = (area.open_sides(2.0 * d), area.outline(2.0 * d), area.sides());
    let (u1, moduli) = (perimeter.length(), perimeter.plastic_moduli());
    // Eq. 6.39, for a moment that acts along the axis i.
    let term =
        |i: usize, aspect: f64, moment: f64| shear_share(aspect) * moment.abs() * u1 / moduli[i];
    let general = |i: usize, moment: f64| term(i, sides[i] / sides[1 - i], moment);

    if open == [false; 2] {
        let [mx, my] = moments;
        let from_moments = if area.is_circular() {
            general(0, mx.hypot(my)) // Eq. 6.42.
        } else if mx != 0.0 && my != 0.0 {
            1.8 * (mx / (sides[1] + 4.0 * d)).hypot(my / (sides[0] + 4.0 * d)) // Eq. 6.43.
        } else {
            general(0, mx) + general(1, my)
        };
        return (1.0, from_moments);
    }
    if (0..2).any(|i| open[i] && moments[i] < 0.0) {
        // Towards a free edge: eq. 6.39 about the centroid of the perimeter.
        let centroid = perimeter.centroid();
        return (1.0, (0..2).map(|i| general(i, moments[i] - force * centroid[i])).sum());
    }
    // Towards the interior: uniform shear on the reduced perimeter u1* (eqs. 6.44 and 6.46).
    let end = |i: usize| ((1.5 * d).min(0.5 * sides[i]) - 0.5 * sides[i]).max(-area.half_sides[i]);
    let reduced = area.trace(2.0 * d, [0, 1].map(|i| open[i].then(|| end(i))));
    let along_edge = (0..2).filter(|&i| !open[i]);
    let from_moments = along_edge.map(|i| term(i, 0.5 * sides[1 - i] / sides[i], moments[i])).sum();
    (u1 / reduced.length(), from_moments)
}

/// k, the share of a moment that uneven shear carries, at the aspect ratio c1/c2 (table 6.1).
fn shear_share(aspect: f64) -> f64 {
    0.45 + 0.3 * (aspect.clamp(0.5, 1.0) - 0.5) + 0.1 * (aspect.clamp(1.0, 3.0) - 1.0)
}
