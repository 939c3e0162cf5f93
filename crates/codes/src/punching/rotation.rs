//! The rotation of a slab at each level of approximation of Model Code 2010, 7.3.5.4.

use super::{Column, LoadRotation, Slab};
use crate::PartialFactors;
use crate::error::{Result, require};

/// The level of approximation, with what it needs to find the rotation ψ (7.3.5.4).
///
/// Pairs hold the values for the bars along x and along y. The greater rotation governs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Level {
    /// ψ = 1.5 (rs/d)(fyd/Es), with rs = 0.22 L: the bars are taken to yield.
    I {
        /// The spans L in mm, within a ratio of 2.
        spans: [f64; 2],
    },
    /// ψ = 1.5 (rs/d)(fyd/Es)((m_Ed − m_Pd)/(m_Rd − m_Pd))^1.5, with m_Ed from the support force.
    II {
        /// The spans L in mm, within a ratio of 2.
        spans: [f64; 2],
    },
    /// As level II with 1.2 for 1.5, and with rs and m_Ed from a linear analysis under the load.
    III {
        /// The distances rs from the column's axis to zero radial moment, in mm.
        radii: [f64; 2],
        /// The magnitudes m_Ed at the column's face, twisting included, averaged over the support
        /// strip of width 1.5 √(rsx rsy), in N·mm/mm.
        moments: [f64; 2],
    },
    /// ψ from a nonlinear analysis.
    IV(LoadRotation),
}

/// The rotation as a function of the support force.
pub(super) enum Response<'a> {
    Constant(f64),
    Strips([Strip; 2]),
    Curve(&'a LoadRotation),
}

/// The support strip of the bars in one direction.
pub(super) struct Strip {
    yield_rotation: f64,
    moment_per_force: f64,
    resistance: f64,
    decompression: f64,
}

impl Strip {
    fn rotation(&self, force: f64) -> f64 {
        let moment = (self.moment_per_force * force - self.decompression).max(0.0);
        self.yield_rotation * (moment / (self.resistance - self.decompression)).powf(1.5)
    }
}

impl<'a> Response<'a> {
    /// `eccentricity` is eu, and `force` the one that the moments of level III belong to.
    pub fn new(
        level: &'a Level,
        support: &Column,
        slab: &Slab,
        force: f64,
        eccentricity: [f64; 2],
        factors: &PartialFactors,
    ) -> Result<Self> {
        let fyd = factors.design_steel(slab.yield_strength);
        let per_radius = fyd / (slab.steel_modulus * slab.effective_depth);
        let open = support.open_sides(0.5 * slab.shear_depth);
        let strip = |i: usize, yield_rotation, moment_per_force| -> Result<Strip> {
            let fcd = factors.design_concrete(slab.concrete_strength);
            let resistance = slab.moment_resistance(slab.steel_ratios[i], fcd, fyd)?;
            let decompression = slab.decompression_moments[i];
            let allowed = format_args!("below the moment resistance, {resistance:.0}");
            require::that(
                "decompression_moments",
                decompression,
                decompression < resistance,
                allowed,
            )?;
            Ok(Strip { yield_rotation, moment_per_force, resistance, decompression })
        };
        match level {
            Level::I { spans } => {
                let [x, y] = radii_of(spans)?;
                Ok(Self::Constant(1.5 * x.max(y) * per_radius))
            }
            Level::II { spans } => {
                let radii = radii_of(spans)?;
                let full = (1.5 * (radii[0] * radii[1]).sqrt()).min(spans[0].min(spans[1]));
                let [x, y] = [0, 1].map(|i| {
                    let lever = eccentricity[i].abs() / strip_width(support, open, i, full);
                    let moment_per_force = match (open[i], open[1 - i]) {
                        (false, false) => 0.125 + 0.5 * lever,
                        (false, true) => (0.125 + 0.5 * lever).max(0.25),
                        (true, false) => 0.125 + lever,
                        (true, true) => (0.125 + lever).max(0.5),
                    };
                    strip(i, 1.5 * radii[i] * per_radius, moment_per_force)
                });
                Ok(Self::Strips([x?, y?]))
            }
            Level::III { radii, moments } => {
                let product =
                    require::positive("radii", radii[0])? * require::positive("radii", radii[1])?;
                let [x, y] = [0, 1].map(|i| {
                    let width = strip_width(support, open, i, 1.5 * product.sqrt());
                    let radius = if open[i] { radii[i].max(0.67 * width) } else { radii[i] };
                    let moment = require::non_negative("moments", moments[i])?;
                    strip(i, 1.2 * radius * per_radius, moment / force)
                });
                Ok(Self::Strips([x?, y?]))
            }
            Level::IV(curve) => Ok(Self::Curve(curve)),
        }
    }

    pub fn rotation(&self, force: f64) -> Result<f64> {
        match self {
            Self::Constant(rotation) => Ok(*rotation),
            Self::Strips([x, y]) => Ok(x.rotation(force).max(y.rotation(force))),
            Self::Curve(curve) => curve.rotation_at(force),
        }
    }

    /// The support force at which m_Ed reaches m_Rd, at the levels that know the moments.
    pub fn flexural_limit(&self) -> Option<f64> {
        let Self::Strips(strips) = self else { return None };
        let [x, y] = strips.each_ref().map(|strip| strip.resistance / strip.moment_per_force);
        Some(x.min(y)).filter(|limit| limit.is_finite())
    }
}

fn radii_of(spans: &[f64; 2]) -> Result<[f64; 2]> {
    let ratio = require::positive("spans", spans[0])? / require::positive("spans", spans[1])?;
    let allowed = "from 0.5 to 2 at levels I and II: use level III";
    require::that("ratio of spans", ratio, (0.5..=2.0).contains(&ratio), allowed)?;
    Ok(spans.map(|span| 0.22 * span))
}

/// The width of the strip of the bars along axis `i`. A free edge beside it cuts it off. Bars that
/// end at a free edge reach the column only within a 45° spread from its inner face.
fn strip_width(support: &Column, open: [bool; 2], i: usize, full: f64) -> f64 {
    let (sides, across) = (support.sides(), 1 - i);
    let mut half = 0.5 * full;
    if let Some(edge) = support.edges[i].filter(|_| open[i]) {
        half = half.min(0.5 * sides[across] + 0.5 * sides[i] + edge);
    }
    half + support.edges[across].map_or(half, |edge| edge.min(half))
}
