//! The changes of one stage, checked and looked up in the structure.

use std::{collections::BTreeMap, fmt};

use ferrocrete_elements::{Prestress, TendonState, Vector};
use ferrocrete_materials::Clock;
use ferrocrete_solvers::{Solver, Steps};

use super::Schedule;
use crate::{
    Field, Item, Model, Sampled, Stage,
    assembly::{
        Owner, Structure,
        equations::{Equations, Restraint},
    },
    definition::Growth,
    error::Problem,
};

/// What happens in a stage besides its loads.
#[derive(Debug)]
pub(crate) struct Events {
    pub(super) stage: usize,
    pub(crate) clock: Clock,
    /// Whether anything comes or goes.
    pub(super) alters_the_structure: bool,
    /// For each degree of freedom, whether it is out of the structure.
    pub(crate) is_absent: Vec<bool>,
    /// The equations in which only the degrees of freedom that are new can move.
    pub(super) newcomers: Option<Equations>,
    /// The acceleration that its loads add at a factor of 1.
    pub(super) gravity: Vector,
    /// What comes or goes, with the density that this adds.
    pub(super) densities: Vec<(Owner, f64)>,
    pub(super) prestress: Vec<(Owner, Prestress, Vec<f64>)>,
    pub(super) tendon_states: Vec<(Owner, TendonState)>,
    pub(super) heating: Vec<Heating>,
    /// The share of the stage that its first step takes, roughly.
    pub(super) first_step: f64,
}

/// The temperature field of one part or reinforcement.
pub(super) struct Heating {
    /// Its groups, and the number of points in each.
    pub(super) members: Vec<(usize, usize)>,
    pub(super) field: Sampled,
}

impl Heating {
    pub(super) fn at(&self, time: f64) -> Vec<f64> {
        let mut values = vec![0.0; self.members.iter().map(|member| member.1).sum()];
        (self.field)(time, &mut values);
        values
    }
}

impl fmt::Debug for Heating {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Heating").field("members", &self.members).finish_non_exhaustive()
    }
}

impl Events {
    const ABSOLUTE_ZERO: f64 = -273.15;

    /// The events of a stage, and its solver with the time steps in it.
    pub(crate) fn new(
        model: &Model,
        structure: &Structure,
        index: usize,
        restraints: &[Restraint],
    ) -> Result<(Self, Solver), Problem> {
        let (stage, schedule) = (&model.stages()[index], &structure.schedule);
        check_control(stage)?;
        let clock = schedule.clock(index);
        let (mut solver, mut first_step) = (stage.solver().clone(), 1e-3);
        if stage.changes.until.is_some() {
            let sizes = time_steps(model, schedule, index)?;
            first_step = sizes[0] / (clock.end() - clock.start());
            // A load that falls with time has not passed a peak.
            solver = solver.with_steps(Steps::in_proportion(&sizes).map_err(text)?);
            solver = solver.with_peak_rule(None);
        }
        let density = |owner: Owner| {
            let life = schedule.life(owner.item());
            let sign =
                f64::from(life.added == Some(index)) - f64::from(life.removed == Some(index));
            let density = sign * owner.name_and_material(model).1.density()?;
            (density != 0.0).then_some((owner, density))
        };
        let is_absent = structure.absent_dofs(index);
        let events = Self {
            stage: index,
            clock,
            alters_the_structure: stage.changes.alter_the_structure(),
            newcomers: newcomers(structure, index, &is_absent, restraints),
            is_absent,
            gravity: stage.gravity(),
            densities: Owner::all(model).filter_map(density).collect(),
            prestress: [
                prestress(model, structure, stage, clock)?,
                structure.stressing(model, index),
            ]
            .concat(),
            tendon_states: schedule.tendon_states(model, index),
            heating: heating(model, structure, index)?,
            first_step,
        };
        Ok((events, solver))
    }

    /// Whether the internal forces change with the load factor while the nodes stand still.
    pub(super) fn drive_the_material(&self) -> bool {
        self.clock.end() > self.clock.start() || !self.heating.is_empty()
    }

    /// The day at a load factor. It is exact at both ends.
    pub(super) fn time_at(&self, factor: f64) -> f64 {
        let (start, end) = (self.clock.start(), self.clock.end());
        if (factor - 1.0).abs() < 1e-12 { end } else { start + factor * (end - start) }
    }
}

