//! Diagrams of the section forces, drawn on the beams.

use ferrocrete_elements::{Point, SectionForces, SectionResult, Vector};
use ferrocrete_model::Model;

use super::{significant_components, unit};
use crate::{
    Units,
    output::{html::escape, significant},
    scene::is_plane,
};

const WIDTH: f64 = 540.0;
const TALLEST: f64 = 400.0;
/// The pixels of the largest ordinate, and those around the structure.
const ORDINATE: f64 = 42.0;
const MARGIN: f64 = 72.0;
const POSITIVE: &str = "#b2182b";
const NEGATIVE: &str = "#1f5fa8";

/// A figure for each section force that the beams carry.
pub(in crate::report) fn figures(
    model: &Model,
    parts: &[Vec<SectionResult>],
    units: &Units,
) -> String {
    let is_beam = |element: &&[SectionResult]| {
        element.len() > 1 && matches!(element[0].forces, SectionForces::Beam(_))
    };
    let elements = parts.iter().flat_map(|part| part.chunk_by(|a, b| a.element == b.element));
    let elements: Vec<&[SectionResult]> = elements.filter(is_beam).collect();
    let all: Vec<&SectionResult> = elements.iter().copied().flatten().collect();
    if all.is_empty() {
        return String::new();
    }
    let components = significant_components(&all, model.mesh().size());
    let view = View::new(model, &all, components.iter().all(|index| !(2..5).contains(index)));
    let figures: String =
        components.iter().map(|&index| figure(&elements, index, &view, units)).collect();
    format!(
        "<div class=\"columns\">{figures}</div><p class=\"note\">Red is positive in the local axes of \
         each beam, and blue negative. Bending moments are drawn on the side in tension.</p>"
    )
}

/// A parallel projection that fits the beams into a figure.
struct View {
    /// The directions in space that point right and down on the page.
    axes: [Vector; 2],
    centre: [f64; 2],
    scale: f64,
    height: f64,
}

impl View {
    fn new(model: &Model, sections: &[&SectionResult], bends_in_plane: bool) -> Self {
        // z is up if a good share of the sections have their height along it.
        let along =
            |axis: usize| sections.iter().map(|s| s.axes[(axis, 1)].abs() * s.weight).sum::<f64>();
        let is_flat = is_plane(model.mesh());
        let axes = match is_flat && bends_in_plane {
            true => [Vector::x(), -Vector::y()],
            false if is_flat || along(2) > 0.5 * along(1) => {
                [Vector::new(0.87, 0.5, 0.0), Vector::new(0.2, -0.35, -0.91)]
            }
            false => [Vector::new(0.87, 0.0, -0.5), Vector::new(0.2, -0.91, 0.35)],
        };
        let ranges = axes.map(|axis| {
            let values = sections.iter().map(|section| section.position.coords.dot(&axis));
            values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| {
                [low.min(x), high.max(x)]
            })
        });
        let [wide, tall] = ranges.map(|[low, high]| high - low);
        let scale =
            ((WIDTH - 2.0 * MARGIN) / wide).min((TALLEST - 2.0 * MARGIN) / tall).min(f64::MAX);
        let centre = ranges.map(|[low, high]| (low + high) / 2.0);
        Self { axes, centre, scale, height: tall * scale + 2.0 * MARGIN }
    }

    /// The pixel of a point, moved by a vector that is given in pixels.
    fn pixel(&self, point: &Point, shift: Vector) -> [f64; 2] {
        [0, 1].map(|k| {
            let from_centre = (point.coords.dot(&self.axes[k]) - self.centre[k]) * self.scale;
            [WIDTH, self.height][k] / 2.0 + from_centre + shift.dot(&self.axes[k])
        })
    }
}

