//! Running a model, step by step.

mod checkpoint;
mod control;
mod fingerprint;
mod gauges;
mod peak;
pub(crate) mod plausibility;
mod restart;
#[cfg(test)]
mod tests;
mod zeros;

use std::{collections::VecDeque, ops::ControlFlow};

pub use checkpoint::{Checkpoint, CheckpointError};
use ferrocrete_solvers::{End, FailureCause, Iteration, Observer, Path, Solver, Step, StepFailure};
use fingerprint::Fingerprint;
pub(crate) use gauges::Gauge;
use gauges::Gauges;
use peak::{Peak, Watched};
use zeros::Zeros;

use crate::{
    CurveQuantities, Failure, Item, Model, ModelError, Results, Snapshot, StepResult, StopReason,
    assembly::{Loading, Owner, Resolver, StageSystem, Stiffest, Structure},
    error::Blame,
    results::Circumstances,
};

impl Model {
    /// Analyses the model to its end. To look at it between steps, use an [`Analysis`].
    ///
    /// # Errors
    /// As [`Analysis::new`]. A step that finds no equilibrium is no error: the results then hold
    /// the steps before it, and [`Results::stop_reason`] says what happened.
    pub fn run(&self) -> Result<Results, ModelError> {
        let mut analysis = Analysis::new(self)?;
        while analysis.step().is_some() {}
        Ok(analysis.finish())
    }
}

/// An analysis in progress. It can be inspected after any step, and ended at any time.
pub struct Analysis {
    model: Model,
    system: StageSystem,
    path: Path,
    later_stages: VecDeque<Loading>,
    /// For each stage whose control has a sign, the solver with the opposite one.
    reversed: Vec<Option<Solver>>,
    gauges: Gauges,
    zeros: Zeros,
    /// The fingerprint of the supports and loads.
    loading_marks: Fingerprint,
    /// The load factor that each stage so far has reached.
    factors: Vec<f64>,
    dofs: usize,
    steps: Vec<StepResult>,
    peak: Option<Peak>,
    warnings: Vec<String>,
    stop_reason: Option<StopReason>,
    /// Whether an observer has stopped it at the last step, and the caller has yet to be told.
    is_stopping: bool,
}

impl Analysis {
    /// Builds the elements and checks the model.
    ///
    /// # Errors
    /// If anything in the model is invalid, it needs more memory than there is, or the structure
    /// is not held. The error then names a node and a direction that are free.
    pub fn new(model: &Model) -> Result<Self, ModelError> {
        let mut analysis = Self::at_rest(model)?;
        match analysis.prepare_path() {
            Ok(()) => Ok(analysis),
            Err(failure) if matches!(failure.cause, FailureCause::Mechanism { .. }) => {
                let problem = Stiffest::blame(analysis.stiffest(), failure.summary());
                Err(ModelError::new(Item::Model, problem))
            }
            Err(failure) => Err(ModelError::new(Item::Model, failure.summary())),
        }
    }

    fn at_rest(model: &Model) -> Result<Self, ModelError> {
        let mut warnings = plausibility::check(model)?;
        let structure = Structure::new(model, &mut warnings)?;
        let room = structure.allowance.room_for_a_factor();
        let resolver = Resolver::new(model, &structure.dofs);
        let mut loadings = Loading::of_all_stages(&resolver, &structure, &mut warnings)?;
        for Loading { solver, .. } in &mut loadings {
            *solver = solver.clone().with_factor_memory(room);
        }
        warnings.extend(structure.missed_temperatures(model));
        let reversed = control::apply_to_all_stages(&resolver, &mut loadings)?;
        let loading_marks = Fingerprint::of_loadings(&loadings, structure.dofs.count());
        let gauges = Gauges::new(&resolver, &structure, &loadings)?;
        let later_stages = loadings.split_off(1).into();

        let system = StageSystem::new(structure, loadings.remove(0)).blame(Item::Model)?;
        let path = Path::new(system.loading.solver.clone(), &system);
        let is_nodal = |&&dof: &&usize| system.structure.dofs.component(dof).is_some();
        Ok(Self {
            model: model.clone(),
            dofs: system.loading.equations.free().iter().filter(is_nodal).count(),
            system,
            path,
            later_stages,
            reversed,
            gauges,
            zeros: Zeros::new(model)?,
            loading_marks,
            factors: vec![0.0],
            steps: Vec::new(),
            peak: None,
            warnings,
            stop_reason: None,
            is_stopping: false,
        })
    }

    /// Takes the next step, or returns `None` once the analysis has ended.
    pub fn step(&mut self) -> Option<&StepResult> {
        self.step_with(&mut ())
    }

