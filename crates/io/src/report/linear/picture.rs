//! Small pictures of the whole structure: coloured by a value, or in the shape of a mode.

use std::fmt::Write;

use ferrocrete_elements::{Cell, Vector};
use ferrocrete_materials::nalgebra::Matrix3;
use ferrocrete_model::Model;

use crate::{output::html, report::shell_maps::shade, scene::is_plane};

/// The box that a picture fits into, in tenths of a pixel.
const SIZE: [f64; 2] = [5200.0, 3000.0];
/// The largest displacement of a mode, as a share of the model's size.
const AMPLITUDE: f64 = 0.06;

pub(super) struct Picture<'a> {
    model: &'a Model,
    /// Each line, surface cell and outer face, with the index of its cell and its outline's nodes.
    faces: Vec<(usize, Vec<usize>)>,
}

pub(super) fn gallery(figures: &str) -> String {
    format!("<div class=\"columns\" style=\"margin:12px 0\">{figures}</div>")
}

impl<'a> Picture<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let (mesh, cells) = (model.mesh(), model.parts().iter().flat_map(|part| &part.cells));
        let (solids, others): (Vec<usize>, Vec<usize>) =
            cells.partition(|&&cell| mesh.cells()[cell].shape.dimension() == 3);
        let others = others.into_iter().map(|cell| (cell, mesh.cells()[cell].clone()));
        let faces = mesh.boundary(&solids).into_iter().chain(others);
        Self { model, faces: faces.map(|(cell, face)| (cell, outline(&face))).collect() }
    }

    pub(super) fn cell_count(&self) -> usize {
        self.model.mesh().cells().len()
    }

    /// The cells that have a value, from −1 to 1.
    pub(super) fn map(&self, caption: &str, values: &[Option<f64>]) -> String {
        let places: Vec<Vector> =
            self.model.mesh().nodes().iter().map(|node| node.coords).collect();
        self.draw(caption, &places, is_plane(self.model.mesh()), &|cell, _| values[cell])
    }

    /// The structure in a mode, coloured by the component that moves most.
    pub(super) fn shape(&self, caption: &str, mode: &[Vector]) -> String {
        let (mesh, reach) =
            (self.model.mesh(), mode.iter().fold(Vector::zeros(), |m, u| u.abs().sup(&m)));
        let moved = mesh.nodes().iter().zip(mode);
        let places: Vec<Vector> =
            moved.map(|(x, u)| x.coords + u * (AMPLITUDE * mesh.size())).collect();
        let mean = |_, nodes: &[usize]| {
            Some(
                nodes.iter().map(|&node| mode[node][reach.imax()]).sum::<f64>()
                    / nodes.len() as f64,
            )
        };
        self.draw(caption, &places, is_plane(mesh) && reach.z < 1e-6, &mean)
    }

    fn draw(
        &self,
        caption: &str,
        places: &[Vector],
        is_flat: bool,
        value: &dyn Fn(usize, &[usize]) -> Option<f64>,
    ) -> String {
        // The rows point right, down and away.
        let turn = match is_flat {
            true => Matrix3::from_diagonal(&Vector::new(1.0, -1.0, -1.0)),
            false => Matrix3::new(0.94, 0.34, 0.0, 0.17, -0.47, -0.87, -0.3, 0.81, -0.5),
        };
        let seen: Vec<Vector> = places.iter().map(|place| turn * place).collect();
        let shown = self.faces.iter().filter_map(|(cell, nodes)| {
            let depth = nodes.iter().map(|&node| seen[node].z).sum::<f64>() / nodes.len() as f64;
            Some((depth, value(*cell, nodes)?, nodes))
        });
        let mut shown: Vec<_> = shown.collect();
        shown.sort_by(|a, b| b.0.total_cmp(&a.0));
        let corners = shown.iter().flat_map(|face| face.2).map(|&node| (seen[node], seen[node]));
        let (min, max) = corners.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
        let scale = (SIZE[0] / (max.x - min.x)).min(SIZE[1] / (max.y - min.y)).min(f64::MAX);
        let pixel = |at: &Vector| [0, 1].map(|k| ((at[k] - min[k]) * scale) as i32);

        let mut paths = String::new();
        for (_, value, nodes) in shown {
            paths += "<path d=\"M";
            for [x, y] in nodes.iter().map(|&node| pixel(&seen[node])) {
                let _ = write!(paths, " {x} {y}");
            }
            let _ = match nodes.len() {
                ..=2 => write!(paths, "\" stroke=\"#1d2530\" stroke-width=\"20\"/>"),
                _ => write!(paths, "Z\" fill=\"{}\"/>", shade(value)),
            };
        }
        let (caption, [width, height]) = (html::escape(caption), pixel(&max).map(|size| size + 40));
        format!(
            "<figure><svg viewBox=\"-20 -20 {width} {height}\" style=\"width:{}px\" role=\"img\" \
             aria-label=\"{caption}\" stroke=\"#0002\" stroke-width=\"4\">{paths}</svg>\
             <figcaption>{caption}</figcaption></figure>",
            width / 10
        )
    }
}

/// The corners of a cell, with the middles of a quadratic surface's edges between them.
fn outline(cell: &Cell) -> Vec<usize> {
    let corners = cell.shape.corner_count();
    let middle = |k: usize| cell.nodes.get(corners + k).filter(|_| corners > 2);
    (0..corners).flat_map(|k| [Some(&cell.nodes[k]), middle(k)]).flatten().copied().collect()
}
