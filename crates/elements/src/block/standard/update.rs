//! The loops of an iteration: from displacements to strains, stresses, forces and stiffness.

use std::cell::RefCell;

use ferrocrete_materials::{Clock, Stiffness};

use super::{Fields, StandardBlock, subtract};
use crate::{Element, ElementError};

thread_local! {
    /// Room for the moduli of one block, needed only between its material and its element loop.
    static ROOM: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// Lends out room for so many numbers, of any value.
fn with_room<T>(count: usize, work: impl FnOnce(&mut [f64]) -> T) -> T {
    let mut room = ROOM.take();
    room.resize(room.len().max(count), 0.0);
    let outcome = work(&mut room[..count]);
    ROOM.set(room);
    outcome
}

impl<E: Element> StandardBlock<E> {
    pub(super) fn find_strains(&mut self, displacements: &[f64]) {
        let layout = self.group.layout;
        let strains = self.trial.strains.chunks_exact_mut(layout.values());
        let arrays = displacements.chunks_exact(layout.dofs).zip(strains);
        for (index, (element, (u, strains))) in self.group.elements.iter().zip(arrays).enumerate() {
            if self.staging.is_present(index) {
                element.strains(u, strains);
                subtract(strains, &self.staging.strain_origins, index);
            }
        }
    }

    /// The trial stresses, and on request the moduli, at the trial strains.
    pub(super) fn probe_points(
        &mut self,
        clock: Clock,
        moduli: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), ElementError> {
        let Fields { strains, stresses } = &mut self.trial;
        let outcome = self.points.probe(strains, &self.group, clock, stresses, moduli);
        self.deferred = matches!(outcome, Ok(true)).then_some(clock);
        outcome.map(drop).map_err(|error| {
            let (element, point) = self.group.element_of(error.point);
            ElementError::Update { position: element.point(point).position, cause: error.cause }
        })
    }

    /// Makes the trial histories that the last probe left out.
    pub(super) fn catch_up(&mut self, clock: Clock) {
        let outcome = with_room(self.trial.stresses.len(), |stresses| {
            self.points.update(&self.trial.strains, &self.group, clock, stresses, None)
        });
        debug_assert!(outcome.is_ok(), "a law is a pure function, and its probe succeeded");
    }

    /// The trial stresses, and each element's matrix.
    pub(super) fn find_stiffness(
        &mut self,
        displacements: &[f64],
        clock: Clock,
        kind: Stiffness,
        matrices: &mut [f64],
    ) -> Result<(), ElementError> {
        let layout = self.group.layout;
        with_room(self.trial.strains.len() * layout.components(), |moduli| {
            self.probe_points(clock, Some((kind, moduli)))?;
            self.kept.begin(layout, self.group.elements.iter().map(E::stiffness_class));
            let stresses = self.trial.stresses.chunks_exact(layout.values());
            let moduli = moduli.chunks_exact(layout.values() * layout.components());
            let inputs = displacements.chunks_exact(layout.dofs).zip(stresses).zip(moduli);
            let matrices = matrices.chunks_exact_mut(layout.dofs * layout.dofs);
            for (index, ((element, ((u, stresses), moduli)), matrix)) in
                self.group.elements.iter().zip(inputs).zip(matrices).enumerate()
            {
                if self.staging.is_present(index) {
                    self.kept.write(index, moduli, matrix, |matrix| {
                        matrix.fill(0.0);
                        element.add_stiffness(u, stresses, moduli, matrix);
                        element.add_stress_stiffness(u, stresses, kind, matrix);
                    });
                } else {
                    matrix.fill(0.0);
                }
            }
            Ok(())
        })
    }

    pub(super) fn find_forces(&self, displacements: &[f64], forces: &mut [f64]) {
        let layout = self.group.layout;
        forces.fill(0.0);
        let stresses = self.trial.stresses.chunks_exact(layout.values());
        let inputs = displacements.chunks_exact(layout.dofs).zip(stresses);
        let forces = forces.chunks_exact_mut(layout.dofs);
        for (index, ((element, (u, stresses)), forces)) in
            self.group.elements.iter().zip(inputs).zip(forces).enumerate()
        {
            if self.staging.is_present(index) {
                element.add_forces(u, stresses, forces);
                subtract(forces, &self.staging.force_origins, index);
            }
        }
    }
}
