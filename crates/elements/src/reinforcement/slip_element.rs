//! One element of a bar that slips.

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::{DMatrix, DMatrixViewMut};

use crate::axial::AxialElement;
use crate::{Dof, Element, IntegrationPoint, Vector};

/// A bonded element of two points, to whose strain the slips add ds/dl. They follow the unknowns
/// of the host.
#[derive(Debug)]
pub(super) struct SlipElement {
    bonded: AxialElement,
    /// The number of the host's unknowns.
    size: usize,
    slips: Vec<Slip>,
}

/// One unknown slip, with its shape function at the two points.
#[derive(Debug)]
pub(super) struct Slip {
    pub number: usize,
    pub values: [f64; 2],
    /// The derivatives along the bar.
    pub slopes: [f64; 2],
}

impl SlipElement {
    pub fn new(bonded: AxialElement, slips: Vec<Slip>) -> Self {
        Self { size: bonded.dofs().len(), bonded, slips }
    }

    /// The force on a slip of these stresses at the two points.
    fn force(&self, slip: &Slip, stresses: &[f64]) -> f64 {
        (0..2).map(|at| self.point(at).weight * slip.slopes[at] * stresses[at]).sum()
    }

    /// Adds what `add` adds to a matrix of the host's unknowns.
    fn add_to_host(&self, stiffness: &mut [f64], add: impl FnOnce(&mut [f64])) {
        let mut host = DMatrix::zeros(self.size, self.size);
        add(host.as_mut_slice());
        let all = self.size + self.slips.len();
        let mut stiffness = DMatrixViewMut::from_slice(stiffness, all, all);
        let mut corner = stiffness.view_mut((0, 0), host.shape());
        corner += host;
    }

    fn padded(&self, host: DMatrix<f64>) -> DMatrix<f64> {
        let all = self.size + self.slips.len();
        host.resize(all, all, 0.0)
    }
}

impl Element for SlipElement {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        let slips = self.slips.iter().map(|slip| Dof::Shared(slip.number));
        self.bonded.dofs().into_iter().chain(slips).collect()
    }

    fn point_count(&self) -> usize {
        2
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        self.bonded.point(point)
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let host = self.bonded.strain_matrix(point);
        let row = host.iter().copied().chain(self.slips.iter().map(|slip| slip.slopes[point]));
        DMatrix::from_iterator(1, self.size + self.slips.len(), row)
    }

    fn band_width(&self, point: usize, normal: &Vector) -> Option<f64> {
        self.bonded.band_width(point, normal)
    }

    fn largest_band_width(&self) -> Option<f64> {
        self.bonded.largest_band_width()
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let pull = |slip: &Slip, at: usize| {
            let point = self.point(at);
            let along = point.axis.map_or(0.0, |axis| axis.normalize().dot(force_per_volume));
            point.weight * slip.values[at] * along
        };
        let mut forces = self.bonded.body_forces(force_per_volume)?;
        forces.extend(self.slips.iter().map(|slip| pull(slip, 0) + pull(slip, 1)));
        Some(forces)
    }

    fn use_large_displacements(&mut self) -> bool {
        self.bonded.use_large_displacements()
    }

    fn add_stress_stiffness(&self, u: &[f64], stresses: &[f64], kind: Stiffness, into: &mut [f64]) {
        let u = &u[..self.size];
        self.add_to_host(into, |host| self.bonded.add_stress_stiffness(u, stresses, kind, host));
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        self.bonded.geometric_stiffness(stresses).map(|host| self.padded(host))
    }

    /// The bar's mass moves with its host.
    fn mass(&self) -> Option<DMatrix<f64>> {
        self.bonded.mass().map(|host| self.padded(host))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        let (host, slips) = displacements.split_at(self.size);
        self.bonded.strains(host, strains);
        for (slip, value) in self.slips.iter().zip(slips) {
            strains
                .iter_mut()
                .zip(slip.slopes)
                .for_each(|(strain, slope)| *strain += slope * value);
        }
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let (on_host, on_slips) = forces.split_at_mut(self.size);
        self.bonded.add_forces(&displacements[..self.size], stresses, on_host);
        for (slip, force) in self.slips.iter().zip(on_slips) {
            *force += self.force(slip, stresses);
        }
    }

    fn add_stiffness(&self, u: &[f64], stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let host = &u[..self.size];
        self.add_to_host(stiffness, |into| self.bonded.add_stiffness(host, stresses, moduli, into));
        // The column of a slip holds the forces of the stresses that a unit of it causes.
        let mut column = vec![0.0; u.len()];
        for (index, slip) in (self.size..).zip(&self.slips) {
            column.fill(0.0);
            self.add_forces(u, &[0, 1].map(|at| moduli[at] * slip.slopes[at]), &mut column);
            for (row, entry) in column.iter().enumerate() {
                stiffness[index * u.len() + row] += entry;
                if row < self.size {
                    stiffness[row * u.len() + index] += entry;
                }
            }
        }
    }
}