/// Changes fade as the load factor goes to 1, so it must end there.
fn check_control(stage: &Stage) -> Result<(), Problem> {
    let is_controlled = stage
        .control
        .as_ref()
        .is_some_and(|control| control.length.is_some() || stage.changes.until.is_some());
    let is_open = stage.growth != Growth::InFull || stage.solver().is_sequentially_linear();
    if stage.changes.are_gradual() && (is_open || is_controlled) {
        return Err("it changes the structure, its temperature or the time, so its load factor \
                    must go to 1: put those changes in a stage of their own"
            .into());
    }
    Ok(())
}

fn time_steps(model: &Model, schedule: &Schedule, index: usize) -> Result<Vec<f64>, Problem> {
    let only_waits = |stage: &Stage| {
        let changes = &stage.changes;
        stage.loads().is_empty()
            && changes.temperatures.is_empty()
            && !changes.alter_the_structure()
    };
    let stages = &model.stages()[..=index];
    let last_change = match stages.iter().rposition(|stage| !only_waits(stage)) {
        Some(stage) if stage < index => schedule.clock(stage).end(),
        stage => schedule.clock(stage.unwrap_or(0)).start(),
    };
    let (stage, clock) = (&stages[index], schedule.clock(index));
    stage.changes.time_steps.sizes(clock, last_change, !only_waits(stage)).map_err(text)
}

fn newcomers(
    structure: &Structure,
    stage: usize,
    is_absent: &[bool],
    restraints: &[Restraint],
) -> Option<Equations> {
    let was_absent = structure.absent_dofs(stage.checked_sub(1)?);
    let stays: Vec<bool> = was_absent.iter().zip(is_absent).map(|(was, is)| !was || *is).collect();
    if stays.iter().all(|&stays| stays) {
        return None;
    }
    let own = restraints.iter().filter(|held| held.row.0.iter().all(|&(dof, _)| !stays[dof]));
    Equations::new(&stays, &own.cloned().collect::<Vec<_>>()).ok()
}

/// The parts and reinforcement of a name.
fn owners(model: &Model, name: &str) -> Result<Vec<Owner>, Problem> {
    let items = Schedule::named(model, name)?;
    if items.iter().all(|item| matches!(item, Item::Support(_))) {
        return Err(format!("{name:?} is a support, which has no material"));
    }
    Ok(Owner::all(model).filter(|owner| items.contains(&owner.item())).collect())
}

fn sample(
    structure: &Structure,
    members: Vec<(usize, usize)>,
    field: &dyn Field,
) -> Result<Heating, Problem> {
    Ok(Heating { field: field.sample(&structure.points(&members)).map_err(text)?, members })
}

fn prestress(
    model: &Model,
    structure: &Structure,
    stage: &Stage,
    clock: Clock,
) -> Result<Vec<(Owner, Prestress, Vec<f64>)>, Problem> {
    let mut all = Vec::new();
    for (name, kind, field) in &stage.changes.prestress {
        for owner in owners(model, name)? {
            let values = sample(structure, structure.members(owner), &**field)?.at(clock.start());
            if !values.iter().all(|value| value.is_finite()) {
                return Err(format!("the prestress of {name:?} is not finite"));
            }
            all.push((owner, *kind, values));
        }
    }
    Ok(all)
}

fn heating(model: &Model, structure: &Structure, stage: usize) -> Result<Vec<Heating>, Problem> {
    let (mut all, clock) = (BTreeMap::new(), structure.schedule.clock(stage));
    for (name, field) in &model.stages()[stage].changes.temperatures {
        let named = name.as_ref().map(|name| owners(model, name)).transpose()?;
        let is_meant = |owner: &Owner| named.as_ref().is_none_or(|named| named.contains(owner));
        for (index, owner) in Owner::all(model).enumerate().filter(|(_, owner)| is_meant(owner)) {
            if !structure.schedule.life(owner.item()).covers(stage) {
                continue;
            }
            let groups = structure.groups().iter().enumerate();
            let members = groups.filter(|(_, group)| group.owner == Some(owner));
            let members = members.map(|(index, group)| (index, group.block.points().len()));
            let heating = sample(structure, members.collect(), &**field)?;
            let is_possible = |value: &f64| value.is_finite() && *value > Events::ABSOLUTE_ZERO;
            if let Some(value) = heating.at(clock.end()).iter().find(|value| !is_possible(value)) {
                return Err(format!("a temperature of {value} °C is impossible"));
            }
            all.insert(index, heating);
        }
    }
    Ok(all.into_values().collect())
}

fn text(error: impl fmt::Display) -> Problem {
    error.to_string()
}
