//! The generalised minimal residual method, for unsymmetric matrices.

use super::{LinearError, LinearSolver, SparseMatrix};
use crate::vector::{add_scaled, dot, norm, scaled, sum_scaled};

/// Solves with any regular matrix K by GMRES (Saad and Schultz 1986), preconditioned from the
/// right with a solver for its symmetric part (K + Kᵀ) / 2.
///
/// A symmetric matrix takes one iteration. The tangent of a structure is unsymmetric only where
/// its material is, and usually takes a few to a few dozen, which costs less than an LU
/// factorisation. The iteration also makes up for a preconditioner that does not pivot.
pub struct Gmres {
    preconditioner: Box<dyn LinearSolver>,
    symmetric: Option<SparseMatrix>,
    /// The equation at which the symmetric part could not be factorised as it was.
    singular: Option<usize>,
}

impl Gmres {
    /// The residual, as a share of the right-hand side, at which the iteration ends.
    const TOLERANCE: f64 = 1e-10;
    const RESTART: usize = 100;
    const CYCLES: usize = 5;
    /// The share of each column's size that is added to the diagonal after a zero pivot.
    const SHIFT: f64 = 1e-6;

    /// GMRES on this solver for symmetric matrices.
    pub fn new(preconditioner: impl LinearSolver + 'static) -> Self {
        Self { preconditioner: Box::new(preconditioner), symmetric: None, singular: None }
    }

    /// One cycle: adds to x the combination of directions that leaves the least of `residual`.
    /// Returns whether that is below `target`.
    fn cycle(
        &mut self,
        matrix: &SparseMatrix,
        residual: &[f64],
        target: f64,
        x: &mut [f64],
    ) -> Result<bool, LinearError> {
        let symmetric = self.symmetric.as_ref().unwrap_or(matrix);
        let mut rest = vec![norm(residual)];
        let mut basis = vec![scaled(1.0 / rest[0], residual)];
        let (mut directions, mut triangle) = (Vec::new(), Vec::<Vec<f64>>::new());
        let mut rotations: Vec<(f64, f64)> = Vec::new();
        for j in 0..Self::RESTART {
            let mut direction = basis[j].clone();
            self.preconditioner.solve_roughly(symmetric, &mut direction)?;
            let mut next = matrix.multiply(&direction);
            let orthogonalise = |vector: &Vec<f64>| {
                let share = dot(vector, &next);
                add_scaled(&mut next, -share, vector);
                share
            };
            let mut column: Vec<f64> = basis.iter().map(orthogonalise).collect();
            let below = norm(&next);

            // Givens rotations keep the least-squares problem triangular.
            for (i, &(cos, sin)) in rotations.iter().enumerate() {
                let (a, b) = (column[i], column[i + 1]);
                (column[i], column[i + 1]) = (cos * a + sin * b, cos * b - sin * a);
            }
            let pivot = column[j].hypot(below);
            if !pivot.is_normal() {
                return Ok(false);
            }
            let (cos, sin) = (column[j] / pivot, below / pivot);
            column[j] = pivot;
            rest.push(-sin * rest[j]);
            rest[j] *= cos;
            rotations.push((cos, sin));
            triangle.push(column);
            directions.push(direction);
            if rest[j + 1].abs() <= target {
                break;
            }
            basis.push(scaled(1.0 / below, &next));
        }
        for (j, (column, direction)) in triangle.iter().zip(&directions).enumerate().rev() {
            let share = rest[j] / column[j];
            add_scaled(&mut rest[..j], -share, column);
            add_scaled(x, share, direction);
        }
        Ok(rest[triangle.len()].abs() <= target)
    }
}

