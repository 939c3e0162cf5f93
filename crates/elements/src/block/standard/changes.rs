//! What stages do to a block between two steps: adding and removing elements, and prestress.

use ferrocrete_materials::{Clock, History, Stiffness, StressState};

use super::{Group, StandardBlock, refusal, subtract};
use crate::{Block, Element, ElementError, Prestress};

impl<E: Element> StandardBlock<E> {
    /// See [`Block::set_presence`].
    pub(super) fn change_presence(&mut self, is_present: &[bool], displacements: &[f64]) {
        let (Group { elements, layout, .. }, staging) = (&self.group, &mut self.staging);
        staging.is_absent.resize(elements.len(), false);
        staging.strain_origins.resize(elements.len() * layout.values(), 0.0);
        staging.force_origins.resize(elements.len() * layout.dofs, 0.0);
        self.trial.clone_from(&self.accepted);
        let arrays = displacements.chunks_exact(layout.dofs).zip(is_present);
        for (index, (element, (u, &is_present))) in elements.iter().zip(arrays).enumerate() {
            if std::mem::replace(&mut staging.is_absent[index], !is_present) && is_present {
                let origins =
                    &mut staging.strain_origins[index * layout.values()..][..layout.values()];
                element.strains(u, origins);
                subtract(origins, &self.accepted.strains, index);
                let forces = &mut staging.force_origins[index * layout.dofs..][..layout.dofs];
                forces.fill(0.0);
                element.add_forces(u, &vec![0.0; layout.values()], forces);
            }
        }
    }

    /// See [`Block::prestress`].
    pub(super) fn stretch(
        &mut self,
        kind: Prestress,
        values: &[Option<f64>],
        clock: Clock,
    ) -> Result<(), ElementError> {
        let state = self.group.layout.state;
        if state != StressState::Uniaxial {
            return Err(refusal("prestress", format!("it needs bars, not elements in {state}")));
        }
        self.trial.clone_from(&self.accepted);
        match kind {
            Prestress::Stress => self.reach(values, clock)?,
            Prestress::Strain => {
                for (strain, value) in self.trial.strains.iter_mut().zip(values) {
                    *strain += value.unwrap_or(0.0);
                }
                self.probe_points(clock, None)?;
            }
        }
        self.staging.strain_origins.resize(self.trial.strains.len(), 0.0);
        let changes = self.trial.strains.iter().zip(&self.accepted.strains);
        for (origin, (new, old)) in self.staging.strain_origins.iter_mut().zip(changes) {
            *origin -= new - old;
        }
        self.history(History::Accept);
        Ok(())
    }

    /// Moves the trial strains, by Newton's method, until the law gives these uniaxial stresses.
    fn reach(&mut self, stresses: &[Option<f64>], clock: Clock) -> Result<(), ElementError> {
        const MAX_ITERATIONS: usize = 100;
        let (mut moduli, mut missed) = (vec![0.0; self.trial.strains.len()], None);
        for iteration in 0..MAX_ITERATIONS {
            // A point that has yielded may have to unload, which its tangent would overshoot.
            let kind = if iteration == 0 { Stiffness::Secant } else { Stiffness::PositiveDefinite };
            self.probe_points(clock, Some((kind, &mut moduli)))?;
            missed = None;
            for (point, (target, modulus)) in stresses.iter().zip(&moduli).enumerate() {
                let Some(target) = *target else { continue };
                let change = (target - self.trial.stresses[point]) / modulus;
                if change.abs() > 1e-13 {
                    self.trial.strains[point] += change.clamp(-0.01, 0.01);
                    missed = Some(target);
                }
            }
            if missed.is_none() {
                break;
            }
        }
        missed.map_or(Ok(()), |stress| {
            Err(refusal("prestress", format!("the material cannot carry a stress of {stress}")))
        })
    }
}
