//! Beams, frames and large displacements, from model files.

mod cases;
mod large;
mod linear;
mod ties;

use ferrocrete::{io::ModelFile, prelude::Results};

fn parse(text: &str) -> ModelFile {
    ModelFile::parse(&format!("format = 1\n{text}")).unwrap_or_else(|error| panic!("{error}"))
}

/// The results of a model, which must reach its end in equilibrium.
fn run(text: &str) -> Results {
    in_equilibrium(parse(text).model().run().unwrap_or_else(|error| panic!("{error}")))
}

fn in_equilibrium(results: Results) -> Results {
    assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
    assert_eq!(results.unconverged_steps(), 0);
    results
}

/// A section force of a part at the last step, at one of the nine sections of an element.
fn force(results: &Results, (part, element, section): (usize, usize, usize), name: &str) -> f64 {
    results.last_snapshot().sections[part][9 * element + section].forces.get(name).unwrap()
}
