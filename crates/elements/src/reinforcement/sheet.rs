//! Cutting a flat polygon into the parts that lie in each cell.

use super::{Hosts, invalid, require_finite, thinning::thin};
use crate::mapping::{Mapping, TOLERANCE, bounding_box, coordinates, extent};
use crate::{CellShape, ElementError, Point, Vector, polygon};

/// Points, each with the area that it stands for.
type Samples = Vec<(Point, f64)>;

/// A convex region, as a point and the outward unit normal of each of its sides.
type Region = Vec<(Point, Vector)>;

/// A flat polygon.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Sheet {
    corners: Vec<Point>,
    convex_parts: Vec<Vec<Point>>,
    pub normal: Vector,
}

impl Sheet {
    pub fn new(corners: &[Point]) -> Result<Self, ElementError> {
        require_finite(corners)?;
        let mut corners = corners.to_vec();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        let unusable = || invalid("a grid's polygon must enclose an area, and not cross itself");
        let size = extent(&corners);
        let normal = polygon::area_vector(&corners)
            .try_normalize(1e-12 * size * size)
            .ok_or_else(unusable)?;
        let is_off = |corner: &&Point| (*corner - corners[0]).dot(&normal).abs() > TOLERANCE * size;
        if let Some(corner) = corners.iter().find(is_off) {
            return Err(invalid(format!(
                "the grid's polygon is not flat at {}",
                coordinates(corner)
            )));
        }
        let convex_parts = polygon::convex_parts(&corners).ok_or_else(unusable)?;
        Ok(Self { corners, convex_parts, normal })
    }

    /// Each host that the sheet passes through, with a rule for its part.
    pub fn cut(&self, hosts: &Hosts, trimmed: bool) -> Result<Vec<(usize, Samples)>, ElementError> {
        let mut parts: Vec<_> = hosts
            .locator
            .near(bounding_box(&self.corners, 0.0))
            .filter(|(_, cell)| self.may_meet(cell))
            .map(|(index, cell)| (index, self.samples_in(cell, hosts)))
            .filter(|(_, samples)| !samples.is_empty())
            .collect();
        // Like elements side by side make large blocks.
        parts.sort_by_key(|(index, samples)| (hosts.mappings[*index].shape, samples.len(), *index));

        let whole = self.convex_parts.iter().flat_map(|part| polygon::samples(part, 1));
        let (area, moment) = moments(whole);
        let (covered, covered_moment) = moments(parts.iter().flat_map(|(_, s)| s.iter().copied()));
        let missing = area - covered;
        if parts.is_empty() || (!trimmed && missing > 10.0 * TOLERANCE * area) {
            let corner = self.corners.iter().find(|corner| hosts.locator.locate(corner).is_none());
            let place = corner.copied().unwrap_or(((moment - covered_moment) / missing).into());
            return Err(invalid(format!(
                "{:.3} % of the grid lies outside the mesh, around {}",
                100.0 * missing / area,
                coordinates(&place)
            )));
        }
        Ok(parts)
    }

    /// Whether a solid reaches the sheet's plane, or a plane cell lies in it.
    fn may_meet(&self, cell: &Mapping) -> bool {
        let tolerance = TOLERANCE * cell.size();
        let mut heights =
            cell.points.iter().map(|point| (point - self.corners[0]).dot(&self.normal));
        if cell.shape.dimension() == 2 {
            return heights.all(|height| height.abs() <= tolerance);
        }
        heights.clone().any(|height| height <= tolerance)
            && heights.any(|height| height >= -tolerance)
    }

    fn samples_in(&self, cell: &Mapping, hosts: &Hosts) -> Samples {
        let size = cell.size();
        // That of the stiffness, in an undistorted cell.
        let degree = match cell.shape {
            CellShape::Tri3 | CellShape::Tet4 => 0,
            CellShape::Tri6 | CellShape::Tet10 => 2,
            shape if shape.is_quadratic() => 4,
            _ => 2,
        };
        let mut samples = Vec::new();
        for region in convex_regions(cell) {
            for part in &self.convex_parts {
                let piece = self.piece_in(part, &region, size, hosts);
                samples.extend(polygon::samples(&piece, degree));
            }
        }
        samples.retain(|(_, area)| *area > 1e-12 * size * size);
        thin(samples, &self.normal, degree)
    }

