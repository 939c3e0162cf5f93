//! What a step inherits from the steps before.

use serde::{Deserialize, Serialize};

use super::{Curve, Stepper};
use crate::{
    Balance, FailureCause, LinearError, Solver, System,
    iteration::{Inverse, Linearisation, State},
    vector::{norm, scaled, sum_scaled},
};

/// Checkpoints store this by the names of its fields. Give new ones a serde default.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Progress {
    /// The last converged state, evaluated with its own history.
    pub(super) state: State,
    /// q at the last linearisation of that step.
    pub(super) load: Vec<f64>,
    /// The matrix to begin the next step with, for the schemes that inherit one.
    pub(super) kept: Option<Linearisation>,
    /// The change of the unknowns in the last step, for each unit of the controlled quantity.
    pub(super) heading: Vec<f64>,
    /// The other changes in that step.
    pub(super) rates: Rates,
    /// Whether that step is a guide to the next.
    pub(super) is_guide: bool,
    /// The same changes while the response is linear.
    pub(super) linear: Rates,
    pub(super) origin: Balance,
    /// The length that step sizes are shares of.
    pub(super) length: f64,
    pub(super) steps: usize,
    /// Whether any step has been markedly softer than the linear response.
    pub(super) has_softened: bool,
    /// Whether events that were held back have ever set free much of the load at once.
    pub(super) has_jumped: bool,
    pub(super) stepper: Stepper,
    pub(super) curve: Curve,
}

/// Changes for each unit of the controlled quantity.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Rates {
    pub(super) factor: f64,
    pub(super) displacement: f64,
    pub(super) load: f64,
}

impl Rates {
    pub(super) fn between(from: &State, to: &State, size: f64) -> Self {
        Self {
            factor: (to.factor - from.factor) / size,
            displacement: (to.balance.displacement - from.balance.displacement) / size,
            load: (to.balance.load - from.balance.load) / size,
        }
    }

    pub(super) fn scaled(self, scale: f64) -> Self {
        let Self { factor, displacement, load } = self;
        Self { factor: scale * factor, displacement: scale * displacement, load: scale * load }
    }
}

impl Progress {
    /// Checks that the system is held at `start`, and finds its linear response.
    pub(super) fn begin(
        solver: &Solver,
        system: &mut dyn System,
        inverse: &mut Inverse,
        start: &[f64],
    ) -> Result<Self, FailureCause> {
        let state = State::at(system, start.to_vec(), 0.0)?;
        let mut kept = None;
        let factorised = if solver.scheme.inherits_a_matrix() {
            let matrix = inverse.keep(system, &state, solver.scheme.stiffness)?;
            inverse.take_up(kept.insert(matrix))
        } else {
            inverse.renew(system, &state, solver.scheme.stiffness)
        };
        let free = match &factorised {
            Err(FailureCause::Linear(LinearError::Singular { equation })) => Some(*equation),
            _ => inverse.free_equation(),
        };
        if let Some(equation) = free {
            return Err(FailureCause::Mechanism { equation });
        }
        factorised?;
        let (heading, factor) = tangent(solver, inverse)?;
        let mut probe = |length: f64| {
            let probed = state.moved(system, 1e-8 * length, (&heading, factor))?;
            Ok::<_, FailureCause>(Rates {
                factor,
                ..Rates::between(&state, &probed, 1e-8 * length)
            })
        };
        let length = match solver.length {
            Some(length) => length,
            None => linear_length(solver, probe(1.0 / factor.abs())?),
        };
        let linear = probe(length)?;
        let head_start = norm(start) / (length * norm(&heading)).max(f64::MIN_POSITIVE);
        Ok(Self {
            load: inverse.load().to_vec(),
            kept,
            heading,
            rates: linear,
            is_guide: true,
            linear,
            origin: state.balance,
            length,
            steps: 0,
            has_softened: false,
            has_jumped: false,
            stepper: Stepper::new(head_start.min(1e3), solver.length.is_none()),
            curve: Curve::starting_at(state.balance),
            state,
        })
    }

    /// The change of the displacement since the start of the path.
    pub(super) fn travel(&self) -> f64 {
        self.state.balance.displacement - self.origin.displacement
    }

    /// The share of the path that is done, by its length or its stop rule.
    pub(super) fn share(&self, solver: &Solver) -> f64 {
        self.share_of_the_way(solver).max(self.steps as f64 / solver.stop_rule.steps as f64)
    }

    /// The same, whatever the limit on the steps.
    pub(super) fn share_of_the_way(&self, solver: &Solver) -> f64 {
        let by_rule = solver.stop_rule.share(self.travel(), self.state.factor);
        if solver.length.is_some() { by_rule.max(self.stepper.done) } else { by_rule }
    }

    /// The tangent of the path, turned so that it goes on the way the last step went.
    pub(super) fn onward_tangent(
        &self,
        solver: &Solver,
        inverse: &mut Inverse,
    ) -> Result<(Vec<f64>, f64), FailureCause> {
        let (change, factor) = tangent(solver, inverse)?;
        let together = |sign: f64| {
            let sum = sum_scaled(&self.heading, sign, &change);
            solver.control.measure(&sum, self.rates.factor + sign * factor)
        };
        if !solver.control.is_signed() && together(-1.0) > together(1.0) {
            return Ok((scaled(-1.0, &change), -factor));
        }
        Ok((change, factor))
    }
}

/// The change (du, dλ) by the present matrix, for each unit of the controlled quantity.
pub(super) fn tangent(
    solver: &Solver,
    inverse: &mut Inverse,
) -> Result<(Vec<f64>, f64), FailureCause> {
    let response = inverse.solve_load()?;
    let factor = 1.0 / solver.control.measure(&response, 1.0);
    if !factor.is_finite() {
        return Err(FailureCause::Control);
    }
    Ok((scaled(factor, &response), factor))
}

/// The length at which a linear response meets the stop rule, or else reaches λ = 1.
pub(super) fn linear_length(solver: &Solver, linear: Rates) -> f64 {
    let rule = &solver.stop_rule;
    let length =
        (rule.displacement / linear.displacement.abs()).min(rule.factor / linear.factor.abs());
    if length.is_finite() { length } else { 1.0 / linear.factor.abs() }
}
