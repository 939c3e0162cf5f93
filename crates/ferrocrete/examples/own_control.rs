//! A load control of your own, checked by the property suite and run in an analysis.

use ferrocrete::{
    prelude::*,
    solvers::{Control, Correction, testing::Suite},
};

/// Prescribes the change of whichever unknown moves most: c = max |Δuᵢ|.
#[derive(Debug, Clone)]
struct LargestMovement;

/// The unknown that has changed most.
fn leader(increment: &[f64]) -> Option<usize> {
    (0..increment.len()).max_by(|&i, &j| increment[i].abs().total_cmp(&increment[j].abs()))
}

impl Control for LargestMovement {
    fn measure(&self, increment: &[f64], _factor_increment: f64) -> f64 {
        leader(increment).map_or(0.0, |i| increment[i].abs())
    }

    /// A linear control needs neither this method nor the two below.
    fn factor_change(&self, at: &Correction) -> Option<f64> {
        let i = leader(at.increment)?;
        let missing = at.size.copysign(at.increment[i]) - at.increment[i] - at.residual_solution[i];
        Some(missing / at.load_solution[i])
    }

    fn is_signed(&self) -> bool {
        false
    }

    fn needs_the_tangent(&self) -> bool {
        true
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Suite::new(5).control(&LargestMovement)?;

    // Half of a shallow truss, whose crown snaps through. Control of the force could not follow it.
    let (foot, crown) = (xy(0.0, 0.0), xy(1000.0, 100.0));
    let mut model = Model::new(Mesh::from_patch("bar", &Patch::member(foot, crown, 1)?)?);
    model.set_large_displacements(true);
    model.add_part("bar", "bar", Truss::new(100.0)?.planar(), Elastic::new(200e3, 0.0)?)?;
    model.add_support(Support::fixed(Selection::at(foot), [X, Y]));
    model.add_support(Support::fixed(Selection::at(crown), [X]));
    let solver = Solver::new()
        .with_control(LargestMovement, 180.0)?
        .with_steps(Steps::equal(45)?)
        .with_peak_rule(None)
        // A model otherwise gives up a force that has moved it by a twentieth of its size.
        .with_runaway_displacement(1000.0)?;
    let force = Load::force(Selection::at(crown), Y, -1000.0);
    model.add_stage(Stage::new("snap").with_load(force).with_solver(solver));

    let results = model.run()?;
    println!("limit load {:.0} N, and then: {}", results.peak_load(), results.stop_reason());
    // With Green's strain, P = EA w (h − w)(2h − w) / (2 L³) at the deflection w.
    let exact = |w: f64| 2e7 * w * (100.0 - w) * (200.0 - w) / (2.0 * crown.coords.norm().powi(3));
    assert!(results.steps().iter().all(|step| (step.load - exact(step.displacement)).abs() < 10.0));
    assert!(results.steps().last().is_some_and(|step| (step.displacement - 180.0).abs() < 1e-3));
    Ok(())
}
