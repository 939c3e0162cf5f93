//! The supports and loads of each stage, as equations and nodal forces.

mod cases;
mod forces;
mod spans;
mod wheels;

use ferrocrete_elements::{Component, Vector};
use ferrocrete_solvers::{DisplacementControl, LoadControl, Solver};

pub(crate) use cases::{CaseForces, Restraints};
pub(super) use spans::FixedEndForces;
pub(crate) use wheels::Roadway;

use super::{
    Resolver, Row, Structure,
    equations::{Equations, Restraint},
    staging::{Events, Supports},
};
use crate::{
    Item, ModelError, Stage,
    definition::{Growth, LoadKind},
    error::Blame,
};

/// One stage, ready to be solved.
#[derive(Debug)]
pub(crate) struct Loading {
    pub(crate) equations: Equations,
    /// The forces at a load factor of 1.
    pub(crate) forces: Row,
    /// What those loads add to the section forces of beams.
    pub(crate) spans: FixedEndForces,
    /// The sum of the resultants of those loads.
    pub(crate) resultant: f64,
    pub(crate) measure: Measure,
    pub(crate) solver: Solver,
    pub(crate) events: Events,
}

/// How a stage's loads make one load and one displacement, whose product is their work.
#[derive(Debug, Clone)]
pub(crate) struct Measure {
    /// The displacement.
    pub(crate) displacement: Row,
    /// If displacements are prescribed, the motion whose work with the reactions is the load.
    pub(crate) motion: Option<Row>,
    /// The direction in which the loads push, on the whole.
    pub(crate) direction: Vector,
    /// The solver sees a length and a force. For a stage that only turns, the user sees that
    /// length over this lever, and that force times it. Otherwise it is 1.
    pub(crate) lever: f64,
}

/// The prescribed displacements of a stage.
#[derive(Default)]
struct Drive {
    restraints: Vec<Restraint>,
    /// The movement of their nodes at a load factor of 1.
    motion: Row,
    /// The largest of them as a length, and the row that reads it.
    largest: Option<(f64, Row)>,
}

impl Loading {
    /// A stage that runs to failure ends, at the latest, at this share of the model's size.
    pub(crate) const LARGEST_MOVEMENT: f64 = 0.05;

