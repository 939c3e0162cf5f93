//! Prints the tables of `docs/validation/kotsovos.md`, and draws its figures.

use std::fs;

use ferrocrete::{
    io::output::{Plot, Series},
    prelude::*,
};
use ferrocrete_tests::{
    Outcome, example,
    kotsovos::{
        Rules, Specimen,
        sensitivity::{SHORT, SLENDER},
        specimens, statistics,
    },
    repository,
};
use rayon::prelude::*;

/// The specimens whose curves are drawn.
const DRAWN: [(&str, &str); 3] = [("OA1", "#1f5fa8"), ("B1", "#d06000"), ("C3", "#2a8a4a")];

/// The fifteen tests, on the defaults and by the published strategy.
pub fn tests() -> Outcome {
    let (default, published) = (specimens(Rules::default())?, specimens(Rules::PUBLISHED)?);
    let both = default.par_iter().zip(&published).map(|(default, published)| {
        let first = default.pushed(Steps::automatic()).run()?;
        let second = published.under_published_strategy(first.peak_load())?.run()?;
        Ok([first, second])
    });
    let runs: Vec<[Results; 2]> = both.collect::<Outcome<_>>()?;

    for strategy in 0..2 {
        println!(
            "| Specimen | Test, kN | Predicted, kN | Test/predicted | Displacement at peak, mm | Steps | Unconverged | Largest residual/load | Iterations | End |"
        );
        let mut ratios = Vec::new();
        for (specimen, results) in default.iter().zip(runs.iter().map(|runs| &runs[strategy])) {
            let peak = results.peak().ok_or("no step was taken")?;
            let residual = results.steps().iter().map(|step| step.residual).fold(0.0, f64::max);
            ratios.push(specimen.measured / peak.load);
            println!(
                "| {} | {:.0} | {:.0} | {:.2} | {:.1} | {} | {} | {:.3} | {} | {} |",
                specimen.name,
                specimen.measured / 1e3,
                peak.load / 1e3,
                specimen.measured / peak.load,
                peak.displacement,
                results.steps().len(),
                results.unconverged_steps(),
                residual * results.model().symmetry_factor() / peak.load,
                results.iterations(),
                results.stop_reason().keyword()
            );
        }
        let (mean, variation) = statistics(&ratios)?;
        println!("Mean {mean:.3}, CoV {variation:.3}\n");
    }

    variants()?;

    let mut plot = Plot::new("Midspan deflection (mm)", "Load (kN)");
    for ((name, colour), [first, second]) in DRAWN.into_iter().zip(&runs) {
        let curve = |results: &Results| -> Vec<(f64, f64)> {
            results.steps().iter().map(|step| (step.displacement, step.load / 1e3)).collect()
        };
        let file = example(&format!("{}.toml", name.to_lowercase()))?;
        let tested = file.notes().reference.curve.iter().map(|&(w, load)| (w, load / 1e3));
        let series = [
            Series::line(name, curve(first)),
            Series::line(format!("{name}, published strategy"), curve(second)).dashed(),
            Series::markers(format!("{name}, test"), tested),
        ];
        plot = series.into_iter().fold(plot, |plot, s| plot.with_series(s.with_colour(colour)));
    }
    Ok(fs::write(repository("docs/images/kotsovos-beams.svg"), plot.to_svg())?)
}

/// The statistics under other rules.
fn variants() -> Outcome {
    println!("| Change | Mean | CoV | Least | Greatest | Unconverged steps |");
    for (change, has_hoops, scale) in [
        ("steps half as long", false, 0.5),
        ("steps twice as long", false, 2.0),
        ("steps six times as long", false, 6.0),
        ("walls with hoops", true, 1.0),
    ] {
        let run = |specimen: &Specimen| -> Outcome<(f64, usize)> {
            let results = specimen.pushed(Steps::scaled(scale)?).run()?;
            if !results.stop_reason().is_success() {
                return Err(format!("{}: {}", specimen.name, results.stop_reason()).into());
            }
            Ok((specimen.measured / results.peak_load(), results.unconverged_steps()))
        };
        let specimens = specimens(Rules { has_hoops, ..Rules::default() })?;
        let (mut ratios, unconverged): (Vec<f64>, Vec<usize>) =
            specimens.par_iter().map(run).collect::<Outcome<_>>()?;
        ratios.sort_by(f64::total_cmp);
        let (mean, variation) = statistics(&ratios)?;
        println!(
            "| {change} | {mean:.2} | {variation:.3} | {:.2} | {:.2} | {} |",
            ratios[0],
            ratios[ratios.len() - 1],
            unconverged.iter().sum::<usize>()
        );
    }
    Ok(())
}

/// The verification beams on each mesh, and with each step size.
pub fn sensitivity() -> Outcome {
    println!(
        "| Beam | Bricks over the depth | Steps to yield | Yield load, kN | Deflection, mm | Iterations |"
    );
    for beam in [SLENDER, SHORT] {
        for (divisions, steps) in [(3, 30), (3, 20), (3, 10), (6, 30), (9, 30)] {
            let found = beam.run(divisions, steps)?;
            println!(
                "| {} | {divisions} | {steps} | {:.0} | {:.2} | {} |",
                beam.name,
                found.yield_load / 1e3,
                found.deflection,
                found.iterations
            );
        }
    }
    Ok(())
}
