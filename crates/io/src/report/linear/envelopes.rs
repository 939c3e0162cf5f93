//! The report's section on one envelope.

use ferrocrete_elements::{Point, SectionForces, SectionResult};
use ferrocrete_model::linear::{
    Envelope, Extremes, LinearResults, SectionExtremes, StressExtremes,
};

use super::picture::{Picture, gallery};
use crate::{
    Units,
    output::{html, significant},
    report::section_forces::{diagrams, significant_components, unit, unit_in},
};

const STRESSES: [&str; 6] = ["σxx", "σyy", "σzz", "τxy", "τyz", "τzx"];

/// One quantity at all its places.
struct Quantity<'a> {
    label: String,
    /// The size of its unit.
    unit: f64,
    /// The cells of its part, if it is to be mapped on them.
    cells: Option<&'a [usize]>,
    /// The element, the position and the range of each place.
    places: Vec<(usize, Point, Extremes)>,
}

impl Quantity<'_> {
    fn magnitude(&self) -> f64 {
        self.places.iter().map(|at| at.2.largest.max(-at.2.least)).fold(0.0, f64::max)
    }
}

pub(super) fn section(
    results: &LinearResults,
    envelope: &Envelope,
    picture: &Picture,
    units: &Units,
) -> String {
    let model = results.model();
    let mut quantities = nodal(results, envelope, units);
    for ((part, sections), points) in
        model.parts().iter().zip(&envelope.sections).zip(&envelope.parts)
    {
        let is_line = model.mesh().cells()[part.cells[0]].shape.dimension() < 2;
        let cells = (!is_line).then_some(&part.cells[..]);
        quantities.extend(forces(&part.name, sections, cells, model.mesh().size(), units));
        quantities.extend(stresses(
            &part.name,
            points,
            cells.filter(|_| sections.is_empty()),
            units,
        ));
    }
    for (bar, points) in model.reinforcement().iter().zip(&envelope.reinforcement) {
        quantities.extend(stresses(&bar.name, points, None, units));
    }

    let monitors = model.monitors().iter().zip(&envelope.monitors).map(|(monitor, range)| {
        let [least, largest] = [range.least, range.largest].map(|value| significant(value, 4));
        let name = |case: usize| results.cases()[case].name.clone();
        vec![monitor.name().into(), least, name(range.least_in), largest, name(range.largest_in)]
    });
    let monitors = match model.monitors() {
        [] => String::new(),
        _ => html::table(&["Monitor", "Least", "In", "Largest", "In"], monitors),
    };
    let bounds: Vec<Vec<SectionResult>> = [|e: &Extremes| e.least, |e: &Extremes| e.largest]
        .iter()
        .flat_map(|pick| envelope.sections.iter().map(|part| bound(part, *pick)))
        .collect();
    format!(
        "<h2>Envelope “{}”</h2><p class=\"note\">Over {} cases. Each value has its own governing \
         case. In a map each cell shows its extreme: red is positive, and blue negative. Monitors \
         are in the units of the model.</p>\
         {monitors}{}{}{}",
        html::escape(&envelope.name),
        envelope.cases.len(),
        diagrams::figures(model, &bounds, units),
        gallery(&quantities.iter().map(|quantity| maps(quantity, picture)).collect::<String>()),
        html::table(
            &["Quantity", "Least", "At", "In", "Largest", "At", "In"],
            quantities.iter().map(|quantity| row(quantity, results))
        )
    )
}

/// The sections with one value of each range.
fn bound(sections: &[SectionExtremes], pick: fn(&Extremes) -> f64) -> Vec<SectionResult> {
    let one = |at: &SectionExtremes| {
        let mut section = at.section;
        section.forces = match section.forces {
            SectionForces::Beam(_) => {
                SectionForces::Beam(std::array::from_fn(|k| pick(&at.forces[k])))
            }
            SectionForces::Shell(_) => {
                SectionForces::Shell(std::array::from_fn(|k| pick(&at.forces[k])))
            }
            other => other,
        };
        section
    };
    sections.iter().map(one).collect()
}

/// Without those that are round-off beside the others.
fn notable(mut quantities: Vec<Quantity>) -> Vec<Quantity> {
    let noise = 1e-8 * quantities.iter().map(Quantity::magnitude).fold(0.0, f64::max);
    quantities.retain(|quantity| quantity.magnitude() > noise);
    quantities
}

