//! Polygons with holes, and their area properties.

mod properties;
mod shapes;
mod validity;

pub(crate) use properties::Moments;
pub use properties::Properties;

use crate::error::{Result, count};
use crate::plane::{Axis, check_point};
use crate::{Point, SectionError};

/// The most corners of one ring. The checks for crossings take time with its square.
const MOST_CORNERS: usize = 4096;

/// A valid polygon with any number of holes.
///
/// Rings may be given in either direction, may repeat their first corner at the end, and may
/// reach a hole through a slit of zero width.
#[derive(Debug, Clone, PartialEq)]
pub struct Polygon {
    /// The outline, anticlockwise, and then the holes, clockwise.
    rings: Vec<Vec<Point>>,
}

impl Polygon {
    /// The polygon with these corners.
    ///
    /// # Errors
    /// If a coordinate is not finite, or the outline crosses itself or encloses no area.
    pub fn new(outline: impl IntoIterator<Item = Point>) -> Result<Self> {
        Ok(Self { rings: vec![anticlockwise_ring(outline.into_iter().collect())?] })
    }

    /// Cuts a hole.
    ///
    /// # Errors
    /// If the ring is invalid, leaves the outline, overlaps another hole or leaves no area.
    pub fn with_hole(mut self, hole: impl IntoIterator<Item = Point>) -> Result<Self> {
        let mut ring = anticlockwise_ring(hole.into_iter().collect())?;
        ring.reverse();
        self.rings.push(ring);
        if let Some(near) = validity::fault(self.edges().collect()) {
            return Err(SectionError::MisplacedHole { near });
        }
        let start = self.outline()[0];
        if self.moments(start).area <= 1e-9 * Moments::of_ring(self.outline(), start).area {
            return Err(SectionError::NoArea);
        }
        Ok(self)
    }

    /// The polygon shifted by (x, y).
    ///
    /// # Errors
    /// If the shift is not finite.
    pub fn translated(self, shift: Point) -> Result<Self> {
        check_point(shift)?;
        Ok(self.mapped(&|[x, y]| [x + shift[0], y + shift[1]]))
    }

    /// The polygon turned anticlockwise about (0, 0) by an angle in radians.
    ///
    /// # Errors
    /// If the angle is not finite.
    pub fn rotated(self, angle: f64) -> Result<Self> {
        let axis = Axis::new(-angle)?;
        Ok(self.mapped(&|point| axis.local(point, [0.0; 2])))
    }

    /// The corners of the outline, anticlockwise.
    pub fn outline(&self) -> &[Point] {
        &self.rings[0]
    }

    /// The corners of each hole, clockwise.
    pub fn holes(&self) -> &[Vec<Point>] {
        &self.rings[1..]
    }

    /// The area, centroid and second moments.
    pub fn properties(&self) -> Properties {
        let start = self.outline()[0];
        self.moments(start).properties(start)
    }

    /// Whether a point lies in the material or on its boundary.
    pub fn contains(&self, point: Point) -> bool {
        let crossings = self.edges().filter(|&[a, b]| {
            (a[1] > point[1]) != (b[1] > point[1]) && validity::x_at([a, b], point[1]) > point[0]
        });
        let tolerance = validity::tolerance(self.outline().iter().copied());
        crossings.count() % 2 == 1 || self.edges().any(|edge| distance(point, edge) <= tolerance)
    }

    pub(crate) fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = [Point; 2]> + '_ {
        self.rings.iter().flat_map(|ring| edges(ring))
    }

    pub(crate) fn moments(&self, origin: Point) -> Moments {
        self.rings
            .iter()
            .fold(Moments::default(), |sum, r| sum.plus(Moments::of_ring(r, origin), 1.0))
    }

    /// A point that both polygons cover, if they share more than a boundary.
    pub(crate) fn overlap(&self, other: &Self) -> Option<Point> {
        validity::fault(self.edges().chain(other.edges()).collect())
    }

    /// The part where the linear function `level` is not negative. Its rings may have slits, or
    /// be empty, so it serves only for integration.
    pub(crate) fn clipped(&self, level: &dyn Fn(Point) -> f64) -> Self {
        let clip = |ring: &Vec<Point>| {
            let mut kept = Vec::new();
            for [a, b] in edges(ring) {
                let (from, to) = (level(a), level(b));
                if from >= 0.0 {
                    kept.push(a);
                }
                if (from >= 0.0) != (to >= 0.0) {
                    kept.push(between(a, b, from / (from - to)));
                }
            }
            kept
        };
        Self { rings: self.rings.iter().map(clip).collect() }
    }

    fn mapped(mut self, map: &dyn Fn(Point) -> Point) -> Self {
        self.rings.iter_mut().flatten().for_each(|point| *point = map(*point));
        self
    }
}

fn anticlockwise_ring(mut ring: Vec<Point>) -> Result<Vec<Point>> {
    ring.iter().try_for_each(|&point| check_point(point))?;
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    if count("number of corners", ring.len(), 0, MOST_CORNERS)? < 3 {
        return Err(SectionError::NoArea);
    }
    let area = Moments::of_ring(&ring, ring[0]).area;
    if area < 0.0 {
        ring.reverse();
    }
    if let Some(near) = validity::fault(edges(&ring).collect()) {
        return Err(SectionError::SelfCrossing { near });
    }
    let [low, high] = bounds(ring.iter().copied());
    if area.abs() <= (1e-9 * (high[0] - low[0]) * (high[1] - low[1])).max(1e-30) {
        return Err(SectionError::NoArea);
    }
    Ok(ring)
}

/// Refuses coordinates whose fourth powers would overflow.
pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> + '_ {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// The lower left and upper right corners of the box around some points.
pub(crate) fn bounds(points: impl Iterator<Item = Point>) -> [Point; 2] {
    points.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

/// The point at `share` of the way from `a` to `b`.
pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

/// The point of an edge that is nearest to `point`.
pub(crate) fn nearest(point: Point, [a, b]: [Point; 2]) -> Point {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
    between(a, b, share.clamp(0.0, 1.0))
}

pub(crate) fn distance(point: Point, edge: [Point; 2]) -> f64 {
    let foot = nearest(point, edge);
    (point[0] - foot[0]).hypot(point[1] - foot[1])
}
