//! The element of everything that strains along one direction: trusses, bars and grids.

use std::{borrow::Cow, f64::consts::TAU};

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::DMatrix;

use crate::dof::{nodal_forces, translations};
use crate::mapping::Mapping;
use crate::{Dof, Element, IntegrationPoint, Point, Vector};

/// Points that each take the normal strain **t** · **ε** · **t** from the nodes of one cell.
///
/// With large displacements that is the Green strain t · g + g · g / 2, for g = du/ds.
#[derive(Debug)]
pub(crate) struct AxialElement {
    nodes: Vec<usize>,
    dimension: usize,
    points: Vec<IntegrationPoint>,
    /// The single row of **B** of each point.
    rows: Vec<f64>,
    nodal_volumes: Vec<f64>,
    /// For each point that carries mass: its volume, and then the shape functions there.
    mass_points: Vec<f64>,
    band_width: f64,
    has_large_displacements: bool,
}

impl AxialElement {
    /// An element with no points yet, whose nodes move along `dimension` axes.
    pub fn new(nodes: &[usize], dimension: usize) -> Self {
        let (nodes, nodal_volumes) = (nodes.to_vec(), vec![0.0; nodes.len()]);
        Self {
            nodes,
            dimension,
            points: Vec::new(),
            rows: Vec::new(),
            nodal_volumes,
            mass_points: Vec::new(),
            band_width: 0.0,
            has_large_displacements: false,
        }
    }

    /// Adds a point that stands for the piece `axis` of a bar. For node a, B = (t · ∇Nₐ) tᵀ.
    pub fn push(&mut self, cell: &Mapping, natural: [f64; 3], axis: Vector, area: f64) {
        let tangent = axis.normalize();
        for gradient in cell.gradients(natural) {
            self.rows.extend(&(tangent * tangent.dot(&gradient)).as_slice()[..self.dimension]);
        }
        self.record(&cell.shape.shape_values(natural), cell.position(natural), axis, area);
    }

    /// Adds a point that stands for a ring round the y axis, with the strain u_r / r.
    pub fn push_hoop(&mut self, cell: &Mapping, natural: [f64; 3], area: f64) {
        let (position, values) = (cell.position(natural), cell.shape.shape_values(natural));
        self.rows.extend(values.iter().flat_map(|value| [value / position.x, 0.0]));
        self.record(&values, position, Vector::z() * TAU * position.x, area);
    }

    /// Replaces the band width, which is otherwise the length of all points together.
    pub fn with_band_width(self, band_width: f64) -> Self {
        Self { band_width, ..self }
    }

    /// Takes the mass from the same element with a finer rule.
    pub fn with_mass_of(self, finer: Self) -> Self {
        Self { mass_points: finer.mass_points, ..self }
    }

    fn record(&mut self, shape_values: &[f64], position: Point, axis: Vector, area: f64) {
        let weight = area * axis.norm();
        for (volume, value) in self.nodal_volumes.iter_mut().zip(shape_values) {
            *volume += value * weight;
        }
        self.mass_points.extend([weight].iter().chain(shape_values));
        self.band_width += axis.norm();
        self.points.push(IntegrationPoint::new(position, weight).along(axis));
    }

    /// Whether another rule gives the same forces under a uniform stress, and the same trace of
    /// the stiffness, to a relative `tolerance`.
    pub fn integrates_like(&self, other: &Self, tolerance: f64) -> bool {
        let integrals = |element: &Self| {
            let mut forces = vec![0.0; element.size()];
            element.add_forces(&[], &vec![1.0; element.points.len()], &mut forces);
            let trace: f64 = element.weighted_rows().map(|(w, row)| w * dot(row, row)).sum();
            (forces, trace)
        };
        let ((forces, trace), (other_forces, other_trace)) = (integrals(self), integrals(other));
        let allowed = tolerance * (trace * self.nodal_volumes.iter().sum::<f64>()).sqrt();
        (trace - other_trace).abs() <= tolerance * trace
            && forces.iter().zip(other_forces).all(|(a, b)| (a - b).abs() <= allowed)
    }

    fn size(&self) -> usize {
        self.nodes.len() * self.dimension
    }

    fn weighted_rows(&self) -> impl Iterator<Item = (f64, &[f64])> {
        self.points.iter().map(|point| point.weight).zip(self.rows.chunks_exact(self.size()))
    }

    /// For each node, the factor of its displacement in g at a point; and the number of axes along
    /// which g has components. Round a ring, g is the one number u_r / r.
    fn slopes(&self, point: usize) -> (Vec<f64>, usize) {
        let tangent = self.points[point].axis.unwrap_or_default().normalize();
        let tangent = &tangent.as_slice()[..self.dimension];
        let rows = self.rows[point * self.size()..][..self.size()].chunks(self.dimension);
        match dot(tangent, tangent) {
            ..1e-20 => (rows.map(|row| row[0]).collect(), 1),
            square => (rows.map(|row| dot(row, tangent) / square).collect(), self.dimension),
        }
    }

