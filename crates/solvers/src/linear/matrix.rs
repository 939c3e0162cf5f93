//! A square sparse matrix with a fixed, symmetric pattern.

use std::sync::Arc;

use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};

use super::{LinearError, pattern};
use crate::threads;
use crate::vector::{add_scaled, dot};

/// A square matrix in compressed columns. Its pattern is symmetric and holds the diagonal; its
/// values need not be symmetric.
#[derive(Debug, Clone, PartialEq)]
pub struct SparseMatrix {
    column_starts: Vec<u32>,
    rows: Vec<u32>,
    values: Vec<f64>,
    rigid_modes: Option<Arc<[[f64; 6]]>>,
}

impl SparseMatrix {
    /// Zeros in every place of a small matrix.
    pub fn dense(size: usize) -> Self {
        let n = size as u32;
        Self {
            column_starts: (0..=n).map(|column| column * n).collect(),
            rows: (0..n).flat_map(|_| 0..n).collect(),
            values: vec![0.0; size * size],
            rigid_modes: None,
        }
    }

    /// Zeros wherever two equations share a group, as the equations of one element do.
    ///
    /// # Errors
    /// If an equation is `size` or more, or there are more entries than 32 bits can count.
    pub fn from_groups(size: usize, groups: &[impl AsRef<[u32]>]) -> Result<Self, LinearError> {
        let groups: Vec<&[u32]> = groups.iter().map(AsRef::as_ref).collect();
        let columns = pattern::columns(size, &groups)?;
        let mut values = vec![0.0; columns.items.len()];
        // The first touch of fresh memory costs more than assembly does, and threads can share it.
        let pieces = threads::pieces(size, values.len());
        let lengths = pieces.iter().map(|piece| columns.span(piece).len());
        threads::map(threads::split(&mut values, lengths), |piece| piece.fill(0.0));
        Ok(Self::from_columns(columns, values))
    }

    pub(super) fn from_columns(columns: pattern::Lists, values: Vec<f64>) -> Self {
        Self { column_starts: columns.starts, rows: columns.items, values, rigid_modes: None }
    }

    /// Tells an iterative solver which motions strain nothing. `modes` gives the value of one
    /// unknown in each: the translations along x, y and z, then the rotations about those axes.
    pub fn with_rigid_modes(self, modes: impl FnMut(usize) -> [f64; 6]) -> Self {
        Self { rigid_modes: Some((0..self.size()).map(modes).collect()), ..self }
    }

    /// The [rigid-body modes](Self::with_rigid_modes) at each unknown, if they are known.
    pub fn rigid_modes(&self) -> Option<&[[f64; 6]]> {
        self.rigid_modes.as_deref()
    }

    /// Whether two columns have their entries in the same rows, as those of one node do.
    pub fn have_one_pattern(&self, a: usize, b: usize) -> bool {
        a.max(b) < self.size() && self.column(a).0 == self.column(b).0
    }

    /// The rows and the values of a column.
    #[inline]
    pub(super) fn column(&self, column: usize) -> (&[u32], &[f64]) {
        let range = self.column_starts[column] as usize..self.column_starts[column + 1] as usize;
        (&self.rows[range.clone()], &self.values[range])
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
