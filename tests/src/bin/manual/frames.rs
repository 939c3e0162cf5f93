//! Prints the tables of `docs/validation/frames.md`, and draws its figures.

use std::fs;

use ferrocrete::io::output::{Plot, Series};
use ferrocrete_tests::concrete_models::{highest, run_edited};
use ferrocrete_tests::frames::{
    COUNTS, assessment::Member, cantilever, falls_below, last_stage, spread,
};
use ferrocrete_tests::{Outcome, repository};

pub fn run() -> Outcome {
    softening()?;
    frame()?;
    assessment()
}

fn draw(name: &str, curves: impl IntoIterator<Item = (String, Vec<(f64, f64)>)>) -> Outcome {
    let line =
        |(name, curve): (String, Vec<_>)| Series::line(name, [(0.0, 0.0)].into_iter().chain(curve));
    let plot = curves
        .into_iter()
        .map(line)
        .fold(Plot::new("Displacement (mm)", "Load (kN)"), Plot::with_series);
    Ok(fs::write(repository("docs/images").join(name), plot.to_svg())?)
}

fn softening() -> Outcome {
    let by_displacement = ("\"fibre_beam\"", "\"fibre_beam\", formulation = \"displacement\"");
    let (plain, small) = ((", crushing_energy = 100", ""), ("large_displacements = true", ""));
    let cases: [(&str, &[(&str, &str)]); 4] = [
        ("As in the file", &[]),
        ("No ties, small displacements", &[plain, small]),
        ("The same with half the axial load", &[plain, small, ("-1600e3", "-800e3")]),
        ("As in the file, displacement-based", &[by_displacement]),
    ];
    println!("| Cantilever | Peaks (kN) | Widest gap (%) | Below 80 % at (mm) | Unconverged |");
    for (index, (name, edits)) in cases.into_iter().enumerate() {
        let runs =
            COUNTS.iter().map(|&count| cantilever(count, edits)).collect::<Outcome<Vec<_>>>()?;
        let curves: Vec<_> = runs.iter().map(last_stage).collect();
        let listed = |value: fn(&[(f64, f64)]) -> Option<f64>| {
            let show = |curve: &Vec<_>| value(curve).map_or("-".into(), |x| format!("{x:.1}"));
            curves.iter().map(show).collect::<Vec<_>>().join(", ")
        };
        let peaks = listed(|curve| Some(highest(curve)));
        let falls = listed(|curve| falls_below(curve, 0.8).map(|step| curve[step].0));
        let unconverged: usize = runs.iter().map(|run| run.unconverged_steps()).sum();
        println!(
            "| {name} | {peaks} | {:.1} | {falls} | {unconverged} |",
            100.0 * spread(&curves, 0.8)
        );
        if index == 0 {
            draw(
                "softening-cantilever.svg",
                COUNTS.iter().map(|n| format!("{n} elements")).zip(curves),
            )?;
        }
    }
    Ok(())
}

fn frame() -> Outcome {
    let (coarse, fine) = (("divisions = 2", "divisions=1"), ("divisions = 2", "divisions=6"));
    let (one, ten) = (("divisions = 3", "divisions=1"), ("divisions = 3", "divisions=10"));
    let cases: [(&str, &[(&str, &str)]); 4] = [
        ("As in the file", &[]),
        ("One element a member", &[coarse, coarse, one, one]),
        ("Elements of 350 mm", &[fine, fine, ten, ten]),
        ("Small displacements", &[("large_displacements = true", "")]),
    ];
    println!("\n| Frame | Peak (kN) | At (mm) | At the end (kN) | Steps | Unconverged |");
    let mut curves = Vec::new();
    for (name, edits) in cases {
        let results = run_edited("frame.toml", edits)?;
        let (peak, curve) = (results.peak().ok_or("no steps")?, last_stage(&results));
        let (load, end) = (peak.load / 1e3, curve[curve.len() - 1]);
        let (steps, unconverged) = (results.steps().len(), results.unconverged_steps());
        println!(
            "| {name} | {load:.0} | {:.0} | {:.0} at {:.0} mm | {steps} | {unconverged} |",
            peak.displacement, end.1, end.0
        );
        curves.push((name.to_owned(), curve));
    }
    draw("frame.svg", curves)
}

fn assessment() -> Outcome {
    for member in [Member::Bn50, Member::Tunnel] {
        println!("\n{member:?}");
        for level in 1..=2 {
            let results = member.run(level)?;
            let (last, checks) =
                (results.steps().last().ok_or("no steps")?, member.checks(&results)?);
            println!(
                "{level}: monitors {:.4?}, bending {:.1}, shear {:.1}",
                last.monitors, checks.bending, checks.shear
            );
        }
        for level in 3..=4 {
            let (first_yield, results) = member.run_to_failure(level)?;
            let drop = results.first_major_drop().map(|step| member.load(step.load));
            println!(
                "{level}: yield {first_yield:.0?}, first drop {drop:.0?}, peak {:.0}, {}; {}; {} of {} steps unconverged",
                member.load(results.peak_load()),
                results.failure_mode(),
                results.stop_reason(),
                results.unconverged_steps(),
                results.steps().len()
            );
        }
        for keys in ["", "interlock = \"none\"", "interlock = \"none\"\norientation = \"fixed\""] {
            let results = member.run_with_concrete(keys)?;
            let (peak, unconverged) =
                (member.load(results.peak_load()), results.unconverged_steps());
            println!(
                "4, default concrete {keys:?}: peak {peak:.0}, {}; {unconverged} unconverged",
                results.failure_mode()
            );
        }
    }
    Ok(())
}
