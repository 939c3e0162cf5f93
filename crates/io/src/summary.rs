//! The figures of an analysis for other programs: `summary.json` and `curve.csv`.

use std::collections::BTreeMap;

use ferrocrete_model::{Model, Results};
use serde::Serialize;

use crate::{Notes, PunchingCheck, output::Csv};

#[derive(Serialize)]
struct Summary<'a> {
    format: usize,
    version: &'a str,
    title: &'a str,
    dofs: usize,
    steps: usize,
    unconverged_steps: usize,
    iterations: usize,
    factorisations: usize,
    linear_iterations: usize,
    load_is_moment: bool,
    displacement_is_rotation: bool,
    peak_load: f64,
    peak_displacement: Option<f64>,
    peak_step: Option<usize>,
    first_major_drop_load: Option<f64>,
    measured_peak_load: Option<f64>,
    failure_mode: String,
    broken_bars: Vec<BrokenBar>,
    stop_reason: &'a str,
    stop_message: String,
    work: f64,
    dissipated_energy: f64,
    largest_crack_width: f64,
    monitors: BTreeMap<&'a str, Option<f64>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    punching: Vec<Punching<'a>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct BrokenBar {
    name: String,
    position: [f64; 3],
}

/// The check of one column at the peak. Its figures are missing if it could not be made.
#[derive(Serialize)]
struct Punching<'a> {
    name: &'a str,
    force: Option<f64>,
    peak_shear: Option<f64>,
    utilisation: Option<f64>,
}

fn punching<'a>(check: &'a PunchingCheck, results: &Results) -> Punching<'a> {
    let result =
        results.peak_snapshot().and_then(|peak| check.evaluate(results.model(), peak).ok());
    Punching {
        name: check.name(),
        force: result.as_ref().map(|result| result.total),
        peak_shear: result.as_ref().map(|result| result.peak),
        utilisation: result.map(|result| result.verification.utilisation),
    }
}

/// The text of `summary.json`. The manual's page `reference/outputs.md` lists its fields.
pub fn summary_json(results: &Results, notes: &Notes) -> String {
    let monitors = results.model().monitors().iter().map(|monitor| monitor.name());
    let summary = Summary {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        title: results.model().title(),
        dofs: results.dofs(),
        steps: results.steps().len(),
        unconverged_steps: results.unconverged_steps(),
        iterations: results.iterations(),
        factorisations: results.steps().iter().map(|step| step.factorisations).sum(),
        linear_iterations: results.linear_iterations(),
        load_is_moment: results.curve_quantities().load_is_moment,
        displacement_is_rotation: results.curve_quantities().displacement_is_rotation,
        peak_load: results.peak_load(),
        peak_displacement: results.peak().map(|step| step.displacement),
        peak_step: results.peak().map(|step| step.number),
        first_major_drop_load: results.first_major_drop().map(|step| step.load),
        measured_peak_load: notes.reference.peak_load,
        failure_mode: results.failure_mode().to_string(),
        broken_bars: (results.broken_bars().into_iter())
            .map(|bar| BrokenBar { name: bar.name, position: bar.position.into() })
            .collect(),
        stop_reason: results.stop_reason().keyword(),
        stop_message: results.stop_reason().to_string(),
        work: results.work(),
        dissipated_energy: results.dissipated_energy(),
        largest_crack_width: results.last_snapshot().largest_crack_width(),
        monitors: monitors.map(|name| (name, results.monitor(name))).collect(),
        punching: notes.punching.iter().map(|check| punching(check, results)).collect(),
        warnings: results.warnings(),
    };
    serde_json::to_string_pretty(&summary).expect("numbers and text are valid JSON") + "\n"
}

/// The text of `curve.csv`: a row for each step, with a column for each monitor.
pub fn curve_csv(results: &Results) -> String {
    let fixed = [
        "step",
        "displacement",
        "load",
        "iterations",
        "residual",
        "tolerance",
        "stage",
        "factor",
        "day",
    ];
    let mut table = Csv::new(with_monitors(&fixed, results.model()));
    for step in results.steps() {
        table.count(step.number).number(step.displacement).number(step.load);
        table.count(step.iterations).number(step.residual).number(step.tolerance);
        table.count(step.stage + 1).number(step.factor).number(step.time);
        for &value in &step.monitors {
            table.number(value);
        }
        table.end_row();
    }
    table.as_str().into()
}

/// The `fixed` names of columns, and then one of its own for each monitor.
pub(crate) fn with_monitors(fixed: &[&str], model: &Model) -> Vec<String> {
    let mut columns: Vec<String> = fixed.iter().map(|&name| name.into()).collect();
    for monitor in model.monitors() {
        let mut name = monitor.name().to_owned();
        while columns.contains(&name) {
            name.insert_str(0, "monitor_");
        }
        columns.push(name);
    }
    columns
}
