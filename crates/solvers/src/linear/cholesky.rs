//! The sparse Cholesky factorisation K = L Lᵀ.

mod columns;

use faer::{
    Par, Side,
    dyn_stack::{MemBuffer, MemStack},
    linalg::cholesky::{ldlt::factor::LdltError, llt::factor::LltError},
    sparse::linalg::cholesky::{
        SymbolicCholesky, SymbolicCholeskyRaw, supernodal::SymbolicSupernodalCholesky,
    },
};

use super::{LinearError, LinearSolver, Ordering, SparseMatrix};
use crate::vector::{add_scaled, dot, largest, norm};

/// A direct solver for symmetric positive definite matrices, on faer's supernodal factorisation.
///
/// It reads only the lower triangle, and runs on one thread, so that its round-off is always
/// the same.
#[derive(Default)]
pub struct Cholesky {
    ordering: Ordering,
    /// Whether the factor is L D Lᵀ, with D in place of L's unit diagonal.
    is_ldlt: bool,
    /// The most bytes that the factor may take.
    memory_limit: Option<usize>,
    factor: Option<Factor>,
}

struct Factor {
    symbolic: SymbolicCholesky<u32>,
    values: Vec<f64>,
    is_ldlt: bool,
    is_valid: bool,
    workspace: MemBuffer,
    permuted: Vec<f64>,
    gathered: Vec<f64>,
}

impl Cholesky {
    /// A solver that chooses its ordering.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the ordering.
    pub fn with_ordering(self, ordering: Ordering) -> Self {
        Self { ordering, factor: None, ..self }
    }

    /// Refuses a matrix whose factor would take more than these bytes.
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), factor: None, ..self }
    }

    /// Takes no roots of the pivots, so that they may be negative.
    pub(super) fn without_roots(self) -> Self {
        Self { is_ldlt: true, factor: None, ..self }
    }

    pub(super) fn takes_roots(&self) -> bool {
        !self.is_ldlt
    }
}

impl std::fmt::Debug for Cholesky {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Cholesky").field("ordering", &self.ordering).finish_non_exhaustive()
    }
}

impl LinearSolver for Cholesky {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        if matrix.size() == 0 {
            return Ok(());
        }
        let factor = match &mut self.factor {
            Some(factor) if factor.permuted.len() == matrix.size() => factor,
            other => {
                let symbolic = self.ordering.analyse(matrix)?;
                other.insert(Factor::new(symbolic, self.is_ldlt, self.memory_limit)?)
            }
        };
        let failed_at = factor.compute(matrix).err();
        factor.is_valid = failed_at.is_none();
        match failed_at {
            Some(pivot) => Err(LinearError::Singular { equation: factor.equation(pivot) }),
            None => Ok(()),
        }
    }

    fn solve(&mut self, _: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        match &mut self.factor {
            _ if vector.is_empty() => Ok(()),
            Some(factor) if factor.is_valid && factor.permuted.len() == vector.len() => {
                factor.solve(vector)
            }
            _ => Err(LinearError::Other("there is no factorisation of this size".into())),
        }
    }

    fn free_equation(&mut self, matrix: &SparseMatrix) -> Option<usize> {
        matrix.free_equation(self)
    }
}

impl SparseMatrix {
    /// An unknown that can move without resistance, found with a direct `solver` that has
    /// factorised this matrix.
    ///
    /// One step of inverse iteration all but isolates a mode without stiffness, whose energy is
    /// then mere round-off. That is a sharper test than the size of a pivot.
    pub fn free_equation(&self, solver: &mut dyn LinearSolver) -> Option<usize> {
        const ROUND_OFF: f64 = 4.0 * f64::EPSILON;
        const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
        let roots: Vec<f64> = (0..self.size()).map(|i| self.get(i, i).abs().sqrt()).collect();
        let scattered = |(i, root): (usize, &f64)| root * ((i as f64 * GOLDEN_RATIO).fract() - 0.3);
        let mut mode: Vec<f64> = roots.iter().enumerate().map(scattered).collect();
        solver.solve(self, &mut mode).ok()?;
        let weighted: Vec<f64> = mode.iter().zip(&roots).map(|(x, root)| x * root).collect();
        if self.energy(&mode).abs() > ROUND_OFF * norm(&weighted).powi(2) {
            None
        } else {
            largest(&mode)
        }
    }
}

