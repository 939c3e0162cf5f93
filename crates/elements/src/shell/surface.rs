//! The geometry and the unknowns of one shell cell.

use nalgebra::{DMatrix, DVector, Matrix3, Matrix3xX, UnitQuaternion, Vector2, Vector6};

use crate::mapping::{Mapping, coordinates};
use crate::{Cell, CellShape, Component, Dof, Point, Vector, quadrature};

/// The most nodes of a cell, with the inner one.
pub(super) const MOST_NODES: usize = 9;

/// A number for each node; those beyond the cell's own are zero.
pub(super) type Shares = [f64; MOST_NODES];

/// A displacement and a rotation, or a force and a moment, for each node.
pub(super) type Nodal = [Vector6<f64>; MOST_NODES];

/// The surface through a cell's nodes, with a director at each.
///
/// Triangles and 8-node quadrilaterals get an inner node at the centre, whose function is a
/// bubble. It follows the other nodes, plus unknowns of its own.
#[derive(Debug)]
pub(super) struct Surface {
    pub mapping: Mapping,
    nodes: Vec<usize>,
    /// The position of each node, measured from the first.
    pub offsets: Vec<Vector>,
    /// For each node, two tangents and the director.
    pub triads: Vec<Matrix3<f64>>,
    /// The share of each outer node in the inner one. Empty if there is none.
    inner: Vec<f64>,
    /// The number of unknowns that belong to the cell alone.
    interior: usize,
    centre: Sample,
    size: f64,
}

/// The surface at one point.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sample {
    pub position: Point,
    pub values: Shares,
    /// The derivatives of the functions by r and by s.
    pub slopes: [Shares; 2],
    /// ∂x/∂r and ∂x/∂s.
    pub tangents: [Vector; 2],
    pub normal: Vector,
    /// The area for a unit of natural area.
    pub measure: f64,
}

/// An integration point of the surface.
#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    pub natural: [f64; 2],
    pub position: Point,
    pub axes: Matrix3<f64>,
    pub area: f64,
}

impl Sample {
    fn new(mapping: &Mapping, inner: &[f64], [r, s]: [f64; 2]) -> Self {
        let (mut values, mut slopes) = (Shares::default(), [Shares::default(); 2]);
        let (bubble, slope) = match mapping.shape.linear() {
            _ if inner.is_empty() => (0.0, [0.0; 2]),
            CellShape::Tri3 => (
                27.0 * r * s * (1.0 - r - s),
                [27.0 * s * (1.0 - 2.0 * r - s), 27.0 * r * (1.0 - r - 2.0 * s)],
            ),
            _ => {
                let (across_r, across_s) = (1.0 - r * r, 1.0 - s * s);
                (across_r * across_s, [-2.0 * r * across_s, -2.0 * s * across_r])
            }
        };
        for (node, function) in mapping.shape.functions([r, s, 0.0]).enumerate() {
            values[node] = function.value;
            (slopes[0][node], slopes[1][node]) = (function.gradient.x, function.gradient.y);
        }
        for (node, share) in inner.iter().map(|share| -share).chain([1.0]).enumerate() {
            values[node] += share * bubble;
            slopes[0][node] += share * slope[0];
            slopes[1][node] += share * slope[1];
        }
        let frame = mapping.frame([r, s, 0.0]);
        let [first, second, normal] = [0, 1, 2].map(|k| frame.jacobian.column(k).into());
        let (position, measure) = (frame.position, frame.measure());
        Self { position, values, slopes, tangents: [first, second], normal, measure }
    }

    /// The derivatives of the functions along a tangent vector.
    pub fn along(&self, direction: &Vector) -> Shares {
        self.along_natural(components(&self.tangents, direction).into())
    }

    /// The derivatives of the functions along a direction in natural coordinates.
    pub fn along_natural(&self, [r, s]: [f64; 2]) -> Shares {
        std::array::from_fn(|node| r * self.slopes[0][node] + s * self.slopes[1][node])
    }

    /// The axes of the lamina: `reference` projected on it, a second tangent, and the normal.
    /// Where `reference` is normal to the shell, the next global axis stands in for it.
    pub fn axes(&self, reference: &Vector) -> Matrix3<f64> {
        let projected = |axis: Vector| axis - self.normal * self.normal.dot(&axis);
        let first = projected(*reference).try_normalize(1e-3).unwrap_or_else(|| {
            projected(Vector::ith((reference.iamax() + 1) % 3, 1.0)).normalize()
        });
        Matrix3::from_columns(&[first, self.normal.cross(&first), self.normal])
    }
}

