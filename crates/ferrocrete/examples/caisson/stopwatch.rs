//! Times the factorisations of an analysis: a linear solver of one's own.

use std::{
    sync::{Arc, Mutex},
    time::Instant,
};

use ferrocrete::solvers::{Cholesky, LinearError, LinearSolver, Solver, SparseMatrix};

/// The seconds that each factorisation took.
#[derive(Debug, Clone, Default)]
pub struct Stopwatch(Arc<Mutex<Vec<f64>>>);

impl Stopwatch {
    /// The same solver, with its Cholesky factorisations timed.
    pub fn attached_to(&self, solver: Solver) -> Solver {
        let stopwatch = self.clone();
        solver.with_linear_solver(move || Timed(Cholesky::new(), stopwatch.clone()))
    }

    /// The number of factorisations, and the median of their times. The median leaves out the
    /// ordering, which only the first of a stage does.
    pub fn reading(&self) -> Option<(usize, f64)> {
        let mut times = self.0.lock().ok()?;
        times.sort_by(f64::total_cmp);
        Some((times.len(), *times.get(times.len() / 2)?))
    }
}

struct Timed(Cholesky, Stopwatch);

impl LinearSolver for Timed {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        let start = Instant::now();
        let outcome = self.0.factorise(matrix);
        if let Ok(mut times) = self.1.0.lock() {
            times.push(start.elapsed().as_secs_f64());
        }
        outcome
    }

    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        self.0.solve(matrix, vector)
    }

    fn free_equation(&mut self, matrix: &SparseMatrix) -> Option<usize> {
        self.0.free_equation(matrix)
    }
}
