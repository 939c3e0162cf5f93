//! Rotations of rigid bodies and plates whose nodes have none.
//!
//! Where a model asks for such a rotation, it becomes an unknown that is tied to the translations.
//! Moments, supports, springs and monitors then treat it as that of a beam's node.

use std::sync::Arc;

use ferrocrete_elements::{Component, Point, Vector};

use super::{
    Resolver, Row, Structure,
    body::{Fit, Sample},
    dofs::DofTable,
    equations::Restraint,
    rows::{Resolved, shares_of, unit_components},
};
use crate::{
    Direction, Item, Load, Model, Target,
    definition::{ConstraintKind, ControlKind, LoadKind, Quantity, SupportKind},
    error::Problem,
};

/// What can turn.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Turning {
    pub(super) nodes: Vec<usize>,
    /// Its rigid constraint, or the model if it is a plate.
    pub(super) source: Item,
    pub(super) fit: Fit,
}

/// The same, with its unknowns about x, y and z.
#[derive(Debug)]
pub(super) struct Turn {
    pub(super) of: Turning,
    pub(super) dofs: [Option<usize>; 3],
}

impl Turn {
    /// A plate needs all its nodes in the structure, and a rigid body any of them.
    pub(super) fn follow_its_nodes(&self, table: &DofTable, is_absent: &mut [bool]) {
        let dofs = self.of.nodes.iter().filter_map(|&node| table.get(node, Component::X));
        let mut nodes = dofs.map(|dof| is_absent[dof]);
        let is_out =
            if self.of.source == Item::Model { nodes.any(|is| is) } else { nodes.all(|is| is) };
        self.dofs.iter().flatten().for_each(|&dof| is_absent[dof] = is_out);
    }
}

impl Structure {
    /// Gives unknowns to the rotations that the model asks for, and that its nodes lack.
    pub(super) fn add_turns(&mut self, model: &Model) {
        let mut uses = Vec::new();
        for support in model.supports() {
            let directions = match &support.kind {
                SupportKind::Fixed(directions) => &directions[..],
                SupportKind::Elastic { direction, .. } => std::slice::from_ref(direction),
                SupportKind::Bedding { .. } => &[],
            };
            uses.extend(directions.iter().map(|&direction| (&support.target, direction)));
        }
        for constraint in model.constraints() {
            if let ConstraintKind::Linear(terms) = &constraint.0 {
                uses.extend(terms.iter().map(|(_, target, direction)| (target, *direction)));
            }
        }
        for stage in model.stages() {
            uses.extend(stage.loads().iter().filter_map(acts_on));
            match stage.control.as_ref().map(|control| &control.kind) {
                Some(ControlKind::Displacement(target, way)) => uses.push((target, *way)),
                Some(ControlKind::Opening(ends, way)) => uses.extend(ends.iter().zip([*way; 2])),
                _ => {}
            }
        }
        for monitor in model.monitors() {
            match &monitor.quantity {
                Quantity::Displacement(target, way) | Quantity::Reaction(target, way) => {
                    uses.push((target, *way))
                }
                Quantity::Opening(ends, way) => uses.extend(ends.iter().zip([*way; 2])),
                _ => {}
            }
        }
        self.add_turns_for(model, uses);
    }

    /// The same for loads that are not among those of the stages.
    pub(crate) fn add_turns_of<'a>(
        &mut self,
        model: &Model,
        loads: impl Iterator<Item = &'a Load>,
    ) {
        self.add_turns_for(model, loads.filter_map(acts_on).collect());
    }

    fn add_turns_for(&mut self, model: &Model, mut uses: Vec<(&Target, Direction)>) {
        uses.retain(|(_, direction)| direction.is_rotation());
        if uses.is_empty() {
            return;
        }
        // A plate lies on the boundary of each stage. What cannot be found is told by its user.
        let stages = if self.schedule.is_constant() { 0 } else { model.stages().len() };
        for stage in (0..stages).map(Some).chain([None]) {
            let whole = Resolver::new(model, &self.dofs);
            let resolver =
                stage.map(|stage| whole.in_stage(&self.schedule, stage)).unwrap_or(whole);
            let lacking =
                uses.iter().filter(|(target, way)| resolver.resolve(target, *way).is_err());
            let found: Vec<Turning> =
                lacking.filter_map(|(target, _)| resolver.turning(target).ok().flatten()).collect();
            found.into_iter().for_each(|turning| self.dofs.add_turn(turning));
        }
    }
}

