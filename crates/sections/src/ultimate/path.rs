//! All failure planes for one direction of the neutral axis, in order.
//!
//! The planes (κ, ε₀) that the limits allow form a convex polygon. Its boundary leads from uniform
//! tension round pivot A to the greatest curvature, and back round pivots B and C to uniform
//! compression. With one concrete these are the strain domains of the design codes.

use ferrocrete_materials::search::{self, Sample};

use super::limits::{Bound, Bounds, Limit};
use crate::error::Result;
use crate::plane::Axis;
use crate::{Forces, Section, SectionError, StrainPlane};

#[derive(Debug, Clone, Copy)]
struct Corner {
    curvature: f64,
    strain: f64,
    /// The limit that holds from here to the next corner.
    limit: Limit,
}

/// Position i on the path is corner i.
pub(super) struct FailurePath<'a> {
    section: &'a Section,
    axis: Axis,
    extent: [f64; 2],
    corners: Vec<Corner>,
}

impl<'a> FailurePath<'a> {
    pub fn new(section: &'a Section, angle: f64) -> Result<Self> {
        let bounds = Bounds::new(section, Axis::new(angle)?);
        let unsuitable = |reason: &str| Err(SectionError::Unsuitable(reason.into()));
        if bounds.upper.len() + bounds.lower.len() == 2 {
            return unsuitable("no material has a strain limit, so the section has no capacity");
        }
        let [least, greatest] = bounds.allowed(0.0);
        if least > greatest {
            return unsuitable("the strain limits of the stages allow no uniform strain");
        }
        let (axis, extent) = (bounds.axis, bounds.extent);
        Ok(Self { section, axis, extent, corners: corners(&bounds) })
    }

    /// The position of uniform compression.
    pub fn end(&self) -> usize {
        self.corners.len() - 1
    }

    pub fn limit(&self, position: f64) -> Limit {
        self.corners[(position as usize).min(self.end() - 1)].limit
    }

    pub fn plane(&self, position: f64) -> StrainPlane {
        let index = (position as usize).min(self.end() - 1);
        let (a, b, share) = (self.corners[index], self.corners[index + 1], position - index as f64);
        // Weighting by the size of the strains moves the neutral axis evenly, and with it N.
        let size =
            |c: Corner| self.extent.iter().map(|v| (c.strain - c.curvature * v).abs()).sum::<f64>();
        let (from, to) = ((1.0 - share) * (size(b) + 1e-9), share * (size(a) + 1e-9));
        let mix = |a: f64, b: f64| (from * a + to * b) / (from + to);
        self.axis.plane(self.section.centre, mix(a.strain, b.strain), mix(a.curvature, b.curvature))
    }

    pub fn forces(&self, position: f64) -> Forces {
        self.section.resultants(&self.plane(position))
    }

    /// The position with the greatest `sign` × N, and that N.
    ///
    /// It need not be an end: steel on the compressed side unloads on the way round pivot C.
    pub fn extreme(&self, sign: f64) -> Sample {
        let mut f = |position| -sign * self.forces(position).axial;
        let mut best = (0.0, f(0.0));
        for corner in 1..=self.end() {
            let end = corner as f64;
            for sample in [(end, f(end)), search::minimum(&mut f, end - 1.0, end, f64::MIN)] {
                best = if sample.1 < best.1 { sample } else { best };
            }
        }
        (best.0, -sign * best.1)
    }

    /// The position at which N falls through `axial`: the failure plane of most curvature.
    pub fn find(&self, axial: f64) -> Result<f64> {
        let tolerance = 1e-12 * self.section.force_scale;
        let mut excess = |position| self.forces(position).axial - axial;
        let mut last = (0.0, excess(0.0));
        let mut bracket = None;
        for corner in 1..=self.end() {
            let next = (corner as f64, excess(corner as f64));
            if last.1 > tolerance && next.1 <= tolerance {
                bracket = Some((last, next));
                break;
            }
            last = next;
        }
        let (from, to) = match bracket {
            Some(bracket) => bracket,
            None => {
                let [(to, least), (from, greatest)] = [-1.0, 1.0].map(|sign| self.extreme(sign));
                if axial < least - tolerance || axial > greatest + tolerance {
                    return Err(SectionError::AxialForceOutOfRange { axial, least, greatest });
                }
                ((from, greatest - axial), (to, least - axial))
            }
        };
        let (position, residual) = search::root(&mut excess, from, to, tolerance);
        if residual.abs() <= 100.0 * tolerance {
            return Ok(position);
        }
        Err(SectionError::NoConvergence("the failure plane"))
    }

