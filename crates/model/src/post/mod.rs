//! What can be worked out from a model and one of its snapshots.

mod cut;
mod shells;
mod smoothing;
#[cfg(test)]
mod tests;

pub(crate) use cut::CutGauge;
pub use cut::Resultant;
pub use shells::ShellField;

use crate::{Item, Model, ModelError, Snapshot};

/// Refuses a snapshot that cannot be one of the model.
fn check_snapshot(model: &Model, snapshot: &Snapshot) -> Result<(), ModelError> {
    let fits = snapshot.displacements.len() == model.mesh().nodes().len()
        && snapshot.parts.len() == model.parts().len()
        && snapshot.reinforcement.len() == model.reinforcement().len()
        && (model.parts().iter().zip(&snapshot.parts))
            .all(|(part, points)| points.iter().all(|point| point.element < part.cells.len()));
    if fits {
        Ok(())
    } else {
        Err(ModelError::new(Item::Model, "the snapshot is of another model"))
    }
}
