//! The kinematics of one interface element.

use ferrocrete_materials::StressState;
use nalgebra::{DMatrix, Matrix3};

use crate::dof::translations;
use crate::{Dof, Element, IntegrationPoint, Point, PointResult, Vector};

/// Pairs of nodes, and points that each take a jump from their relative displacements.
#[derive(Debug)]
pub(super) struct InterfaceElement {
    /// The two nodes of one pair after those of another. A node that is its own partner is left out.
    nodes: Vec<usize>,
    /// The place in the cell of each pair.
    places: Vec<usize>,
    axes: usize,
    samples: Vec<Sample>,
}

#[derive(Debug)]
struct Sample {
    point: IntegrationPoint,
    rotation: Matrix3<f64>,
    /// What each of `nodes` adds to the jump: −Nₐ and Nₐ for each pair.
    shares: Vec<f64>,
}

impl InterfaceElement {
    /// An element with no points yet, unless all nodes are their own partners.
    pub fn new(face: &[usize], opposite: &[usize], axes: usize) -> Option<Self> {
        let places: Vec<usize> = (0..face.len()).filter(|&at| face[at] != opposite[at]).collect();
        let nodes = places.iter().flat_map(|&at| [face[at], opposite[at]]).collect();
        (!places.is_empty()).then_some(Self { nodes, places, axes, samples: Vec::new() })
    }

    pub fn push(&mut self, position: Point, area: f64, rotation: Matrix3<f64>, values: &[f64]) {
        let shares = self.places.iter().flat_map(|&at| [-values[at], values[at]]).collect();
        self.samples.push(Sample {
            point: IntegrationPoint::new(position, area),
            rotation,
            shares,
        });
    }

    fn size(&self) -> usize {
        self.axes * self.nodes.len()
    }
}

impl Element for InterfaceElement {
    fn stress_state(&self) -> StressState {
        StressState::Interface
    }

    fn dofs(&self) -> Vec<Dof> {
        translations(&self.nodes, self.axes)
    }

    fn point_count(&self) -> usize {
        self.samples.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        self.samples[point].point
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let Sample { rotation, shares, .. } = &self.samples[point];
        let entry = |row, column| rotation[(row, column % self.axes)] * shares[column / self.axes];
        DMatrix::from_fn(3, self.size(), entry)
    }

    fn body_forces(&self, _force_per_volume: &Vector) -> Option<Vec<f64>> {
        Some(vec![0.0; self.size()])
    }

    fn geometric_stiffness(&self, _tractions: &[f64]) -> Option<DMatrix<f64>> {
        self.mass()
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        Some(DMatrix::zeros(self.size(), self.size()))
    }

    fn strains(&self, displacements: &[f64], jumps: &mut [f64]) {
        for (sample, jump) in self.samples.iter().zip(jumps.chunks_exact_mut(3)) {
            let mut relative = Vector::zeros();
            for (share, node) in sample.shares.iter().zip(displacements.chunks_exact(self.axes)) {
                relative.iter_mut().zip(node).for_each(|(sum, value)| *sum += share * value);
            }
            jump.copy_from_slice((sample.rotation * relative).as_slice());
        }
    }

    fn add_forces(&self, _displacements: &[f64], tractions: &[f64], forces: &mut [f64]) {
        for (sample, traction) in self.samples.iter().zip(tractions.chunks_exact(3)) {
            let force =
                sample.rotation.tr_mul(&Vector::from_column_slice(traction)) * sample.point.weight;
            for (share, node) in sample.shares.iter().zip(forces.chunks_exact_mut(self.axes)) {
                node.iter_mut().zip(&force).for_each(|(sum, value)| *sum += share * value);
            }
        }
    }

    fn add_stiffness(&self, _: &[f64], _tractions: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        for (sample, moduli) in self.samples.iter().zip(moduli.chunks_exact(9)) {
            let Sample { point, rotation, shares } = sample;
            let global = rotation.tr_mul(&Matrix3::from_column_slice(moduli)) * rotation;
            for (index, column) in stiffness.chunks_exact_mut(self.size()).enumerate() {
                let force =
                    global.column(index % self.axes) * (point.weight * shares[index / self.axes]);
                for (share, node) in shares.iter().zip(column.chunks_exact_mut(self.axes)) {
                    node.iter_mut().zip(&force).for_each(|(sum, value)| *sum += share * value);
                }
            }
        }
    }

    /// Jumps and tractions stay in the axes of the interface, but a crack's normal is global.
    fn present(&self, point: usize, mut result: PointResult) -> Option<PointResult> {
        for crack in &mut result.condition.cracks {
            crack.normal = self.samples[point].rotation.tr_mul(&crack.normal);
        }
        Some(result)
    }
}
