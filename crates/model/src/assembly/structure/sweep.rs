//! The loops over all groups that an iteration makes.

use std::{convert::Infallible, sync::Mutex};

use ferrocrete_elements::ElementError;
use ferrocrete_materials::{History, Stiffness};
use ferrocrete_solvers::threads;
use rayon::prelude::*;

use super::{Group, Structure};

impl Structure {
    /// With fewer groups, waking the threads costs more than they save.
    const FEWEST_GROUPS_FOR_THREADS: usize = 8;

    fn uses_threads(&self) -> bool {
        self.groups.len() >= Self::FEWEST_GROUPS_FOR_THREADS && rayon::current_num_threads() > 1
    }

    /// Updates the trial histories, and writes the internal forces.
    pub(crate) fn internal_forces(
        &mut self,
        displacements: &[f64],
        forces: &mut [f64],
    ) -> Result<(), ElementError> {
        self.update(displacements).map(|()| self.sum_forces(forces))
    }

    /// Updates the trial histories, and each group's forces.
    pub(crate) fn update(&mut self, displacements: &[f64]) -> Result<(), ElementError> {
        let clock = self.clock;
        let update = |group: &mut Group| group.update(displacements, clock, None);
        self.try_for_each(update)
    }

    fn try_for_each<E: Send>(
        &mut self,
        work: impl Fn(&mut Group) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        if self.uses_threads() {
            threads::try_for_each(self.groups.iter_mut(), work)
        } else {
            self.groups.iter_mut().try_for_each(work)
        }
    }

    /// Writes the internal forces of the last [`update`](Self::update) or
    /// [`stiffness`](Self::stiffness).
    pub(crate) fn sum_forces(&self, forces: &mut [f64]) {
        forces.fill(0.0);
        for group in &self.groups {
            group.scatter(&group.forces, forces);
        }
    }

    /// Updates the trial histories, and hands each group's element matrices to `assemble`, in order.
    pub(crate) fn stiffness(
        &mut self,
        displacements: &[f64],
        kind: Stiffness,
        mut assemble: impl FnMut(&Group, &[f64]) + Send,
    ) -> Result<(), ElementError> {
        let (uses_threads, clock) = (self.uses_threads(), self.clock);
        let update = |(group, matrices): (&mut Group, &mut Vec<f64>)| {
            let count = group.entry_count();
            matrices.resize(matrices.len().max(count), 0.0);
            group.update(displacements, clock, Some((kind, &mut matrices[..count])))
        };
        let mut hand_over = |groups: &[Group], matrices: &[Vec<f64>]| {
            for (group, matrices) in groups.iter().zip(matrices) {
                assemble(group, &matrices[..group.entry_count()]);
            }
        };
        let batch = if uses_threads { 4 * rayon::current_num_threads() } else { 1 };
        self.matrices.resize(2 * batch, Vec::new());
        let (mut filled, mut free) = self.matrices.split_at_mut(batch);
        if !uses_threads {
            return self.groups.iter_mut().try_for_each(|group| {
                update((group, &mut filled[0]))?;
                hand_over(std::slice::from_ref(group), filled);
                Ok(())
            });
        }
        // One thread adds up a batch while the others work on the next.
        rayon::scope(|_| {
            let mut done: &[Group] = &[];
            for groups in self.groups.chunks_mut(batch) {
                let earlier = Mutex::new(|| hand_over(done, filled));
                let next = groups.iter_mut().zip(&mut *free).map(Some);
                threads::try_for_each([None].into_iter().chain(next), |task| match task {
                    Some(task) => update(task),
                    None => {
                        earlier.lock().into_iter().for_each(|mut add_up| add_up());
                        Ok(())
                    }
                })?;
                std::mem::swap(&mut filled, &mut free);
                done = groups;
            }
            hand_over(done, filled);
            Ok(())
        })
    }

    /// Hands `consume` what `produce` makes of each of these groups, in order.
    pub(super) fn each_of<T: Send>(
        groups: &[&Group],
        produce: impl Fn(&Group) -> T + Sync,
        mut consume: impl FnMut(&Group, T) + Send,
    ) {
        const BATCH: usize = 32;
        if groups.len() < 2 * BATCH || rayon::current_num_threads() == 1 {
            return groups.iter().for_each(|group| consume(group, produce(group)));
        }
        rayon::scope(|_| {
            let mut done: Vec<(&Group, T)> = Vec::new();
            for batch in groups.chunks(BATCH).chain([&[][..]]) {
                let earlier = || done.into_iter().for_each(|(group, made)| consume(group, made));
                let next = || batch.par_iter().map(|&group| (group, produce(group))).collect();
                done = rayon::join(earlier, next).1;
            }
        });
    }

    pub(crate) fn history(&mut self, action: History) {
        let Ok(()) = self.try_for_each::<Infallible>(|group| {
            group.block.history(action);
            Ok(())
        });
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.groups.iter().all(|group| group.block.is_settled())
    }
}