/// The components of a tangent vector in a basis that need not be orthogonal.
pub(super) fn components([a, b]: &[Vector; 2], vector: &Vector) -> Vector2<f64> {
    let normal = a.cross(b);
    Vector2::new(vector.cross(b).dot(&normal), a.cross(vector).dot(&normal)) / normal.norm_squared()
}

/// The least rotation from one unit vector to another.
fn turn(from: &Vector, to: &Vector) -> UnitQuaternion<f64> {
    let quaternion = nalgebra::Quaternion::from_parts(1.0 + from.dot(to), from.cross(to));
    UnitQuaternion::new_normalize(quaternion)
}

impl Surface {
    /// The map of a cell that can be a shell, or what is wrong with it.
    pub fn mapping(nodes: &[Point], cell: &Cell) -> Result<Mapping, String> {
        if cell.shape.dimension() != 2 {
            return Err(format!("is of the shape {}, which cannot model a shell", cell.shape));
        }
        let mapping = Mapping::new(nodes, cell)?;
        let centre = mapping.frame(cell.shape.reference_centre());
        let area = mapping.size().powi(2);
        if centre.measure() <= 1e-12 * area {
            return Err(format!("is degenerate near {}", coordinates(&centre.position)));
        }
        for &natural in cell.shape.reference_nodes() {
            // A node may be singular, as at the pole of a dome.
            let frame = mapping.frame(natural);
            let facing = frame.jacobian.column(2).dot(&centre.jacobian.column(2));
            if frame.measure() > 1e-9 * area && facing <= 0.0 {
                return Err(format!("folds over near {}", coordinates(&frame.position)));
            }
        }
        Ok(mapping)
    }

    /// `has_modes` gives a 4-node cell the incompatible modes of its membrane.
    pub fn new(mapping: Mapping, cell: &Cell, mut directors: Vec<Vector>, has_modes: bool) -> Self {
        let [r, s, _] = cell.shape.reference_centre();
        let (has_inner, interior) = match cell.shape {
            CellShape::Tri3 | CellShape::Tri6 => (true, 3),
            CellShape::Quad8 => (true, 6),
            CellShape::Quad4 if has_modes => (false, 4),
            _ => (false, 0),
        };
        let inner = if has_inner { cell.shape.shape_values([r, s, 0.0]) } else { Vec::new() };
        let centre = Sample::new(&mapping, &inner, [r, s]);
        let mut offsets: Vec<_> = mapping.points.iter().map(|p| p - mapping.points[0]).collect();
        if has_inner {
            let mean = |of: &[Vector]| inner.iter().zip(of).map(|(n, v)| v * *n).sum::<Vector>();
            offsets.push(mean(&offsets));
            directors.push(mean(&directors).normalize());
        }
        let axes = centre.axes(&centre.tangents[0].normalize());
        let triad = |director| turn(&centre.normal, director).to_rotation_matrix() * axes;
        let (triads, size) = (directors.iter().map(triad).collect(), mapping.size());
        Self { mapping, nodes: cell.nodes.clone(), offsets, triads, inner, interior, centre, size }
    }

    pub fn shape(&self) -> CellShape {
        self.mapping.shape
    }

    pub fn centre(&self) -> &Sample {
        &self.centre
    }

    pub fn sample(&self, natural: [f64; 2]) -> Sample {
        Sample::new(&self.mapping, &self.inner, natural)
    }

    /// 2 × 2 or 3 × 3 Gauss points, or 4 or 7 in a triangle, with local x along `reference`.
    pub fn stations(&self, reference: &Vector) -> Vec<Station> {
        let degree = if self.shape().is_quadratic() { 5 } else { 2 };
        let mut rule = quadrature::of_degree(self.shape(), degree);
        if self.shape() == CellShape::Tri3 {
            // Three points cannot tell the bubble from a constant. This rule has the same degree.
            let centre = self.shape().reference_centre();
            for point in &mut rule {
                let spread = |k: usize| centre[k] + (point.natural[k] - centre[k]) / 0.75f64.sqrt();
                (point.natural, point.weight) = ([0, 1, 2].map(spread), 0.125);
            }
            rule.push(quadrature::QuadraturePoint { natural: centre, weight: 0.125 });
        }
        let station = |point: &quadrature::QuadraturePoint| {
            let natural = [point.natural[0], point.natural[1]];
            let at = self.sample(natural);
            let area = at.measure * point.weight;
            Station { natural, position: at.position, axes: at.axes(reference), area }
        };
        rule.iter().map(station).collect()
    }

    /// The tangents of the centre, turned into the tangent plane of another point. On a flat cell
    /// they are the same everywhere.
    pub fn carried(&self, to: &Sample) -> [Vector; 2] {
        let turn = turn(&self.centre.normal, &to.normal);
        self.centre.tangents.map(|tangent| turn * tangent)
    }

