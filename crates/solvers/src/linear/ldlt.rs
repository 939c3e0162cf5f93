//! The sparse factorisation K = L D Lᵀ.

use super::{Cholesky, LinearError, LinearSolver, Ordering, SparseMatrix};

/// A direct solver for symmetric matrices that may be indefinite, on faer's supernodal
/// factorisation. It reads only the lower triangle.
///
/// It does not pivot, so it refuses a pivot of zero and loses digits at a small one. Inside
/// [`Gmres`](super::Gmres) neither matters.
#[derive(Debug)]
pub struct Ldlt(Cholesky);

impl Default for Ldlt {
    fn default() -> Self {
        Self(Cholesky::new().without_roots())
    }
}

impl Ldlt {
    /// A solver that chooses its ordering.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the ordering.
    pub fn with_ordering(self, ordering: Ordering) -> Self {
        Self(self.0.with_ordering(ordering))
    }
}

impl LinearSolver for Ldlt {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        self.0.factorise(matrix)
    }

    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        self.0.solve(matrix, vector)
    }

    fn free_equation(&mut self, matrix: &SparseMatrix) -> Option<usize> {
        self.0.free_equation(matrix)
    }
}
