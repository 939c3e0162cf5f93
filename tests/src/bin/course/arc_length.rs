//! Chapter 5: a shallow truss that is loaded through a soft spring snaps through, and back.

use ferrocrete::{
    io::output::{Plot, Series},
    solvers::{
        ArcLength, Balance, Path, Solver, SparseMatrix, Steps, Stiffness, StopRule, System,
        SystemError,
    },
};
use ferrocrete_tests::Outcome;

use crate::{Figures, check};

/// The stiffness of the spring. Below 1, the steepest fall of the truss, the path snaps back.
const SPRING: f64 = 0.5;
const LOAD: f64 = 0.6;

/// The force that holds the apex at the deflection w, which is 1 when the bars are level.
fn truss(w: f64) -> f64 {
    w * (1.0 - w) * (2.0 - w)
}

/// The unknowns are the deflections w of the apex and v of the loaded end of the spring.
struct TrussAndSpring;

impl System for TrussAndSpring {
    fn size(&self) -> usize {
        2
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        let (w, v) = (u[0], u[1]);
        r[0] = SPRING * (v - w) - truss(w);
        r[1] = factor * LOAD - SPRING * (v - w);
        Ok(Balance::new(v, factor * LOAD))
    }

    fn linearise(
        &mut self,
        u: &[f64],
        _factor: f64,
        kind: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        let tangent = 3.0 * (u[0] - 1.0).powi(2) - 1.0;
        let apex = if kind == Stiffness::Tangent { tangent } else { tangent.max(0.1) };
        matrix.add(0, 0, apex + SPRING)?;
        matrix.add(0, 1, -SPRING)?;
        matrix.add(1, 0, -SPRING)?;
        matrix.add(1, 1, SPRING)?;
        load[1] = LOAD;
        Ok(())
    }
}

/// The deflection v and the load of every step.
fn follow(solver: Solver) -> Outcome<Vec<(f64, f64)>> {
    let mut path = Path::new(solver.with_peak_rule(None), &TrussAndSpring);
    let mut curve = vec![(0.0, 0.0)];
    while let Some(step) = path.step(&mut TrussAndSpring)? {
        curve.push((step.displacement, step.load));
    }
    Ok(curve)
}

pub fn run() -> Outcome<Figures> {
    let by_load = follow(Solver::new().with_steps(Steps::equal(12)?))?;
    let arcs = Solver::new().with_control_until(ArcLength::cylindrical(), StopRule::factor(1.0)?);
    let by_arcs = follow(arcs.with_steps(Steps::equal(16)?))?;

    // The limit loads are ±2/(3√3). Where dv/dw = 0, (w − 1)² = (1 − SPRING)/3.
    let lowest = by_arcs.iter().map(|point| point.1).fold(0.0, f64::min);
    check("lowest load, −2/(3√3)", lowest, -2.0 / 27.0_f64.sqrt(), 0.01)?;
    let exact = |w: f64| (w + truss(w) / SPRING, truss(w));
    let turn = ((1.0 - SPRING) / 3.0).sqrt();
    let backwards: f64 = by_arcs.windows(2).map(|pair| (pair[0].0 - pair[1].0).max(0.0)).sum();
    check("way that v runs backwards", backwards, exact(1.0 - turn).0 - exact(1.0 + turn).0, 0.02)?;
    let (v, load) = by_load[by_load.len() - 1];
    check("force in the truss after the jump", truss(v - load / SPRING), LOAD, 0.01)?;

    let curve = (0..=223).map(|index| exact(f64::from(index) / 100.0));
    let plot = Plot::new("Deflection v of the loaded point", "Load")
        .with_series(Series::line("exact", curve))
        .with_series(Series::markers("arc length", by_arcs))
        .with_series(Series::line("load control", by_load).with_markers().dashed());
    Ok(vec![("arc-length", plot.to_svg())])
}
