//! Prints the tables of `docs/validation/stages.md`, and draws its figure.

use std::fs;

use ferrocrete::io::output::{Plot, Series};
use ferrocrete_tests::{Outcome, repository, stages};

pub fn run() -> Outcome {
    println!("| Quantity | Reference | Kelvin chain | Maxwell chain |");
    for (kelvin, maxwell) in
        stages::linear_creep("kelvin")?.iter().zip(stages::linear_creep("maxwell")?)
    {
        println!("| {} | {} | {:.3} | {:.3} |", kelvin.0, kelvin.1, kelvin.2, maxwell.2);
    }

    let mut plot = Plot::new("Midspan deflection (mm)", "Load (kN)");
    let mut analyse = |name: &str| -> Outcome<_> {
        let results = stages::run(&format!("strengthened/{name}.toml"), &[])?;
        let curve = results.steps().iter().map(|step| (step.displacement, step.load / 1e3));
        plot = plot.clone().with_series(Series::line(name, curve));
        Ok(results)
    };
    println!("\n| Beam | Test, kN | Predicted, kN | Predicted/test | Mode | Steps |");
    for (name, test) in stages::TESTED_BEAMS {
        let results = analyse(name)?;
        let (peak, mode, steps) =
            (results.peak_load(), results.failure_mode(), results.steps().len());
        println!(
            "| {name} | {} | {:.1} | {:.2} | {mode} | {steps} |",
            test / 1e3,
            peak / 1e3,
            peak / test
        );
    }

    let results = analyse("under-load")?;
    println!("\n| End of stage | Day | Deflection, mm | Bars, MPa | Plate, MPa |");
    for steps in results.steps().chunk_by(|a, b| a.stage == b.stage) {
        let (last, stages) = (&steps[steps.len() - 1], results.model().stages());
        let (name, values) = (stages[last.stage].name(), &last.monitors);
        println!(
            "| {name} | {} | {:.2} | {:.0} | {:.0} |",
            last.time, values[0], values[1], values[2]
        );
    }
    println!("Peak: {:.1} kN in {} steps", results.peak_load() / 1e3, results.steps().len());
    fs::write(repository("docs/images/repaired-beams.svg"), plot.to_svg())?;

    println!("\n| Exposed, mm | First stiffness, kN/mm | Peak, kN | Bars at the peak, MPa |");
    for length in [0, 1000, 1700] {
        let results = stages::exposed_bars(length)?;
        let peak = results.peak().ok_or("no step was taken")?;
        let stiffness = stages::first_stiffness(&results) / 1e3;
        println!(
            "| {length} | {stiffness:.1} | {:.1} | {:.0} |",
            peak.load / 1e3,
            peak.monitors[1]
        );
    }
    Ok(())
}
