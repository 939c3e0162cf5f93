//! Control perimeters, as exact straight lines and circular arcs.

use std::f64::consts::TAU;

use crate::error::{Result, require};

pub(super) type Point = [f64; 2];

pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The vector turned a quarter turn anticlockwise.
pub(super) fn left_of(a: Point) -> Point {
    [-a[1], a[0]]
}

/// A part of a perimeter, which runs anticlockwise round the column as t goes from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Piece {
    Line { start: Point, end: Point },
    Arc { centre: Point, radius: f64, start: f64, sweep: f64 },
}

impl Piece {
    fn length(&self) -> f64 {
        match *self {
            Self::Line { start, end } => (end[0] - start[0]).hypot(end[1] - start[1]),
            Self::Arc { radius, sweep, .. } => radius * sweep,
        }
    }

    fn normal(&self, t: f64) -> Point {
        match *self {
            Self::Line { start, end } => {
                [end[1] - start[1], start[0] - end[0]].map(|side| side / self.length())
            }
            Self::Arc { start, sweep, .. } => {
                [(start + t * sweep).cos(), (start + t * sweep).sin()]
            }
        }
    }

    fn point(&self, t: f64) -> Point {
        match *self {
            Self::Line { start, end } => [0, 1].map(|i| start[i] + t * (end[i] - start[i])),
            Self::Arc { centre, radius, .. } => {
                [0, 1].map(|i| centre[i] + radius * self.normal(t)[i])
            }
        }
    }

    fn centroid(&self) -> Point {
        match *self {
            Self::Line { .. } => self.point(0.5),
            Self::Arc { centre, radius, sweep, .. } => {
                let distance = radius * (0.5 * sweep).sin() / (0.5 * sweep);
                [0, 1].map(|i| centre[i] + distance * self.normal(0.5)[i])
            }
        }
    }

    fn part(&self, from: f64, to: f64) -> Self {
        match *self {
            Self::Line { .. } => Self::Line { start: self.point(from), end: self.point(to) },
            Self::Arc { centre, radius, start, sweep } => Self::Arc {
                centre,
                radius,
                start: start + from * sweep,
                sweep: (to - from) * sweep,
            },
        }
    }

    /// The parts between the crossings of the line `normal` · p = `offset`.
    fn split(&self, normal: Point, offset: f64) -> Vec<Self> {
        let mut cuts = match *self {
            Self::Line { start, end } => {
                vec![(offset - dot(normal, start)) / (dot(normal, end) - dot(normal, start))]
            }
            Self::Arc { centre, radius, start, sweep } => {
                let cosine = (offset - dot(normal, centre)) / (radius * normal[0].hypot(normal[1]));
                let towards = normal[1].atan2(normal[0]) - start;
                let cut = |side: f64| (towards + side * cosine.acos()).rem_euclid(TAU) / sweep;
                vec![cut(-1.0), cut(1.0)]
            }
        };
        // A line that misses the piece gives a cut that is out of range or NaN.
        cuts.retain(|&t| 0.0 < t && t < 1.0);
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);
        cuts.windows(2).map(|t| self.part(t[0], t[1])).filter(Self::has_length).collect()
    }

    pub(super) fn has_length(&self) -> bool {
        self.length() > 0.0
    }
}

/// A control perimeter round a column. Free edges are no part of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Perimeter {
    pub(super) pieces: Vec<Piece>,
    pub(super) enclosed_area: f64,
}

/// The middle of a short stretch of a perimeter.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PerimeterPoint {
    /// Its place relative to the column's centre, in mm.
    pub position: [f64; 2],
    /// The outward unit normal.
    pub normal: [f64; 2],
    /// The length of the stretch, in mm.
    pub length: f64,
}

/// The shear that crosses a perimeter.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ShearFlow {
    /// The integral of the normal shear, in N: the support force less the load inside.
    pub total: f64,
    /// The greatest magnitude of the normal shear, in N/mm. Times the perimeter's length and over
    /// the force, it is the factor for [`Load::with_concentration`](super::Load::with_concentration).
    pub peak: f64,
}

