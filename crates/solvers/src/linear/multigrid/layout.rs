//! The order of the blocks of one level, chosen so that threads can share a Gauss–Seidel sweep.

use std::ops::Range;

use crate::{
    SparseMatrix,
    linear::{graph::Graph, pattern::Lists},
    threads,
};

/// The blocks as rows: slabs that do not touch each other, and then the fronts between them.
///
/// The slabs depend on the pattern alone, so a sweep gives the same bits on any number of threads.
pub(super) struct Layout {
    pub(super) graph: Graph,
    /// The block of the graph that each row is.
    pub(super) blocks: Vec<u32>,
    /// The row of each block of the graph.
    pub(super) rows: Vec<u32>,
    /// The rows front by front, so that neighbours follow each other.
    pub(super) walk: Vec<u32>,
    pub(super) slabs: Vec<Range<usize>>,
    /// The rows in pieces, for work in which none waits for another.
    pub(super) pieces: Vec<Range<usize>>,
    /// The columns left of the diagonal in each row.
    pub(super) lower: Lists,
}

impl Layout {
    pub(super) fn new(matrix: &SparseMatrix, widest: usize) -> Self {
        let graph = Graph::new(matrix, widest);
        let fronts = graph.fronts();
        let (mut blocks, mut slabs, mut first) = (Vec::new(), Vec::new(), 0);
        let cuts = cuts(&fronts, matrix.values().len());
        for &cut in cuts.iter().chain(&[fronts.len()]) {
            let slab = &fronts.items[fronts.span(&(first..cut))];
            slabs.push(blocks.len()..blocks.len() + slab.len());
            blocks.extend_from_slice(slab);
            first = cut + 1;
        }
        blocks.extend(cuts.iter().flat_map(|&cut| fronts.get(cut)));

        let mut rows = vec![0; blocks.len()];
        blocks.iter().zip(0..).for_each(|(&block, row)| rows[block as usize] = row);
        let pieces = threads::pieces(blocks.len(), matrix.values().len() / 2);
        let lower = Lists::of_pieces(pieces.clone(), |row, lower| {
            let columns =
                graph.neighbours.get(blocks[row] as usize).iter().map(|&b| rows[b as usize]);
            lower.extend(columns.filter(|&column| column < row as u32));
        });
        let walk = fronts.items.iter().map(|&block| rows[block as usize]).collect();
        Self { graph, blocks, rows, walk, slabs, pieces, lower }
    }

    pub(super) fn len(&self) -> usize {
        self.blocks.len()
    }

    /// The equations of the matrix in a row.
    #[inline]
    pub(super) fn equations(&self, row: usize) -> Range<usize> {
        self.graph.equations(self.blocks[row] as usize)
    }

    /// The rows between the slabs.
    pub(super) fn separators(&self) -> Range<usize> {
        self.slabs.last().map_or(0, |slab| slab.end)..self.len()
    }
}

/// The fronts that part the rest into 2, 4, 8 or more equal slabs, while they stay a small share.
fn cuts(fronts: &Lists, entries: usize) -> Vec<usize> {
    const FEWEST_ENTRIES: usize = 100_000;
    const LARGEST_SHARE: f64 = 0.05;
    let (total, mut best) = (fronts.items.len(), Vec::new());
    for slabs in [2, 4, 8, 16, 32].into_iter().filter(|slabs| slabs * FEWEST_ENTRIES <= entries) {
        let front_at = |place| fronts.starts.partition_point(|&start| start as usize <= place) - 1;
        let mut cuts: Vec<usize> = (1..slabs).map(|cut| front_at(total * cut / slabs)).collect();
        cuts.dedup();
        let between: usize = cuts.iter().map(|&cut| fronts.get(cut).len()).sum();
        if slabs == 2 || between as f64 <= LARGEST_SHARE * total as f64 {
            best = cuts;
        }
    }
    best
}
