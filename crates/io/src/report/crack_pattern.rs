//! A still picture of the cracks, for documents.

use ferrocrete_elements::Point;
use ferrocrete_model::{Model, Snapshot};

use crate::scene::{CellState, Scene, Sketch};

const WIDTH: f64 = 900.0;
const GREATEST_HEIGHT: f64 = 600.0;
const MARGIN: f64 = 8.0;
/// Cracks below this share of the widest are left out.
const FINEST: f64 = 0.02;

/// An SVG picture of the cracks, crushed and plastic zones and bars in a snapshot of the model.
///
/// Displacements are drawn `magnification` times as large; with 0 the mesh is undeformed. A
/// crack's line is the heavier the wider it is, and those below 2 % of the widest are left out.
/// A solid is seen along z, as if it were transparent.
///
/// # Panics
/// If the snapshot is that of another model.
pub fn crack_pattern_svg(model: &Model, snapshot: &Snapshot, magnification: f64) -> String {
    let scene = Scene::new(model, snapshot);
    let (sketch, states) = (Sketch::new(model, &scene), scene.states(model, snapshot));
    let magnification = if magnification.is_finite() { magnification } else { 0.0 };
    let moved = sketch.points.iter().zip(Sketch::displacements(&scene, snapshot));
    let (pixels, [width, height]) =
        fitted(moved.map(|(point, shift)| point + magnification * shift).collect());
    let path = |corners: &[usize]| {
        let points: Vec<String> =
            corners.iter().map(|&k| format!("{:.1} {:.1}", pixels[k].x, pixels[k].y)).collect();
        format!("M{}", points.join("L"))
    };
    let faces = |is_wanted: fn(&CellState) -> bool| -> String {
        // A solid's back would wind the other way, and cancel its front.
        let faces_us = |corners: &[usize]| {
            let [a, b, c] = [0, 1, 2].map(|corner| pixels[corners[corner]]);
            scene.is_plane || (b - a).cross(&(c - a)).z < 0.0
        };
        let wanted = sketch
            .faces
            .iter()
            .filter(|(element, corners)| is_wanted(&states[*element]) && faces_us(corners));
        wanted.map(|(_, corners)| path(corners) + "Z").collect()
    };
    let is_there = |element: &usize| !states[*element].is_absent;
    let outline = sketch.outline.iter().filter(|(elements, _)| elements.iter().any(is_there));
    let bars = |has_yielded: bool| -> String {
        let wanted = sketch.bars.iter().filter(|(element, _)| {
            is_there(element) && states[*element].has_yielded() == has_yielded
        });
        wanted.map(|(_, ends)| path(ends)).collect()
    };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height:.0}" width="{width:.0}" height="{height:.0}" role="img" aria-label="Crack pattern" fill="none" stroke-linecap="round">
<rect width="100%" height="100%" fill="#fff"/>
<path d="{}" fill="#eef0f2" stroke="#d9dde2" stroke-width="0.5"/>
<path d="{}" fill="#f3d27a"/>
<path d="{}" fill="#e58a7b"/>
<path d="{}" stroke="#5c6875"/>
<path d="{}" stroke="#1f5fa8" stroke-width="1.6"/>
<path d="{}" stroke="#e08a00" stroke-width="2.6"/>
<g stroke="#14181d">{}</g>
</svg>
"##,
        faces(|state| !state.is_absent),
        faces(CellState::has_yielded),
        faces(|state| state.crushed > 0.0),
        outline.map(|(_, edge)| path(edge)).collect::<String>(),
        bars(false),
        bars(true),
        cracks(&sketch, &states, &pixels),
    )
}

/// The points in pixels, with y downwards, and the size of the picture.
fn fitted(points: Vec<Point>) -> (Vec<Point>, [f64; 2]) {
    let boxes = points.iter().map(|&point| (point, point));
    let (min, max) = boxes.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
    let extent = max - min;
    let scale = ((WIDTH - 2.0 * MARGIN) / extent.x)
        .min((GREATEST_HEIGHT - 2.0 * MARGIN) / extent.y)
        .min(f64::MAX);
    let pixel = |point: &Point| {
        Point::new(MARGIN + scale * (point.x - min.x), MARGIN + scale * (max.y - point.y), 0.0)
    };
    (
        points.iter().map(pixel).collect(),
        [extent.x, extent.y].map(|side| scale * side + 2.0 * MARGIN),
    )
}

/// A line across its cell for each crack.
fn cracks(sketch: &Sketch, states: &[CellState], pixels: &[Point]) -> String {
    let widest = states.iter().map(CellState::crack_width).fold(0.0, f64::max);
    let mut svg = String::new();
    for (corners, state) in sketch.cells.iter().zip(states) {
        let corners = || corners.iter().map(|&corner| pixels[corner].coords);
        let centre = corners().sum::<ferrocrete_elements::Vector>() / corners().count() as f64;
        for crack in state.cracks.iter().filter(|crack| crack.width > FINEST * widest) {
            // A crack that lies in the plane of the picture has no trace in it.
            let Some(along) = crack.normal.yx().push(0.0).try_normalize(0.3) else {
                continue;
            };
            let half =
                0.85 * corners().map(|corner| (corner - centre).dot(&along)).fold(0.0, f64::max);
            let (from, to, weight) =
                (centre - half * along, centre + half * along, (crack.width / widest).sqrt());
            svg += &format!(
                "<path d=\"M{:.1} {:.1}L{:.1} {:.1}\" stroke-width=\"{:.1}\" opacity=\"{:.2}\"/>\n",
                from.x,
                from.y,
                to.x,
                to.y,
                0.3 + 3.2 * weight,
                0.3 + 0.7 * weight
            );
        }
    }
    svg
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ModelFile;

    #[test]
    fn a_crack_is_drawn_across_the_pull_that_opened_it() {
        let file = ModelFile::parse(
            r#"format = 1
            mesh.patches = [{ x = [0, 50], y = [0, 50], divisions = 1 }]
            materials.concrete = { type = "concrete", mean_strength = 30, poisson_ratio = 0 }
            parts = [{ type = "plane_stress", thickness = 50, material = "concrete" }]
            supports = [{ nodes = { x = 0 }, fixed = "x" }, { nodes = {}, fixed = "y" }]
            [[stages]]
            loads = [{ type = "displacement", nodes = { x = 50 }, direction = "x", value = 0.01 }]"#,
        );
        let results = file.unwrap().model().run().unwrap();
        let svg = crack_pattern_svg(results.model(), results.last_snapshot(), 0.0);
        // The square fills 600 pixels, and the crack stands upright in its middle.
        let (_, cracks) = svg.split_once("<g ").unwrap();
        assert!(cracks.contains("M300.0 ") && cracks.contains("L300.0 "), "{svg}");
    }
}
