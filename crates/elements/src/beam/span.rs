//! Loads between the ends of a beam.

use nalgebra::DVector;

use super::element::BeamElement;
use crate::{SpanEffect, SpanLoad, Vector, quadrature};

/// The places, as shares of the length, at which section forces are given, with Simpson's weights.
pub(super) fn output_stations() -> impl Iterator<Item = (f64, f64)> {
    let weights = [1.0, 4.0, 2.0, 4.0, 2.0, 4.0, 2.0, 4.0, 1.0];
    (0..).zip(weights).map(|(index, weight)| (f64::from(index) / 8.0, weight / 24.0))
}

/// The section forces of a beam that is loaded at its ends alone: N, and two linear moments. As
/// in a section's resultants, those are the moments that work on w_y″ and w_z″.
pub(super) struct Line([Vector; 2]);

impl Line {
    /// The line that does the same work on the end slopes and the elongation as some resultants,
    /// each given with its place and its weight.
    pub fn fitted(resultants: impl Iterator<Item = (f64, f64, Vector)>) -> Self {
        let mut ends = [Vector::zeros(); 2];
        for (r, weight, resultant) in resultants {
            for (end, shape) in ends.iter_mut().zip([4.0 - 6.0 * r, 6.0 * r - 2.0]) {
                *end += weight * resultant.component_mul(&Vector::new(1.0, shape, shape));
            }
        }
        Self(ends)
    }

    pub fn section_forces(&self, r: f64, length: f64) -> [f64; 6] {
        let [first, second] = self.0;
        arranged(first.lerp(&second, r), (first - second) / length)
    }
}

fn arranged(resultants: Vector, shear: Vector) -> [f64; 6] {
    [resultants.x, shear.y, shear.z, 0.0, -resultants.z, resultants.y]
}

/// A load in local axes, on a beam that is simply supported.
pub(super) enum Local {
    Line([Vector; 2]),
    /// From one share of the length to another.
    Stretch([f64; 2], [Vector; 2]),
    Point(f64, Vector),
}

impl Local {
    pub fn new(element: &BeamElement, load: &SpanLoad) -> Self {
        let axes = element.chord.axes;
        match *load {
            SpanLoad::Line(ends) => Self::Line(ends.map(|force| axes.tr_mul(&force))),
            SpanLoad::LocalLine(ends) => Self::Line(ends),
            SpanLoad::Stretch { between, forces, is_local } => Self::Stretch(
                between.map(|share| share.clamp(0.0, 1.0)),
                if is_local { forces } else { forces.map(|force| axes.tr_mul(&force)) },
            ),
            SpanLoad::Body(force) => {
                Self::Line([axes.tr_mul(&force) * element.section.gross_area; 2])
            }
            SpanLoad::Point { at, force } => Self::Point(at.clamp(0.0, 1.0), axes.tr_mul(&force)),
        }
    }

    /// The sum of an `effect` at `r` over the point loads that make up a stretch. On each side of
    /// `r` the effect of one is linear in its place, so two Gauss points there are exact.
    fn summed(
        ([from, to], [first, last]): ([f64; 2], [Vector; 2]),
        (r, length): (f64, f64),
        effect: impl Fn(Self) -> Vector,
    ) -> Vector {
        let rule = gauss_between(&[from, r.max(from).min(to), to], 2);
        let point = |(at, weight): (f64, f64)| {
            Self::Point(at, first.lerp(&last, (at - from) / (to - from)) * (weight * length))
        };
        rule.into_iter().filter(|(_, weight)| *weight > 0.0).map(point).map(effect).sum()
    }

    /// The force on the section at `r`. Its mean along the beam is zero.
    pub fn force(&self, r: f64, length: f64) -> Vector {
        match *self {
            Self::Line([a, b]) => {
                (a * (2.0 - 6.0 * r + 3.0 * r * r) + b * (1.0 - 3.0 * r * r)) * length / 6.0
            }
            Self::Stretch(between, ends) => {
                Self::summed((between, ends), (r, length), |point| point.force(r, length))
            }
            Self::Point(at, force) if r < at || at == 1.0 => force * (1.0 - at),
            Self::Point(at, force) => -force * at,
        }
    }

