//! Prints the tables of `docs/validation/beams.md`, and draws its figures and the README's.

use std::fs;

use ferrocrete::{
    io::{
        ModelFile, crack_pattern_svg,
        output::{Plot, Series},
    },
    prelude::*,
};
use ferrocrete_tests::{Outcome, example, repository};
use rayon::prelude::*;

const BEAMS: [(&str, &str); 3] = [("oa1", "#1f5fa8"), ("b1", "#d06000"), ("c3", "#2a8a4a")];
const CONCRETE: &str = "type = \"concrete\",";

/// A name, and a replacement in the model file.
const VARIANTS: [(&str, &str, &str); 9] = [
    ("6 elements over the depth", "size = 46", "size = 92"),
    ("24 elements over the depth", "size = 46", "size = 23"),
    ("6 quadratic elements", "size = 46", "size = 92\nshape = \"quad8\""),
    ("steps half as long", "[reference]", "[solver]\nstep_scale = 0.5\n[reference]"),
    ("steps twice as long", "[reference]", "[solver]\nstep_scale = 2\n[reference]"),
    ("energies of Model Code 2010", CONCRETE, "type = \"concrete\", rules = \"model_code_2010\","),
    ("rotating cracks", CONCRETE, "type = \"total_strain_crack\", orientation = \"rotating\","),
    ("fixed cracks", CONCRETE, "type = \"total_strain_crack\", orientation = \"fixed\","),
    (
        "fixed cracks, no interlock",
        CONCRETE,
        "type = \"total_strain_crack\", orientation = \"fixed\", interlock = \"none\",",
    ),
];

pub fn run() -> Outcome {
    let mut plot = Plot::new("Midspan deflection (mm)", "Load (kN)");
    let mut measured = Vec::new();
    println!(
        "| Beam | Test, kN | Predicted, kN | Test/predicted | Deflection at peak, mm | Mode | Steps | Unconverged |"
    );
    for (name, colour) in BEAMS {
        let file = example(&format!("{name}.toml"))?;
        let reference = &file.notes().reference;
        let test = reference.peak_load.ok_or("the file has no measured peak")?;
        let results = file.model().run()?;
        let (label, peak) = (name.to_uppercase(), results.peak().ok_or("no step was taken")?);
        println!(
            "| {label} | {:.0} | {:.0} | {:.2} | {:.1} | {} | {} | {} |",
            test / 1e3,
            peak.load / 1e3,
            test / peak.load,
            peak.displacement,
            results.failure_mode(),
            results.steps().len(),
            results.unconverged_steps()
        );
        let predicted = results.steps().iter().map(|step| (step.displacement, step.load / 1e3));
        let tested = reference.curve.iter().map(|&(deflection, load)| (deflection, load / 1e3));
        plot = plot
            .with_series(Series::line(&label, predicted).with_colour(colour))
            .with_series(Series::markers(format!("{label}, test"), tested).with_colour(colour));
        if name == "oa1" {
            let picture = crack_pattern_svg(file.model(), results.last_snapshot(), 10.0);
            fs::write(repository("docs/images/oa1-cracks.svg"), picture)?;
        }
        measured.push(test);
    }
    fs::write(repository("docs/images/beams.svg"), plot.to_svg())?;

    println!("\n| Change | OA1 | B1 | C3 |");
    for (change, old, new) in VARIANTS {
        let cell = |(&(name, _), test): (&(&str, &str), &f64)| -> Outcome<String> {
            let text = fs::read_to_string(repository(&format!("examples/{name}.toml")))?;
            let (before, after) = text.split_once(old).ok_or(format!("{name} lacks {old:?}"))?;
            let results = ModelFile::parse(&[before, new, after].concat())?.model().run()?;
            let note = if results.stop_reason() == &StopReason::PastPeak {
                ""
            } else {
                " (not past its peak)"
            };
            Ok(format!("{:.2}{note}", test / results.peak_load()))
        };
        let cells: Vec<String> =
            BEAMS.par_iter().zip(&measured).map(cell).collect::<Outcome<_>>()?;
        println!("| {change} | {} |", cells.join(" | "));
    }
    Ok(())
}
