//! `ferrocrete run` for a file with load cases, vehicles or modes.

use std::{path::Path, time::Instant};

use ferrocrete::{
    io::{ModelFile, Recorder, output::significant},
    model::linear::{LinearAnalysis, LinearResults, Mode},
};

use super::Arguments;
use crate::{Failure, console};

pub fn execute(
    file: &ModelFile,
    analysis: &LinearAnalysis,
    out: &Path,
    arguments: &Arguments,
    start: Instant,
) -> Result<(), Failure> {
    if arguments.resume.is_some() {
        console::complain(
            "note: a linear analysis has no checkpoint, and starts from its beginning",
        );
    }
    Recorder::check_folder(out).map_err(Failure::bad_input)?;
    let results = analysis.run(file.model()).map_err(|e| Failure::bad_input(file.locate(&e)))?;
    Recorder::new(out)
        .map_err(Failure::bad_input)?
        .with_notes(file.notes().clone())
        .with_vtu_every(arguments.vtu_every.unwrap_or(1))
        .write_linear(&results, arguments.vtu_every.unwrap_or(0))
        .map_err(Failure::incomplete)?;
    console::print_summary(results.model().title(), summary(&results, start), out)?;
    match results.cases().iter().find(|case| !case.is_converged()) {
        Some(case) => Err(Failure::incomplete(format!("{:?} is not in equilibrium", case.name))),
        None => Ok(()),
    }
}

/// The label and the text of each line.
fn summary(results: &LinearResults, start: Instant) -> Vec<(&'static str, String)> {
    let (cases, seconds) = (results.cases(), start.elapsed().as_secs_f64());
    let solved = cases.iter().filter(|case| case.combination.is_none()).count();
    let (combined, dofs) = (cases.len() - solved, results.dofs());
    let effort = format!("{solved} solved, {combined} combined, {dofs} unknowns, {seconds:.2} s");
    let mut lines = vec![("Cases", effort)];
    for envelope in results.envelopes() {
        lines.push(("Envelope", format!("{}, over {} cases", envelope.name, envelope.cases.len())));
        for (monitor, range) in results.model().monitors().iter().zip(&envelope.monitors) {
            let [least, largest] =
                [(range.least, range.least_in), (range.largest, range.largest_in)].map(
                    |(value, case)| format!("{} in {}", significant(value, 6), cases[case].name),
                );
            lines.push(("", format!("{}: from {least} to {largest}", monitor.name())));
        }
    }
    let list = |modes: &[Mode]| {
        modes.iter().map(|mode| significant(mode.value, 5)).collect::<Vec<_>>().join(", ")
    };
    if !results.frequencies().is_empty() {
        lines.push(("Frequencies", list(results.frequencies())));
    }
    for buckling in results.buckling().iter().filter(|buckling| !buckling.modes.is_empty()) {
        let text = format!("{}: {}", cases[buckling.case].name, list(&buckling.modes));
        lines.push(("Buckling factors", text));
    }
    lines.extend(results.warnings().iter().map(|warning| ("Warning", warning.clone())));
    lines
}
