//! The supports and loads of each stage, as equations and nodal forces.

mod cases;
mod doubts;
mod forces;
mod measure;
mod spans;
mod wheels;

use ferrocrete_solvers::{Convergence, DisplacementControl, LoadControl, Norm, Solver};

pub(crate) use cases::{CaseForces, Restraints};
pub(crate) use measure::Measure;
use measure::{Share, magnitude, sum};
pub(crate) use spans::FixedEndForces;
pub(crate) use wheels::Roadway;

use super::{
    Bearings, Levers, Resolver, Row, Structure,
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
    /// What large displacements add to those.
    pub(super) levers: Levers,
    pub(super) bearings: Bearings,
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

/// The prescribed displacements of a stage.
#[derive(Default)]
struct Drive {
    restraints: Vec<Restraint>,
    /// The movement of their nodes at a load factor of 1.
    motion: Row,
    /// The largest of them as a length, the row that reads it, and whether it is a rotation.
    largest: Option<(f64, Row, bool)>,
    /// For each that moves, the row that reads it times its value, in lengths.
    shares: Vec<Share>,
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
        let mut shares = Vec::new();
        for (number, load) in stage.loads().iter().enumerate() {
            let item = Item::Load { stage: index, index: number };
            let applied = forces::nodal_forces(&load.0, resolver, structure, &mut spans, warnings)
                .blame(item)?;
            let forces = Row::from_dense(&applied.forces);
            resultant += magnitude(resolver, &forces);
            forces.add_to(&mut total, 1.0);
            // A force along a rigid arm gains a lever as that turns.
            let may_turn =
                resolver.model.has_large_displacements() && Levers::bear(restraints, &forces);
            if !(may_turn || applied.is_in_span) {
                warnings.extend(doubts::on_supports_alone(item, load, &forces, &equations));
            }
            let is_moment =
                matches!(load.0, LoadKind::Force { direction, .. } if direction.is_rotation());
            shares.push(Share { row: forces, is_moment, gross: applied.gross });
        }
        warnings.extend(doubts::grows_along(resolver, (item, stage), &shares));
        let forces = Row::from_dense(&total);

        let measure = if let Some((largest, displacement, is_rotation)) = &drive.largest {
            // Passing the motion through the equations makes it respect every support.
            let (mut wanted, mut motion) = (vec![0.0; count], vec![0.0; count]);
            drive.motion.add_to(&mut wanted, 1.0);
            equations.expand(&equations.unknowns(&wanted), 1.0, &mut motion);
            let motion = Row::from_dense(&motion).scaled(1.0 / largest);
            let scaled = |share: &Share| Share { row: share.row.scaled(1.0 / largest), ..*share };
            let shares: Vec<Share> = drive.shares.iter().map(scaled).collect();
            Measure::of_motion(resolver, &shares, (displacement, *is_rotation), motion)
        } else if resultant > 0.0 {
            Measure::of_forces(resolver, &shares, &forces, resultant)
        } else if !stage.changes.is_empty() {
            Measure::none()
        } else {
            return Err(ModelError::new(item, "it has no load that differs from zero"));
        };
        let limit = match stage.growth {
            Growth::InFull => None,
            Growth::ToFailure { limit: None } => Some(Self::LARGEST_MOVEMENT * mesh.size()),
            Growth::ToFailure { limit: Some(limit) } => Some(
                ferrocrete_materials::require::positive("displacement limit", limit).blame(item)?
                    * measure.lever,
            ),
        };
        if let Some((limit, (largest, ..))) = limit.zip(drive.largest.as_ref()) {
            solver = solver.with_control(LoadControl, limit / largest).blame(item)?;
        } else if let Some(limit) = limit.filter(|_| resultant > 0.0) {
            let mut reduced = vec![0.0; equations.free().len()];
            equations.reduce(&total, &mut reduced);
            let control =
                DisplacementControl::new(Row::from_dense(&reduced).scaled(1.0 / resultant).0);
            let control = control.map_err(|_| "its forces act on supports only").blame(item)?;
            solver = solver.with_control(control, limit).blame(item)?;
        }
        let mut levers = Levers::default();
        if resolver.model.has_large_displacements() {
            let led = limit.and(measure.motion.is_none().then_some(&forces));
            let control = stage.control.as_ref().map_or(led.cloned(), |own| resolver.leader(own));
            let (own, control) = ((restraints, &equations), control.unwrap_or_default());
            levers = Levers::new(resolver.model, own, &events.is_absent, &control, warnings);
            let is_forced = limit.is_none() && stage.control.is_none() && measure.motion.is_none();
            if is_forced && (resultant > 0.0 || !levers.is_empty()) {
                solver = with_settled_sway(solver);
            }
        }
        let bearings = Bearings::new(restraints);
        Ok(Self { equations, levers, bearings, forces, spans, resultant, measure, solver, events })
    }
}

/// A residual that is small beside the force on a column may be large beside the force that sways
/// it. So the default test also waits for a correction below a hundredth of the step.
fn with_settled_sway(solver: Solver) -> Solver {
    match Convergence::default().with_norm(Norm::Displacement, 0.01) {
        Ok(own) if solver.convergence() == Convergence::default() => solver.with_convergence(own),
        _ => solver,
    }
}

/// What the constraints ask for.
fn constraint_restraints(resolver: &Resolver) -> Result<Vec<Restraint>, ModelError> {
    let mut restraints = Vec::new();
    for (index, constraint) in resolver.model.constraints().iter().enumerate() {
        let source = Item::Constraint(index);
        let ties = resolver.constraint_ties(constraint).blame(source)?;
        restraints.extend(ties.into_iter().map(|tie| tie.asked_by(source)));
    }
    restraints.extend(resolver.turn_ties());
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
            let ties = resolver.plate_ties(target, &[*direction]).blame(source)?;
            restraints.extend(ties.into_iter().map(|tie| tie.asked_by(source)));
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
            let is_moment = direction.is_rotation();
            let lever = if is_moment { resolver.dofs.lever() } else { 1.0 };
            let length = value.abs() * lever;
            if length > drive.largest.as_ref().map_or(0.0, |(largest, ..)| *largest) {
                let row = resolved.mean().scaled(lever.copysign(*value));
                drive.largest = Some((length, row, is_moment));
            }
            let row = resolved.mean().scaled(lever * lever * value);
            drive.shares.extend((length > 0.0).then_some(Share { row, is_moment, gross: 0.0 }));
            drive.motion.0.extend(resolved.unit_motion.scaled(*value).0);
            let restraint =
                |row| Restraint { rate: *value, ..Restraint::still(row).asked_by(source) };
            drive.restraints.extend(resolved.rows.into_iter().map(restraint));
        }
        Ok(drive)
    }
}
