//! Small meshes of any shape.

use std::collections::BTreeMap;

use crate::CellShape::{self, *};
use crate::mapping::Mapping;
use crate::{Cell, Point, Vector};

#[derive(Debug, Clone, Default)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    pub cells: Vec<Cell>,
}

impl Mesh {
    /// Unit squares or cubes, split into each of `shapes` in turn. Inner corners move by up to
    /// `distortion` along each axis.
    pub fn block(shapes: &[CellShape], counts: [usize; 3], distortion: f64) -> Self {
        let dimension = shapes[0].dimension();
        let distort = |p: Vector| {
            let is_inner =
                (0..dimension).all(|axis| p[axis] > 0.0 && p[axis] < counts[axis] as f64);
            let phase = p.dot(&Vector::new(1.3, 2.9, 4.7));
            let moves = |axis| f64::from(is_inner && axis < dimension);
            Point::from(
                p + Vector::from_fn(|axis, _| {
                    moves(axis) * distortion * (phase + 2.0 * axis as f64).sin()
                }),
            )
        };
        let (mut mesh, mut numbers) = (Self::default(), BTreeMap::new());
        let [nx, ny, nz] = counts;
        for index in 0..nx * ny * if dimension == 3 { nz } else { 1 } {
            let origin =
                Vector::from([index % nx, index / nx % ny, index / (nx * ny)].map(|i| i as f64));
            let shape = shapes[index % shapes.len()];
            for corners in split(shape) {
                let corner = |&corner: &usize| {
                    distort(
                        origin + Vector::from(Hex8.reference_nodes()[corner]).add_scalar(1.0) / 2.0,
                    )
                };
                let linear =
                    Mapping { shape: shape.linear(), points: corners.iter().map(corner).collect() };
                let number = |&natural: &[f64; 3]| {
                    let point = linear.position(natural);
                    let key = [point.x, point.y, point.z].map(|x| (x * 1e6).round() as i64);
                    *numbers.entry(key).or_insert_with(|| {
                        mesh.nodes.push(point);
                        mesh.nodes.len() - 1
                    })
                };
                let nodes = shape.reference_nodes().iter().map(number).collect();
                mesh.cells.push(Cell { shape, nodes });
            }
        }
        mesh
    }

    pub fn cells(&self) -> Vec<&Cell> {
        self.cells.iter().collect()
    }
}

/// The corners of the cells that fill a cube, its bottom face or its first edge.
fn split(shape: CellShape) -> &'static [&'static [usize]] {
    match shape.linear() {
        Vertex => &[&[0]],
        Line2 => &[&[0, 1]],
        Tri3 => &[&[0, 1, 2], &[0, 2, 3]],
        Quad4 => &[&[0, 1, 2, 3]],
        Tet4 => &[
            &[0, 1, 2, 6],
            &[0, 2, 3, 6],
            &[0, 3, 7, 6],
            &[0, 7, 4, 6],
            &[0, 4, 5, 6],
            &[0, 5, 1, 6],
        ],
        Wedge6 => &[&[0, 1, 2, 4, 5, 6], &[0, 2, 3, 4, 6, 7]],
        _ => &[&[0, 1, 2, 3, 4, 5, 6, 7]],
    }
}
