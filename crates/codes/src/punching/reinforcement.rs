//! Shear reinforcement round a column.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::{Column, Perimeter};
use crate::error::{Result, require};

/// Evenly spaced bars at one distance from the column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ring {
    /// The distance from the face of the column, or of its head, in mm.
    pub distance: f64,
    /// The number of legs or studs.
    pub bars: u32,
}

/// How well shear bars are anchored, which decides when the struts crush.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchorage {
    /// Any system: k_sys = 2.0, λ = 2.
    Ordinary,
    /// Stirrups with enough anchorage length on the compression face: k_sys = 2.4, λ = 2.
    Stirrups,
    /// Studs with heads of three diameters or more: k_sys = 2.8, λ = 3.
    Studs,
}

/// Rings of shear bars of one size.
#[derive(Debug, Clone, PartialEq)]
pub struct ShearReinforcement {
    pub(super) rings: Vec<Ring>,
    pub(super) diameter: f64,
    pub(super) yield_strength: f64,
    pub(super) cover: f64,
    pub(super) angle: f64,
    pub(super) bond_strength: f64,
    pub(super) anchorage: Anchorage,
}

impl ShearReinforcement {
    /// Vertical bars of ordinary anchorage, in two or more `rings` from the column outwards: their
    /// diameter in mm, yield strength in MPa, and cover on the compression face in mm.
    pub fn new(rings: &[Ring], diameter: f64, yield_strength: f64, cover: f64) -> Result<Self> {
        require::valid("rings", rings.len() >= 2, "shear reinforcement needs two rings or more")?;
        for ring in rings {
            require::positive("ring distance", ring.distance)?;
            require::positive("ring bars", f64::from(ring.bars))?;
        }
        let outwards = rings.is_sorted_by(|inner, outer| inner.distance < outer.distance);
        require::valid("rings", outwards, "each must lie further out than the one before")?;
        Ok(Self {
            rings: rings.to_vec(),
            diameter: require::positive("diameter", diameter)?,
            yield_strength: require::yield_strength(yield_strength)?,
            cover: require::non_negative("cover", cover)?,
            angle: FRAC_PI_2,
            bond_strength: 3.0,
            anchorage: Anchorage::Ordinary,
        })
    }

    /// Sets the bars' angle α to the plane of the slab, from 30° to 90°. A ring's distance is then
    /// that at which its bars cross a 45° crack from the column's face.
    pub fn with_angle_degrees(self, angle: f64) -> Result<Self> {
        Ok(Self {
            angle: require::between("angle_degrees", angle, 30.0, 90.0)?.to_radians(),
            ..self
        })
    }

    /// Sets the bond strength, in MPa: 0 for smooth bars. The default is 3.
    pub fn with_bond_strength(self, strength: f64) -> Result<Self> {
        Ok(Self { bond_strength: require::between("bond_strength", strength, 0.0, 50.0)?, ..self })
    }

    /// Sets the kind of anchorage.
    pub fn with_anchorage(self, anchorage: Anchorage) -> Self {
        Self { anchorage, ..self }
    }

    pub(super) fn area(&self, bars: u32) -> f64 {
        f64::from(bars) * FRAC_PI_4 * self.diameter * self.diameter
    }

    /// The area of the bars from `near` to `far` from the support.
    pub(super) fn area_between(&self, near: f64, far: f64) -> f64 {
        let within = self.rings.iter().filter(|ring| (near..=far).contains(&ring.distance));
        within.map(|ring| self.area(ring.bars)).sum()
    }

    /// The widest radial gap between rings.
    pub(super) fn radial_spacing(&self) -> f64 {
        self.rings.windows(2).map(|pair| pair[1].distance - pair[0].distance).fold(0.0, f64::max)
    }

    /// dv,out, the depth down to the bars' lower anchorage.
    pub(super) fn outer_depth(&self, shear_depth: f64) -> Result<f64> {
        let allowed = format_args!("below the shear depth, {shear_depth}");
        Ok(shear_depth - require::that("cover", self.cover, self.cover < shear_depth, allowed)?)
    }

    /// The perimeter `beyond` the last ring, and the share of it that counts if no bar serves more
    /// than the length `gap`.
    pub(super) fn outer_perimeter(
        &self,
        support: &Column,
        beyond: f64,
        gap: f64,
    ) -> (Perimeter, f64) {
        let last = self.rings[self.rings.len() - 1];
        let perimeter = support.outline(last.distance + beyond);
        let share = (f64::from(last.bars) * gap / perimeter.length()).min(1.0);
        (perimeter, share)
    }
}
