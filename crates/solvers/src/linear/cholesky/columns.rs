//! Substitution for many right-hand sides at once.
//!
//! They are stored row by row. A supernode then works on whole rows by dense products, and the
//! factor is read once for all of them.

use faer::{
    Accum, MatMut, MatRef, Par,
    linalg::{
        matmul::matmul,
        triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place},
    },
    sparse::linalg::cholesky::SymbolicCholeskyRaw,
};

use super::{Cholesky, Factor, LinearError, Supernode};
use crate::vector::add_scaled;

impl Cholesky {
    /// Replaces B by X in K X = B, for the matrix last factorised. B has `width` columns, and is
    /// stored row by row. Several threads may do this at once.
    ///
    /// # Errors
    /// If there is no factorisation of this size.
    pub fn solve_columns(&self, values: &mut [f64], width: usize) -> Result<(), LinearError> {
        let mut halfway = self.forward(values, width)?;
        self.backward(&mut halfway, values, width)
    }

    /// L⁻¹ P B, for P K Pᵀ = L Lᵀ.
    pub(crate) fn forward(&self, values: &[f64], width: usize) -> Result<Vec<f64>, LinearError> {
        let Some(factor) = self.roots_for(values, width)? else { return Ok(Vec::new()) };
        let (mut x, mut below) = (Vec::with_capacity(values.len()), Vec::new());
        for pivot in 0..factor.permuted.len() {
            x.extend_from_slice(&values[factor.equation(pivot) * width..][..width]);
        }
        for node in (0..factor.supernode_count()).map(|index| factor.supernode(index)) {
            let own = &mut x[node.columns.start * width..node.columns.end * width];
            // Point loads reach few supernodes on the way up.
            if own.iter().all(|value| *value == 0.0) {
                continue;
            }
            let (triangle, rest) = node.blocks();
            solve_lower_triangular_in_place(triangle, rows(own, width), Par::Seq);
            below.resize(node.rows_below.len() * width, 0.0);
            let solved = rows(own, width);
            matmul(rows(&mut below, width), Accum::Replace, rest, solved.as_ref(), 1.0, Par::Seq);
            for (&row, passed_on) in node.rows_below.iter().zip(below.chunks_exact(width)) {
                add_scaled(&mut x[row as usize * width..][..width], -1.0, passed_on);
            }
        }
        Ok(x)
    }

    /// Writes Pᵀ L⁻ᵀ X to `values`, and uses up `x`.
    pub(crate) fn backward(
        &self,
        x: &mut [f64],
        values: &mut [f64],
        width: usize,
    ) -> Result<(), LinearError> {
        let Some(factor) = self.roots_for(values, width)? else { return Ok(()) };
        let mut below = Vec::new();
        for node in (0..factor.supernode_count()).rev().map(|index| factor.supernode(index)) {
            below.clear();
            for &row in node.rows_below {
                below.extend_from_slice(&x[row as usize * width..][..width]);
            }
            let own = &mut x[node.columns.start * width..node.columns.end * width];
            let ((triangle, rest), known) = (node.blocks(), rows(&mut below, width));
            matmul(rows(own, width), Accum::Add, rest.transpose(), known.as_ref(), -1.0, Par::Seq);
            solve_upper_triangular_in_place(triangle.transpose(), rows(own, width), Par::Seq);
        }
        for (pivot, row) in x.chunks_exact(width).enumerate() {
            values[factor.equation(pivot) * width..][..width].copy_from_slice(row);
        }
        Ok(())
    }

    /// The factor L that fits these values, or `None` if there is nothing to solve.
    fn roots_for(&self, values: &[f64], width: usize) -> Result<Option<&Factor>, LinearError> {
        let fits = |factor: &Factor| {
            let size = factor.permuted.len();
            let is_readable = factor.values.len() == size
                || matches!(factor.symbolic.raw(), SymbolicCholeskyRaw::Supernodal(_));
            factor.is_valid && !factor.is_ldlt && is_readable && size * width == values.len()
        };
        match &self.factor {
            _ if values.is_empty() => Ok(None),
            Some(factor) if fits(factor) => Ok(Some(factor)),
            _ => Err(LinearError::Other("there is no factorisation of this size".into())),
        }
    }
}

impl Factor {
    fn supernode_count(&self) -> usize {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Supernodal(symbolic) => symbolic.n_supernodes(),
            SymbolicCholeskyRaw::Simplicial(_) => self.values.len(),
        }
    }

    /// In a diagonal factor, which has no supernodes, each entry stands for one.
    fn supernode(&self, index: usize) -> Supernode<'_> {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Supernodal(symbolic) => {
                Supernode::new(symbolic, &self.values, index)
            }
            SymbolicCholeskyRaw::Simplicial(_) => Supernode {
                columns: index..index + 1,
                rows_below: &[],
                values: &self.values[index..=index],
            },
        }
    }
}

impl<'a> Supernode<'a> {
    /// The triangle, and the rows below it.
    fn blocks(&self) -> (MatRef<'a, f64>, MatRef<'a, f64>) {
        let width = self.columns.len();
        MatRef::from_column_major_slice(self.values, width + self.rows_below.len(), width)
            .split_at_row(width)
    }
}

fn rows(values: &mut [f64], width: usize) -> MatMut<'_, f64> {
    let count = values.len() / width;
    MatMut::from_column_major_slice_mut(values, width, count).transpose_mut()
}
