//! Springs between two nodes.

use ferrocrete_materials::{Description, Material, StressState, require};
use nalgebra::{DMatrix, Matrix3};

use super::refusal;
use crate::mapping::Mapping;
use crate::{
    Block, Cell, CellShape, Component, Dof, Element, ElementError, Formulation, IntegrationPoint,
    Point, PointResult, SectionForces, SectionResult, Vector, blocks, map_cells,
};

/// Springs on lines of two nodes, which may lie at one place.
///
/// In each of its directions the force, or moment, is k σ(δ): the second node moves, or turns, by
/// δ more than the first, and the part's material takes that as its strain. With an elastic
/// modulus of 1, k is the stiffness. Directions are fixed in space. Between nodes that lie apart,
/// a force across their line leaves a couple that nothing balances.
///
/// Its [section forces](SectionForces::Beam) are those on the first node, in global axes.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Spring {
    /// Each unit direction, as three translations and three rotations, with its k.
    directions: Vec<([f64; 6], f64)>,
}

const COMPONENTS: [Component; 6] =
    [Component::X, Component::Y, Component::Z, Component::Rx, Component::Ry, Component::Rz];

impl Spring {
    /// A spring with no direction yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a spring along a direction.
    ///
    /// # Errors
    /// Unless the factor k and the length of the direction are positive.
    pub fn along(self, direction: Vector, factor: f64) -> Result<Self, ElementError> {
        self.with(0, direction, factor)
    }

    /// Adds a spring that turns about an axis.
    ///
    /// # Errors
    /// Unless the factor k and the length of the axis are positive.
    pub fn about(self, axis: Vector, factor: f64) -> Result<Self, ElementError> {
        self.with(3, axis, factor)
    }

    fn with(mut self, first: usize, vector: Vector, factor: f64) -> Result<Self, ElementError> {
        let (unit, mut shares) =
            (vector / require::positive("length of the direction", vector.norm())?, [0.0; 6]);
        shares[first..first + 3].copy_from_slice(unit.as_slice());
        self.directions.push((shares, require::positive("stiffness", factor)?));
        Ok(self)
    }

    /// The indices of the components that some direction uses.
    fn used(&self) -> impl Iterator<Item = usize> + Clone {
        (0..6).filter(|&k| self.directions.iter().any(|(shares, _)| shares[k] != 0.0))
    }
}

impl Formulation for Spring {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        if self.directions.is_empty() {
            return Err(refusal("spring", "it needs at least one direction"));
        }
        let element = |cell: &Cell| {
            if cell.shape != CellShape::Line2 || cell.nodes[0] == cell.nodes[1] {
                return Err("is no line between two nodes, which a spring needs".into());
            }
            let position = Mapping::new(nodes, cell)?.centre();
            Ok(SpringElement {
                spring: self.clone(),
                nodes: [cell.nodes[0], cell.nodes[1]],
                position,
            })
        };
        blocks(map_cells(cells, element)?, material)
    }

    fn describe(&self) -> Description {
        self.directions.iter().fold(Description::new("Spring"), |all, (shares, factor)| {
            let (along, about) = shares.split_at(3);
            let name = if about == [0.0; 3] {
                format!("along {along:?}")
            } else {
                format!("about {about:?}")
            };
            all.with(name, factor)
        })
    }
}

/// Each direction is an integration point, whose weight is k.
#[derive(Debug)]
struct SpringElement {
    spring: Spring,
    nodes: [usize; 2],
    position: Point,
}

impl Element for SpringElement {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        let at = |&node: &usize| self.spring.used().map(move |k| Dof::Nodal(node, COMPONENTS[k]));
        self.nodes.iter().flat_map(at).collect()
    }

    fn point_count(&self) -> usize {
        self.spring.directions.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        IntegrationPoint::new(self.position, self.spring.directions[point].1)
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let shares = self.spring.used().map(|k| self.spring.directions[point].0[k]);
        let row: Vec<f64> = shares.clone().map(|share| -share).chain(shares).collect();
        DMatrix::from_vec(1, row.len(), row)
    }

    /// The strain is the opening itself.
    fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
        Some(1.0)
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(1.0)
    }

    fn body_forces(&self, _: &Vector) -> Option<Vec<f64>> {
        Some(vec![0.0; self.dofs().len()])
    }

    fn section_forces(&self, _: &[f64], stresses: &[f64]) -> Vec<SectionResult> {
        let each = || self.spring.directions.iter().zip(stresses);
        let forces = std::array::from_fn(|k| {
            each().map(|((shares, factor), stress)| shares[k] * factor * stress).sum()
        });
        vec![SectionResult::new(
            self.position,
            0.0,
            Matrix3::identity(),
            SectionForces::Beam(forces),
        )]
    }

    fn present(&self, _: usize, _: PointResult) -> Option<PointResult> {
        None
    }

    fn use_large_displacements(&mut self) -> bool {
        true
    }

    fn geometric_stiffness(&self, _: &[f64]) -> Option<DMatrix<f64>> {
        self.mass()
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        Some(DMatrix::zeros(self.dofs().len(), self.dofs().len()))
    }
}
