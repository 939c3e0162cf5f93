//! One block among the degrees of freedom of a structure.

use std::ops::Range;

use ferrocrete_elements::{Block, ElementError};
use ferrocrete_materials::{Clock, Stiffness};

use super::{Owner, Presence, Standing};

/// A block with its place in the structure: one task for a thread.
#[derive(Debug)]
pub(crate) struct Group {
    /// `None` for the springs of the supports.
    pub(in crate::assembly) owner: Option<Owner>,
    pub(in crate::assembly) block: Box<dyn Block>,
    pub(in crate::assembly) presence: Presence,
    pub(in crate::assembly) standing: Standing,
    /// The degrees of freedom of one element after another.
    pub(super) dofs: Vec<u32>,
    /// Each element's range in `dofs`.
    pub(super) elements: Vec<Range<usize>>,
    /// The [scale](super::DofTable::scale) of each of `dofs`, or nothing if all are 1.
    pub(super) scales: Vec<f64>,
    pub(super) displacements: Vec<f64>,
    pub(super) forces: Vec<f64>,
}

impl Group {
    /// The degrees of freedom of each element.
    pub(crate) fn elements(&self) -> impl Iterator<Item = &[u32]> {
        self.elements.iter().map(|range| &self.dofs[range.clone()])
    }

    /// The number of entries in the matrices of all its elements.
    pub(super) fn entry_count(&self) -> usize {
        self.elements.iter().map(|range| range.len().pow(2)).sum()
    }

    pub(in crate::assembly) fn update(
        &mut self,
        displacements: &[f64],
        clock: Clock,
        mut stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), ElementError> {
        if self.standing.is_out {
            self.forces.fill(0.0);
            stiffness.into_iter().for_each(|(_, matrices)| matrices.fill(0.0));
            return Ok(());
        }
        let mut local = std::mem::take(&mut self.displacements);
        self.gather(displacements, &mut local);
        self.displacements = local;
        let request = stiffness.as_mut().map(|(kind, matrices)| (*kind, &mut **matrices));
        self.block.update(&self.displacements, clock, &mut self.forces, request)?;
        if let Some((_, matrices)) = stiffness {
            self.scale_matrices(matrices);
        }
        Ok(())
    }

    /// The true displacements of each element, from the stored ones of the structure.
    pub(in crate::assembly) fn gather(&self, displacements: &[f64], local: &mut Vec<f64>) {
        local.clear();
        local.extend(self.dofs.iter().map(|&dof| displacements[dof as usize]));
        local.iter_mut().zip(&self.standing.origin).for_each(|(value, origin)| *value -= origin);
        local.iter_mut().zip(&self.scales).for_each(|(value, scale)| *value *= scale);
    }

    /// Adds the true forces of each element to the stored ones of the structure.
    pub(super) fn scatter(&self, values: &[f64], into: &mut [f64]) {
        let each = values.iter().zip(&self.dofs);
        if self.scales.is_empty() {
            each.for_each(|(value, &dof)| into[dof as usize] += value);
        } else {
            each.zip(&self.scales)
                .for_each(|((value, &dof), scale)| into[dof as usize] += value * scale);
        }
    }

    /// Makes the block's element matrices relate stored displacements to stored forces.
    pub(crate) fn scale_matrices(&self, matrices: &mut [f64]) {
        let mut entries = matrices.iter_mut();
        for scales in self.elements.iter().filter_map(|range| self.scales.get(range.clone())) {
            for column in scales {
                scales.iter().zip(&mut entries).for_each(|(row, entry)| *entry *= row * column);
            }
        }
    }
}
