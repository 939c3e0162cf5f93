//! Relations between the displacements of several nodes.

use std::fmt;

use crate::{Direction, Selection, Target};

/// A linear relation between displacements, which holds exactly and through all stages.
///
/// Constraints may overlap each other, supports and prescribed displacements. The forces that
/// keep them show among the reactions of their nodes.
#[derive(Debug, Clone)]
pub struct Constraint(pub(crate) ConstraintKind);

#[derive(Debug, Clone)]
pub(crate) enum ConstraintKind {
    Linear(Vec<(f64, Target, Direction)>),
    Equal(Selection, Direction),
    Rigid(Selection),
}

impl Constraint {
    /// Σ factor × displacement = 0, over terms of a factor, a target and a direction. The
    /// displacement of a target is the mean of its nodes, or that of its point or plate.
    pub fn linear<T: Into<Target>, D: Into<Direction>>(
        terms: impl IntoIterator<Item = (f64, T, D)>,
    ) -> Self {
        let term =
            |(factor, target, direction): (f64, T, D)| (factor, target.into(), direction.into());
        Self(ConstraintKind::Linear(terms.into_iter().map(term).collect()))
    }

    /// The selected nodes all move by the same amount in `direction`.
    pub fn equal(nodes: impl Into<Selection>, direction: impl Into<Direction>) -> Self {
        Self(ConstraintKind::Equal(nodes.into(), direction.into()))
    }

    /// The selected nodes translate as the points of one rigid body, at any rotation if
    /// displacements are large. Those that have rotations turn with it, which joins a beam or
    /// shell to a solid. A moment or a rotation on any of them is that of the body.
    pub fn rigid(nodes: impl Into<Selection>) -> Self {
        Self(ConstraintKind::Rigid(nodes.into()))
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            ConstraintKind::Linear(terms) => {
                let term = |(factor, target, direction): &(f64, Target, Direction)| {
                    format!("{factor} × ({direction} at {target})")
                };
                write!(f, "{} = 0", terms.iter().map(term).collect::<Vec<_>>().join(" + "))
            }
            ConstraintKind::Equal(nodes, direction) => {
                write!(f, "{nodes} moves alike in {direction}")
            }
            ConstraintKind::Rigid(nodes) => write!(f, "{nodes} is rigid"),
        }
    }
}
