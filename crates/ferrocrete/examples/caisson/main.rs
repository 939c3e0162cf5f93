//! Linear and nonlinear section forces in a sector of an offshore shaft on a caisson.
//!
//! `cargo run --release --example caisson` analyses about 22,000 equations. With `-- coarse` it
//! takes a second.

mod sector;

use ferrocrete::prelude::*;
use sector::{Outcome, Sector, crack_count, section_forces};

fn main() -> Outcome<()> {
    let sector = match std::env::args().nth(1).as_deref() {
        None => Sector::new(false)?,
        Some("coarse") => Sector::new(true)?,
        Some(other) => return Err(format!("unknown argument {other:?}; try `coarse`").into()),
    };
    let (linear, nonlinear) = (analyse(sector.model(true)?)?, analyse(sector.model(false)?)?);

    println!("\n| Section force, MN or MN m | Linear | Nonlinear |\n|---|---|---|");
    for monitor in section_forces() {
        let name = monitor.name();
        let unit = if name.ends_with("moment") { 1e9 } else { 1e6 };
        let [linear, nonlinear] =
            [&linear, &nonlinear].map(|r| r.monitor(name).unwrap_or(f64::NAN));
        println!("| {name} | {:.2} | {:.2} |", linear / unit, nonlinear / unit);
    }
    let bars = nonlinear.last_snapshot().reinforcement.iter().flatten();
    println!("\nLargest steel stress: {:.0} MPa", bars.map(|p| p.stress[0]).fold(0.0, f64::max));
    Ok(())
}

fn analyse(mut model: Model) -> Outcome<Results> {
    section_forces().into_iter().for_each(|monitor| model.add_monitor(monitor));
    let mut analysis = Analysis::new(&model)?;
    println!("{} bricks, {} equations", model.mesh().cells().len(), analysis.dofs());
    while let Some(step) = analysis.step().cloned() {
        println!(
            "top load {:5.2} MN: {:3} iterations, residual {:5.1} kN, {} cracks",
            step.load / 1e6,
            step.iterations,
            step.residual / 1e3,
            crack_count(&analysis.snapshot())
        );
    }
    let results = analysis.finish();
    match results.stop_reason() {
        StopReason::Completed => Ok(results),
        other => Err(other.to_string().into()),
    }
}