    /// The interpolated director.
    pub fn director(&self, shares: &Shares) -> Vector {
        self.triads.iter().zip(shares).map(|(triad, share)| triad.column(2) * *share).sum()
    }

    /// Six unknowns for each outer node, and then the cell's own.
    pub fn dofs(&self) -> Vec<Dof> {
        let components = Component::TRANSLATIONS.into_iter().chain(Component::ROTATIONS);
        let of_node = |&node| components.clone().map(move |component| Dof::Nodal(node, component));
        let corners = [0, 1, 2].map(|corner| self.nodes[corner] as u32);
        let interior = (0..self.interior as u8).map(|index| Dof::Interior(corners, index));
        self.nodes.iter().flat_map(of_node).chain(interior).collect()
    }

    pub fn dof_count(&self) -> usize {
        6 * self.nodes.len() + self.interior
    }

    /// Whether the last four unknowns are incompatible modes.
    pub fn has_modes(&self) -> bool {
        self.inner.is_empty() && self.interior > 0
    }

    /// For each of the inner node's own unknowns: its place, its component and its scale, which
    /// makes a length of a rotation.
    fn inner_unknowns(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let scale = |component| if component < 3 { 1.0 } else { 1.0 / self.size };
        (6 * self.nodes.len()..).zip(6 - self.interior..6).map(move |(at, k)| (at, k, scale(k)))
    }

    /// The motion of each node, from the unknowns.
    pub fn motions(&self, unknowns: &[f64]) -> Nodal {
        let (mut motions, outer) = (Nodal::default(), self.nodes.len());
        for (motion, values) in motions.iter_mut().zip(&unknowns.as_chunks::<6>().0[..outer]) {
            *motion = (*values).into();
        }
        if !self.inner.is_empty() {
            motions[outer] = self.inner.iter().zip(&motions).map(|(n, motion)| motion * *n).sum();
            for (place, component, scale) in self.inner_unknowns() {
                motions[outer][component] += scale * unknowns[place];
            }
        }
        motions
    }

    /// Adds forces on the nodes to those on the unknowns: the transpose of [`Self::motions`].
    pub fn add_forces(&self, nodal: &Nodal, forces: &mut [f64]) {
        let outer = self.nodes.len();
        for (node, sums) in forces.as_chunks_mut::<6>().0[..outer].iter_mut().enumerate() {
            let force =
                self.inner.get(node).map_or(nodal[node], |n| nodal[node] + nodal[outer] * *n);
            *sums = (Vector6::from(*sums) + force).into();
        }
        if !self.inner.is_empty() {
            for (place, component, scale) in self.inner_unknowns() {
                forces[place] += scale * nodal[outer][component];
            }
        }
    }

    /// The forces of a load on volumes, each given with its natural coordinates and its height
    /// above the nodes.
    pub fn body_forces(
        &self,
        volumes: impl Iterator<Item = ([f64; 2], f64, f64)>,
        per_volume: &Vector,
    ) -> Vec<f64> {
        let mut forces = DVector::zeros(self.dof_count());
        for (natural, height, volume) in volumes {
            forces.gemv_tr(volume, &self.displacement_matrix(natural, height), per_volume, 1.0);
        }
        forces.data.into()
    }

    /// The mass matrix of such volumes, for a density of 1.
    pub fn mass(&self, volumes: impl Iterator<Item = ([f64; 2], f64, f64)>) -> DMatrix<f64> {
        let mut mass = DMatrix::zeros(self.dof_count(), self.dof_count());
        for (natural, height, volume) in volumes {
            let matrix = self.displacement_matrix(natural, height);
            mass.gemm_tr(volume, &matrix, &matrix, 1.0);
        }
        mass
    }

    /// The matrix that gives the small displacement Σ Nₐ (uₐ + z θₐ × dₐ) at a height z above the
    /// nodes.
    fn displacement_matrix(&self, natural: [f64; 2], height: f64) -> Matrix3xX<f64> {
        let values = self.sample(natural).values;
        let mut matrix = Matrix3xX::zeros(self.dof_count());
        for axis in 0..3 {
            let (mut nodal, unit) = (Nodal::default(), Vector::ith(axis, 1.0));
            for ((force, triad), value) in nodal.iter_mut().zip(&self.triads).zip(values) {
                *force = stacked(&unit, &(triad.column(2).cross(&unit) * height)) * value;
            }
            let mut row = vec![0.0; self.dof_count()];
            self.add_forces(&nodal, &mut row);
            matrix.row_mut(axis).copy_from_slice(&row);
        }
        matrix
    }
}

/// A force above a moment.
pub(super) fn stacked(force: &Vector, moment: &Vector) -> Vector6<f64> {
    Vector6::new(force.x, force.y, force.z, moment.x, moment.y, moment.z)
}
