//! Whether a stored state belongs to the structure that has read it.

use ferrocrete_materials::History;
use ferrocrete_solvers::SystemError;

use crate::assembly::StageSystem;

impl StageSystem {
    /// By how much the elements' forces at the accepted state differ from those that were stored
    /// with it, as a share of their size.
    pub(crate) fn mismatch(&mut self) -> Result<f64, SystemError> {
        self.impose(self.accepted.factor)?;
        let (state, mut forces) = (&self.accepted, vec![0.0; self.held.len()]);
        self.structure.internal_forces(&state.displacements, &mut forces)?;
        self.structure.history(History::Revert);
        let stored = state.external.iter().zip(&state.unbalanced).map(|(all, rest)| all - rest);
        let change = norm(stored.zip(forces).map(|(stored, own)| stored - own));
        // Prestress and heat balance at the nodes, so the size is taken before the sum.
        let size = norm(self.structure.groups.iter().flat_map(|own| own.forces.iter().copied()));
        Ok(if change == 0.0 { 0.0 } else { change / size.max(self.transition.force_scale) })
    }
}

fn norm(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|value| value * value).sum::<f64>().sqrt()
}
