//! One phase of the loading.

use ferrocrete_solvers::Solver;

use super::Changes;
use crate::{Load, StageControl};

/// Loads that grow together, while those of earlier stages are held.
///
/// A stage applies its loads in full, unless it is run [`to_failure`](Self::to_failure). If the
/// structure passes its peak on the way, the analysis ends there.
///
/// It can also [add](Self::adding) and [remove](Self::removing) things, change their
/// [temperature](Self::with_temperature), and let [time pass](Self::until).
#[derive(Debug, Clone)]
pub struct Stage {
    name: String,
    loads: Vec<Load>,
    pub(crate) growth: Growth,
    pub(crate) control: Option<StageControl>,
    pub(crate) changes: Changes,
    solver: Solver,
}

/// How far a stage's loads grow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Growth {
    InFull,
    ToFailure { limit: Option<f64> },
}

impl Stage {
    /// A stage with no loads yet, and the default solver.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            loads: Vec::new(),
            growth: Growth::InFull,
            control: None,
            changes: Changes::default(),
            solver: Solver::new(),
        }
    }

    /// Adds a load.
    pub fn with_load(mut self, load: Load) -> Self {
        self.loads.push(load);
        self
    }

    /// Lets the loads grow in their fixed ratios until the structure has passed its peak, or has
    /// moved by a twentieth of its size. Their values then matter only as ratios.
    ///
    /// Forces are applied by controlling the displacement that they work on, so the load can fall.
    pub fn to_failure(self) -> Self {
        Self { growth: Growth::ToFailure { limit: None }, ..self }
    }

    /// As [`to_failure`](Self::to_failure), up to this displacement at most.
    pub fn to_displacement(self, limit: f64) -> Self {
        Self { growth: Growth::ToFailure { limit: Some(limit) }, ..self }
    }

    /// Lets another quantity than the load or its displacement lead the steps, so that the stage
    /// can follow a snap-back.
    ///
    /// The loads, forces or prescribed displacements, keep their ratios. The stage still ends with
    /// its loads in full, at failure or at its displacement, unless the control has a length.
    pub fn with_control(self, control: StageControl) -> Self {
        Self { control: Some(control), ..self }
    }

    /// Sets the solver. A stage that runs to failure, or has a control, replaces the solver's control.
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The loads.
    pub fn loads(&self) -> &[Load] {
        &self.loads
    }

    /// The loads, to change one.
    pub fn loads_mut(&mut self) -> &mut [Load] {
        &mut self.loads
    }

    /// The solver.
    pub fn solver(&self) -> &Solver {
        &self.solver
    }
}
