//! From the unknowns of a cell to a list of strains, and from their stresses back.

use std::{borrow::Cow, sync::Arc};

use ferrocrete_materials::Stiffness;
use nalgebra::{
    DMatrix, DMatrixViewMut, DVector, DVectorView, DVectorViewMut, Matrix3, SMatrix, SVector,
    Vector4,
};

use super::measures::{Field, Measure, Product};
use super::rotation::Rotation;
use super::surface::{MOST_NODES, Nodal, Shares, Surface, stacked};
use crate::Vector;

/// Strains of one cell. For small displacements they come from a matrix that is worked out once.
#[derive(Debug)]
pub(super) struct Kinematics {
    pub surface: Arc<Surface>,
    products: Vec<Product>,
    measures: Vec<Measure>,
    /// The transpose of **B** in the unloaded state: a column for each strain.
    linear: DMatrix<f64>,
    /// Whether displacements and rotations may be large.
    pub is_large: bool,
}

/// A vector for each node, in the positions and in the three columns of the triads.
type Fields = [[Vector; MOST_NODES]; 4];

fn index(field: Field) -> usize {
    match field {
        Field::Position => 0,
        Field::Triad(column) => 1 + column,
    }
}

fn interpolated(shares: &Shares, vectors: &[Vector; MOST_NODES]) -> Vector {
    shares.iter().zip(vectors).map(|(share, vector)| vector * *share).sum()
}

/// The deformed cell.
struct Configuration {
    now: Fields,
    /// Kept apart, so that small strains keep their digits.
    change: Fields,
    rotations: Vec<Rotation>,
    spins: Vec<Matrix3<f64>>,
}

impl Configuration {
    fn new(surface: &Surface, motions: &Nodal) -> Self {
        let (mut now, mut change) = (Fields::default(), Fields::default());
        let mut rotations = Vec::with_capacity(MOST_NODES);
        for (node, (triad, motion)) in surface.triads.iter().zip(motions).enumerate() {
            let rotation = Rotation::new(motion.fixed_rows::<3>(3).into());
            let turned = rotation.change() * triad;
            change[0][node] = motion.xyz();
            now[0][node] = surface.offsets[node] + motion.xyz();
            for column in 0..3 {
                change[1 + column][node] = turned.column(column).into();
                now[1 + column][node] = triad.column(column) + turned.column(column);
            }
            rotations.push(rotation);
        }
        Self { now, change, spins: rotations.iter().map(Rotation::spin).collect(), rotations }
    }

    fn value(&self, Product { first, second, field }: &Product) -> f64 {
        let [(a, b), (da, db)] = [&self.now, &self.change]
            .map(|of| (interpolated(first, &of[0]), interpolated(second, &of[index(*field)])));
        da.dot(&b) + (a - da).dot(&db)
    }

    /// The derivative of a weighted sum of products by each node's vectors.
    fn pulls<'a>(&self, terms: impl Iterator<Item = (&'a Product, f64)>) -> Fields {
        let mut pulls = Fields::default();
        for (Product { first, second, field }, weight) in terms {
            let a = interpolated(first, &self.now[0]) * weight;
            let b = interpolated(second, &self.now[index(*field)]) * weight;
            for node in 0..self.spins.len() {
                pulls[0][node] += b * first[node];
                pulls[index(*field)][node] += a * second[node];
            }
        }
        pulls
    }

    /// The same derivative, by each node's displacement and rotation vector.
    fn gradient<'a>(&self, terms: impl Iterator<Item = (&'a Product, f64)>) -> Nodal {
        let (pulls, mut nodal) = (self.pulls(terms), Nodal::default());
        for (node, spin) in self.spins.iter().enumerate() {
            let moment: Vector = (1..4).map(|k| self.now[k][node].cross(&pulls[k][node])).sum();
            nodal[node] = stacked(&pulls[0][node], &spin.tr_mul(&moment));
        }
        nodal
    }
}

impl Kinematics {
    pub fn new(surface: Arc<Surface>, products: Vec<Product>, measures: Vec<Measure>) -> Self {
        let linear = DMatrix::zeros(0, 0);
        let mut kinematics = Self { surface, products, measures, linear, is_large: false };
        kinematics.linear = kinematics.gradients_at(&Nodal::default());
        kinematics
    }

    /// The transpose of **B** for small displacements.
    pub fn linear(&self) -> &DMatrix<f64> {
        &self.linear
    }

