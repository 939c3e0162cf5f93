//! Whether a stored state belongs to the structure that has read it.

use std::collections::HashMap;

use ferrocrete_elements::PointResult;
use ferrocrete_materials::History;

use super::Owner;
use crate::assembly::StageSystem;

/// The largest change in some values, and the largest of them.
#[derive(Default, Clone, Copy)]
struct Change {
    change: f64,
    size: f64,
}

impl Change {
    fn add(&mut self, stored: f64, found: f64) {
        self.change = self.change.max((found - stored).abs());
        self.size = self.size.max(stored.abs()).max(found.abs());
    }
}

impl StageSystem {
    /// The first owner whose strains, or whose bars' stresses, do not follow from the accepted
    /// displacements. The histories are spoilt, and must be restored.
    ///
    /// The stresses of parts do not count: a law for concrete may take values from the step before,
    /// and then does not repeat its stress.
    pub(crate) fn first_mismatch(&mut self) -> Option<Owner> {
        /// As shares of the largest value, with a strain that is mere round-off.
        const STRAINS: f64 = 1e-4;
        const STRESSES: f64 = 1e-2;
        const NO_STRAIN: f64 = 1e-10;
        let stored: Vec<Vec<PointResult>> = self.structure.blocks().map(|b| b.results()).collect();
        self.impose(self.accepted.factor).ok()?;
        self.structure.update(&self.accepted.displacements).ok()?;
        self.structure.history(History::Accept);

        // Bond and the bar that it holds have stress states, and sizes, of their own.
        let (mut changes, mut order) = (HashMap::<_, [Change; 2]>::new(), Vec::new());
        for (group, stored) in self.structure.groups.iter().zip(stored) {
            let Some(owner) = group.owner.filter(|_| !group.standing.is_out) else { continue };
            for (stored, found) in stored.iter().zip(group.block.results()) {
                let key = (owner, stored.stress_state);
                let [strains, stresses] = changes.entry(key).or_insert_with(|| {
                    order.push(key);
                    Default::default()
                });
                for &component in stored.stress_state.components() {
                    strains.add(stored.strain[component], found.strain[component]);
                    stresses.add(stored.stress[component], found.stress[component]);
                }
            }
        }
        let differs = |key: &(Owner, _)| {
            let [strains, stresses] = changes[key];
            let is_bar = matches!(key.0, Owner::Reinforcement(_)) && strains.size > NO_STRAIN;
            strains.change > STRAINS * strains.size + NO_STRAIN
                || (is_bar && stresses.change > STRESSES * stresses.size)
        };
        order.into_iter().find(differs).map(|(owner, _)| owner)
    }
}
