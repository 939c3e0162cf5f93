//! The force of a support on a node that constraints tie to others.

use super::{
    Row, StageSystem, Structure,
    equations::{Equations, Restraint},
};
use crate::Item;

/// The forces that keep a constraint act on its nodes as reactions do. To tell a support's force
/// from them, a reaction is read as the work on a motion that breaks no constraint.
#[derive(Debug, Default)]
pub(crate) struct Bearings {
    /// The rows of supports and prescribed displacements.
    holds: Vec<Row>,
    /// Those of constraints.
    ties: Vec<Row>,
}

/// The motion that reads a reaction.
pub(crate) enum Reading {
    /// The unit motion of the target breaks no constraint.
    Plain,
    /// It does, and nothing holds the target: its reaction is the force of the constraint.
    Tied,
    /// This one moves the supports alike, and takes the tied nodes along.
    Carried(Row),
}

impl Bearings {
    pub(crate) fn new(restraints: &[Restraint]) -> Self {
        let is_tie = |restraint: &&Restraint| {
            matches!(restraint.source, Some(Item::Constraint(_) | Item::Model))
        };
        let (ties, holds): (Vec<_>, Vec<_>) = restraints.iter().partition(is_tie);
        let rows = |all: Vec<&Restraint>| all.into_iter().map(|own| own.row.clone()).collect();
        if ties.is_empty() {
            Self::default()
        } else {
            Self { holds: rows(holds), ties: rows(ties) }
        }
    }

    pub(crate) fn reading(&self, unit: &Row, structure: &Structure, is_absent: &[bool]) -> Reading {
        if self.ties.is_empty() {
            return Reading::Plain;
        }
        let mut wanted = vec![0.0; is_absent.len()];
        unit.add_to(&mut wanted, 1.0);
        let least = 1e-9 * wanted.iter().fold(0.0, |most, value| value.abs().max(most));
        let is_moved = |row: &Row| row.dot(&wanted).abs() > least;
        if !self.ties.iter().any(is_moved) {
            return Reading::Plain;
        }
        if !self.holds.iter().any(is_moved) && unit.dot(&structure.spring_forces(&wanted)) == 0.0 {
            return Reading::Tied;
        }
        // Where the supports hold a body more than once, its ties give way.
        let moved =
            |row: &Row| Restraint { rate: row.dot(&wanted), ..Restraint::still(row.clone()) };
        let ties = self.ties.iter().cloned().map(Restraint::still);
        let restraints: Vec<Restraint> = self.holds.iter().map(moved).chain(ties).collect();
        Equations::new(is_absent, &restraints).map_or(Reading::Tied, |equations| {
            let mut motion = vec![0.0; wanted.len()];
            equations.expand(&equations.unknowns(&wanted), 1.0, &mut motion);
            Reading::Carried(Row::from_dense(&motion))
        })
    }
}

impl StageSystem {
    /// The accepted reaction on the target that has this `unit` motion.
    pub(crate) fn reaction(&self, unit: &Row) -> f64 {
        let Self { structure, accepted, loading, .. } = self;
        let at_nodes =
            unit.dot(&structure.reactions(&accepted.displacements, &accepted.unbalanced));
        match loading.bearings.reading(unit, structure, &loading.events.is_absent) {
            Reading::Tied => at_nodes,
            Reading::Plain => at_nodes - accepted.work_of_levers(unit),
            Reading::Carried(motion) => {
                at_nodes + unit.dot(&accepted.unbalanced) - accepted.unbalanced_work(&motion)
            }
        }
    }
}