    pub fn strains(&self, unknowns: &[f64]) -> DVector<f64> {
        if !self.is_large {
            return self.linear.tr_mul(&DVectorView::from(unknowns));
        }
        let configuration = Configuration::new(&self.surface, &self.surface.motions(unknowns));
        let values: Vec<f64> = self.products.iter().map(|p| configuration.value(p)).collect();
        // A cell without modes gives them no weight.
        let modes = Vector4::from_column_slice(&unknowns[unknowns.len() - 4..]);
        let strain = |measure: &Measure| {
            let terms = measure.terms.iter().map(|&(product, weight)| weight * values[product]);
            terms.sum::<f64>() + measure.modes.dot(&modes)
        };
        DVector::from_iterator(self.measures.len(), self.measures.iter().map(strain))
    }

    /// Every `step`-th strain, from the one numbered `first`.
    pub fn some_strains(&self, unknowns: &[f64], first: usize, step: usize) -> Vec<f64> {
        if self.is_large {
            return self.strains(unknowns).iter().copied().skip(first).step_by(step).collect();
        }
        let columns = self.linear.column_iter().skip(first).step_by(step);
        columns.map(|column| column.dot(&DVectorView::from(unknowns))).collect()
    }

    /// Adds Bᵀ s, for `stresses` s that include their weights.
    pub fn add_forces(&self, unknowns: &[f64], stresses: &[f64], forces: &mut [f64]) {
        if !self.is_large {
            let stresses = DVectorView::from(stresses);
            return DVectorViewMut::from(forces).gemv(1.0, &self.linear, &stresses, 1.0);
        }
        let configuration = Configuration::new(&self.surface, &self.surface.motions(unknowns));
        let terms = self.products.iter().zip(self.product_weights(stresses));
        self.surface.add_forces(&configuration.gradient(terms), forces);
        let modes = self.measures.iter().zip(stresses).map(|(measure, s)| measure.modes * *s);
        add_modes(&modes.sum(), forces);
    }

    /// Adds Bᵀ D B, where D has these square blocks along its diagonal.
    pub fn add_stiffness<const N: usize>(
        &self,
        unknowns: &[f64],
        blocks: impl Iterator<Item = SMatrix<f64, N, N>>,
        stiffness: &mut [f64],
    ) {
        let gradients = match self.is_large {
            true => Cow::Owned(self.gradients_at(&self.surface.motions(unknowns))),
            false => Cow::Borrowed(&self.linear),
        };
        let size = gradients.nrows();
        let mut weighted = DMatrix::zeros(size, gradients.ncols());
        for (point, block) in blocks.enumerate() {
            for (i, j) in (0..N).flat_map(|i| (0..N).map(move |j| (i, j))) {
                if block[(i, j)] != 0.0 {
                    let gradient = gradients.column(N * point + i);
                    weighted.column_mut(N * point + j).axpy(block[(i, j)], &gradient, 1.0);
                }
            }
        }
        let mut stiffness = DMatrixViewMut::from_slice(stiffness, size, size);
        stiffness.gemm(1.0, &weighted, &gradients.transpose(), 1.0);
    }

    /// Adds the geometric stiffness of the deformed cell, or a positive part of it unless the
    /// `kind` is the tangent.
    pub fn add_stress_stiffness(
        &self,
        unknowns: &[f64],
        stresses: &[f64],
        kind: Stiffness,
        sum: &mut [f64],
    ) {
        let matrix = match kind {
            Stiffness::Tangent => self.geometric_stiffness(Some(unknowns), stresses),
            Stiffness::Elastic => return,
            _ => self.tension_stiffness(stresses),
        };
        sum.iter_mut().zip(&matrix).for_each(|(sum, entry)| *sum += entry);
    }

    /// The geometric stiffness of the membrane forces, without its negative eigenvalues.
    fn tension_stiffness(&self, stresses: &[f64]) -> DMatrix<f64> {
        let stretching = self.couplings(&self.product_weights(stresses))[0];
        let nodes = self.surface.triads.len();
        let symmetric = (stretching + stretching.transpose()).resize(nodes, nodes, 0.0);
        let size = 6 * nodes;
        let Some(mut modes) = symmetric.try_symmetric_eigen(f64::EPSILON, 1000) else {
            return self.on_both_sides(&DMatrix::zeros(size, size));
        };
        modes.eigenvalues.apply(|value| *value = value.max(0.0));
        let positive = modes.recompose();
        let entry = |i: usize, j: usize| {
            if i % 6 == j % 6 && i % 6 < 3 { positive[(i / 6, j / 6)] } else { 0.0 }
        };
        self.on_both_sides(&DMatrix::from_fn(size, size, entry))
    }

