//! Detailing rules for the shear reinforcement of slabs, on which the resistances rely.

use super::{Column, Ring, Slab};
use crate::shear::minimum_stirrup_ratio;

/// A detailing rule that is not met.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule, in words.
    pub rule: &'static str,
    /// The value found, in mm or mm².
    pub value: f64,
    /// The limit that it passes.
    pub limit: f64,
}

fn at_most(rule: &'static str, value: f64, limit: f64) -> Option<Violation> {
    (value > limit).then_some(Violation { rule, value, limit })
}

fn at_least(rule: &'static str, value: f64, limit: f64) -> Option<Violation> {
    (value < limit).then_some(Violation { rule, value, limit })
}

fn tangential_spacing(column: &Column, ring: &Ring) -> f64 {
    column.support().outline(ring.distance).length() / f64::from(ring.bars)
}

/// The rules of EN 1992-1-1:2004, 9.4.3, that the slab's shear reinforcement breaks, if it has any.
pub fn eurocode2(column: &Column, slab: &Slab) -> Vec<Violation> {
    let Some(bars) = &slab.reinforcement else { return Vec::new() };
    let (d, radial) = (slab.effective_depth, bars.radial_spacing());
    let (sin, cos) = bars.angle.sin_cos();
    let ratio = minimum_stirrup_ratio(slab.concrete_strength, bars.yield_strength);
    let mut found = vec![
        at_most("first ring within 0.5 d of the support", bars.rings[0].distance, 0.5 * d),
        at_most("radial spacing at most 0.75 d", radial, 0.75 * d),
    ];
    for ring in &bars.rings {
        let spacing = tangential_spacing(column, ring);
        found.push(if ring.distance <= 2.0 * d {
            at_most("tangential spacing inside u1 at most 1.5 d", spacing, 1.5 * d)
        } else {
            at_most("tangential spacing outside u1 at most 2 d", spacing, 2.0 * d)
        });
        let least = ratio * radial * spacing / (1.5 * sin + cos);
        found.push(at_least("least area of one leg (eq. 9.11)", bars.area(1), least));
    }
    found.into_iter().flatten().collect()
}

/// The rules of Model Code 2010, 7.13.5.3, that the slab's shear reinforcement breaks, if it has
/// any.
pub fn model_code_2010(column: &Column, slab: &Slab) -> Vec<Violation> {
    const DIAMETERS: [(f64, f64); 5] =
        [(180.0, 14.0), (220.0, 16.0), (260.0, 18.0), (340.0, 20.0), (600.0, 25.0)];
    let Some(bars) = &slab.reinforcement else { return Vec::new() };
    let (dv, first) = (slab.shear_depth, bars.rings[0].distance);
    let largest = DIAMETERS.iter().find(|row| dv <= row.0).map_or(30.0, |row| row.1);
    let second_ring = tangential_spacing(column, &bars.rings[1]);
    let radial_limit = (0.75 * dv).min(300.0);
    let found = [
        at_least("dv at least 160 mm", dv, 160.0),
        at_least("first ring at least 0.35 dv from the support", first, 0.35 * dv),
        at_most("first ring within 0.75 dv of the support", first, 0.75 * dv),
        at_most("radial spacing at most 0.75 dv and 300 mm", bars.radial_spacing(), radial_limit),
        at_most("tangential spacing in the second ring at most 1.5 dv", second_ring, 1.5 * dv),
        at_most("cover on the compression face at most dv/6", bars.cover, dv / 6.0),
        at_most("largest diameter for this depth", bars.diameter, largest),
    ];
    found.into_iter().flatten().collect()
}
