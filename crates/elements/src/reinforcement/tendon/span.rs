//! A straight length of tendon between two points of the structure.

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix3xX};

use super::attachment::Attachment;
use crate::{Dof, Element, IntegrationPoint, Vector};

/// Its strain is (l − L) / L: exact with large displacements, and otherwise linearised.
#[derive(Debug)]
pub(super) struct Span {
    ends: [Attachment; 2],
    /// The number of unknowns of each end.
    sizes: [usize; 2],
    chord: Vector,
    area: f64,
    /// The derivative of the strain at rest.
    row: DVector<f64>,
    is_large: bool,
}

impl Span {
    pub fn new(ends: [Attachment; 2], area: f64) -> Self {
        let (sizes, chord) =
            (ends.each_ref().map(|end| end.dofs().len()), ends[1].position - ends[0].position);
        let mut span = Self { ends, sizes, chord, area, row: DVector::zeros(0), is_large: true };
        span.row = span.row_at(&span.rest());
        Self { is_large: false, ..span }
    }

    fn rest(&self) -> Vec<f64> {
        vec![0.0; self.sizes[0] + self.sizes[1]]
    }

    /// A weighted sum of the displacements of the ends, and its derivative.
    fn combined(&self, u: &[f64], weights: [f64; 2]) -> (Vector, Matrix3xX<f64>) {
        let (mut moved, mut rates, mut first) = (Vector::zeros(), Matrix3xX::zeros(u.len()), 0);
        for ((end, size), weight) in self.ends.iter().zip(self.sizes).zip(weights) {
            let own = end.motion(&u[first..first + size]);
            moved += own.0 * weight;
            rates.columns_mut(first, size).copy_from(&(own.1 * weight));
            first += size;
        }
        (moved, rates)
    }

    fn row_at(&self, u: &[f64]) -> DVector<f64> {
        if !self.is_large {
            return self.row.clone();
        }
        let (shift, rates) = self.combined(u, [-1.0, 1.0]);
        rates.tr_mul(&(self.chord + shift).normalize()) / self.chord.norm()
    }

    /// The stiffness of a taut string, T (1 − t tᵀ) / l. That of the turning arms is left out.
    fn string_stiffness(&self, u: &[f64], stress: f64) -> DMatrix<f64> {
        let (shift, rates) = self.combined(u, [-1.0, 1.0]);
        let (length, tangent) = ((self.chord + shift).norm(), (self.chord + shift).normalize());
        let across = Matrix3::identity() - tangent * tangent.transpose();
        rates.tr_mul(&(across * &rates)) * (stress * self.area / length)
    }

    fn volume(&self) -> f64 {
        self.area * self.chord.norm()
    }
}

fn add(sums: &mut [f64], values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

impl Element for Span {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        self.ends.iter().flat_map(Attachment::dofs).collect()
    }

    fn point_count(&self) -> usize {
        1
    }

    fn point(&self, _: usize) -> IntegrationPoint {
        IntegrationPoint::new(self.ends[0].position + self.chord / 2.0, self.volume())
            .along(self.chord)
    }

    fn strain_matrix(&self, _: usize) -> DMatrix<f64> {
        DMatrix::from_row_slice(1, self.row.len(), self.row.as_slice())
    }

    fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
        self.largest_band_width()
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(self.chord.norm())
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let rates = self.combined(&self.rest(), [self.volume() / 2.0; 2]).1;
        Some(rates.tr_mul(force_per_volume).as_slice().to_vec())
    }

    fn use_large_displacements(&mut self) -> bool {
        self.is_large = true;
        true
    }

    fn add_stress_stiffness(&self, u: &[f64], stresses: &[f64], kind: Stiffness, into: &mut [f64]) {
        if self.is_large && (stresses[0] > 0.0 || kind == Stiffness::Tangent) {
            add(into, self.string_stiffness(u, stresses[0]).as_slice());
        }
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        Some(self.string_stiffness(&self.rest(), stresses[0]))
    }

    /// Each end carries half.
    fn mass(&self) -> Option<DMatrix<f64>> {
        let [first, second] =
            [[1.0, 0.0], [0.0, 1.0]].map(|end| self.combined(&self.rest(), end).1);
        Some((first.tr_mul(&first) + second.tr_mul(&second)) * (self.volume() / 2.0))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        strains[0] = if self.is_large {
            let (shift, length) = (self.combined(displacements, [-1.0, 1.0]).0, self.chord.norm());
            // This form keeps its digits when the displacements are small.
            (2.0 * self.chord + shift).dot(&shift) / ((self.chord + shift).norm() + length) / length
        } else {
            self.row.iter().zip(displacements).map(|(entry, u)| entry * u).sum()
        };
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        add(forces, (self.row_at(displacements) * (stresses[0] * self.volume())).as_slice());
    }

    fn add_stiffness(&self, u: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let row = self.row_at(u);
        add(stiffness, (&row * row.transpose() * (moduli[0] * self.volume())).as_slice());
    }
}
