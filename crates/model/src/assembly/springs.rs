//! Elastic supports.

use ferrocrete_elements::{Block, Dof, ElementError, PointResult};
use ferrocrete_materials::{Clock, History, Saved, Stiffness, Stored, require};

use super::{Resolver, Row, rows::components_of};
use crate::{Support, definition::SupportKind, error::Problem};

/// A spring to the ground, with the energy k (w · u)² / 2.
#[derive(Debug, Clone)]
struct Spring {
    stiffness: f64,
    /// w.
    row: Row,
}

/// The springs of one support, each as an element.
#[derive(Debug, Clone, Default)]
pub(super) struct Springs {
    springs: Vec<Spring>,
    dofs: Vec<Vec<Dof>>,
}

impl Springs {
    pub(super) fn new(resolver: &Resolver, support: &Support) -> Result<Self, Problem> {
        let springs = springs_of(resolver, support)?;
        let dof = |&(dof, _): &(usize, f64)| resolver.dofs.name(dof);
        let dofs = springs.iter().map(|spring| spring.row.0.iter().filter_map(dof).collect());
        Ok(Self { dofs: dofs.collect(), springs })
    }

    /// Adds the forces that the springs exert on the structure.
    pub(super) fn add_reactions(&self, displacements: &[f64], reactions: &mut [f64]) {
        for Spring { stiffness, row } in &self.springs {
            row.add_to(reactions, -stiffness * row.dot(displacements));
        }
    }
}

fn springs_of(resolver: &Resolver, support: &Support) -> Result<Vec<Spring>, Problem> {
    let positive = |name, value| require::positive(name, value).map_err(|error| error.to_string());
    let mut springs = Vec::new();
    match &support.kind {
        SupportKind::Fixed(_) => {}
        SupportKind::Elastic { direction, stiffness } => {
            let rows = resolver.resolve(&support.target, *direction)?.rows;
            let stiffness = positive("stiffness", *stiffness)? / rows.len() as f64;
            springs.extend(rows.into_iter().map(|row| Spring { stiffness, row }));
        }
        SupportKind::Bedding { sides, modulus } => {
            let modulus = positive("modulus", *modulus)?;
            resolver.integrate(sides, None, |at| {
                let row = resolver.row(at.shares(), &components_of(&at.sample.normal))?;
                springs.push(Spring { stiffness: modulus * at.sample.measure * at.thickness, row });
                Ok(())
            })?;
        }
    }
    Ok(springs)
}

impl Block for Springs {
    fn dofs(&self) -> Vec<Vec<Dof>> {
        self.dofs.clone()
    }

    fn update(
        &mut self,
        displacements: &[f64],
        _: Clock,
        forces: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), ElementError> {
        let (mut displacements, mut forces) = (displacements.iter(), forces.iter_mut());
        let mut entries = stiffness.map(|(_, matrices)| matrices.iter_mut());
        for Spring { stiffness, row } in &self.springs {
            let weights = || row.0.iter().map(|term| term.1);
            let stretch: f64 = weights().zip(&mut displacements).map(|(w, u)| w * u).sum();
            for (weight, force) in weights().zip(&mut forces) {
                *force = stiffness * stretch * weight;
            }
            if let Some(entries) = &mut entries {
                let products = weights().flat_map(|a| weights().map(move |b| a * b));
                products.zip(entries).for_each(|(product, entry)| *entry = stiffness * product);
            }
        }
        Ok(())
    }

    fn history(&mut self, _: History) {}

    fn results(&self) -> Vec<PointResult> {
        Vec::new()
    }

    fn save(&self) -> Saved<'_> {
        Saved::new(())
    }

    fn restore(&mut self, from: Stored) -> Result<(), ElementError> {
        Ok(from.read()?)
    }
}
