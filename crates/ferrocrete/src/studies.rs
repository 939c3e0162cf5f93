//! Many independent analyses at once.

use std::{
    collections::BTreeMap,
    ops::ControlFlow,
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
};

/// Does `work` for each index below `count`, one job a thread, and hands the outcomes to `receive`
/// in order, each as soon as all before it are done. No job starts after `receive` has said stop.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut squares = Vec::new();
/// ferrocrete::studies::for_each_in_order(4, |index| index * index, |_, square| {
///     squares.push(square);
///     ControlFlow::Continue(())
/// });
/// assert_eq!(squares, [0, 1, 4, 9]);
/// ```
pub fn for_each_in_order<T: Send>(
    count: usize,
    work: impl Fn(usize) -> T + Sync,
    mut receive: impl FnMut(usize, T) -> ControlFlow<()>,
) {
    let (next, work) = (&AtomicUsize::new(0), &work);
    thread::scope(|scope| {
        let (sender, outcomes) = mpsc::channel();
        for _ in 0..rayon::current_num_threads().min(count) {
            let sender = sender.clone();
            let jobs = move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if index >= count || sender.send((index, work(index))).is_err() {
                        break;
                    }
                }
            };
            // In a pool of its own, a job spends no time on sharing its work with the others.
            scope.spawn(move || match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
                Ok(pool) => pool.install(jobs),
                Err(_) => jobs(),
            });
        }
        drop(sender);

        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (index, outcome) in outcomes {
            waiting.insert(index, outcome);
            while let Some(outcome) = waiting.remove(&due) {
                if receive(due, outcome).is_break() {
                    next.store(count, Ordering::Relaxed);
                    return;
                }
                due += 1;
            }
        }
    });
}
