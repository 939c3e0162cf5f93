//! Force and moment resultants on a plane.

use ferrocrete_elements::{
    Cell, Component, Locator, Point, PointResult, SectionForces, SectionResult, Vector,
};
use ferrocrete_materials::{StressState, voigt};
use nalgebra::Matrix3;

use crate::{
    Cut, Direction, Item, Model, ModelError, Snapshot,
    assembly::unit_components,
    error::{Blame, Problem},
};

/// The section forces on a [`Cut`], without the model's symmetry factor. An axisymmetric model
/// gives those of the whole ring, which has only an axial force.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Resultant {
    /// The force.
    pub force: Vector,
    /// The moment about the cut's point.
    pub moment: Vector,
}

impl Cut {
    /// The section forces at one step.
    ///
    /// # Errors
    /// If the plane cuts no cell, or the snapshot is not of this model.
    pub fn resultant(&self, model: &Model, snapshot: &Snapshot) -> Result<Resultant, ModelError> {
        super::check_snapshot(model, snapshot)?;
        let layer = Layer::new(self, model).blame(Item::Model)?;
        Ok(layer.resultant(&snapshot.parts, &snapshot.reinforcement, &snapshot.sections))
    }
}

/// One component of the resultant on a cut.
#[derive(Debug)]
pub(crate) struct CutGauge {
    layer: Layer,
    components: Vec<(Component, f64)>,
}

impl CutGauge {
    pub(crate) fn new(cut: &Cut, direction: Direction, model: &Model) -> Result<Self, Problem> {
        Ok(Self { layer: Layer::new(cut, model)?, components: unit_components(direction)? })
    }

    pub(crate) fn read(
        &self,
        parts: &[Vec<PointResult>],
        bars: &[Vec<PointResult>],
        sections: &[Vec<SectionResult>],
    ) -> f64 {
        let Resultant { force, moment } = self.layer.resultant(parts, bars, sections);
        let all = Component::TRANSLATIONS.iter().zip(&force);
        let all = all.chain(Component::ROTATIONS.iter().zip(&moment));
        let share = |axis| self.components.iter().find(|c| c.0 == axis).map_or(0.0, |c| c.1);
        all.map(|(&axis, value)| share(axis) * value).sum()
    }
}

/// The cells that have nodes behind the plane, and others on it or ahead.
#[derive(Debug)]
struct Layer {
    /// The nodes of the mesh, measured from the cut's point.
    nodes: Vec<Point>,
    origin: Point,
    normal: Vector,
    is_ahead: Vec<bool>,
    /// Each cell, with its part and its element there, in the order of those.
    cells: Vec<((usize, usize), Cell)>,
    /// Over the same cells, with those of the highest dimension first, as they host the bars.
    hosts: (Vec<usize>, Locator),
    is_axisymmetric: bool,
}

impl Layer {
    fn new(cut: &Cut, model: &Model) -> Result<Self, Problem> {
        if !(cut.normal.norm().is_normal() && cut.point.coords.norm().is_finite()) {
            return Err(format!(
                "{cut} needs a finite point, and a normal of finite length above 0"
            ));
        }
        let mesh = model.mesh();
        let (selected, tolerance) = (cut.cells.some_cells(mesh)?, mesh.tolerance());
        let nodes: Vec<Point> = mesh.nodes().iter().map(|node| node - cut.point.coords).collect();
        let normal = cut.normal.normalize();
        let is_ahead: Vec<bool> =
            nodes.iter().map(|p| p.coords.dot(&normal) >= -tolerance).collect();
        let mut cells = Vec::new();
        for (index, part) in model.parts().iter().enumerate() {
            for (element, number) in part.cells.iter().enumerate() {
                let Some(cell) = mesh.cells().get(*number) else { continue };
                let ahead = cell.nodes.iter().filter(|&&node| is_ahead[node]).count();
                if (1..cell.nodes.len()).contains(&ahead) && selected.binary_search(number).is_ok()
                {
                    cells.push(((index, element), cell.clone()));
                }
            }
        }
        let Some(highest) = cells.iter().map(|(_, cell)| cell.shape.dimension()).max() else {
            return Err(format!(
                "{cut} crosses no cell of {}; on a face, the normal must point outwards",
                cut.cells
            ));
        };
        // The section forces of a shell hold those of its bars already.
        let is_host = |&index: &usize| {
            let ((part, _), cell) = &cells[index];
            cell.shape.dimension() == highest
                && model.parts()[*part].formulation.as_shell().is_none()
        };
        let hosts: Vec<usize> = (0..cells.len()).filter(is_host).collect();
        let locator = Locator::new(&nodes, &hosts.iter().map(|&i| &cells[i].1).collect::<Vec<_>>());
        let is_axisymmetric = model.parts().iter().any(|part| part.formulation.is_axisymmetric());
        let (origin, hosts) = (cut.point, (hosts, locator));
        Ok(Self { nodes, origin, normal, is_ahead, cells, hosts, is_axisymmetric })
    }

