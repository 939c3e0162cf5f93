//! Iteration and time stepping for heat flow.

use ferrocrete_solvers::{Cholesky, LinearSolver, SparseMatrix};

use super::equations::{Equations, Rate};
use crate::error::Problem;

/// The change in °C below which an iteration has converged.
const TOLERANCE: f64 = 1e-4;
/// Radiation makes a first guess that is too cold overshoot.
const LARGEST_CHANGE: f64 = 300.0;
const MOST_ITERATIONS: usize = 300;
/// After so many iterations the changes are halved, to break a cycle.
const UNDAMPED_ITERATIONS: usize = 25;

struct Iteration<'a> {
    equations: &'a Equations<'a>,
    matrix: SparseMatrix,
    solver: Cholesky,
}

impl<'a> Iteration<'a> {
    fn new(equations: &'a Equations<'a>) -> Result<Self, Problem> {
        Ok(Self { equations, matrix: equations.pattern()?, solver: Cholesky::new() })
    }

    /// The temperatures in balance at a time, from a guess.
    fn balance(
        &mut self,
        seconds: f64,
        mut values: Vec<f64>,
        rate: Option<&Rate>,
    ) -> Result<Vec<f64>, Problem> {
        let Self { equations, matrix, solver } = self;
        equations.prescribed.iter().for_each(|(&node, curve)| values[node] = curve.at(seconds));
        for iteration in 0..MOST_ITERATIONS {
            let mut changes = equations.assemble(seconds, &values, rate, matrix)?;
            if solver.factorise(matrix).is_err()
                || rate.is_none() && solver.free_equation(matrix).is_some()
            {
                return Err("a steady heat flow needs a prescribed temperature, convection or \
                            radiation on every separate body"
                    .into());
            }
            solver.solve(matrix, &mut changes).map_err(|error| error.to_string())?;
            let largest =
                changes.iter().map(|change| change.abs()).max_by(f64::total_cmp).unwrap_or(0.0);
            if !largest.is_finite() {
                break;
            }
            let damping = if iteration < UNDAMPED_ITERATIONS { 1.0 } else { 0.5 };
            let share = (LARGEST_CHANGE / largest).min(damping);
            values.iter_mut().zip(changes).for_each(|(value, change)| *value += share * change);
            if largest < TOLERANCE {
                return Ok(values);
            }
        }
        Err(format!(
            "the heat flow finds no balance at {seconds} seconds: check its units, or shorten its step"
        ))
    }
}

pub(super) fn steady(equations: &Equations) -> Result<Vec<f64>, Problem> {
    Iteration::new(equations)?.balance(0.0, equations.initial.clone(), None)
}

/// The temperatures at the start and after each step: one of backward Euler, and then backward
/// differences of second order. Both damp what a step cannot resolve.
pub(super) fn transient(
    equations: &Equations,
    step: f64,
    count: usize,
) -> Result<Vec<Vec<f64>>, Problem> {
    let (mut iteration, mut steps) = (Iteration::new(equations)?, vec![equations.initial.clone()]);
    for last in 0..count {
        let weights = if last == 0 { [1.0, -1.0, 0.0] } else { [1.5, -2.0, 0.5] };
        let earlier = [&steps[last][..], &steps[last.saturating_sub(1)]];
        let rate = Rate { weights: weights.map(|weight| weight / step), earlier };
        let guess = earlier[0].iter().zip(earlier[1]).map(|(last, before)| 2.0 * last - before);
        let next = iteration.balance((last + 1) as f64 * step, guess.collect(), Some(&rate))?;
        steps.push(next);
    }
    Ok(steps)
}
