//! Cutting a path into segments that each lie in one cell. No mechanics is involved.
//!
//! The path is split wherever it crosses a side of a cell, and each interval goes to a cell that
//! holds its middle. A conforming mesh has one strain along a shared side, so any of the cells
//! there will do.

use nalgebra::Matrix3;
use rstar::Envelope;

use super::{Hosts, curve::Curve, invalid};
use crate::mapping::{Mapping, TOLERANCE, bounding_box, coordinates};
use crate::{ElementError, LineRule, Point, QuadraturePoint, Vector};

/// A smooth part of a bar that lies in one cell.
#[derive(Debug, Clone, PartialEq)]
pub struct Segment {
    cell: usize,
    curve: Curve,
    from: f64,
    to: f64,
    distance: f64,
}

/// A point of a rule for integration along a [`Segment`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SegmentPoint {
    /// Where it lies.
    pub position: Point,
    /// Its natural coordinates in the host.
    pub natural: [f64; 3],
    /// The bar's unit tangent.
    pub tangent: Vector,
    /// The arc length from the start of the bar.
    pub distance: f64,
    /// The length of bar that it stands for.
    pub length: f64,
}

impl Segment {
    /// The index of its cell among the hosts.
    pub fn cell(&self) -> usize {
        self.cell
    }

    /// The positions of its start and its end.
    pub fn ends(&self) -> [Point; 2] {
        [self.from, self.to].map(|c| self.curve.position(c))
    }

    /// The arc length from the start of the bar to its own start.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// Its arc length.
    pub fn length(&self) -> f64 {
        self.curve.length(self.from, self.to)
    }

    /// Its parts before and beyond a distance from the start of the bar, or itself if that lies
    /// outside it.
    pub(super) fn split_at(&self, distance: f64) -> Vec<Self> {
        let wanted = distance - self.distance;
        if wanted <= 0.0 || wanted >= self.length() {
            return vec![self.clone()];
        }
        let mut c = self.from + (self.to - self.from) * wanted / self.length();
        for _ in 0..8 {
            c += (wanted - self.curve.length(self.from, c)) / self.curve.derivative(c).norm();
        }
        vec![self.part(self.from, c), self.part(c, self.to)]
    }

    /// So many parts, of about equal length.
    pub(super) fn divided(&self, count: usize) -> Vec<Self> {
        let at = |index: usize| self.from + (self.to - self.from) * index as f64 / count as f64;
        (0..count).map(|index| self.part(at(index), at(index + 1))).collect()
    }

    fn part(&self, from: f64, to: f64) -> Self {
        Self { from, to, distance: self.distance + self.curve.length(self.from, from), ..*self }
    }

    /// The points of a rule along the segment, in the hosts that it was cut against.
    ///
    /// # Errors
    /// If there is no such rule, or the host is too distorted to find a point in it.
    pub fn points(
        &self,
        hosts: &Hosts,
        rule: LineRule,
        count: usize,
    ) -> Result<Vec<SegmentPoint>, ElementError> {
        let half = (self.to - self.from) / 2.0;
        let place = |point: QuadraturePoint| {
            let c = self.from + half * (1.0 + point.natural[0]);
            let (position, derivative) = (self.curve.position(c), self.curve.derivative(c));
            Ok(SegmentPoint {
                position,
                natural: hosts.natural(self.cell, &position)?,
                tangent: derivative.normalize(),
                distance: self.distance + self.curve.length(self.from, c),
                length: derivative.norm() * half * point.weight,
            })
        };
        rule.points(count)?.into_iter().map(place).collect()
    }
}

/// The segments of a path, in order along it.
pub(super) fn cut(path: &[Curve], hosts: &Hosts) -> Result<Vec<Segment>, ElementError> {
    let mut segments: Vec<Segment> = Vec::new();
    for &curve in path {
        let cuts = cuts(&curve, hosts);
        let middle = |interval: &[f64]| curve.position((interval[0] + interval[1]) / 2.0);
        for (index, interval) in cuts.windows(2).enumerate() {
            let (from, to) = (interval[0], interval[1]);
            if let Some(last) = segments.last_mut().filter(|_| index > 0)
                && hosts.mappings[last.cell].find(&middle(interval)).is_some()
            {
                last.to = to;
                continue;
            }
            let Some(location) = hosts.locator.locate(&middle(interval)) else {
                let outside = cuts[index..]
                    .windows(2)
                    .take_while(|next| hosts.locator.locate(&middle(next)).is_none());
                let end = outside.last().map_or(to, |last| last[1]);
                let [from, to] = [from, end].map(|c| coordinates(&curve.position(c)));
                return Err(invalid(format!(
                    "the reinforcement lies outside the mesh from {from} to {to}"
                )));
            };
            let distance = segments.last().map_or(0.0, |last| last.distance + last.length());
            segments.push(Segment { cell: location.cell, curve, from, to, distance });
        }
    }
    Ok(segments)
}

