//! The matrix of an iteration, with its factorisation and updates.

use serde::{Deserialize, Serialize};

use super::{State, schemes::QuasiNewton};
use crate::{
    FailureCause, LinearError, LinearSolver, Scheme, SparseMatrix, Stiffness, System,
    linear::repair::Repair,
};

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

/// The loads in the course of an attempt.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Loads {
    pub(crate) least: f64,
    pub(crate) last: f64,
}

impl Loads {
    /// Before the first iterate.
    pub(crate) const NONE: Self = Self { least: f64::INFINITY, last: f64::INFINITY };

    pub(crate) fn note(&mut self, load: f64) {
        *self = Self { least: self.least.min(load), last: load };
    }
}

type Solve = fn(&mut dyn LinearSolver, &SparseMatrix, &mut [f64]) -> Result<(), LinearError>;

/// An approximation of K⁻¹.
pub(crate) struct Inverse {
    matrix: SparseMatrix,
    /// q = ∂r/∂λ, from the last linearisation.
    load: Vec<f64>,
    linear: Box<dyn LinearSolver>,
    updates: Box<dyn QuasiNewton>,
    /// The diagonal of the factorised matrix, for as long as a repair of its factor can pay.
    diagonal: Option<Vec<f64>>,
    /// What makes the factor of an earlier matrix serve this one.
    repair: Option<Repair>,
    pub(crate) tally: Tally,
    /// The norm and the largest equation of the residual at which an attempt last ended.
    pub(crate) last_residual: (f64, Option<usize>),
    /// The loads that the iterates of that attempt had.
    pub(crate) loads: Loads,
    /// The share of the elastic stiffness that is added to a positive definite one.
    pub(crate) damping: f64,
    /// The iterations of the step that was last given up.
    pub(crate) abandoned: usize,
}

impl Inverse {
    /// With fewer unknowns, a factorisation costs no more than the iterations of a repair.
    const FEWEST_FOR_REPAIR: usize = 20_000;
    /// A factor that needs more iterations than this is worn, and is not repaired again.
    const WORN: usize = 4;

    pub(crate) fn new(scheme: Scheme, linear: Box<dyn LinearSolver>, system: &dyn System) -> Self {
        Self {
            matrix: system.pattern(),
            load: vec![0.0; system.size()],
            linear,
            updates: scheme.updates(),
            diagonal: None,
            repair: None,
            tally: Tally::default(),
            last_residual: (0.0, None),
            loads: Loads::NONE,
            damping: 0.0,
            abandoned: 0,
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
        self.linearise_at(system, &state.unknowns, state.factor, kind)
    }

    /// The same, at a point that has not been evaluated.
    pub(crate) fn linearise_at(
        &mut self,
        system: &mut dyn System,
        unknowns: &[f64],
        factor: f64,
        kind: Stiffness,
    ) -> Result<(), FailureCause> {
        self.tally.holds_kept = false;
        self.matrix.values_mut().fill(0.0);
        if self.damping > 0.0 && kind == Stiffness::PositiveDefinite {
            self.add_stiffness(system, (unknowns, factor), Stiffness::Elastic)?;
            self.matrix.values_mut().iter_mut().for_each(|value| *value *= self.damping);
        }
        self.add_stiffness(system, (unknowns, factor), kind)
    }

    fn add_stiffness(
        &mut self,
        system: &mut dyn System,
        (unknowns, factor): (&[f64], f64),
        kind: Stiffness,
    ) -> Result<(), FailureCause> {
        self.load.fill(0.0);
        system
            .linearise(unknowns, factor, kind, &mut self.matrix, &mut self.load)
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
        self.abandoned = self.tally.iterations.saturating_sub(tally.iterations);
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
        let outcome = self.updates.apply(&mut vector, &mut |vector| {
            let matrix = &self.matrix;
            if let Some(repair) = &mut self.repair {
                let iterations = repair.solve(matrix, vector, &mut |v| linear.solve(matrix, v))?;
                self.diagonal.take_if(|_| iterations.is_none_or(|count| count > Self::WORN));
                if iterations.is_some() {
                    return Ok(());
                }
                (self.repair, self.tally.factorisations) = (None, self.tally.factorisations + 1);
                linear.factorise(matrix)?;
            }
            solve(linear, matrix, vector)
        });
        self.tally.linear_iterations = before + linear.iterations().saturating_sub(start);
        Ok(outcome.map(|()| vector)?)
    }

    /// Learns that the change s of the unknowns changed the internal forces by y.
    pub(crate) fn update(&mut self, s: Vec<f64>, y: Vec<f64>) -> Result<(), FailureCause> {
        Ok(self.updates.update(s, y, &mut |vector| self.linear.solve(&self.matrix, vector))?)
    }

    /// Lets the last factor serve the positive definite K that was last formed, and returns whether
    /// it can. An iterative solver has no factor.
    pub(crate) fn repair(&mut self) -> bool {
        self.updates.clear();
        let diagonal = self.diagonal.as_ref().filter(|_| self.linear.iterations() == 0);
        self.repair = diagonal.and_then(|diagonal| Repair::new(&self.matrix, diagonal));
        self.repair.is_some()
    }

    /// Factorises K as it was last formed.
    pub(crate) fn factorise(&mut self) -> Result<(), FailureCause> {
        self.updates.clear();
        self.tally.factorisations += 1;
        let (size, matrix) = (self.matrix.size(), &self.matrix);
        let diagonal = || (0..size).map(|equation| matrix.get(equation, equation)).collect();
        let can_repair = size >= Self::FEWEST_FOR_REPAIR && self.linear.iterations() == 0;
        (self.diagonal, self.repair) = (can_repair.then(diagonal), None);
        Ok(self.linear.factorise(&self.matrix)?)
    }
}
