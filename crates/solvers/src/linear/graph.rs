//! The graph of a matrix, whose vertices are blocks of equations such as those of one node.

use std::ops::Range;

use super::{SparseMatrix, pattern::Lists};
use crate::threads;

/// Blocks of consecutive equations that have the same pattern, and which of them are coupled.
pub(super) struct Graph {
    /// The first equation of each block, and the size of the matrix.
    firsts: Vec<u32>,
    /// The neighbours of each block, itself among them, in increasing order.
    pub(super) neighbours: Lists,
}

impl Graph {
    /// The graph with at most `widest` equations in a block.
    pub(super) fn new(matrix: &SparseMatrix, widest: usize) -> Self {
        let (mut firsts, mut block_of) = (Vec::<u32>::new(), Vec::with_capacity(matrix.size()));
        let pieces = |count| threads::pieces(count, matrix.values().len());
        let is_like_last = |column| column > 0 && matrix.have_one_pattern(column - 1, column);
        let alike = threads::map(pieces(matrix.size()), |columns| {
            Vec::from_iter(columns.map(is_like_last))
        });
        for (column, is_alike) in alike.into_iter().flatten().enumerate() {
            let joins = |&first: &u32| is_alike && column - (first as usize) < widest;
            if !firsts.last().is_some_and(joins) {
                firsts.push(column as u32);
            }
            block_of.push(firsts.len() as u32 - 1);
        }
        firsts.push(matrix.size() as u32);
        let neighbours = Lists::of_pieces(pieces(firsts.len() - 1), |own, neighbours| {
            let mut rows = matrix.column(firsts[own] as usize).0;
            while let Some(&row) = rows.first() {
                let block = block_of[row as usize] as usize;
                neighbours.push(block as u32);
                rows = &rows[(firsts[block + 1] - firsts[block]) as usize..];
            }
        });
        Self { firsts, neighbours }
    }

    pub(super) fn len(&self) -> usize {
        self.neighbours.len()
    }

    /// The number of equations.
    pub(super) fn size(&self) -> usize {
        self.firsts[self.len()] as usize
    }

    #[inline]
    pub(super) fn equations(&self, block: usize) -> Range<usize> {
        self.firsts[block] as usize..self.firsts[block + 1] as usize
    }

    /// The blocks in fronts that cross each connected part from one of its ends, as Cuthill and
    /// McKee (1969) order them. A front touches only the one before it and the one after.
    pub(super) fn fronts(&self) -> Lists {
        let (mut fronts, mut trial) = (Lists::new(), Lists::new());
        let (mut is_met, mut is_tried) = (vec![false; self.len()], vec![false; self.len()]);
        for block in 0..self.len() {
            if !is_met[block] {
                let far_end = self.spread(block as u32, &mut is_tried, &mut trial);
                self.spread(far_end, &mut is_met, &mut fronts);
            }
        }
        fronts
    }

    /// Adds the fronts that spread from `start`, and returns the last block.
    fn spread(&self, start: u32, is_met: &mut [bool], fronts: &mut Lists) -> u32 {
        let mut next = fronts.items.len();
        fronts.items.push(start);
        is_met[start as usize] = true;
        while next < fronts.items.len() {
            fronts.close();
            for place in std::mem::replace(&mut next, fronts.items.len())..next {
                for &other in self.neighbours.get(fronts.items[place] as usize) {
                    if !std::mem::replace(&mut is_met[other as usize], true) {
                        fronts.items.push(other);
                    }
                }
            }
        }
        fronts.items[next - 1]
    }
}
