//! The iteration from a predicted state to one in equilibrium.

use super::bfgs::Bfgs;
use crate::{
    Balance, Correction, FailureCause, History, LinearSolver, Solver, SparseMatrix, System,
    SystemError,
    vector::{add_scaled, dot, largest, norm, scaled, sum_scaled},
};

/// A state of the system, in equilibrium or not.
#[derive(Debug, Clone)]
pub(crate) struct State {
    pub(crate) unknowns: Vec<f64>,
    pub(crate) factor: f64,
    pub(crate) residual: Vec<f64>,
    pub(crate) balance: Balance,
}

impl State {
    pub(crate) fn at(
        system: &mut dyn System,
        unknowns: Vec<f64>,
        factor: f64,
    ) -> Result<Self, FailureCause> {
        let mut residual = vec![0.0; unknowns.len()];
        let balance = system.residual(&unknowns, factor, &mut residual).map_err(system_failure)?;
        if !(norm(&residual) + balance.load).is_finite() {
            return Err(FailureCause::System("the residual is not finite".into()));
        }
        Ok(Self { unknowns, factor, residual, balance })
    }

    /// The state `length` times a change (du, dλ) further on.
    pub(crate) fn moved(
        &self,
        system: &mut dyn System,
        length: f64,
        (change, factor_change): (&[f64], f64),
    ) -> Result<Self, FailureCause> {
        let unknowns = sum_scaled(&self.unknowns, length, change);
        Self::at(system, unknowns, self.factor + length * factor_change)
    }
}

fn system_failure(error: SystemError) -> FailureCause {
    FailureCause::System(error.to_string())
}

/// What one step must achieve.
pub(crate) struct Goal<'a> {
    /// The last converged state.
    pub(crate) start: &'a State,
    /// How far the controlled quantity moves.
    pub(crate) size: f64,
    /// The largest force scale of the steps before.
    pub(crate) force_scale: f64,
}

/// The matrix, its factorisation and its updates, with the iteration that uses them.
pub(crate) struct Equilibrium {
    matrix: SparseMatrix,
    /// q = ∂r/∂λ, from the last linearisation.
    load: Vec<f64>,
    linear: Box<dyn LinearSolver>,
    updates: Bfgs,
    pub(crate) iterations: usize,
    pub(crate) factorisations: usize,
    /// The norm and the largest equation of the residual at which an attempt last gave up.
    pub(crate) last_residual: (f64, Option<usize>),
}

impl Equilibrium {
    /// A predictor this far inside the tolerance is not worth correcting.
    const EXACT: f64 = 1e-3;
    /// A step whose displacements reach this multiple of the predicted ones has left the path.
    const RUNAWAY: f64 = 50.0;
    const MAX_SETTLING_PASSES: usize = 2000;

    pub(crate) fn new(solver: &Solver, system: &dyn System) -> Self {
        Self {
            matrix: system.pattern(),
            load: vec![0.0; system.size()],
            linear: (solver.linear)(),
            updates: Bfgs::default(),
            iterations: 0,
            factorisations: 0,
            last_residual: (0.0, None),
        }
    }

    /// The response K⁻¹ q to a unit change of the load factor at `state`.
    pub(crate) fn tangent(
        &mut self,
        solver: &Solver,
        system: &mut dyn System,
        state: &State,
    ) -> Result<Vec<f64>, FailureCause> {
        self.factorise(solver, system, state)?;
        self.solve(self.load.clone())
    }

    /// The norm of q at the last linearisation.
    pub(crate) fn load_norm(&self) -> f64 {
        norm(&self.load)
    }

    /// An unknown that the matrix last factorised does not hold.
    pub(crate) fn free_equation(&mut self) -> Option<usize> {
        self.linear.free_equation(&self.matrix)
    }

