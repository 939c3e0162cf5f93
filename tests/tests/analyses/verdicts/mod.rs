//! What a run concludes: the load on its curve, its peak, its end and its mode of failure.

mod load;
mod modes;
mod peak;

use ferrocrete::{io::ModelFile, prelude::Results};

const MATERIALS: &str = r#"
    materials.elastic = { type = "elastic", modulus = 30e3, poisson_ratio = 0.2, density = 2.5e-9 }
    materials.concrete = { type = "concrete", mean_strength = 38 }
    materials.steel = { type = "steel", modulus = 200e3, yield_strength = 500 }
"#;

/// A simple beam of 6 m and 300 × 500 mm in fibres, with 1500 mm² at a depth of 450 mm.
const FIBRE_BEAM: &str = r#"
    mesh.members = [{ points = [[0, 0], [3000, 0], [6000, 0]], divisions = 3 }]
    parts = [{ type = "fibre_beam", section = "b", material = "concrete" }]
    supports = [{ point = [0, 0], fixed = ["x", "y"] }, { point = [6000, 0], fixed = "y" }]
    sections.b.regions = [{ type = "rectangle", width = 300, height = 500, material = "concrete" }]
    sections.b.bars = [{ at = [0, -200], area = 1500, material = "steel" }]
"#;

fn parse(pieces: &[&str]) -> ModelFile {
    let text = format!("format = 1\n{MATERIALS}\n{}", pieces.join("\n"));
    ModelFile::parse(&text).unwrap_or_else(|error| panic!("{error}"))
}

/// The results of a model, which must reach a verdict in equilibrium.
fn run(pieces: &[&str]) -> Results {
    let results = parse(pieces).model().run().unwrap_or_else(|error| panic!("{error}"));
    assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
    assert_eq!(results.unconverged_steps(), 0);
    results
}

fn warns(results: &Results, words: &str) -> bool {
    results.warnings().iter().any(|warning| warning.contains(words))
}

/// The moment of a singly reinforced rectangle, with a stress block at the full strength.
fn plastic_moment(area: f64, width: f64, depth: f64) -> f64 {
    let force = 500.0 * area;
    force * (depth - force / (2.0 * 38.0 * width))
}