fn nodal<'a>(results: &LinearResults, envelope: &Envelope, units: &Units) -> Vec<Quantity<'a>> {
    // Nodes without a reaction would put a zero into every range.
    let kinds = [
        ("Displacement in", &envelope.displacements, 0, (1.0, units.length.clone()), true),
        ("Nodal reaction in", &envelope.reactions, 0, unit(units, 0), false),
        ("Nodal reaction about", &envelope.reactions, 3, unit(units, 1), false),
    ];
    let (nodes, mut quantities) = (results.model().mesh().nodes(), Vec::new());
    for (name, ranges, first, (unit, symbol), counts_zeros) in kinds {
        let quantity = |(axis, k): (&&str, usize)| {
            let places = nodes.iter().zip(ranges).map(|(node, ranges)| (0, *node, ranges[k]));
            let places = places.filter(|at| counts_zeros || [at.2.least, at.2.largest] != [0.0; 2]);
            let label = format!("{name} {axis} ({symbol})");
            Quantity { label, unit, cells: None, places: places.collect() }
        };
        quantities.extend(notable(["x", "y", "z"].iter().zip(first..).map(quantity).collect()));
    }
    quantities
}

fn forces<'a>(
    part: &str,
    sections: &[SectionExtremes],
    cells: Option<&'a [usize]>,
    size: f64,
    units: &Units,
) -> Vec<Quantity<'a>> {
    let quantity = |k: usize| {
        let (name, power) = sections[0].section.forces.components()[k];
        let (unit, symbol) = unit_in(&sections[0].section, units, power);
        let places =
            sections.iter().map(|at| (at.section.element, at.section.position, at.forces[k]));
        Quantity {
            label: format!("{part}: {name} ({symbol})"),
            unit,
            cells,
            places: places.collect(),
        }
    };
    let magnitudes = bound(sections, |range| range.largest.max(-range.least));
    let components = significant_components(&magnitudes.iter().collect::<Vec<_>>(), size);
    components.into_iter().map(quantity).collect()
}

fn stresses<'a>(
    owner: &str,
    points: &[StressExtremes],
    cells: Option<&'a [usize]>,
    units: &Units,
) -> Vec<Quantity<'a>> {
    let quantity = |(k, name): (usize, &str)| {
        let name =
            if points.iter().all(|at| at.point.axis.is_some()) { "axial stress" } else { name };
        let places =
            points.iter().map(|at| (at.element, at.point.position, at.stress[k])).collect();
        Quantity {
            label: format!("{owner}: {name} ({})", units.stress()),
            unit: 1.0,
            cells,
            places,
        }
    };
    notable(STRESSES.into_iter().enumerate().map(quantity).collect())
}

fn row(quantity: &Quantity, results: &LinearResults) -> Vec<String> {
    let ends = |at: &(usize, Point, Extremes)| {
        [(at.2.least, at.1, at.2.least_in), (at.2.largest, at.1, at.2.largest_in)]
    };
    let all = || quantity.places.iter().flat_map(ends);
    let least = all().min_by(|a, b| a.0.total_cmp(&b.0));
    let largest = all().max_by(|a, b| a.0.total_cmp(&b.0));
    let (mut row, noise) = (vec![quantity.label.clone()], 1e-8 * quantity.magnitude());
    for (value, position, case) in least.into_iter().chain(largest) {
        let place: Vec<String> =
            position.iter().map(|x| significant((x * 1e6).round() / 1e6, 4)).collect();
        row.push(significant(if value.abs() > noise { value / quantity.unit } else { 0.0 }, 4));
        row.extend([format!("({})", place.join(", ")), results.cases()[case].name.clone()]);
    }
    row
}

/// The least and the largest values of each cell, on one scale.
fn maps(quantity: &Quantity, picture: &Picture) -> String {
    let Some(cells) = quantity.cells else { return String::new() };
    let magnitude = quantity.magnitude();
    let map = |(word, sign): (&str, f64)| {
        let (mut values, mut extreme) = (vec![None; picture.cell_count()], f64::NEG_INFINITY);
        for element in quantity.places.chunk_by(|a, b| a.0 == b.0) {
            let outer = element.iter().map(|at| (sign * at.2.least).max(sign * at.2.largest));
            let outer = outer.fold(f64::NEG_INFINITY, f64::max);
            values[cells[element[0].0]] = Some(sign * outer / magnitude);
            extreme = extreme.max(outer);
        }
        let extreme = significant(sign * extreme / quantity.unit, 3);
        picture.map(&format!("{}, {word}: {extreme}", quantity.label), &values)
    };
    [("least", -1.0), ("largest", 1.0)].map(map).concat()
}
