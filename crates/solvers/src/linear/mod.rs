//! Sparse matrices, and solvers for K x = b.

mod automatic;
mod cholesky;
mod gmres;
mod graph;
mod ldlt;
mod matrix;
mod multigrid;
mod ordering;
mod pattern;
pub(crate) mod repair;

pub use automatic::LinearMethod;
pub(crate) use automatic::LinearSettings;
pub use cholesky::Cholesky;
pub use gmres::Gmres;
pub use ldlt::Ldlt;
pub use matrix::SparseMatrix;
pub use multigrid::Multigrid;
pub use ordering::Ordering;

/// Why a matrix cannot be built or solved with.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LinearError {
    /// A pivot vanished, or was negative where the solver needs positive ones.
    #[error("the stiffness matrix is singular or not positive definite at equation {equation}")]
    Singular {
        /// The equation of that pivot.
        equation: usize,
    },
    /// An entry has no place in the matrix.
    #[error("the matrix has no entry in row {row}, column {column}")]
    NoEntry {
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// An iterative solver made too little progress.
    #[error("the iterative linear solver stalled after {iterations} iterations")]
    Stalled {
        /// The iterations spent on this solution.
        iterations: usize,
    },
    /// The factor of a direct solver does not fit into memory.
    #[error("the direct solver needs {:.2} GB for its factor, which is more than is left", *bytes as f64 * 1e-9)]
    Memory {
        /// The size of the factor and its workspace.
        bytes: usize,
    },
    /// Any other failure.
    #[error("the linear solver failed: {0}")]
    Other(String),
}

/// Solves K x = b for a series of matrices that share one pattern.
pub trait LinearSolver: Send {
    /// Prepares to solve with `matrix`. Work on the pattern is done at the first call, and reused.
    ///
    /// # Errors
    /// If the matrix is singular, or of a kind that the solver cannot handle.
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError>;

    /// Replaces b by x, for the `matrix` last factorised. A solver that counts no
    /// [iterations](Self::iterations) may be handed a later matrix, and can ignore it.
    ///
    /// # Errors
    /// If there is no factorisation, or an iterative solver does not converge.
    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError>;

    /// As [`solve`](Self::solve), where a few digits will do because the caller iterates anyway.
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    fn solve_roughly(
        &mut self,
        matrix: &SparseMatrix,
        vector: &mut [f64],
    ) -> Result<(), LinearError> {
        self.solve(matrix, vector)
    }

    /// The iterations of conjugate gradients so far. A direct solver has none.
    fn iterations(&self) -> usize {
        0
    }

    /// An unknown that can move without resistance, although round-off let `matrix` be factorised.
    fn free_equation(&mut self, _matrix: &SparseMatrix) -> Option<usize> {
        None
    }
}
