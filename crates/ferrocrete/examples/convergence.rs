//! Plots how every iteration scheme converges in one step of a notched beam.
//!
//! `cargo run --release --example convergence -- docs/images/convergence.svg`

use std::{error::Error, ops::ControlFlow};

use ferrocrete::{
    io::output::{Plot, Series},
    model::StepResult,
    prelude::*,
    solvers::{Iteration, Observer},
};

/// The iterations that the plot shows.
const SHOWN: usize = 30;

/// The residual after each iteration of the latest step, as a share of the load.
#[derive(Default)]
struct Residuals(Vec<f64>);

impl Observer<StepResult> for Residuals {
    fn iteration(&mut self, iteration: &Iteration) -> ControlFlow<()> {
        self.0.truncate(iteration.number);
        self.0.push(iteration.residual / iteration.balance.load);
        ControlFlow::Continue(())
    }
}

/// Half of a beam with a notch to half its depth, loaded in four steps while its crack grows.
fn notched_beam(scheme: Scheme) -> Result<Model, Box<dyn Error>> {
    let along = Axis::divided(&[0.0, 175.0, 220.0, 225.0], &[10, 5, 1])?;
    let notch = Selection::within(xy(220.0, 0.0), xy(225.0, 50.0));
    let patch = Patch::rectangle(along, Axis::equal(0.0, 100.0, 10)?).without(notch);
    let mut model = Model::new(Mesh::from_patch("beam", &patch)?);
    let concrete = Concrete::from_mean_strength(38.0)?.with_fracture_energy(0.14)?;
    model.add_part("beam", "beam", Continuum::plane_stress(100.0)?, concrete)?;
    model.add_support(Support::fixed(xy(0.0, 0.0), [Y]));
    model.add_support(Support::fixed(Selection::x(225.0), [X]));

    let solver = Solver::new()
        .with_scheme(scheme)
        .with_line_search(None)
        .with_steps(Steps::equal(4)?)
        .with_convergence(Convergence::relative(1e-10)?);
    let load = Load::force(Plate::between(xy(200.0, 100.0), xy(225.0, 100.0)), Y, -750.0);
    model.add_stage(Stage::new("load").with_load(load).with_solver(solver));
    Ok(model)
}

fn main() -> Result<(), Box<dyn Error>> {
    let schemes = [
        ("Newton", Scheme::newton()),
        ("Modified Newton", Scheme::modified_newton()),
        ("Initial stiffness", Scheme::initial_stiffness()),
        ("Secant stiffness", Scheme::secant_stiffness()),
        ("Broyden", Scheme::broyden()),
        ("BFGS", Scheme::bfgs()),
        ("Crisfield", Scheme::crisfield()),
        ("Default", Scheme::default()),
    ];
    let mut plot = Plot::new("Iteration (0 is the predictor)", "Residual / load")
        .with_title("The last of four load steps on a notched beam")
        .with_log_y();
    println!("{:18} iterations  factorisations  deflection", "scheme");
    for (name, scheme) in schemes {
        let (mut analysis, mut residuals) =
            (Analysis::new(&notched_beam(scheme)?)?, Residuals::default());
        while analysis.step_with(&mut residuals).is_some() {}
        let last = analysis.steps().last().filter(|step| step.progress == 1.0);
        let step = last.ok_or(format!("{name} did not reach the load"))?;
        println!(
            "{name:18} {:10}  {:14}  {:10.6}",
            step.iterations, step.factorisations, step.displacement
        );
        let points = residuals.0.iter().take(SHOWN + 1).enumerate();
        plot = plot
            .with_series(Series::line(name, points.map(|(i, &r)| (i as f64, r))).with_markers());
    }
    let path = std::env::args().nth(1).unwrap_or("convergence.svg".into());
    std::fs::write(&path, plot.to_svg())?;
    println!("The plot is in {path}");
    Ok(())
}