    /// The piece of a convex part of the sheet that belongs to a region of about `size`.
    fn piece_in(&self, part: &[Point], region: &Region, size: f64, hosts: &Hosts) -> Vec<Point> {
        let tolerance = TOLERANCE * size;
        let is_in_plane = |(point, normal): &&(Point, Vector)| {
            normal.cross(&self.normal).norm() <= 10.0 * TOLERANCE
                && (point - self.corners[0]).dot(&self.normal).abs() <= tolerance
        };
        let piece = region.iter().filter(|side| !is_in_plane(side)).fold(
            part.to_vec(),
            |piece, (point, normal)| {
                polygon::clip(&piece, 1e-4 * tolerance, |corner| (corner - point).dot(normal))
            },
        );
        // On a shared face the region behind the sheet takes the piece. The one in front takes it
        // only where there is nothing behind.
        if let Some((_, outward)) = region.iter().find(is_in_plane)
            && outward.dot(&self.normal) < 0.0
            && !piece.is_empty()
            && hosts.locator.locate(&(mean(&piece) + outward * 100.0 * tolerance)).is_some()
        {
            return Vec::new();
        }
        piece
    }
}

/// The area, and its first moment about the origin.
fn moments(samples: impl Iterator<Item = (Point, f64)>) -> (f64, Vector) {
    samples.fold((0.0, Vector::zeros()), |(area, moment), (point, weight)| {
        (area + weight, moment + point.coords * weight)
    })
}

fn mean(points: &[Point]) -> Point {
    (points.iter().map(|point| point.coords).sum::<Vector>() / points.len() as f64).into()
}

/// A cell as convex regions: itself if its sides are flat, and otherwise a pyramid from its centre
/// to each facet of its sides. Neighbours facet a side alike, so the regions leave no gaps.
fn convex_regions(cell: &Mapping) -> Vec<Region> {
    let sides: Vec<_> = cell.sides().collect();
    let plane = |facet: &[Point]| {
        let normal = match facet {
            [from, to] => (to - from).cross(&Vector::z()),
            _ => polygon::area_vector(facet),
        };
        Some((mean(facet), normal.try_normalize(0.0)?))
    };
    // A side that is collapsed to a line or a point bounds nothing.
    let sides = sides.iter().filter(|side| plane(side.corners()).is_some());
    if sides.clone().all(Mapping::is_flat) {
        return vec![sides.filter_map(|side| plane(side.corners())).collect()];
    }
    let apex = cell.centre();
    let pyramid = |base: Vec<Point>| {
        let walls: Vec<Vec<Point>> = match base[..] {
            [from, to] => vec![vec![to, apex], vec![apex, from]],
            _ => polygon::edges(&base).map(|(from, to)| vec![*to, *from, apex]).collect(),
        };
        walls.iter().chain([&base]).map(|facet| plane(facet)).collect()
    };
    sides.flat_map(facets).filter_map(pyramid).collect()
}

/// A side as straight lines or flat polygons through its nodes.
fn facets(side: &Mapping) -> Vec<Vec<Point>> {
    let (corners, points) = (side.corners(), &side.points);
    if side.is_flat() {
        return vec![corners.to_vec()];
    }
    if side.shape.dimension() == 1 {
        return vec![vec![points[0], points[2]], vec![points[2], points[1]]];
    }
    let outline: Vec<_> = if side.shape.is_quadratic() {
        corners.iter().zip(&points[corners.len()..]).flat_map(|(a, b)| [*a, *b]).collect()
    } else {
        corners.to_vec()
    };
    let centre = side.centre();
    polygon::edges(&outline).map(|(from, to)| vec![*from, *to, centre]).collect()
}
