//! What an analysis found.

mod action;
mod bond;
mod curve;
mod failure_mode;
mod peak;
mod snapshot;
mod stop;
mod tendons;
mod warnings;

pub use curve::CurveQuantities;
pub(crate) use curve::{Curve, Push, Rank};
pub use failure_mode::{BrokenBar, FailureMode};
pub use snapshot::Snapshot;
pub(crate) use snapshot::{crack_width, force_in_bars};
pub(crate) use stop::Circumstances;
pub use stop::{Failure, StopReason};
pub use tendons::TendonResults;

use crate::Model;

/// One step. It is in equilibrium, unless the solver was told to accept less.
// Checkpoints store it by the names of its fields: give new ones a serde default.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct StepResult {
    /// Its number, counted from 1 through all stages.
    pub number: usize,
    /// The index of its stage.
    pub stage: usize,
    /// The load factor of that stage.
    pub factor: f64,
    /// The share of that stage's greatest length that is done.
    pub progress: f64,
    /// The day.
    #[serde(default)]
    pub time: f64,
    /// The displacement that the loads of the last stage work on, positive in their direction;
    /// or the monitor that is on the curve.
    pub displacement: f64,
    /// The resultant of the last stage's loads, or the reaction to its prescribed displacements,
    /// times the symmetry factor. It may be [a moment](CurveQuantities).
    pub load: f64,
    /// The iterations, counting the predictor, and those of attempts that were taken back.
    pub iterations: usize,
    /// The factorisations, counted likewise.
    pub factorisations: usize,
    /// The iterations of the iterative linear solver, counted likewise. The direct one has none.
    #[serde(default)]
    pub linear_iterations: usize,
    /// The Euclidean norm of the out-of-balance forces.
    pub residual: f64,
    /// The largest residual that counts as equilibrium.
    pub tolerance: f64,
    /// The value of each of the model's monitors.
    pub monitors: Vec<f64>,
    /// For each part and then each reinforcement, its least and largest temperature if it has any.
    /// The list is empty unless a stage sets temperatures.
    #[serde(default)]
    pub temperatures: Vec<Option<[f64; 2]>>,
    /// See [`Results::tendons`].
    #[serde(default)]
    pub(crate) tendon_forces: Vec<Vec<f64>>,
}

impl StepResult {
    /// Whether the residual is within the tolerance.
    pub fn is_converged(&self) -> bool {
        self.residual <= self.tolerance
    }
}

/// The curve of an analysis, and the states at its peak and its end.
#[derive(Debug, Clone)]
pub struct Results {
    pub(crate) model: Model,
    pub(crate) dofs: usize,
    pub(crate) steps: Vec<StepResult>,
    /// The iterations of a last step that found no equilibrium.
    pub(crate) abandoned_iterations: usize,
    /// The index of the step, and its state unless that is the last.
    pub(crate) peak: Option<(usize, Option<Snapshot>)>,
    pub(crate) last: Snapshot,
    pub(crate) warnings: Vec<String>,
    pub(crate) stop_reason: StopReason,
    /// Kept, since it takes several passes over all points.
    pub(crate) failure_mode: std::sync::OnceLock<FailureMode>,
    pub(crate) curve: Curve,
}

impl Results {
    /// The model that was analysed.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of free degrees of freedom at the nodes, in the first stage.
    pub fn dofs(&self) -> usize {
        self.dofs
    }

    /// All steps.
    pub fn steps(&self) -> &[StepResult] {
        &self.steps
    }

    /// The number of steps whose residual exceeds their tolerance.
    pub fn unconverged_steps(&self) -> usize {
        self.steps.iter().filter(|step| !step.is_converged()).count()
    }

    /// The iterations of all steps, and of a last one that found no equilibrium.
    pub fn iterations(&self) -> usize {
        self.steps.iter().map(|step| step.iterations).sum::<usize>() + self.abandoned_iterations
    }

    /// The iterations of the iterative linear solver in all steps; 0 if it has not been used.
    pub fn linear_iterations(&self) -> usize {
        self.steps.iter().map(|step| step.linear_iterations).sum()
    }

    /// Whether the curve's load and displacement are a force and a length, or a moment and a rotation.
    pub fn curve_quantities(&self) -> CurveQuantities {
        self.curve.quantities
    }

    /// The last value of the monitor of this name.
    pub fn monitor(&self, name: &str) -> Option<f64> {
        let index = self.model.monitors().iter().position(|monitor| monitor.name() == name)?;
        self.steps.last().map(|step| step.monitors[index])
    }

    /// The area under the curve, by the trapezoidal rule from the origin.
    pub fn work(&self) -> f64 {
        let points = || self.steps.iter().map(|step| (step.displacement, step.load));
        let trapezoids = std::iter::once((0.0, 0.0)).chain(points()).zip(points());
        trapezoids.map(|(from, to)| (from.1 + to.1) / 2.0 * (to.0 - from.0)).sum()
    }

    /// The work, less what unloading along the secant would give back.
    pub fn dissipated_energy(&self) -> f64 {
        self.work() - self.steps.last().map_or(0.0, |step| step.load * step.displacement / 2.0)
    }

    /// The state at the last step.
    pub fn last_snapshot(&self) -> &Snapshot {
        &self.last
    }

    /// Why the analysis ended.
    pub fn stop_reason(&self) -> &StopReason {
        &self.stop_reason
    }

    /// What the user should know about the model and its results.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
