//! The ranks of a job, their messages, and how they keep from waiting for one that has failed.

use std::{
    fmt,
    marker::PhantomData,
    thread,
    time::{Duration, Instant},
};

use ferrocrete::studies::Fingerprint;
use mpi::{
    Threading,
    environment::Universe,
    topology::SimpleCommunicator,
    traits::{Communicator, Destination, Source},
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// Why the ranks cannot work together. Every rank gets the same error.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum MpiError {
    /// MPI was started before, or does not allow threads.
    #[error("MPI cannot be started: it has been started before, or does not allow threads")]
    Start,
    /// A rank reported an error, has left, or is about to do something else than rank 0.
    #[error("{}{problem}", if *rank > 0 { format!("on rank {rank}: ") } else { String::new() })]
    #[non_exhaustive]
    Rank {
        /// The lowest such rank.
        rank: usize,
        /// What is wrong there.
        problem: String,
    },
}

/// All ranks of the job. Dropping it ends MPI, once the other ranks have dropped theirs.
///
/// A failure on one rank never leaves the others waiting. Whatever needs all ranks begins with a
/// roll call, which a rank that has left early answers too. A panic aborts the whole job.
pub struct World {
    communicator: SimpleCommunicator,
    _universe: Universe,
    /// Only the thread that started MPI may call it.
    _thread: PhantomData<*const ()>,
}

/// What a rank is about to do.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Intent {
    GoOn,
    Fail(String),
    Leave,
    Study { fingerprint: Fingerprint, threads: usize },
    Solve,
}

/// Keeps messages of different purposes apart.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Topic {
    // MUMPS sends its own messages on a copy of the communicator.
    RollCall = 1,
    Work,
}

impl World {
    /// Starts MPI. Without `mpirun`, the world has one rank.
    ///
    /// # Errors
    /// If this process has started it before.
    pub fn join() -> Result<Self, MpiError> {
        match mpi::initialize_with_threading(Threading::Funneled) {
            Some((universe, threading)) if threading >= Threading::Funneled => Ok(Self {
                communicator: universe.world(),
                _universe: universe,
                _thread: PhantomData,
            }),
            _ => Err(MpiError::Start),
        }
    }

    /// The number of this rank, from 0.
    pub fn rank(&self) -> usize {
        self.communicator.rank() as usize
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.communicator.size() as usize
    }

    /// This rank's value, if every rank has one. All ranks must call it.
    ///
    /// # Errors
    /// With the error of the lowest rank that has one.
    pub fn agree<T>(&self, result: Result<T, impl fmt::Display>) -> Result<T, MpiError> {
        let result = result.map_err(|error| error.to_string());
        self.roll_call(result.as_ref().map_or_else(|e| Intent::Fail(e.clone()), |_| Intent::GoOn))?;
        result.map_err(|problem| MpiError::Rank { rank: self.rank(), problem })
    }

    /// Checks that all ranks have this intent. Rank 0 gets those of all ranks.
    pub(crate) fn roll_call(&self, intent: Intent) -> Result<Vec<Intent>, MpiError> {
        if self.rank() > 0 {
            self.send(0, Topic::RollCall, &intent);
            return self.wait::<Result<(), MpiError>>(0, Topic::RollCall).map(|()| Vec::new());
        }
        let others = (1..self.size()).map(|rank| self.wait(rank, Topic::RollCall));
        let intents: Vec<Intent> = [intent].into_iter().chain(others).collect();
        let verdict = verdict(&intents);
        self.tell_all(Topic::RollCall, &verdict);
        verdict.map(|()| intents)
    }

    pub(crate) fn send(&self, rank: usize, topic: Topic, message: &impl Serialize) {
        let bytes = rmp_serde::to_vec(message).unwrap_or_else(|_| self.abort());
        self.communicator.process_at_rank(rank as i32).send_with_tag(&bytes[..], topic as i32);
    }

