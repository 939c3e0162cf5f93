//! What only the tests of this crate need.

use nalgebra::{DMatrix, DVector};

use super::{Mesh, System, elastic};
use crate::CellShape::{self, *};
use crate::{Cell, Formulation, Hosts, Point, Vector};

pub const PLANE: [CellShape; 5] = [Tri3, Tri6, Quad4, Quad8, Quad9];
pub const SOLID: [CellShape; 7] = [Tet4, Tet10, Wedge6, Wedge15, Hex8, Hex20, Hex27];

pub fn xy(x: f64, y: f64) -> Point {
    Point::new(x, y, 0.0)
}

impl Mesh {
    /// The reference cell.
    pub fn single(shape: CellShape) -> Self {
        let nodes: Vec<_> = shape.reference_nodes().iter().map(|&node| node.into()).collect();
        Self { cells: vec![Cell { shape, nodes: (0..nodes.len()).collect() }], nodes }
    }

    pub fn mapped(self, map: impl Fn(Point) -> Point) -> Self {
        Self { nodes: self.nodes.into_iter().map(map).collect(), ..self }
    }

    pub fn hosts(&self, axisymmetric: bool) -> Hosts {
        Hosts::new(&self.nodes, &self.cells(), axisymmetric).unwrap()
    }

    pub fn system(&self, formulation: &dyn Formulation) -> System {
        System::new(self, formulation.build(&self.nodes, &self.cells(), &elastic()).unwrap())
    }
}

impl System {
    /// The nodal values of a field, with zeros for internal unknowns.
    pub fn field(&self, field: impl Fn(Point) -> Vector) -> DVector<f64> {
        let value =
            |unknown: &Option<(Point, usize)>| unknown.map_or(0.0, |(p, axis)| field(p)[axis]);
        DVector::from_vec(self.unknowns.iter().map(value).collect())
    }

    pub fn evaluate(&mut self, displacements: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        self.try_evaluate(displacements).unwrap()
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

    pub fn volume(&self) -> f64 {
        self.results().iter().map(|result| result.point.weight).sum()
    }
}