    /// The rows of all points, each with a `share` of the derivative of g · g / 2.
    fn rows_at(&self, displacements: &[f64], share: f64) -> Cow<'_, [f64]> {
        let mut rows = Cow::from(&self.rows);
        for point in (0..self.points.len()).take_while(|_| self.has_large_displacements) {
            let (slopes, axes) = self.slopes(point);
            let row = &mut rows.to_mut()[point * self.size()..];
            for axis in 0..axes {
                let along = displacements[axis..].iter().step_by(self.dimension);
                let g: f64 = along.zip(&slopes).map(|(u, slope)| u * slope).sum();
                for (entry, slope) in row[axis..].iter_mut().step_by(self.dimension).zip(&slopes) {
                    *entry += share * g * slope;
                }
            }
        }
        rows
    }

    fn add_string_stiffness(&self, stresses: impl Iterator<Item = f64>, matrix: &mut [f64]) {
        for (index, (point, stress)) in self.points.iter().zip(stresses).enumerate() {
            let (slopes, axes) = self.slopes(index);
            let steps = [self.dimension, axes];
            add_products_along(matrix, self.size(), &slopes, point.weight * stress, steps);
        }
    }
}

/// Adds `factor` × vₐ v_b between like components of nodes a and b, in a matrix of this `size`.
pub(crate) fn add_products(
    matrix: &mut [f64],
    size: usize,
    v: &[f64],
    factor: f64,
    dimension: usize,
) {
    add_products_along(matrix, size, v, factor, [dimension; 2]);
}

/// The same, for the first `axes` of each node's components.
fn add_products_along(
    matrix: &mut [f64],
    size: usize,
    v: &[f64],
    factor: f64,
    [dimension, axes]: [usize; 2],
) {
    for (b, second) in v.iter().enumerate() {
        for (a, first) in v.iter().enumerate() {
            for axis in 0..axes {
                matrix[(dimension * b + axis) * size + dimension * a + axis] +=
                    factor * first * second;
            }
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_scaled(sum: &mut [f64], factor: f64, row: &[f64]) {
    for (sum, entry) in sum.iter_mut().zip(row) {
        *sum += factor * entry;
    }
}

impl Element for AxialElement {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        translations(&self.nodes, self.dimension)
    }

    fn point_count(&self) -> usize {
        self.points.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        self.points[point]
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        DMatrix::from_row_slice(1, self.size(), &self.rows[point * self.size()..][..self.size()])
    }

    fn band_width(&self, _point: usize, _normal: &Vector) -> Option<f64> {
        Some(self.band_width)
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(self.band_width)
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        Some(nodal_forces(&self.nodal_volumes, force_per_volume, self.dimension))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        let rows = self.rows_at(displacements, 0.5);
        for (strain, row) in strains.iter_mut().zip(rows.chunks(self.size())) {
            *strain = dot(row, displacements);
        }
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let rows = self.rows_at(displacements, 1.0);
        for ((point, row), stress) in self.points.iter().zip(rows.chunks(self.size())).zip(stresses)
        {
            add_scaled(forces, point.weight * stress, row);
        }
    }

    fn add_stiffness(&self, u: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let rows = self.rows_at(u, 1.0);
        for ((point, row), modulus) in self.points.iter().zip(rows.chunks(self.size())).zip(moduli)
        {
            for (column, &entry) in stiffness.chunks_exact_mut(row.len()).zip(row) {
                // A bar along an axis leaves most columns empty.
                if entry != 0.0 {
                    add_scaled(column, point.weight * modulus * entry, row);
                }
            }
        }
    }

    fn use_large_displacements(&mut self) -> bool {
        self.has_large_displacements = true;
        true
    }

    fn add_stress_stiffness(
        &self,
        _: &[f64],
        stresses: &[f64],
        kind: Stiffness,
        matrix: &mut [f64],
    ) {
        if self.has_large_displacements {
            let least = if kind == Stiffness::Tangent { f64::NEG_INFINITY } else { 0.0 };
            self.add_string_stiffness(stresses.iter().map(|stress| stress.max(least)), matrix);
        }
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        let mut matrix = DMatrix::zeros(self.size(), self.size());
        self.add_string_stiffness(stresses.iter().copied(), matrix.as_mut_slice());
        Some(matrix)
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        let mut matrix = DMatrix::zeros(self.size(), self.size());
        for point in self.mass_points.chunks(1 + self.nodes.len()) {
            add_products(matrix.as_mut_slice(), self.size(), &point[1..], point[0], self.dimension);
        }
        Some(matrix)
    }
}
