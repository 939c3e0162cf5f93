//! Putting elements into the structure, and taking them out.

use ferrocrete_elements::{ElementError, IntegrationPoint, Prestress};
use ferrocrete_materials::Clock;
use serde::{Deserialize, Serialize};

use super::Life;
use crate::assembly::{Owner, Structure, structure::Group};

/// The stages in which the elements of a group exist.
#[derive(Debug, Clone, Default)]
pub(crate) struct Presence {
    pub(crate) life: Life,
    /// The elements of a bar that are out while they have no concrete, and when that is.
    pub(super) exposures: Vec<(usize, Life)>,
}

impl Presence {
    pub(crate) fn new(life: Life) -> Self {
        Self { life, exposures: Vec::new() }
    }
}

/// How a group stands now. Checkpoints store it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Standing {
    /// Whether all its elements are out, so that its block is left alone.
    pub(crate) is_out: bool,
    /// For a block that cannot be born by itself, the displacements at which it was added.
    pub(crate) origin: Vec<f64>,
}

impl Group {
    /// Whether each element is in the structure in a stage.
    pub(super) fn presence_in(&self, stage: usize) -> Vec<bool> {
        let mut is_present = vec![self.presence.life.covers(stage); self.elements().count()];
        for (element, life) in &self.presence.exposures {
            is_present[*element] &= !life.covers(stage);
        }
        is_present
    }

    /// Makes the elements those of `stage`. New ones are free of stress at these displacements.
    pub(super) fn enter(&mut self, stage: usize, displacements: &[f64]) {
        let is_new = self.presence.life.added == Some(stage);
        self.standing.is_out = !self.presence.life.covers(stage);
        if self.standing.is_out || (!is_new && self.presence.exposures.is_empty()) {
            return;
        }
        let (is_present, mut local) = (self.presence_in(stage), Vec::new());
        self.gather(displacements, &mut local);
        if is_new {
            self.block.set_presence(&vec![false; is_present.len()], &local);
        }
        if !self.block.set_presence(&is_present, &local) {
            let origin = self.elements().flatten().map(|&dof| displacements[dof as usize]);
            self.standing.origin = origin.collect();
        }
    }
}

impl Structure {
    /// For each degree of freedom, whether it is out of the structure in a stage. Only parts keep
    /// a node in: bars and springs cannot hold one alone.
    pub(crate) fn absent_dofs(&self, stage: usize) -> Vec<bool> {
        let mut is_absent = vec![!self.schedule.is_constant(); self.dofs.count()];
        for group in self.groups().iter().filter(|group| group.presence.life.covers(stage)) {
            let is_part = matches!(group.owner, Some(Owner::Part(_)));
            for dof in group.elements().flatten().map(|&dof| dof as usize) {
                is_absent[dof] &= !is_part && self.dofs.component(dof).is_some();
            }
        }
        self.dofs.turns().iter().for_each(|turn| turn.follow_its_nodes(&self.dofs, &mut is_absent));
        is_absent
    }

    /// The groups that make up `owner` as it was built, and the number of points in each.
    pub(super) fn members(&self, owner: Owner) -> Vec<(usize, usize)> {
        let is_tie = |index| self.ties.iter().any(|tie| tie.group == index);
        let own = self.groups().iter().enumerate().filter(|(_, group)| group.owner == Some(owner));
        // The bond of a bar that slips, and its links across joints, are not the bar itself.
        let is_bar = |group: &Group| group.block.points().iter().any(|point| point.axis.is_some());
        own.filter(|(index, group)| {
            !is_tie(*index) && (matches!(owner, Owner::Part(_)) || is_bar(group))
        })
        .map(|(index, group)| (index, group.block.points().len()))
        .collect()
    }

    /// The points of some groups, in order.
    pub(super) fn points(&self, members: &[(usize, usize)]) -> Vec<IntegrationPoint> {
        members.iter().flat_map(|&(index, _)| self.groups[index].block.points()).collect()
    }

    /// Stretches the points of `owner` that are in the structure.
    pub(super) fn prestress(
        &mut self,
        owner: Owner,
        (kind, values): (Prestress, &[f64]),
        clock: Clock,
    ) -> Result<(), ElementError> {
        let mut values = values.iter().copied().map(Some);
        for (index, count) in self.members(owner) {
            let own: Vec<Option<f64>> = values.by_ref().take(count).collect();
            self.groups[index].block.prestress(kind, &own, clock)?;
        }
        Ok(())
    }
}
