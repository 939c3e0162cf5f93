//! What is valid in a section file, but probably not meant. Its units are N and mm.

use ferrocrete_sections::{Forces, Part, Section, SectionError};

use super::cases::Cases;
use crate::output::significant;

/// The least diameter of a wire, in mm.
const THINNEST_BAR: f64 = 3.5;
/// The area below which regions seem to be in metres, in mm².
const SMALLEST_SECTION: f64 = 100.0;
/// The shares of the section's resistances below which a force seems to be in kN, and a moment in
/// kN m or kN cm. A hundred times the resistance is as unlikely.
const LEAST_FORCE: f64 = 1e-3;
const LEAST_MOMENT: f64 = 1e-4;
const MOST_ACTION: f64 = 1e2;

pub(super) fn of_section(section: &Section) -> Vec<String> {
    let mut warnings = Vec::from_iter(section.warnings().iter().map(|text| sentence(text)));
    let area = section.gross_properties().area;
    if area < SMALLEST_SECTION {
        let area = significant(area, 3);
        warnings.push(format!("The section has an area of only {area}. Lengths are in mm."));
    }
    let bars = || section.bars().iter().enumerate();
    let thin = bars().find(|(index, bar)| {
        bar.diameter() < THINNEST_BAR && section.cover(*index).is_some_and(|cover| cover > 0.0)
    });
    warnings.extend(thin.filter(|_| warnings.iter().all(|text| !text.contains("units"))).map(
        |(index, bar)| {
            let diameter = significant(bar.diameter(), 3);
            format!("The diameter of {} is only {diameter}. Lengths are in mm.", Part::Bar(index))
        },
    ));
    let exposed = bars().find(|(index, _)| section.cover(*index).is_some_and(|cover| cover < 0.0));
    warnings.extend(
        exposed.map(|(index, _)| format!("The surface cuts through {}.", Part::Bar(index))),
    );
    warnings.extend(overlapping_bars(section));
    let is_prestressed =
        section.bars().iter().any(|bar| bar.material().stress(bar.prestrain()) != 0.0);
    if is_prestressed
        && matches!(section.equilibrium(Forces::ZERO), Err(SectionError::BeyondCapacity { .. }))
    {
        warnings.push(
            "Without a load, the section does not carry its own prestress: check it under its \
             least load too, as at transfer."
                .into(),
        );
    }
    warnings
}

/// A warning about the first action that is out of all proportion to the section.
pub(super) fn of_actions(section: &Section, cases: &Cases) -> Option<String> {
    let squash = section.axial_limits().ok()?[0].forces.axial.abs();
    let gross = section.gross_properties();
    // About the resistance to bending round the weaker axis.
    let bending = squash * (gross.inertia_x.min(gross.inertia_y) / gross.area).sqrt() / 3.0;
    let ultimate = cases.ultimate.iter().map(|case| (&case.name, case.actions));
    let service = cases.service.iter().map(|case| (&case.name, case.actions));
    let curves = cases.curves.iter().map(|case| (&case.name, Forces::new(case.axial, 0.0, 0.0)));
    ultimate.chain(service).chain(curves).find_map(|(name, actions)| {
        let each = [
            ("axial", actions.axial, squash, LEAST_FORCE),
            ("moment_x", actions.moment_x, bending, LEAST_MOMENT),
            ("moment_y", actions.moment_y, bending, LEAST_MOMENT),
        ];
        let (key, value, ..) = each.into_iter().find(|&(_, value, scale, least)| {
            value != 0.0 && !(least..=MOST_ACTION).contains(&(value.abs() / scale))
        })?;
        Some(format!(
            "{name}: `{key}` is {}, out of all proportion to the section. Actions are in N and N mm.",
            significant(value, 3)
        ))
    })
}

/// A warning about the first two bars that overlap. One bar may stand for several, so it is no error.
fn overlapping_bars(section: &Section) -> Option<String> {
    let bars = section.bars();
    let mut pairs = (0..bars.len()).flat_map(|later| (0..later).map(move |first| (first, later)));
    let (first, later) = pairs.find(|&(first, later)| {
        let (a, b) = (bars[first].position(), bars[later].position());
        (a[0] - b[0]).hypot(a[1] - b[1]) < 0.49 * (bars[first].diameter() + bars[later].diameter())
    })?;
    Some(format!(
        "There is no room for both {} and {}; both count.",
        Part::Bar(first),
        Part::Bar(later)
    ))
}

/// The library's warning, as a sentence like the others.
fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    let first = String::from_iter(letters.next().into_iter().flat_map(char::to_uppercase));
    format!("{first}{}{}", letters.as_str(), if text.ends_with('?') { "" } else { "." })
}