fn acts_on(load: &Load) -> Option<(&Target, Direction)> {
    match &load.0 {
        LoadKind::Force { target, direction, .. }
        | LoadKind::Displacement { target, direction, .. } => Some((target, *direction)),
        _ => None,
    }
}

impl Resolver<'_> {
    /// The rotation of the rigid body or the plate that a target is on, if there is one.
    pub(super) fn turn_rows(
        &self,
        target: &Target,
        direction: Direction,
    ) -> Result<Option<Resolved>, Problem> {
        let Some(turning) = self.turning(target)? else { return Ok(None) };
        let axis = shares_of(&unit_components(direction)?, Component::ROTATIONS);
        if (turning.fit.seen * axis - axis).norm() > 1e-6 {
            return Err(format!(
                "{target} cannot turn in {direction}: its nodes lie on that axis, or cannot move \
                 round it"
            ));
        }
        let Some(turn) = self.dofs.turns().iter().find(|turn| turn.of == turning) else {
            return Ok(None);
        };
        let terms = turn.dofs.iter().zip(&axis).filter_map(|(dof, &share)| Some(((*dof)?, share)));
        let shares = Row(terms.filter(|term| term.1 != 0.0).collect());

        // The target turns about its own centre.
        let (positions, groups) = (self.model.mesh().nodes(), self.weights(target)?);
        let nodes = || groups.iter().flatten();
        let centre: Vector = nodes().map(|&(node, share)| positions[node].coords * share).sum();
        let centre = Point::from(centre / groups.len() as f64);
        let mut unit_motion = shares.scaled(self.dofs.lever());
        for &(node, _) in nodes() {
            let moved = axis.cross(&(positions[node] - centre));
            let turned = Component::ROTATIONS.map(|about| self.dofs.get(node, about));
            let along = self.translations(node).into_iter().zip(moved.data.0[0]);
            let all = along.chain(turned.into_iter().zip((axis * self.dofs.lever()).data.0[0]));
            unit_motion.0.extend(all.filter_map(|(dof, value)| Some((dof?, value))));
        }
        Ok(Some(Resolved { rows: vec![shares.scaled(1.0 / self.dofs.lever())], unit_motion }))
    }

    /// The unknowns of the rotation of exactly these nodes, if they have been given any.
    pub(super) fn turn_of(&self, nodes: &[usize]) -> Option<[Option<usize>; 3]> {
        self.dofs.turns().iter().find(|turn| turn.of.nodes == nodes).map(|turn| turn.dofs)
    }

    /// What ties each of those unknowns to the translations.
    pub(super) fn turn_ties(&self) -> Vec<Restraint> {
        let mut ties = Vec::new();
        for Turn { of, dofs } in self.dofs.turns() {
            let body = Arc::new(self.body(&of.nodes, Some(*dofs)));
            for (dof, fitted) in dofs.iter().zip(&of.fit.rows) {
                let Some(dof) = *dof else { continue };
                let mut row = fitted.scaled(-self.dofs.lever());
                row.0.push((dof, 1.0));
                ties.push(Restraint::still(row).of_body(&body).asked_by(of.source));
            }
        }
        ties
    }

    fn turning(&self, target: &Target) -> Result<Option<Turning>, Problem> {
        if self.is_axisymmetric() {
            return Ok(None);
        }
        let own: Vec<usize> = self.weights(target)?.iter().flatten().map(|term| term.0).collect();
        for (index, constraint) in self.model.constraints().iter().enumerate() {
            let ConstraintKind::Rigid(selection) = &constraint.0 else { continue };
            let mut nodes = selection.some_nodes(self.model.mesh()).unwrap_or_default();
            nodes.retain(|&node| self.dofs.is_used(node));
            if own.iter().all(|node| nodes.binary_search(node).is_ok()) {
                let fit = self.fit_to_markers(&nodes);
                return Ok(Some(Turning { nodes, source: Item::Constraint(index), fit }));
            }
        }
        let Target::Plate(plate) = target else { return Ok(None) };
        let mut samples = Vec::new();
        self.integrate(&plate.sides, plate.limits, |at| {
            let (weight, position) = (at.sample.measure * at.thickness, at.sample.position);
            samples.push(Sample { weight, position, shares: at.shares().collect() });
            Ok(())
        })?;
        let mut nodes: Vec<usize> = samples.iter().flat_map(|s| &s.shares).map(|t| t.0).collect();
        nodes.sort_unstable();
        nodes.dedup();
        Ok(Some(Turning { nodes, source: Item::Model, fit: self.fit(&samples) }))
    }
}
