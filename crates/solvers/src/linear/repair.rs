//! Solving with an old factor, after a matrix has changed much in a few places.

use super::{Cholesky, LinearError, LinearSolver, Ordering, SparseMatrix, pattern::Lists};
use crate::vector::{add_scaled, dot, norm};

/// Replaces a vector v by K₀⁻¹ v, for the old matrix K₀.
type OldSolver<'a> = &'a mut dyn FnMut(&mut [f64]) -> Result<(), LinearError>;

/// Conjugate gradients on a matrix K, preconditioned by the factor of an older one.
///
/// A new crack all but frees some modes of its element, which the old factor takes to be stiff.
/// So the equations whose diagonal has changed, and their neighbours, are solved exactly before
/// and after it: a symmetric multiplicative Schwarz method.
pub(crate) struct Repair {
    /// The equations that are solved exactly, in rising order.
    equations: Vec<usize>,
    matrix: SparseMatrix,
    solver: Cholesky,
}

impl Repair {
    /// The share by which a diagonal entry must have changed.
    const CHANGE: f64 = 0.1;
    /// With a larger share of the equations, the repair saves too little.
    const LARGEST_SHARE: f64 = 0.1;
    /// The share of the residual that is left. The caller iterates anyway.
    const TOLERANCE: f64 = 0.02;
    const MAX_ITERATIONS: usize = 6;

    /// The repair from a matrix with the `old` diagonal to `matrix`, unless too much has changed.
    pub(crate) fn new(matrix: &SparseMatrix, old: &[f64]) -> Option<Self> {
        let mut is_taken = vec![false; matrix.size()];
        for (equation, old) in old.iter().enumerate() {
            if (matrix.get(equation, equation) - old).abs() > Self::CHANGE * old {
                matrix.column(equation).0.iter().for_each(|&row| is_taken[row as usize] = true);
            }
        }
        let equations: Vec<usize> = (0..matrix.size()).filter(|&at| is_taken[at]).collect();
        if equations.len() as f64 > Self::LARGEST_SHARE * matrix.size() as f64 {
            return None;
        }
        let mut places = vec![None; matrix.size()];
        equations.iter().zip(0..).for_each(|(&equation, place)| places[equation] = Some(place));
        let (mut starts, mut items, mut values) = (vec![0], Vec::new(), Vec::new());
        for &equation in &equations {
            let (rows, entries) = matrix.column(equation);
            for (&row, &entry) in rows.iter().zip(entries) {
                if let Some(place) = places[row as usize] {
                    items.push(place);
                    values.push(entry);
                }
            }
            starts.push(items.len() as u32);
        }
        let matrix = SparseMatrix::from_columns(Lists { starts, items }, values);
        let mut solver = Cholesky::new().with_ordering(Ordering::MinimumDegree);
        solver.factorise(&matrix).ok()?;
        Some(Self { equations, matrix, solver })
    }

    /// Replaces b by x in K x = b, to two digits, and returns the iterations. If they do not
    /// suffice it returns `None`, and leaves b as it is.
    pub(crate) fn solve(
        &mut self,
        matrix: &SparseMatrix,
        vector: &mut [f64],
        old: OldSolver,
    ) -> Result<Option<usize>, LinearError> {
        let allowed = Self::TOLERANCE * norm(vector);
        let (mut residual, mut solution) = (vector.to_vec(), vec![0.0; vector.len()]);
        let (mut direction, mut last_work) = (solution.clone(), f64::INFINITY);
        let mut iterations = 0;
        while norm(&residual) > allowed || residual.iter().any(|entry| entry.is_nan()) {
            if iterations == Self::MAX_ITERATIONS {
                return Ok(None);
            }
            let mut next = self.precondition(matrix, &residual, old)?;
            let work = dot(&residual, &next);
            add_scaled(&mut next, work / last_work, &direction);
            let forces: Vec<f64> = (0..next.len()).map(|row| force(matrix, row, &next)).collect();
            let length = work / dot(&next, &forces);
            add_scaled(&mut solution, length, &next);
            add_scaled(&mut residual, -length, &forces);
            (direction, last_work, iterations) = (next, work, iterations + 1);
        }
        vector.copy_from_slice(&solution);
        Ok(Some(iterations))
    }

