//! The loops over all groups that an iteration makes.

use ferrocrete_elements::ElementError;
use ferrocrete_materials::{History, Stiffness};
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
        let clock = self.clock;
        let update = |group: &mut Group| group.update(displacements, clock, None).err();
        let error = if self.uses_threads() {
            self.groups.par_iter_mut().find_map_first(update)
        } else {
            self.groups.iter_mut().find_map(update)
        };
        forces.fill(0.0);
        for group in &self.groups {
            group.scatter(&group.forces, forces);
        }
        error.map_or(Ok(()), Err)
    }

    /// Updates the trial histories, and hands each group's element matrices to `assemble`, in order.
    pub(crate) fn stiffness(
        &mut self,
        displacements: &[f64],
        kind: Stiffness,
        mut assemble: impl FnMut(&Group, &[f64]),
    ) -> Result<(), ElementError> {
        let (uses_threads, clock) = (self.uses_threads(), self.clock);
        let batch = if uses_threads { 8 * rayon::current_num_threads() } else { 1 };
        self.matrices.resize(batch, Vec::new());
        let update = |(group, matrices): (&mut Group, &mut Vec<f64>)| {
            let count = group.entry_count();
            matrices.resize(matrices.len().max(count), 0.0);
            group.update(displacements, clock, Some((kind, &mut matrices[..count]))).err()
        };
        for groups in self.groups.chunks_mut(batch) {
            let error = if uses_threads {
                groups.par_iter_mut().zip(&mut self.matrices).find_map_first(update)
            } else {
                groups.iter_mut().zip(&mut self.matrices).find_map(update)
            };
            error.map_or(Ok(()), Err)?;
            for (group, matrices) in groups.iter().zip(&self.matrices) {
                assemble(group, &matrices[..group.entry_count()]);
            }
        }
        Ok(())
    }

    pub(crate) fn history(&mut self, action: History) {
        let apply = |group: &mut Group| group.block.history(action);
        if self.uses_threads() {
            self.groups.par_iter_mut().for_each(apply);
        } else {
            self.groups.iter_mut().for_each(apply);
        }
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.groups.iter().all(|group| group.block.is_settled())
    }
}
