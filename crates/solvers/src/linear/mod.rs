//! Sparse matrices, and solvers for K x = b.

mod cholesky;
mod gmres;
mod ldlt;
mod matrix;
mod ordering;

pub use cholesky::Cholesky;
pub use gmres::Gmres;
pub use ldlt::Ldlt;
pub use matrix::SparseMatrix;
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
    /// Any other failure, such as a lack of memory.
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

    /// Replaces b by x, for the `matrix` last factorised.
    ///
    /// # Errors
    /// If there is no factorisation, or an iterative solver does not converge.
    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError>;

    /// An unknown that can move without resistance, although round-off let `matrix` be factorised.
    fn free_equation(&mut self, _matrix: &SparseMatrix) -> Option<usize> {
        None
    }
}
