//! Work in pieces that depend on the problem alone, so that the number of threads leaves no trace.

use std::ops::Range;

use rayon::prelude::*;

/// Consecutive ranges that cover `0..count`: a single one if that is too little to share.
pub(super) fn pieces(count: usize) -> Vec<Range<usize>> {
    const SMALLEST: usize = 4000;
    const MOST: usize = 16;
    let number = 1 << (count / SMALLEST).clamp(1, MOST).ilog2();
    (0..number).map(|piece| count * piece / number..count * (piece + 1) / number).collect()
}

/// Cuts consecutive slices of these lengths off the front of `values`.
pub(super) fn split<T>(
    mut values: &mut [T],
    lengths: impl Iterator<Item = usize>,
) -> Vec<&mut [T]> {
    lengths.filter_map(|length| values.split_off_mut(..length)).collect()
}

/// The results of `work` on all tasks, in their order.
pub(super) fn map<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    let tasks: Vec<T> = tasks.into_iter().collect();
    if tasks.len() > 1 && rayon::current_num_threads() > 1 {
        tasks.into_par_iter().map(work).collect()
    } else {
        tasks.into_iter().map(work).collect()
    }
}

/// Runs `work` on a thread of the pool, where handing out tasks puts no thread to sleep.
pub(super) fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    if rayon::current_num_threads() > 1 { rayon::scope(|_| work()) } else { work() }
}
