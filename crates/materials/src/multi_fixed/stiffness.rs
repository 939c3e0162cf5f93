//! The stiffness matrices at a solution of the local problem.

use std::f64::consts::SQRT_2;

use nalgebra::Vector3;

use super::Integration;
use super::dense::{CAPACITY, Factors};
use super::mandel::{self, Operator, Tensor};
use super::solid::{LEAST_SECANT_SHARE, Solid, Stressed};
use super::system::{Point, Selection, System};
use crate::Stiffness;

/// The share of the elastic matrix that keeps a plastic one positive definite at an apex.
const ELASTIC_SHARE: f64 = 1e-6;

/// The least stiffness against turning the axes of a new crack, as a share of the elastic one.
const LEAST_TURNING_SHARE: f64 = 0.01;

/// The matrix of the concrete between the cracks.
pub(super) fn of_solid<const N: usize>(
    solid: &Solid<N>,
    at: &Stressed<N>,
    kind: Stiffness,
) -> Operator<N> {
    match kind {
        Stiffness::Tangent => solid.tangent(at, false),
        Stiffness::PositiveDefinite if at.flow.is_some() => {
            solid.tangent(at, true) + solid.elastic_matrix() * ELASTIC_SHARE
        }
        _ => solid.elastic_matrix(),
    }
}

impl<const N: usize> System<'_, N> {
    /// D − D Tᵀ (Dcr + T D Tᵀ)⁻¹ T D, with D the matrix of the solid, and T and Dcr the rows and
    /// the stiffnesses of the crack strains that are free to change.
    pub(super) fn stiffness(
        &self,
        factors: &mut Factors,
        point: &Point<N>,
        kind: Stiffness,
    ) -> Operator<N> {
        let solid = of_solid(&self.solid, &point.solid, kind);
        if kind == Stiffness::Elastic {
            return solid;
        }
        let is_shut = |i: usize| self.crack_of(i).is_some() && point.unknowns[i] <= 0.0;
        let free = Selection::new((0..self.size).filter(|&i| !self.is_rigid(i) && !is_shut(i)));
        let own = |i, j| self.crack_stiffness(point, kind, i, j);
        let least = 1e-6 * self.residual_stiffness;
        self.factorise(factors, &free, &solid, own, |pivot| pivot.abs().max(least).copysign(pivot));

        let mut matrix = solid;
        for column in 0..N {
            let mut rates = [0.0; CAPACITY];
            for (rate, &i) in rates.iter_mut().zip(free.indices()) {
                *rate = self.rows[i].dot(&solid.column(column));
            }
            factors.solve(&mut rates);
            let strain = (free.indices().iter().zip(rates))
                .fold(Tensor::<N>::zeros(), |strain, (&i, rate)| strain + self.rows[i] * rate);
            matrix.set_column(column, &(solid.column(column) - solid * strain));
        }
        match kind {
            Stiffness::Tangent => matrix,
            _ => (matrix + matrix.transpose()) / 2.0,
        }
    }

    /// The entry of Dcr that relates the traction `i` to the unknown `j`.
    fn crack_stiffness(&self, point: &Point<N>, kind: Stiffness, i: usize, j: usize) -> f64 {
        if i != j {
            let coupled = kind == Stiffness::Tangent
                && self.law.integration == Integration::SubIncremented
                && j == i - i % Self::STRIDE;
            return match self.shear[i / Self::STRIDE] {
                Some((_, rate)) if coupled => rate * self.sliding(i, point.unknowns[i]),
                _ => 0.0,
            };
        }
        let Some(mut crack) = self.crack_of(i).copied().filter(|_| kind != Stiffness::Tangent)
        else {
            return point.slopes[i];
        };
        crack.open_to(self.law.softening, point.unknowns[i]);
        let secant = crack.secant();
        if kind == Stiffness::Secant {
            return secant + self.residual_stiffness;
        }
        let in_series = secant / (1.0 + secant / self.law.concrete.modulus());
        point.slopes[i].max(LEAST_SECANT_SHARE * in_series + self.residual_stiffness)
    }
}

/// Corrects the matrix of cracks that follow the principal `axes` of the trial `strains`.
///
/// Turning the axes i and j has the stiffness (σᵢ − σⱼ) / (εᵢ − εⱼ).
pub(super) fn let_axes_turn<const N: usize>(
    matrix: &mut Operator<N>,
    (strains, axes): &([f64; 3], [Vector3<f64>; 3]),
    stress: &Tensor<N>,
    shear_modulus: f64,
    kind: Stiffness,
) {
    if kind == Stiffness::Elastic {
        return;
    }
    for j in 1..mandel::dimension::<N>() {
        for i in 0..j {
            let stretch = mandel::dyad::<N>(&axes[i], &axes[i]) - mandel::dyad(&axes[j], &axes[j]);
            let gap = strains[i] - strains[j];
            let mut turning = match gap > 1e-9 * strains[i].abs() {
                true => stress.dot(&stretch) / gap,
                false => stretch.dot(&(*matrix * stretch)) / 2.0,
            };
            if kind != Stiffness::Tangent {
                turning = turning.max(LEAST_TURNING_SHARE * 2.0 * shear_modulus);
            }
            let shear = mandel::dyad::<N>(&axes[i], &axes[j]) * SQRT_2;
            *matrix += shear * shear.transpose() * (turning - shear.dot(&(*matrix * shear)));
        }
    }
}
