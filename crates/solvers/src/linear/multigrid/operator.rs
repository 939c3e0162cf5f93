//! The matrix of one level, and its Gauss–Seidel sweeps.

use std::{ops::Range, sync::Arc};

use super::{
    block::{self, Block, MODES},
    layout::Layout,
    scattered,
};
use crate::{LinearError, SparseMatrix, threads, vector::norm};

/// A = G⁻¹ K G⁻ᵀ = L + I + Lᵀ, where G Gᵀ holds the diagonal blocks of the symmetric matrix K.
///
/// Only L is stored, in blocks of B × B, and each operation reads it once. A block with fewer than
/// B equations is filled up with unknowns that are coupled to nothing.
pub(super) struct Operator<const B: usize> {
    pub(super) layout: Arc<Layout>,
    /// The blocks of L, as the layout lists them.
    pub(super) lower: Vec<Block<B, B>>,
    /// G⁻¹.
    scales: Vec<Block<B, B>>,
}

/// Some rows, with the entries of two vectors from the row `first` on.
struct Sweep<'a, const B: usize> {
    rows: Range<usize>,
    first: usize,
    x: &'a mut [[f64; B]],
    y: &'a mut [[f64; B]],
}

impl<const B: usize> Operator<B> {
    pub(super) fn new(matrix: &SparseMatrix, layout: Arc<Layout>) -> Result<Self, LinearError> {
        let pieces = layout.pieces.clone();
        let scales = threads::map(pieces.clone(), |rows| {
            rows.map(|row| scale(matrix, layout.equations(row))).collect::<Result<Vec<_>, _>>()
        });
        let scales = scales.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        let mut lower = vec![[[0.0; B]; B]; layout.lower.items.len()];
        let places = threads::split(&mut lower, pieces.iter().map(|p| layout.lower.span(p).len()));
        threads::map(pieces.into_iter().zip(places), |(rows, places)| {
            let mut places = places.iter_mut();
            for row in rows {
                let mut offset = 0;
                for &other in layout.graph.neighbours.get(layout.blocks[row] as usize) {
                    let width = layout.graph.equations(other as usize).len();
                    let column = layout.rows[other as usize] as usize;
                    if column < row
                        && let Some(place) = places.next()
                    {
                        let entries = entries(matrix, layout.equations(row), offset, width);
                        let left = block::product(&scales[row], &entries);
                        *place = block::product(&left, &block::transposed(&scales[column]));
                    }
                    offset += width;
                }
            }
        });
        Ok(Self { layout, lower, scales })
    }

    pub(super) fn zeros(&self) -> Vec<[f64; B]> {
        vec![[0.0; B]; self.layout.len()]
    }

    /// Writes G⁻¹ f: forces in the terms of A.
    pub(super) fn scale_forces(&self, forces: &[f64], scaled: &mut [[f64; B]]) {
        for (row, (scaled, scale)) in scaled.iter_mut().zip(&self.scales).enumerate() {
            let own = &forces[self.layout.equations(row)];
            *scaled = scale.map(|scale| scale.iter().zip(own).map(|(a, b)| a * b).sum());
        }
    }

    /// Writes G⁻ᵀ x: displacements in the terms of K.
    pub(super) fn unscale_displacements(&self, scaled: &[[f64; B]], displacements: &mut [f64]) {
        for (row, (scaled, scale)) in scaled.iter().zip(&self.scales).enumerate() {
            let mut own = [0.0; B];
            block::add_transposed_times(&mut own, scale, scaled);
            displacements[self.layout.equations(row)].iter_mut().zip(own).for_each(|(a, b)| *a = b);
        }
    }

    /// Gᵀ U: the rigid-body modes in one row, in the terms of A.
    pub(super) fn scale_modes(&self, modes: &[[f64; MODES]], row: usize) -> Block<B, MODES> {
        let (mut scaled, own) = ([[0.0; MODES]; B], &modes[self.layout.equations(row)]);
        scaled[..own.len()].copy_from_slice(own);
        block::times_root(&self.scales[row], &mut scaled);
        scaled
    }

