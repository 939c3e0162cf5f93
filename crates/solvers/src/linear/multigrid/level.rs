//! The hierarchy of ever coarser matrices, and one cycle through it.

use std::sync::Arc;

use super::{
    aggregates::Aggregates, block::MODES, galerkin, layout::Layout, operator::Operator,
    prolongation::Prolongation,
};
use crate::{Cholesky, LinearError, LinearSolver, Ordering, SparseMatrix, vector::add_scaled};

/// A matrix in blocks of B equations, with all the levels below it.
pub(super) struct Level<const B: usize> {
    pub(super) operator: Operator<B>,
    prolongation: Prolongation<B>,
    next: Next,
    residual: Vec<[f64; B]>,
}

enum Next {
    Level(Box<Level<MODES>>),
    Last(Box<Cholesky>, SparseMatrix),
}

impl<const B: usize> Level<B> {
    /// A matrix of up to this size is factorised.
    const SMALL: usize = 1500;

    /// # Errors
    /// If a diagonal block of `matrix` is not positive definite, or no coarser level can be made.
    pub(super) fn new(
        matrix: &SparseMatrix,
        modes: &[[f64; MODES]],
        layout: Arc<Layout>,
    ) -> Result<Self, LinearError> {
        let operator = Operator::new(matrix, layout)?;
        let aggregates = Aggregates::new(&operator, modes);
        let prolongation = Prolongation::new(&operator, &aggregates);
        let coarse_modes = aggregates.coarse_modes.concat();
        drop(aggregates);
        let coarse = galerkin::product(&operator, &prolongation);
        let has_hardly_shrunk = 10 * coarse.size() > 9 * matrix.size();
        let next = if coarse.size() <= Self::SMALL || has_hardly_shrunk {
            let mut solver = Cholesky::new().with_ordering(Ordering::MinimumDegree);
            solver.factorise(&coarse).map(|()| Next::Last(Box::new(solver), coarse))
        } else {
            let layout = Arc::new(Layout::new(&coarse, MODES));
            Level::new(&coarse, &coarse_modes, layout).map(|level| Next::Level(Box::new(level)))
        };
        // The equations of a coarse level mean nothing to the caller.
        let next = next.map_err(|_| LinearError::Stalled { iterations: 0 })?;
        Ok(Self { residual: operator.zeros(), operator, prolongation, next })
    }

    /// Writes x ≈ A⁻¹ b: a forward sweep, a correction from the next level, a backward sweep.
    pub(super) fn cycle(&mut self, b: &[[f64; B]], x: &mut [[f64; B]]) -> Result<(), LinearError> {
        self.operator.sweep_forwards(b, x, &mut self.residual);
        let mut coarse = self.prolongation.restrict(&self.residual);
        match &mut self.next {
            Next::Last(solver, matrix) => solver.solve(matrix, &mut coarse)?,
            Next::Level(level) => level.solve(&mut coarse)?,
        }
        self.prolongation.prolong(&coarse, x);
        self.operator.sweep_backwards(b, x, &mut self.residual);
        Ok(())
    }

    /// Two cycles on a vector of the level above, which makes the whole a W-cycle.
    fn solve(&mut self, vector: &mut [f64]) -> Result<(), LinearError> {
        let [mut b, mut x, mut more] = [(); 3].map(|()| self.operator.zeros());
        self.operator.scale_forces(vector, &mut b);
        self.cycle(&b, &mut x)?;
        self.operator.multiply(&mut x, &mut more);
        add_scaled(b.as_flattened_mut(), -1.0, more.as_flattened());
        self.cycle(&b, &mut more)?;
        add_scaled(x.as_flattened_mut(), 1.0, more.as_flattened());
        self.operator.unscale_displacements(&x, vector);
        Ok(())
    }
}
