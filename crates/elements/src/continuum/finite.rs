//! Large displacements with small strains, in the total Lagrangian form.
//!
//! With the deformation gradient F = 1 + ∇u, the law turns the Green strain E = (Fᵀ F − 1) / 2
//! into the second Piola-Kirchhoff stress S. Then δE = sym(Fᵀ δF), f = ∫ F S : δF dV, and
//! K = ∫ δE : D : δE dV + ∫ δF S : δF dV, all over the undeformed body.

use ferrocrete_materials::{StressState, voigt};
use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut, Matrix3};

use crate::Vector;

/// One integration point of a continuum element.
pub(super) struct FinitePoint<'a> {
    pub state: StressState,
    pub dimension: usize,
    pub functions: usize,
    pub weight: f64,
    /// As the kernels read them.
    pub rows: &'a [f64],
}

impl FinitePoint<'_> {
    /// The gradient of a function, and the hoop strain N / r that its radial unknown gives.
    fn gradient(&self, function: usize) -> (Vector, f64) {
        let row =
            |axis: usize| self.rows.get(axis * self.functions + function).copied().unwrap_or(0.0);
        let (third, hoop) = if self.dimension == 3 { (row(2), 0.0) } else { (0.0, row(2)) };
        (Vector::new(row(0), row(1), third), hoop)
    }

    /// δF for a unit of each unknown.
    fn variations(&self) -> impl Iterator<Item = Matrix3<f64>> {
        (0..self.functions).flat_map(move |function| {
            let (gradient, hoop) = self.gradient(function);
            (0..self.dimension).map(move |axis| {
                let mut variation = Vector::ith(axis, 1.0) * gradient.transpose();
                variation.m33 += if axis == 0 { hoop } else { 0.0 };
                variation
            })
        })
    }

    /// ∇u.
    fn displacement_gradient(&self, displacements: &[f64]) -> Matrix3<f64> {
        self.variations().zip(displacements).map(|(variation, u)| variation * *u).sum()
    }

    fn write(&self, strain: &Matrix3<f64>, into: &mut [f64]) {
        let all = voigt::strain_vector(strain);
        into.iter_mut().zip(self.state.components()).for_each(|(entry, &k)| *entry = all[k]);
    }

    pub fn stress_tensor(&self, stress: &[f64]) -> Matrix3<f64> {
        voigt::stress_tensor(&self.state.expand(stress))
    }

    pub fn strain(&self, displacements: &[f64], strain: &mut [f64]) {
        let h = self.displacement_gradient(displacements);
        self.write(&((h + h.transpose() + h.tr_mul(&h)) / 2.0), strain);
    }

    pub fn add_forces(&self, displacements: &[f64], stress: &[f64], forces: &mut [f64]) {
        let f = Matrix3::identity() + self.displacement_gradient(displacements);
        let nominal = f * self.stress_tensor(stress) * self.weight;
        forces.iter_mut().zip(self.variations()).for_each(|(force, v)| *force += nominal.dot(&v));
    }

    pub fn add_material_stiffness(
        &self,
        displacements: &[f64],
        moduli: &[f64],
        stiffness: &mut [f64],
    ) {
        let (n, size) = (self.state.components().len(), displacements.len());
        let f = Matrix3::identity() + self.displacement_gradient(displacements);
        let mut b = DMatrix::zeros(n, size);
        for (column, variation) in b.as_mut_slice().chunks_exact_mut(n).zip(self.variations()) {
            self.write(&f.tr_mul(&variation).symmetric_part(), column);
        }
        let stresses = DMatrixView::from_slice(moduli, n, n) * &b;
        DMatrixViewMut::from_slice(stiffness, size, size).gemm_tr(self.weight, &b, &stresses, 1.0);
    }

    /// Adds ∇Nₐ · S ∇N_b between like components of each two functions.
    pub fn add_stress_stiffness(&self, stress: &Matrix3<f64>, stiffness: &mut [f64]) {
        let (d, stress) = (self.dimension, stress * self.weight);
        let mut stiffness =
            DMatrixViewMut::from_slice(stiffness, d * self.functions, d * self.functions);
        for b in 0..self.functions {
            let (gradient, hoop) = self.gradient(b);
            let pull = stress * gradient;
            for a in 0..self.functions {
                let (other, other_hoop) = self.gradient(a);
                (0..d).for_each(|axis| stiffness[(d * a + axis, d * b + axis)] += pull.dot(&other));
                stiffness[(d * a, d * b)] += stress.m33 * hoop * other_hoop;
            }
        }
    }
}