impl LinearSolver for Gmres {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        let symmetric = self.symmetric.insert(symmetric_part(matrix));
        self.singular = None;
        match self.preconditioner.factorise(symmetric) {
            Err(LinearError::Singular { equation }) => self.singular = Some(equation),
            outcome => return outcome,
        }
        for (column, ends) in matrix.column_starts().windows(2).enumerate() {
            let size = norm(&matrix.values()[ends[0] as usize..ends[1] as usize]);
            symmetric.add(column, column, Self::SHIFT * size)?;
        }
        self.preconditioner.factorise(symmetric)
    }

    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        let size = norm(vector);
        let (mut x, mut residual) = (vec![0.0; vector.len()], vector.to_vec());
        for _ in 0..Self::CYCLES {
            let target = Self::TOLERANCE * size;
            let has_converged =
                norm(&residual) <= target || self.cycle(matrix, &residual, target, &mut x)?;
            residual = sum_scaled(vector, -1.0, &matrix.multiply(&x));
            // Round-off keeps the true residual above the estimate; far above, K is singular.
            if has_converged && norm(&residual) <= Self::TOLERANCE.sqrt() * size {
                vector.copy_from_slice(&x);
                return Ok(());
            }
        }
        Err(match self.singular {
            Some(equation) => LinearError::Singular { equation },
            None => LinearError::Other("GMRES did not converge; the matrix may be singular".into()),
        })
    }

    fn iterations(&self) -> usize {
        self.preconditioner.iterations()
    }

    fn free_equation(&mut self, _: &SparseMatrix) -> Option<usize> {
        self.singular.or_else(|| self.preconditioner.free_equation(self.symmetric.as_ref()?))
    }
}

impl std::fmt::Debug for Gmres {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Gmres").finish_non_exhaustive()
    }
}

/// (K + Kᵀ) / 2. A walk through the columns meets the entries of each row in their order.
fn symmetric_part(matrix: &SparseMatrix) -> SparseMatrix {
    let mut symmetric = matrix.clone();
    let mut mirrors = matrix.column_starts().to_vec();
    for (value, &row) in symmetric.values_mut().iter_mut().zip(matrix.rows()) {
        let mirror = &mut mirrors[row as usize];
        *value = (*value + matrix.values()[*mirror as usize]) / 2.0;
        *mirror += 1;
    }
    symmetric
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::Ldlt;

    fn dense<const N: usize>(rows: [[f64; N]; N]) -> SparseMatrix {
        let mut matrix = SparseMatrix::dense(N);
        for (i, row) in rows.iter().enumerate() {
            for (j, &value) in row.iter().enumerate() {
                matrix.add(i, j, value).unwrap();
            }
        }
        matrix
    }

    fn solve(matrix: &SparseMatrix, mut vector: Vec<f64>) -> Result<Vec<f64>, LinearError> {
        let mut solver = Gmres::new(Ldlt::new());
        solver.factorise(matrix)?;
        solver.solve(matrix, &mut vector).map(|()| vector)
    }

    fn assert_recovers_a_known_solution(matrix: &SparseMatrix) {
        let expected: Vec<f64> = (0..matrix.size()).map(|i| (i as f64).cos()).collect();
        let x = solve(matrix, matrix.multiply(&expected)).unwrap();
        assert_relative_eq!(x[..], expected[..], epsilon = 1e-6);
    }

    #[test]
    fn solves_a_chain_that_is_unsymmetric_and_indefinite() {
        let pairs: Vec<[u32; 2]> = (0..299).map(|i| [i, i + 1]).collect();
        let mut matrix = SparseMatrix::from_groups(300, &pairs).unwrap();
        for i in 0..299 {
            let (stiffness, skew) = (if i % 50 == 7 { -0.3 } else { 1.0 }, 0.3 * (i as f64).sin());
            matrix.add(i, i, stiffness + 0.01).unwrap();
            matrix.add(i + 1, i + 1, stiffness).unwrap();
            matrix.add(i, i + 1, skew - stiffness).unwrap();
            matrix.add(i + 1, i, -skew - stiffness).unwrap();
        }
        assert_recovers_a_known_solution(&matrix);
    }

    #[test]
    fn needs_neither_pivots_nor_a_regular_symmetric_part() {
        assert_recovers_a_known_solution(&dense([[0.0, 1.0], [1.0, 0.0]]));
        assert_recovers_a_known_solution(&dense([[0.0, 2.0], [-2.0, 0.0]]));
        assert_recovers_a_known_solution(&dense([[1e-17, 1.0], [1.0, 1e-17]]));
    }

    #[test]
    fn a_singular_matrix_is_an_error() {
        assert!(solve(&dense([[1.0, -1.0], [-1.0, 1.0]]), vec![1.0, 0.0]).is_err());
        assert!(solve(&dense([[1.0, 2.0], [3.0, 6.0]]), vec![1.0, 0.0]).is_err());
    }
}
