//! A square sparse matrix with a fixed, symmetric pattern.

use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};

use super::LinearError;
use crate::vector::{add_scaled, dot};

/// A square matrix in compressed columns. Its pattern is symmetric and holds the diagonal; its
/// values need not be symmetric.
#[derive(Debug, Clone, PartialEq)]
pub struct SparseMatrix {
    column_starts: Vec<u32>,
    rows: Vec<u32>,
    values: Vec<f64>,
}

impl SparseMatrix {
    /// Zeros in every place of a small matrix.
    pub fn dense(size: usize) -> Self {
        let n = size as u32;
        Self {
            column_starts: (0..=n).map(|column| column * n).collect(),
            rows: (0..n).flat_map(|_| 0..n).collect(),
            values: vec![0.0; size * size],
        }
    }

    /// Zeros wherever two equations share a group, as the equations of one element do.
    ///
    /// # Errors
    /// If an equation is `size` or more, or there are more entries than 32 bits can count.
    pub fn from_groups(size: usize, groups: &[impl AsRef<[u32]>]) -> Result<Self, LinearError> {
        let mut groups_of: Vec<Vec<u32>> = vec![Vec::new(); size];
        for (number, group) in groups.iter().enumerate() {
            for &equation in group.as_ref() {
                let row = equation as usize;
                let list =
                    groups_of.get_mut(row).ok_or(LinearError::NoEntry { row, column: row })?;
                list.push(number as u32);
            }
        }
        let (mut column_starts, mut rows) = (vec![0], Vec::new());
        let mut last_column = vec![usize::MAX; size];
        for (column, numbers) in groups_of.iter().enumerate() {
            let start = rows.len();
            let neighbours = numbers.iter().flat_map(|&number| groups[number as usize].as_ref());
            for &row in neighbours.chain(&[column as u32]) {
                if std::mem::replace(&mut last_column[row as usize], column) != column {
                    rows.push(row);
                }
            }
            rows[start..].sort_unstable();
            let end = i32::try_from(rows.len())
                .map_err(|_| LinearError::Other("the matrix has over 2³¹ entries".into()))?;
            column_starts.push(end as u32);
        }
        rows.shrink_to_fit();
        Ok(Self { column_starts, values: vec![0.0; rows.len()], rows })
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.column_starts.len() - 1
    }

    /// Where each column starts in [`rows`](Self::rows) and [`values`](Self::values), and where
    /// the last one ends.
    pub fn column_starts(&self) -> &[u32] {
        &self.column_starts
    }

    /// The row of each entry, increasing within a column.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The value of each entry.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values, for assembly through positions found once with [`position`](Self::position).
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// The place of an entry among the values, if the pattern has it.
    pub fn position(&self, row: usize, column: usize) -> Option<usize> {
        let (start, end) = (*self.column_starts.get(column)?, *self.column_starts.get(column + 1)?);
        let rows = &self.rows[start as usize..end as usize];
        Some(start as usize + rows.binary_search(&u32::try_from(row).ok()?).ok()?)
    }

    /// The value of an entry; zero outside the pattern.
    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.position(row, column).map_or(0.0, |position| self.values[position])
    }

    /// Adds to an entry.
    ///
    /// # Errors
    /// If the pattern lacks it.
    pub fn add(&mut self, row: usize, column: usize, value: f64) -> Result<(), LinearError> {
        let position = self.position(row, column).ok_or(LinearError::NoEntry { row, column })?;
        self.values[position] += value;
        Ok(())
    }

    /// The product K x. Missing entries of x count as zeros.
    pub fn multiply(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.size()];
        for (ends, x) in self.column_starts.windows(2).zip(x) {
            let column = ends[0] as usize..ends[1] as usize;
            for (&row, value) in self.rows[column.clone()].iter().zip(&self.values[column]) {
                product[row as usize] += value * x;
            }
        }
        product
    }

    /// The product K X, for an X of `width` columns. Both are stored row by row, and missing rows
    /// of X count as zeros.
    pub fn multiply_columns(&self, x: &[f64], width: usize) -> Vec<f64> {
        let mut product = vec![0.0; self.size() * width];
        for (ends, x) in self.column_starts.windows(2).zip(x.chunks_exact(width.max(1))) {
            if x.iter().any(|x| *x != 0.0) {
                let column = ends[0] as usize..ends[1] as usize;
                let entries = self.rows[column.clone()].iter().zip(&self.values[column]);
                for (&row, &value) in entries.filter(|(_, value)| **value != 0.0) {
                    add_scaled(&mut product[row as usize * width..][..width], value, x);
                }
            }
        }
        product
    }

    /// x · K x.
    pub(crate) fn energy(&self, x: &[f64]) -> f64 {
        dot(x, &self.multiply(x))
    }

    pub(crate) fn as_faer(&self) -> SparseColMatRef<'_, u32, f64> {
        let n = self.size();
        let pattern =
            SymbolicSparseColMatRef::new_checked(n, n, &self.column_starts, None, &self.rows);
        SparseColMatRef::new(pattern, &self.values)
    }
}
