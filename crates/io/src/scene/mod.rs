//! A model as pictures and result files show it: cells, pieces of bars, and one state for each.

mod bars;
mod sketch;
mod state;

use ferrocrete_elements::{Cell, Locator, Point, Shell, Vector};
use ferrocrete_model::{Model, Snapshot};
use rayon::prelude::*;
pub(crate) use sketch::Sketch;
pub(crate) use state::CellState;

/// What stays the same through all steps of an analysis.
#[derive(Debug)]
pub(crate) struct Scene {
    /// The index of the part and the index in the mesh of each element, part after part.
    pub(crate) cells: Vec<(usize, usize)>,
    /// The ends of a piece of bar for each integration point of the reinforcement.
    pub(crate) pieces: Vec<[Anchor; 2]>,
    /// Whether all nodes lie in z = 0.
    pub(crate) is_plane: bool,
}

/// A point that moves with the cell around it.
#[derive(Debug, Clone)]
pub(crate) struct Anchor {
    pub(crate) position: Point,
    /// The nodes of that cell, each with the value of its shape function.
    pub(crate) shares: Vec<(usize, f64)>,
}

impl Anchor {
    pub(crate) fn displacement(&self, snapshot: &Snapshot) -> Vector {
        self.shares.iter().map(|&(node, share)| share * snapshot.displacements[node]).sum()
    }
}

impl Scene {
    /// The scene of a model. Any of its snapshots tells where the reinforcement was cut.
    pub(crate) fn new(model: &Model, snapshot: &Snapshot) -> Self {
        let parts = model.parts().iter().enumerate();
        let cells =
            parts.flat_map(|(index, part)| part.cells.iter().map(move |&cell| (index, cell)));
        let has_shells = model.parts().iter().any(|part| part.formulation.as_shell().is_some());
        let is_plane = is_plane(model.mesh()) && !has_shells;
        let mut scene = Self { cells: cells.collect(), pieces: Vec::new(), is_plane };
        if !snapshot.reinforcement.is_empty() {
            let hosts: Vec<&Cell> =
                scene.mesh_cells(model).filter(|cell| cell.shape.dimension() > 1).collect();
            let locator = Locator::new(model.mesh().nodes(), &hosts);
            let shells = model.parts().iter().filter_map(|part| part.formulation.as_shell());
            let reach = shells.map(Shell::reach).fold(0.0, f64::max);
            let shares = |point: &Point| {
                let location = locator.locate_near(point, reach)?;
                Some(
                    hosts[location.cell].nodes.iter().copied().zip(location.shape_values).collect(),
                )
            };
            let groups = snapshot.reinforcement.iter();
            let pieces = groups.flat_map(|group| bars::pieces(group, scene.is_plane));
            // The end of a straight piece of a curved bar or a grid may stick out of the mesh.
            let anchored = |(centre, ends): (Point, [Point; 2])| {
                ends.map(|position| Anchor {
                    position,
                    shares: shares(&position)
                        .or_else(|| shares(&centre))
                        .unwrap_or_else(|| nearest_node(model, &position)),
                })
            };
            scene.pieces = pieces.map(anchored).collect();
        }
        scene
    }

    /// The cell of each element.
    pub(crate) fn mesh_cells<'a>(&self, model: &'a Model) -> impl Iterator<Item = &'a Cell> {
        self.cells.iter().map(|&(_, cell)| &model.mesh().cells()[cell])
    }

    /// The state of each element, and then of each piece of bar.
    pub(crate) fn states(&self, model: &Model, snapshot: &Snapshot) -> Vec<CellState> {
        const CELLS_FOR_A_TASK: usize = 1000;
        let mut states = vec![CellState::default(); self.cells.len()];
        let mut first = 0;
        for ((part, points), sections) in
            model.parts().iter().zip(&snapshot.parts).zip(&snapshot.sections)
        {
            let mut stations = sections.chunk_by(|a, b| a.element == b.element);
            let elements: Vec<_> = points.chunk_by(|a, b| a.element == b.element).collect();
            let found: Vec<CellState> = elements
                .par_iter()
                .with_min_len(CELLS_FOR_A_TASK)
                .map(|of| CellState::of(of))
                .collect();
            for (element, found) in elements.into_iter().zip(found) {
                let state = &mut states[first + element[0].element];
                *state = found;
                if let Some(stations) = part.formulation.as_shell().and_then(|_| stations.next()) {
                    state.faces = CellState::faces(element, stations.len()).into();
                }
            }
            first += part.cells.len();
        }
        states.extend(
            snapshot.reinforcement.iter().flat_map(|group| group.chunks(1)).map(CellState::of),
        );
        states
    }
}

/// What a tendon in a beam, or outside the structure, is drawn to move with.
fn nearest_node(model: &Model, point: &Point) -> Vec<(usize, f64)> {
    let mesh = model.mesh();
    let cells = model.parts().iter().flat_map(|part| &part.cells);
    let nodes = cells.flat_map(|&cell| &mesh.cells()[cell].nodes);
    let distance = |node: usize| (mesh.nodes()[node] - point).norm();
    let nearest = nodes.min_by(|&&a, &&b| distance(a).total_cmp(&distance(b)));
    nearest.map(|&node| (node, 1.0)).into_iter().collect()
}

/// Whether all nodes lie in z = 0.
pub(crate) fn is_plane(mesh: &ferrocrete_model::Mesh) -> bool {
    let (min, max) = mesh.bounds();
    min.z.abs().max(max.z.abs()) <= 1e-9 * mesh.size()
}
