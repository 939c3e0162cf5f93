//! When tendons are stressed, anchored and grouted.

use ferrocrete_elements::{Prestress, Tendon, TendonState};

use super::Schedule;
use crate::{
    Item, Model, ModelError,
    assembly::{Owner, Structure},
};

/// The tendons of a model, each with its index among the reinforcement.
fn tendons(model: &Model) -> impl Iterator<Item = (usize, &Tendon)> {
    let all = model.reinforcement().iter().enumerate();
    all.filter_map(|(index, rebar)| Some((index, rebar.layout.as_tendon()?)))
}

impl Schedule {
    /// Every tendon is stressed in a stage that takes no time, and grouted at most once after it.
    pub(super) fn check_tendons(&self, model: &Model) -> Result<(), ModelError> {
        let name_of = |index: usize| &model.reinforcement()[index].name;
        for (stage, changes) in model.stages().iter().map(|stage| &stage.changes).enumerate() {
            let mut names = changes.stressed.iter().chain(&changes.grouted);
            if let Some(name) = names.find(|name| tendons(model).all(|own| name_of(own.0) != *name))
            {
                return Err(ModelError::new(
                    Item::Stage(stage),
                    format!("no tendon is named {name:?}"),
                ));
            }
        }
        for (index, tendon) in tendons(model) {
            let (item, name) = (Item::Reinforcement(index), name_of(index));
            let refuse = |stage, problem| {
                Err(ModelError::new(Item::Stage(stage), format!("{name:?} {problem}")))
            };
            let Some(stressed) = self.life(item).added else {
                return Err(ModelError::new(
                    item,
                    format!("no stage stresses the tendon {name:?}"),
                ));
            };
            let changes = &model.stages()[stressed].changes;
            if changes.until.is_some() || !changes.temperatures.is_empty() {
                return refuse(
                    stressed,
                    "cannot be stressed while time passes or temperatures change",
                );
            }
            if changes.prestress.iter().any(|entry| entry.0 == *name) {
                return refuse(stressed, "is a tendon, which has a stress of its own");
            }
            let mut is_bonded = tendon.is_pretensioned();
            for (stage, other) in model.stages().iter().enumerate() {
                if other.changes.grouted.contains(name) {
                    if stage <= stressed {
                        return refuse(
                            stage,
                            "can be grouted only after the stage that stresses it",
                        );
                    }
                    if std::mem::replace(&mut is_bonded, true) {
                        return refuse(stage, "is bonded already");
                    }
                }
            }
        }
        Ok(())
    }

    /// The tendons that take a new state as a stage begins.
    pub(super) fn tendon_states(&self, model: &Model, stage: usize) -> Vec<(Owner, TendonState)> {
        let state = |(index, tendon): (usize, &Tendon)| {
            let stressed = self.life(Item::Reinforcement(index)).first();
            let name = &model.reinforcement()[index].name;
            let state = if tendon.is_pretensioned() {
                (stage == stressed).then_some(TendonState::Bonded)
            } else if model.stages()[stage].changes.grouted.contains(name) {
                Some(TendonState::Bonded)
            } else {
                (stage == stressed + 1).then_some(TendonState::Anchored)
            };
            Some((Owner::Reinforcement(index), state?))
        };
        tendons(model).filter_map(state).collect()
    }
}

impl Structure {
    /// The stresses of the tendons that a stage adds.
    pub(super) fn stressing(
        &self,
        model: &Model,
        stage: usize,
    ) -> Vec<(Owner, Prestress, Vec<f64>)> {
        let owners = tendons(model).map(|(index, _)| Owner::Reinforcement(index));
        let stresses = |owner| {
            let members = self.members(owner).into_iter();
            let values = members.flat_map(|(group, _)| self.groups[group].block.initial_stresses());
            (owner, Prestress::Stress, values.collect())
        };
        owners
            .filter(|owner| self.schedule.life(owner.item()).added == Some(stage))
            .map(stresses)
            .collect()
    }

    pub(super) fn rejoin_tendons(
        &mut self,
        states: &[(Owner, TendonState)],
        displacements: &[f64],
    ) {
        let mut local = Vec::new();
        for &(owner, state) in states {
            for group in self.groups.iter_mut().filter(|group| group.owner == Some(owner)) {
                group.gather(displacements, &mut local);
                group.block.set_tendon_state(state, &local);
            }
        }
    }

    /// For each tendon the force at each point, or nothing while it is out of the structure.
    pub(crate) fn tendon_forces(&self, model: &Model) -> Vec<Vec<f64>> {
        let forces = |(index, tendon): (usize, &Tendon)| {
            let points = self.results(Owner::Reinforcement(index)).into_iter();
            points
                .filter(|point| point.is_present)
                .map(|point| point.stress[0] * tendon.area())
                .collect()
        };
        tendons(model).map(forces).collect()
    }
}