    /// The columns and blocks of a row of L.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = (usize, &Block<B, B>)> {
        let range = self.layout.lower.range(row);
        self.layout.lower.items[range.clone()].iter().map(|&j| j as usize).zip(&self.lower[range])
    }

    /// Writes y = A x. It leaves x as it is.
    pub(super) fn multiply(&self, x: &mut [[f64; B]], y: &mut [[f64; B]]) {
        let work = |Sweep { rows, first, x, y }: Sweep<B>| {
            for i in rows {
                let (own, left) = (x[i - first], gather(self.row(i), first, x));
                y[i - first] = std::array::from_fn(|k| own[k] + left[k]);
                self.scatter(i, first, &own, y);
            }
        };
        threads::map(self.slabs(x, y), work);
        work(self.separators(x, y));
    }

    /// A forward sweep from zero: writes x = (I + L)⁻¹ b and the residual b − A x = −Lᵀ x.
    pub(super) fn sweep_forwards(
        &self,
        b: &[[f64; B]],
        x: &mut [[f64; B]],
        residual: &mut [[f64; B]],
    ) {
        let work = |Sweep { rows, first, x, y }: Sweep<B>| {
            y[rows.start - first..].fill([0.0; B]);
            for i in rows {
                let left = gather(self.row(i), first, x);
                self.relax(i, first, std::array::from_fn(|k| b[i][k] - left[k]), x, y);
            }
        };
        threads::map(self.slabs(x, residual), work);
        work(self.separators(x, residual));
    }

    /// A backward sweep: replaces x by (I + Lᵀ)⁻¹ (b − L x).
    pub(super) fn sweep_backwards(
        &self,
        b: &[[f64; B]],
        x: &mut [[f64; B]],
        room: &mut [[f64; B]],
    ) {
        let work = |Sweep { rows, first, x, y }: Sweep<B>| {
            for i in rows.rev() {
                // Memory is read three times as fast if that goes all one way.
                let left = gather(self.row(i).rev(), first, x);
                self.relax(i, first, std::array::from_fn(|k| b[i][k] - left[k]), x, y);
            }
        };
        room.fill([0.0; B]);
        work(self.separators(x, room));
        threads::map(self.slabs(x, room), work);
    }

    /// An estimate from below of the largest eigenvalue, by the power method.
    pub(super) fn largest_eigenvalue(&self) -> f64 {
        const STEPS: usize = 6;
        let (mut x, mut y) = (self.zeros(), self.zeros());
        x.as_flattened_mut().iter_mut().enumerate().for_each(|(i, x)| *x = scattered(i));
        for _ in 0..STEPS {
            self.multiply(&mut x, &mut y);
            std::mem::swap(&mut x, &mut y);
        }
        norm(x.as_flattened()) / norm(y.as_flattened())
    }

    /// Solves row i, given its `rest` b − L x. y holds −Lᵀ x for the rows done so far.
    #[inline(always)]
    fn relax(
        &self,
        i: usize,
        first: usize,
        rest: [f64; B],
        x: &mut [[f64; B]],
        y: &mut [[f64; B]],
    ) {
        let own: [f64; B] = std::array::from_fn(|k| rest[k] + y[i - first][k]);
        x[i - first] = own;
        self.scatter(i, first, &own.map(|x| -x), y);
    }

    /// Adds column i of Lᵀ, times `own`, to y.
    #[inline(always)]
    fn scatter(&self, i: usize, first: usize, own: &[f64; B], y: &mut [[f64; B]]) {
        for (j, block) in self.row(i) {
            block::add_transposed_times(&mut y[j - first], block, own);
        }
    }

    fn slabs<'a>(&self, x: &'a mut [[f64; B]], y: &'a mut [[f64; B]]) -> Vec<Sweep<'a, B>> {
        let [x, y] = [x, y].map(|v| threads::split(v, self.layout.slabs.iter().map(Range::len)));
        let each = self.layout.slabs.iter().zip(x).zip(y);
        each.map(|((rows, x), y)| Sweep { rows: rows.clone(), first: rows.start, x, y }).collect()
    }

    fn separators<'a>(&self, x: &'a mut [[f64; B]], y: &'a mut [[f64; B]]) -> Sweep<'a, B> {
        Sweep { rows: self.layout.separators(), first: 0, x, y }
    }
}

/// The product of a row of L with x, whose entries start at the row `first`.
#[inline(always)]
fn gather<'a, const B: usize>(
    row: impl Iterator<Item = (usize, &'a Block<B, B>)>,
    first: usize,
    x: &'a [[f64; B]],
) -> [f64; B] {
    block::sum_of_products(row.map(|(j, block)| (block, &x[j - first])))
}

/// G⁻¹ for one block of equations.
fn scale<const B: usize>(
    matrix: &SparseMatrix,
    equations: Range<usize>,
) -> Result<Block<B, B>, LinearError> {
    let offset =
        matrix.column(equations.start).0.partition_point(|&i| (i as usize) < equations.start);
    let mut diagonal = entries(matrix, equations.clone(), offset, equations.len());
    (equations.len()..B).for_each(|k| diagonal[k][k] = 1.0);
    block::inverse_root(&diagonal)
        .map_err(|row| LinearError::Singular { equation: equations.start + row })
}

/// `width` entries from `offset` on in each of these columns, which by symmetry are rows too.
#[inline(always)]
fn entries<const B: usize>(
    matrix: &SparseMatrix,
    columns: Range<usize>,
    offset: usize,
    width: usize,
) -> Block<B, B> {
    let mut block = [[0.0; B]; B];
    for (row, column) in block.iter_mut().zip(columns) {
        let values = &matrix.column(column).1[offset..offset + width];
        *row = std::array::from_fn(|k| values.get(k).copied().unwrap_or(0.0));
    }
    block
}
