//! Constraints and rigid plates, as rows that must stay zero.

use std::collections::BTreeSet;

use ferrocrete_elements::{Component, Point, Vector};
use nalgebra::Vector6;

use super::{Resolver, Row, rows::unit_components};
use crate::{
    Constraint, Direction, Plate, Selection, Target,
    definition::{Bearing, ConstraintKind},
    error::{Problem, Shown},
    mesh::bounds,
};

impl Resolver<'_> {
    pub(super) fn constraint_ties(&self, constraint: &Constraint) -> Result<Vec<Row>, Problem> {
        match &constraint.0 {
            ConstraintKind::Linear(terms) => {
                let largest = terms.iter().map(|term| term.0.abs()).fold(0.0, f64::max);
                if largest == 0.0 || terms.iter().any(|term| !term.0.is_finite()) {
                    return Err("its factors must be finite, and not all zero".into());
                }
                let mut sum = Row::default();
                for (factor, target, direction) in terms {
                    sum.0.extend(
                        self.resolve(target, *direction)?.mean().scaled(factor / largest).0,
                    );
                }
                Ok(vec![sum])
            }
            ConstraintKind::Equal(nodes, direction) => {
                let rows = self.resolve(&nodes.clone().into(), *direction)?.rows;
                Ok(ties(rows.into_iter().map(|row| (row, Vector6::x())).collect()))
            }
            ConstraintKind::Rigid(_) if self.is_axisymmetric() => {
                Err("a ring is rigid if it is held in x, and moves alike in y".into())
            }
            ConstraintKind::Rigid(nodes) => {
                let nodes = self.used_nodes(nodes)?;
                let axes = Component::TRANSLATIONS.into_iter().chain(Component::ROTATIONS);
                let all = axes.flat_map(|axis| nodes.iter().map(move |&node| (node, axis)));
                let own = all.filter(|&(node, axis)| self.dofs.get(node, axis).is_some());
                self.rigid_ties(
                    &own.map(|(node, axis)| (node, axis.into())).collect::<Vec<_>>(),
                    true,
                )
            }
        }
    }

    /// What keeps a rigid plate in shape, in the `directions` in which it bears. Other targets
    /// need nothing.
    pub(super) fn plate_ties(
        &self,
        target: &Target,
        directions: &[Direction],
    ) -> Result<Vec<Row>, Problem> {
        match target {
            Target::Plate(plate) if plate.bearing != Bearing::Soft => {
                let may_tilt = plate.bearing == Bearing::Rigid && !self.is_axisymmetric();
                let nodes = self.covered_nodes(plate)?;
                let all = directions.iter().flat_map(|&way| nodes.iter().map(move |&n| (n, way)));
                self.rigid_ties(&all.collect::<Vec<_>>(), may_tilt)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn covered_nodes(&self, plate: &Plate) -> Result<Vec<usize>, Problem> {
        let (mesh, mut nodes) = (self.model.mesh(), BTreeSet::new());
        self.integrate(&plate.sides, plate.limits, |at| {
            if !at.is_whole {
                let place = Shown(&at.sample.position);
                return Err(format!(
                    "a rigid plate must end on nodes, but covers part of the side at {place}"
                ));
            }
            nodes.extend(at.side.nodes.iter().copied());
            Ok(())
        })?;
        if let Some((corner, opposite)) = plate.limits {
            let inside = Selection::within(corner, opposite).some_nodes(mesh).unwrap_or_default();
            if let Some(&node) = nodes.iter().find(|node| inside.binary_search(node).is_err()) {
                return Err(format!(
                    "a rigid plate must end on nodes, but covers part of a side that reaches to {}",
                    Shown(&mesh.nodes()[node])
                ));
            }
        }
        Ok(nodes.into_iter().collect())
    }

    /// A point at r of a body that moves by a and turns by ω moves along d by a · d + ω · (r × d).
    fn rigid_ties(
        &self,
        movements: &[(usize, Direction)],
        may_turn: bool,
    ) -> Result<Vec<Row>, Problem> {
        let positions = self.model.mesh().nodes();
        let (min, max): (Point, Point) =
            bounds(movements.iter().map(|&(node, _)| &positions[node]));
        let size = if max == min { self.dofs.lever() } else { (max - min).norm() };
        let scale = if may_turn { 1.0 / size } else { 0.0 };
        let mut motions = Vec::new();
        for &(node, direction) in movements {
            let components = unit_components(direction)?;
            let share = |axis| components.iter().find(|c| c.0 == axis).map_or(0.0, |c| c.1);
            let along: Vector = Component::TRANSLATIONS.map(share).into();
            let (weight, about): (f64, Vector) = if direction.is_rotation() {
                (size, Vector::from(Component::ROTATIONS.map(share)) * size * scale)
            } else {
                (1.0, ((positions[node] - min) * scale).cross(&along))
            };
            let modes = Vector6::from_iterator(along.iter().chain(&about).copied());
            motions.push((self.row([(node, weight)].into_iter(), &components)?, modes));
        }
        Ok(ties(motions))
    }
}

/// The conditions for each row to be the product of its vector with one set of six amplitudes.
///
/// Gram-Schmidt elimination with pivoting picks the few rows that fix the amplitudes, and takes
/// them out of the others. What is left of those must vanish.
fn ties(mut motions: Vec<(Row, Vector6<f64>)>) -> Vec<Row> {
    /// Nodes this near to a line, for the size of the body, fix no rotation about it.
    const NEGLIGIBLE: f64 = 1e-5;
    loop {
        let sizes = motions.iter().map(|(_, modes)| modes.norm()).enumerate();
        let Some((index, NEGLIGIBLE..)) = sizes.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return motions.into_iter().map(|(row, _)| row).collect();
        };
        let (leader, pivot) = motions.swap_remove(index);
        for (row, modes) in &mut motions {
            let share = modes.dot(&pivot) / pivot.norm_squared();
            *modes -= pivot * share;
            row.0.extend(leader.scaled(-share).0);
        }
    }
}