    /// For each field, the matrix c that makes the weighted products Σ c(a, b) xₐ · field_b.
    fn couplings(&self, weights: &[f64]) -> [SMatrix<f64, MOST_NODES, MOST_NODES>; 4] {
        let mut couplings = [SMatrix::<f64, MOST_NODES, MOST_NODES>::zeros(); 4];
        for (product, &weight) in self.products.iter().zip(weights) {
            let [first, second] = [product.first, product.second].map(SVector::from);
            couplings[index(product.field)].ger(weight, &first, &second, 1.0);
        }
        couplings
    }

    /// Σ s ∂²ε/∂u², for `stresses` s that include their weights. Without `unknowns` it is that of
    /// the undeformed cell.
    pub fn geometric_stiffness(&self, unknowns: Option<&[f64]>, stresses: &[f64]) -> DMatrix<f64> {
        let surface = &*self.surface;
        let motions = unknowns.map(|unknowns| surface.motions(unknowns)).unwrap_or_default();
        let configuration = Configuration::new(surface, &motions);
        let (weights, nodes) = (self.product_weights(stresses), surface.triads.len());

        let couplings = self.couplings(&weights);
        let pulls = configuration.pulls(self.products.iter().zip(weights));
        let mut nodal = DMatrix::zeros(6 * nodes, 6 * nodes);
        for b in 0..nodes {
            for a in 0..nodes {
                let stretching = couplings[0][(a, b)] + couplings[0][(b, a)];
                nodal.fixed_view_mut::<3, 3>(6 * a, 6 * b).fill_diagonal(stretching);
                let arm: Vector =
                    (1..4).map(|k| configuration.now[k][b] * couplings[k][(a, b)]).sum();
                let mixed = -arm.cross_matrix() * configuration.spins[b];
                nodal.fixed_view_mut::<3, 3>(6 * a, 6 * b + 3).copy_from(&mixed);
                nodal.fixed_view_mut::<3, 3>(6 * b + 3, 6 * a).copy_from(&mixed.transpose());
            }
            let on_triad = Matrix3::from_columns(&[pulls[1][b], pulls[2][b], pulls[3][b]]);
            let turning =
                configuration.rotations[b].hessian(&(on_triad * surface.triads[b].transpose()));
            nodal.fixed_view_mut::<3, 3>(6 * b + 3, 6 * b + 3).copy_from(&turning);
        }

        self.on_both_sides(&nodal)
    }

    /// Takes a symmetric matrix from the nodes to the unknowns.
    fn on_both_sides(&self, nodal: &DMatrix<f64>) -> DMatrix<f64> {
        self.on_unknowns(&self.on_unknowns(nodal).transpose())
    }

    /// Takes each column, as forces on the nodes, to the unknowns.
    fn on_unknowns(&self, columns: &DMatrix<f64>) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.surface.dof_count(), columns.ncols());
        let sums = matrix.as_mut_slice().chunks_exact_mut(self.surface.dof_count());
        for (column, sum) in columns.as_slice().chunks_exact(columns.nrows()).zip(sums) {
            let mut nodal = Nodal::default();
            for (force, values) in nodal.iter_mut().zip(column.as_chunks::<6>().0) {
                *force = (*values).into();
            }
            self.surface.add_forces(&nodal, sum);
        }
        matrix
    }

    /// What each product is multiplied by in Σ s ε.
    fn product_weights(&self, stresses: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; self.products.len()];
        for (measure, stress) in self.measures.iter().zip(stresses) {
            for &(product, weight) in &measure.terms {
                weights[product] += weight * stress;
            }
        }
        weights
    }

    fn gradients_at(&self, motions: &Nodal) -> DMatrix<f64> {
        let (configuration, size) =
            (Configuration::new(&self.surface, motions), self.surface.dof_count());
        let mut of_products = DMatrix::zeros(size, self.products.len());
        for (product, column) in
            self.products.iter().zip(of_products.as_mut_slice().chunks_mut(size))
        {
            self.surface.add_forces(&configuration.gradient([(product, 1.0)].into_iter()), column);
        }
        let mut gradients = DMatrix::zeros(size, self.measures.len());
        for (measure, mut column) in self.measures.iter().zip(gradients.column_iter_mut()) {
            for &(product, weight) in &measure.terms {
                column.axpy(weight, &of_products.column(product), 1.0);
            }
            add_modes(&measure.modes, column.as_mut_slice());
        }
        gradients
    }
}

/// The modes are the last four unknowns.
fn add_modes(modes: &Vector4<f64>, forces: &mut [f64]) {
    for (force, mode) in forces.iter_mut().rev().zip(modes.iter().rev()) {
        *force += mode;
    }
}
