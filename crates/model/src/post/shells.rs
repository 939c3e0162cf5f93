//! The section forces of shells as a continuous field.

use std::collections::HashMap;

use ferrocrete_elements::{
    Cell, Locator, Point, SectionForces, SectionResult, Vector, shell_forces_along,
};
use nalgebra::{Matrix3, SVector};

use super::smoothing::linear_fit;
use crate::{Item, Model, ModelError, Selection, Snapshot, error::Shown};

/// Cells whose normals have a smaller cosine meet in a fold, where forces are not averaged.
const SMOOTH: f64 = 0.9;

/// The forces n, m and v at any point of some shells, with the share of their reinforcement.
///
/// A linear field is fitted to the sections of each element. These fields are averaged at the
/// nodes, and interpolated between them. Forces jump across a line support or a line load, so
/// select the cells of one side to see the jump.
#[derive(Debug)]
pub struct ShellField<'a> {
    nodes: &'a [Point],
    elements: Vec<(&'a Cell, &'a [SectionResult])>,
    at_node: HashMap<usize, Vec<usize>>,
    locator: Locator,
    /// How far from its nodes a shell may extend.
    reach: f64,
}

impl Snapshot {
    /// The section forces of the shells among the selected cells.
    ///
    /// # Errors
    /// If none of them is a shell, or the snapshot is not of this model.
    pub fn shell_field<'a>(
        &'a self,
        model: &'a Model,
        cells: impl Into<Selection>,
    ) -> Result<ShellField<'a>, ModelError> {
        super::check_snapshot(model, self)?;
        let (mesh, selected) = (model.mesh(), cells.into().cells(model.mesh())?);
        let (mut elements, mut reach) = (Vec::new(), 0.0_f64);
        for (part, sections) in model.parts().iter().zip(&self.sections) {
            let Some(shell) = part.formulation.as_shell() else { continue };
            reach = reach.max(shell.reach());
            for element in sections.chunk_by(|a, b| a.element == b.element) {
                let cell = part.cells.get(element[0].element);
                let cell = cell.filter(|cell| selected.binary_search(cell).is_ok());
                elements.extend(cell.map(|&cell| (&mesh.cells()[cell], element)));
            }
        }
        if elements.is_empty() {
            return Err(ModelError::new(Item::Model, "none of the selected cells is a shell"));
        }
        let cells: Vec<&Cell> = elements.iter().map(|(cell, _)| *cell).collect();
        let mut at_node: HashMap<usize, Vec<usize>> = HashMap::new();
        for (element, cell) in cells.iter().enumerate() {
            cell.nodes.iter().for_each(|&node| at_node.entry(node).or_default().push(element));
        }
        let locator = Locator::new(mesh.nodes(), &cells);
        Ok(ShellField { nodes: mesh.nodes(), elements, at_node, locator, reach })
    }
}

impl ShellField<'_> {
    /// The forces at a point in or on a shell, in the local axes there.
    ///
    /// # Errors
    /// If the point lies on none of the shells.
    pub fn at(&self, point: Point) -> Result<SectionResult, ModelError> {
        let location = self.locator.locate_near(&point, self.reach).ok_or_else(|| {
            ModelError::new(Item::Model, format!("the point {} lies on no shell", Shown(&point)))
        })?;
        let (cell, sections) = self.elements[location.cell];
        let distance = |section: &&SectionResult| (section.position - point).norm();
        let nearest = sections.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let mut result = *nearest.unwrap_or(&sections[0]);
        let shares = cell.nodes.iter().zip(location.shape_values);
        let forces: SVector<f64, 8> =
            shares.map(|(&node, share)| self.nodal(node, &result.axes) * share).sum();
        (result.position, result.weight) = (point, 0.0);
        result.forces = SectionForces::Shell(forces.into());
        Ok(result)
    }

    /// The shear vector v_x **x** + v_y **y** at a point. Its product with the normal of a cut is
    /// the force along the shell's normal on a unit length of that cut.
    ///
    /// # Errors
    /// As for [`at`](Self::at).
    pub fn shear(&self, point: Point) -> Result<Vector, ModelError> {
        let section = self.at(point)?;
        let forces = section.forces.values();
        Ok(section.axes * Vector::new(forces[6], forces[7], 0.0))
    }

    /// The mean at a node, along `axes`, over the elements that do not fold away from them.
    fn nodal(&self, node: usize, axes: &Matrix3<f64>) -> SVector<f64, 8> {
        let facing = |sections: &[SectionResult]| {
            let cosines = sections.iter().map(|at| at.axes.column(2).dot(&axes.column(2)).abs());
            cosines.fold(0.0, f64::max)
        };
        let around = self.at_node[&node].iter().map(|&element| self.elements[element].1);
        let fitted = |sections: &[SectionResult]| {
            let flat = |point: &Point| axes.tr_mul(&point.coords).xy().push(0.0).into();
            let sample = |at: &SectionResult| {
                Some((flat(&at.position), shell_forces_along(at, axes)?.into()))
            };
            linear_fit(&sections.iter().filter_map(sample).collect::<Vec<_>>())(&flat(
                &self.nodes[node],
            ))
        };
        let values: Vec<_> =
            around.filter(|sections| facing(sections) > SMOOTH).map(fitted).collect();
        values.iter().sum::<SVector<f64, 8>>() / values.len() as f64
    }
}
