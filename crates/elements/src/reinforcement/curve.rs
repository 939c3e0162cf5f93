//! The smooth pieces that the path of a bar is made of.

use super::{invalid, require_finite};
use crate::mapping::{coordinates, extent};
use crate::{ElementError, Point, Vector, quadrature};

/// A curve x(c), for c from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Curve {
    /// x = start + slope c + bend c². It is a straight line if `bend` is zero.
    Parabola { start: Point, slope: Vector, bend: Vector },
    /// x = centre + first cos(angle c) + second sin(angle c), with two perpendicular radii.
    Arc { centre: Point, first: Vector, second: Vector, angle: f64 },
}

impl Curve {
    /// Straight lines from each point to the next.
    pub fn lines(points: &[Point]) -> Result<Vec<Self>, ElementError> {
        require_distinct(points)?;
        let line = |ends: &[Point]| Self::Parabola {
            start: ends[0],
            slope: ends[1] - ends[0],
            bend: Vector::zeros(),
        };
        Ok(points.windows(2).map(line).collect())
    }

    /// The parabola that passes `middle` at c = ½.
    pub fn parabola(start: Point, middle: Point, end: Point) -> Result<Self, ElementError> {
        require_distinct(&[start, middle, end])?;
        let (chord, bend) = (end - start, ((start - middle) + (end - middle)) * 2.0);
        if bend.dot(&chord).abs() >= chord.norm_squared() {
            return Err(invalid(format!(
                "the curved bar folds back: its point {} must lie over the middle half of the \
                 line between its neighbours",
                coordinates(&middle)
            )));
        }
        Ok(Self::Parabola { start, slope: chord - bend, bend })
    }

    /// The circular arc through three points.
    pub fn arc(start: Point, through: Point, end: Point) -> Result<Self, ElementError> {
        require_distinct(&[start, through, end])?;
        let (a, b) = (through - start, end - start);
        let normal = a.cross(&b);
        if normal.norm() <= 1e-7 * a.norm() * b.norm() {
            let place = coordinates(&through);
            return Err(invalid(format!(
                "the three points of the arc through {place} lie on a line"
            )));
        }
        let first = normal.cross(&(b * a.norm_squared() - a * b.norm_squared()))
            / (2.0 * normal.norm_squared());
        let (centre, second) = (start - first, normal.normalize().cross(&first));
        let last = end - centre;
        let angle = last.dot(&second).atan2(last.dot(&first)).rem_euclid(std::f64::consts::TAU);
        Ok(Self::Arc { centre, first, second, angle })
    }

    pub fn position(&self, c: f64) -> Point {
        match *self {
            Self::Parabola { start, slope, bend } => start + (slope + bend * c) * c,
            Self::Arc { centre, first, second, angle } => {
                centre + first * (angle * c).cos() + second * (angle * c).sin()
            }
        }
    }

    /// dx/dc.
    pub fn derivative(&self, c: f64) -> Vector {
        match *self {
            Self::Parabola { slope, bend, .. } => slope + bend * 2.0 * c,
            Self::Arc { first, second, angle, .. } => {
                (second * (angle * c).cos() - first * (angle * c).sin()) * angle
            }
        }
    }

    /// An upper bound of the distance between the curve and its chord over a `span` of c.
    pub fn sag(&self, span: f64) -> f64 {
        let second_derivative = match *self {
            Self::Parabola { bend, .. } => 2.0 * bend.norm(),
            Self::Arc { first, angle, .. } => first.norm() * angle * angle,
        };
        second_derivative * span * span / 8.0
    }

    pub fn length(&self, from: f64, to: f64) -> f64 {
        let half = (to - from) / 2.0;
        let speed = |xi: f64| self.derivative(from + half * (1.0 + xi)).norm();
        match self {
            Self::Parabola { bend, .. } if *bend != Vector::zeros() => {
                half * quadrature::gauss(10)
                    .iter()
                    .map(|p| p.weight * speed(p.natural[0]))
                    .sum::<f64>()
            }
            _ => 2.0 * half * speed(0.0),
        }
    }

    pub fn shifted(mut self, offset: Vector) -> Self {
        let (Self::Parabola { start: anchor, .. } | Self::Arc { centre: anchor, .. }) = &mut self;
        *anchor += offset;
        self
    }
}

fn require_distinct(points: &[Point]) -> Result<(), ElementError> {
    require_finite(points)?;
    if points.len() < 2 {
        return Err(invalid(format!("a bar needs two or more points, but has {}", points.len())));
    }
    let negligible = 1e-12 * extent(points);
    match points.windows(2).find(|pair| (pair[1] - pair[0]).norm() <= negligible) {
        Some(pair) => {
            Err(invalid(format!("the bar has the point {} twice in a row", coordinates(&pair[0]))))
        }
        None => Ok(()),
    }
}
