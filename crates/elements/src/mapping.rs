//! The isoparametric map x(ξ) = Σ Nₐ(ξ) xₐ of one cell, and its inverse.

use nalgebra::Matrix3;
use rstar::AABB;

use crate::{Cell, CellShape, Point, Vector};

/// The share of a cell's size within which a point counts as lying on it. It allows for meshes
/// whose coordinates were rounded in a file.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// A position as error messages give it.
pub(crate) fn coordinates(point: &Point) -> String {
    let [x, y, z] = [point.x, point.y, point.z].map(|x| (x * 1e6).round() / 1e6 + 0.0);
    format!("({x}, {y}, {z})")
}

/// The box round some points, grown by `margin`.
pub(crate) fn bounding_box(points: &[Point], margin: f64) -> AABB<[f64; 3]> {
    let (min, max) = extremes(points);
    AABB::from_corners(min.add_scalar(-margin).into(), max.add_scalar(margin).into())
}

/// The diagonal of the box round some points.
pub(crate) fn extent(points: &[Point]) -> f64 {
    let (min, max) = extremes(points);
    (max - min).norm()
}

fn extremes(points: &[Point]) -> (Vector, Vector) {
    let far = Vector::repeat(f64::INFINITY);
    points.iter().fold((far, -far), |(min, max), p| (min.inf(&p.coords), max.sup(&p.coords)))
}

/// A shape with the positions of its nodes.
#[derive(Debug, Clone)]
pub(crate) struct Mapping {
    pub shape: CellShape,
    pub points: Vec<Point>,
}

/// The map at one point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub position: Point,
    /// The columns ∂x/∂ξ. Those that a line or surface lacks are unit normals to it.
    pub jacobian: Matrix3<f64>,
}

impl Frame {
    /// The length, area or volume for a unit of natural measure. Only a volume has a sign.
    pub fn measure(&self) -> f64 {
        self.jacobian.determinant()
    }

    /// The matrix that turns derivatives by ξ into gradients; zero where the map is singular.
    pub fn to_gradient(self) -> Matrix3<f64> {
        self.jacobian.try_inverse().unwrap_or_default().transpose()
    }
}

impl Mapping {
    /// The map of a cell, or what is wrong with it, as the rest of a sentence.
    pub fn new(nodes: &[Point], cell: &Cell) -> Result<Self, String> {
        let (shape, count) = (cell.shape, cell.nodes.len());
        if count != shape.node_count() {
            return Err(format!("has {count} nodes, but is of the shape {shape}"));
        }
        let position = |&node: &usize| match nodes.get(node) {
            Some(point) if point.iter().all(|x| x.is_finite()) => Ok(*point),
            Some(_) => Err(format!("has node {node}, whose position is not finite")),
            None => Err(format!("has node {node}, but the mesh has {} nodes", nodes.len())),
        };
        Ok(Self { shape, points: cell.nodes.iter().map(position).collect::<Result<_, _>>()? })
    }

    pub fn corners(&self) -> &[Point] {
        &self.points[..self.shape.corner_count()]
    }

    pub fn size(&self) -> f64 {
        extent(&self.points)
    }

    pub fn centre(&self) -> Point {
        self.position(self.shape.reference_centre())
    }

    pub fn sides(&self) -> impl Iterator<Item = Self> {
        self.shape.sides().iter().map(|&(shape, local)| Self {
            shape,
            points: local.iter().map(|&node| self.points[node]).collect(),
        })
    }

    pub fn position(&self, natural: [f64; 3]) -> Point {
        interpolate(self.shape, &self.points, natural)
    }

    pub fn frame(&self, natural: [f64; 3]) -> Frame {
        // Offsets from a node keep their digits in a mesh that lies far from the origin.
        let origin = self.points[0];
        let (mut offset, mut jacobian) = (Vector::zeros(), Matrix3::zeros());
        for (function, point) in self.shape.functions(natural).zip(&self.points) {
            offset += (point - origin) * function.value;
            jacobian += (point - origin) * function.gradient.transpose();
        }
        let unit = |vector: Vector| vector.try_normalize(0.0).unwrap_or_default();
        let tangent: Vector = jacobian.column(0).into();
        match self.shape.dimension() {
            0 => jacobian = Matrix3::identity(),
            1 => jacobian.set_column(1, &unit(tangent.cross(&Vector::ith(tangent.iamin(), 1.0)))),
            _ => {}
        }
        if matches!(self.shape.dimension(), 1 | 2) {
            jacobian.set_column(2, &unit(tangent.cross(&jacobian.column(1))));
        }
        Frame { position: origin + offset, jacobian }
    }

