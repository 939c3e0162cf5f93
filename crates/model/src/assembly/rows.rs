//! Targets and directions as linear forms in the degrees of freedom.
//!
//! One form serves every purpose: a support sets it to zero, a prescribed displacement to a
//! value, a monitor reads it, and a force is a multiple of its weights.

mod boundary;
mod doubts;

use std::{cell::OnceCell, collections::BTreeMap};

pub(crate) use boundary::{ARE_FACES, Region};
use ferrocrete_elements::{Cell, Component, Locator, Point, SideSample, Vector};

use super::{Owner, dofs::DofTable, staging::Schedule};
use crate::{
    Direction, Model, Plate, Selection, StageControl, Target,
    definition::ControlKind,
    error::{Problem, Shown},
    mesh::Extent,
};

/// A weighted sum of degrees of freedom.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Row(pub(crate) Vec<(usize, f64)>);

impl Row {
    /// The entries of `values` that are not zero.
    pub(crate) fn from_dense(values: &[f64]) -> Self {
        Self(values.iter().copied().enumerate().filter(|&(_, value)| value != 0.0).collect())
    }

    pub(crate) fn dot(&self, values: &[f64]) -> f64 {
        self.0.iter().map(|&(dof, weight)| weight * values[dof]).sum()
    }

    /// values += scale × weights.
    pub(crate) fn add_to(&self, values: &mut [f64], scale: f64) {
        for &(dof, weight) in &self.0 {
            values[dof] += scale * weight;
        }
    }

    pub(crate) fn scaled(&self, scale: f64) -> Self {
        Self(self.0.iter().map(|&(dof, weight)| (dof, scale * weight)).collect())
    }
}

/// A target with a direction.
#[derive(Debug)]
pub(crate) struct Resolved {
    /// The displacement of each node, or the one of a plate or point.
    pub(crate) rows: Vec<Row>,
    /// A unit movement of all its nodes. Its product with the forces is their resultant.
    pub(crate) unit_motion: Row,
}

impl Resolved {
    /// The mean of the rows.
    pub(crate) fn mean(&self) -> Row {
        Row(self.rows.iter().flat_map(|row| &row.0).copied().collect())
            .scaled(1.0 / self.rows.len() as f64)
    }
}

/// A point of a boundary side, for integrating over it.
pub(crate) struct BoundarySample<'a> {
    pub(crate) side: &'a Cell,
    pub(crate) sample: SideSample,
    /// What turns the sample's measure into an area.
    pub(crate) thickness: f64,
    /// Whether the selection holds all of the side.
    pub(crate) is_whole: bool,
}

impl BoundarySample<'_> {
    /// Each node of the side, with the value of its shape function.
    pub(crate) fn shares(&self) -> impl Iterator<Item = (usize, f64)> {
        self.side.nodes.iter().copied().zip(self.sample.shape_values.iter().copied())
    }
}