    /// Sends, and calls `meanwhile` until the message is on its way. MPI may hold a send until it
    /// is received, so of two ranks that send to each other, one must go on receiving.
    pub(crate) fn send_while(
        &self,
        rank: usize,
        topic: Topic,
        message: &impl Serialize,
        mut meanwhile: impl FnMut(),
    ) {
        let bytes = rmp_serde::to_vec(message).unwrap_or_else(|_| self.abort());
        let receiver = self.communicator.process_at_rank(rank as i32);
        mpi::request::scope(|scope| {
            let mut request = receiver.immediate_send_with_tag(scope, &bytes[..], topic as i32);
            while let Err(pending) = request.test() {
                request = pending;
                meanwhile();
            }
        });
    }

    /// Sends from rank 0 to every other.
    pub(crate) fn tell_all(&self, topic: Topic, message: &impl Serialize) {
        (1..self.size()).for_each(|rank| self.send(rank, topic, message));
    }

    /// A message that has arrived from this rank, or from any, and its sender.
    pub(crate) fn poll<T: DeserializeOwned>(
        &self,
        from: Option<usize>,
        topic: Topic,
    ) -> Option<(usize, T)> {
        let (world, tag) = (&self.communicator, topic as i32);
        let status = match from {
            Some(rank) => world.process_at_rank(rank as i32).immediate_probe_with_tag(tag),
            None => world.any_process().immediate_probe_with_tag(tag),
        }?;
        let sender = world.process_at_rank(status.source_rank());
        let (bytes, _) = sender.receive_vec_with_tag::<u8>(tag);
        // Only another build of the program sends something else.
        let message = rmp_serde::from_slice(&bytes).unwrap_or_else(|_| self.abort());
        Some((sender.rank() as usize, message))
    }

    /// Waits for a message. MPI's own wait would keep a core busy that rank 0 may need, so this
    /// one sleeps, for a twentieth of the time that it has waited so far.
    pub(crate) fn wait<T: DeserializeOwned>(&self, from: usize, topic: Topic) -> T {
        let start = Instant::now();
        loop {
            if let Some((_, message)) = self.poll(Some(from), topic) {
                return message;
            }
            thread::sleep((start.elapsed() / 20).min(Duration::from_millis(5)));
        }
    }

    /// Aborts the job if a panic passes before the guard is dropped.
    pub(crate) fn guard(&self) -> Guard<'_> {
        Guard(self)
    }

    fn abort(&self) -> ! {
        const STATUS_OF_A_PANIC: i32 = 101;
        self.communicator.abort(STATUS_OF_A_PANIC)
    }
}

/// An error of a rank's own comes before the mere fact that ranks differ.
fn verdict(intents: &[Intent]) -> Result<(), MpiError> {
    let has_stayed = intents.iter().any(|intent| *intent != Intent::Leave);
    let own = |intent: &Intent| match intent {
        Intent::Fail(problem) => Some(problem.clone()),
        Intent::Leave if has_stayed => Some("the program has ended before the others".into()),
        _ => None,
    };
    let differing = |intent: &Intent| match (&intents[0], intent) {
        (Intent::Study { fingerprint: first, .. }, Intent::Study { fingerprint, .. }) => {
            let aspect = fingerprint.difference(first)?;
            Some(format!("the study differs from that of rank 0 in {aspect}"))
        }
        (first, _) => (first != intent).then(|| "the task differs from that of rank 0".into()),
    };
    let lowest = |problem: &dyn Fn(&Intent) -> Option<String>| {
        let mut ranks = intents.iter().enumerate();
        ranks.find_map(|(rank, intent)| Some(MpiError::Rank { rank, problem: problem(intent)? }))
    };
    lowest(&own).or_else(|| lowest(&differing)).map_or(Ok(()), Err)
}

pub(crate) struct Guard<'a>(&'a World);

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.abort();
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        drop(self.guard());
        while self.roll_call(Intent::Leave).is_err() {}
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World").field("rank", &self.rank()).field("size", &self.size()).finish()
    }
}
