//! The cases of a study, handed out one by one to whichever thread of whichever rank is free.

use std::{
    cell::Cell,
    ops::ControlFlow,
    sync::mpsc::{self, Receiver, Sender},
    thread::{self, Scope},
    time::Duration,
};

use ferrocrete::studies::{Outcome, Study, Threads, Workers};

use crate::{
    MpiError, World,
    world::{Intent, Topic},
};

/// The [`Workers`] that [`World::with_ranks`] gives to rank 0.
#[derive(Debug)]
pub struct Ranks<'a> {
    world: &'a World,
    study: &'a Study,
    /// The rank of each thread.
    slots: Vec<usize>,
}

impl World {
    /// Calls `lead` on rank 0, with workers for this study, and returns its value there. The other
    /// ranks analyse cases until then, and return `None`.
    ///
    /// Every rank must call it with the same study. Each, rank 0 too, analyses as many cases at a
    /// time as it has `threads`.
    ///
    /// ```no_run
    /// use ferrocrete::studies::{Study, StudyFolder};
    ///
    /// let world = ferrocrete_mpi::World::join()?;
    /// let study = world.agree(Study::read("strengths.toml"))?;
    /// let results = world.with_ranks(&study, 1, |ranks| {
    ///     StudyFolder::resume(&study, "results")?.run(ranks, |_, _| ())
    /// })?;
    /// if let Some(results) = results {
    ///     println!("{}", results?);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a rank has another study, or has left.
    pub fn with_ranks<T>(
        &self,
        study: &Study,
        threads: usize,
        lead: impl FnOnce(&Ranks) -> T,
    ) -> Result<Option<T>, MpiError> {
        let _guard = self.guard();
        let fingerprint = study.fingerprint().clone();
        let intents = self.roll_call(Intent::Study { fingerprint, threads: threads.max(1) })?;
        if self.rank() > 0 {
            thread::scope(|scope| self.serve_cases(&Crew::new(scope, study)));
            return Ok(None);
        }
        // With few cases, each rank gets one before any gets a second.
        let mut slots = Vec::new();
        for (rank, intent) in intents.iter().enumerate() {
            if let Intent::Study { threads, .. } = intent {
                slots.extend((0..*threads).map(|thread| (thread, rank)));
            }
        }
        slots.sort_unstable();
        let slots = slots.into_iter().map(|(_, rank)| rank).collect();
        let value = lead(&Ranks { world: self, study, slots });
        self.tell_all(Topic::Work, &None::<usize>);
        Ok(Some(value))
    }

    fn serve_cases(&self, crew: &Crew) {
        let goes_on = Cell::new(true);
        let take_orders = || {
            while goes_on.get()
                && let Some((_, order)) = self.poll(Some(0), Topic::Work)
            {
                match order {
                    Some(index) => crew.start(index),
                    None => goes_on.set(false),
                }
            }
        };
        while goes_on.get() {
            if let Some(done) = crew.finished() {
                // Rank 0 may be sending the next case of another thread, and wait for this rank.
                self.send_while(0, Topic::Work, &done, || {
                    take_orders();
                    thread::sleep(Crew::PATIENCE);
                });
            }
            take_orders();
        }
    }
}

impl Workers for Ranks<'_> {
    fn work(
        &self,
        study: &Study,
        cases: &[usize],
        receive: &mut dyn FnMut(usize, Outcome) -> ControlFlow<()>,
    ) {
        // The other ranks know only the study that they agreed on.
        if study.fingerprint() != self.study.fingerprint() {
            return Threads.work(study, cases, receive);
        }
        thread::scope(|scope| {
            // Inside the scope, which would wait for its threads before it passed a panic on.
            let _guard = self.world.guard();
            let (crew, mut waiting) = (Crew::new(scope, study), cases.iter().copied());
            let start = |(rank, index)| match rank {
                0 => crew.start(index),
                _ => self.world.send(rank, Topic::Work, &Some(index)),
            };
            let mut running = self.slots.iter().copied().zip(&mut waiting).map(start).count();
            let mut goes_on = true;
            while running > 0 {
                let remote = self.world.poll(None, Topic::Work);
                let Some((rank, (index, outcome))) = remote.or_else(|| Some((0, crew.finished()?)))
                else {
                    continue;
                };
                goes_on = goes_on && receive(index, outcome).is_continue();
                match waiting.next().filter(|_| goes_on) {
                    Some(next) => start((rank, next)),
                    None => running -= 1,
                }
            }
        });
    }
}

/// The cases under way on this rank, each on a thread, which leaves the first free for MPI.
struct Crew<'scope, 'study> {
    scope: &'scope Scope<'scope, 'study>,
    study: &'study Study,
    sender: Sender<(usize, Outcome)>,
    outcomes: Receiver<(usize, Outcome)>,
}

impl<'scope, 'study> Crew<'scope, 'study> {
    /// How long a message may lie unread.
    const PATIENCE: Duration = Duration::from_millis(2);

    fn new(scope: &'scope Scope<'scope, 'study>, study: &'study Study) -> Self {
        let (sender, outcomes) = mpsc::channel();
        Self { scope, study, sender, outcomes }
    }

    fn start(&self, index: usize) {
        let (sender, study) = (self.sender.clone(), self.study);
        self.scope.spawn(move || sender.send((index, study.analyse(index))).is_ok());
    }

    fn finished(&self) -> Option<(usize, Outcome)> {
        self.outcomes.recv_timeout(Self::PATIENCE).ok()
    }
}
