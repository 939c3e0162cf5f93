//! Conjugate gradients, preconditioned by algebraic multigrid.

mod aggregates;
mod block;
mod galerkin;
mod layout;
mod level;
mod operator;
mod prolongation;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use layout::Layout;
use level::Level;

use super::{LinearError, LinearSolver, SparseMatrix, automatic::factorisation_cost};
use crate::{
    threads,
    vector::{add_scaled, dot, largest, norm},
};

/// The equations of a node in a solid.
const NODE: usize = 3;

/// An iterative solver for symmetric positive definite matrices, whose time and memory grow in
/// proportion to their size.
///
/// It is the method of conjugate gradients, preconditioned by smoothed aggregation (Vaněk, Mandel
/// and Brezina 1996; not checked against the original). Neighbouring nodes form aggregates, whose
/// [rigid-body modes](SparseMatrix::with_rigid_modes) are the unknowns of a coarser level, and so
/// on until a level is small enough to factorise. Gauss–Seidel sweeps remove the rest of the error.
/// Without such modes it takes a constant, which suits a scalar field.
///
/// The iteration ends when the residual, scaled by the diagonal, is 10⁻⁸ of the right-hand side.
/// A compact solid takes about 20 iterations. Thin shells, flat elements and wide cracks take many
/// more, and it gives up with [`LinearError::Stalled`] once 100 iterations gain less than a digit.
/// Results are the same to the bit on any number of threads.
#[derive(Default)]
pub struct Multigrid {
    layout: Option<Arc<Layout>>,
    finest: Option<Level<NODE>>,
    iterations: usize,
}

impl Multigrid {
    const TOLERANCE: f64 = 1e-8;
    const ROUGH_TOLERANCE: f64 = 1e-2;
    /// The iterations within which the residual must fall to a tenth.
    const PATIENCE: usize = 100;
    /// A direction has no stiffness if its energy is below this share of that of the diagonal.
    const ROUND_OFF: f64 = 1e-14;

    /// A solver with no matrix yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it should take less time than a factorisation of `matrix` and so many `solutions`.
    /// That is only ever assumed of a solid with [rigid-body modes](SparseMatrix::with_rigid_modes).
    pub fn is_cheaper(matrix: &SparseMatrix, solutions: usize) -> bool {
        const ITERATIONS: f64 = 20.0;
        // The setting up and the probe count as two solutions.
        factorisation_cost(matrix) > ITERATIONS * (solutions as f64 + 2.0)
    }

    /// Solves for scattered forces, to check that every motion meets resistance.
    ///
    /// They work on a free motion with about 1 / √n of their norm, and the residual cannot fall
    /// below that. The search directions then tend to that motion.
    ///
    /// # Errors
    /// [`LinearError::Singular`] for a free motion, or else [`LinearError::Stalled`].
    pub fn probe(&mut self) -> Result<(), LinearError> {
        const MARGIN: f64 = 0.01;
        let Some(Level { operator, .. }) = &self.finest else { return Ok(()) };
        let mut forces = operator.zeros();
        forces.as_flattened_mut().iter_mut().enumerate().for_each(|(i, f)| *f = scattered(i));
        let tolerance = MARGIN / (forces.as_flattened().len() as f64).sqrt();
        threads::in_pool(|| self.iterate(forces, tolerance)).map(drop)
    }

    fn solve_to(&mut self, vector: &mut [f64], tolerance: f64) -> Result<(), LinearError> {
        let size = self.layout.as_ref().map(|layout| layout.graph.size());
        let Some(Level { operator, .. }) =
            self.finest.as_ref().filter(|_| size == Some(vector.len()))
        else {
            return Err(LinearError::Other("there is no factorisation of this size".into()));
        };
        let mut forces = operator.zeros();
        operator.scale_forces(vector, &mut forces);
        let solution = threads::in_pool(|| self.iterate(forces, tolerance))?;
        self.finest
            .iter()
            .for_each(|level| level.operator.unscale_displacements(&solution, vector));
        Ok(())
    }

    /// Conjugate gradients (Hestenes and Stiefel 1952) from zero, in the terms of the finest level.
    fn iterate(
        &mut self,
        mut residual: Vec<[f64; NODE]>,
        tolerance: f64,
    ) -> Result<Vec<[f64; NODE]>, LinearError> {
        let Some(level) = &mut self.finest else { return Ok(residual) };
        let [mut solution, mut direction, mut work] = [(); 3].map(|()| level.operator.zeros());
        let first = norm(residual.as_flattened());
        let (mut last_product, mut milestone) = (f64::INFINITY, (0, first));
        for iterations in 0.. {
            let size = norm(residual.as_flattened());
            if size <= tolerance * first {
                break;
            } else if size <= 0.1 * milestone.1 {
                milestone = (iterations, size);
            } else if iterations >= milestone.0 + Self::PATIENCE || !size.is_finite() {
                return Err(LinearError::Stalled { iterations });
            }
            self.iterations += 1;
            level.cycle(&residual, &mut work)?;
            let product = dot(residual.as_flattened(), work.as_flattened());
            let share = product / std::mem::replace(&mut last_product, product);
            for (p, z) in direction.as_flattened_mut().iter_mut().zip(work.as_flattened()) {
                *p = z + share * *p;
            }
            level.operator.multiply(&mut direction, &mut work);
            let (p, forces) = (direction.as_flattened(), work.as_flattened());
            let (energy, round_off) = (dot(p, forces), Self::ROUND_OFF * dot(p, p));
            if energy.abs() <= round_off {
                let mut motion = vec![0.0; level.operator.layout.graph.size()];
                level.operator.unscale_displacements(&direction, &mut motion);
                return Err(LinearError::Singular { equation: largest(&motion).unwrap_or(0) });
            } else if energy < 0.0 {
                return Err(LinearError::Stalled { iterations });
            }
            add_scaled(solution.as_flattened_mut(), product / energy, p);
            add_scaled(residual.as_flattened_mut(), -product / energy, forces);
        }
        Ok(solution)
    }
}

impl LinearSolver for Multigrid {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        self.finest = None;
        self.layout.take_if(|layout| layout.graph.size() != matrix.size());
        let layout = self.layout.get_or_insert_with(|| Arc::new(Layout::new(matrix, NODE)));
        let constant;
        let modes = match matrix.rigid_modes() {
            Some(modes) => modes,
            None => {
                constant = vec![[1.0, 0.0, 0.0, 0.0, 0.0, 0.0]; matrix.size()];
                &constant
            }
        };
        self.finest = Some(threads::in_pool(|| Level::new(matrix, modes, layout.clone()))?);
        Ok(())
    }

    fn solve(&mut self, _: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        self.solve_to(vector, Self::TOLERANCE)
    }

    fn solve_roughly(&mut self, _: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        self.solve_to(vector, Self::ROUGH_TOLERANCE)
    }

    fn free_equation(&mut self, _: &SparseMatrix) -> Option<usize> {
        match self.probe() {
            Err(LinearError::Singular { equation }) => Some(equation),
            _ => None,
        }
    }

    fn iterations(&self) -> usize {
        self.iterations
    }
}

impl std::fmt::Debug for Multigrid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Multigrid").field("iterations", &self.iterations).finish_non_exhaustive()
    }
}

/// A number from −1 to 1 that looks random, and is always the same for one index (SplitMix64).
fn scattered(index: usize) -> f64 {
    let mut bits = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits ^ (bits >> 31)) as i64 as f64 / i64::MAX as f64
}
