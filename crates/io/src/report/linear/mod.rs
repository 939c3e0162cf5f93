//! The report of a linear analysis: envelopes, influence lines, cases and modes.

mod envelopes;
mod picture;

use ferrocrete_model::linear::{Case, LinearResults, Mode};
use picture::Picture;

use super::inputs;
use crate::{
    Notes, Units,
    output::{Plot, Series, html, significant},
};

/// The most modes of one kind that are drawn.
const MOST_PICTURES: usize = 12;

pub(crate) fn page(results: &LinearResults, notes: &Notes) -> String {
    let (model, units) = (results.model(), &notes.units);
    let picture = Picture::new(model);
    let mut body =
        html::key_figures(&key_figures(results, units)) + &html::warnings(results.warnings());
    for envelope in results.envelopes() {
        body += &envelopes::section(results, envelope, &picture, units);
    }
    body += &influence_lines(results, units);
    body += &cases(results, units);
    body += &modes("Natural frequencies", "Frequency (Hz)", results.frequencies(), &picture);
    for buckling in results.buckling() {
        let heading = format!("Buckling under “{}”", results.cases()[buckling.case].name);
        body += &modes(&heading, "Load factor", &buckling.modes, &picture);
    }
    body += "<h2>Model</h2><p class=\"note\">Every material acts with its initial stiffness.</p>";
    body += &inputs::with_loading(model, results.dofs(), &loading(results), notes);
    html::page(if model.title().is_empty() { "Linear analysis" } else { model.title() }, &body)
}

fn key_figures(results: &LinearResults, units: &Units) -> Vec<(&'static str, String)> {
    let cases = results.cases();
    let solved = cases.iter().filter(|case| case.combination.is_none()).count();
    let mut figures = vec![("Unknowns", results.dofs().to_string())];
    if let Some(largest) = cases.iter().map(|case| case.largest_displacement).reduce(f64::max) {
        figures.push(("Load cases", solved.to_string()));
        figures.push(("Combined cases", (cases.len() - solved).to_string()));
        figures.push(("Largest displacement", units.show_length(largest)));
    }
    let lowest = results.frequencies().first();
    figures.extend(lowest.map(|mode| ("Lowest frequency", significant(mode.value, 4) + " Hz")));
    let factors = results.buckling().iter().flat_map(|of| &of.modes).map(|mode| mode.value);
    figures
        .extend(factors.reduce(f64::min).map(|least| ("Buckling factor", significant(least, 4))));
    figures
}

/// Each monitor against the position of each vehicle.
fn influence_lines(results: &LinearResults, units: &Units) -> String {
    let (vehicles, mut figures) = (results.analysis().vehicles(), String::new());
    for (index, monitor) in results.model().monitors().iter().enumerate() {
        let mut plot =
            Plot::new(format!("Front axle from the start ({})", units.length), monitor.name());
        for (number, vehicle) in vehicles.iter().enumerate() {
            let solved = results.cases().iter().filter(|case| case.combination.is_none());
            let point = |case: &Case| {
                Some((case.stops.iter().find(|stop| stop.0 == number)?.1, case.monitors[index]))
            };
            plot = plot.with_series(Series::line(vehicle.name(), solved.filter_map(point)));
        }
        figures += &format!("<figure>{}</figure>", plot.with_size(540, 280).to_svg());
    }
    if vehicles.is_empty() || figures.is_empty() {
        return String::new();
    }
    format!("<h2>Monitors as the vehicles pass</h2><div class=\"columns\">{figures}</div>")
}

/// The cases without a vehicle, with their monitors.
fn cases(results: &LinearResults, units: &Units) -> String {
    let row = |case: &Case| {
        let mut row = vec![case.number.to_string(), case.name.clone()];
        row.extend([
            units.show_force(case.load.norm()),
            units.show_length(case.largest_displacement),
        ]);
        row.extend(case.monitors.iter().map(|value| significant(*value, 4)));
        row
    };
    let rows: Vec<_> =
        results.cases().iter().filter(|case| case.stops.is_empty()).map(row).collect();
    if rows.is_empty() {
        return String::new();
    }
    let mut columns = vec!["No.", "Case", "Resultant", "Largest displacement"];
    columns.extend(results.model().monitors().iter().map(|monitor| monitor.name()));
    format!("<h2>Cases without a vehicle</h2>{}", html::table(&columns, rows))
}

fn modes(heading: &str, quantity: &str, modes: &[Mode], picture: &Picture) -> String {
    let Some(first) = modes.first() else { return String::new() };
    let (mut rows, mut figures) = (Vec::new(), String::new());
    for (mode, number) in modes.iter().zip(1..) {
        let shares =
            mode.mass_shares.iter().flatten().map(|share| format!("{:.1} %", 100.0 * share));
        let value = significant(mode.value, 5);
        if number <= MOST_PICTURES {
            figures += &picture.shape(&format!("Mode {number}: {value}"), &mode.displacements);
        }
        rows.push([number.to_string(), value].into_iter().chain(shares).collect());
    }
    let columns = ["Mode", quantity, "Effective mass in x", "in y", "in z"];
    let table = html::table(&columns[..if first.mass_shares.is_some() { 5 } else { 2 }], rows);
    format!("<h2>{}</h2>{}{table}", html::escape(heading), picture::gallery(&figures))
}

/// The name and the description of everything that acts.
fn loading(results: &LinearResults) -> Vec<Vec<String>> {
    let analysis = results.analysis();
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut add = |name: &str, text: String| rows.push(vec![name.into(), text]);
    analysis.prescribed().iter().for_each(|load| add("all cases", load.to_string()));
    for case in analysis.cases() {
        case.loads().iter().for_each(|load| add(case.name(), load.to_string()));
    }
    analysis.vehicles().iter().for_each(|vehicle| add(vehicle.name(), vehicle.to_string()));
    for (name, terms) in analysis.combinations() {
        let terms: Vec<String> =
            terms.iter().map(|(of, factor)| format!("{factor} × {of}")).collect();
        add(name, terms.join(" + "));
    }
    rows
}
