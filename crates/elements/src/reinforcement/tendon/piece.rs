//! The element of a tendon: a bonded one, which the state of the tendon may let slide.

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::{DMatrix, DMatrixViewMut, DVector};

use crate::{Dof, Element, IntegrationPoint, PointResult, SectionResult, TendonState, Vector};

/// While it is anchored, all its points take the strain ε̄ + (s₂ − s₁) / l, from the mean strain ε̄
/// of the bonded element and the slips at its ends. Equilibrium of a slip then equates the changes
/// of force in the two pieces that share it, and the matrix stays sparse.
///
/// In the other states the slips do nothing, and springs keep them in the equations.
#[derive(Debug)]
pub(super) struct Piece {
    bonded: Box<dyn Element>,
    /// The number of its unknowns. The slips follow them.
    size: usize,
    /// For each point, the distance along the tendon and the stress that stressing leaves.
    stations: Vec<[f64; 2]>,
    /// The number of each slip, and the strain that a unit of it gives.
    slips: Vec<(usize, f64)>,
    volume: f64,
    area: f64,
    spring: f64,
    state: TendonState,
}

pub(super) fn volume(element: &dyn Element) -> f64 {
    (0..element.point_count()).map(|point| element.point(point).weight).sum()
}

impl Piece {
    pub fn new(
        bonded: Box<dyn Element>,
        stations: Vec<[f64; 2]>,
        slips: [Option<usize>; 2],
        area: f64,
        modulus: f64,
    ) -> Self {
        let volume = volume(&*bonded);
        let slope = area / volume;
        let slips = slips.into_iter().zip([-slope, slope]);
        Self {
            size: bonded.dofs().len(),
            bonded,
            stations,
            slips: slips.filter_map(|(number, slope)| Some((number?, slope))).collect(),
            volume,
            area,
            spring: modulus * area * slope,
            state: TendonState::Jacked,
        }
    }

    fn slides(&self) -> bool {
        self.state == TendonState::Anchored
    }

    fn mean(&self, values: &[f64]) -> f64 {
        let weighted = values.iter().enumerate().map(|(at, value)| self.point(at).weight * value);
        weighted.sum::<f64>() / self.volume
    }

    /// The stresses as they act on the host.
    fn acting(&self, stresses: &[f64]) -> Vec<f64> {
        if self.slides() { vec![self.mean(stresses); stresses.len()] } else { stresses.to_vec() }
    }

    /// The derivative of the strain while it slides.
    fn sliding_row(&self, u: &[f64]) -> DVector<f64> {
        let mut row = vec![0.0; self.size];
        let stresses = vec![1.0 / self.volume; self.point_count()];
        self.bonded.add_forces(&u[..self.size], &stresses, &mut row);
        row.extend(self.slips.iter().map(|slip| slip.1));
        row.into()
    }

    fn count(&self) -> usize {
        self.size + self.slips.len()
    }

    fn padded(&self, host: DMatrix<f64>) -> DMatrix<f64> {
        host.resize(self.count(), self.count(), 0.0)
    }

    /// Adds what `add` adds to a matrix of the bonded element.
    fn add_bonded(&self, stiffness: &mut [f64], add: impl FnOnce(&mut [f64])) {
        let mut host = DMatrix::zeros(self.size, self.size);
        add(host.as_mut_slice());
        stiffness.iter_mut().zip(&self.padded(host)).for_each(|(sum, entry)| *sum += entry);
    }
}

impl Element for Piece {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        let slips = self.slips.iter().map(|slip| Dof::Shared(slip.0));
        self.bonded.dofs().into_iter().chain(slips).collect()
    }

    fn point_count(&self) -> usize {
        self.stations.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        self.bonded.point(point)
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let count = self.count();
        match self.state {
            TendonState::Jacked => DMatrix::zeros(1, count),
            TendonState::Anchored => {
                DMatrix::from_row_slice(1, count, self.sliding_row(&vec![0.0; count]).as_slice())
            }
            TendonState::Bonded => self.bonded.strain_matrix(point).resize(1, count, 0.0),
        }
    }

    fn band_width(&self, point: usize, normal: &Vector) -> Option<f64> {
        self.bonded.band_width(point, normal)
    }

    fn largest_band_width(&self) -> Option<f64> {
        self.bonded.largest_band_width()
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let mut forces = self.bonded.body_forces(force_per_volume)?;
        forces.resize(self.count(), 0.0);
        Some(forces)
    }

    fn section_forces(&self, u: &[f64], stresses: &[f64]) -> Vec<SectionResult> {
        self.bonded.section_forces(&u[..self.size], stresses)
    }

    fn present(&self, point: usize, mut result: PointResult) -> Option<PointResult> {
        let values =
            [("distance", self.stations[point][0]), ("force", result.stress[0] * self.area)];
        result.condition.values.extend(values);
        Some(result)
    }

    fn set_tendon_state(&mut self, state: TendonState) {
        self.state = state;
    }

    fn initial_stress(&self, point: usize) -> f64 {
        self.stations[point][1]
    }

    fn use_large_displacements(&mut self) -> bool {
        self.bonded.use_large_displacements()
    }

    fn add_stress_stiffness(&self, u: &[f64], stresses: &[f64], kind: Stiffness, into: &mut [f64]) {
        let (u, stresses) = (&u[..self.size], self.acting(stresses));
        self.add_bonded(into, |host| self.bonded.add_stress_stiffness(u, &stresses, kind, host));
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        self.bonded.geometric_stiffness(&self.acting(stresses)).map(|host| self.padded(host))
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        self.bonded.mass().map(|host| self.padded(host))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        let (host, slips) = displacements.split_at(self.size);
        if self.state == TendonState::Jacked {
            return strains.fill(0.0);
        }
        self.bonded.strains(host, strains);
        if self.slides() {
            let by_slips: f64 = self.slips.iter().zip(slips).map(|(own, slip)| own.1 * slip).sum();
            strains.fill(self.mean(strains) + by_slips);
        }
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let (host, slips) = displacements.split_at(self.size);
        let ((on_host, on_slips), stresses) =
            (forces.split_at_mut(self.size), self.acting(stresses));
        self.bonded.add_forces(host, &stresses, on_host);
        for ((force, (_, slope)), slip) in on_slips.iter_mut().zip(&self.slips).zip(slips) {
            *force +=
                if self.slides() { stresses[0] * self.volume * slope } else { self.spring * slip };
        }
    }

    fn add_stiffness(&self, u: &[f64], stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        if self.slides() {
            let (row, factor) = (self.sliding_row(u), self.mean(moduli) * self.volume);
            return DMatrixViewMut::from_slice(stiffness, u.len(), u.len())
                .ger(factor, &row, &row, 1.0);
        }
        if self.state == TendonState::Bonded {
            let u = &u[..self.size];
            self.add_bonded(stiffness, |host| self.bonded.add_stiffness(u, stresses, moduli, host));
        }
        (self.size..u.len()).for_each(|slip| stiffness[slip * (u.len() + 1)] += self.spring);
    }
}
