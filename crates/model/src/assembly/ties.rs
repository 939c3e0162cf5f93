//! Constraints and rigid plates, as rows that must stay zero.

use std::{collections::BTreeSet, sync::Arc};

use ferrocrete_elements::{Component, Point, Vector};
use nalgebra::{Matrix3, Vector6};

use super::{
    Resolver, Row,
    body::{Body, NEGLIGIBLE},
    equations::Restraint,
    rows::{shares_of, unit_components},
};
use crate::{
    Constraint, Direction, Plate, Selection, Target,
    definition::{Bearing, ConstraintKind},
    error::{Problem, Shown},
    mesh::bounds,
};

impl Resolver<'_> {
    pub(super) fn constraint_ties(
        &self,
        constraint: &Constraint,
    ) -> Result<Vec<Restraint>, Problem> {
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
                Ok(vec![Restraint::still(sum)])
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
                let own: Vec<_> = own.map(|(node, axis)| (node, axis.into())).collect();
                let unknowns = self.turn_of(&nodes).or_else(|| self.own_rotations(&nodes));
                self.rigid_ties(&own, Some(self.body(&nodes, unknowns)))
            }
        }
    }

    /// What keeps a rigid plate in shape, in the `directions` in which it bears. Other targets
    /// need nothing.
    pub(super) fn plate_ties(
        &self,
        target: &Target,
        directions: &[Direction],
    ) -> Result<Vec<Restraint>, Problem> {
        match target {
            Target::Plate(plate) if plate.bearing != Bearing::Soft => {
                let may_tilt = plate.bearing == Bearing::Rigid && !self.is_axisymmetric();
                let nodes = self.covered_nodes(plate)?;
                let mut all = Vec::new();
                for &direction in directions {
                    let ways = self.bearing_directions(&nodes, direction, may_tilt)?;
                    all.extend(ways.iter().flat_map(|&way| nodes.iter().map(move |&n| (n, way))));
                }
                self.rigid_ties(&all, may_tilt.then(|| self.body(&nodes, self.turn_of(&nodes))))
            }
            _ => Ok(Vec::new()),
        }
    }

    /// On nodes without rotations, a plate bears a moment in the ways that turning moves them.
    fn bearing_directions(
        &self,
        nodes: &[usize],
        direction: Direction,
        may_tilt: bool,
    ) -> Result<Vec<Direction>, Problem> {
        let components = unit_components(direction)?;
        let own = self.row(nodes.iter().map(|&node| (node, 1.0)), &components);
        if own.is_ok() || !direction.is_rotation() || self.is_axisymmetric() {
            return Ok(vec![direction]);
        } else if !may_tilt {
            return Err("a guided plate cannot turn: make its `bearing` rigid or soft".into());
        }
        let (axis, positions) =
            (shares_of(&components, Component::ROTATIONS), self.model.mesh().nodes());
        let moves = nodes.iter().map(|&node| axis.cross(&(positions[node] - positions[nodes[0]])));
        let spread: Matrix3<f64> = moves.map(|way| way * way.transpose()).sum();
        let (least, parts) = (NEGLIGIBLE.powi(2) * spread.trace(), spread.symmetric_eigen());
        let ways = parts.eigenvectors.column_iter().zip(&parts.eigenvalues);
        Ok(ways.filter(|way| *way.1 > least).map(|way| Direction::Along(way.0.into())).collect())
    }

    fn covered_nodes(&self, plate: &Plate) -> Result<Vec<usize>, Problem> {
        /// A plate may reach beyond its nodes by this share, as when their coordinates are rounded.
        const ROUNDED: f64 = 0.03;
        let (mesh, mut nodes) = (self.model.mesh(), BTreeSet::new());
        let (mut whole, mut cut, mut place) = (0.0, 0.0, None);
        self.integrate(&plate.sides, plate.limits, |at| {
            if at.is_whole {
                whole += at.sample.measure;
                nodes.extend(at.side.nodes.iter().copied());
            } else {
                (cut, place) = (cut + at.sample.measure, Some(at.sample.position));
            }
            Ok(())
        })?;
        if let Some(place) = place.filter(|_| cut > ROUNDED * whole) {
            let place = Shown(&place);
            return Err(format!(
                "a rigid plate must end on nodes, but covers part of the side at {place}"
            ));
        }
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
    /// Without a `body`, ω is zero.
    fn rigid_ties(
        &self,
        movements: &[(usize, Direction)],
        body: Option<Body>,
    ) -> Result<Vec<Restraint>, Problem> {
        let positions = self.model.mesh().nodes();
        let (min, max): (Point, Point) =
            bounds(movements.iter().map(|&(node, _)| &positions[node]));
        let size = if max == min { self.dofs.lever() } else { (max - min).norm() };
        let scale = if body.is_some() { 1.0 / size } else { 0.0 };
        let mut motions = Vec::new();
        for &(node, direction) in movements {
            let components = unit_components(direction)?;
            let along = shares_of(&components, Component::TRANSLATIONS);
            let (weight, about): (f64, Vector) = if direction.is_rotation() {
                (size, shares_of(&components, Component::ROTATIONS) * size * scale)
            } else {
                (1.0, ((positions[node] - min) * scale).cross(&along))
            };
            let modes = Vector6::from_iterator(along.iter().chain(&about).copied());
            motions.push((self.row([(node, weight)].into_iter(), &components)?, modes));
        }
        let body = body.map(Arc::new);
        Ok(ties(motions).into_iter().map(|tie| Restraint { body: body.clone(), ..tie }).collect())
    }
}

/// The conditions for each row to be the product of its vector with one set of six amplitudes.
///
/// Gram-Schmidt elimination with pivoting picks the few rows that fix the amplitudes, and takes
/// them out of the others. What is left of those must vanish.
fn ties(mut motions: Vec<(Row, Vector6<f64>)>) -> Vec<Restraint> {
    loop {
        let sizes = motions.iter().map(|(_, modes)| modes.norm()).enumerate();
        let Some((index, NEGLIGIBLE..)) = sizes.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return motions.into_iter().map(|(row, _)| Restraint::still(row)).collect();
        };
        let (leader, pivot) = motions.swap_remove(index);
        for (row, modes) in &mut motions {
            let share = modes.dot(&pivot) / pivot.norm_squared();
            *modes -= pivot * share;
            row.0.extend(leader.scaled(-share).0);
        }
    }
}
