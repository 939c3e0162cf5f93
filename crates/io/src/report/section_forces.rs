//! The report's section on the forces in beams and shells.

pub(super) mod diagrams;

use ferrocrete_elements::{SectionForces, SectionResult};
use ferrocrete_model::Results;

use crate::{
    Units,
    output::{html, significant},
};

/// The extremes of each section force in each part at the peak, if any part has section forces.
pub(super) fn section(results: &Results, units: &Units) -> String {
    let Some(peak) = results.peak_snapshot() else {
        return String::new();
    };
    let size = results.model().mesh().size();
    let parts = results.model().parts().iter().zip(&peak.sections);
    let rows: Vec<_> =
        parts.flat_map(|(part, sections)| extremes(&part.name, sections, size, units)).collect();
    if rows.is_empty() {
        return String::new();
    }
    let table = html::table(&["Part", "Force", "Least", "At", "Largest", "At"], rows);
    let diagrams = diagrams::figures(results.model(), &peak.sections, units);
    format!("<h2>Section forces at the peak</h2>{diagrams}{table}")
}

/// The components that are more than round-off, in a model of this `size`.
pub(super) fn significant_components(sections: &[&SectionResult], size: f64) -> Vec<usize> {
    let components = sections.first().map_or(&[][..], |first| first.forces.components());
    let as_force = |(index, (_, power)): (usize, &(&str, i32))| {
        let values = sections.iter().map(|section| section.forces.values()[index].abs());
        values.fold(0.0, f64::max) / size.powi(*power)
    };
    let forces: Vec<f64> = components.iter().enumerate().map(as_force).collect();
    let noise = 1e-8 * forces.iter().copied().fold(0.0, f64::max);
    (0..forces.len()).filter(|&index| forces[index] > noise).collect()
}

/// The size and name of the unit of a force times this power of length. N and mm become kN and m.
pub(super) fn unit(units: &Units, power: i32) -> (f64, String) {
    let (size, force, length) = if *units == Units::default() {
        (1e3 * 1e3f64.powi(power), "kN", "m")
    } else {
        (1.0, &*units.force, &*units.length)
    };
    match power {
        0 => (size, force.into()),
        1 => (size, format!("{force} {length}")),
        _ => (size, format!("{force}/{length}")),
    }
}

/// As [`unit()`], but the moments of a shell are named as moments for a unit of width.
pub(super) fn unit_in(section: &SectionResult, units: &Units, power: i32) -> (f64, String) {
    let (size, name) = unit(units, power);
    if power != 0 || !matches!(section.forces, SectionForces::Shell(_)) {
        return (size, name);
    }
    let length = if *units == Units::default() { "m" } else { &units.length };
    (size, format!("{name} {length}/{length}"))
}

fn extremes(part: &str, sections: &[SectionResult], size: f64, units: &Units) -> Vec<Vec<String>> {
    let sections: Vec<&SectionResult> = sections.iter().collect();
    let row = |index: usize| {
        let (name, power) = sections[0].forces.components()[index];
        let (unit_size, unit) = unit_in(sections[0], units, power);
        let value = |section: &SectionResult| section.forces.values()[index] / unit_size;
        let order = |a: &&&SectionResult, b: &&&SectionResult| value(a).total_cmp(&value(b));
        let ends = [sections.iter().min_by(order), sections.iter().max_by(order)];
        let noise = 1e-8 * ends.iter().flatten().map(|end| value(end).abs()).fold(0.0, f64::max);
        let mut row = vec![part.to_owned(), format!("{name} ({unit})")];
        for end in ends.into_iter().flatten() {
            let place: Vec<String> = end.position.iter().map(|x| significant(*x, 4)).collect();
            let shown = if value(end).abs() > noise { value(end) } else { 0.0 };
            row.extend([significant(shown, 4), format!("({})", place.join(", "))]);
        }
        row
    };
    significant_components(&sections, size).into_iter().map(row).collect()
}
