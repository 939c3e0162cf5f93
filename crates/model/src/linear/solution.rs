//! The displacements and reactions of all columns.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::{
    Item, ModelError,
    assembly::{CaseForces, ElasticSystem, Row},
    error::Blame,
};

/// The columns that are solved together. It is fixed, so that threads do not change round-off.
const PANEL: usize = 48;

/// What acts in one column.
#[derive(Debug)]
pub(super) struct Action {
    pub(super) forces: CaseForces,
    /// ū.
    pub(super) motion: Row,
}

/// Each quantity is a row, which holds its value in every column.
#[derive(Debug)]
pub(super) struct Solution {
    pub(super) actions: Vec<Action>,
    displacements: Vec<f64>,
    /// At the degrees of freedom that have one.
    pub(super) reactions: BTreeMap<usize, Vec<f64>>,
    /// For each column, the norms of its residual and of its right-hand side.
    pub(super) norms: Vec<[f64; 2]>,
}

impl Solution {
    /// Solves K x = Tᵀ (F − K ū), and forms u = T x + ū and R = K u − F.
    pub(super) fn new(
        system: &ElasticSystem,
        actions: Vec<Action>,
        dof_count: usize,
    ) -> Result<Self, ModelError> {
        let (width, mut displacements, mut norms) = (actions.len(), Vec::new(), Vec::new());
        displacements.try_reserve_exact(dof_count * width).map_err(|_| {
            ModelError::new(Item::Model, format!("there is no memory for {width} load cases"))
        })?;
        displacements.resize(dof_count * width, 0.0);
        for batch in actions.chunks(PANEL * system.solver.threads()) {
            let panels: Vec<_> =
                batch.par_chunks(PANEL).map(|panel| solve(system, panel)).collect();
            for panel in panels {
                let (unknowns, own) = panel?;
                for (dof, row) in displacements.chunks_exact_mut(width).enumerate() {
                    for &(unknown, weight) in system.equations.terms(dof) {
                        let solved = &unknowns[unknown as usize * own.len()..][..own.len()];
                        add_scaled(&mut row[norms.len()..], weight, solved);
                    }
                }
                norms.extend(own);
            }
        }
        if norms.as_flattened().iter().any(|norm| !norm.is_finite()) {
            return Err(ModelError::new(Item::Model, "its loads are too large to compute with"));
        }
        for (column, action) in actions.iter().enumerate() {
            action.motion.0.iter().for_each(|&(dof, u)| displacements[dof * width + column] += u);
        }

        let mut solution = Self { actions, displacements, reactions: BTreeMap::new(), norms };
        let resisted = system.held.iter().map(|(&dof, held)| (dof, solution.read(&held.elements)));
        solution.reactions = resisted.collect();
        for (column, action) in solution.actions.iter().enumerate() {
            for (dof, force) in &action.forces.nodal.0 {
                solution.reactions.entry(*dof).and_modify(|row| row[column] -= force);
            }
        }
        Ok(solution)
    }

    pub(super) fn width(&self) -> usize {
        self.actions.len()
    }

    /// The stored displacement of one degree of freedom.
    pub(super) fn at(&self, dof: usize) -> &[f64] {
        &self.displacements[dof * self.width()..][..self.width()]
    }

    /// A linear form of the displacements.
    pub(super) fn read(&self, form: &Row) -> Vec<f64> {
        let mut values = vec![0.0; self.width()];
        form.0.iter().for_each(|&(dof, weight)| add_scaled(&mut values, weight, self.at(dof)));
        values
    }

    /// A linear form of the reactions.
    pub(super) fn read_reactions(&self, form: &Row) -> Vec<f64> {
        let mut values = vec![0.0; self.width()];
        for (dof, weight) in &form.0 {
            add_scaled(&mut values, *weight, self.reactions.get(dof).map_or(&[], |row| row));
        }
        values
    }
}

/// The unknowns of some columns, row by row, and their norms.
fn solve(
    system: &ElasticSystem,
    panel: &[Action],
) -> Result<(Vec<f64>, Vec<[f64; 2]>), ModelError> {
    let width = panel.len();
    let mut loads = vec![0.0; system.stiffness.size() * width];
    for (column, action) in panel.iter().enumerate() {
        let mut add = |forces: &Row, factor: f64| {
            for &(dof, force) in &forces.0 {
                for &(unknown, weight) in system.equations.terms(dof) {
                    loads[unknown as usize * width + column] += factor * weight * force;
                }
            }
        };
        add(&action.forces.nodal, 1.0);
        for (dof, value) in &action.motion.0 {
            add(&system.held[dof].elements, -value);
            add(&system.held[dof].springs, -value);
        }
    }
    let mut unknowns = loads.clone();
    system.solver.solve_columns(&system.stiffness, &mut unknowns, width).blame(Item::Model)?;
    let (resisted, mut sums) =
        (system.stiffness.multiply_columns(&unknowns, width), vec![[0.0; 2]; width]);
    for (loads, resisted) in loads.chunks_exact(width).zip(resisted.chunks_exact(width)) {
        for ((sums, load), resisted) in sums.iter_mut().zip(loads).zip(resisted) {
            *sums = [sums[0] + (load - resisted).powi(2), sums[1] + load * load];
        }
    }
    Ok((unknowns, sums.into_iter().map(|sums| sums.map(f64::sqrt)).collect()))
}

fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}
