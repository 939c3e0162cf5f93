//! The strain limits as linear inequalities.
//!
//! At one direction of the neutral axis a plane is ε = ε₀ − κ v, and every limit bounds the strain
//! at some level v from above or from below.

use std::fmt;

use crate::material::UNLIMITED;
use crate::plane::Axis;
use crate::section::range;
use crate::{Part, Section, StrainPlane};

/// What ends the resistance of a section.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Pivot A: a part reaches its tension limit.
    Tension(Part),
    /// Pivot B: a part reaches its compression limit.
    Compression(Part),
    /// Pivot C: a wholly compressed section reaches εc2 at the depth (1 − εc2/εcu) h.
    MeanCompression(Part),
    /// The resistance peaks or levels off before any strain limit is reached.
    Peak,
    /// No material has a limit on the way, and a strain has reached 100 %.
    Unlimited,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tension(part) => write!(f, "tension limit of {part} (pivot A)"),
            Self::Compression(part) => write!(f, "compression limit of {part} (pivot B)"),
            Self::MeanCompression(part) => write!(f, "mean compression of {part} (pivot C)"),
            Self::Peak => write!(f, "peak of the resistance, within the strain limits"),
            Self::Unlimited => write!(f, "no strain limit"),
        }
    }
}

/// A limit on the strain of the section at one level.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bound {
    pub level: f64,
    pub strain: f64,
    pub limit: Limit,
}

impl Bound {
    /// The ε₀ of the plane of this curvature that touches the bound.
    #[inline]
    pub fn at(&self, curvature: f64) -> f64 {
        self.strain + curvature * self.level
    }
}

/// All limits for one direction of the neutral axis, with levels from the centre of the section.
#[derive(Debug)]
pub(crate) struct Bounds {
    pub axis: Axis,
    /// The levels of the bottom and the top of the regions.
    pub extent: [f64; 2],
    pub upper: Vec<Bound>,
    pub lower: Vec<Bound>,
}

impl Bounds {
    pub fn new(section: &Section, axis: Axis) -> Self {
        let level = |point| axis.local(point, section.centre)[1];
        let bound = |level, strain, limit| Bound { level, strain, limit };
        let extent @ [bottom, top] = section.extent(axis);
        let room = 4 + section.bars().len();
        let (mut upper, mut lower) = (Vec::with_capacity(room), Vec::with_capacity(room));
        upper.push(bound(bottom, UNLIMITED, Limit::Unlimited));
        lower.push(bound(top, -UNLIMITED, Limit::Unlimited));
        for (index, region) in section.regions().iter().enumerate() {
            let (part, material) = (Part::Region(index), &region.material);
            let corners = region.polygon.outline();
            let ends = range(corners.iter().map(|&corner| level(corner)));
            let mut add = |level, datum: f64| {
                let (long, short) = (material.tension_limit, material.compression_limit);
                upper.extend(long.map(|e| bound(level, datum + e, Limit::Tension(part))));
                lower.extend(short.map(|e| bound(level, datum - e, Limit::Compression(part))));
            };
            let mut relief = 0.0;
            if region.stage == 0 {
                ends.into_iter().for_each(|level| add(level, 0.0));
            } else {
                corners.iter().for_each(|&corner| add(level(corner), region.datum.at(corner)));
                relief = region.datum.at(region.polygon.properties().centroid).min(0.0);
            }
            if let (Some(uniform), Some(edge)) =
                (material.uniform_limit, material.compression_limit)
                && uniform < edge
            {
                // Down to the bottom of the whole section, so that splitting a region changes nothing.
                let pivot = bottom + uniform / edge * (ends[1] - bottom);
                lower.push(bound(pivot, relief - uniform, Limit::MeanCompression(part)));
            }
        }
        for (index, bar) in section.bars().iter().enumerate() {
            let (part, level, material) = (Part::Bar(index), level(bar.position), &bar.material);
            let gain = material.tension_limit.map(|limit| limit - bar.prestrain);
            let gain = gain.into_iter().chain(material.increment_limit).reduce(f64::min);
            let loss = material.compression_limit.map(|limit| limit + bar.prestrain);
            upper.extend(gain.map(|e| bound(level, bar.datum + e, Limit::Tension(part))));
            lower.extend(loss.map(|e| bound(level, bar.datum - e, Limit::Compression(part))));
        }
        Self { axis, extent, upper, lower }
    }

    /// The least and the greatest ε₀ that the limits allow at a curvature. They cross if none is.
    pub fn allowed(&self, curvature: f64) -> [f64; 2] {
        let at = |bounds: &[Bound]| range(bounds.iter().map(|bound| bound.at(curvature)));
        [at(&self.lower)[1], at(&self.upper)[0]]
    }

    pub fn height(&self) -> f64 {
        self.extent[1] - self.extent[0]
    }
}

impl Section {
    /// The strain that is left to the nearest limit, negative if it is passed, and that limit.
    pub(crate) fn nearest_limit(&self, plane: &StrainPlane) -> (f64, Limit) {
        let bounds = Bounds::new(self, plane.axis());
        let (strain, curvature) = (plane.at(self.centre), plane.curvature());
        let upper = bounds.upper.iter().map(|bound| (bound.at(curvature) - strain, bound.limit));
        let lower = bounds.lower.iter().map(|bound| (strain - bound.at(curvature), bound.limit));
        upper.chain(lower).fold((f64::INFINITY, Limit::Peak), |a, b| if b.0 < a.0 { b } else { a })
    }

    /// Why the resistance ends at a plane that can take no more.
    pub(crate) fn ending_limit(&self, plane: &StrainPlane) -> Limit {
        let (left, limit) = self.nearest_limit(plane);
        if left < 1e-5 { limit } else { Limit::Peak }
    }
}
