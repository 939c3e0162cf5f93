//! Linear and nonlinear section forces in a sector of an offshore shaft on a caisson.
//!
//! `cargo run --release --example caisson` analyses over 22,000 equations, and writes the
//! nonlinear results to `out/caisson`. With `-- coarse` it takes a second.

mod sector;
mod stopwatch;

use std::time::Instant;

use ferrocrete::{io::Recorder, prelude::*};
use sector::{Outcome, Sector, crack_count, section_forces};
use stopwatch::Stopwatch;

fn main() -> Outcome<()> {
    let sector = match std::env::args().nth(1).as_deref() {
        None => Sector::new(false)?,
        Some("coarse") => Sector::new(true)?,
        Some(other) => return Err(format!("unknown argument {other:?}; try `coarse`").into()),
    };
    let linear = sector.model(true)?.run()?;
    let nonlinear = analyse(sector.model(false)?)?;
    if let Some(failed) = [&linear, &nonlinear].iter().find(|r| !r.stop_reason().is_success()) {
        return Err(failed.stop_reason().to_string().into());
    }

    println!("\n| Section force, MN or MN m | Linear | Nonlinear |\n|---|---|---|");
    for monitor in section_forces() {
        let name = monitor.name();
        let unit = if name.ends_with("moment") { 1e9 } else { 1e6 };
        let [linear, nonlinear] =
            [&linear, &nonlinear].map(|r| r.monitor(name).unwrap_or(f64::NAN));
        println!("| {name} | {:.2} | {:.2} |", linear / unit, nonlinear / unit);
    }
    let [linear, nonlinear] = [&linear, &nonlinear].map(|results| {
        let bars = results.last_snapshot().reinforcement.iter().flatten();
        bars.map(|point| point.stress[0]).fold(0.0, f64::max)
    });
    println!("| largest steel stress, MPa | {linear:.0} | {nonlinear:.0} |");
    Ok(())
}

/// Runs the model, and prints its steps and what they cost. Writing the results is not timed.
fn analyse(mut model: Model) -> Outcome<Results> {
    let stopwatch = Stopwatch::default();
    for stage in model.stages_mut() {
        *stage = stage.clone().with_solver(stopwatch.attached_to(stage.solver().clone()));
    }
    let mut recorder = Recorder::new("out/caisson")?.with_vtu_every(100).with_checkpoint_every(0);
    let mut start = Instant::now();
    let mut analysis = Analysis::new(&model)?;
    let mut seconds = 0.0;
    println!("{} bricks, {} equations", model.mesh().cells().len(), analysis.dofs());
    while let Some(step) = analysis.step().cloned() {
        seconds += start.elapsed().as_secs_f64();
        println!(
            "top load {:5.2} MN: {:3} iterations, residual {:4.1} kN, {} cracks",
            step.load / 1e6,
            step.iterations,
            step.residual / 1e3,
            crack_count(&analysis.snapshot())
        );
        recorder.record(&analysis)?;
        start = Instant::now();
    }
    if let Some((count, each)) = stopwatch.reading() {
        println!(
            "{seconds:.1} s, with {count} factorisations of {each:.3} s: the time of {:.0}",
            seconds / each
        );
    }
    Ok(recorder.finish(analysis)?)
}
