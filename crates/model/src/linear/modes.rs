//! Natural frequencies and linear buckling.

use std::f64::consts::TAU;

use ferrocrete_elements::{Component, Vector};
use ferrocrete_solvers::{SparseMatrix, lowest_modes};

use crate::{
    Item, Model, ModelError,
    assembly::{ElasticSystem, Levers, Owner, Probe, Structure},
    error::Blame,
};

const MOST_MODES: usize = 200;

/// A mode of vibration or of buckling.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// The frequency, in cycles for each unit of time, or the factor on the loads.
    pub value: f64,
    /// The shape at each node. Its largest component is 1, unless it mainly turns the nodes.
    pub displacements: Vec<Vector>,
    /// The rotations that go with it.
    pub rotations: Vec<Vector>,
    /// For vibration, the effective mass along x, y and z as a share of the whole mass.
    pub mass_shares: Option<Vector>,
}

/// The lowest modes in which a structure buckles under a multiple of one case.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Buckling {
    /// The index of the case.
    pub case: usize,
    /// The modes with a positive factor, the lowest first.
    pub modes: Vec<Mode>,
}

pub(super) struct Modes<'a> {
    pub(super) model: &'a Model,
    pub(super) structure: &'a mut Structure,
    pub(super) system: &'a ElasticSystem,
    pub(super) warnings: &'a mut Vec<String>,
}

impl Modes<'_> {
    /// K φ = ω² M φ.
    pub(super) fn vibration(&mut self, count: usize) -> Result<Vec<Mode>, ModelError> {
        let (model, dofs) = (self.model, &self.structure.dofs);
        let axis_of =
            |dof| Component::TRANSLATIONS.iter().position(|&k| dofs.component(dof) == Some(k));
        let axes: Vec<Option<usize>> = (0..dofs.count()).map(axis_of).collect();
        let mass_of = |probe: &mut Probe| {
            let (name, material) = probe.owner.name_and_material(model);
            let mass = material.density().zip(probe.block().mass());
            if mass.is_none() && matches!(probe.owner, Owner::Part(_)) {
                self.warnings.push(format!("{name}: it has no density, or no mass, in vibration"));
            }
            Ok(mass.map(|(density, mass)| mass.into_iter().map(|m| m * density).collect()))
        };
        // M r, for a unit movement r of the whole structure along each axis.
        let mut inertia = vec![Vector::zeros(); axes.len()];
        let mass = self.system.assemble(model, self.structure, mass_of, |dof, rows, entries| {
            let Some(axis) = axes[dof] else { return };
            rows.iter().zip(entries).for_each(|(&row, entry)| inertia[row as usize][axis] += entry);
        })?;
        if mass.values().iter().all(|entry| *entry == 0.0) {
            return Err(ModelError::new(Item::Frequencies, "they need a material with a density"));
        }
        let along = inertia.iter().zip(&axes);
        let total: Vector = along.filter_map(|(m, &k)| Some(Vector::ith(k?, m[k?]))).sum();

        let modes = self.solve(&mass, count, Item::Frequencies)?;
        if modes.len() < count {
            self.warnings.push(format!("the mesh has only {} natural frequencies", modes.len()));
        }
        let mode = |(value, shape): (f64, Vec<f64>)| {
            // φ · K φ = 1, so φ · M φ = 1 / ω².
            let excited: Vector = inertia.iter().zip(&shape).map(|(m, u)| m * *u).sum();
            let share = |l: f64, mass: f64| if mass > 0.0 { value * l * l / mass } else { 0.0 };
            let mass_shares = Some(excited.zip_map(&total, share));
            Mode { mass_shares, ..self.mode(value.sqrt() / TAU, shape) }
        };
        Ok(modes.into_iter().map(mode).collect())
    }

    /// (K + λ K_σ) φ = 0, with the stresses of these stored `displacements`, and the forces
    /// that they and the `loads` put on the `levers`.
    pub(super) fn buckling(
        &mut self,
        (name, displacements, loads): (&str, &[f64], Vec<f64>),
        levers: &Levers,
        count: usize,
        item: Item,
    ) -> Result<Vec<Mode>, ModelError> {
        let model = self.model;
        let of = |probe: &mut Probe| {
            probe.displace(&|_, dof| -displacements[dof])?;
            let matrices = probe.geometric_stiffness();
            if matrices.is_none() && matches!(probe.owner, Owner::Part(_)) {
                let name = probe.owner.name_and_material(model).0;
                self.warnings.push(format!("{name}: its stresses play no part in buckling"));
            }
            Ok(matrices)
        };
        let softening = self.system.assemble(model, self.structure, of, |_, _, _| {})?;
        let softening =
            self.system.soften_by_levers(softening, (self.structure, levers), displacements, loads);
        let mut modes = self.solve(&softening.blame(item)?, count, item)?;
        // Round-off in a structure without compression gives factors that no theory of small
        // displacements reaches.
        let largest = displacements.iter().fold(0.0, |most, u| u.abs().max(most));
        modes.retain(|(factor, _)| factor * largest < 1e4 * model.mesh().size());
        if modes.len() < count {
            let found = modes.len();
            self.warnings.push(format!("{name}: {found} of {count} buckling modes were found"));
        }
        Ok(modes.into_iter().map(|(factor, shape)| self.mode(factor, shape)).collect())
    }

    /// Each eigenvalue, with its shape at all degrees of freedom.
    fn solve(
        &self,
        other: &SparseMatrix,
        count: usize,
        item: Item,
    ) -> Result<Vec<(f64, Vec<f64>)>, ModelError> {
        if !(1..=MOST_MODES).contains(&count) {
            let problem =
                format!("the number of modes must be from 1 to {MOST_MODES}, not {count}");
            return Err(ModelError::new(item, problem));
        }
        let factor =
            self.system.solver.factor().ok_or("modes need the direct solver").blame(item)?;
        let pairs = lowest_modes(factor, other, count).blame(item)?;
        let expanded = |unknowns: &[f64]| {
            let mut shape = vec![0.0; self.structure.dofs.count()];
            self.system.equations.expand(unknowns, 0.0, &mut shape);
            shape
        };
        Ok(pairs.into_iter().map(|pair| (pair.value, expanded(&pair.vector))).collect())
    }

    fn mode(&self, value: f64, mut shape: Vec<f64>) -> Mode {
        let dofs = &self.structure.dofs;
        let weighted = |dof: usize| {
            let is_translation = dofs.component(dof).is_some() && !dofs.is_rotation(dof);
            shape[dof].abs() * if is_translation { 1.0 } else { 1e-3 }
        };
        let leader = (0..shape.len()).max_by(|&a, &b| weighted(a).total_cmp(&weighted(b)));
        let size = leader.map_or(1.0, |dof| shape[dof]);
        shape.iter_mut().for_each(|u| *u /= size);
        let (displacements, rotations) = (dofs.nodal_vectors(&shape), dofs.nodal_rotations(&shape));
        Mode { value, displacements, rotations, mass_shares: None }
    }
}
