//! Changing how the elements of a tendon are joined to the structure.

use super::{StandardBlock, subtract};
use crate::{Element, TendonState};

impl<E: Element> StandardBlock<E> {
    /// Moves the origins so that the strains and the forces stay as they are. The forces that this
    /// leaves on the slips of an anchored tendon are its locked-in friction.
    pub(super) fn rejoin(&mut self, state: TendonState, displacements: &[f64]) {
        let (layout, count, staging) =
            (self.group.layout, self.group.elements.len(), &mut self.staging);
        staging.strain_origins.resize(count * layout.values(), 0.0);
        staging.force_origins.resize(count * layout.dofs, 0.0);
        let origins = staging
            .strain_origins
            .chunks_exact_mut(layout.values())
            .zip(staging.force_origins.chunks_exact_mut(layout.dofs));
        let stresses = self.accepted.stresses.chunks_exact(layout.values());
        let arrays = displacements.chunks_exact(layout.dofs).zip(stresses).zip(origins);
        for (index, (element, ((u, stresses), (strains, forces)))) in
            self.group.elements.iter_mut().zip(arrays).enumerate()
        {
            let mut before = vec![0.0; layout.dofs];
            element.add_forces(u, stresses, &mut before);
            element.set_tendon_state(state);
            element.add_forces(u, stresses, forces);
            subtract(forces, &before, 0);
            element.strains(u, strains);
            subtract(strains, &self.accepted.strains, index);
        }
    }
}