    fn resultant(
        &self,
        parts: &[Vec<PointResult>],
        bars: &[Vec<PointResult>],
        sections: &[Vec<SectionResult>],
    ) -> Resultant {
        let mut sum = Resultant::default();
        for (part, (results, sections)) in parts.iter().zip(sections).enumerate() {
            if sections.first().is_some_and(|first| matches!(first.forces, SectionForces::Beam(_)))
            {
                let beams = sections.chunk_by(|a, b| a.element == b.element);
                beams.for_each(|beam| self.add_beam(part, beam, &mut sum));
                continue;
            }
            if sections.first().is_some_and(|first| matches!(first.forces, SectionForces::Shell(_)))
            {
                sections.iter().for_each(|section| self.add_shell(part, section, &mut sum));
                continue;
            }
            for results in results.chunk_by(|a, b| a.element == b.element) {
                let key = (part, results[0].element);
                let Ok(index) = self.cells.binary_search_by_key(&key, |cell| cell.0) else {
                    continue;
                };
                let locator = Locator::new(&self.nodes, &[&self.cells[index].1]);
                results.iter().for_each(|result| self.add(result, &[index], &locator, &mut sum));
            }
        }
        let (hosts, locator) = &self.hosts;
        bars.iter().flatten().for_each(|result| self.add(result, hosts, locator, &mut sum));
        if self.is_axisymmetric {
            sum = Resultant { force: Vector::y() * sum.force.y, moment: Vector::zeros() };
        }
        sum
    }

    /// Adds the forces in one beam or spring, if it is cut. They are linear between its sections.
    fn add_beam(&self, part: usize, sections: &[SectionResult], sum: &mut Resultant) {
        let Ok(index) =
            self.cells.binary_search_by_key(&(part, sections[0].element), |cell| cell.0)
        else {
            return;
        };
        let nodes = &self.cells[index].1.nodes;
        let [first, second] = [0, 1].map(|end| self.nodes[nodes[end]].coords.dot(&self.normal));
        let place = (first / (first - second)).clamp(0.0, 1.0) * (sections.len() - 1) as f64;
        for (index, section) in sections.iter().enumerate() {
            let share = (1.0 - (place - index as f64).abs()).max(0.0).copysign(second - first);
            let [force, moment] = [0, 3].map(|k| {
                section.axes * Vector::from_row_slice(&section.forces.values()[k..k + 3]) * share
            });
            sum.force += force;
            sum.moment += moment + (section.position - self.origin).cross(&force);
        }
    }

    /// Adds the forces w σ ∇N of one point on the nodes ahead, if one of `cells` holds it.
    fn add(&self, result: &PointResult, cells: &[usize], locator: &Locator, sum: &mut Resultant) {
        // The two faces of an interface lie on the same side of the plane, so its forces cancel.
        if result.stress_state == StressState::Interface {
            return;
        }
        let Some(location) = locator.locate(&(result.point.position - self.origin.coords)) else {
            return;
        };
        let cell = &self.cells[cells[location.cell]].1;
        let stress = match result.point.axis.and_then(|axis| axis.try_normalize(0.0)) {
            Some(axis) if result.stress_state == StressState::Uniaxial => {
                axis * axis.transpose() * result.stress[0]
            }
            _ => voigt::stress_tensor(&result.stress),
        };
        for (node, gradient) in self.gradients_ahead(cell, location.natural) {
            let force = stress * gradient * result.point.weight;
            sum.force += force;
            sum.moment += self.nodes[node].coords.cross(&force);
        }
    }

    /// Adds the forces of one section of a shell, if its cell is cut. The functions of the nodes
    /// ahead rise from 0 to 1 across the cell, so their gradient stands for the cut's normal.
    fn add_shell(&self, part: usize, section: &SectionResult, sum: &mut Resultant) {
        let found = self.cells.binary_search_by_key(&(part, section.element), |cell| cell.0);
        let (Ok(index), SectionForces::Shell(f)) = (found, section.forces) else { return };
        let (cell, position) = (&self.cells[index].1, section.position - self.origin.coords);
        let reach = (position - self.nodes[cell.nodes[0]]).norm();
        let Some(location) = Locator::new(&self.nodes, &[cell]).locate_near(&position, reach)
        else {
            return;
        };
        let gradients = self.gradients_ahead(cell, location.natural).into_iter();
        let across = section.axes.tr_mul(&gradients.map(|(_, gradient)| gradient).sum::<Vector>());
        let [x, y] = [across.x, across.y].map(|share| share * section.weight);
        let force = section.axes
            * Vector::new(f[0] * x + f[2] * y, f[2] * x + f[1] * y, f[6] * x + f[7] * y);
        let moment = section.axes * Vector::new(-f[5] * x - f[4] * y, f[3] * x + f[5] * y, 0.0);
        sum.force += force;
        sum.moment += moment + position.coords.cross(&force);
    }

    /// Each node of a cell that lies ahead, with the gradient of its function.
    fn gradients_ahead(&self, cell: &Cell, natural: [f64; 3]) -> Vec<(usize, Vector)> {
        let derivatives = cell.shape.shape_derivatives(natural);
        let functions = || cell.nodes.iter().zip(&derivatives);
        let jacobian: Matrix3<f64> =
            functions().map(|(&node, slope)| self.nodes[node].coords * slope.transpose()).sum();
        // J (Jᵀ J)⁻¹ is J⁻ᵀ in a solid, and serves lines and surfaces too.
        let mut metric = jacobian.transpose() * jacobian;
        (cell.shape.dimension()..3).for_each(|unused| metric[(unused, unused)] = 1.0);
        let to_gradient = jacobian * metric.try_inverse().unwrap_or_default();
        let ahead = functions().filter(|&(&node, _)| self.is_ahead[node]);
        ahead.map(|(&node, slope)| (node, to_gradient * slope)).collect()
    }
}