    /// `count` positions from end to end, about evenly spaced in (N, M), that include the corners
    /// wherever the spacing allows.
    pub fn spread(&self, count: usize) -> Vec<f64> {
        const SAMPLES: usize = 5;
        let mut lengths = Vec::with_capacity(SAMPLES * self.end() + 1);
        let (mut last, mut total) = (self.forces(0.0), 0.0);
        lengths.push(0.0);
        for sample in 1..=SAMPLES * self.end() {
            let next = self.forces(sample as f64 / SAMPLES as f64);
            let step = (next - last).moved(self.section.reference, self.section.centre);
            // Lever arms are about a third of the size, so this makes the diagram roughly round.
            let moments =
                (step.moment_x.powi(2) + step.moment_y.powi(2)) / self.section.size.powi(2);
            total += (step.axial.powi(2) + 9.0 * moments).sqrt() + 1e-12 * self.section.force_scale;
            lengths.push(total);
            last = next;
        }
        let gap = total / (count - 1) as f64;
        let position = |index: usize| {
            let length = gap * index as f64;
            let i = lengths.partition_point(|&l| l < length).clamp(1, lengths.len() - 1) - 1;
            (i as f64 + (length - lengths[i]) / (lengths[i + 1] - lengths[i])) / SAMPLES as f64
        };
        let mut positions: Vec<f64> = (0..count).map(position).collect();
        for corner in (1..self.end()).chain([0, self.end()]) {
            positions[(lengths[corner * SAMPLES] / gap).round() as usize] = corner as f64;
        }
        positions
    }
}

/// Follows the tightest upper and lower bound as the curvature grows, until they meet.
fn corners(bounds: &Bounds) -> Vec<Corner> {
    let meeting = |a: &Bound, b: &Bound| (a.strain - b.strain) / (b.level - a.level);
    // With `sign` 1 for the upper bounds and −1 for the lower ones, the tightest is the least.
    let tightest = |side: &[Bound], sign: f64| {
        let key = |bound: &Bound| (sign * bound.strain, sign * bound.level);
        side.iter().fold(side[0], |best, other| if key(other) < key(&best) { *other } else { best })
    };
    let successor = |side: &[Bound], sign: f64, active: Bound| {
        let steeper = side.iter().filter(|other| sign * (other.level - active.level) < 0.0);
        let meetings = steeper.map(|other| (meeting(&active, other), *other));
        meetings.fold((f64::INFINITY, active), |a, b| if b.0 < a.0 { b } else { a })
    };
    let corner =
        |on: Bound, curvature, limit| Corner { curvature, strain: on.at(curvature), limit };

    let (mut upper, mut lower) = (tightest(&bounds.upper, 1.0), tightest(&bounds.lower, -1.0));
    let (mut outward, mut back) = (Vec::with_capacity(8), Vec::new());
    outward.push(corner(upper, 0.0, upper.limit));
    back.push(corner(lower, 0.0, lower.limit));
    loop {
        let end = if lower.level > upper.level { meeting(&upper, &lower) } else { f64::INFINITY };
        let (above, below) =
            (successor(&bounds.upper, 1.0, upper), successor(&bounds.lower, -1.0, lower));
        if end <= above.0.min(below.0) {
            // Concrete only starts to work where the top stops being stretched: mark that plane.
            let top = Bound { level: bounds.extent[1], strain: 0.0, ..upper };
            let touching = meeting(&upper, &top);
            if touching > outward[outward.len() - 1].curvature && touching < end {
                outward.push(corner(upper, touching, upper.limit));
            }
            outward.push(corner(upper, end, lower.limit));
            break;
        } else if above.0 <= below.0 {
            upper = above.1;
            outward.push(corner(upper, above.0, upper.limit));
        } else {
            back.push(corner(lower, below.0, lower.limit));
            lower = below.1;
        }
    }
    outward.extend(back.into_iter().rev());
    outward
}