impl Factor {
    fn new(
        symbolic: SymbolicCholesky<u32>,
        is_ldlt: bool,
        limit: Option<usize>,
    ) -> Result<Self, LinearError> {
        let need = if is_ldlt {
            symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default())
        } else {
            symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default())
        };
        let bytes = size_of::<f64>() * symbolic.len_val() + need.size_bytes();
        let mut values = Vec::new();
        if limit.is_some_and(|limit| bytes > limit)
            || values.try_reserve_exact(symbolic.len_val()).is_err()
        {
            return Err(LinearError::Memory { bytes });
        }
        values.resize(symbolic.len_val(), 0.0);
        let workspace = MemBuffer::try_new(need).map_err(|_| LinearError::Memory { bytes })?;
        let (permuted, gathered) = (vec![0.0; symbolic.nrows()], vec![0.0; symbolic.nrows()]);
        Ok(Self { symbolic, values, is_ldlt, is_valid: false, workspace, permuted, gathered })
    }

    /// The numerical factorisation, or the pivot at which it failed.
    fn compute(&mut self, matrix: &SparseMatrix) -> Result<(), usize> {
        let Self { symbolic, values, .. } = self;
        let (matrix, side, stack) =
            (matrix.as_faer(), Side::Lower, MemStack::new(&mut self.workspace));
        let outcome = if self.is_ldlt {
            let (exact, tuning) = Default::default();
            let factor = symbolic.factorize_numeric_ldlt(
                values,
                matrix,
                side,
                exact,
                Par::Seq,
                stack,
                tuning,
            );
            factor.map(drop).map_err(|LdltError::ZeroPivot { index }| index)
        } else {
            let (exact, tuning) = Default::default();
            let factor = symbolic.factorize_numeric_llt(
                values,
                matrix,
                side,
                exact,
                Par::Seq,
                stack,
                tuning,
            );
            factor.map(drop).map_err(|LltError::NonPositivePivot { index }| index)
        };
        // faer counts pivots from 1 where it has no supernodes.
        let first = usize::from(matches!(symbolic.raw(), SymbolicCholeskyRaw::Simplicial(_)));
        outcome.map_err(|index| index.saturating_sub(first))
    }

    fn equation(&self, pivot: usize) -> usize {
        self.symbolic.perm().map_or(pivot, |order| order.arrays().0[pivot] as usize)
    }

    /// Forward and back substitution. faer's own spends longer in setting up its matrix kernels
    /// for the many small supernodes than in the arithmetic of a single right-hand side.
    fn solve(&mut self, vector: &mut [f64]) -> Result<(), LinearError> {
        let (SymbolicCholeskyRaw::Supernodal(symbolic), Some(order)) =
            (self.symbolic.raw(), self.symbolic.perm())
        else {
            return self.solve_simplicial(vector);
        };
        let (order, x) = (order.arrays().0, &mut self.permuted);
        for (x, &equation) in x.iter_mut().zip(order) {
            *x = vector[equation as usize];
        }
        for index in 0..symbolic.n_supernodes() {
            Supernode::new(symbolic, &self.values, index).forward(
                x,
                &mut self.gathered,
                self.is_ldlt,
            );
        }
        for index in (0..symbolic.n_supernodes()).rev() {
            Supernode::new(symbolic, &self.values, index).backward(
                x,
                &mut self.gathered,
                self.is_ldlt,
            );
        }
        for (x, &equation) in x.iter().zip(order) {
            vector[equation as usize] = *x;
        }
        Ok(())
    }

    /// faer forms no supernodes for a matrix with nothing to eliminate: a diagonal one.
    fn solve_simplicial(&self, vector: &mut [f64]) -> Result<(), LinearError> {
        if self.values.len() != vector.len() {
            return Err(LinearError::Other("the factor has no supernodes".into()));
        }
        for (pivot, root) in self.values.iter().enumerate() {
            vector[self.equation(pivot)] /= if self.is_ldlt { *root } else { root * root };
        }
        Ok(())
    }
}

/// Neighbouring columns of L with one pattern below their triangle, stored as a dense block.
struct Supernode<'a> {
    columns: std::ops::Range<usize>,
    rows_below: &'a [u32],
    values: &'a [f64],
}

impl<'a> Supernode<'a> {
    fn new(symbolic: &'a SymbolicSupernodalCholesky<u32>, values: &'a [f64], index: usize) -> Self {
        let starts = symbolic.col_ptr_for_val();
        Self {
            columns: symbolic.supernode_begin()[index] as usize
                ..symbolic.supernode_end()[index] as usize,
            rows_below: symbolic.supernode(index).pattern(),
            values: &values[starts[index] as usize..starts[index + 1] as usize],
        }
    }