/// The parameters of the ends of a curve and of its crossings with sides, in rising order.
fn cuts(curve: &Curve, hosts: &Hosts) -> Vec<f64> {
    // Each crossing, with the difference in c below which another is the same.
    let mut crossings: Vec<(f64, f64)> = Vec::new();
    let is_curved = curve.sag(1.0) > 0.0;
    // Halving until a stretch is as small as the cells near it keeps the work linear in the
    // length: the box round a whole diagonal bar would hold the whole mesh.
    let mut stretches = vec![(0.0, 1.0)];
    while let Some((from, to)) = stretches.pop() {
        let (ends, middle) = ([from, to].map(|c| curve.position(c)), (from + to) / 2.0);
        let (chord, sag) = ((ends[1] - ends[0]).norm(), curve.sag(to - from));
        let bounds = bounding_box(&ends, sag);
        let is_long = |(_, cell): (usize, &Mapping)| chord > cell.size() || sag > 0.05 * chord;
        if to - from > 1e-12 && hosts.locator.near(bounds).any(is_long) {
            stretches.extend([(from, middle), (middle, to)]);
            continue;
        }
        let starts = if is_curved { &[from, middle, to][..] } else { &[middle] };
        for (_, cell) in hosts.locator.near(bounds) {
            let resolution = 0.1 * TOLERANCE * cell.size() / curve.derivative(middle).norm();
            for side in cell.sides().filter(|side| side.bounds().intersects(&bounds)) {
                // A curved side may be crossed more than once.
                let corners = if side.is_flat() { 0 } else { side.shape.corner_count() };
                let centre = [side.shape.reference_centre()];
                for &natural in centre.iter().chain(&side.shape.reference_nodes()[..corners]) {
                    let found = starts.iter().filter_map(|&c| crossing(curve, &side, c, natural));
                    crossings.extend(found.map(|c| (c, resolution)));
                }
            }
        }
    }
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut cuts = vec![0.0];
    for (c, resolution) in crossings {
        if c > cuts[cuts.len() - 1] + resolution && c < 1.0 - resolution {
            cuts.push(c);
        }
    }
    cuts.push(1.0);
    cuts
}

/// Solves x_curve(c) = x_side(ξ) by Newton's method, and gives c if the root lies on the side.
fn crossing(curve: &Curve, side: &Mapping, mut c: f64, natural: [f64; 3]) -> Option<f64> {
    let mut natural = Vector::from(natural);
    let is_edge = side.shape.dimension() == 1;
    let close = 1e-12 * side.size() + 1e-14 * side.points[0].coords.amax();
    for _ in 0..30 {
        let frame = side.frame(natural.into());
        let mut gap = curve.position(c) - frame.position;
        // An edge of a plane cell is taken as a face that extends along z.
        let across = if is_edge { Vector::z() } else { frame.jacobian.column(1).into() };
        let columns = [frame.jacobian.column(0).into(), across, -curve.derivative(c)];
        let matrix = Matrix3::from_columns(&columns);
        if matrix.determinant().abs() <= 1e-9 * columns.iter().map(Vector::norm).product::<f64>() {
            return None;
        }
        if is_edge {
            gap.z = 0.0;
        }
        let step = matrix.try_inverse()? * gap;
        natural += Vector::new(step.x, if is_edge { 0.0 } else { step.y }, 0.0);
        c += step.z;
        if gap.norm() <= close {
            return (side.shape.excess(natural.into()) <= 10.0 * TOLERANCE).then_some(c);
        }
        if natural.amax() > 50.0 {
            break;
        }
    }
    None
}