/// Looks up targets in a model.
pub(crate) struct Resolver<'a> {
    pub(crate) model: &'a Model,
    pub(crate) dofs: &'a DofTable,
    /// The part of each cell that has one.
    pub(super) part_of: BTreeMap<usize, usize>,
    /// The parts and reinforcement that are out of the structure, and the nodes that go with them.
    absent: (Vec<Owner>, Vec<bool>),
    locator: OnceCell<(Vec<&'a Cell>, Locator)>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(model: &'a Model, dofs: &'a DofTable) -> Self {
        let cells = model
            .parts()
            .iter()
            .enumerate()
            .flat_map(|(index, part)| part.cells.iter().map(move |&cell| (cell, index)));
        Self {
            model,
            dofs,
            part_of: cells.collect(),
            absent: Default::default(),
            locator: OnceCell::new(),
        }
    }

    /// A resolver that sees only what exists in a stage, and the boundary of that.
    pub(crate) fn in_stage(&self, schedule: &Schedule, stage: usize) -> Self {
        let Self { model, dofs, .. } = *self;
        let is_absent = |owner: &Owner| !schedule.life(owner.item()).covers(stage);
        let owners: Vec<Owner> = Owner::all(model).filter(is_absent).collect();
        let (mut part_of, mut nodes) =
            (BTreeMap::new(), vec![!owners.is_empty(); model.mesh().nodes().len()]);
        for (index, part) in model.parts().iter().enumerate() {
            for &cell in part.cells.iter().filter(|_| !owners.contains(&Owner::Part(index))) {
                part_of.insert(cell, index);
                model.mesh().cells()[cell].nodes.iter().for_each(|&node| nodes[node] = false);
            }
        }
        Self { model, dofs, part_of, absent: (owners, nodes), locator: OnceCell::new() }
    }

    /// Whether a part or reinforcement is in the structure.
    pub(crate) fn has(&self, owner: Owner) -> bool {
        !self.absent.0.contains(&owner)
    }

    pub(crate) fn resolve(
        &self,
        target: &Target,
        direction: Direction,
    ) -> Result<Resolved, Problem> {
        match target {
            Target::Bar(point) => return self.bar_rows(point, direction),
            Target::Slip(point) => return self.slip_rows(point, direction),
            _ => {}
        }
        let (groups, components) = (self.weights(target)?, unit_components(direction)?);
        let rows = groups.iter().map(|nodes| self.row(nodes.iter().copied(), &components));
        let every_node = groups.iter().flatten().map(|&(node, _)| (node, 1.0));
        let mut unit_motion = match self.row(every_node, &components) {
            Err(problem) if direction.is_rotation() => {
                let remedy = match self.is_axisymmetric() {
                    true => "Give a ring a pair of forces or displacements instead",
                    false => {
                        "Only beams and shells have rotations of their own. Elsewhere, act on a \
                         `plate`, or on nodes that one `rigid` constraint joins"
                    }
                };
                return self.turn_rows(target, direction)?.ok_or(format!("{problem}. {remedy}"));
            }
            outcome => outcome?,
        };
        // A row reads a stored value, and a motion is one.
        unit_motion.0.iter_mut().for_each(|(dof, weight)| *weight /= self.dofs.scale(*dof).powi(2));
        Ok(Resolved { rows: rows.collect::<Result<_, _>>()?, unit_motion })
    }

    /// The displacement of one target less that of another.
    pub(crate) fn opening(&self, ends: &[Target; 2], direction: Direction) -> Result<Row, Problem> {
        let mut row = self.resolve(&ends[1], direction)?.mean();
        row.0.extend(self.resolve(&ends[0], direction)?.mean().scaled(-1.0).0);
        Ok(row)
    }

    /// The row that a control prescribes, if it has a valid one.
    pub(super) fn leader(&self, control: &StageControl) -> Option<Row> {
        match &control.kind {
            ControlKind::Displacement(target, way) => Some(self.resolve(target, *way).ok()?.mean()),
            ControlKind::Opening(ends, way) => self.opening(ends, *way).ok(),
            ControlKind::ArcLength(_) | ControlKind::Dissipation(_) => None,
        }
    }

    /// The nodes of a target with their weights: one group for each node, or one for a plate or
    /// a point.
    pub(super) fn weights(&self, target: &Target) -> Result<Vec<Vec<(usize, f64)>>, Problem> {
        Ok(match target {
            Target::Nodes(nodes) => {
                self.used_nodes(nodes)?.into_iter().map(|node| vec![(node, 1.0)]).collect()
            }
            Target::Plate(plate) => vec![self.plate_weights(plate)?],
            Target::Point(point) | Target::Bar(point) | Target::Slip(point) => {
                vec![self.point_weights(point)?]
            }
        })
    }

    /// The form Σ weight × (displacement of the node in the direction of `components`).
    pub(crate) fn row(
        &self,
        nodes: impl Iterator<Item = (usize, f64)>,
        components: &[(Component, f64)],
    ) -> Result<Row, Problem> {
        let mut row = Row::default();
        for (node, weight) in nodes {
            for &(component, share) in components {
                let dof = self.dofs.get(node, component).ok_or_else(|| {
                    let position = self.shown(&self.model.mesh().nodes()[node]);
                    format!("the elements at {position} have no degree of freedom {component}")
                })?;
                row.0.push((dof, weight * share * self.dofs.scale(dof)));
            }
        }
        Ok(row)
    }

    /// Calls `visit` at the integration points of the selected boundary, or of what lies within
    /// `limits` of it.
    pub(crate) fn integrate(
        &self,
        sides: &Selection,
        limits: Option<(Point, Point)>,
        visit: impl FnMut(BoundarySample) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let limits = limits.map_or(Extent::EVERYWHERE, |(a, b)| Extent::between(&a, &b));
        self.integrate_over(Region { limits, ..Region::of(sides) }, visit).map(drop)
    }

    /// A point for a message, with its z if the mesh leaves the plane.
    pub(super) fn shown(&self, point: &Point) -> String {
        Shown(point).with_z(self.model.mesh().nodes().iter().any(|node| node.z != 0.0))
    }

    pub(crate) fn is_axisymmetric(&self) -> bool {
        self.model.parts().iter().any(|part| part.formulation.is_axisymmetric())
    }

    pub(super) fn used_nodes(&self, selection: &Selection) -> Result<Vec<usize>, Problem> {
        let mut nodes = selection.some_nodes(self.model.mesh())?;
        nodes.retain(|&node| self.dofs.is_used(node) && self.absent.1.get(node) != Some(&true));
        if nodes.is_empty() {
            Err(format!("no node of {selection} belongs to a part"))
        } else {
            selection.check_members(self.model.mesh(), |node| self.dofs.is_used(node))?;
            Ok(nodes)
        }
    }

    /// Each node's share of an even pressure.
    fn plate_weights(&self, plate: &Plate) -> Result<Vec<(usize, f64)>, Problem> {
        let mut areas: BTreeMap<usize, f64> = BTreeMap::new();
        self.integrate(
            &plate.sides,
            plate.limits,
            |BoundarySample { side, sample, thickness, .. }| {
                for (&node, value) in side.nodes.iter().zip(&sample.shape_values) {
                    *areas.entry(node).or_default() += value * sample.measure * thickness;
                }
                Ok(())
            },
        )?;
        let total: f64 = areas.values().sum();
        if total > 0.0 {
            Ok(significant(areas.into_iter().map(|(node, area)| (node, area / total))))
        } else {
            Err("the plate has no area".into())
        }
    }

    fn point_weights(&self, point: &Point) -> Result<Vec<(usize, f64)>, Problem> {
        if let Ok(nodes) = self.used_nodes(&Selection::at(*point)) {
            return match nodes[..] {
                [node] => Ok(vec![(node, 1.0)]),
                _ => Err(format!(
                    "{} nodes lie at {}; select one by a set",
                    nodes.len(),
                    Shown(point)
                )),
            };
        }
        let mesh = self.model.mesh();
        let (cells, locator) = self.locator.get_or_init(|| {
            let cells = self.part_of.keys().map(|&cell| &mesh.cells()[cell]);
            let cells: Vec<&Cell> = cells.filter(|cell| cell.shape.dimension() > 1).collect();
            let locator = Locator::new(mesh.nodes(), &cells);
            (cells, locator)
        });
        let location = locator
            .locate_near(point, super::shells::reach(self.model))
            .ok_or_else(|| self.not_in_a_cell(point))?;
        Ok(significant(cells[location.cell].nodes.iter().copied().zip(location.shape_values)))
    }
}

