//! The data from which the report's script draws the structure.

use ferrocrete_model::{Results, StepResult};
use serde::Serialize;

use super::{
    frame::{Frame, Rounded},
    plots,
};
use crate::{
    Notes,
    output::{Plot, significant},
    scene::{Scene, Sketch},
};

#[derive(Serialize)]
struct Data<'a> {
    is_plane: bool,
    length_unit: &'a str,
    stress_unit: String,
    /// From the mesh's lowest corner.
    points: Rounded,
    sketch: Sketch,
    frames: &'a [Frame],
    captions: Vec<String>,
    /// Where each frame lies on the picture of the curve.
    markers: Vec<(f64, f64)>,
    peak_frame: usize,
}

/// JSON that is safe inside a `<script>` element.
pub(super) fn data(
    results: &Results,
    notes: &Notes,
    scene: &Scene,
    frames: &[Frame],
    curve: &Plot,
) -> String {
    let (model, units) = (results.model(), &notes.units);
    let of_curve = units.of_curve(results.curve_quantities());
    let step = |frame: &Frame| results.steps().get(frame.step.wrapping_sub(1));
    let is_dated = model.stages().iter().any(|stage| stage.end_date().is_some());
    let caption = |step: &StepResult| {
        format!(
            "Step {} of {}{}, {}{}: {} at {}",
            step.number,
            results.steps().len(),
            if Some(step) == results.peak() { " (peak)" } else { "" },
            model.stages()[step.stage].name(),
            if is_dated { format!(", day {}", significant(step.time, 5)) } else { String::new() },
            of_curve.show_force(step.load),
            of_curve.show_length(step.displacement)
        )
    };
    let load_unit = plots::load_unit(results, &of_curve).0;
    let on_curve =
        |frame| step(frame).map_or((0.0, 0.0), |step| (step.displacement, step.load / load_unit));
    let sketch = Sketch::new(model, scene);
    let origin = model.mesh().bounds().0;
    let data = Data {
        is_plane: scene.is_plane,
        length_unit: &units.length,
        stress_unit: units.stress(),
        points: Rounded::new(
            sketch.points.iter().flat_map(|point| <[f64; 3]>::from(point - origin)),
            999_999,
        ),
        sketch,
        frames,
        captions: frames
            .iter()
            .map(|frame| step(frame).map_or("Unloaded".into(), caption))
            .collect(),
        markers: curve.pixels(frames.iter().map(on_curve)),
        peak_frame: frames.iter().position(|frame| step(frame) == results.peak()).unwrap_or(0),
    };
    serde_json::to_string(&data).expect("numbers and text are valid JSON").replace('<', "\\u003c")
}
