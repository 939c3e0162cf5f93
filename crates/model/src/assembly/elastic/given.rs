//! A linear solver of the user's, in place of the factorisation.

use std::{
    fmt,
    sync::{Arc, Mutex, PoisonError},
};

use ferrocrete_solvers::{LinearError, LinearSolver, SparseMatrix};

/// Makes the solver of an analysis.
#[derive(Clone)]
pub(crate) struct MakeSolver(pub(crate) Arc<dyn Fn() -> Box<dyn LinearSolver> + Send + Sync>);

/// A solver that has factorised. Threads take turns with it.
pub(crate) struct Given(pub(super) Mutex<Box<dyn LinearSolver>>);

impl Given {
    /// Solves for each of `width` columns, which are stored row by row.
    pub(super) fn solve_columns(
        &self,
        matrix: &SparseMatrix,
        values: &mut [f64],
        width: usize,
    ) -> Result<(), LinearError> {
        let mut solver = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for column in 0..width {
            let mut vector: Vec<f64> = values.iter().skip(column).step_by(width).copied().collect();
            solver.solve(matrix, &mut vector)?;
            let places = values.iter_mut().skip(column).step_by(width);
            places.zip(vector).for_each(|(place, value)| *place = value);
        }
        Ok(())
    }
}

impl fmt::Debug for MakeSolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("MakeSolver")
    }
}

impl fmt::Debug for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Given")
    }
}
