//! Chapter 4: Newton's method and its relatives, on one softening spring.

use std::ops::ControlFlow;

use ferrocrete::{
    io::output::{Plot, Series},
    solvers::{
        Balance, Convergence, Iteration, Observer, Path, Scheme, Solver, SparseMatrix, Steps,
        Stiffness, System, SystemError,
    },
};
use ferrocrete_tests::Outcome;

use crate::{Figures, check};

const LOAD: f64 = 0.75;
const SOLUTION: f64 = 0.5;

/// A spring with the force f(u) = 2u − u².
struct Spring;

impl System for Spring {
    fn size(&self) -> usize {
        1
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        r[0] = factor * LOAD - (2.0 * u[0] - u[0] * u[0]);
        Ok(Balance::new(u[0], factor * LOAD))
    }

    fn linearise(
        &mut self,
        u: &[f64],
        _factor: f64,
        kind: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        let stiffness = match kind {
            Stiffness::Elastic => 2.0,
            Stiffness::Secant => 2.0 - u[0],
            _ => 2.0 - 2.0 * u[0],
        };
        load[0] = LOAD;
        Ok(matrix.add(0, 0, stiffness)?)
    }
}

/// The error in u after each iteration.
struct Errors(Vec<f64>);

impl Observer for Errors {
    fn iteration(&mut self, iteration: &Iteration) -> ControlFlow<()> {
        self.0.push((iteration.unknowns[0] - SOLUTION).abs());
        ControlFlow::Continue(())
    }
}

/// Applies the whole load in one step, with no line search.
fn errors(scheme: Scheme) -> Outcome<Vec<f64>> {
    let solver = Solver::new()
        .with_scheme(scheme)
        .with_line_search(None)
        .with_steps(Steps::equal(1)?)
        .with_convergence(Convergence::absolute(1e-11)?);
    let mut errors = Errors(Vec::new());
    Path::new(solver, &Spring).step_with(&mut Spring, &mut errors)?;
    Ok(errors.0)
}

pub fn run() -> Outcome<Figures> {
    let newton = errors(Scheme::newton())?;
    let bfgs = errors(Scheme::bfgs())?;
    let secant = errors(Scheme::secant_stiffness())?;
    let initial = errors(Scheme::initial_stiffness())?;

    // At the solution f′ = 1, f″ = −2 and f/u = 1.5. At the start f′ = 2.
    check("Newton: e₃/e₂² = |f″/2f′|", newton[3] / newton[2].powi(2), 1.0, 0.01)?;
    check("BFGS: e₅/(e₄ e₃) = |f″/2f′|", bfgs[5] / (bfgs[4] * bfgs[3]), 1.0, 0.01)?;
    check("secant stiffness: e₁₁/e₁₀ = 1 − f′/K", secant[11] / secant[10], 1.0 / 3.0, 0.01)?;
    check("initial stiffness: e₁₁/e₁₀ = 1 − f′/K", initial[11] / initial[10], 0.5, 0.01)?;

    let mut plot = Plot::new("Iteration (0 is the predictor)", "Error in u").with_log_y();
    for (name, errors) in [
        ("Newton", newton),
        ("BFGS", bfgs),
        ("secant stiffness", secant),
        ("initial stiffness", initial),
    ] {
        plot = plot
            .with_series(Series::line(name, (0..=20).map(f64::from).zip(errors)).with_markers());
    }
    Ok(vec![("newton", plot.to_svg())])
}
