//! Maps of each shell: the cracks on its two faces, and its section forces.

use ferrocrete_elements::{Point, SectionResult, Vector};
use ferrocrete_materials::nalgebra::Matrix3;
use ferrocrete_model::{Model, Part, Results};

use super::section_forces::{significant_components, unit_in};
use crate::Units;
use crate::output::{html, significant};
use crate::scene::CellState;

/// The box that a map fits into, in tenths of a pixel.
const SIZE: [f64; 2] = [2500.0, 2500.0];
/// The number of shades for each sign.
const SHADES: f64 = 10.0;
const PLAIN: &str = "#eef0f2";

/// The maps of all shell parts at the peak.
pub(super) fn section(results: &Results, units: &Units) -> String {
    let (Some(peak), model) = (results.peak_snapshot(), results.model()) else {
        return String::new();
    };
    let mut page = String::new();
    for ((part, sections), points) in model.parts().iter().zip(&peak.sections).zip(&peak.parts) {
        if part.formulation.as_shell().is_none() || sections.is_empty() {
            continue;
        }
        let elements: Vec<_> = sections.chunk_by(|a, b| a.element == b.element).collect();
        let map = Map::new(model, part, &elements);
        let layers = points.chunk_by(|a, b| a.element == b.element).zip(&elements);
        let faces: Vec<_> = layers.map(|(points, at)| CellState::faces(points, at.len())).collect();
        let mut figures = [("Bottom", 0), ("Top", 1)]
            .map(|(name, side)| {
                map.cracks(name, &faces.iter().map(|of| &of[side]).collect::<Vec<_>>(), units)
            })
            .concat();
        for index in
            significant_components(&sections.iter().collect::<Vec<_>>(), model.mesh().size())
        {
            figures += &map.force(&elements, index, units);
        }
        if figures.is_empty() {
            continue;
        }
        page += &format!(
            "<h2>Shell “{}” at the peak</h2><p class=\"note\">{} Each cell shows its mean: red is \
             positive, and blue negative. The range below a map is that of the integration points. \
             A positive moment stretches the top.</p>\
             <div style=\"display:flex;flex-wrap:wrap;gap:8px 20px\">{figures}</div>",
            html::escape(&part.name),
            map.view
        );
    }
    page
}

/// The cells of one part, as they are seen in parallel projection.
struct Map {
    /// From the global axes to those of the picture: right, down and away.
    turn: Matrix3<f64>,
    view: &'static str,
    /// The index and the corners of each element, the farthest first.
    cells: Vec<(usize, Vec<Vector>)>,
    size: Vector,
}

impl Map {
    fn new(model: &Model, part: &Part, elements: &[&[SectionResult]]) -> Self {
        let mean =
            |k: usize| elements.iter().map(|at| at[0].axes.column(k).into_owned()).sum::<Vector>();
        let normal = mean(2).try_normalize(0.0).unwrap_or_default();
        let is_open = elements.iter().all(|at| at[0].axes.column(2).dot(&normal) > 0.2);
        let right = (mean(0) - normal * normal.dot(&mean(0))).try_normalize(1e-9);
        let (right, towards, view) = match right.filter(|_| is_open) {
            Some(right) => {
                (right, normal, "Seen from its top, with the local x axis to the right.")
            }
            None => (
                Vector::new(0.8, 0.6, 0.0),
                Vector::new(0.48, -0.64, 0.6),
                "Seen obliquely, with z upwards.",
            ),
        };
        let turn = Matrix3::from_columns(&[right, right.cross(&towards), -towards]).transpose();

        let mesh = model.mesh();
        let corners = |at: &&[SectionResult]| -> Vec<Vector> {
            let cell = &mesh.cells()[part.cells[at[0].element]];
            cell.nodes[..cell.shape.corner_count()]
                .iter()
                .map(|&node| turn * mesh.nodes()[node].coords)
                .collect()
        };
        let mut cells: Vec<_> = elements.iter().map(corners).enumerate().collect();
        let all = cells.iter().flat_map(|(_, corners)| corners).map(|&corner| (corner, corner));
        let (min, max) = all.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
        let scale = (SIZE[0] / (max.x - min.x)).min(SIZE[1] / (max.y - min.y));
        for corner in cells.iter_mut().flat_map(|(_, corners)| corners) {
            *corner = (*corner - min) * scale;
        }
        cells.sort_by(|a, b| centre(&b.1).z.total_cmp(&centre(&a.1).z));
        Self { turn, view, cells, size: (max - min) * scale }
    }

