//! The sides of cells, and integration over them for loads.

use crate::mapping::{Frame, Mapping};
use crate::{Cell, CellShape, Point, Vector, polygon, quadrature};

/// The number of flat facets along a curved side that is cut by a box.
const FACETS: usize = 16;

/// A point of a rule for integration over a line or a surface.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SideSample {
    /// Where it lies.
    pub position: Point,
    /// The unit normal, which points outwards on a cell from [`Cell::sides`]. That of a line lies
    /// to its right in the xy plane. It is zero for a vertex and for a line along z.
    pub normal: Vector,
    /// The length or area that it stands for.
    pub measure: f64,
    /// The value of each node's shape function.
    pub shape_values: Vec<f64>,
}

impl Cell {
    /// The sides, oriented outwards. See [`CellShape::sides`]. A cell with the wrong number of
    /// nodes has none.
    pub fn sides(&self) -> Vec<Cell> {
        if self.nodes.len() != self.shape.node_count() {
            return Vec::new();
        }
        let side = |&(shape, local): &(CellShape, &[usize])| Cell {
            shape,
            nodes: local.iter().map(|&node| self.nodes[node]).collect(),
        };
        self.shape.sides().iter().map(side).collect()
    }

    /// The position of the centre of the reference cell. `nodes` holds those of the whole mesh.
    ///
    /// # Panics
    /// If the cell names a node that `nodes` lacks.
    pub fn centre(&self, nodes: &[Point]) -> Point {
        let terms = self.shape.functions(self.shape.reference_centre()).zip(&self.nodes);
        terms.map(|(function, &node)| nodes[node].coords * function.value).sum::<Vector>().into()
    }

    /// A Gauss rule over a line or surface cell. It gives the consistent nodal forces of a load
    /// that varies linearly, also round an axis. A solid or malformed cell has no samples.
    pub fn side_samples(&self, nodes: &[Point]) -> Vec<SideSample> {
        self.as_side(nodes).map(|side| whole(&side)).unwrap_or_default()
    }

    /// Like [`side_samples`](Self::side_samples), for the part that lies in the box from `min`
    /// to `max`. The box may be flat or unbounded.
    ///
    /// The cut is exact on straight edges and flat faces. Others are cut as 16 facets a direction.
    pub fn side_samples_within(
        &self,
        nodes: &[Point],
        min: &Point,
        max: &Point,
    ) -> Vec<SideSample> {
        let Some(side) = self.as_side(nodes) else { return Vec::new() };
        let size = side.size();
        let tolerance = 1e-9 * size + 1e-14 * side.points[0].coords.amax();
        let cut = |facet: &Vec<Point>| {
            (0..3).fold(facet.clone(), |part, axis| {
                let part = polygon::clip(&part, tolerance, |point| min[axis] - point[axis]);
                polygon::clip(&part, tolerance, |point| point[axis] - max[axis])
            })
        };
        let facets = facets(&side);
        let parts: Vec<_> = facets.iter().map(cut).collect();
        if parts == facets {
            return whole(&side);
        }
        let dimension = side.shape.dimension();
        let weighted_points = |part: &Vec<Point>| match part[..] {
            [from, to] if dimension == 1 => {
                let line = Mapping { shape: CellShape::Line2, points: vec![from, to] };
                whole(&line).iter().map(|sample| (sample.position, sample.measure)).collect()
            }
            _ => polygon::samples(part, 5),
        };
        let on_side = |(position, measure): (Point, f64)| {
            let natural = side.inverse(&position)?;
            Some(sample(&side, natural, &side.frame(natural), measure))
        };
        let negligible = 1e-14 * size.powi(dimension as i32);
        let points = parts.iter().flat_map(weighted_points);
        points.filter(|&(_, measure)| measure > negligible).filter_map(on_side).collect()
    }

    fn as_side(&self, nodes: &[Point]) -> Option<Mapping> {
        Mapping::new(nodes, self).ok().filter(|side| side.shape.dimension() < 3)
    }
}

fn whole(side: &Mapping) -> Vec<SideSample> {
    let rule = quadrature::of_degree(side.shape, if side.shape.is_quadratic() { 7 } else { 3 });
    let at = |point: &quadrature::QuadraturePoint| {
        let frame = side.frame(point.natural);
        sample(side, point.natural, &frame, point.weight * frame.measure())
    };
    rule.iter().map(at).collect()
}

fn sample(side: &Mapping, natural: [f64; 3], frame: &Frame, measure: f64) -> SideSample {
    let normal = match side.shape.dimension() {
        1 => frame.jacobian.column(0).cross(&Vector::z()).try_normalize(0.0).unwrap_or_default(),
        2 => frame.jacobian.column(2).into(),
        _ => Vector::zeros(),
    };
    let shape_values = side.shape.shape_values(natural);
    SideSample { position: frame.position, normal, measure, shape_values }
}

/// The side as straight lines or flat convex polygons.
fn facets(side: &Mapping) -> Vec<Vec<Point>> {
    if side.shape == CellShape::Vertex || side.is_flat() {
        return vec![side.corners().to_vec()];
    }
    let is_triangle = side.shape.linear() == CellShape::Tri3;
    let at = |(i, j): (usize, usize)| {
        let (a, b) = (i as f64 / FACETS as f64, j as f64 / FACETS as f64);
        side.position(if is_triangle { [a, b, 0.0] } else { [2.0 * a - 1.0, 2.0 * b - 1.0, 0.0] })
    };
    if side.shape.dimension() == 1 {
        return (0..FACETS).map(|i| vec![at((i, 0)), at((i + 1, 0))]).collect();
    }
    (0..FACETS)
        .flat_map(|i| (0..FACETS).map(move |j| (i, j)))
        .flat_map(|(i, j)| {
            [[(i, j), (i + 1, j), (i, j + 1)], [(i + 1, j), (i + 1, j + 1), (i, j + 1)]]
        })
        .filter(|facet| !is_triangle || facet.iter().all(|(i, j)| i + j <= FACETS))
        .map(|facet| facet.map(at).to_vec())
        .collect()
}
