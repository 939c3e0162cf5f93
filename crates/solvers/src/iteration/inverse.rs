//! The matrix of an iteration, with its factorisation and updates.

use serde::{Deserialize, Serialize};

use super::{State, schemes::QuasiNewton};
use crate::{FailureCause, LinearError, LinearSolver, Solver, SparseMatrix, Stiffness, System};

/// K and q at one state, kept so that every attempt at a step can start from them.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Linearisation {
    pub(crate) kind: Stiffness,
    values: Vec<f64>,
    load: Vec<f64>,
}

/// The work spent on the step under way.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub(crate) iterations: usize,
    pub(crate) factorisations: usize,
    #[serde(default)]
    pub(crate) linear_iterations: usize,
    /// Whether the factorisation is that of the kept [`Linearisation`].
    holds_kept: bool,
}

type Solve = fn(&mut dyn LinearSolver, &SparseMatrix, &mut [f64]) -> Result<(), LinearError>;

/// An approximation of K⁻¹.
pub(crate) struct Inverse {
    matrix: SparseMatrix,
    /// q = ∂r/∂λ, from the last linearisation.
    load: Vec<f64>,
    linear: Box<dyn LinearSolver>,
    updates: Box<dyn QuasiNewton>,
    pub(crate) tally: Tally,
    /// The norm and the largest equation of the residual at which an attempt last ended.
    pub(crate) last_residual: (f64, Option<usize>),
}

impl Inverse {
    pub(crate) fn new(solver: &Solver, system: &dyn System) -> Self {
        Self {
            matrix: system.pattern(),
            load: vec![0.0; system.size()],
            linear: solver.linear_solver(),
            updates: solver.scheme.updates(),
            tally: Tally::default(),
            last_residual: (0.0, None),
        }
    }

    /// q at the last linearisation.
    pub(crate) fn load(&self) -> &[f64] {
        &self.load
    }

    /// K at the last linearisation.
    pub(crate) fn matrix(&self) -> &SparseMatrix {
        &self.matrix
    }

    /// An unknown that the matrix last factorised does not hold.
    pub(crate) fn free_equation(&mut self) -> Option<usize> {
        self.linear.free_equation(&self.matrix)
    }

    /// Forms K and q. Nothing can be solved until they are factorised.
    pub(crate) fn linearise(
        &mut self,
        system: &mut dyn System,
        state: &State,
        kind: Stiffness,
    ) -> Result<(), FailureCause> {
        self.tally.holds_kept = false;
        self.matrix.values_mut().fill(0.0);
        self.load.fill(0.0);
        system
            .linearise(&state.unknowns, state.factor, kind, &mut self.matrix, &mut self.load)
            .map_err(FailureCause::of_system)
    }

    /// Forms K and q, and factorises.
    pub(crate) fn renew(
        &mut self,
        system: &mut dyn System,
        state: &State,
        kind: Stiffness,
    ) -> Result<(), FailureCause> {
        self.linearise(system, state, kind)?;
        self.factorise()
    }

    /// Forms K and q, and returns a copy to [`take_up`](Self::take_up).
    pub(crate) fn keep(
        &mut self,
        system: &mut dyn System,
        state: &State,
        kind: Stiffness,
    ) -> Result<Linearisation, FailureCause> {
        self.linearise(system, state, kind)?;
        Ok(Linearisation { kind, values: self.matrix.values().to_vec(), load: self.load.clone() })
    }

    /// Whether `kept` has the size of this system's matrices.
    pub(crate) fn fits(&self, kept: &Linearisation) -> bool {
        kept.values.len() == self.matrix.values().len() && kept.load.len() == self.load.len()
    }

    /// Goes back to the kept matrix, without updates.
    pub(crate) fn take_up(&mut self, kept: &Linearisation) -> Result<(), FailureCause> {
        self.updates.clear();
        if !self.tally.holds_kept {
            self.matrix.values_mut().copy_from_slice(&kept.values);
            self.load.copy_from_slice(&kept.load);
            self.factorise()?;
            self.tally.holds_kept = true;
        }
        Ok(())
    }

    /// Returns to where it was when it had this tally, so that an interruption leaves no trace.
    pub(crate) fn rewind(&mut self, tally: Tally, kept: Option<&Linearisation>, load: &[f64]) {
        self.tally.holds_kept = false;
        let holds_kept = tally.holds_kept && kept.is_some_and(|kept| self.take_up(kept).is_ok());
        self.tally = Tally { holds_kept, ..tally };
        self.load.copy_from_slice(load);
    }

    /// H v, for a correction: an iterative solver gives it to a few digits.
    pub(crate) fn solve(&mut self, vector: Vec<f64>) -> Result<Vec<f64>, FailureCause> {
        self.apply(vector, |linear, matrix, vector| linear.solve_roughly(matrix, vector))
    }

    /// H q: the response to a unit change of the load factor.
    pub(crate) fn solve_load(&mut self) -> Result<Vec<f64>, FailureCause> {
        self.apply(self.load.clone(), |linear, matrix, vector| linear.solve(matrix, vector))
    }

    fn apply(&mut self, mut vector: Vec<f64>, solve: Solve) -> Result<Vec<f64>, FailureCause> {
        let (linear, before) = (&mut *self.linear, self.tally.linear_iterations);
        let start = linear.iterations();
        let outcome = self.updates.apply(&mut vector, &mut |v| solve(linear, &self.matrix, v));
        self.tally.linear_iterations = before + linear.iterations().saturating_sub(start);
        Ok(outcome.map(|()| vector)?)
    }

    /// Learns that the change s of the unknowns changed the internal forces by y.
    pub(crate) fn update(&mut self, s: Vec<f64>, y: Vec<f64>) -> Result<(), FailureCause> {
        Ok(self.updates.update(s, y, &mut |vector| self.linear.solve(&self.matrix, vector))?)
    }

    fn factorise(&mut self) -> Result<(), FailureCause> {
        self.updates.clear();
        self.tally.factorisations += 1;
        Ok(self.linear.factorise(&self.matrix)?)
    }
}
