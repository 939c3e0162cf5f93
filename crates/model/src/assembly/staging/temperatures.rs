//! The temperatures that each step records.

use crate::{
    Model,
    assembly::{Owner, Structure},
};

impl Structure {
    /// For each part, and then each reinforcement, the least and the largest temperature of its
    /// points. There are none unless a stage sets temperatures.
    pub(crate) fn temperature_ranges(&self, model: &Model) -> Vec<Option<[f64; 2]>> {
        let range = |owner| {
            let groups = self
                .groups
                .iter()
                .filter(|group| group.owner == Some(owner) && !group.standing.is_out);
            let values =
                groups.flat_map(|group| group.block.temperatures()).map(|&value| [value; 2]);
            values.reduce(|[least, largest], [value, _]| [least.min(value), largest.max(value)])
        };
        let is_heated = model.stages().iter().any(|stage| stage.sets_temperatures());
        Owner::all(model).filter(|_| is_heated).map(range).collect()
    }
}