impl Perimeter {
    /// The length, in mm.
    pub fn length(&self) -> f64 {
        self.pieces.iter().map(Piece::length).sum()
    }

    /// The area inside the perimeter and any free edges, in mm². Openings do not reduce it.
    pub fn enclosed_area(&self) -> f64 {
        self.enclosed_area
    }

    /// The centroid of the line, relative to the column's centre, in mm.
    pub fn centroid(&self) -> [f64; 2] {
        let moment =
            |i: usize| self.pieces.iter().map(|p| p.length() * p.centroid()[i]).sum::<f64>();
        [0, 1].map(|i| moment(i) / self.length())
    }

    /// W = ∫|e| dl in mm², with e measured from the centroid along x and along y
    /// (EN 1992-1-1:2004, eq. 6.40).
    pub fn plastic_moduli(&self) -> [f64; 2] {
        let centroid = self.centroid();
        [[1.0, 0.0], [0.0, 1.0]].map(|axis| {
            let offset = dot(axis, centroid);
            let parts = self.pieces.iter().flat_map(|piece| piece.split(axis, offset));
            parts.map(|part| part.length() * (dot(axis, part.centroid()) - offset).abs()).sum()
        })
    }

    /// Points at most `spacing` mm apart, at which to sample the results of an analysis.
    pub fn points(&self, spacing: f64) -> Result<Vec<PerimeterPoint>> {
        let holds = spacing >= 1e-6 * self.length();
        require::that("spacing", spacing, holds, "at least a millionth of the perimeter")?;
        let along = |piece: &Piece| {
            let (piece, count) = (*piece, (piece.length() / spacing).ceil());
            (0..count as u32).map(move |i| {
                let t = (f64::from(i) + 0.5) / count;
                let length = piece.length() / count;
                PerimeterPoint { position: piece.point(t), normal: piece.normal(t), length }
            })
        };
        Ok(self.pieces.iter().flat_map(along).collect())
    }

    /// Samples v_n = Qx nx + Qy ny at [`points`](Self::points) (Model Code 2010, 7.3.5.2).
    /// `field` gives the shear forces [Qx, Qy] in N/mm at a position relative to the column.
    pub fn shear_flow(
        &self,
        spacing: f64,
        mut field: impl FnMut([f64; 2]) -> [f64; 2],
    ) -> Result<ShearFlow> {
        let mut flow = ShearFlow { total: 0.0, peak: 0.0 };
        for point in self.points(spacing)? {
            let shear = require::finite("field", dot(field(point.position), point.normal))?;
            flow.total += shear * point.length;
            flow.peak = flow.peak.max(shear.abs());
        }
        Ok(flow)
    }

    /// Drops what lies anticlockwise of the ray through `first` and clockwise of that through
    /// `last`. The rays start at the origin and are less than half a turn apart.
    pub(super) fn remove_sector(&mut self, [first, last]: [Point; 2]) {
        let (after, before) = (left_of(first), left_of(last));
        let parts = self.pieces.iter().flat_map(|piece| piece.split(after, 0.0));
        self.pieces = parts
            .flat_map(|part| part.split(before, 0.0))
            .filter(|part| dot(after, part.point(0.5)) < 0.0 || dot(before, part.point(0.5)) > 0.0)
            .collect();
    }

    /// Cuts the middle out of each straight side that is longer than `longest`.
    pub(super) fn limit_sides(mut self, longest: f64) -> Self {
        let ends = |piece: &Piece| match piece {
            Piece::Line { .. } if piece.length() > longest => {
                let share = 0.5 * longest / piece.length();
                vec![piece.part(0.0, share), piece.part(1.0 - share, 1.0)]
            }
            _ => vec![*piece],
        };
        self.pieces = self.pieces.iter().flat_map(ends).collect();
        self
    }
}
