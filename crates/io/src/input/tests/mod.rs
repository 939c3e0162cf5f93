//! All readers, on files that are saved in other ways, mistaken or damaged.

mod examples;
pub(crate) mod fuzzer;
mod mistakes;
mod numbers;
mod other_models;
mod parsers;
mod saved;

use std::{fs, path::Path};

use ferrocrete_model::Results;

use crate::{ModelFile, input::InputError, section::SectionFile};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The name and text of each file in `tests/inputs`.
fn samples() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/inputs");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut samples: Vec<(String, String)> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
        .map(|path| {
            (path.file_stem().unwrap().display().to_string(), fs::read_to_string(path).unwrap())
        })
        .collect();
    samples.sort();
    samples
}

fn sample(name: &str) -> String {
    samples().into_iter().find(|(own, _)| own == name).unwrap().1
}

/// Does all that comes before the first step. A linear analysis has no such part, and is run.
fn check(name: &str, text: &str) -> Result<(), InputError> {
    if name.starts_with("section") {
        return SectionFile::parse(text).map(drop);
    }
    let file = ModelFile::parse(text)?;
    match file.linear_analysis() {
        Some(linear) => linear.run(file.model()).map(drop).map_err(|error| file.locate(&error)),
        None => file.analysis().map(drop),
    }
}

/// The results of so many steps at most.
fn first_steps(file: &ModelFile, count: usize) -> Result<Results, InputError> {
    let mut analysis = file.analysis()?;
    while analysis.steps().len() < count && analysis.step().is_some() {}
    Ok(analysis.finish())
}
