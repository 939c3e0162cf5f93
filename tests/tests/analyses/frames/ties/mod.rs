//! Rigid bodies, points between nodes, and models that cannot be computed, from model files.

mod between;
mod refusals;
mod rigid;
mod turns;

use ferrocrete::{
    io::ModelFile,
    prelude::{LinearResults, Results},
};

/// In kN and m, with an elastic material `e`.
fn parse(text: &str) -> ModelFile {
    let head = r#"format = 1
        units = { force = "kN", length = "m" }
        materials.e = { type = "elastic", modulus = 3e7, poisson_ratio = 0 }"#;
    ModelFile::parse(&format!("{head}\n{text}")).unwrap_or_else(|error| panic!("{error}"))
}

/// The results of a model, which must reach its end in equilibrium and without a warning.
fn run(text: &str) -> Results {
    let results = parse(text).model().run().unwrap_or_else(|error| panic!("{error}"));
    assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
    assert_eq!((results.unconverged_steps(), results.warnings()), (0, &[][..]));
    results
}

/// The monitors at the last step.
fn last(results: &Results) -> &[f64] {
    &results.steps().last().unwrap().monitors
}

fn linear(text: &str) -> LinearResults {
    let file = parse(text);
    file.linear_analysis().unwrap().run(file.model()).unwrap_or_else(|error| panic!("{error}"))
}

/// Why a model is refused, or why its analysis fails.
fn complaint(text: &str) -> String {
    match parse(text).model().run() {
        Ok(results) => results.stop_reason().to_string(),
        Err(error) => error.to_string(),
    }
}

/// The root of a function that changes its sign once between two bounds.
fn root(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *(if function(middle) * function(low) > 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}
