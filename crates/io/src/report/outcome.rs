//! What the analysis found, in figures and tables.

use ferrocrete_elements::PointResult;
use ferrocrete_model::{FailureMode, Results, Snapshot, StepResult};

use super::plots;
use crate::{
    Notes, Units,
    output::{Plot, Series, html, significant},
};

pub(super) fn key_figures(results: &Results, notes: &Notes) -> String {
    let units = notes.units.of_curve(results.curve_quantities());
    let mut figures = vec![(peak_label(results), units.show_force(results.peak_load()))];
    if let Some(measured) = notes.reference.peak_load {
        figures.push(("Measured peak load", units.show_force(measured)));
        figures.push(("Predicted / measured", format!("{:.2}", results.peak_load() / measured)));
    }
    figures.push(("Failure mode", results.failure_mode().to_string()));
    let steps = results.steps().len();
    figures.push((
        "Steps in equilibrium",
        format!("{} of {steps}", steps - results.unconverged_steps()),
    ));
    html::key_figures(&figures)
}

pub(super) fn warnings(results: &Results) -> String {
    let stop = results.stop_reason();
    let unfinished = (!stop.is_success()).then(|| format!("incomplete results: {stop}"));
    html::warnings(
        &unfinished.into_iter().chain(results.warnings().iter().cloned()).collect::<Vec<_>>(),
    )
}

pub(super) fn table(results: &Results, notes: &Notes) -> String {
    let (units, of_curve) = (&notes.units, notes.units.of_curve(results.curve_quantities()));
    let broken: Vec<String> = results.broken_bars().iter().map(ToString::to_string).collect();
    let point = |step: &StepResult| {
        let (load, displacement) =
            (of_curve.show_force(step.load), of_curve.show_length(step.displacement));
        format!("{load} at {displacement}, step {}", step.number)
    };
    let widest = |state: &Snapshot| {
        Some(state.largest_crack_width())
            .filter(|&width| width > 0.0)
            .map(|width| units.show_length(width))
    };
    let factor = results.model().symmetry_factor();
    let rows = [
        ("Peak", results.peak().map(point)),
        (
            "First major drop",
            results.first_major_drop().filter(|&drop| Some(drop) != results.peak()).map(point),
        ),
        ("End", results.steps().last().map(point)),
        ("Why it ended", Some(results.stop_reason().to_string())),
        ("Broken bars", (!broken.is_empty()).then(|| broken.join("; "))),
        ("Widest crack at the peak", results.peak_snapshot().and_then(widest)),
        ("Widest crack at the end", widest(results.last_snapshot())),
        (
            "Work of the load",
            Some(format!(
                "{} {} {}",
                significant(results.work(), 4),
                of_curve.force,
                of_curve.length
            )),
        ),
        ("Symmetry factor", (factor != 1.0).then(|| format!("{factor}, included in the load"))),
        ("Source of the measurements", notes.reference.source.clone()),
    ];
    html::table(&[], rows.into_iter().filter_map(|(name, value)| Some(vec![name.into(), value?])))
}

/// The section on reinforcement and trusses, if there are any.
pub(super) fn bars(results: &Results, units: &Units) -> String {
    let model = results.model();
    let Some(peak) = results.peak_snapshot() else {
        return String::new();
    };
    let last = results.last_snapshot();
    let names = model
        .parts()
        .iter()
        .map(|part| &part.name)
        .chain(model.reinforcement().iter().map(|bar| &bar.name));
    let states = peak
        .parts
        .iter()
        .chain(&peak.reinforcement)
        .zip(last.parts.iter().chain(&last.reinforcement));
    // A fibre beam has bars among its points.
    let bars = |points: &[PointResult]| -> Vec<PointResult> {
        points.iter().filter(|result| result.point.axis.is_some()).cloned().collect()
    };
    let states = states.map(|(peak, last)| (bars(peak), bars(last)));
    let groups: Vec<_> = names.zip(states).filter(|(_, (points, _))| !points.is_empty()).collect();
    if groups.is_empty() {
        return String::new();
    }

    let unit = units.stress();
    let rows = groups.iter().map(|(name, (peak, last))| {
        vec![
            name.to_string(),
            stress_range(peak),
            condition(peak),
            stress_range(last),
            condition(last),
        ]
    });
    let [at_peak, at_end] = ["peak", "end"].map(|state| format!("Stress at the {state} ({unit})"));
    let table = html::table(&["Bars", &at_peak, "State", &at_end, "State"], rows);

    let (min, max) = model.mesh().bounds();
    let axis = (max - min).imax();
    let label = format!("{} ({})", ["x", "y", "z"][axis], units.length);
    let plot = |title: &str, is_peak: bool| {
        groups.iter().fold(Plot::new(&label, title), |plot, (name, (peak, last))| {
            plot.with_series(stress_along(name, if is_peak { peak } else { last }, axis))
        })
    };
    let plots = plots::side_by_side([plot(&at_peak, true), plot(&at_end, false)].into_iter());
    format!("<h2>Bar stresses</h2>{plots}{table}")
}

fn stress_range(points: &[PointResult]) -> String {
    let stresses = || points.iter().map(|result| result.stress[0]);
    let [least, largest] =
        [f64::min, f64::max].map(|pick| significant(stresses().reduce(pick).unwrap_or(0.0), 3));
    format!("{least} to {largest}")
}

fn condition(points: &[PointResult]) -> String {
    if points.iter().any(|result| result.condition.ruptured) {
        "ruptured".into()
    } else if points.iter().any(|result| result.condition.plastic_strain > 0.0) {
        "yielded".into()
    } else {
        "elastic".into()
    }
}

/// The stress of largest magnitude at each place along an axis. It is a line for bars that run
/// along the axis, and markers for those that cross it.
fn stress_along(name: &str, points: &[PointResult], axis: usize) -> Series {
    const PLACES: f64 = 400.0;
    let mut stresses: Vec<(f64, f64)> =
        points.iter().map(|result| (result.point.position[axis], result.stress[0])).collect();
    stresses.sort_by(|a, b| a.0.total_cmp(&b.0));
    let width = (stresses[stresses.len() - 1].0 - stresses[0].0) / PLACES;
    stresses.dedup_by(|next, kept| {
        let is_same_place = next.0 - kept.0 <= width;
        if is_same_place && next.1.abs() > kept.1.abs() {
            kept.1 = next.1;
        }
        is_same_place
    });
    let runs_along =
        |result: &PointResult| result.point.axis.is_some_and(|bar| bar.iamax() == axis);
    if stresses.len() > 1 && points.iter().all(runs_along) {
        Series::line(name, stresses)
    } else {
        Series::markers(name, stresses)
    }
}

/// What to call the largest load, which is a capacity only if the structure has a failure mode.
pub fn peak_label(results: &Results) -> &'static str {
    if results.failure_mode() == FailureMode::None { "Largest load" } else { "Predicted peak load" }
}