    /// N and the two moments at `r`.
    pub fn resultants(&self, r: f64, length: f64) -> Vector {
        let moments = match *self {
            Self::Line([a, b]) => -(a * (2.0 - r) + b * (1.0 + r)) * (r * (1.0 - r) * length / 6.0),
            Self::Stretch(between, ends) => {
                let of_point = |point: Self| point.resultants(r, length);
                return Self::summed((between, ends), (r, length), of_point);
            }
            Self::Point(at, force) => -force * (r.min(at) * (1.0 - r.max(at))),
        } * length;
        Vector::new(self.force(r, length).x, moments.y, moments.z)
    }

    /// What the two supports carry.
    fn shares(&self, length: f64) -> [Vector; 2] {
        match *self {
            Self::Line([a, b]) => [2.0 * a + b, a + 2.0 * b].map(|sum| sum * length / 6.0),
            Self::Stretch(between, ends) => [0, 1].map(|end| {
                Self::summed((between, ends), (0.0, length), |point| point.shares(length)[end])
            }),
            Self::Point(at, force) => [force * (1.0 - at), force * at],
        }
    }

    /// The shares of the length between which its resultants are smooth.
    pub fn kinks(&self) -> Vec<f64> {
        match *self {
            Self::Line(_) => vec![0.5],
            Self::Stretch(between, _) => between.into(),
            Self::Point(at, _) => vec![at],
        }
    }

    /// Places and weights that integrate the resultants times a linear function exactly.
    fn exact_rule(&self) -> Vec<(f64, f64)> {
        gauss_between(&[&[0.0][..], &self.kinks(), &[1.0]].concat(), 3)
    }
}

/// The places and weights of `count` Gauss points between each two of these `breaks`.
pub(super) fn gauss_between(breaks: &[f64], count: usize) -> Vec<(f64, f64)> {
    let on = |ends: &[f64]| {
        let (start, length) = (ends[0], ends[1] - ends[0]);
        let points = quadrature::gauss(count).into_iter();
        points.map(move |p| (start + length * (p.natural[0] + 1.0) / 2.0, length * p.weight / 2.0))
    };
    breaks.windows(2).flat_map(on).collect()
}

/// The load works on the motion of the chord through the supports of a simply supported beam,
/// and on the strains through that beam's section forces.
///
/// A force-based element sums that work over its own sections, which puts each of them in exact
/// equilibrium with the load. The result is `None` for a load out of the plane of a plane beam.
pub(super) fn effect(element: &BeamElement, load: &SpanLoad) -> Option<SpanEffect> {
    let (axes, length) = (element.chord.axes, element.chord.length);
    let load = Local::new(element, load);
    let shares = load.shares(length);
    if !element.slots.contains(&2) && shares.iter().any(|f| f.z.abs() > 1e-12 * f.norm()) {
        return None;
    }
    let rule = match element.is_force_based {
        true => element.stations.iter().map(|station| (station.at, station.weight)).collect(),
        false => load.exact_rule(),
    };
    let resultants = || rule.iter().map(|&(r, weight)| (r, weight, load.resultants(r, length)));
    let mut on_strains = resultants()
        .fold(DVector::zeros(element.elastic.nrows()), |sum, (r, w, s)| {
            sum + element.field.strains(r).tr_mul(&s) * (w * length)
        });
    // An end that is free to slide moves by its node and by the gap that opens there.
    if let Some(end) = element.loose_ends[0] {
        let pull = if end == 0 { -shares[0].x } else { shares[1].x };
        on_strains += element.field.basic.row(0).transpose() * pull;
        on_strains[0] -= pull;
    }
    let on_end = |end: usize| element.interpolation(end as f64, 0).tr_mul(&(axes * shares[end]));
    let forces = element.jacobian().tr_mul(&on_strains) + on_end(0) + on_end(1);

    let line = Line::fitted(resultants());
    let held = |(r, _)| {
        let free = arranged(load.resultants(r, length), load.force(r, length));
        let ends = line.section_forces(r, length);
        std::array::from_fn(|k| free[k] - ends[k])
    };
    Some(SpanEffect {
        forces: forces.data.into(),
        section_forces: output_stations().map(held).collect(),
    })
}
