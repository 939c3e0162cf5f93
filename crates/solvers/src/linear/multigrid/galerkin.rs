//! The matrix of the next level, Pᵀ A P.

use std::ops::Range;

use super::{
    block::{self, Block, MODES},
    operator::Operator,
    prolongation::Prolongation,
};
use crate::{SparseMatrix, linear::pattern::Lists, threads};

type Coarse = Block<MODES, MODES>;

/// Added to the diagonal, whose entries are of the order of 1 in a body that is held. One that is
/// not can then be factorised too, and the iteration finds its free motion.
const SHIFT: f64 = 1e-13;

/// Pᵀ A P = C + Cᵀ, with C = Pᵀ (L + I / 2) P.
pub(super) fn product<const B: usize>(
    operator: &Operator<B>,
    prolongation: &Prolongation<B>,
) -> SparseMatrix {
    let pieces = operator.layout.pieces.clone();
    let parts = threads::map(pieces, |rows| Triangle::of(rows, operator, prolongation));
    let count = prolongation.aggregate_count();
    let mut pairs: Vec<(u32, u32)> = Vec::new();
    for i in 0..count {
        let mut columns: Vec<u32> =
            parts.iter().flat_map(|part| &part.columns[i]).copied().collect();
        columns.push(i as u32);
        columns.sort_unstable();
        columns.dedup();
        pairs.extend(columns.into_iter().map(|j| (i as u32, j)));
    }
    let neighbours = Lists::from_pairs(count, || {
        let mirrored = pairs.iter().filter(|(i, j)| i != j).map(|&(i, j)| (j, i));
        pairs.iter().copied().chain(mirrored)
    });

    let sums = threads::map(0..count, |i| {
        Vec::from_iter(neighbours.get(i).iter().map(|&j| sum(&parts, i, j as usize)))
    });
    drop(parts);
    let most = MODES * MODES * neighbours.items.len();
    let (mut rows, mut values) = (Lists::new(), Vec::with_capacity(most));
    rows.items.reserve(most);
    for (i, sums) in sums.into_iter().enumerate() {
        let others = neighbours.get(i).iter().map(|&j| j as usize);
        for k in 0..prolongation.equations(i).len() {
            for (equations, sum) in others.clone().map(|j| prolongation.equations(j)).zip(&sums) {
                values.extend_from_slice(&sum[k][..equations.len()]);
                rows.items.extend(equations.map(|equation| equation as u32));
            }
            rows.close();
        }
    }
    SparseMatrix::from_columns(rows, values)
}

/// The block (i, j) of C + Cᵀ.
fn sum(parts: &[Triangle], i: usize, j: usize) -> Coarse {
    let mut sum = [[0.0; MODES]; MODES];
    for entries in parts.iter().filter_map(|part| part.get(i.max(j), i.min(j))) {
        sum.as_flattened_mut().iter_mut().zip(entries.as_flattened()).for_each(|(a, b)| *a += b);
    }
    match i.cmp(&j) {
        std::cmp::Ordering::Greater => sum,
        std::cmp::Ordering::Less => block::transposed(&sum),
        std::cmp::Ordering::Equal => std::array::from_fn(|a| {
            std::array::from_fn(|b| sum[a][b] + sum[b][a] + SHIFT * f64::from(a == b))
        }),
    }
}

/// What some fine rows add to C, with the blocks above the diagonal folded onto those below.
struct Triangle {
    columns: Vec<Vec<u32>>,
    /// The place in `blocks` of each of the `columns`.
    places: Vec<Vec<u32>>,
    blocks: Vec<Coarse>,
}

impl Triangle {
    fn of<const B: usize>(
        rows: Range<usize>,
        operator: &Operator<B>,
        prolongation: &Prolongation<B>,
    ) -> Self {
        let count = prolongation.aggregate_count();
        let lists = vec![Vec::new(); count];
        let mut triangle = Self { columns: lists.clone(), places: lists, blocks: Vec::new() };
        // One row of (L + I / 2) P, and the place in it of each aggregate.
        let mut half: Vec<(usize, Block<B, MODES>)> = Vec::new();
        let mut places = vec![usize::MAX; count];
        for row in rows {
            for (j, entries) in prolongation.row(row) {
                places[j] = half.len();
                half.push((j, entries.map(|row| row.map(|entry| entry / 2.0))));
            }
            for (other, coupling) in operator.row(row) {
                for (j, entries) in prolongation.row(other) {
                    if places[j] == usize::MAX {
                        places[j] = half.len();
                        half.push((j, [[0.0; MODES]; B]));
                    }
                    block::add_product(&mut half[places[j]].1, coupling, entries);
                }
            }
            for (i, left) in prolongation.row(row) {
                for (j, right) in &half {
                    let (left, right) = if i >= *j { (left, right) } else { (right, left) };
                    let sum = triangle.entry(i.max(*j), i.min(*j));
                    block::add_product(sum, &block::transposed(left), right);
                }
            }
            half.drain(..).for_each(|(j, _)| places[j] = usize::MAX);
        }
        triangle
    }

    #[inline(always)]
    fn place(&self, i: usize, j: usize) -> Option<usize> {
        let found = self.columns[i].iter().position(|&column| column as usize == j)?;
        Some(self.places[i][found] as usize)
    }

    fn get(&self, i: usize, j: usize) -> Option<&Coarse> {
        self.place(i, j).map(|place| &self.blocks[place])
    }

    #[inline(always)]
    fn entry(&mut self, i: usize, j: usize) -> &mut Coarse {
        let place = self.place(i, j).unwrap_or_else(|| {
            self.columns[i].push(j as u32);
            self.places[i].push(self.blocks.len() as u32);
            self.blocks.push([[0.0; MODES]; MODES]);
            self.blocks.len() - 1
        });
        &mut self.blocks[place]
    }
}