fn figure(elements: &[&[SectionResult]], index: usize, view: &View, units: &Units) -> String {
    let (name, power) = elements[0][0].forces.components()[index];
    let (size, unit) = unit(units, power);
    let value = |section: &SectionResult| section.forces.values()[index] / size;
    let sections = || elements.iter().copied().flatten();
    let largest = sections().map(|section| value(section).abs()).fold(0.0, f64::max);
    let (axis, sign) = [(1, 1.0), (1, 1.0), (2, 1.0), (1, 1.0), (2, 1.0), (1, -1.0)][index];
    let ordinate = |section: &SectionResult, pixels: f64| {
        view.pixel(&section.position, section.axes.column(axis) * (sign * pixels))
    };
    let tip = |section: &SectionResult| ordinate(section, ORDINATE * value(section) / largest);
    let path = |points: &[[f64; 2]]| {
        let pairs: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        format!("M{}", pairs.join(" "))
    };

    let (mut areas, mut outline, mut axes) =
        ([String::new(), String::new()], String::new(), String::new());
    for element in elements {
        let ends = [&element[0], &element[element.len() - 1]].map(|end| ordinate(end, 0.0));
        for (area, side) in areas.iter_mut().zip([1.0, -1.0]) {
            // Where the sign changes, the area goes through the axis between two sections.
            let mut points = vec![ends[0]];
            for (section, next) in
                element.iter().zip(element.iter().skip(1).map(Some).chain([None]))
            {
                points.extend((side * value(section) > 0.0).then(|| tip(section)));
                if let Some(next) =
                    next.filter(|next| (side * value(next) > 0.0) != (side * value(section) > 0.0))
                {
                    let share = value(section) / (value(section) - value(next));
                    points.push(
                        view.pixel(&section.position.lerp(&next.position, share), Vector::zeros()),
                    );
                }
            }
            if points.len() > 1 {
                points.push(ends[1]);
                *area += &(path(&points) + "Z");
            }
        }
        outline += &path(&element.iter().map(tip).collect::<Vec<_>>());
        axes += &path(&ends);
    }

    // The largest values are named first, and keep the smaller ones at a distance.
    let mut peaks: Vec<&SectionResult> =
        sections().filter(|s| value(s).abs() > 0.08 * largest).collect();
    peaks.sort_by(|a, b| value(b).abs().total_cmp(&value(a).abs()));
    let (mut labels, mut placed) = (String::new(), Vec::<[f64; 2]>::new());
    let mut passed: Vec<&SectionResult> = Vec::new();
    for section in peaks.into_iter().take(2000) {
        let is_alike = |other: &&SectionResult| {
            let gap = other.position - section.position;
            value(other) * value(section) > 0.0
                && other.axes.column(0).dot(&section.axes.column(0)) > 0.95
                && gap.norm() < 3.1 * other.weight.max(section.weight)
        };
        let reach = ORDINATE * value(section) / largest + 16f64.copysign(value(section));
        let [x, y] = ordinate(section, reach);
        let is_clear = |[a, b]: &[f64; 2]| (a - x).abs() > 44.0 || (b - y).abs() > 15.0;
        if !passed.iter().any(is_alike) && placed.iter().all(is_clear) && placed.len() < 24 {
            placed.push([x, y]);
            labels += &format!(
                "<text x=\"{x:.1}\" y=\"{:.1}\">{}</text>",
                y + 4.0,
                significant(value(section), 3)
            );
        }
        passed.push(section);
    }
    let ([positive, negative], title) = (areas, escape(&format!("{name} ({unit})")));
    format!(
        "<figure><h3>{title}</h3><svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {:.0}\" \
         role=\"img\" aria-label=\"{title}\" font-size=\"12\" text-anchor=\"middle\">\
         <path d=\"{positive}\" fill=\"{POSITIVE}\" opacity=\".3\"/>\
         <path d=\"{negative}\" fill=\"{NEGATIVE}\" opacity=\".3\"/>\
         <path d=\"{outline}\" fill=\"none\" stroke=\"#5c6875\"/>\
         <path d=\"{axes}\" fill=\"none\" stroke=\"#1d2530\" stroke-width=\"2\"/>\
         <g stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\">{labels}</g></svg></figure>",
        view.height
    )
}
