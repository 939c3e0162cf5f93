//! Paths of small spring systems, against their closed forms.

use approx::assert_relative_eq;

use crate::*;

/// A spring with the force 2u − u² (zero from u = 2 on) from the ground to u₁, and a linear one
/// from there to u₂. Either a force λ `drive` acts on u₂, or u₂ = λ `drive`.
struct Chain {
    link: f64,
    drive: f64,
    is_prescribed: bool,
}

impl Chain {
    fn forced(drive: f64) -> Self {
        Self { link: 5.0, drive, is_prescribed: false }
    }

    fn pulled(link: f64, drive: f64) -> Self {
        Self { link, drive, is_prescribed: true }
    }

    fn force(u: f64) -> f64 {
        if u < 2.0 { 2.0 * u - u * u } else { 0.0 }
    }
}

impl System for Chain {
    fn size(&self) -> usize {
        if self.is_prescribed { 1 } else { 2 }
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        let end = if self.is_prescribed { factor * self.drive } else { u[1] };
        let link_force = self.link * (end - u[0]);
        r[0] = link_force - Self::force(u[0]);
        if self.is_prescribed {
            return Ok(Balance::new(end, link_force));
        }
        r[1] = factor * self.drive - link_force;
        Ok(Balance::new(end, factor * self.drive))
    }

    fn linearise(
        &mut self,
        u: &[f64],
        _: f64,
        _: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        matrix.add(0, 0, self.link + (2.0 - 2.0 * u[0]).max(0.05))?;
        if self.is_prescribed {
            load[0] = self.link * self.drive;
        } else {
            for (row, column, sign) in [(0, 1, -1.0), (1, 0, -1.0), (1, 1, 1.0)] {
                matrix.add(row, column, sign * self.link)?;
            }
            load[1] = self.drive;
        }
        Ok(())
    }
}

fn trace(solver: Solver, mut system: Chain) -> (Vec<(Step, f64)>, Result<End, StepFailure>) {
    let solver = solver.with_convergence(Convergence::relative(1e-8).unwrap());
    let (mut path, mut steps) = (Path::new(solver, &system), Vec::new());
    loop {
        match path.step(&mut system) {
            Ok(Some(step)) => steps.push((step, path.unknowns()[0])),
            Ok(None) => return (steps, Ok(path.end().unwrap())),
            Err(failure) => return (steps, Err(failure)),
        }
    }
}

fn assert_on_the_path_through_the_peak(steps: &[(Step, f64)]) {
    for (step, u) in steps {
        assert_relative_eq!(step.load, Chain::force(*u), epsilon = 1e-7);
        assert!(step.residual <= step.tolerance);
    }
    let peak = steps.iter().map(|(step, _)| step.load).fold(0.0, f64::max);
    assert_relative_eq!(peak, 1.0, max_relative = 2e-3);
}

#[test]
fn fixed_steps_land_on_their_factors() {
    let sizes = Steps::in_proportion(&[0.5, 0.3, 0.1, 0.1]).unwrap();
    let (steps, end) = trace(Solver::new().with_steps(sizes), Chain::forced(0.75));
    let factors: Vec<f64> = steps.iter().map(|(step, _)| step.factor).collect();
    assert_relative_eq!(factors[..], [0.5, 0.8, 0.9, 1.0], epsilon = 1e-12);
    assert_relative_eq!(steps[3].1, 0.5, epsilon = 1e-7);
    assert_eq!(end, Ok(End::Complete));
}

#[test]
fn a_force_above_the_capacity_fails_cleanly_at_the_capacity() {
    let (steps, end) = trace(Solver::new(), Chain::forced(1.1));
    assert_on_the_path_through_the_peak(&steps);
    assert_eq!(end.unwrap_err().cause, FailureCause::Runaway);
}

#[test]
fn displacement_control_passes_the_peak_under_a_force() {
    let control = DisplacementControl::new([(1, 1.0)]).unwrap();
    let (steps, end) =
        trace(Solver::new().with_control(control, 50.0).unwrap(), Chain::forced(1.0));
    assert_on_the_path_through_the_peak(&steps);
    assert_eq!(end, Ok(End::PastPeak));
}

/// With a link of 0.5 the path turns back at u₂ = 3.125, and the next stable state has no load.
#[test]
fn a_snap_back_is_crossed_to_the_next_stable_state() {
    let (steps, end) = trace(Solver::new().with_peak_rule(None), Chain::pulled(0.5, 4.0));
    assert_on_the_path_through_the_peak(&steps);
    for (step, _) in &steps {
        assert_eq!(step.displacement > 3.125, step.load.abs() < 1e-6 && step.displacement > 1.0);
    }
    assert_eq!(end, Ok(End::Complete));
}

#[test]
fn a_loose_unknown_is_named() {
    let (steps, end) = trace(Solver::new(), Chain { link: 0.0, ..Chain::forced(0.5) });
    assert!(steps.is_empty());
    assert_eq!(end.unwrap_err().cause, FailureCause::Mechanism { equation: 1 });
}
