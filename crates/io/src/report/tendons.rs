//! The force along each tendon, and its losses.

use ferrocrete_model::{Results, StepResult, TendonResults};

use super::plots::side_by_side;
use crate::{
    Units,
    output::{Plot, Series, html},
};

/// The tendons that get plots of their own. The table has them all.
const MOST_PLOTTED: usize = 6;

/// Nothing, unless a tendon has been stressed.
pub(super) fn section(results: &Results, units: &Units) -> String {
    let mut tendons = results.tendons();
    tendons.retain(|tendon| !tendon.history.is_empty());
    if tendons.is_empty() {
        return String::new();
    }
    let rows = tendons.iter().flat_map(|tendon| {
        states(results, tendon).into_iter().map(move |(label, step, forces)| {
            let [least, largest] = tendon.extremes(forces);
            let losses = [tendon.loss(forces), tendon.largest_loss(forces)];
            let mut row = vec![tendon.name.to_owned(), label, (step.time as f32).to_string()];
            let forces = [tendon.tendon.jacking_force(), least, tendon.mean(forces), largest];
            row.extend(forces.map(|force| units.show_force(force)));
            row.extend(losses.map(|loss| format!("{:.1} %", 100.0 * loss)));
            row
        })
    });
    let columns = [
        "Tendon",
        "After",
        "Day",
        "At the jack",
        "Least",
        "Mean",
        "Largest",
        "Mean loss",
        "Largest loss",
    ];
    let note = match tendons.iter().any(|own| own.tendon.is_pretensioned()) {
        true => "<p class=\"note\">Forces and losses leave out the transmission lengths.</p>",
        false => "",
    };
    let plots = tendons.iter().take(MOST_PLOTTED).flat_map(|tendon| plots(results, tendon, units));
    format!("<h2>Tendons</h2>{}{note}{}", html::table(&columns, rows), side_by_side(plots))
}

/// The end of each stage, and the peak if the load falls after it.
fn states<'a>(
    results: &Results,
    tendon: &TendonResults<'a>,
) -> Vec<(String, &'a StepResult, &'a [f64])> {
    let name = |step: &StepResult| results.model().stages()[step.stage].name().to_owned();
    let mut states: Vec<_> =
        tendon.stage_ends().into_iter().map(|(step, forces)| (name(step), step, forces)).collect();
    let peak = results.peak().filter(|_| results.has_failed()).map(|peak| peak.number);
    let at_peak = tendon.history.iter().filter(|(step, _)| Some(step.number) == peak);
    states.extend(at_peak.map(|&(step, forces)| ("peak load".to_owned(), step, forces)));
    states.sort_by_key(|state| state.1.number);
    states
}

fn plots(results: &Results, tendon: &TendonResults, units: &Units) -> Vec<Plot> {
    let (size, unit) = units.force_unit_for(tendon.tendon.jacking_force());
    let label = format!("{}: force ({unit})", tendon.name);
    let mut along = Plot::new(format!("Distance along the tendon ({})", units.length), &label);
    for (name, _, forces) in states(results, tendon) {
        let points = tendon.distances.iter().zip(forces).map(|(&at, force)| (at, force / size));
        let series = Series::line(name, points);
        along = along.with_series(if forces.len() < 12 { series.with_markers() } else { series });
    }
    let stages = results.model().stages();
    let last = tendon.history.iter().rposition(|(step, _)| stages[step.stage].end_date().is_some());
    let in_time = last.map(|last| {
        let history = &tendon.history[..=last];
        let mean = history.iter().map(|(step, own)| (step.time, 100.0 * tendon.loss(own)));
        let most = history.iter().map(|(step, own)| (step.time, 100.0 * tendon.largest_loss(own)));
        let plot = Plot::new("Day", format!("{}: loss (%)", tendon.name))
            .with_series(Series::line("Mean", mean))
            .with_series(Series::line("Largest", most).dashed());
        let first = history[0].0.time;
        if first > 0.0 && history[last].0.time > 20.0 * first { plot.with_log_x() } else { plot }
    });
    std::iter::once(along).chain(in_time).collect()
}