    /// Iterates from `predicted` until the system is in equilibrium and its history has settled.
    pub(crate) fn find(
        &mut self,
        solver: &Solver,
        system: &mut dyn System,
        goal: &Goal,
        predicted: State,
    ) -> Result<State, FailureCause> {
        let reach = norm(&goal.start.unknowns).max(norm(&predicted.unknowns));
        let mut state = predicted;
        self.iterations += 1;
        for pass in 0..Self::MAX_SETTLING_PASSES {
            let outcome = self.iterate(solver, system, goal, &mut state, (pass == 0, reach));
            self.last_residual = (norm(&state.residual), largest(&state.residual));
            outcome?;
            if system.is_settled() {
                return Ok(state);
            }
            system.history(History::Advance);
            state = State::at(system, state.unknowns, state.factor)?;
        }
        Err(FailureCause::Unsettled)
    }

    fn iterate(
        &mut self,
        solver: &Solver,
        system: &mut dyn System,
        goal: &Goal,
        state: &mut State,
        (is_predicted, reach): (bool, f64),
    ) -> Result<(), FailureCause> {
        let limit = solver.convergence.max_iterations();
        for iteration in 0..=limit {
            let force_scale = goal.force_scale.max(state.balance.force_scale);
            // Errors of extrapolation would add up from step to step if they went uncorrected.
            let margin = if is_predicted && iteration == 0 { Self::EXACT } else { 1.0 };
            if norm(&state.residual) <= margin * solver.convergence.allowed_residual(force_scale) {
                return Ok(());
            } else if iteration == limit {
                break;
            } else if reach > 0.0 && norm(&state.unknowns) > Self::RUNAWAY * reach {
                return Err(FailureCause::Runaway);
            }
            if solver.scheme.refactorises_at(iteration) {
                self.factorise(solver, system, state)?;
            }
            self.iterations += 1;
            let (change, factor_change) = self.correction(solver, goal, state)?;
            let mut trial = |length| {
                let next = state.moved(system, length, (&change, factor_change))?;
                Ok::<_, FailureCause>((dot(&change, &next.residual), (length, next)))
            };
            let (length, next) = match &solver.line_search {
                Some(search) => search.search(dot(&change, &state.residual), trial)?,
                None => trial(1.0)?.1,
            };
            let mut force_change = sum_scaled(&state.residual, -1.0, &next.residual);
            add_scaled(&mut force_change, length * factor_change, &self.load);
            self.updates.update(scaled(length, &change), force_change);
            *state = next;
        }
        Err(FailureCause::IterationLimit(limit))
    }

    /// du = K⁻¹ r + dλ K⁻¹ q, with dλ from the control.
    fn correction(
        &mut self,
        solver: &Solver,
        goal: &Goal,
        state: &State,
    ) -> Result<(Vec<f64>, f64), FailureCause> {
        let mut change = self.solve(state.residual.clone())?;
        if solver.control.fixes_load_factor() {
            return Ok((change, 0.0));
        }
        let load_solution = self.solve(self.load.clone())?;
        let correction = Correction {
            size: goal.size,
            increment: &sum_scaled(&state.unknowns, -1.0, &goal.start.unknowns),
            factor_increment: state.factor - goal.start.factor,
            residual_solution: &change,
            load_solution: &load_solution,
        };
        let factor_change = solver.control.factor_change(&correction);
        let factor_change =
            factor_change.filter(|change| change.is_finite()).ok_or(FailureCause::Control)?;
        add_scaled(&mut change, factor_change, &load_solution);
        Ok((change, factor_change))
    }

    fn factorise(
        &mut self,
        solver: &Solver,
        system: &mut dyn System,
        state: &State,
    ) -> Result<(), FailureCause> {
        self.matrix.values_mut().fill(0.0);
        self.load.fill(0.0);
        let kind = solver.scheme.stiffness();
        system
            .linearise(&state.unknowns, state.factor, kind, &mut self.matrix, &mut self.load)
            .map_err(system_failure)?;
        self.updates.clear();
        self.factorisations += 1;
        Ok(self.linear.factorise(&self.matrix)?)
    }

    fn solve(&mut self, mut vector: Vec<f64>) -> Result<Vec<f64>, FailureCause> {
        self.updates.apply(&mut vector, |vector| self.linear.solve(&self.matrix, vector))?;
        Ok(vector)
    }
}
