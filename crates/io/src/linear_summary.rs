//! `summary.json` and `curve.csv` of a linear analysis, whose steps are its cases.

use ferrocrete_model::linear::{Case, Extremes, LinearResults, Mode};
use serde_json::{Map, Value, json};

use crate::{output::Csv, summary::with_monitors};

/// The size of a case's load, for the whole specimen.
fn load(results: &LinearResults, case: &Case) -> f64 {
    results.model().symmetry_factor() * case.load.norm()
}

/// The text of `summary.json`. The manual's page `how-to/load-cases.md` lists its fields.
pub(crate) fn json(results: &LinearResults) -> String {
    let (model, cases) = (results.model(), results.cases());
    let by_monitor = |value: &dyn Fn(usize) -> Value| -> Map<String, Value> {
        let monitors = model.monitors().iter().enumerate();
        monitors.map(|(index, monitor)| (monitor.name().into(), value(index))).collect()
    };
    let range = |range: &Extremes| {
        json!({
            "least": range.least,
            "least_in": cases[range.least_in].name,
            "largest": range.largest,
            "largest_in": cases[range.largest_in].name,
        })
    };
    let standing = cases.iter().filter(|case| case.stops.is_empty()).map(|case| {
        let monitors = by_monitor(&|k| case.monitors[k].into());
        json!({ "number": case.number, "name": case.name, "monitors": monitors })
    });
    let envelopes = results.envelopes().iter().map(|envelope| {
        let monitors = by_monitor(&|k| range(&envelope.monitors[k]));
        json!({ "name": envelope.name, "cases": envelope.cases.len(), "monitors": monitors })
    });
    let values = |modes: &[Mode]| modes.iter().map(|mode| mode.value).collect::<Vec<_>>();
    let buckling = results.buckling().iter();
    let buckling =
        buckling.map(|b| json!({ "case": cases[b.case].name, "factors": values(&b.modes) }));
    let summary = json!({
        "format": 1,
        "version": env!("CARGO_PKG_VERSION"),
        "title": model.title(),
        "analysis": "linear",
        "dofs": results.dofs(),
        "steps": cases.len(),
        "unconverged_steps": cases.iter().filter(|case| !case.is_converged()).count(),
        "iterations": cases.iter().filter(|case| case.combination.is_none()).count(),
        "factorisations": 1,
        "peak_load": cases.iter().map(|case| load(results, case)).fold(0.0, f64::max),
        "stop_reason": "completed",
        "monitors": by_monitor(&|k| cases.last().map(|case| case.monitors[k]).into()),
        "cases": standing.collect::<Vec<_>>(),
        "envelopes": envelopes.collect::<Vec<_>>(),
        "frequencies": values(results.frequencies()),
        "buckling": buckling.collect::<Vec<_>>(),
        "warnings": results.warnings(),
    });
    format!("{summary:#}\n")
}

/// The text of `curve.csv`: a row for each case.
pub(crate) fn csv(results: &LinearResults) -> String {
    let fixed =
        ["step", "displacement", "load", "iterations", "residual", "tolerance", "case", "position"];
    let mut table = Csv::new(with_monitors(&fixed, results.model()));
    for case in results.cases() {
        table.count(case.number).number(case.largest_displacement).number(load(results, case));
        table.count(case.combination.is_none().into()).number(case.residual).number(case.tolerance);
        table.text(&case.name).number(case.stops.first().map_or(f64::NAN, |stop| stop.1));
        for &value in &case.monitors {
            table.number(value);
        }
        table.end_row();
    }
    table.as_str().into()
}
