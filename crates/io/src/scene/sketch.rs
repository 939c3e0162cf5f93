//! The polygons and lines of which a picture of the model is made.

use std::collections::BTreeMap;

use ferrocrete_elements::{Cell, Point, Vector};
use ferrocrete_model::{Model, Snapshot, Stage};
use serde::Serialize;

use super::Scene;

/// Cells are drawn through their corners. Points are the mesh's nodes and then the ends of the
/// pieces of bar. An element is an index into [`Scene::states`].
#[derive(Debug, Serialize)]
pub(crate) struct Sketch {
    #[serde(skip)]
    pub(crate) points: Vec<Point>,
    /// The corners of each element that is not a piece of bar.
    pub(crate) cells: Vec<Vec<usize>>,
    /// The element and the corners of each plane cell, and of each outer face of a solid one.
    pub(crate) faces: Vec<(usize, Vec<usize>)>,
    /// The free edges of each part, and the creases of its surface, with their elements.
    pub(crate) outline: Vec<(Vec<usize>, [usize; 2])>,
    /// The element and the ends of each truss and piece of bar.
    pub(crate) bars: Vec<(usize, [usize; 2])>,
}

impl Sketch {
    /// Faces whose normals have a smaller cosine meet in a crease.
    const SMOOTH: f64 = 0.85;

    pub(crate) fn new(model: &Model, scene: &Scene) -> Self {
        let mesh = model.mesh();
        let corners = |cell: &Cell| cell.nodes[..cell.shape.corner_count()].to_vec();
        let ends = scene.pieces.as_flattened().iter().map(|end| end.position);
        let mut sketch = Self {
            points: mesh.nodes().iter().copied().chain(ends).collect(),
            cells: scene.mesh_cells(model).map(corners).collect(),
            faces: Vec::new(),
            outline: Vec::new(),
            bars: Vec::new(),
        };
        // Parts that come and go each need a skin of their own.
        let changes = model.stages().iter().any(Stage::alters_the_structure);
        let mut bodies: BTreeMap<usize, BTreeMap<usize, usize>> = BTreeMap::new();
        for (element, (cell, &(part, index))) in
            scene.mesh_cells(model).zip(&scene.cells).enumerate()
        {
            let body = if changes { part } else { 0 };
            match cell.shape.dimension() {
                1 => sketch.bars.push((element, [cell.nodes[0], cell.nodes[1]])),
                2 => sketch.faces.push((element, corners(cell))),
                3 => _ = bodies.entry(body).or_default().insert(index, element),
                _ => {}
            }
        }
        for element_of in bodies.values() {
            let skin = mesh.boundary(&element_of.keys().copied().collect::<Vec<_>>());
            sketch.faces.extend(skin.iter().map(|(cell, side)| (element_of[cell], corners(side))));
        }
        sketch.bars.extend((0..scene.pieces.len()).map(|piece| {
            let first = mesh.nodes().len() + 2 * piece;
            (scene.cells.len() + piece, [first, first + 1])
        }));
        sketch.outline = sketch.outline_of(scene);
        sketch
    }

    /// The displacement of each point.
    pub(crate) fn displacements(scene: &Scene, snapshot: &Snapshot) -> Vec<Vector> {
        let ends = scene.pieces.as_flattened().iter().map(|end| end.displacement(snapshot));
        snapshot.displacements.iter().copied().chain(ends).collect()
    }

    fn outline_of(&self, scene: &Scene) -> Vec<(Vec<usize>, [usize; 2])> {
        let mut edges: BTreeMap<_, Vec<(usize, Vector)>> = BTreeMap::new();
        for (element, corners) in &self.faces {
            let [a, b, c] = [0, 1, 2].map(|corner| self.points[corners[corner]]);
            let face = (*element, (b - a).cross(&(c - a)).normalize());
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let edge = (scene.cells[*element].0, [from.min(to), from.max(to)]);
                edges.entry(edge).or_default().push(face);
            }
        }
        let is_smooth = |faces: &[(usize, Vector)]| matches!(faces, [a, b] if a.1.dot(&b.1).abs() > Self::SMOOTH);
        edges
            .into_iter()
            .filter(|(_, faces)| !is_smooth(faces))
            .map(|((_, edge), faces)| (faces.iter().map(|face| face.0).collect(), edge))
            .collect()
    }
}