    fn precondition(
        &mut self,
        matrix: &SparseMatrix,
        residual: &[f64],
        old: OldSolver,
    ) -> Result<Vec<f64>, LinearError> {
        let mut local: Vec<f64> = self.equations.iter().map(|&at| residual[at]).collect();
        self.solver.solve(&self.matrix, &mut local)?;
        let mut change = residual.to_vec();
        for (&equation, motion) in self.equations.iter().zip(&local) {
            let (rows, entries) = matrix.column(equation);
            rows.iter()
                .zip(entries)
                .for_each(|(&row, entry)| change[row as usize] -= entry * motion);
        }
        old(&mut change)?;
        // The second local solution replaces the first, which therefore need not be added.
        for (left, &equation) in local.iter_mut().zip(&self.equations) {
            *left = residual[equation] - force(matrix, equation, &change);
        }
        self.solver.solve(&self.matrix, &mut local)?;
        self.equations.iter().zip(local).for_each(|(&at, motion)| change[at] += motion);
        Ok(change)
    }
}

/// One entry of K x, for a symmetric K.
fn force(matrix: &SparseMatrix, row: usize, x: &[f64]) -> f64 {
    let (columns, entries) = matrix.column(row);
    let ((columns, last_columns), (entries, last_entries)) =
        (columns.as_chunks::<4>(), entries.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (columns, entries) in columns.iter().zip(entries) {
        (0..4).for_each(|lane| sums[lane] += entries[lane] * x[columns[lane] as usize]);
    }
    let rest = last_columns.iter().zip(last_entries).map(|(&at, entry)| entry * x[at as usize]);
    sums.into_iter().chain(rest).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A chain of springs to the ground, of which those in `cracked` are a thousand times softer.
    fn chain(cracked: std::ops::Range<usize>) -> SparseMatrix {
        let pairs: Vec<[u32; 2]> = (0..299).map(|i| [i, i + 1]).collect();
        let mut matrix = SparseMatrix::from_groups(300, &pairs).unwrap();
        for i in 0..299 {
            let k = if cracked.contains(&i) { 1e-3 } else { 1.0 };
            for (row, column, sign) in
                [(i, i, 1.5), (i + 1, i + 1, 1.5), (i, i + 1, -1.0), (i + 1, i, -1.0)]
            {
                matrix.add(row, column, sign * k).unwrap();
            }
        }
        matrix
    }

    #[test]
    fn an_old_factor_serves_a_matrix_that_has_cracked_in_one_place() {
        let (old, new, mut factor) = (chain(0..0), chain(100..110), Cholesky::new());
        factor.factorise(&old).unwrap();
        let diagonal: Vec<f64> = (0..300).map(|i| old.get(i, i)).collect();
        let load: Vec<f64> = (0..300).map(|i| f64::from(i).cos()).collect();
        let (mut repair, mut x) = (Repair::new(&new, &diagonal).unwrap(), load.clone());
        let iterations = repair.solve(&new, &mut x, &mut |v| factor.solve(&old, v)).unwrap();
        let mut residual = new.multiply(&x);
        add_scaled(&mut residual, -1.0, &load);
        assert!(iterations.is_some_and(|count| count <= 2) && norm(&residual) < 0.02 * norm(&load));

        // With a useless factor it gives up, and hands the load back.
        let mut useless = |v: &mut [f64]| {
            v.iter_mut().zip(1..).for_each(|(entry, i)| *entry *= f64::from(i).powi(4));
            Ok(())
        };
        let mut x = load.clone();
        assert!(repair.solve(&new, &mut x, &mut useless).unwrap().is_none() && x == load);
        assert!(Repair::new(&chain(100..200), &diagonal).is_none());
    }
}
