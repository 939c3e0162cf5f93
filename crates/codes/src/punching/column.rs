//! A column in plan: its shape, its head, and the free edges and openings near it.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::perimeter::{Perimeter, Piece, Point, dot, left_of};
use crate::error::{Result, require};

/// Where a control perimeter finds its column to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// The perimeter is closed.
    Inner,
    /// The perimeter runs out to one free edge.
    Edge,
    /// The perimeter runs out to two free edges.
    Corner,
}

impl Position {
    pub(super) fn of(open: [bool; 2]) -> Self {
        match open {
            [false, false] => Self::Inner,
            [true, true] => Self::Corner,
            _ => Self::Edge,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Head {
    pub projection: f64,
    pub depth: f64,
}

/// A column or other loaded area, centred on the origin. Free edges lie towards −x and −y.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    /// The outline is a rectangle of these half sides, grown all round by `radius`. One of the
    /// two is zero.
    pub(super) half_sides: [f64; 2],
    pub(super) radius: f64,
    /// Distances from the centre to the free edges.
    pub(super) edges: [Option<f64>; 2],
    pub(super) head: Option<Head>,
    openings: Vec<Opening>,
}

impl Column {
    /// An inner column with the given sides along x and y, in mm.
    pub fn rectangular(side_x: f64, side_y: f64) -> Result<Self> {
        let sides = [require::positive("side_x", side_x)?, require::positive("side_y", side_y)?];
        Ok(Self::inner(sides.map(|side| 0.5 * side), 0.0))
    }

    /// An inner column with the given diameter, in mm.
    pub fn circular(diameter: f64) -> Result<Self> {
        Ok(Self::inner([0.0; 2], 0.5 * require::positive("diameter", diameter)?))
    }

    fn inner(half_sides: [f64; 2], radius: f64) -> Self {
        Self { half_sides, radius, edges: [None; 2], head: None, openings: Vec::new() }
    }

    /// Adds a free edge normal to x, `overhang` mm beyond the column's −x face (0 if flush).
    pub fn with_edge_x(self, overhang: f64) -> Result<Self> {
        self.with_edge(0, overhang)
    }

    /// Adds a free edge normal to y, `overhang` mm beyond the column's −y face (0 if flush).
    pub fn with_edge_y(self, overhang: f64) -> Result<Self> {
        self.with_edge(1, overhang)
    }

    fn with_edge(mut self, axis: usize, overhang: f64) -> Result<Self> {
        let overhang = require::non_negative("overhang", overhang)?;
        self.edges[axis] = Some(0.5 * self.sides()[axis] + overhang);
        Ok(self)
    }

    /// Adds a head of the column's shape and of constant thickness: its `projection` lH from the
    /// column's face and its `depth` hH below the slab, in mm. Free edges cut it off.
    pub fn with_head(self, projection: f64, depth: f64) -> Result<Self> {
        let projection = require::positive("projection", projection)?;
        Ok(Self {
            head: Some(Head { projection, depth: require::positive("depth", depth)? }),
            ..self
        })
    }

    /// Adds a rectangular opening: its centre and its sides along x and y, in mm.
    pub fn with_opening(mut self, centre: [f64; 2], sides: [f64; 2]) -> Result<Self> {
        for axis in 0..2 {
            require::finite("opening centre", centre[axis])?;
            require::positive("opening side", sides[axis])?;
        }
        let opening = Opening { centre, half_sides: sides.map(|side| 0.5 * side) };
        let gaps = self.gaps(&opening);
        let clear = self.clear_distance(&opening) >= 0.0 && gaps[0].max(gaps[1]) >= 0.0;
        require::valid("opening", clear, "it overlaps the column")?;
        self.openings.push(opening);
        Ok(self)
    }

    /// The shortest line that keeps `distance` mm from the column or its head, and may end at
    /// right angles on free edges (EN 1992-1-1:2004, 6.4.2; Model Code 2010, 7.3.5.2). It ignores
    /// openings, as each code has its own rule for them.
    pub fn perimeter(&self, distance: f64) -> Result<Perimeter> {
        Ok(self.support().outline(require::non_negative("distance", distance)?))
    }

    /// Which free edges the [`perimeter`](Self::perimeter) at `distance` mm runs out to.
    pub fn position(&self, distance: f64) -> Result<Position> {
        Ok(Position::of(self.support().open_sides(require::non_negative("distance", distance)?)))
    }

    pub(super) fn sides(&self) -> [f64; 2] {
        self.half_sides.map(|half| 2.0 * (half + self.radius))
    }

    pub(super) fn is_circular(&self) -> bool {
        self.radius > 0.0
    }

    /// The area that carries the slab: the head if there is one, and otherwise the column.
    pub(super) fn support(&self) -> Self {
        let mut support = Self { head: None, ..self.clone() };
        let projection = self.head.map_or(0.0, |head| head.projection);
        if self.is_circular() {
            support.radius += projection;
        } else {
            support.half_sides = self.half_sides.map(|half| half + projection);
        }
        support
    }

    /// Whether the shortest perimeter runs out to the edge normal to x, and to that normal to y.
    pub(super) fn open_sides(&self, distance: f64) -> [bool; 2] {
        let length = |open| self.trace(distance, self.ends(open)).length();
        [[true, false], [false, true], [true, true]]
            .into_iter()
            .fold([false; 2], |best, open| if length(open) < length(best) { open } else { best })
    }

    fn ends(&self, open: [bool; 2]) -> [Option<f64>; 2] {
        [0, 1].map(|axis| self.edges[axis].filter(|_| open[axis]))
    }

    /// The shortest perimeter round the column itself.
    pub(super) fn outline(&self, distance: f64) -> Perimeter {
        self.trace(distance, self.ends(self.open_sides(distance)))
    }

    /// The perimeter that is open towards −x or −y where `ends` says how far from the centre.
    pub(super) fn trace(&self, distance: f64, ends: [Option<f64>; 2]) -> Perimeter {
        let ([right, top], radius) = (self.half_sides, self.radius + distance);
        let (left, bottom) = (-ends[0].unwrap_or(right), -ends[1].unwrap_or(top));
        let [has_left, has_bottom] = ends.map(|end| end.is_none());
        let line = |start, end| Piece::Line { start, end };
        let arc = |centre, quarter: f64| Piece::Arc {
            centre,
            radius,
            start: quarter * FRAC_PI_2,
            sweep: FRAC_PI_2,
        };
        let corners = [
            (true, arc([right, top], 0.0)),
            (has_left, arc([left, top], 1.0)),
            (has_left && has_bottom, arc([left, bottom], 2.0)),
            (has_bottom, arc([right, bottom], 3.0)),
        ];
        let sides = [
            (true, line([right + radius, bottom], [right + radius, top])),
            (true, line([right, top + radius], [left, top + radius])),
            (has_left, line([left - radius, top], [left - radius, bottom])),
            (has_bottom, line([left, bottom - radius], [right, bottom - radius])),
        ];
        let pieces = sides.into_iter().zip(corners).flat_map(|(side, corner)| [side, corner]);
        let rounded = corners.iter().filter(|corner| corner.0).count() as f64;
        let width = right - left + radius * if has_left { 2.0 } else { 1.0 };
        let height = top - bottom + radius * if has_bottom { 2.0 } else { 1.0 };
        Perimeter {
            pieces: pieces.filter(|p| p.0 && p.1.has_length()).map(|p| p.1).collect(),
            enclosed_area: width * height - rounded * (1.0 - FRAC_PI_4) * radius * radius,
        }
    }

    /// Removes the shadows of the openings within `reach` of the column. With `widen`, an opening
    /// that points at the column counts as √(l1 l2) wide (EN 1992-1-1:2004, figure 6.14).
    pub(super) fn shade(
        &self,
        mut perimeter: Perimeter,
        reach: f64,
        widen: bool,
    ) -> Result<Perimeter> {
        let whole = perimeter.length();
        for opening in self.openings.iter().filter(|o| self.clear_distance(o) <= reach) {
            perimeter.remove_sector(if widen { opening.widened() } else { *opening }.tangents());
        }
        let remains = perimeter.length() > 1e-9 * whole;
        require::valid("opening", remains, "the openings shade the whole control perimeter")?;
        Ok(perimeter)
    }

    fn gaps(&self, opening: &Opening) -> [f64; 2] {
        [0, 1].map(|i| opening.centre[i].abs() - opening.half_sides[i] - self.half_sides[i])
    }

    fn clear_distance(&self, opening: &Opening) -> f64 {
        let [x, y] = self.gaps(opening).map(|gap| gap.max(0.0));
        x.hypot(y) - self.radius
    }

    /// The radius of the circle that has the column's circumference.
    pub(super) fn equivalent_radius(&self) -> f64 {
        self.radius + 2.0 * (self.half_sides[0] + self.half_sides[1]) / PI
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Opening {
    centre: Point,
    half_sides: [f64; 2],
}

impl Opening {
    /// The radial direction is the axis along which the opening's near side is furthest off.
    fn widened(mut self) -> Self {
        let [x, y] = [0, 1].map(|i| self.centre[i].abs() - self.half_sides[i]);
        let across = usize::from(x >= y);
        let mean = (self.half_sides[0] * self.half_sides[1]).sqrt();
        self.half_sides[across] = self.half_sides[across].max(mean);
        self
    }

    /// The outermost corners as seen from the origin, in anticlockwise order.
    fn tangents(&self) -> [Point; 2] {
        let mut corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]
            .map(|signs| [0, 1].map(|i| self.centre[i] + signs[i] * self.half_sides[i]));
        let angle =
            |&corner: &Point| dot(left_of(self.centre), corner).atan2(dot(self.centre, corner));
        corners.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        [corners[0], corners[3]]
    }
}
