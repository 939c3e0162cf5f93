//! Sharing work among the threads of [`rayon`]'s pool.
//!
//! Work is cut into pieces that depend on the problem alone, so the number of threads leaves no
//! trace in the results. An iteration shares out a few tasks each millisecond, and on a virtual
//! machine waking a thread can take as long. So threads wait for each other awake.

use std::{
    env, io,
    num::NonZeroUsize,
    ops::Range,
    sync::{Arc, Barrier, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

/// Starts the global pool with `count` threads, else `RAYON_NUM_THREADS`, else one for each core.
/// The calling thread is one of them, and the others stay awake for 10 ms after each task.
///
/// Call it first in a program that runs large models from its main thread. Without it they get
/// the usual pool, and gain less from it.
///
/// # Errors
/// If the pool has been started before, or a thread cannot be made.
pub fn start(count: Option<NonZeroUsize>) -> io::Result<()> {
    let count = count.or_else(|| env::var("RAYON_NUM_THREADS").ok()?.parse().ok());
    let count = count.or(thread::available_parallelism().ok()).map_or(1, usize::from);
    let mut pool = rayon::ThreadPoolBuilder::new().num_threads(count);
    // A pool of the calling thread alone could not serve other threads while that one waits.
    if count > 1 {
        pool = pool.use_current_thread();
    }
    pool.build_global().map_err(io::Error::other)?;
    if let Some(caller) = rayon::current_thread_index() {
        // A thread that took a task first could begin to serve in the middle of it, and never end it.
        let all_serve = Arc::new(Barrier::new(rayon::current_num_threads()));
        let shared = Arc::clone(&all_serve);
        rayon::spawn_broadcast(move |own| {
            if own.index() != caller {
                shared.wait();
                serve();
            }
        });
        all_serve.wait();
    }
    Ok(())
}

/// Takes tasks for good. The longer there has been none, the less often it looks.
fn serve() -> ! {
    const AWAKE: Duration = Duration::from_millis(10);
    let mut last_task = Instant::now();
    loop {
        if rayon::yield_now() == Some(rayon::Yield::Executed) {
            last_task = Instant::now();
        } else if last_task.elapsed() < AWAKE {
            thread::yield_now();
        } else {
            thread::sleep((last_task.elapsed() / 50).min(AWAKE));
        }
    }
}

/// Does `work` on every task. With one thread or one task it allocates nothing.
///
/// # Errors
/// That of the first task in their order that fails. Later ones may have been done or not.
pub fn try_for_each<T, E: Send>(
    mut tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let threads = rayon::current_num_threads().min(tasks.size_hint().1.unwrap_or(usize::MAX));
    if threads <= 1 {
        return tasks.try_for_each(work);
    }
    let (queue, errors) = (Mutex::new(tasks.enumerate()), Mutex::new(Vec::new()));
    let next = || lock(&queue).next();
    let drain = || {
        while let Some((index, task)) = next() {
            if let Err(error) = work(task) {
                return lock(&errors).push((index, error));
            }
        }
    };
    rayon::scope(|scope| {
        // A helper gives its ticket back even if it panics.
        let tickets = Arc::new(());
        for _ in 1..threads {
            let ticket = Arc::clone(&tickets);
            scope.spawn(|_| {
                drain();
                drop(ticket);
            });
        }
        drain();
        while Arc::strong_count(&tickets) > 1 {
            if rayon::yield_local() != Some(rayon::Yield::Executed) {
                thread::yield_now();
            }
        }
    });
    let first = lock(&errors).drain(..).min_by_key(|(index, _)| *index);
    first.map_or(Ok(()), |(_, error)| Err(error))
}

/// The results of `work` on all tasks, in their order.
pub fn map<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let tasks: Vec<T> = tasks.into_iter().collect();
    let mut results: Vec<Option<R>> = tasks.iter().map(|_| None).collect();
    let Ok(()) = try_for_each(tasks.into_iter().zip(&mut results), |(task, result)| {
        *result = Some(work(task));
        Ok::<(), std::convert::Infallible>(())
    });
    results.into_iter().flatten().collect()
}

/// A panic elsewhere leaves a queue intact, and is raised again when the scope ends.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Consecutive ranges that cover `0..count`, when all of it takes about so many `operations`: a
/// single one if that is too little to share.
pub(crate) fn pieces(count: usize, operations: usize) -> Vec<Range<usize>> {
    const SMALLEST: usize = 100_000;
    const MOST: usize = 16;
    let number = 1 << (operations / SMALLEST).clamp(1, MOST).ilog2();
    (0..number).map(|piece| count * piece / number..count * (piece + 1) / number).collect()
}

/// Cuts consecutive slices of these lengths off the front of `values`.
pub(crate) fn split<T>(
    mut values: &mut [T],
    lengths: impl Iterator<Item = usize>,
) -> Vec<&mut [T]> {
    lengths.filter_map(|length| values.split_off_mut(..length)).collect()
}

/// Runs `work` on a thread of the pool, where handing out tasks puts no thread to sleep.
pub(crate) fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    if rayon::current_num_threads() > 1 { rayon::scope(|_| work()) } else { work() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_three_threads<R: Send>(work: impl FnOnce() -> R + Send) -> R {
        rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(work)
    }

    #[test]
    fn results_keep_their_order_and_the_first_error_wins() {
        let doubles: Vec<usize> = (0..1000).step_by(2).collect();
        assert_eq!(on_three_threads(|| map(0..500, |i| 2 * i)), doubles);
        let fails_from_100 = |i: usize| if i < 100 { Ok(()) } else { Err(i) };
        assert_eq!(on_three_threads(|| try_for_each(0..500, fails_from_100)), Err(100));
    }

    #[test]
    #[should_panic(expected = "a task")]
    fn a_panic_in_every_task_reaches_the_caller() {
        on_three_threads(|| map(0..50, |i| assert!(i > 50, "a task")));
    }
}
