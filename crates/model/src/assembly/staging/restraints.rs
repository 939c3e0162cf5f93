//! The supports of a structure whose boundary changes.

use super::Schedule;
use crate::{
    Item, ModelError, Support,
    assembly::{Resolver, equations::Restraint},
    definition::SupportKind,
    error::{Blame, Problem},
};

/// The rows that each support keeps still.
///
/// A support follows the boundary of each stage. Where that has no place for it, as when new
/// concrete has covered it, it stays as it was.
pub(crate) struct Supports(Vec<Option<Vec<Restraint>>>);

impl Supports {
    pub(crate) fn new(count: usize) -> Self {
        Self(vec![None; count])
    }

    /// What the supports ask for in a stage. `present` looks at that stage, `whole` at all parts.
    pub(crate) fn in_stage(
        &mut self,
        (schedule, stage): (&Schedule, usize),
        present: &Resolver,
        whole: &Resolver,
    ) -> Result<Vec<Restraint>, ModelError> {
        let mut restraints = Vec::new();
        let supports = whole.model.supports().iter().zip(&mut self.0);
        for (index, (support, known)) in supports.enumerate() {
            let item = Item::Support(index);
            let exists = schedule.life(item).covers(stage);
            if known.is_none() || (exists && !schedule.is_constant()) {
                match (held_rows(present, support), &known) {
                    (Ok(rows), _) => *known = Some(rows),
                    (Err(_), Some(_)) => {}
                    (Err(_), None) if !exists => {}
                    (Err(_), None) => *known = Some(held_rows(whole, support).blame(item)?),
                }
            }
            let rows = known.iter().flatten().filter(|_| exists).cloned();
            restraints.extend(rows.map(|row| row.asked_by(item)));
        }
        Ok(restraints)
    }
}

pub(super) fn held_rows(resolver: &Resolver, support: &Support) -> Result<Vec<Restraint>, Problem> {
    let directions = match &support.kind {
        SupportKind::Fixed(directions) if directions.is_empty() => {
            return Err("it holds no direction".into());
        }
        SupportKind::Fixed(directions) => directions,
        SupportKind::Elastic { direction, .. } => std::slice::from_ref(direction),
        SupportKind::Bedding { .. } => return Ok(Vec::new()),
    };
    let mut rows = resolver.plate_ties(&support.target, directions)?;
    for &direction in directions.iter().filter(|_| matches!(support.kind, SupportKind::Fixed(_))) {
        rows.extend(
            resolver.resolve(&support.target, direction)?.rows.into_iter().map(Restraint::still),
        );
    }
    Ok(rows)
}
