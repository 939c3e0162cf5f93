//! Frequencies and buckling loads that have closed forms.

use std::f64::consts::{PI, TAU};

use ferrocrete::{io::ModelFile, model::linear::LinearResults};

use crate::Outcome;

/// The results of a file's linear analysis.
///
/// # Errors
/// If it has none, or that fails.
pub fn run(file: &ModelFile) -> Outcome<LinearResults> {
    let analysis = file.linear_analysis().ok_or("the file has no linear analysis")?;
    Ok(analysis.run(file.model()).map_err(|error| file.locate(&error))?)
}

/// The same for the text of a file without its first line.
///
/// # Errors
/// As [`run`].
pub fn run_text(text: &str) -> Outcome<LinearResults> {
    run(&ModelFile::parse(&format!("format = 1\n{text}"))?)
}

/// A problem in N, m and kg, with E = 3e10 and a density of 2500.
pub struct Benchmark {
    /// What it is.
    pub name: &'static str,
    /// The lowest frequencies or buckling factors.
    pub exact: Vec<f64>,
    /// The relative error that its mesh and its theory allow.
    pub tolerance: f64,
    text: String,
}

impl Benchmark {
    /// The computed over the exact values.
    ///
    /// # Errors
    /// If the analysis fails.
    pub fn ratios(&self) -> Outcome<Vec<f64>> {
        let results = run_text(&self.text)?;
        let modes = results.buckling().first().map_or(results.frequencies(), |of| &of.modes);
        Ok(modes.iter().zip(&self.exact).map(|(mode, exact)| mode.value / exact).collect())
    }
}

const MODULUS: f64 = 3e10;
const DENSITY: f64 = 2500.0;

/// The `body` vibrating, or buckling under a `load`.
fn benchmark(
    name: &'static str,
    body: &str,
    load: Option<&str>,
    exact: &[f64],
    tolerance: f64,
) -> Benchmark {
    let count = exact.len();
    let wanted = load.map_or(format!("frequencies = {count}"), |load| {
        format!(
            "load_cases = [{{ name = 'P', loads = [{{ {load} }}] }}]
            buckling = [{{ case = 'P', modes = {count} }}]"
        )
    });
    let material = format!("type = 'elastic', modulus = {MODULUS:e}, density = {DENSITY}");
    let ratio = if body.contains("shell") { 0.2 } else { 0.0 };
    let text = format!("materials.m = {{ {material}, poisson_ratio = {ratio} }}\n{body}\n{wanted}");
    Benchmark { name, exact: exact.into(), tolerance, text }
}

/// The classical solutions of Euler-Bernoulli beams and Kirchhoff plates.
pub fn benchmarks() -> Vec<Benchmark> {
    // A square cantilever, 10 long and 0.2 wide.
    let (stiffness, mass) = (MODULUS * 0.2_f64.powi(4) / 12.0, DENSITY * 0.04);
    let [first, second] = [1.875_104_07, 4.694_091_13]
        .map(|root: f64| (root / 10.0).powi(2) * (stiffness / mass).sqrt() / TAU);
    let euler = PI * PI * stiffness / 400.0;
    let beam = "mesh.members = [{ points = [[0, 0], [10, 0]], divisions = 10 }]
        parts = [{ type = 'elastic_beam', width = 0.2, height = 0.2, planar = false, material = 'm' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z', 'rx', 'ry', 'rz'] }]";
    let plane =
        "mesh.patches = [{ x = [0, 10], y = [0, 0.2], divisions = [20, 1], shape = 'quad8' }]
        parts = [{ type = 'plane_stress', thickness = 0.2, material = 'm' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y'] }]";
    let solid = "mesh.patches = [{ x = [0, 10], y = [0, 0.2], z = [0, 0.2], divisions = [20, 1, 1], shape = 'hex20' }]
        parts = [{ type = 'solid', material = 'm' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z'] }]";
    let tip = Some("type = 'force', nodes = { x = 10 }, direction = 'x', value = -1");
    let end = Some("type = 'pressure', sides = { x = 10 }, value = 25");
    let weight = Some("type = 'line', value = [-1, 0, 0]");

    // A square plate, 4 wide and 0.04 thick.
    let rigidity = MODULUS * 0.04_f64.powi(3) / (12.0 * (1.0 - 0.04));
    let waves = [2.0, 5.0, 5.0, 8.0].map(|k| k * PI / 32.0 * (rigidity / (DENSITY * 0.04)).sqrt());
    let buckles = [4.0, 6.25].map(|k| k * PI * PI * rigidity / 16.0);
    let plate = "mesh.patches = [{ x = [0, 4], y = [0, 4], divisions = 8, shape = 'quad9' }]
        parts = [{ type = 'shell', thickness = 0.04, layers = 3, material = 'm' }]
        supports = [
            { nodes = [{ x = 0 }, { x = 4 }], fixed = ['z', 'rx'] },
            { nodes = [{ y = 0 }, { y = 4 }], fixed = ['z', 'ry'] },
            { nodes = { x = 0 }, fixed = ['x'] },
            { nodes = { y = 0 }, fixed = ['y'] },
        ]";
    let edge = Some("type = 'edge', sides = { x = 4 }, value = [-1, 0, 0]");
    let (pairs, loads) = ([first, first, second, second], [euler, euler, 9.0 * euler]);
    vec![
        benchmark("Cantilever, 10 beams: frequencies", beam, None, &pairs, 1e-4),
        benchmark("Cantilever, 20 `quad8`: frequencies", plane, None, &[first, second], 5e-3),
        benchmark("Cantilever, 20 `hex20`: frequencies", solid, None, &pairs, 5e-3),
        benchmark("Simply supported plate, 8 × 8 `quad9`: frequencies", plate, None, &waves, 5e-3),
        benchmark("Cantilever, 10 beams: Euler loads", beam, tip, &loads, 1e-4),
        benchmark(
            "Cantilever, 10 beams: own weight",
            beam,
            weight,
            &[7.837 * stiffness / 1e3],
            5e-3,
        ),
        benchmark("Cantilever, 20 `quad8`: Euler loads", plane, end, &loads[1..], 5e-3),
        benchmark("Cantilever, 20 `hex20`: Euler loads", solid, end, &loads, 5e-3),
        benchmark("Simply supported plate, 8 × 8 `quad9`: edge load", plate, edge, &buckles, 5e-3),
    ]
}
