//! Bodies whose rotations are found together.

use std::sync::Arc;

use ferrocrete_elements::{FiniteRotation, Vector};
use nalgebra::{DMatrix, DVector, Matrix3};

use super::LeverMatrix;
use crate::{
    Item,
    assembly::{Row, body::Body, equations::Equations},
};

/// The entries of φ for one body: those of N times the body's size, column by column.
pub(super) const ENTRIES: usize = 9;

/// Bodies that turn each other as their lever arms shorten. Mostly there is only one.
#[derive(Debug, Default)]
pub(super) struct Cluster {
    pub(super) bodies: Vec<(Arc<Body>, Item)>,
    /// B: each degree of freedom that it moves, with the entries of φ that do so and their weights.
    pub(super) moves: Vec<(usize, Vec<(usize, f64)>)>,
    /// M.
    pub(super) feedback: DMatrix<f64>,
}

/// The rotations of a cluster in one state.
#[derive(Debug)]
pub(super) struct Pose {
    angles: DVector<f64>,
    /// What φ has grown by since the accepted state.
    pub(super) change: DVector<f64>,
    /// ∂φ/∂θ.
    slopes: DMatrix<f64>,
    /// ∂θ/∂(L v) = (I − M ∂φ/∂θ)⁻¹.
    gain: DMatrix<f64>,
}

impl Cluster {
    const MOST_ITERATIONS: usize = 40;
    /// The longest stride of an iteration in radians, so that it finds the nearest rotation.
    const STRIDE: f64 = 0.3;

    pub(super) fn moved(&self) -> impl Iterator<Item = usize> {
        self.moves.iter().map(|(dof, _)| *dof)
    }

