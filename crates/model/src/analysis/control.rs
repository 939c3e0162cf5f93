//! From a stage's control, given by geometry, to its solver.

use ferrocrete_solvers::{Control, Convergence, DisplacementControl, Solver, StopRule};

use super::gauges::opening;
use crate::{
    Item, Model, ModelError, Stage, StageControl,
    assembly::{Loading, Resolver, Row},
    definition::{ControlKind, Growth},
    error::{Blame, Problem},
};

/// The default limit of iterations with a sub-incremented law. Its stress jumps within them, so
/// there is no energy to descend, and they converge soon or never.
const WITHOUT_DESCENT: usize = 50;

/// Completes the solver of each stage. Where the control has a sign, which only the first solution
/// can settle, this also returns the solver with the opposite one.
pub(super) fn apply_to_all_stages(
    resolver: &Resolver,
    loadings: &mut [Loading],
) -> Result<Vec<Option<Solver>>, ModelError> {
    let stages = resolver.model.stages().iter().zip(loadings).enumerate();
    stages
        .map(|(index, (stage, loading))| apply(resolver, stage, loading).blame(Item::Stage(index)))
        .collect()
}

fn apply(
    resolver: &Resolver,
    stage: &Stage,
    loading: &mut Loading,
) -> Result<Option<Solver>, Problem> {
    let far = Loading::LARGEST_MOVEMENT * resolver.model.mesh().size();
    let convergence = loading.solver.convergence();
    if is_sub_incremented(resolver.model)
        && convergence.max_iterations() == Convergence::default().max_iterations()
    {
        let convergence = convergence.with_max_iterations(WITHOUT_DESCENT).map_err(text)?;
        loading.solver = loading.solver.clone().with_convergence(convergence);
    }
    let Some(control) = &stage.control else {
        let is_forced = stage.growth == Growth::InFull && loading.measure.motion.is_none();
        if is_forced && loading.solver.runaway_displacement().is_none() {
            loading.solver = loading.solver.clone().with_runaway_displacement(far).map_err(text)?;
        }
        return Ok(None);
    };
    if loading.solver.is_sequentially_linear() {
        return Err(
            "a sequentially linear analysis goes from event to event, and takes no control".into(),
        );
    }
    let limit = match stage.growth {
        Growth::InFull if control.length.is_some() => Ok(StopRule::NONE),
        Growth::InFull => StopRule::factor(1.0),
        Growth::ToFailure { limit } => {
            StopRule::displacement(limit.map_or(far, |limit| limit * loading.measure.lever))
        }
    };
    let plan = Plan { solver: loading.solver.clone(), control, limit: limit.map_err(text)? };
    let by_row = |row: Row| -> Result<_, Problem> {
        let [ahead, back] = [1.0, -1.0].map(|sign| in_unknowns(&row.scaled(sign), loading));
        Ok((plan.with(ahead?)?, Some(plan.with(back?)?)))
    };
    let (solver, reversed) = match &control.kind {
        ControlKind::Displacement(target, direction) => {
            by_row(resolver.resolve(target, *direction)?.mean())?
        }
        ControlKind::Opening(ends, direction) => by_row(opening(resolver, ends, *direction)?)?,
        ControlKind::ArcLength(method) => (plan.with(*method)?, None),
        ControlKind::Dissipation(method) => (plan.with(*method)?, None),
    };
    loading.solver = solver;
    Ok(reversed)
}

fn is_sub_incremented(model: &Model) -> bool {
    let laws = model.parts().iter().map(|part| part.material.instantaneous().describe());
    laws.flat_map(|law| law.parameters).any(|(_, value)| value == "SubIncremented")
}

/// A stage's solver and its end.
struct Plan<'a> {
    solver: Solver,
    control: &'a StageControl,
    limit: StopRule,
}

impl Plan<'_> {
    fn with(&self, control: impl Control) -> Result<Solver, Problem> {
        let solver = self.solver.clone();
        match self.control.length {
            Some(length) => {
                solver.with_stop_rule(self.limit).with_control(control, length).map_err(text)
            }
            None => Ok(solver.with_control_until(control, self.limit)),
        }
    }
}

/// The row as a sum of the unknowns and the load factor.
fn in_unknowns(row: &Row, loading: &Loading) -> Result<DisplacementControl, Problem> {
    let (mut weights, mut factor_weight) = (vec![0.0; loading.equations.free().len()], 0.0);
    for &(dof, weight) in &row.0 {
        factor_weight += weight * loading.equations.rate(dof);
        for &(unknown, share) in loading.equations.terms(dof) {
            weights[unknown as usize] += weight * share;
        }
    }
    // What supports hold cancels only to round-off.
    let weights = weights.into_iter().enumerate().filter(|(_, weight)| weight.abs() > 1e-10);
    DisplacementControl::with_prescribed(weights, factor_weight).map_err(|_| {
        "its control cannot move: it is supported, or its two ends are the same".into()
    })
}

fn text(error: impl std::fmt::Display) -> Problem {
    error.to_string()
}
