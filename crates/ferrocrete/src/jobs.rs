//! Sharing independent jobs among threads.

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
pub(crate) fn for_each_in_order<T: Send>(
    count: usize,
    work: impl Fn(usize) -> T + Sync,
    mut receive: impl FnMut(usize, T) -> ControlFlow<()>,
) {
    let (mut waiting, mut due) = (BTreeMap::new(), 0);
    let in_order = |index, outcome| {
        waiting.insert(index, outcome);
        while let Some(outcome) = waiting.remove(&due) {
            receive(due, outcome)?;
            due += 1;
        }
        ControlFlow::Continue(())
    };
    for_each(count, |index| alone(|| work(index)), in_order);
}

/// Does a job in a pool of its own, where it spends no time on sharing its work with the others.
pub(crate) fn alone<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => pool.install(job),
        Err(_) => job(),
    }
}

/// Hands each outcome to `receive` as soon as it is there.
pub(crate) fn for_each<T: Send>(
    count: usize,
    work: impl Fn(usize) -> T + Sync,
    mut receive: impl FnMut(usize, T) -> ControlFlow<()>,
) {
    let (next, work) = (&AtomicUsize::new(0), &work);
    thread::scope(|scope| {
        let (sender, outcomes) = mpsc::channel();
        for _ in 0..rayon::current_num_threads().min(count) {
            let sender = sender.clone();
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if index >= count || sender.send((index, work(index))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        if outcomes.into_iter().try_for_each(|(index, done)| receive(index, done)).is_break() {
            next.store(count, Ordering::Relaxed);
        }
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn outcomes_arrive_in_order() {
        let mut squares = Vec::new();
        let receive = |_, square| {
            squares.push(square);
            std::ops::ControlFlow::Continue(())
        };
        super::for_each_in_order(4, |index| index * index, receive);
        assert_eq!(squares, [0, 1, 4, 9]);
    }
}