    /// The rows of L.
    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.bodies.iter().flat_map(|(body, _)| &body.rotation)
    }

    /// The degrees of freedom that L reads, in order.
    fn leaders(&self) -> Vec<u32> {
        sorted(self.rows().flat_map(|row| &row.0).map(|term| term.0 as u32))
    }

    /// The unknowns that L v follows, in order.
    pub(super) fn unknowns(&self, linear: &Equations) -> Vec<u32> {
        let terms = self.leaders().into_iter().flat_map(|dof| linear.terms(dof as usize));
        sorted(terms.map(|term| term.0))
    }

    /// L (to − from).
    pub(super) fn small_rotations(&self, from: &[f64], to: &[f64]) -> DVector<f64> {
        let of = |row: &Row| row.0.iter().map(|&(dof, by)| by * (to[dof] - from[dof])).sum();
        DVector::from_iterator(3 * self.bodies.len(), self.rows().map(of))
    }

    /// Solves Δθ = L Δv + M Δφ by Newton's method.
    pub(super) fn pose(&self, from: &[f64], to: &[f64]) -> Result<Pose, String> {
        let count = 3 * self.bodies.len();
        let start = self.bodies.iter().flat_map(|(body, _)| body.rotation_at(from).data.0[0]);
        let start = DVector::from_iterator(count, start);
        let (aim, origin) = (&start + self.small_rotations(from, to), self.entries(&start).0);
        let is_explicit = self.feedback.iter().all(|weight| *weight == 0.0);
        let (mut angles, mut side) = (if is_explicit { aim.clone() } else { start }, None);
        let mut is_found = is_explicit;
        for _ in 0..Self::MOST_ITERATIONS {
            let (entries, slopes) = self.entries(&angles);
            let (change, identity) = (entries - &origin, DMatrix::identity(count, count));
            let factors = (identity - &self.feedback * &slopes).lu();
            // Beyond a dead point lies another branch.
            let is_positive = factors.determinant() > 0.0;
            let is_on_branch = *side.get_or_insert(is_positive) == is_positive;
            let Some(gain) = factors.try_inverse().filter(|_| is_on_branch) else { break };
            if is_found {
                return Ok(Pose { angles, change, slopes, gain });
            }
            let step = gain * (&aim + &self.feedback * change - &angles);
            is_found = step.amax() < 1e-9;
            angles += &step * (Self::STRIDE / step.amax()).min(1.0);
        }
        Err(format!(
            "the rigid body of {} has reached a dead point, and cannot follow further",
            self.bodies[0].1
        ))
    }

    /// φ and ∂φ/∂θ.
    fn entries(&self, angles: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let mut entries = DVector::zeros(ENTRIES * self.bodies.len());
        let mut slopes = DMatrix::zeros(entries.len(), angles.len());
        for (index, (body, _)) in self.bodies.iter().enumerate() {
            let angle = Vector::from(angles.fixed_rows::<3>(3 * index));
            let rotation = FiniteRotation::new(angle);
            let (change, spin) = (rotation.change(), rotation.spin());
            let own = (change - angle.cross_matrix()) * body.size;
            entries.rows_mut(ENTRIES * index, ENTRIES).copy_from_slice(own.as_slice());
            for axis in 0..3 {
                let turned = spin.column(axis).cross_matrix() * (Matrix3::identity() + change);
                let slope = (turned - Vector::ith(axis, 1.0).cross_matrix()) * body.size;
                slopes
                    .view_mut((ENTRIES * index, 3 * index + axis), (ENTRIES, 1))
                    .copy_from_slice(slope.as_slice());
            }
        }
        (entries, slopes)
    }

    /// B times these entries.
    pub(super) fn spread(&self, entries: &DVector<f64>) -> impl Iterator<Item = (usize, f64)> {
        let sum = |terms: &[(usize, f64)]| terms.iter().map(|&(k, by)| by * entries[k]).sum();
        self.moves.iter().map(move |(dof, terms)| (*dof, sum(terms)))
    }

    /// Bᵀ f, and the moments (∂φ/∂(L v))ᵀ Bᵀ f that they give.
    fn gather(&self, pose: &Pose, forces: &[f64]) -> (DVector<f64>, DVector<f64>) {
        let mut sums = DVector::zeros(pose.change.len());
        for (dof, terms) in &self.moves {
            terms.iter().for_each(|&(entry, by)| sums[entry] += by * forces[*dof]);
        }
        let moments = pose.gain.tr_mul(&pose.slopes.tr_mul(&sums));
        (sums, moments)
    }

    /// Those moments, as forces on the degrees of freedom of L.
    pub(super) fn moments(&self, pose: &Pose, forces: &[f64]) -> Vec<(usize, f64)> {
        let moments = self.gather(pose, forces).1;
        self.rows().zip(&moments).flat_map(|(row, moment)| row.scaled(*moment).0).collect()
    }

    /// In each column, the rates of one entry of φ by the `unknowns`, and then by the load factor.
    pub(super) fn rates(&self, pose: &Pose, linear: &Equations, unknowns: &[u32]) -> DMatrix<f64> {
        let mut rates = DMatrix::<f64>::zeros(unknowns.len() + 1, pose.angles.len());
        for (column, row) in self.rows().enumerate() {
            for &(dof, weight) in &row.0 {
                rates[(unknowns.len(), column)] += weight * linear.rate(dof);
                for (unknown, share) in linear.terms(dof) {
                    rates[(unknowns.partition_point(|u| u < unknown), column)] += weight * share;
                }
            }
        }
        rates * (&pose.slopes * &pose.gain).transpose()
    }

    /// See [`Levers::stiffness`](super::Levers::stiffness).
    pub(super) fn stiffness(&self, pose: &Pose, unbalanced: &[f64], exact: bool) -> LeverMatrix {
        let (sums, moments) = self.gather(pose, unbalanced);
        let sums = sums + self.feedback.tr_mul(&moments);
        let mut matrix = DMatrix::zeros(pose.angles.len(), pose.angles.len());
        for (index, (body, _)) in self.bodies.iter().enumerate() {
            let own = Matrix3::from_column_slice(&sums.as_slice()[ENTRIES * index..][..ENTRIES]);
            let rotation = FiniteRotation::new(pose.angles.fixed_rows::<3>(3 * index).into());
            let block = rotation.hessian(&(own * -body.size));
            matrix.fixed_view_mut::<3, 3>(3 * index, 3 * index).copy_from(&block);
        }
        matrix = pose.gain.tr_mul(&(matrix * &pose.gain));
        if !exact && matrix.iter().all(|entry| entry.is_finite()) {
            let mut parts = matrix.symmetric_eigen();
            parts.eigenvalues.apply(|value| *value = value.max(0.0));
            matrix = parts.recompose();
        }
        let leaders = self.leaders();
        let mut fit = DMatrix::zeros(matrix.nrows(), leaders.len());
        for (index, row) in self.rows().enumerate() {
            for &(dof, weight) in &row.0 {
                fit[(index, leaders.partition_point(|&other| (other as usize) < dof))] += weight;
            }
        }
        (leaders, fit.tr_mul(&(matrix * &fit)))
    }
}

fn sorted(numbers: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut numbers: Vec<u32> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
