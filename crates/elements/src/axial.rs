//! The element of everything that strains along one direction: trusses, bars and grids.

use std::f64::consts::TAU;

use ferrocrete_materials::StressState;
use nalgebra::DMatrix;

use crate::dof::{nodal_forces, translations};
use crate::mapping::Mapping;
use crate::{Dof, Element, IntegrationPoint, Point, Vector};

/// Points that each take the normal strain **t** · **ε** · **t** from the nodes of one cell.
#[derive(Debug)]
pub(crate) struct AxialElement {
    nodes: Vec<usize>,
    dimension: usize,
    points: Vec<IntegrationPoint>,
    /// The single row of **B** of each point.
    rows: Vec<f64>,
    nodal_volumes: Vec<f64>,
    band_width: f64,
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
            band_width: 0.0,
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

    fn record(&mut self, shape_values: &[f64], position: Point, axis: Vector, area: f64) {
        let weight = area * axis.norm();
        for (volume, value) in self.nodal_volumes.iter_mut().zip(shape_values) {
            *volume += value * weight;
        }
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
        for (strain, row) in strains.iter_mut().zip(self.rows.chunks(self.size())) {
            *strain = dot(row, displacements);
        }
    }

    fn add_forces(&self, _displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        for ((weight, row), stress) in self.weighted_rows().zip(stresses) {
            add_scaled(forces, weight * stress, row);
        }
    }

    fn add_stiffness(&self, _: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        for ((weight, row), modulus) in self.weighted_rows().zip(moduli) {
            for (column, &entry) in stiffness.chunks_exact_mut(row.len()).zip(row) {
                // A bar along an axis leaves most columns empty.
                if entry != 0.0 {
                    add_scaled(column, weight * modulus * entry, row);
                }
            }
        }
    }
}
