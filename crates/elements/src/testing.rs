//! Small meshes and a dense assembly, for the tests of this crate.

use std::collections::BTreeMap;

use ferrocrete_materials::{Clock, History, Material, Stiffness, elastic::Elastic};
use nalgebra::{DMatrix, DMatrixView, DVector};

use crate::CellShape::{self, *};
use crate::mapping::Mapping;
use crate::{Block, Cell, Dof, Formulation, Hosts, Point, PointResult, Vector};

pub const PLANE: [CellShape; 5] = [Tri3, Tri6, Quad4, Quad8, Quad9];
pub const SOLID: [CellShape; 7] = [Tet4, Tet10, Wedge6, Wedge15, Hex8, Hex20, Hex27];
pub const MODULUS: f64 = 1000.0;
pub const POISSON: f64 = 0.25;

pub fn elastic() -> Material {
    Elastic::new(MODULUS, POISSON).unwrap().into()
}

pub fn xy(x: f64, y: f64) -> Point {
    Point::new(x, y, 0.0)
}

#[derive(Default)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    pub cells: Vec<Cell>,
}

impl Mesh {
    /// The reference cell.
    pub fn single(shape: CellShape) -> Self {
        let nodes: Vec<_> = shape.reference_nodes().iter().map(|&node| node.into()).collect();
        Self { cells: vec![Cell { shape, nodes: (0..nodes.len()).collect() }], nodes }
    }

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

    pub fn mapped(self, map: impl Fn(Point) -> Point) -> Self {
        Self { nodes: self.nodes.into_iter().map(map).collect(), ..self }
    }

    pub fn cells(&self) -> Vec<&Cell> {
        self.cells.iter().collect()
    }

    pub fn hosts(&self, axisymmetric: bool) -> Hosts {
        Hosts::new(&self.nodes, &self.cells(), axisymmetric).unwrap()
    }

    pub fn system(&self, formulation: &dyn Formulation) -> System {
        System::new(self, formulation.build(&self.nodes, &self.cells(), &elastic()).unwrap())
    }
}

/// The corners of the cells that fill a cube, or its bottom face.
fn split(shape: CellShape) -> &'static [&'static [usize]] {
    match shape.linear() {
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

/// Blocks with numbered unknowns.
pub struct System {
    pub blocks: Vec<Box<dyn Block>>,
    /// The position and axis of each unknown; `None` for an internal one.
    pub unknowns: Vec<Option<(Point, usize)>>,
    /// The unknowns of each element of each block.
    numbers: Vec<Vec<Vec<usize>>>,
}

impl System {
    pub fn new(mesh: &Mesh, blocks: Vec<Box<dyn Block>>) -> Self {
        let (mut unknowns, mut known) = (Vec::new(), BTreeMap::new());
        let mut number = |dof: &Dof| {
            let mut add = |unknown| {
                unknowns.push(unknown);
                unknowns.len() - 1
            };
            match *dof {
                Dof::Nodal(node, axis) => *known
                    .entry(*dof)
                    .or_insert_with(|| add(Some((mesh.nodes[node], axis as usize)))),
                Dof::Shared(_) => *known.entry(*dof).or_insert_with(|| add(None)),
                _ => add(None),
            }
        };
        let mut element = |dofs: &Vec<Dof>| dofs.iter().map(&mut number).collect();
        let numbers =
            blocks.iter().map(|block| block.dofs().iter().map(&mut element).collect()).collect();
        Self { blocks, unknowns, numbers }
    }

    /// The nodal values of a field, with zeros for internal unknowns.
    pub fn field(&self, field: impl Fn(Point) -> Vector) -> DVector<f64> {
        let value =
            |unknown: &Option<(Point, usize)>| unknown.map_or(0.0, |(p, axis)| field(p)[axis]);
        DVector::from_vec(self.unknowns.iter().map(value).collect())
    }

    /// Accepts these displacements, and gives the forces and the stiffness.
    pub fn evaluate(&mut self, displacements: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let size = self.unknowns.len();
        let (mut forces, mut stiffness) = (DVector::zeros(size), DMatrix::zeros(size, size));
        for (block, elements) in self.blocks.iter_mut().zip(&self.numbers) {
            let u: Vec<_> = elements.concat().iter().map(|&number| displacements[number]).collect();
            let n = elements[0].len();
            let (mut f, mut k) = (vec![0.0; u.len()], vec![0.0; u.len() * n]);
            block.update(&u, Clock::default(), &mut f, Some((Stiffness::Tangent, &mut k))).unwrap();
            block.history(History::Accept);
            for ((numbers, f), k) in elements.iter().zip(f.chunks(n)).zip(k.chunks(n * n)) {
                let k = DMatrixView::from_slice(k, n, n);
                for (i, &row) in numbers.iter().enumerate() {
                    forces[row] += f[i];
                    for (j, &column) in numbers.iter().enumerate() {
                        stiffness[(row, column)] += k[(i, j)];
                    }
                }
            }
        }
        (forces, stiffness)
    }

    pub fn stiffness(&mut self) -> DMatrix<f64> {
        self.evaluate(&DVector::zeros(self.unknowns.len())).1
    }

    /// The displacements under `loads`, with the unknowns that `is_fixed` picks held at zero.
    pub fn solve(
        &mut self,
        mut loads: DVector<f64>,
        is_fixed: impl Fn(Point, usize) -> bool,
    ) -> DVector<f64> {
        let mut stiffness = self.stiffness();
        for (index, unknown) in self.unknowns.iter().enumerate() {
            if unknown.is_some_and(|(point, axis)| is_fixed(point, axis)) {
                stiffness.row_mut(index).fill(0.0);
                stiffness.column_mut(index).fill(0.0);
                (stiffness[(index, index)], loads[index]) = (1.0, 0.0);
            }
        }
        stiffness.cholesky().unwrap().solve(&loads)
    }

    /// The consistent forces of a traction on those sides of a mesh whose nodes all pass `select`.
    pub fn traction(
        &self,
        mesh: &Mesh,
        select: impl Fn(Point) -> bool,
        traction: impl Fn(Point) -> Vector,
    ) -> DVector<f64> {
        let mut loads = DVector::zeros(self.unknowns.len());
        let sides = mesh.cells.iter().flat_map(Cell::sides);
        for side in sides.filter(|side| side.nodes.iter().all(|&node| select(mesh.nodes[node]))) {
            for sample in side.side_samples(&mesh.nodes) {
                let force = traction(sample.position) * sample.measure;
                for (&node, value) in side.nodes.iter().zip(sample.shape_values) {
                    loads +=
                        self.field(|point| force * value * f64::from(point == mesh.nodes[node]));
                }
            }
        }
        loads
    }

    pub fn results(&self) -> Vec<PointResult> {
        self.blocks.iter().flat_map(|block| block.results()).collect()
    }

    pub fn volume(&self) -> f64 {
        self.results().iter().map(|result| result.point.weight).sum()
    }
}