    /// All stages of the resolver's model, so that their errors show before the first step.
    pub(crate) fn of_all_stages(
        resolver: &Resolver,
        structure: &Structure,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Self>, ModelError> {
        let model = resolver.model;
        if model.stages().is_empty() {
            return Err(ModelError::new(Item::Model, "it has no stages, so nothing loads it"));
        }
        let mut supports = Supports::new(model.supports().len());
        let (whole, mut lasting) = (resolver, Vec::new());
        let mut held = Vec::new();
        let mut loadings = Vec::new();
        for (index, stage) in model.stages().iter().enumerate() {
            let resolver = &whole.in_stage(&structure.schedule, index);
            let supported = supports.in_stage((&structure.schedule, index), resolver, whole)?;
            if index == 0 {
                lasting = constraint_restraints(whole)?;
            }
            if stage.changes.releases_displacements {
                held.clear();
            }
            let drive = Drive::new(resolver, index, stage)?;
            lasting.extend(plate_restraints(resolver, index, stage)?);
            let restraints = [&supported[..], &lasting, &drive.restraints, &held].concat();
            loadings.push(Self::new(
                resolver,
                structure,
                (index, stage),
                &restraints,
                &drive,
                warnings,
            )?);
            held.extend(drive.restraints.into_iter().map(|old| Restraint {
                rate: 0.0,
                source: None,
                ..old
            }));
        }
        Ok(loadings)
    }

    fn new(
        resolver: &Resolver,
        structure: &Structure,
        (index, stage): (usize, &Stage),
        restraints: &[Restraint],
        drive: &Drive,
        warnings: &mut Vec<String>,
    ) -> Result<Self, ModelError> {
        let (item, mesh, count) =
            (Item::Stage(index), resolver.model.mesh(), resolver.dofs.count());
        let (events, mut solver) =
            Events::new(resolver.model, structure, index, restraints).blame(item)?;
        let equations = Equations::new(&events.is_absent, restraints).map_err(|clash| {
            let place = resolver.dofs.place(clash.dof, mesh);
            ModelError::new(
                clash.source,
                format!(
                    "it contradicts a support, a constraint or another displacement at {place}"
                ),
            )
        })?;

        let (mut total, mut resultant) = (vec![0.0; count], 0.0);
        let mut spans = FixedEndForces::default();
        spans::Spans { resolver, structure, fixed_end: &mut spans }
            .weight_of_new_beams(index)
            .blame(item)?;
        for (number, load) in stage.loads().iter().enumerate() {
            let forces = forces::nodal_forces(&load.0, resolver, structure, &mut spans, warnings);
            let forces =
                Row::from_dense(&forces.blame(Item::Load { stage: index, index: number })?);
            resultant += magnitude(resolver, &forces);
            forces.add_to(&mut total, 1.0);
        }
        let forces = Row::from_dense(&total);

        let measured = drive.largest.as_ref().map_or(&forces, |(_, row)| row);
        let only_turns = measured.0.iter().all(|&(dof, _)| resolver.dofs.is_rotation(dof));
        let lever = if only_turns { resolver.dofs.lever() } else { 1.0 };
        let limit = match stage.growth {
            Growth::InFull => None,
            Growth::ToFailure { limit: None } => Some(Self::LARGEST_MOVEMENT * mesh.size()),
            Growth::ToFailure { limit: Some(limit) } => Some(
                ferrocrete_materials::require::positive("displacement limit", limit).blame(item)?
                    * lever,
            ),
        };
        let measure = if let Some((largest, displacement)) = &drive.largest {
            if let Some(limit) = limit {
                solver = solver.with_control(LoadControl, limit / largest).blame(item)?;
            }
            // Passing the motion through the equations makes it respect every support.
            let (mut wanted, mut motion) = (vec![0.0; count], vec![0.0; count]);
            drive.motion.add_to(&mut wanted, 1.0);
            equations.expand(&equations.unknowns(&wanted), 1.0, &mut motion);
            let motion = Some(Row::from_dense(&motion).scaled(1.0 / largest));
            Measure {
                displacement: displacement.clone(),
                motion,
                lever,
                direction: sum(resolver, displacement),
            }
        } else if resultant > 0.0 {
            let displacement = forces.scaled(1.0 / resultant);
            if let Some(limit) = limit {
                let mut reduced = vec![0.0; equations.free().len()];
                equations.reduce(&total, &mut reduced);
                let control =
                    DisplacementControl::new(Row::from_dense(&reduced).scaled(1.0 / resultant).0);
                let control = control.map_err(|_| "its forces act on supports only").blame(item)?;
                solver = solver.with_control(control, limit).blame(item)?;
            }
            Measure { direction: sum(resolver, &displacement), displacement, motion: None, lever }
        } else if !stage.changes.is_empty() {
            Measure {
                displacement: Row::default(),
                motion: None,
                direction: Vector::zeros(),
                lever: 1.0,
            }
        } else {
            return Err(ModelError::new(item, "it has no load that differs from zero"));
        };
        Ok(Self { equations, forces, spans, resultant, measure, solver, events })
    }
}

/// The restraints that keep these rows at zero.
fn still(rows: Vec<Row>, source: Item) -> impl Iterator<Item = Restraint> {
    rows.into_iter().map(move |row| Restraint { row, rate: 0.0, source: Some(source) })
}

/// What the constraints ask for.
fn constraint_restraints(resolver: &Resolver) -> Result<Vec<Restraint>, ModelError> {
    let mut restraints = Vec::new();
    for (index, constraint) in resolver.model.constraints().iter().enumerate() {
        let source = Item::Constraint(index);
        restraints.extend(still(resolver.constraint_ties(constraint).blame(source)?, source));
    }
    Ok(restraints)
}

/// What the rigid loading plates of a stage ask for.
fn plate_restraints(
    resolver: &Resolver,
    stage_index: usize,
    stage: &Stage,
) -> Result<Vec<Restraint>, ModelError> {
    let mut restraints = Vec::new();
    for (index, load) in stage.loads().iter().enumerate() {
        if let LoadKind::Force { target, direction, .. }
        | LoadKind::Displacement { target, direction, .. } = &load.0
        {
            let source = Item::Load { stage: stage_index, index };
            restraints
                .extend(still(resolver.plate_ties(target, &[*direction]).blame(source)?, source));
        }
    }
    Ok(restraints)
}

impl Drive {
    fn new(resolver: &Resolver, stage_index: usize, stage: &Stage) -> Result<Self, ModelError> {
        let mut drive = Self::default();
        for (index, load) in stage.loads().iter().enumerate() {
            let LoadKind::Displacement { target, direction, value } = &load.0 else {
                continue;
            };
            let source = Item::Load { stage: stage_index, index };
            if !value.is_finite() {
                return Err(ModelError::new(source, forces::NOT_FINITE));
            }
            let resolved = resolver.resolve(target, *direction).blame(source)?;
            let lever = if direction.is_rotation() { resolver.dofs.lever() } else { 1.0 };
            let length = value.abs() * lever;
            if length > drive.largest.as_ref().map_or(0.0, |(largest, _)| *largest) {
                drive.largest = Some((length, resolved.mean().scaled(lever.copysign(*value))));
            }
            drive.motion.0.extend(resolved.unit_motion.scaled(*value).0);
            let restraint = |row| Restraint { row, rate: *value, source: Some(source) };
            drive.restraints.extend(resolved.rows.into_iter().map(restraint));
        }
        Ok(drive)
    }
}

/// The vector sum of the translational entries.
fn sum(resolver: &Resolver, row: &Row) -> Vector {
    let along = |axis| {
        row.0
            .iter()
            .filter(|(dof, _)| resolver.dofs.component(*dof) == Some(axis))
            .map(|term| term.1)
            .sum()
    };
    Component::TRANSLATIONS.map(along).into()
}

/// The size of a load: its resultant, or the sum of its nodal forces where those nearly cancel.
fn magnitude(resolver: &Resolver, forces: &Row) -> f64 {
    let gross: f64 = forces.0.iter().map(|(_, force)| force.abs()).sum();
    let net = sum(resolver, forces).norm();
    if net > 0.01 * gross { net } else { gross }
}
