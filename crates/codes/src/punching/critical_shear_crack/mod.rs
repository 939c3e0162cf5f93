//! The critical shear crack theory of Muttoni (2008) and Fernández Ruiz & Muttoni (2009).
//!
//! A shear crack, whose width grows with the slab's rotation ψ times its depth d, cuts the strut
//! to the column. The slab punches where its rising load-rotation curve meets the falling
//! criterion
//!
//! ```text
//! V_R = 0.75 b0 dv √fc/(1 + 15 ψ d/(16 + dg))
//! ```
//!
//! with b0 at dv/2 from the column. The theory predicts mean strengths from mean properties, here
//! for concentrically loaded inner columns. Its design form, which also covers edges, heads and
//! eccentricity, is [`model_code_2010`](super::model_code_2010).

mod axisymmetric;

use std::f64::consts::FRAC_PI_4;

pub use axisymmetric::{AxisymmetricSlab, Bending};

use super::{Anchorage, Column, Failure, LoadRotation, Mode, ShearReinforcement, Slab, weakest};
use crate::error::{Result, require};
use crate::root::first_crossing;

/// The failure criterion V_R in N, at a `rotation` in radians, and the mode that sets it.
///
/// With shear reinforcement it is the least of three (Fernández Ruiz & Muttoni 2009):
///
/// - crushing, λ V_R, with λ = 3 for studs and otherwise 2;
/// - V_R outside the bars, on a perimeter d/2 beyond them of which no bar serves more than 4 d;
/// - V_R plus the forces in the bars that cross a 45° crack.
///
/// The crack opens by w = 0.5 ψ h cos(α − 45°) along a bar that it crosses at the height h. The
/// bar's stress is taken as the greater of Es w/l, as if smooth and anchored at its ends, and
/// √(4 τb Es w/φ), as if long and bonded. That law is an assumption of this library.
pub fn resistance(column: &Column, slab: &Slab, rotation: f64) -> Result<(f64, Mode)> {
    Ok(criterion(column, slab)?(require::non_negative("rotation", rotation)?))
}

/// The failure of an axisymmetric slab, on the load-rotation curve of Muttoni (2008). The mode is
/// [`Mode::Flexure`] if the slab forms its mechanism before it punches.
pub fn capacity(column: &Column, slab: &Slab, model: &AxisymmetricSlab) -> Result<Failure> {
    let (criterion, curve) = (criterion(column, slab)?, model.curve(column, slab)?);
    let margin = |rotation| criterion(rotation).0 - curve.force(rotation);
    let rotation = first_crossing(&margin, 1.0).unwrap_or(1.0);
    let force = curve.force(rotation);
    let yielded = force >= (1.0 - 1e-9) * curve.flexural_capacity() || rotation == 1.0;
    Ok(Failure {
        force,
        rotation,
        mode: if yielded { Mode::Flexure } else { criterion(rotation).1 },
    })
}

/// The failure of a slab whose load-rotation curve comes from an analysis or a test.
pub fn capacity_on_curve(column: &Column, slab: &Slab, curve: &LoadRotation) -> Result<Failure> {
    curve.failure(&criterion(column, slab)?)
}

fn require_plain_inner(column: &Column) -> Result<()> {
    let plain = column.head.is_none() && column.edges == [None; 2];
    require::valid("column", plain, "free edges and heads need the Model Code 2010 check")
}

fn criterion(column: &Column, slab: &Slab) -> Result<impl Fn(f64) -> (f64, Mode)> {
    require_plain_inner(column)?;
    let (d, dv) = (slab.effective_depth, slab.shear_depth);
    let inner_area = column.shade(column.outline(0.5 * dv), 5.0 * dv, false)?.length() * dv;
    let outer_area = slab.reinforcement.as_ref().map(|bars| -> Result<f64> {
        let (outer, share) = bars.outer_perimeter(column, 0.5 * d, 4.0 * d);
        Ok(share * column.shade(outer, 5.0 * dv, false)?.length() * bars.outer_depth(dv)?)
    });
    let outer_area = outer_area.transpose()?;
    Ok(move |rotation: f64| {
        let opening = rotation * d / (16.0 + slab.aggregate_size);
        let strength = 0.75 * slab.concrete_strength.sqrt() / (1.0 + 15.0 * opening);
        let concrete = strength * inner_area;
        let Some(bars) = &slab.reinforcement else { return (concrete, Mode::Punching) };
        let lambda = if bars.anchorage == Anchorage::Studs { 3.0 } else { 2.0 };
        let outside = outer_area.map(|area| (strength * area).max(concrete));
        weakest(
            (concrete + bar_forces(bars, slab, rotation), Mode::WithinReinforcement),
            &[(Some(lambda * concrete), Mode::Crushing), (outside, Mode::OutsideReinforcement)],
        )
    })
}

/// The vertical force in the bars that the crack crosses. At 45°, it does so at a height equal to
/// their distance from the column.
fn bar_forces(bars: &ShearReinforcement, slab: &Slab, rotation: f64) -> f64 {
    let (es, sin) = (slab.steel_modulus, bars.angle.sin());
    let length = (slab.effective_depth - bars.cover) / sin;
    let crossed = bars.rings.iter().filter(|ring| ring.distance <= slab.shear_depth);
    let forces = crossed.map(|ring| {
        let opening = 0.5 * rotation * ring.distance * (bars.angle - FRAC_PI_4).cos();
        let bonded = (4.0 * bars.bond_strength * es * opening / bars.diameter).sqrt();
        bonded.max(es * opening / length).min(bars.yield_strength) * bars.area(ring.bars) * sin
    });
    forces.sum()
}
