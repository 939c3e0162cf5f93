//! The report's plots against displacement and step.

use ferrocrete_model::{Results, StepResult};

use crate::{
    Notes, Units,
    output::{Plot, Series, html, significant},
};

/// The steps up to which each gets a marker.
const MOST_MARKERS: usize = 300;
/// The points of a line, beyond which only the extremes of neighbouring steps are drawn.
const MOST_POINTS: usize = 1000;

/// The size and the name of the unit of the curve's load.
pub(super) fn load_unit<'a>(results: &Results, units: &'a Units) -> (f64, &'a str) {
    units.force_unit_for(results.peak_load())
}

pub(super) fn curve(results: &Results, notes: &Notes) -> Plot {
    const MEASURED: &str = "#444444";
    let quantities = results.curve_quantities();
    let units = notes.units.of_curve(quantities);
    let (size, unit) = load_unit(results, &units);
    let point = |step: &StepResult| (step.displacement, step.load / size);
    let way = if quantities.displacement_is_rotation { "Rotation" } else { "Displacement" };
    let load = if quantities.load_is_moment { "Moment" } else { "Load" };
    let mut plot = Plot::new(format!("{way} ({})", units.length), format!("{load} ({unit})"));
    let line =
        Series::line("Predicted", std::iter::once((0.0, 0.0)).chain(thinned(results, point)));
    plot = plot.with_series(if results.steps().len() <= MOST_MARKERS {
        line.with_markers()
    } else {
        line
    });

    let reference = &notes.reference;
    if !reference.curve.is_empty() {
        let points =
            reference.curve.iter().map(|&(displacement, load)| (displacement, load / size));
        plot = plot.with_series(Series::line("Measured", points).with_colour(MEASURED));
    }
    if let Some(peak) = reference.peak_load {
        let end = results.steps().last().map_or(1.0, |step| step.displacement);
        let level = Series::line("Measured peak", [(0.0, peak / size), (end, peak / size)]);
        plot = plot.with_series(level.dashed().with_colour(MEASURED));
    }
    plot
}

pub(super) fn monitors(results: &Results) -> String {
    let monitors = results.model().monitors();
    let plots = monitors.iter().enumerate().map(|(index, monitor)| {
        by_step(monitor.name()).with_series(history(results, "", |step| step.monitors[index]))
    });
    if monitors.is_empty() {
        String::new()
    } else if let [only] = results.steps() {
        let values = monitors.iter().zip(&only.monitors);
        let rows =
            values.map(|(monitor, &value)| vec![monitor.name().into(), significant(value, 5)]);
        format!("<h2>Monitors</h2>{}", html::table(&[], rows))
    } else {
        format!("<h2>Monitors</h2>{}", side_by_side(plots))
    }
}

pub(super) fn convergence(results: &Results, units: &Units) -> String {
    if let [only] = results.steps() {
        let rows = [
            ("Out-of-balance force", units.show_force(only.residual)),
            ("Tolerance", units.show_force(only.tolerance)),
            ("Iterations", only.iterations.to_string()),
        ];
        return html::table(&[], rows.map(|(name, value)| vec![name.into(), value]));
    }
    let residuals = by_step(&format!("Out-of-balance force ({})", units.force))
        .with_log_y()
        .with_series(history(results, "Residual", |step| step.residual))
        .with_series(history(results, "Tolerance", |step| step.tolerance).dashed());
    let effort = by_step("Number")
        .with_series(history(results, "Iterations", |step| step.iterations as f64))
        .with_series(history(results, "Factorisations", |step| step.factorisations as f64));
    let statement = format!(
        "{} of {} steps are in equilibrium within their tolerance. They took {} iterations.",
        results.steps().len() - results.unconverged_steps(),
        results.steps().len(),
        results.iterations()
    );
    format!("<p>{}</p>{}", html::escape(&statement), side_by_side([residuals, effort].into_iter()))
}

pub(super) fn side_by_side(plots: impl Iterator<Item = Plot>) -> String {
    let figure = |plot: Plot| format!("<figure>{}</figure>", plot.with_size(540, 280).to_svg());
    format!("<div class=\"columns\">{}</div>", plots.map(figure).collect::<String>())
}

fn by_step(label: &str) -> Plot {
    Plot::new("Step", label)
}

fn history(results: &Results, name: &str, value: impl Fn(&StepResult) -> f64) -> Series {
    Series::line(name, thinned(results, |step| (step.number as f64, value(step))))
}

/// A point for each step; or, of many steps, the lowest and highest of each run of them.
fn thinned(results: &Results, point: impl Fn(&StepResult) -> (f64, f64)) -> Vec<(f64, f64)> {
    let points: Vec<(f64, f64)> = results.steps().iter().map(point).collect();
    let mut kept = Vec::new();
    for run in points.chunks((2 * points.len()).div_ceil(MOST_POINTS).max(1)) {
        let by_height = |&a: &usize, &b: &usize| run[a].1.total_cmp(&run[b].1);
        let mut extremes = [(0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height)];
        extremes.sort_unstable();
        kept.extend(extremes.into_iter().flatten().map(|index| run[index]));
    }
    kept.extend(points.last());
    kept.dedup();
    kept
}
