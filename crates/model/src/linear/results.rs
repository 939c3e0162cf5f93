//! What a linear analysis finds.

use std::sync::{Mutex, PoisonError};

use ferrocrete_elements::{Vector, add_reinforcement_forces};

use super::{Buckling, Envelope, LinearAnalysis, Mode, solution::Solution};
use crate::{
    Item, Model, ModelError, Snapshot,
    assembly::{Owner, Structure},
};

/// A load case, a position of a vehicle, or a combination.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The name. With a vehicle, it says where that stands.
    pub name: String,
    /// The number. Combinations follow the highest of the others.
    pub number: usize,
    /// The index of its combination, if it is one.
    pub combination: Option<usize>,
    /// The index of each vehicle that moves in it, and its front axle's distance from the start.
    pub stops: Vec<(usize, f64)>,
    /// The sum of its forces, without the model's symmetry factor.
    pub load: Vector,
    /// The largest magnitude of any component of any node's displacement.
    pub largest_displacement: f64,
    /// The norm of the out-of-balance forces. For a combination it is an upper bound.
    pub residual: f64,
    /// The largest residual that counts as equilibrium.
    pub tolerance: f64,
    /// The value of each monitor of the model.
    pub monitors: Vec<f64>,
    /// The solved cases that it is the sum of, with their factors.
    pub(super) terms: Vec<(usize, f64)>,
}

impl Case {
    pub(super) fn new(
        name: String,
        number: usize,
        stops: Vec<(usize, f64)>,
        terms: Vec<(usize, f64)>,
    ) -> Self {
        Self {
            name,
            number,
            combination: None,
            stops,
            load: Vector::zeros(),
            largest_displacement: 0.0,
            residual: 0.0,
            tolerance: 0.0,
            monitors: Vec::new(),
            terms,
        }
    }

    /// Whether round-off has left it in equilibrium.
    pub fn is_converged(&self) -> bool {
        self.residual <= self.tolerance
    }

    /// Its value of a quantity, from those of the solved cases.
    #[inline]
    pub(super) fn sum(&self, columns: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, factor)| factor * columns[column]).sum()
    }
}

/// The cases, envelopes and modes of a [`LinearAnalysis`].
///
/// It keeps the displacements of every case, and works out a case's stresses on request.
#[derive(Debug)]
pub struct LinearResults {
    pub(super) model: Model,
    pub(super) analysis: LinearAnalysis,
    pub(super) structure: Mutex<Structure>,
    pub(super) solution: Solution,
    pub(super) dofs: usize,
    pub(super) cases: Vec<Case>,
    pub(super) envelopes: Vec<Envelope>,
    pub(super) frequencies: Vec<Mode>,
    pub(super) buckling: Vec<Buckling>,
    pub(super) warnings: Vec<String>,
}

impl LinearResults {
    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What was asked for.
    pub fn analysis(&self) -> &LinearAnalysis {
        &self.analysis
    }

    /// The number of free degrees of freedom at the nodes.
    pub fn dofs(&self) -> usize {
        self.dofs
    }

    /// The load cases and positions of vehicles by their numbers, and then the combinations.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// The index of the case of this name.
    pub fn case_named(&self, name: &str) -> Option<usize> {
        self.cases.iter().position(|case| case.name == name)
    }

    /// The envelopes.
    pub fn envelopes(&self) -> &[Envelope] {
        &self.envelopes
    }

    /// The modes of vibration, the lowest first.
    pub fn frequencies(&self) -> &[Mode] {
        &self.frequencies
    }

    /// The modes of each case whose buckling was asked for.
    pub fn buckling(&self) -> &[Buckling] {
        &self.buckling
    }

    /// What the user should know.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The displacements, reactions, section forces and stresses in the case of this index.
    ///
    /// # Errors
    /// If there is no such case.
    pub fn snapshot(&self, case: usize) -> Result<Snapshot, ModelError> {
        let missing = || ModelError::new(Item::Model, format!("it has no case of index {case}"));
        self.state(self.cases.get(case).ok_or_else(missing)?)
    }

    /// The unloaded structure, which shows where its sections and points lie.
    ///
    /// # Errors
    /// If a material fails.
    pub fn at_rest(&self) -> Result<Snapshot, ModelError> {
        self.state(&Case::new(String::new(), 0, Vec::new(), Vec::new()))
    }

    fn state(&self, case: &Case) -> Result<Snapshot, ModelError> {
        let (model, solution) = (&self.model, &self.solution);
        let mut structure = self.structure.lock().unwrap_or_else(PoisonError::into_inner);
        let count = structure.dofs.count();
        let displacements: Vec<f64> = (0..count).map(|dof| case.sum(solution.at(dof))).collect();
        let (mut reactions, mut loads) = (vec![0.0; count], vec![0.0; count]);
        solution.reactions.iter().for_each(|(&dof, row)| reactions[dof] = case.sum(row));

        let mut sections = vec![Vec::new(); model.parts().len()];
        let mut parts = vec![Vec::new(); model.parts().len()];
        let mut reinforcement = vec![Vec::new(); model.reinforcement().len()];
        let mut shares = Vec::new();
        for groups in structure.probes(model).chunk_by_mut(|a, b| a.owner == b.owner) {
            let (sections, points) = match groups[0].owner {
                Owner::Part(index) => (&mut sections[index], &mut parts[index]),
                Owner::Reinforcement(index) => (&mut shares, &mut reinforcement[index]),
            };
            let mut first = 0;
            for probe in groups {
                probe.displace(&|_, dof| displacements[dof])?;
                let (mut own_sections, mut own_points) = (probe.sections(), probe.points());
                own_sections.iter_mut().for_each(|section| section.element += first);
                own_points.iter_mut().for_each(|point| point.element += first);
                sections.append(&mut own_sections);
                points.append(&mut own_points);
                first += probe.elements().count();
            }
        }
        add_reinforcement_forces(&mut sections, &shares);
        for &(column, factor) in &case.terms {
            let forces = &solution.actions[column].forces;
            forces.nodal.add_to(&mut loads, factor);
            for (part, sections) in sections.iter_mut().enumerate() {
                forces.spans.correct(part, sections, factor);
            }
        }
        let dofs = &structure.dofs;
        Ok(Snapshot {
            displacements: dofs.nodal_vectors(&displacements),
            reactions: dofs.nodal_vectors(&reactions),
            loads: dofs.nodal_vectors(&loads),
            rotations: dofs.nodal_rotations(&displacements),
            reaction_moments: dofs.nodal_moments(&reactions),
            load_moments: dofs.nodal_moments(&loads),
            sections,
            parts,
            reinforcement,
        })
    }
}
