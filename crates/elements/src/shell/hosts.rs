//! The shell cells that reinforcement is embedded in.

use std::sync::Arc;

use nalgebra::Matrix3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Shell, surface::Surface};
use crate::mapping::{TOLERANCE, bounding_box};
use crate::{Cell, ElementError, Point, Vector};

/// One cell with its section.
#[derive(Debug, Clone)]
pub(crate) struct Host {
    /// The index of the cell in the mesh.
    pub cell: usize,
    pub(super) surface: Arc<Surface>,
    pub(super) thickness: f64,
    pub(super) offset: f64,
    pub(super) axis: Vector,
}

impl Host {
    pub fn size(&self) -> f64 {
        self.surface.mapping.size()
    }

    pub fn is_quadratic(&self) -> bool {
        self.surface.shape().is_quadratic()
    }

    /// The natural coordinates of a point and its height above the mid-surface, by Newton's method
    /// on x(r, s) + z d(r, s). Directors leave no gaps between the cells of a curved shell.
    pub fn inverse(&self, point: &Point) -> Option<([f64; 2], f64)> {
        let [r, s, _] = self.surface.shape().reference_centre();
        let mut guess = Vector::new(r, s, 0.0);
        for _ in 0..30 {
            let at = self.surface.sample([guess.x, guess.y]);
            let director = self.surface.director(&at.values);
            let [a, b] =
                [0, 1].map(|k| at.tangents[k] + self.surface.director(&at.slopes[k]) * guess.z);
            let gap = point - at.position - director * guess.z;
            let step = Matrix3::from_columns(&[a, b, director]).try_inverse()? * gap;
            guess += step / step.xy().amax().max(1.0);
            if step.xy().amax() < 1e-9 {
                return Some((
                    [guess.x, guess.y],
                    guess.z * director.dot(&at.normal) - self.offset,
                ));
            }
        }
        None
    }

    pub fn holds(&self, point: &Point) -> bool {
        self.inverse(point).is_some_and(|([r, s], height)| {
            self.surface.shape().excess([r, s, 0.0]) <= TOLERANCE
                && height.abs() <= self.thickness / 2.0 + TOLERANCE * self.size()
        })
    }
}

/// The cells of all shell parts, indexed by their volumes.
#[derive(Debug, Clone, Default)]
pub(crate) struct ShellHosts {
    pub cells: Vec<Host>,
    tree: RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>,
}

impl ShellHosts {
    /// Adds the cells of one part, each with its index in the mesh.
    pub fn add(
        &mut self,
        shell: &Shell,
        nodes: &[Point],
        cells: &[(usize, &Cell)],
    ) -> Result<(), ElementError> {
        let (indices, cells): (Vec<usize>, Vec<&Cell>) = cells.iter().copied().unzip();
        let &Shell { thickness, offset, axis, .. } = shell;
        for (cell, surface) in indices.into_iter().zip(shell.surfaces(nodes, &cells)?) {
            let mapping = &surface.mapping;
            let margin = 3.0 * mapping.bulge() + thickness + offset.abs();
            let bounds = Rectangle::from_aabb(bounding_box(mapping.corners(), margin));
            self.tree.insert(GeomWithData::new(bounds, self.cells.len()));
            self.cells.push(Host { cell, surface, thickness, offset, axis });
        }
        Ok(())
    }

    /// The first cell that holds the point between its faces.
    pub fn locate(&self, point: &Point) -> Option<&Host> {
        let near = self.tree.locate_in_envelope_intersecting(AABB::from_point((*point).into()));
        let holding = near.map(|entry| entry.data).filter(|&host| self.cells[host].holds(point));
        holding.min().map(|host| &self.cells[host])
    }
}
