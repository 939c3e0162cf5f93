//! The stages of an analysis, and its results against time.

use ferrocrete_model::{Results, StepResult};

use super::plots::side_by_side;
use crate::{
    Units,
    output::{Plot, Series, html, significant},
};

/// Nothing, unless a stage does more than load the structure.
pub(super) fn section(results: &Results, units: &Units) -> String {
    if results.model().stages().iter().all(|stage| stage.describe_changes().is_empty()) {
        return String::new();
    }
    let units = &units.of_curve(results.curve_quantities());
    format!("<h2>Stages and time</h2>{}{}", stages(results, units), against_time(results, units))
}

/// The last step of each stage.
fn stages(results: &Results, units: &Units) -> String {
    let model = results.model();
    let mut columns = vec!["End of stage", "Changes", "Day", "Steps", "Load"];
    columns.extend(model.monitors().iter().map(|monitor| monitor.name()));
    let row = |steps: &[StepResult]| {
        let last = &steps[steps.len() - 1];
        let stage = &model.stages()[last.stage];
        let mut row = vec![
            stage.name().to_owned(),
            stage.describe_changes().join("; "),
            significant(last.time, 5),
            steps.len().to_string(),
            units.show_force(if last.load.abs() > last.residual { last.load } else { 0.0 }),
        ];
        row.extend(last.monitors.iter().map(|&value| significant(value, 4)));
        row
    };
    html::table(&columns, results.steps().chunk_by(|a, b| a.stage == b.stage).map(row))
}

/// Each monitor, or else the curve's displacement, up to the last step that took time.
fn against_time(results: &Results, units: &Units) -> String {
    let (model, steps) = (results.model(), results.steps());
    let Some(last) = steps.iter().rposition(|step| model.stages()[step.stage].end_date().is_some())
    else {
        return String::new();
    };
    let (steps, first, end) = (&steps[..=last], steps[0].time, steps[last].time);
    let plot = |label: &str, value: &dyn Fn(&StepResult) -> f64| {
        let points = steps.iter().map(|step| (step.time, value(step)));
        let plot = Plot::new("Day", label).with_series(Series::line("", points));
        if first > 0.0 && end > 20.0 * first { plot.with_log_x() } else { plot }
    };
    let monitors = model.monitors().iter().enumerate();
    let mut plots: Vec<Plot> = monitors
        .map(|(index, monitor)| plot(monitor.name(), &|step| step.monitors[index]))
        .collect();
    if plots.is_empty() {
        plots.push(plot(&format!("Displacement ({})", units.length), &|step| step.displacement));
    }
    side_by_side(plots.into_iter())
}
