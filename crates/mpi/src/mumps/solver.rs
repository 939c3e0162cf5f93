//! MUMPS behind the trait of linear solvers.

use ferrocrete::solvers::{LinearError, LinearSolver, SparseMatrix};

use super::{
    Mumps,
    ffi::{Pattern, Symmetry},
};

/// A direct solver whose factor is spread over all ranks. [`Mumps`] makes it.
///
/// The matrix and the vectors stay on rank 0. Round-off depends on the number of ranks, and on
/// the order in which their messages arrive.
#[derive(Debug)]
pub struct MumpsSolver {
    mumps: Mumps,
    symmetry: Symmetry,
    known: Option<Known>,
    is_factorised: bool,
}

/// A pattern that MUMPS has.
#[derive(Debug, Clone, Copy)]
struct Known {
    key: usize,
    size: usize,
    entries: usize,
}

impl MumpsSolver {
    pub(super) fn new(mumps: Mumps, symmetry: Symmetry) -> Self {
        Self { mumps, symmetry, known: None, is_factorised: false }
    }

    /// The row, column and value of each entry that MUMPS reads.
    fn entries<'a>(
        &self,
        matrix: &'a SparseMatrix,
    ) -> impl Iterator<Item = (u32, u32, f64)> + use<'a> {
        let is_whole = self.symmetry == Symmetry::General;
        let columns = matrix.column_starts().windows(2).zip(0..);
        let all = columns.flat_map(move |(ends, column)| {
            let places = ends[0] as usize..ends[1] as usize;
            places.map(move |place| (matrix.rows()[place], column, matrix.values()[place]))
        });
        all.filter(move |(row, column, _)| is_whole || row >= column)
    }

    /// Factorises with the diagonal times `scale`. Returns whether all pivots were as they should.
    fn attempt(&mut self, matrix: &SparseMatrix, scale: f64) -> Result<bool, LinearError> {
        let scaled = |(row, column, value)| if row == column { scale * value } else { value };
        let values: Vec<f64> = self.entries(matrix).map(scaled).collect();
        let (size, entries, symmetry) = (matrix.size(), values.len(), self.symmetry);
        let key = match self.known {
            Some(known) if (known.size, known.entries) == (size, entries) => known.key,
            _ => {
                self.release();
                let places = self.entries(matrix).map(|(i, j, _)| (i as i32 + 1, j as i32 + 1));
                let (rows, columns) = places.unzip();
                let pattern = Pattern { size, rows, columns };
                let key = self.mumps.ask(move |host| host.create(symmetry, pattern))?;
                self.known.insert(Known { key, size, entries }).key
            }
        };
        let negative_pivots = self.mumps.ask(move |host| host.factorise(key, values))??;
        self.is_factorised = negative_pivots.is_some();
        Ok(negative_pivots.is_some_and(|count| count == 0 || symmetry == Symmetry::General))
    }

    /// Why a factorisation failed. MUMPS does not say where, so the matrix is stiffened by little
    /// more than round-off, and asked for a motion without resistance.
    fn diagnose(&mut self, matrix: &SparseMatrix) -> Result<LinearError, LinearError> {
        let mut free = (0..matrix.size()).find(|&i| matrix.get(i, i) == 0.0);
        if free.is_none() && (self.is_factorised || self.attempt(matrix, 1.0 + 1e-13)?) {
            free = self.free_equation(matrix);
        }
        Ok(free.map_or_else(
            || LinearError::Other("the matrix is singular or not positive definite".into()),
            |equation| LinearError::Singular { equation },
        ))
    }

    fn release(&mut self) {
        if let Some(Known { key, .. }) = self.known.take() {
            // After the end of the work it has been freed already.
            let _ = self.mumps.ask(move |host| host.free(key));
        }
    }
}

impl LinearSolver for MumpsSolver {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        self.is_factorised = false;
        if let Some((row, ..)) = self.entries(matrix).find(|(.., value)| !value.is_finite()) {
            return Err(LinearError::Singular { equation: row as usize });
        }
        if matrix.size() == 0 || self.attempt(matrix, 1.0)? {
            return Ok(());
        }
        let (Ok(error) | Err(error)) = self.diagnose(matrix);
        self.is_factorised = false;
        Err(error)
    }

    fn solve(&mut self, _: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        match self.known {
            _ if vector.is_empty() => Ok(()),
            Some(Known { key, size, .. }) if self.is_factorised && size == vector.len() => {
                let mut own = vector.to_vec();
                let solved = self.mumps.ask(move |host| host.solve(key, &mut own).map(|()| own))?;
                solved.map(|solution| vector.copy_from_slice(&solution))
            }
            _ => Err(LinearError::Other("there is no factorisation of this size".into())),
        }
    }

    fn free_equation(&mut self, matrix: &SparseMatrix) -> Option<usize> {
        matrix.free_equation(self)
    }
}

impl Drop for MumpsSolver {
    fn drop(&mut self) {
        self.release();
    }
}
