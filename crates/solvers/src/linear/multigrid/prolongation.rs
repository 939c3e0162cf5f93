//! The smoothed prolongation, which carries vectors between two levels.

use std::ops::Range;

use super::{
    aggregates::{Aggregates, NONE},
    block::{self, Block, MODES},
    operator::Operator,
};
use crate::{linear::pattern::Lists, threads, vector::add_scaled};

/// P = (I − ω A) T, with ω = 4 / (3 λ) for the largest eigenvalue λ of A.
pub(super) struct Prolongation<const B: usize> {
    /// The aggregates that each row follows.
    columns: Lists,
    blocks: Vec<Block<B, MODES>>,
    /// The first equation of each aggregate on the next level, and that level's size.
    firsts: Vec<usize>,
    pieces: Vec<Range<usize>>,
}

impl<const B: usize> Prolongation<B> {
    pub(super) fn new(operator: &Operator<B>, aggregates: &Aggregates<B>) -> Self {
        let Aggregates { of_row, bases, coarse_modes } = aggregates;
        let columns = pattern(operator, of_row);
        let mut blocks = vec![[[0.0; MODES]; B]; columns.items.len()];
        let weight = -4.0 / 3.0 / operator.largest_eigenvalue();
        // `blocks` starts at the row `rows.start` of a slab, or is the whole.
        let smooth = |rows: Range<usize>, start: usize, blocks: &mut [Block<B, MODES>]| {
            let mut add = |i: usize, factor: &Block<B, B>, j: usize| {
                if let Some(k) = columns.get(i).iter().position(|&column| column == of_row[j]) {
                    let place = columns.starts[i] as usize + k - start;
                    block::add_product(&mut blocks[place], factor, &bases[j]);
                }
            };
            let own = std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
            let own = own.map(|row: [f64; B]| row.map(|entry| (1.0 + weight) * entry));
            for i in rows {
                add(i, &own, i);
                for (j, entries) in operator.row(i) {
                    let factor = entries.map(|row| row.map(|entry| weight * entry));
                    add(i, &factor, j);
                    add(j, &block::transposed(&factor), i);
                }
            }
        };
        let slabs = &operator.layout.slabs;
        let parts = threads::split(&mut blocks, slabs.iter().map(|slab| columns.span(slab).len()));
        threads::map(slabs.iter().zip(parts), |(slab, blocks)| {
            smooth(slab.clone(), columns.span(slab).start, blocks);
        });
        smooth(operator.layout.separators(), 0, &mut blocks);

        let mut firsts = vec![0];
        coarse_modes.iter().for_each(|modes| firsts.push(firsts[firsts.len() - 1] + modes.len()));
        Self { columns, blocks, firsts, pieces: operator.layout.pieces.clone() }
    }

    pub(super) fn aggregate_count(&self) -> usize {
        self.firsts.len() - 1
    }

    /// The equations of an aggregate on the next level.
    pub(super) fn equations(&self, aggregate: usize) -> Range<usize> {
        self.firsts[aggregate]..self.firsts[aggregate + 1]
    }

    /// The aggregates and blocks of a row.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, &Block<B, MODES>)> {
        let range = self.columns.range(row);
        self.columns.items[range.clone()].iter().map(|&j| j as usize).zip(&self.blocks[range])
    }

    /// Pᵀ r.
    pub(super) fn restrict(&self, residual: &[[f64; B]]) -> Vec<f64> {
        let mut sums = threads::map(self.pieces.clone(), |rows| {
            let mut sum = vec![[0.0; MODES]; self.aggregate_count()];
            for i in rows {
                for (j, entries) in self.row(i) {
                    block::add_transposed_times(&mut sum[j], entries, &residual[i]);
                }
            }
            sum
        });
        let mut total = sums.pop().unwrap_or_default();
        sums.iter().for_each(|sum| add_scaled(total.as_flattened_mut(), 1.0, sum.as_flattened()));
        let each = total.iter().enumerate();
        each.flat_map(|(j, sum)| &sum[..self.equations(j).len()]).copied().collect()
    }

    /// x += P c.
    pub(super) fn prolong(&self, coarse: &[f64], x: &mut [[f64; B]]) {
        let mut padded = vec![[0.0; MODES]; self.aggregate_count()];
        for (j, padded) in padded.iter_mut().enumerate() {
            padded[..self.equations(j).len()].copy_from_slice(&coarse[self.equations(j)]);
        }
        let pieces = self.pieces.clone();
        let parts = threads::split(x, pieces.iter().map(Range::len));
        threads::map(pieces.into_iter().zip(parts), |(rows, x)| {
            for (i, x) in rows.zip(x) {
                let sum = block::sum_of_products(self.row(i).map(|(j, p)| (p, &padded[j])));
                (0..B).for_each(|k| x[k] += sum[k]);
            }
        });
    }
}

/// For each row, the aggregates of its neighbours.
fn pattern<const B: usize>(operator: &Operator<B>, of_row: &[u32]) -> Lists {
    let layout = &*operator.layout;
    let of_block: Vec<u32> = layout.rows.iter().map(|&row| of_row[row as usize]).collect();
    Lists::of_pieces(layout.pieces.clone(), |row, columns| {
        let start = columns.len();
        for &other in layout.graph.neighbours.get(layout.blocks[row] as usize) {
            let aggregate = of_block[other as usize];
            if aggregate != NONE && !columns[start..].contains(&aggregate) {
                columns.push(aggregate);
            }
        }
    })
}
