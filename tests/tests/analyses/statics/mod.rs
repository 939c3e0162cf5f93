//! Loads and selections against the laws of statics.

mod imports;
mod joints;
mod properties;
mod ranges;

use ferrocrete::{io::ModelFile, model::Snapshot, prelude::*};

const ELASTIC: &str = "materials.c = { type = 'elastic', modulus = 30e3, poisson_ratio = 0.2 }";

/// The results of a model with the material `c`, or its error. `mesh` is the file `mesh.inp`.
fn attempt(text: &str, mesh: &str) -> Result<Results, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.toml");
    std::fs::write(folder.path().join("mesh.inp"), mesh).unwrap();
    std::fs::write(&path, format!("format = 1\nsolver.steps = 1\n{ELASTIC}\n{text}")).unwrap();
    let file = ModelFile::read(path).map_err(|error| error.to_string())?;
    file.model().run().map_err(|error| error.to_string())
}

/// The results of a model that must run without a warning.
#[track_caller]
fn run(text: &str, mesh: &str) -> Results {
    let results = attempt(text, mesh).unwrap();
    assert_eq!(results.warnings(), [""; 0]);
    results
}

#[track_caller]
fn assert_refused(text: &str, mesh: &str, expected: &str) {
    let error = attempt(text, mesh).map(drop).unwrap_err();
    assert!(error.contains(expected), "{error}");
}

#[track_caller]
fn assert_warned(text: &str, mesh: &str, expected: &str) -> Results {
    let results = attempt(text, mesh).unwrap();
    let warnings = results.warnings();
    assert!(warnings.iter().any(|warning| warning.contains(expected)), "{warnings:?}");
    results
}

/// The force and the moment about the origin that the reactions balance.
fn carried(mesh: &Mesh, state: &Snapshot) -> [Vector; 2] {
    let arms = mesh.nodes().iter().zip(&state.reactions);
    let moment: Vector = arms.map(|(node, force)| node.coords.cross(force)).sum();
    [
        -state.reactions.iter().sum::<Vector>(),
        -moment - state.reaction_moments.iter().sum::<Vector>(),
    ]
}

fn force(results: &Results) -> Vector {
    carried(results.model().mesh(), results.last_snapshot())[0]
}