/// The stress without its compressive principal values.
pub(super) fn tensile_part(stress: &Matrix3<f64>) -> Matrix3<f64> {
    let (values, axes) = voigt::principal(stress);
    axes.transpose() * Matrix3::from_diagonal(&values.map(|value| value.max(0.0))) * axes
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use nalgebra::{DVector, Rotation3};

    use crate::CellShape::*;
    use crate::testing::{Mesh, PLANE, SOLID, System, elastic, xy};
    use crate::{Bar, Continuum, Formulation, Grid, Reinforcement, Truss, Vector};

    /// Every kind of element that has a Green strain, and whether it is free to turn about z.
    fn systems() -> Vec<(System, bool)> {
        let ring = Mesh::single(Quad8).mapped(|p| p + Vector::x() * 3.0);
        let bar = Bar::straight(xy(2.2, -0.7), xy(3.8, 0.4), 0.1).unwrap();
        let hoops = Grid::hoop([xy(2.5, -1.0), xy(2.5, 1.0)], 0.1).unwrap();
        let single = |shape, formulation: &dyn Formulation| Mesh::single(shape).system(formulation);
        let mut all = vec![
            (single(Quad4, &Continuum::plane_stress(2.0).unwrap().enhanced()), true),
            (single(Tri6, &Continuum::plane_strain(2.0).unwrap()), true),
            (single(Hex8, &Continuum::solid()), true),
            (single(Line3, &Truss::new(2.0).unwrap()), true),
            (System::new(&ring, bar.embed(&ring.hosts(false), &elastic()).unwrap()), true),
            (ring.system(&Continuum::axisymmetric()), false),
            (System::new(&ring, hoops.embed(&ring.hosts(true), &elastic()).unwrap()), false),
        ];
        for (system, _) in &mut all {
            assert!(system.blocks.iter_mut().all(|block| block.use_large_displacements()));
        }
        all
    }

    #[test]
    fn a_large_rotation_strains_nothing() {
        for (mut system, _) in systems().into_iter().filter(|(_, turns)| *turns) {
            let turned = system.field(|point| Rotation3::new(Vector::z() * 2.0) * point - point);
            assert!(system.evaluate(&turned).0.amax() < 1e-9);
        }
    }

    #[test]
    fn the_tangent_is_the_derivative_of_the_forces() {
        for (mut system, _) in systems() {
            let wave = |rate: f64| {
                DVector::from_fn(system.unknowns.len(), |k, _| (1.0 + rate * k as f64).sin())
            };
            let (u, step) = (wave(2.3) * 0.2, wave(0.9) * 1e-6);
            let change =
                (system.evaluate(&(&u + &step)).0 - system.evaluate(&(&u - &step)).0) / 2.0;
            assert!((system.evaluate(&u).1 * step - &change).amax() < 1e-7 * change.amax());
        }
    }

    #[test]
    fn the_mass_matrix_integrates_the_square_of_a_linear_field() {
        let plane = Continuum::plane_stress(1.0).unwrap();
        for shape in PLANE.into_iter().chain(SOLID) {
            let formulation = if shape.dimension() == 2 { plane } else { Continuum::solid() };
            let mesh = Mesh::block(&[shape], [1, 1, 1], 0.0);
            let masses = mesh.system(&formulation).blocks[0].mass().unwrap();
            let size = shape.node_count() * shape.dimension();
            let energy = |(cell, mass): (&crate::Cell, &[f64])| {
                let u =
                    DVector::from_fn(size, |k, _| mesh.nodes[cell.nodes[k / shape.dimension()]].x);
                u.dot(&(nalgebra::DMatrixView::from_slice(mass, size, size) * &u))
            };
            let sum: f64 = mesh.cells.iter().zip(masses.chunks(size * size)).map(energy).sum();
            assert_relative_eq!(sum, shape.dimension() as f64 / 3.0, epsilon = 1e-12);
        }
        let truss = Mesh::single(Line2).system(&Truss::new(3.0).unwrap().planar());
        assert_relative_eq!(
            truss.blocks[0].mass().unwrap()[..4],
            [2.0, 0.0, 1.0, 0.0][..],
            epsilon = 1e-12
        );
    }
}