    /// The gradient of each shape function.
    pub fn gradients(&self, natural: [f64; 3]) -> Vec<Vector> {
        let to_gradient = self.frame(natural).to_gradient();
        self.shape.functions(natural).map(|function| to_gradient * function.gradient).collect()
    }

    /// The natural coordinates of a point, or of its projection on a line or surface, by
    /// Newton's method. They may lie outside the cell.
    pub fn inverse(&self, point: &Point) -> Option<[f64; 3]> {
        let mut natural = Vector::from(self.shape.reference_centre());
        let round_off = 1e-14 * point.coords.amax();
        for _ in 0..50 {
            let frame = self.frame(natural.into());
            let gap = point - frame.position;
            if gap.amax() <= round_off {
                return Some(natural.into());
            }
            let mut step = frame.jacobian.try_inverse()? * gap;
            step.as_mut_slice()[self.shape.dimension()..].fill(0.0);
            natural += step / step.amax().max(1.0);
            if step.amax() < 1e-9 {
                return Some(natural.into());
            }
            if natural.amax() > 4.0 {
                break;
            }
        }
        None
    }

    /// The natural coordinates of a point that lies in the cell or on its boundary.
    pub fn find(&self, point: &Point) -> Option<[f64; 3]> {
        self.inverse(point).filter(|&natural| {
            self.shape.excess(natural) <= TOLERANCE
                && (self.position(natural) - point).norm() <= TOLERANCE * self.size()
        })
    }

    /// How far the nodes lie from where the corners alone would put them.
    pub fn bulge(&self) -> f64 {
        let nodes = self.shape.reference_nodes().iter().zip(&self.points);
        let offset = |(&natural, point): (&[f64; 3], &Point)| {
            (interpolate(self.shape.linear(), self.corners(), natural) - point).norm()
        };
        nodes.skip(self.shape.corner_count()).map(offset).fold(0.0, f64::max)
    }

    /// Whether this line is straight, or this surface flat with straight edges.
    pub fn is_flat(&self) -> bool {
        let warp = match self.corners() {
            [a, b, c, d] => (b - a).dot(&(c - a).cross(&(d - b)).normalize()).abs(),
            _ => 0.0,
        };
        warp.max(self.bulge()) <= 1e-9 * self.size()
    }

    /// A box that holds the whole cell, curved sides included.
    pub fn bounds(&self) -> AABB<[f64; 3]> {
        // The functions of the nodes that are not corners add up to 3 at most.
        bounding_box(self.corners(), 3.0 * self.bulge() + TOLERANCE * self.size())
    }

    /// Checks that a plane or solid cell can carry a continuum, and says what is wrong if not.
    pub fn check_continuum(&self, axisymmetric: bool) -> Result<(), String> {
        let (size, plane) = (self.size(), self.shape.dimension() == 2);
        for point in &self.points {
            if plane && point.z.abs() > TOLERANCE * size {
                return Err(format!("leaves the plane z = 0 at {}", coordinates(point)));
            }
            if axisymmetric && point.x < -TOLERANCE * size {
                return Err(format!("has a negative radius x at {}", coordinates(point)));
            }
        }
        self.positive_measure(self.shape.reference_centre())?;
        // A node may be singular, as where a quadrilateral is collapsed to a triangle.
        let mut nodes = self.shape.reference_nodes().iter().zip(&self.points);
        match nodes.find(|(node, _)| self.relative_measure(&self.frame(**node)) < -TOLERANCE) {
            Some((_, point)) => Err(format!("is inverted near {}", coordinates(point))),
            None => Ok(()),
        }
    }

    /// The frame at a point of a plane or solid cell, unless the cell is inverted or flat there.
    pub fn positive_measure(&self, natural: [f64; 3]) -> Result<Frame, String> {
        let frame = self.frame(natural);
        let fault = match self.relative_measure(&frame) {
            measure if measure > 1e-12 => return Ok(frame),
            measure if measure < -1e-12 => "is inverted (its nodes must run anticlockwise)",
            _ => "is degenerate",
        };
        Err(format!("{fault} near {}", coordinates(&frame.position)))
    }

    fn relative_measure(&self, frame: &Frame) -> f64 {
        let dimension = self.shape.dimension();
        let sign = if dimension == 2 { frame.jacobian[(2, 2)] } else { 1.0 };
        sign * frame.measure() / self.size().powi(dimension as i32)
    }
}

fn interpolate(shape: CellShape, points: &[Point], natural: [f64; 3]) -> Point {
    let terms = shape.functions(natural).zip(points);
    points[0] + terms.map(|(function, point)| (point - points[0]) * function.value).sum::<Vector>()
}
