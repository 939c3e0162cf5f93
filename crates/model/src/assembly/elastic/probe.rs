//! The linear response of elements, read from their own update.
//!
//! Laws inside a fibre section or a bond cannot be swapped for linear ones. So displacements are
//! scaled down until every law is on its initial slope, and the results are scaled up again.

use ferrocrete_elements::{Block, PointResult, SectionForces, SectionResult};
use ferrocrete_materials::{Clock, History, PointReport, StressState};

use crate::{
    Model, ModelError,
    assembly::{Owner, Structure, dofs::DofTable, structure::Group},
    error::Blame,
};

/// The largest displacement that elements see, as a share of the model's lever.
const SMALL: f64 = 1e-10;

/// One group of a part or reinforcement, which can be moved by itself.
pub(crate) struct Probe<'a> {
    pub(crate) owner: Owner,
    name: &'a str,
    group: &'a mut Group,
    dofs: &'a DofTable,
    /// The true displacements that the block last saw, and its forces.
    local: Vec<f64>,
    forces: Vec<f64>,
    /// What turns its results into those of the displacements that were asked for.
    gain: f64,
}

impl<'a> Probe<'a> {
    pub(super) fn new(
        model: &'a Model,
        owner: Owner,
        group: &'a mut Group,
        dofs: &'a DofTable,
    ) -> Self {
        let zeros = vec![0.0; group.elements().map(<[u32]>::len).sum()];
        let name = owner.name_and_material(model).0;
        Self { owner, name, group, dofs, local: zeros.clone(), forces: zeros, gain: 0.0 }
    }

    /// The degrees of freedom of each element.
    pub(crate) fn elements(&self) -> impl Iterator<Item = &[u32]> {
        self.group.elements()
    }

    pub(crate) fn block(&self) -> &dyn Block {
        &*self.group.block
    }

    /// Gives each unknown the stored displacement for its place in its element and its degree of
    /// freedom.
    pub(crate) fn displace(
        &mut self,
        value: &dyn Fn(usize, usize) -> f64,
    ) -> Result<(), ModelError> {
        let unknowns = || self.group.elements().flat_map(|dofs| dofs.iter().enumerate());
        self.local.clear();
        self.local.extend(unknowns().map(|(slot, &dof)| value(slot, dof as usize)));
        let largest = self.local.iter().fold(0.0, |most, u| u.abs().max(most));
        self.gain = largest / (SMALL * self.dofs.lever());
        let shrink = if self.gain.is_normal() { 1.0 / self.gain } else { 0.0 };
        for (u, (_, &dof)) in self.local.iter_mut().zip(unknowns()) {
            *u *= shrink * self.dofs.scale(dof as usize);
        }
        let block = &mut self.group.block;
        block
            .update(&self.local, Clock::default(), &mut self.forces, None)
            .blame(self.owner.item())?;
        block.history(History::Accept);
        Ok(())
    }

    pub(crate) fn sections(&self) -> Vec<SectionResult> {
        let mut sections = self.block().section_forces(&self.local);
        for section in &mut sections {
            match &mut section.forces {
                SectionForces::Beam(values) => *values = values.map(|value| value * self.gain),
                SectionForces::Shell(values) => *values = values.map(|value| value * self.gain),
                _ => {}
            }
        }
        sections
    }

    /// The stresses and strains, without those of the bond of a bar.
    pub(crate) fn points(&self) -> Vec<PointResult> {
        let mut points = self.block().results();
        if matches!(self.owner, Owner::Reinforcement(_)) {
            points.retain(|point| point.stress_state != StressState::Interface);
        }
        for point in &mut points {
            point.stress *= self.gain;
            point.strain *= self.gain;
            point.condition = PointReport::default();
        }
        points
    }

    pub(crate) fn geometric_stiffness(&self) -> Option<Vec<f64>> {
        let matrices = self.block().geometric_stiffness()?;
        Some(matrices.into_iter().map(|entry| entry * self.gain).collect())
    }

    /// Compares the forces at ± `trial` with those of the stiffness.
    fn check(&mut self, trial: &[f64], expected: &[f64]) -> Result<(), ModelError> {
        let tolerance = 1e-3 * expected.iter().fold(0.0, |most, force| force.abs().max(most));
        for sign in [1.0, -1.0] {
            self.displace(&|_, dof| sign * trial[dof])?;
            let scales = self.elements().flatten().map(|&dof| self.dofs.scale(dof as usize));
            let forces =
                self.forces.iter().zip(scales).map(|(f, scale)| sign * self.gain * f * scale);
            if forces.zip(expected).any(|(force, expected)| (force - expected).abs() > tolerance) {
                let problem = format!(
                    "{:?} is not linear under small loads: it is prestrained, or its stiffness in \
                     tension and compression differs. In place of a fibre beam, take an elastic \
                     beam of the same section",
                    self.name
                );
                return Err(ModelError::new(self.owner.item(), problem));
            }
        }
        Ok(())
    }
}

impl Structure {
    /// The groups of all parts and reinforcement, in order.
    pub(crate) fn probes<'a>(&'a mut self, model: &'a Model) -> Vec<Probe<'a>> {
        let dofs = &self.dofs;
        let probe = |group: &'a mut Group| Some(Probe::new(model, group.owner?, group, dofs));
        self.groups.iter_mut().filter_map(probe).collect()
    }

    /// Refuses elements whose forces are not those `expected` of their group at `trial`.
    pub(super) fn check_linearity(
        &mut self,
        model: &Model,
        trial: &[f64],
        expected: &[Vec<f64>],
    ) -> Result<(), ModelError> {
        for (group, expected) in self.groups.iter_mut().zip(expected) {
            if let Some(owner) = group.owner {
                Probe::new(model, owner, group, &self.dofs).check(trial, expected)?;
            }
        }
        Ok(())
    }
}

/// Displacements with no pattern.
pub(in crate::assembly) fn scattered(count: usize) -> Vec<f64> {
    (0..count).map(|dof| (1.0 + (dof % 9973).pow(2) as f64).sin()).collect()
}