    /// A figure in which each element has a colour, and marks on top of it.
    fn figure(&self, caption: &str, draw: impl Fn(usize, &[Vector]) -> (String, String)) -> String {
        let mut shapes = String::new();
        for (element, corners) in &self.cells {
            let (colour, marks) = draw(*element, corners);
            shapes += &format!("<path d=\"{}Z\" fill=\"{colour}\"/>{marks}", path(corners));
        }
        let (caption, [width, height]) = (html::escape(caption), [self.size.x, self.size.y]);
        format!(
            "<figure style=\"width:250px;margin:0\"><svg viewBox=\"0 0 {width:.0} {height:.0}\" \
             style=\"width:{:.0}px\" role=\"img\" aria-label=\"{caption}\" stroke=\"#0001\" \
             stroke-width=\"4\">{shapes}</svg><figcaption>{caption}</figcaption></figure>",
            width / 10.0
        )
    }

    /// Nothing, if the face is intact.
    fn cracks(&self, face: &str, states: &[&CellState], units: &Units) -> String {
        let widest = states.iter().map(|state| state.crack_width()).fold(0.0, f64::max);
        let is_crushed = states.iter().any(|state| state.crushed > 0.0);
        if widest <= 0.0 && !is_crushed {
            return String::new();
        }
        let crushed = if is_crushed { "; red is crushed" } else { "" };
        let caption = format!("{face} face: cracks up to {}{crushed}", units.show_length(widest));
        self.figure(&caption, |element, corners| {
            let (state, middle) = (states[element], centre(corners));
            let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
            let line = |crack: &ferrocrete_materials::Crack| {
                let along = (self.turn * crack.normal).cross(&normal).try_normalize(0.0)?;
                let reach = corners.iter().map(|corner| (corner - middle).dot(&along));
                let half = along * 0.7 * reach.fold(0.0, f64::max);
                let weight = 25.0 * (crack.width / widest).sqrt();
                let ends = path(&[middle - half, middle + half]);
                Some(format!(
                    "<path d=\"{ends}\" stroke=\"#14181d\" stroke-width=\"{weight:.0}\"/>"
                ))
            };
            let open = state.cracks.iter().filter(|crack| crack.width > 0.02 * widest);
            (
                if state.crushed > 0.0 { "#e58a7b" } else { PLAIN }.into(),
                open.filter_map(line).collect(),
            )
        })
    }

    fn force(&self, elements: &[&[SectionResult]], index: usize, units: &Units) -> String {
        let (name, power) = elements[0][0].forces.components()[index];
        let (size, unit) = unit_in(&elements[0][0], units, power);
        let mean = |sections: &&[SectionResult]| {
            let sum: f64 = sections.iter().map(|at| at.forces.values()[index] * at.weight).sum();
            sum / sections.iter().map(|at| at.weight).sum::<f64>() / size
        };
        let values: Vec<f64> = elements.iter().map(mean).collect();
        let largest = values.iter().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
        let at_points =
            elements.iter().copied().flatten().map(|at| at.forces.values()[index] / size);
        let [least, most] =
            [f64::min, f64::max].map(|pick| at_points.clone().fold(values[0], pick));
        let caption =
            format!("{name}: {} to {} {unit}", significant(least, 3), significant(most, 3));
        self.figure(&caption, |element, _| (shade(values[element] / largest), String::new()))
    }
}

fn centre(corners: &[Vector]) -> Vector {
    corners.iter().sum::<Vector>() / corners.len() as f64
}

fn path(corners: &[Vector]) -> String {
    let points: Vec<_> = corners.iter().map(|at| format!("{:.0} {:.0}", at.x, at.y)).collect();
    format!("M{}", points.join(" "))
}

/// The colour of a value from −1 to 1.
pub(super) fn shade(value: f64) -> String {
    let full =
        if value > 0.0 { Point::new(178.0, 24.0, 43.0) } else { Point::new(33.0, 102.0, 172.0) };
    let colour =
        Point::new(238.0, 240.0, 242.0).lerp(&full, (value.abs() * SHADES).round() / SHADES);
    format!("#{:02x}{:02x}{:02x}", colour.x as u8, colour.y as u8, colour.z as u8)
}
