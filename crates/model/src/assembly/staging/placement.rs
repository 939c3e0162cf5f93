//! Where the nodes of a new part start from.

use ferrocrete_materials::{Clock, History, Stiffness};
use ferrocrete_solvers::{Cholesky, LinearSolver, SystemError};

use crate::assembly::{
    Structure,
    equations::Equations,
    matrix::{add_restrained, pattern},
};

impl Structure {
    /// Moves the new nodes of a stage so that the new elements fit the deformed structure with
    /// the least elastic energy. A segment of a cantilever thus continues its tangent.
    ///
    /// Stresses do not depend on this, since strains count from birth. Pictures and large
    /// displacements do. Nodes stay put if the new elements alone do not hold them.
    pub(super) fn place_new_nodes(
        &mut self,
        (stage, clock): (usize, Clock),
        equations: &Equations,
        displacements: &mut [f64],
    ) -> Result<(), SystemError> {
        let mut matrix = pattern(self, equations)?;
        let (rest, mut unused) = (vec![0.0; displacements.len()], vec![0.0; matrix.size()]);
        let mut forces = rest.clone();
        for group in self.groups.iter_mut().filter(|g| g.presence.life.added == Some(stage)) {
            let mut matrices = vec![0.0; group.elements().map(|dofs| dofs.len().pow(2)).sum()];
            group.standing.is_out = false;
            group.update(&rest, clock, Some((Stiffness::Elastic, &mut matrices)))?;
            group.block.history(History::Revert);
            let mut matrices = &matrices[..];
            for dofs in group.elements() {
                let entries;
                (entries, matrices) = matrices.split_at(dofs.len().pow(2));
                add_restrained(equations, dofs, entries, &mut matrix, &mut unused);
                for (&column, entries) in dofs.iter().zip(entries.chunks_exact(dofs.len())) {
                    for (&row, entry) in dofs.iter().zip(entries) {
                        forces[row as usize] -= entry * displacements[column as usize];
                    }
                }
            }
        }
        let (mut solver, mut change) = (Cholesky::new(), vec![0.0; matrix.size()]);
        equations.reduce(&forces, &mut change);
        if !change.is_empty()
            && solver.factorise(&matrix).is_ok()
            && solver.free_equation(&matrix).is_none()
        {
            solver.solve(&matrix, &mut change)?;
            equations.expand(&change, 0.0, displacements);
        }
        Ok(())
    }
}
