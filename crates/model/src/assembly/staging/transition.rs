//! Making the changes of a stage, and following them with the load factor.

use ferrocrete_elements::{ElementError, Vector};
use ferrocrete_materials::{Clock, History};
use ferrocrete_solvers::SystemError;
use serde::{Deserialize, Serialize};

use crate::assembly::StageSystem;

/// What the present stage has inherited. Checkpoints store it by the names of its fields.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Transition {
    /// G: the forces that keep the changed structure where it was. They act as (1 − λ) G.
    pub(crate) fading: Vec<f64>,
    /// For each heated part, how much warmer than its field each point was at the start.
    warmer: Vec<Vec<f64>>,
    /// The acceleration of all earlier stages.
    gravity: [f64; 3],
    /// The force that residuals are compared with, where the stage has no larger load.
    pub(crate) force_scale: f64,
}

impl StageSystem {
    /// The temperature of a point that has never been given one, in °C.
    const AMBIENT: f64 = 20.0;
    /// Changes are in equilibrium with themselves, and their nodal forces are far above the loads
    /// that the structure can carry. They count for this share in the force scale.
    const SHARE_IN_FORCE_SCALE: f64 = 0.1;
    /// The same for heat. A fire restrained at every node gives hundreds of times the load.
    const SHARE_OF_HEAT: f64 = 0.002;

    /// Ends the present stage at its accepted state.
    pub(in crate::assembly) fn leave_stage(&mut self) {
        let added = self.loading.events.gravity * self.accepted.factor;
        let gravity = (Vector::from(self.transition.gravity) + added).into();
        self.transition = Transition { gravity, ..Transition::default() };
        self.accepted.factor = 0.0;
    }

    /// Makes the structure that of the stage. The nodes that it had stay where they are.
    pub(in crate::assembly) fn alter_structure(&mut self) -> Result<(), SystemError> {
        let Self { structure, loading, accepted, .. } = self;
        let (events, displacements) = (&loading.events, &mut accepted.displacements);
        accepted.time = events.clock.start();
        let now = Clock::new(accepted.time, accepted.time);
        if let Some(equations) = &events.newcomers {
            structure.place_new_nodes((events.stage, now), equations, displacements)?;
        }
        let bar_stresses = structure.stresses_of_exposed_bars();
        structure.groups.iter_mut().for_each(|group| group.enter(events.stage, displacements));
        structure.hand_on(&bar_stresses, events.stage, now)?;
        structure.rejoin_tendons(&events.tendon_states, displacements);
        for (owner, kind, values) in &events.prestress {
            let stretched = structure.prestress(*owner, (*kind, values), now);
            stretched.map_err(|error| format!("{}: {error}", owner.item()))?;
        }
        for heating in &events.heating {
            let present = heating.members.iter().flat_map(|&(index, count)| {
                let known = structure.groups[index].block.temperatures();
                (0..count).map(|point| known.get(point).copied().unwrap_or(Self::AMBIENT))
            });
            let warmer = present.zip(heating.at(accepted.time)).map(|(own, field)| own - field);
            self.transition.warmer.push(warmer.collect());
        }
        Ok(())
    }

    /// Finds the held loads of the altered structure, the fading forces, and the force scale.
    pub(in crate::assembly) fn balance_changes(&mut self) -> Result<(), SystemError> {
        let events = &self.loading.events;
        if !(events.drive_the_material() || events.alters_the_structure) {
            return Ok(());
        }
        let mut change = vec![0.0; self.held.len()];
        if self.loading.events.drive_the_material() {
            // The law may well fail in one step with every node held. That is no error yet.
            change = self.change_of_forces(0.0, 1.0).unwrap_or(change);
        }
        if self.loading.events.alters_the_structure {
            self.find_fading_forces()?;
            change.iter_mut().zip(&self.transition.fading).for_each(|(sum, force)| *sum += force);
        }
        let mut reduced = vec![0.0; self.loading.equations.free().len()];
        self.loading.equations.reduce(&change, &mut reduced);
        let size = reduced.iter().map(|force| force * force).sum::<f64>().sqrt();
        let is_heated = !self.loading.events.heating.is_empty();
        let share = if is_heated { Self::SHARE_OF_HEAT } else { Self::SHARE_IN_FORCE_SCALE };
        self.transition.force_scale = share * size;
        self.structure.history(History::Revert);
        Ok(())
    }

