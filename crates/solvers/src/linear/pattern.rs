//! The pattern of a matrix, from the groups of equations that are coupled.

use std::ops::Range;

use super::LinearError;
use crate::threads;

/// Lists of numbers, one after another.
#[derive(Debug, Clone)]
pub(super) struct Lists {
    pub(super) starts: Vec<u32>,
    pub(super) items: Vec<u32>,
}

impl Lists {
    pub(super) fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// `count` lists, from pairs of a list and an item. `pairs` must give the same ones twice.
    pub(super) fn from_pairs<I: Iterator<Item = (u32, u32)>>(
        count: usize,
        pairs: impl Fn() -> I,
    ) -> Self {
        let mut starts = vec![0; count + 1];
        pairs().for_each(|(list, _)| starts[list as usize + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let (mut items, mut ends) = (vec![0; starts[count] as usize], starts.clone());
        pairs().for_each(|(list, item)| {
            items[ends[list as usize] as usize] = item;
            ends[list as usize] += 1;
        });
        Self { starts, items }
    }

    /// Ends the list that the last items have been pushed to.
    pub(super) fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    /// The lists that `push` makes for the numbers in these pieces, which threads share.
    pub(super) fn of_pieces(
        pieces: Vec<Range<usize>>,
        push: impl Fn(usize, &mut Vec<u32>) + Sync,
    ) -> Self {
        let parts = threads::map(pieces, |lists| {
            let mut part = Self::new();
            for list in lists {
                push(list, &mut part.items);
                part.close();
            }
            part
        });
        let total = parts.iter().map(|part| part.items.len()).sum();
        let mut all = Self { starts: vec![0], items: Vec::with_capacity(total) };
        for part in parts {
            all.starts.extend(part.starts[1..].iter().map(|end| end + all.items.len() as u32));
            all.items.extend(part.items);
        }
        all
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where the items of these lists lie.
    #[inline]
    pub(super) fn span(&self, lists: &Range<usize>) -> Range<usize> {
        self.starts[lists.start] as usize..self.starts[lists.end] as usize
    }

    /// Where the items of one list lie.
    #[inline]
    pub(super) fn range(&self, list: usize) -> Range<usize> {
        self.span(&(list..list + 1))
    }

    #[inline]
    pub(super) fn get(&self, list: usize) -> &[u32] {
        &self.items[self.range(list)]
    }
}

/// The rows of each column: itself, and all equations that share a group with it.
pub(super) fn columns(size: usize, groups: &[&[u32]]) -> Result<Lists, LinearError> {
    if let Some(&row) = groups.iter().copied().flatten().find(|&&row| row as usize >= size) {
        return Err(LinearError::NoEntry { row: row as usize, column: row as usize });
    }
    let groups_of = Lists::from_pairs(size, || {
        let numbered = groups.iter().zip(0..);
        numbered.flat_map(|(group, number)| group.iter().map(move |&row| (row, number)))
    });
    let pieces = threads::pieces(size, 8 * groups_of.items.len());
    let distinct =
        threads::map(pieces.clone(), |columns| Distinct::new(columns, groups, &groups_of));

    let (mut starts, mut total) = (vec![0], 0);
    for rows in distinct.iter().flat_map(Distinct::columns) {
        total += rows.len();
        starts.push(total as u32);
    }
    if i32::try_from(total).is_err() {
        return Err(LinearError::Other("the matrix has over 2³¹ entries".into()));
    }
    let mut items = vec![0; total];
    let lengths = pieces.iter().map(|piece| (starts[piece.end] - starts[piece.start]) as usize);
    threads::map(distinct.iter().zip(threads::split(&mut items, lengths)), |(piece, items)| {
        let places = threads::split(items, piece.columns().map(<[u32]>::len));
        places.into_iter().zip(piece.columns()).for_each(|(to, rows)| to.copy_from_slice(rows));
    });
    Ok(Lists { starts, items })
}

/// Some columns, of which those that are alike, as those of one node, are found only once.
struct Distinct {
    rows: Lists,
    /// Each column's list in `rows`.
    lists: Vec<usize>,
}

impl Distinct {
    fn new(columns: Range<usize>, groups: &[&[u32]], groups_of: &Lists) -> Self {
        let (mut rows, mut lists) = (Lists::new(), Vec::new());
        let mut is_listed = vec![false; groups_of.len()];
        for column in columns.clone() {
            let own = groups_of.get(column);
            if column == columns.start || own.is_empty() || own != groups_of.get(column - 1) {
                let start = rows.items.len();
                let coupled = own.iter().flat_map(|&group| groups[group as usize]);
                coupled.chain(&[column as u32]).for_each(|&row| {
                    if !std::mem::replace(&mut is_listed[row as usize], true) {
                        rows.items.push(row);
                    }
                });
                rows.items[start..].sort_unstable();
                rows.items[start..].iter().for_each(|&row| is_listed[row as usize] = false);
                rows.close();
            }
            lists.push(rows.len() - 1);
        }
        Self { rows, lists }
    }

    fn columns(&self) -> impl Iterator<Item = &[u32]> {
        self.lists.iter().map(|&list| self.rows.get(list))
    }
}