/// Without the weights that are zero but for round-off.
fn significant(weights: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    weights.filter(|(_, weight)| weight.abs() > 1e-9).collect()
}

/// The entries of a vector that are more than round-off.
pub(crate) fn components_of(vector: &Vector) -> Vec<(Component, f64)> {
    let entries = Component::TRANSLATIONS.into_iter().zip(vector.iter().copied());
    entries.filter(|(_, entry)| entry.abs() > 1e-12 * vector.amax()).collect()
}

/// The shares of three axes among some components.
pub(super) fn shares_of(components: &[(Component, f64)], axes: [Component; 3]) -> Vector {
    axes.map(|axis| components.iter().find(|c| c.0 == axis).map_or(0.0, |c| c.1)).into()
}

pub(crate) fn unit_components(direction: Direction) -> Result<Vec<(Component, f64)>, Problem> {
    match direction {
        Direction::Component(component) => Ok(vec![(component, 1.0)]),
        Direction::Along(vector) if vector.norm().is_normal() => {
            Ok(components_of(&vector.normalize()))
        }
        Direction::About(axis) if axis.norm().is_normal() => {
            let shares = Component::ROTATIONS.into_iter().zip(axis.normalize().data.0[0]);
            Ok(shares.filter(|(_, share)| share.abs() > 1e-12).collect())
        }
        Direction::Along(_) | Direction::About(_) => {
            Err(format!("the direction {direction} must have a finite length above 0"))
        }
    }
}