    /// The entries of x in this supernode's rows.
    fn gather<'w>(&self, x: &[f64], work: &'w mut [f64]) -> &'w mut [f64] {
        let width = self.columns.len();
        let work = &mut work[..width + self.rows_below.len()];
        work[..width].copy_from_slice(&x[self.columns.clone()]);
        for (work, &row) in work[width..].iter_mut().zip(self.rows_below) {
            *work = x[row as usize];
        }
        work
    }

    fn forward(&self, x: &mut [f64], work: &mut [f64], is_ldlt: bool) {
        let work = self.gather(x, work);
        for (j, column) in self.values.chunks_exact(work.len()).enumerate() {
            let solved = work[j] / column[j];
            x[self.columns.start + j] = solved;
            let passed_on = if is_ldlt { work[j] } else { solved };
            add_scaled(&mut work[j + 1..], -passed_on, &column[j + 1..]);
        }
        for (work, &row) in work[self.columns.len()..].iter().zip(self.rows_below) {
            x[row as usize] = *work;
        }
    }

    fn backward(&self, x: &mut [f64], work: &mut [f64], is_ldlt: bool) {
        let work = self.gather(x, work);
        for (j, column) in self.values.chunks_exact(work.len()).enumerate().rev() {
            let diagonal = if is_ldlt { 1.0 } else { column[j] };
            work[j] = (work[j] - dot(&column[j + 1..], &work[j + 1..])) / diagonal;
            x[self.columns.start + j] = work[j];
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    /// Springs between the neighbours of an n × n × n lattice, and one to the ground.
    fn lattice(n: u32, ground: f64) -> SparseMatrix {
        let size = n * n * n;
        let pairs: Vec<[u32; 2]> = (0..size)
            .flat_map(|i| {
                [1, n, n * n]
                    .into_iter()
                    .filter(move |s| i / s % n + 1 < n)
                    .map(move |s| [i, i + s])
            })
            .collect();
        let mut matrix = SparseMatrix::from_groups(size as usize, &pairs).unwrap();
        for pair in pairs {
            let [i, j] = pair.map(|equation| equation as usize);
            let stiffness = 1.0 + (i as f64).sin().abs();
            for (row, column, sign) in [(i, i, 1.0), (j, j, 1.0), (i, j, -1.0), (j, i, -1.0)] {
                matrix.add(row, column, sign * stiffness).unwrap();
            }
        }
        matrix.add(0, 0, ground).unwrap();
        matrix
    }

    #[test]
    fn every_ordering_recovers_a_known_solution() {
        for ordering in [Ordering::Automatic, Ordering::MinimumDegree, Ordering::NestedDissection] {
            for n in [1, 2, 9] {
                let matrix = lattice(n, 3.0);
                let expected: Vec<f64> = (0..matrix.size()).map(|i| (i as f64).cos()).collect();
                let mut x = matrix.multiply(&expected);
                let mut solver = Cholesky::new().with_ordering(ordering);
                solver.factorise(&matrix).unwrap();
                solver.solve(&matrix, &mut x).unwrap();
                assert_relative_eq!(x[..], expected[..], epsilon = 1e-9);
                assert_eq!(solver.free_equation(&matrix), None);
            }
        }
    }

    #[test]
    fn without_roots_an_indefinite_matrix_is_solved() {
        for n in [1, 2, 9] {
            let matrix = lattice(n, -0.4);
            assert!(Cholesky::new().factorise(&matrix).is_err());
            let expected: Vec<f64> = (0..matrix.size()).map(|i| (i as f64).cos()).collect();
            let (mut x, mut solver) = (matrix.multiply(&expected), crate::Ldlt::new());
            solver.factorise(&matrix).unwrap();
            solver.solve(&matrix, &mut x).unwrap();
            assert_relative_eq!(x[..], expected[..], epsilon = 1e-9);
        }
    }

    #[test]
    fn a_floating_lattice_is_never_taken_for_a_supported_one() {
        for n in 1..9 {
            let (matrix, mut solver) = (lattice(n, 0.0), Cholesky::new());
            assert!(solver.factorise(&matrix).is_err() || solver.free_equation(&matrix).is_some());
        }
    }
}