    /// As [`step`](Self::step), under the eyes of an observer.
    ///
    /// If that stops the analysis, one call returns `None`, with no [stop
    /// reason](Self::stop_reason). The analysis is then at its last step, and can go on.
    pub fn step_with(&mut self, observer: &mut dyn Observer<StepResult>) -> Option<&StepResult> {
        if std::mem::take(&mut self.is_stopping) {
            return None;
        }
        while self.stop_reason.is_none() {
            let Self { model, system, gauges, factors, peak, .. } = self;
            let mut system = Watched::new(model, system, gauges, factors, peak.as_mut());
            self.stop_reason = match self.path.step_with(&mut system, &mut Iterations(observer)) {
                Ok(Some(step)) => {
                    self.is_stopping = observer.step(self.record(&step)).is_break();
                    return self.steps.last();
                }
                Ok(None) => match self.path.end() {
                    Some(End::Stopped) => break,
                    Some(End::PastPeak) => Some(StopReason::PastPeak),
                    Some(End::StepLimit) => Some(StopReason::StepLimit),
                    Some(End::Capacity) => Some(StopReason::Capacity),
                    _ if self.later_stages.is_empty() => Some(StopReason::Completed),
                    _ => self
                        .begin_next_stage()
                        .and_then(|()| self.prepare_path())
                        .err()
                        .map(StopReason::NoEquilibrium),
                },
                Err(failure) => Some(StopReason::NoEquilibrium(self.explain(failure))),
            };
        }
        None
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of free degrees of freedom at the nodes, in the first stage.
    pub fn dofs(&self) -> usize {
        self.dofs
    }

    /// The steps so far.
    pub fn steps(&self) -> &[StepResult] {
        &self.steps
    }

    /// Whether the curve's load and displacement are a force and a length, or a moment and a rotation.
    pub fn curve_quantities(&self) -> CurveQuantities {
        self.gauges.curve.quantities
    }

    /// What the user should know about the model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Why the analysis has ended, if it has.
    pub fn stop_reason(&self) -> Option<&StopReason> {
        self.stop_reason.as_ref()
    }

    /// Whether the last stage has been followed to its end, so that no step is left.
    pub fn is_complete(&self) -> bool {
        self.later_stages.is_empty() && self.path.end() == Some(End::Complete)
    }

    /// The displacements, stresses and cracks at the last step.
    pub fn snapshot(&self) -> Snapshot {
        snapshot(&self.model, &self.system)
    }

    /// Ends the analysis where it is.
    pub fn finish(self) -> Results {
        let Self { model, system, path, dofs, steps, peak, warnings, stop_reason, gauges, .. } =
            self;
        let abandoned_iterations = match stop_reason {
            Some(StopReason::Capacity | StopReason::NoEquilibrium(_)) => {
                path.abandoned_iterations()
            }
            _ => 0,
        };
        // The matrix and its solver make room for the results.
        drop(path);
        let last = snapshot(&model, &system);
        let peak = peak.map(|peak| (peak.index, peak.left.map(|left| left.snapshot)));
        let stop_reason = stop_reason.unwrap_or(StopReason::Stopped);
        Results {
            model,
            dofs,
            steps,
            abandoned_iterations,
            peak,
            last,
            warnings,
            stop_reason,
            failure_mode: std::sync::OnceLock::new(),
            curve: gauges.curve,
        }
        .with_warnings_on_the_curve()
    }

    fn stage(&self) -> usize {
        self.factors.len() - 1
    }

    fn begin_next_stage(&mut self) -> Result<(), Failure> {
        if let Some(loading) = self.later_stages.pop_front() {
            self.factors.push(0.0);
            let stage = self.stage();
            self.system.begin_stage(loading).map_err(|cause| Failure {
                stage,
                circumstances: Circumstances::of(&self.model, stage),
                cause,
                residual: 0.0,
                place: None,
                iterations: 0,
            })?;
            self.begin_path();
        }
        Ok(())
    }

    /// Checks that the structure is held, and turns the control so that the loads grow.
    fn prepare_path(&mut self) -> Result<(), Failure> {
        self.path.prepare(&mut self.system).map_err(|failure| self.explain(failure))?;
        let stage = self.stage();
        if let Some(solver) = self.reversed[stage].take_if(|_| self.path.sets_out_backwards()) {
            self.system.loading.solver = solver;
            self.begin_path();
            return self.prepare_path();
        }
        Ok(())
    }

    fn begin_path(&mut self) {
        let Loading { solver, equations, .. } = &self.system.loading;
        let unknowns = equations.unknowns(&self.system.accepted.displacements);
        self.path = Path::new(solver.clone(), &self.system)
            .starting_from(&unknowns, self.path.force_scale());
    }

    fn record(&mut self, step: &Step) -> &StepResult {
        let (stage, index) = (self.stage(), self.steps.len());
        self.factors[stage] = step.factor;
        let monitors = self.zeros.net(stage, self.gauges.monitors(&self.system, &self.factors));
        let displacement = self.gauges.displacement(&self.system.accepted, &monitors);
        let load = self.gauges.load(&self.system.accepted, &self.factors);
        let rank = self.gauges.curve.rank(stage, load);
        if self.peak.as_ref().is_none_or(|peak| peak.is_passed_by(rank)) {
            self.peak = Some(Peak { index, rank, left: None });
        }
        self.steps.push(StepResult {
            number: index + 1,
            stage,
            factor: step.factor,
            progress: step.progress,
            time: self.system.accepted.time,
            displacement,
            load,
            iterations: step.iterations,
            factorisations: step.factorisations,
            linear_iterations: step.linear_iterations,
            residual: step.residual,
            tolerance: step.tolerance,
            monitors,
            temperatures: self.system.structure.temperature_ranges(&self.model),
            tendon_forces: self.system.structure.tendon_forces(&self.model),
        });
        &self.steps[index]
    }

    /// The solver's failure, or the element whose round-off has caused it.
    fn explain(&mut self, failure: StepFailure) -> Failure {
        let stalls = !matches!(
            failure.cause,
            FailureCause::Runaway | FailureCause::Mechanism { .. } | FailureCause::System(_)
        );
        let is_first = self.steps.is_empty();
        let is_cause = |element: &Stiffest| {
            element.is_fatal() && (is_first || element.is_small)
                || (stalls && element.explains(failure.residual))
        };
        if let Some(element) =
            self.stiffest().filter(is_cause).filter(|_| failure.cause != FailureCause::NotLinear)
        {
            let (cause, remedy) = element.cause_and_remedy();
            let (cause, failure) = (FailureCause::System(cause), self.placed(failure));
            let circumstances = failure.circumstances.with_round_off(remedy);
            return Failure { cause, circumstances, place: None, ..failure };
        }
        self.placed(failure)
    }

    fn stiffest(&mut self) -> Option<Stiffest> {
        self.system.structure.stiffest(&self.model, &self.system.trial.displacements)
    }

    /// The solver's failure, with its equation as a place in the mesh.
    fn placed(&self, failure: StepFailure) -> Failure {
        let equation = match failure.cause {
            FailureCause::Mechanism { equation } => Some(equation),
            _ => failure.worst_equation,
        };
        let dof = equation.and_then(|equation| self.system.loading.equations.free().get(equation));
        Failure {
            stage: self.stage(),
            circumstances: Circumstances::of(&self.model, self.stage()),
            cause: failure.cause,
            residual: failure.residual,
            place: dof.map(|&dof| self.system.structure.dofs.place(dof, self.model.mesh())),
            iterations: failure.iterations,
        }
    }
}

/// The accepted state of the system.
fn snapshot(model: &Model, system: &StageSystem) -> Snapshot {
    let StageSystem { structure, accepted, .. } = system;
    let reactions = structure.reactions(&accepted.displacements, &accepted.unbalanced);
    let results = |count, owner: fn(usize) -> Owner| {
        (0..count).map(|index| structure.results(owner(index))).collect()
    };
    Snapshot {
        displacements: structure.dofs.nodal_vectors(&accepted.displacements),
        reactions: structure.dofs.nodal_vectors(&reactions),
        loads: structure.dofs.nodal_vectors(&accepted.external),
        rotations: structure.dofs.nodal_rotations(&accepted.displacements),
        reaction_moments: structure.dofs.nodal_moments(&reactions),
        load_moments: structure.dofs.nodal_moments(&accepted.external),
        sections: (0..model.parts().len()).map(|part| system.section_forces(part)).collect(),
        parts: results(model.parts().len(), Owner::Part),
        reinforcement: results(model.reinforcement().len(), Owner::Reinforcement),
    }
}

/// Hands on the iterations alone. The analysis reports its steps in its own terms.
struct Iterations<'a>(&'a mut dyn Observer<StepResult>);

impl Observer for Iterations<'_> {
    fn iteration(&mut self, iteration: &Iteration) -> ControlFlow<()> {
        self.0.iteration(iteration)
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Analysis")
            .field("steps", &self.steps.len())
            .field("stop_reason", &self.stop_reason)
            .finish_non_exhaustive()
    }
}
