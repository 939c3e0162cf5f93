//! Load cases, vehicles, envelopes and modes.

mod cases;
mod files;
mod modes;
mod vehicles;

use ferrocrete::model::linear::LinearResults;
use ferrocrete_tests::linear::run_text;

/// E I of [`span`].
const STIFFNESS: f64 = 3e7 * 0.02;

/// A beam along x, pinned at 0 and on rollers at the other `supports`, with more `text`. kN and m.
fn span(supports: &[f64], text: &str) -> String {
    let points: Vec<[f64; 2]> = supports.iter().map(|&x| [x, 0.0]).collect();
    let rollers: String = supports.iter().map(|x| format!("{{ x = {x} }}, ")).collect();
    format!(
        "mesh.members = [{{ points = {points:?}, divisions = 4 }}]
        materials.m = {{ type = 'elastic', modulus = 3e7, poisson_ratio = 0.2 }}
        parts = [{{ name = 'beam', type = 'elastic_beam', area = 0.3, inertia_z = 0.02, material = 'm' }}]
        supports = [{{ nodes = [{rollers}], fixed = ['y'] }}, {{ point = [0, 0], fixed = ['x'] }}]
        {text}"
    )
}

fn solved(text: &str) -> LinearResults {
    run_text(text).unwrap_or_else(|error| panic!("{error}"))
}

/// One monitor in every case.
fn monitor(results: &LinearResults, index: usize) -> Vec<f64> {
    results.cases().iter().map(|case| case.monitors[index]).collect()
}
