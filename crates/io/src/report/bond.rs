//! The report's sections on bars that slip, and on interfaces.

use ferrocrete_elements::PointResult;
use ferrocrete_materials::{BondReport, StressState};
use ferrocrete_model::{Results, Snapshot};

use super::plots;
use crate::{
    Units,
    output::{Plot, Series, html, significant},
};

/// The bars of one reinforcement that are plotted: those that slip most.
const MOST_BARS: usize = 4;

/// Both sections, as far as the model has such elements.
pub(super) fn sections(results: &Results, units: &Units) -> String {
    let Some(peak) = results.peak_snapshot() else { return String::new() };
    let states = [("peak", peak), ("end", results.last_snapshot())];
    slipping_bars(results, states, units) + &interfaces(results, states, units)
}

type States<'a> = [(&'a str, &'a Snapshot); 2];

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).fold(0.0, f64::max)
}

fn slipping_bars(results: &Results, states: States, units: &Units) -> String {
    let (mut rows, mut figures) = (Vec::new(), Vec::new());
    for (index, group) in results.model().reinforcement().iter().enumerate() {
        let profiles = states.map(|(state, snapshot)| (state, snapshot.bond_profiles(index)));
        let at_end = &profiles[1].1;
        if at_end.is_empty() {
            continue;
        }
        for (state, bars) in &profiles {
            let points = || bars.iter().flatten();
            let spent = points().filter(|point| point.is_spent).count();
            rows.push(vec![
                group.name.clone(),
                state.to_string(),
                significant(largest(points().map(|point| point.slip)), 3),
                significant(largest(points().map(|point| point.stress)), 3),
                format!("{spent} of {}", points().count()),
            ]);
        }

        let slip_of = |&bar: &usize| largest(at_end[bar].iter().map(|point| point.slip));
        let mut shown: Vec<usize> = (0..at_end.len()).collect();
        shown.sort_by(|a, b| slip_of(b).total_cmp(&slip_of(a)));
        shown.truncate(MOST_BARS);
        shown.sort_unstable();
        let plot = |label: String, value: fn(&BondReport) -> f64| {
            let mut plot = Plot::new(format!("Distance along the bar ({})", units.length), label);
            for (bar, colour) in shown.iter().zip(["#1f5fa8", "#d06000", "#2a8a4a", "#8a3fa0"]) {
                for (state, bars) in &profiles {
                    let points = bars.get(*bar).into_iter().flatten();
                    let number =
                        if at_end.len() > 1 { format!("{}, ", bar + 1) } else { String::new() };
                    let line = Series::line(
                        format!("{number}{state}"),
                        points.map(|point| (point.distance, value(point))),
                    );
                    let line = if *state == "end" { line.dashed() } else { line };
                    plot = plot.with_series(line.with_colour(colour));
                }
            }
            plot.with_title(&group.name)
        };
        figures.push(plot(format!("Slip ({})", units.length), |point| point.slip));
        figures.push(plot(format!("Bond stress ({})", units.stress()), |point| point.stress));
    }
    if rows.is_empty() {
        return String::new();
    }
    let slip = format!("Largest slip ({})", units.length);
    let stress = format!("Largest bond stress ({})", units.stress());
    let table =
        html::table(&["Bars", "At the", &slip, &stress, "Points past the bond strength"], rows);
    format!("<h2>Slip and bond</h2>{}{table}", plots::side_by_side(figures.into_iter()))
}

fn interfaces(results: &Results, states: States, units: &Units) -> String {
    let mut rows = Vec::new();
    for (index, part) in results.model().parts().iter().enumerate() {
        for (state, snapshot) in states {
            let points = &snapshot.parts[index];
            if points.first().is_none_or(|point| point.stress_state != StressState::Interface) {
                continue;
            }
            let most = |value: fn(&PointResult) -> f64| {
                significant(points.iter().map(value).fold(0.0, f64::max), 3)
            };
            rows.push(vec![
                part.name.clone(),
                state.to_string(),
                most(|point| point.strain[0]),
                most(|point| point.strain[3].hypot(point.strain[5])),
                most(|point| point.stress[0]),
                most(|point| -point.stress[0]),
                most(|point| point.stress[3].hypot(point.stress[5])),
            ]);
        }
    }
    if rows.is_empty() {
        return String::new();
    }
    let [opening, slip] = ["Opening", "Slip"].map(|name| format!("{name} ({})", units.length));
    let [tension, pressure, shear] =
        ["Tension", "Pressure", "Shear"].map(|name| format!("{name} ({})", units.stress()));
    let columns = ["Interface", "At the", &opening, &slip, &tension, &pressure, &shear];
    format!("<h2>Interfaces</h2><p>The largest values.</p>{}", html::table(&columns, rows))
}
