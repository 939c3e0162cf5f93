//! The analyses that compare the concrete models, for their tests and for the manual.

pub mod fracture;
pub mod members;

use std::{fs, path::Path};

use ferrocrete::{io::ModelFile, prelude::Results};

use crate::{Outcome, repository};

/// Runs a file under `examples/`, with each (old, new) text replaced once.
///
/// # Errors
/// If an old text is missing, or the model is not valid.
pub fn run_edited(name: &str, edits: &[(&str, &str)]) -> Outcome<Results> {
    let mut text = fs::read_to_string(repository("examples").join(name))?;
    for (old, new) in edits {
        let (before, after) = text.split_once(old).ok_or(format!("{name} lacks {old:?}"))?;
        text = [before, new, after].concat();
    }
    Ok(ModelFile::parse(&text)?.model().run()?)
}

/// The rows of a measured curve in the folder that `FERROCRETE_REFERENCE_DATA` names.
///
/// # Errors
/// If the file cannot be read as numbers.
pub fn measured(name: &str) -> Outcome<Vec<Vec<f64>>> {
    let folder = std::env::var("FERROCRETE_REFERENCE_DATA")
        .map_err(|_| "set FERROCRETE_REFERENCE_DATA to the folder of measured data")?;
    let mut reader = csv::Reader::from_path(Path::new(&folder).join("curves").join(name))?;
    Ok(reader.deserialize().collect::<Result<_, _>>()?)
}

/// The displacement and the load in kN at each step, from the origin.
pub fn curve(results: &Results) -> Vec<(f64, f64)> {
    let steps = results.steps().iter().map(|step| (step.displacement, step.load / 1e3));
    std::iter::once((0.0, 0.0)).chain(steps).collect()
}

/// The largest ordinate of a curve.
pub fn highest(curve: &[(f64, f64)]) -> f64 {
    curve.iter().map(|point| point.1).fold(0.0, f64::max)
}