    fn find_fading_forces(&mut self) -> Result<(), SystemError> {
        let mut fading = vec![0.0; self.held.len()];
        self.impose(0.0)?;
        self.structure.internal_forces(&self.accepted.displacements, &mut fading)?;
        let events = &self.loading.events;
        let equations = self.loading.levers.tangent(&self.loading.equations);
        let gravity = Vector::from(self.transition.gravity);
        for (owner, density) in events.densities.iter().filter(|_| gravity != Vector::zeros()) {
            self.structure
                .add_body_forces(*owner, &(gravity * *density), &mut self.held)
                .ok_or_else(|| format!("the elements of {} have no weight", owner.item()))?;
        }
        // Supports that remain keep their reactions. The others hand theirs to the fading forces.
        let mut kept = self.accepted.unbalanced.clone();
        let mut released = vec![0.0; equations.free().len()];
        kept.iter_mut().zip(&events.is_absent).for_each(|(force, &is)| *force *= f64::from(!is));
        equations.reduce(&kept, &mut released);
        equations.free().iter().zip(released).for_each(|(&dof, force)| kept[dof] -= force);
        for (dof, force) in fading.iter_mut().enumerate() {
            if events.is_absent[dof] {
                (self.held[dof], *force) = (0.0, 0.0);
            } else {
                *force += kept[dof] - self.held[dof];
            }
        }
        self.transition.fading = fading;
        Ok(())
    }

    /// Gives the structure the time and the temperatures of a load factor.
    pub(in crate::assembly) fn impose(&mut self, factor: f64) -> Result<(), ElementError> {
        let events = &self.loading.events;
        (self.trial.factor, self.trial.time) = (factor, events.time_at(factor));
        self.structure.clock = Clock::new(self.accepted.time, self.trial.time);
        for (heating, warmer) in events.heating.iter().zip(&self.transition.warmer) {
            let mut values = heating.at(self.trial.time);
            values.iter_mut().zip(warmer).for_each(|(value, by)| *value += (1.0 - factor) * by);
            let mut values = &values[..];
            for &(group, count) in heating.members.iter().filter(|member| member.1 > 0) {
                let own;
                (own, values) = values.split_at(count);
                self.structure.groups[group].block.set_temperatures(own)?;
            }
        }
        Ok(())
    }

    /// Adds what the changes contribute to q = ∂r/∂λ.
    pub(in crate::assembly) fn add_rate_of_changes(&mut self, factor: f64, load: &mut [f64]) {
        let events = &self.loading.events;
        let mut rates = self.transition.fading.clone();
        if events.drive_the_material() {
            // Creep has no finite rate just after loading, so this is a secant over about a step.
            let span = events.first_step.max(0.1 * factor);
            let change = self.change_of_forces(factor, factor + span).unwrap_or_default();
            rates.resize(self.held.len(), 0.0);
            rates.iter_mut().zip(change).for_each(|(rate, change)| *rate += change / span);
        }
        for (dof, rate) in rates.iter().enumerate() {
            for &(unknown, weight) in self.tangent().terms(dof) {
                load[unknown as usize] -= weight * rate;
            }
        }
    }

    /// The growth of the internal forces between two load factors, at the trial displacements.
    fn change_of_forces(&mut self, from: f64, to: f64) -> Result<Vec<f64>, ElementError> {
        let mut forces = [from, to].map(|_| vec![0.0; self.held.len()]);
        for (factor, forces) in [from, to].into_iter().zip(&mut forces) {
            self.impose(factor)?;
            self.structure.internal_forces(&self.trial.displacements, forces)?;
        }
        Ok(forces[1].iter().zip(&forces[0]).map(|(after, before)| after - before).collect())
    }
}
