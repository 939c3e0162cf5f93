//! The matrices of a linear structure, and the one factorisation of its stiffness.

mod given;
mod inverse;
mod probe;

use std::collections::BTreeMap;

use ferrocrete_materials::Stiffness;
use ferrocrete_solvers::{LinearError, SparseMatrix};
pub(crate) use given::MakeSolver;
use inverse::Inverse;
pub(crate) use inverse::Task;
pub(crate) use probe::Probe;
pub(super) use probe::scattered;

use super::{
    Levers, Owner, Row, Stiffest, Structure,
    equations::Equations,
    matrix::{Scatter, add_restrained, pattern, pattern_with},
    structure::Group,
};
use crate::{Item, Model, ModelError, error::Blame};

/// K = Tᵀ (Σ Kₑ) T, factorised.
#[derive(Debug)]
pub(crate) struct ElasticSystem {
    pub(crate) equations: Equations,
    pub(crate) stiffness: SparseMatrix,
    pub(crate) solver: Inverse,
    /// The rows of Σ Kₑ at the degrees of freedom that are restrained or on springs.
    pub(crate) held: BTreeMap<usize, Held>,
    scatter: Scatter,
}

/// One row of Σ Kₑ, in two parts.
#[derive(Debug, Default)]
pub(crate) struct Held {
    pub(crate) elements: Row,
    pub(crate) springs: Row,
}

impl ElasticSystem {
    /// `restrained` gives the degrees of freedom that the restraints of the `equations` involve.
    pub(crate) fn new(
        model: &Model,
        structure: &mut Structure,
        equations: Equations,
        restrained: impl Iterator<Item = usize>,
        task: Task,
    ) -> Result<Self, ModelError> {
        let springs = structure.groups.iter().filter(|group| group.owner.is_none());
        let sprung = springs.flat_map(Group::elements).flatten().map(|&dof| dof as usize);
        let mut held: BTreeMap<usize, Held> =
            restrained.chain(sprung).map(|dof| (dof, Held::default())).collect();
        let mut stiffness = pattern(structure, &equations).blame(Item::Model)?;
        let scatter = Scatter::new(structure, &equations, &stiffness);

        let (rest, mut unused) = (vec![0.0; structure.dofs.count()], vec![0.0; stiffness.size()]);
        let (trial, mut expected) = (scattered(rest.len()), Vec::new());
        let mut assemble = scatter.assembler(&equations, &mut stiffness, &mut unused);
        let outcome = structure.stiffness(&rest, Stiffness::Elastic, |group, matrices| {
            assemble(group, matrices);
            expected.push(columns(group, matrices).map(|c| dot(c, &trial)).collect::<Vec<_>>());
            for (dof, dofs, entries) in columns(group, matrices) {
                let Some(Held { elements, springs }) = held.get_mut(&dof) else { continue };
                let terms = dofs.iter().zip(entries).map(|(&dof, &entry)| (dof as usize, entry));
                let row = if group.owner.is_some() { elements } else { springs };
                row.0.extend(terms.filter(|term| term.1 != 0.0));
            }
        });
        drop(assemble);
        outcome.blame(Item::Model)?;
        structure.check_linearity(model, &trial, &expected)?;

        let solver = Inverse::new(&stiffness, task).map_err(|error| match error {
            LinearError::Singular { equation } => {
                let place = structure.dofs.place(equations.free()[equation], model.mesh());
                let free = format!("the structure is not held: it can move freely at {place}");
                Stiffest::blame(structure.stiffest(model, &rest), free)
            }
            other => other.to_string(),
        });
        Ok(Self { equations, solver: solver.blame(Item::Model)?, stiffness, held, scatter })
    }

    /// Tᵀ (Σ Aₑ) T, for the element matrices that `of` gives. It also hands each column of each
    /// of those to `visit`, with its own degree of freedom and those of its rows.
    pub(crate) fn assemble(
        &self,
        model: &Model,
        structure: &mut Structure,
        mut of: impl FnMut(&mut Probe) -> Result<Option<Vec<f64>>, ModelError>,
        mut visit: impl FnMut(usize, &[u32], &[f64]),
    ) -> Result<SparseMatrix, ModelError> {
        let (mut matrix, mut unused) = (self.stiffness.clone(), vec![0.0; self.stiffness.size()]);
        matrix.values_mut().fill(0.0);
        let mut assemble = self.scatter.assembler(&self.equations, &mut matrix, &mut unused);
        for group in &mut structure.groups {
            let owner: Option<Owner> = group.owner;
            let own = match owner {
                Some(owner) => of(&mut Probe::new(model, owner, group, &structure.dofs))?,
                None => None,
            };
            let size = group.elements().map(|dofs| dofs.len().pow(2)).sum();
            let mut matrices = own.unwrap_or_else(|| vec![0.0; size]);
            group.scale_matrices(&mut matrices);
            assemble(group, &matrices);
            columns(group, &matrices).for_each(|(dof, dofs, entries)| visit(dof, dofs, entries));
        }
        drop(assemble);
        Ok(matrix)
    }

    /// Adds to −K_σ the share of the forces that rigid bodies carry under these `displacements`.
    pub(crate) fn soften_by_levers(
        &self,
        softening: SparseMatrix,
        (structure, levers): (&Structure, &Levers),
        displacements: &[f64],
        mut loads: Vec<f64>,
    ) -> Result<SparseMatrix, LinearError> {
        if levers.is_empty() {
            return Ok(softening);
        }
        // The stiffness keeps its own pattern, so that asking for modes changes no case.
        let mut matrix =
            pattern_with(structure, &self.equations, &levers.unknowns(&self.equations))?;
        for (column, ends) in softening.column_starts().windows(2).enumerate() {
            for at in ends[0] as usize..ends[1] as usize {
                matrix.add(softening.rows()[at] as usize, column, softening.values()[at])?;
            }
        }
        let mut unbalanced = vec![0.0; loads.len()];
        for (&dof, Held { elements, springs }) in &self.held {
            unbalanced[dof] = loads[dof] - elements.dot(displacements) - springs.dot(displacements);
        }
        for (dofs, entries) in levers.stiffness(&unbalanced, true) {
            add_restrained(&self.equations, &dofs, (-entries).as_slice(), &mut matrix, &mut loads);
        }
        Ok(matrix)
    }
}

/// A column of an element's matrix: its degree of freedom, those of its rows, and its entries.
type Column<'a> = (usize, &'a [u32], &'a [f64]);

fn columns<'a>(group: &'a Group, mut matrices: &'a [f64]) -> impl Iterator<Item = Column<'a>> {
    let places = group.elements().flat_map(|dofs| dofs.iter().map(move |&dof| (dof, dofs)));
    places.map(move |(dof, dofs)| {
        let entries;
        (entries, matrices) = matrices.split_at(dofs.len());
        (dof as usize, dofs, entries)
    })
}

fn dot((_, dofs, entries): Column, values: &[f64]) -> f64 {
    dofs.iter().zip(entries).map(|(&dof, entry)| entry * values[dof as usize]).sum()
}
