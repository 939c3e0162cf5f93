//! Running a model, step by step.

mod gauges;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use ferrocrete_solvers::{End, FailureCause, Path, Step, StepFailure};
use gauges::Gauges;

use crate::{
    Failure, Item, Model, ModelError, Results, Snapshot, StepResult, StopReason,
    assembly::{Loading, Owner, Resolver, StageSystem, Structure},
    error::Blame,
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
    gauges: Gauges,
    /// The load factor that each stage so far has reached.
    factors: Vec<f64>,
    dofs: usize,
    steps: Vec<StepResult>,
    /// The index of the step of largest load, and the state there.
    peak: Option<(usize, Snapshot)>,
    warnings: Vec<String>,
    stop_reason: Option<StopReason>,
}

impl Analysis {
    /// Builds the elements and checks the model.
    ///
    /// # Errors
    /// If anything in the model is invalid, or the structure is not held. The error then names a
    /// node and a direction that are free.
    pub fn new(model: &Model) -> Result<Self, ModelError> {
        let mut warnings = Vec::new();
        let structure = Structure::new(model, &mut warnings)?;
        let resolver = Resolver::new(model, &structure.dofs);
        let mut loadings = Loading::of_all_stages(&resolver, &structure, &mut warnings)?;
        let gauges = Gauges::new(&resolver, &loadings, &loadings[loadings.len() - 1])?;
        let later_stages = loadings.split_off(1).into();

        let mut system = StageSystem::new(structure, loadings.remove(0)).blame(Item::Model)?;
        let mut path = Path::new(system.loading.solver.clone(), &system);
        if let Err(failure) = path.prepare(&mut system) {
            let failure = explain(model, &system, 0, failure);
            return Err(ModelError::new(Item::Model, failure.summary()));
        }
        let is_nodal = |&&dof: &&usize| system.structure.dofs.component(dof).is_some();
        Ok(Self {
            model: model.clone(),
            dofs: system.loading.equations.free().iter().filter(is_nodal).count(),
            system,
            path,
            later_stages,
            gauges,
            factors: vec![0.0],
            steps: Vec::new(),
            peak: None,
            warnings,
            stop_reason: None,
        })
    }

    /// Takes the next step, or returns `None` once the analysis has ended.
    pub fn step(&mut self) -> Option<&StepResult> {
        while self.stop_reason.is_none() {
            match self.path.step(&mut self.system) {
                Ok(Some(step)) => return Some(self.record(&step)),
                Ok(None) if self.path.end() == Some(End::PastPeak) => {
                    self.stop_reason = Some(StopReason::PastPeak)
                }
                Ok(None) => self.begin_next_stage(),
                Err(failure) => {
                    let failure = explain(&self.model, &self.system, self.stage(), failure);
                    self.stop_reason = Some(StopReason::NoEquilibrium(failure));
                }
            }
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

    /// The steps so far, all in equilibrium.
    pub fn steps(&self) -> &[StepResult] {
        &self.steps
    }

    /// What the user should know about the model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Why the analysis has ended, if it has.
    pub fn stop_reason(&self) -> Option<&StopReason> {
        self.stop_reason.as_ref()
    }

    /// The displacements, stresses and cracks at the last step.
    pub fn snapshot(&self) -> Snapshot {
        let StageSystem { structure, accepted, .. } = &self.system;
        let reactions: Vec<f64> = accepted.unbalanced.iter().map(|force| -force).collect();
        let results = |count, owner: fn(usize) -> Owner| {
            (0..count).map(|index| structure.results(owner(index))).collect()
        };
        Snapshot {
            displacements: structure.dofs.nodal_vectors(&accepted.displacements),
            reactions: structure.dofs.nodal_vectors(&reactions),
            parts: results(self.model.parts().len(), Owner::Part),
            reinforcement: results(self.model.reinforcement().len(), Owner::Reinforcement),
        }
    }

    /// Ends the analysis where it is.
    pub fn finish(self) -> Results {
        let last = self.snapshot();
        let Self { model, dofs, steps, peak, warnings, stop_reason, gauges, .. } = self;
        let stop_reason = stop_reason.unwrap_or(StopReason::Stopped);
        Results {
            model,
            dofs,
            steps,
            peak,
            last,
            warnings,
            stop_reason,
            load_direction: gauges.measure.direction,
        }
        .with_warnings_on_the_curve()
    }

    fn stage(&self) -> usize {
        self.factors.len() - 1
    }

    fn begin_next_stage(&mut self) {
        let Some(loading) = self.later_stages.pop_front() else {
            self.stop_reason = Some(StopReason::Completed);
            return;
        };
        self.factors.push(0.0);
        if let Err(error) = self.system.begin_stage(loading) {
            let failure = Failure {
                stage: self.stage(),
                cause: error.into(),
                residual: 0.0,
                place: None,
                iterations: 0,
            };
            self.stop_reason = Some(StopReason::NoEquilibrium(failure));
            return;
        }
        let Loading { solver, equations, .. } = &self.system.loading;
        let unknowns = equations.unknowns(&self.system.accepted.displacements);
        self.path = Path::new(solver.clone(), &self.system)
            .starting_from(&unknowns, self.path.force_scale());
    }

    fn record(&mut self, step: &Step) -> &StepResult {
        let (stage, index) = (self.stage(), self.steps.len());
        self.factors[stage] = step.factor;
        let monitors = self.gauges.monitors(&self.system);
        let (displacement, load) = self.gauges.curve(&self.system, &self.factors, &monitors);
        if self.peak.as_ref().is_none_or(|(peak, _)| load.abs() > self.steps[*peak].load.abs()) {
            self.peak = Some((index, self.snapshot()));
        }
        self.steps.push(StepResult {
            number: index + 1,
            stage,
            factor: step.factor,
            progress: step.progress,
            displacement,
            load,
            iterations: step.iterations,
            factorisations: step.factorisations,
            residual: step.residual,
            tolerance: step.tolerance,
            monitors,
        });
        &self.steps[index]
    }
}

/// The solver's failure, with its equation as a place in the mesh.
fn explain(model: &Model, system: &StageSystem, stage: usize, failure: StepFailure) -> Failure {
    let equation = match failure.cause {
        FailureCause::Mechanism { equation } => Some(equation),
        _ => failure.worst_equation,
    };
    let dof = equation.and_then(|equation| system.loading.equations.free().get(equation));
    let place = dof.map(|&dof| system.structure.dofs.place(dof, model.mesh()));
    Failure {
        stage,
        cause: failure.cause,
        residual: failure.residual,
        place,
        iterations: failure.iterations,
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
