//! One state of the structure, rounded to what a picture can show.

use ferrocrete_elements::Vector;
use ferrocrete_model::{Model, Snapshot, StepResult};
use serde::{Deserialize, Serialize};

use crate::scene::{CellState, Scene, Sketch};

/// Elements and points are numbered as in the [`Sketch`].
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Frame {
    pub(super) step: usize,
    /// Two components for each point of a plane model, and otherwise three.
    displacements: Rounded,
    least_stress: Rounded,
    largest_stress: Rounded,
    /// The rise of the temperature above 20 °C, if a stage sets any.
    #[serde(default)]
    heating: Option<Rounded>,
    /// The axial stress of each of the sketch's bars.
    bar_stress: Rounded,
    crack_elements: Vec<usize>,
    crack_normals: Rounded,
    crack_widths: Rounded,
    crushed: Vec<usize>,
    yielded: Vec<usize>,
    ruptured: Vec<usize>,
    #[serde(default)]
    absent: Vec<usize>,
    loads: Forces,
    reactions: Forces,
}

/// Numbers as whole multiples of a unit, which are short in JSON.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Rounded {
    unit: f64,
    values: Vec<i32>,
}

impl Rounded {
    /// The largest magnitude becomes `levels` units.
    pub(super) fn new(values: impl Iterator<Item = f64>, levels: i32) -> Self {
        let values: Vec<f64> = values.collect();
        let unit =
            values.iter().fold(0.0, |largest, value| value.abs().max(largest)) / f64::from(levels);
        Self { unit, values: values.iter().map(|value| (value / unit).round() as i32).collect() }
    }
}

/// The nodal forces that are worth an arrow.
#[derive(Debug, Serialize, Deserialize)]
struct Forces {
    nodes: Vec<usize>,
    vectors: Rounded,
}

impl Forces {
    const MOST_ARROWS: usize = 600;

    /// Forces up to `noise` are left out.
    fn new(forces: &[Vector], noise: f64) -> Self {
        let least = noise.max(0.02 * forces.iter().map(Vector::norm).fold(0.0, f64::max));
        let nodes: Vec<usize> =
            (0..forces.len()).filter(|&node| forces[node].norm() > least).collect();
        let nodes: Vec<usize> =
            nodes.iter().copied().step_by(nodes.len() / Self::MOST_ARROWS + 1).collect();
        let vectors =
            Rounded::new(nodes.iter().flat_map(|&node| forces[node].iter().copied()), 999);
        Self { nodes, vectors }
    }
}

impl Frame {
    /// Without a `step`, the frame is that of the unloaded structure.
    pub(super) fn new(
        model: &Model,
        scene: &Scene,
        step: Option<&StepResult>,
        snapshot: &Snapshot,
    ) -> Self {
        let states = scene.states(model, snapshot);
        let elements = |holds: fn(&CellState) -> bool| {
            (0..states.len()).filter(|&element| holds(&states[element])).collect()
        };
        let cells = &states[..scene.cells.len()];
        let principal =
            |state: &CellState| if state.is_bar { [0.0; 2] } else { state.principal_stresses() };
        let principal: Vec<[f64; 2]> = cells.iter().map(principal).collect();
        let cracks = || {
            let all = cells.iter().enumerate();
            all.flat_map(|(element, state)| state.cracks.iter().map(move |crack| (element, crack)))
                .filter(|(_, crack)| crack.width > 0.0)
        };
        let is_line = scene.mesh_cells(model).map(|cell| cell.shape.dimension() == 1);
        let bars = states
            .iter()
            .zip(is_line.chain(std::iter::repeat(true)))
            .filter(|(_, is_line)| *is_line);
        let displacements = Sketch::displacements(scene, snapshot);
        let components = if scene.is_plane { 2 } else { 3 };
        Self {
            step: step.map_or(0, |step| step.number),
            displacements: Rounded::new(
                displacements.iter().flat_map(|vector| vector.iter().copied().take(components)),
                999,
            ),
            least_stress: Rounded::new(principal.iter().map(|pair| pair[0].min(0.0)), 99),
            largest_stress: Rounded::new(principal.iter().map(|pair| pair[1].max(0.0)), 99),
            heating: model.stages().iter().any(|stage| stage.sets_temperatures()).then(|| {
                let rise =
                    |state: &CellState| state.temperature.map_or(0.0, |own| (own - 20.0).max(0.0));
                Rounded::new(cells.iter().map(rise), 99)
            }),
            bar_stress: Rounded::new(bars.map(|(state, _)| state.bar_stress()), 999),
            crack_elements: cracks().map(|(element, _)| element).collect(),
            crack_normals: Rounded::new(
                cracks().flat_map(|(_, crack)| crack.normal.iter().copied()),
                99,
            ),
            crack_widths: Rounded::new(cracks().map(|(_, crack)| crack.width), 999),
            crushed: elements(|state| state.crushed > 0.0),
            yielded: elements(CellState::has_yielded),
            ruptured: elements(|state| state.is_ruptured),
            absent: elements(|state| state.is_absent),
            loads: Forces::new(&snapshot.loads, 0.0),
            reactions: Forces::new(
                &snapshot.reactions,
                step.map_or(0.0, |step| 1.01 * step.residual),
            ),
        }
    }
}
