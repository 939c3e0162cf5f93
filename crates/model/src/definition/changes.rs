//! What a stage does besides loading: it builds, demolishes, heats and waits.

use std::sync::Arc;

use ferrocrete_elements::{Prestress, Vector};

use super::LoadKind;
use crate::{Field, Stage, TimeSteps};

/// The changes of one stage. Names are those of parts, reinforcement and supports.
#[derive(Debug, Clone, Default)]
pub(crate) struct Changes {
    pub(crate) added: Vec<String>,
    pub(crate) removed: Vec<String>,
    /// The tendons among those that are added.
    pub(crate) stressed: Vec<String>,
    pub(crate) grouted: Vec<String>,
    pub(crate) prestress: Vec<(String, Prestress, Arc<dyn Field>)>,
    /// Without a name, of everything. A later entry overrides an earlier one.
    pub(crate) temperatures: Vec<(Option<String>, Arc<dyn Field>)>,
    pub(crate) releases_displacements: bool,
    pub(crate) until: Option<f64>,
    pub(crate) time_steps: TimeSteps,
}

impl Changes {
    /// Whether anything comes or goes.
    pub(crate) fn alter_the_structure(&self) -> bool {
        !self.added.is_empty() || !self.removed.is_empty() || self.releases_displacements
    }

    /// Whether any follow the load factor. Grouting is done at once.
    pub(crate) fn are_gradual(&self) -> bool {
        self.alter_the_structure() || !self.temperatures.is_empty() || self.until.is_some()
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.are_gradual() && self.grouted.is_empty()
    }
}

impl Stage {
    /// Adds the parts, reinforcement and supports of this name, which are absent until then.
    ///
    /// They start free of stress in the deformed structure: a support holds its target where it
    /// is. The gravity of earlier stages acts on new material, growing over this stage.
    pub fn adding(mut self, name: impl Into<String>) -> Self {
        self.changes.added.push(name.into());
        self
    }

    /// Adds bars that are already stretched, as in pre-tensioning. They are bonded at once, and
    /// the force that held them is released over the stage.
    pub fn adding_prestressed(
        mut self,
        name: impl Into<String>,
        kind: Prestress,
        values: impl Field,
    ) -> Self {
        let name = name.into();
        self.changes.prestress.push((name.clone(), kind, Arc::new(values)));
        self.adding(name)
    }

    /// Stresses the [tendons](ferrocrete_elements::Tendon) of this name, which are absent until
    /// then, or releases them if they are pre-tensioned. Their force comes on the structure over
    /// the stage, which must take no time. They are anchored at its end.
    pub fn stressing(mut self, name: impl Into<String>) -> Self {
        let name = name.into();
        self.changes.stressed.push(name.clone());
        self.adding(name)
    }

    /// Bonds the tendons of this name as the stage begins, with the forces that they have then.
    /// An external one is clamped at its deviators.
    pub fn grouting(mut self, name: impl Into<String>) -> Self {
        self.changes.grouted.push(name.into());
        self
    }

    /// Removes the parts, reinforcement and supports of this name for good. Their forces are
    /// released over the stage. Their weight goes, and so do loads on nodes that nothing uses.
    ///
    /// A bar that loses its concrete is exposed: it becomes a straight tie between the points where
    /// it is still embedded, until a later stage adds concrete round it.
    pub fn removing(mut self, name: impl Into<String>) -> Self {
        self.changes.removed.push(name.into());
        self
    }

    /// Lets go of all that the prescribed displacements of earlier stages hold, as when a jack is
    /// taken away.
    pub fn releasing_displacements(mut self) -> Self {
        self.changes.releases_displacements = true;
        self
    }

    /// Brings everything to this temperature in °C, where it stays in later stages.
    ///
    /// Points follow the field in time. Their difference from it at the start of the stage fades
    /// linearly; those that had no temperature start from 20 °C.
    pub fn with_temperature(mut self, temperature: impl Field) -> Self {
        self.changes.temperatures.push((None, Arc::new(temperature)));
        self
    }

    /// The same for the parts and reinforcement of one name.
    pub fn with_temperature_in(mut self, name: impl Into<String>, temperature: impl Field) -> Self {
        self.changes.temperatures.push((Some(name.into()), Arc::new(temperature)));
        self
    }

    /// Lets time pass until this day. Other stages take no time.
    ///
    /// The load factor is then the share of the time that has passed, so loads and changes in this
    /// stage grow linearly with time. The [`TimeSteps`] replace the steps of the solver.
    pub fn until(mut self, day: f64) -> Self {
        self.changes.until = Some(day);
        self
    }

    /// Sets the steps of a stage in which time passes.
    pub fn with_time_steps(mut self, steps: TimeSteps) -> Self {
        self.changes.time_steps = steps;
        self
    }

    /// The day on which it ends, if time passes in it.
    pub fn end_date(&self) -> Option<f64> {
        self.changes.until
    }

    /// The acceleration of all its gravity loads.
    pub(crate) fn gravity(&self) -> Vector {
        let each = self.loads().iter().map(|load| match load.0 {
            LoadKind::Gravity { acceleration } => acceleration,
            _ => Vector::zeros(),
        });
        each.sum()
    }

    /// Whether it changes any temperature.
    pub fn sets_temperatures(&self) -> bool {
        !self.changes.temperatures.is_empty()
    }

    /// Whether anything comes or goes in it.
    pub fn alters_the_structure(&self) -> bool {
        self.changes.alter_the_structure()
    }

    /// Each thing that it does besides loading, in words.
    pub fn describe_changes(&self) -> Vec<String> {
        let changes = &self.changes;
        let mut lines: Vec<String> =
            changes.removed.iter().map(|name| format!("removes {name}")).collect();
        let verb = |name| if changes.stressed.contains(name) { "stresses" } else { "adds" };
        lines.extend(changes.added.iter().map(|name| format!("{} {name}", verb(name))));
        lines.extend(changes.grouted.iter().map(|name| format!("grouts {name}")));
        lines.extend(changes.prestress.iter().map(|(name, kind, values)| {
            let kind = if *kind == Prestress::Strain { "strain" } else { "stress" };
            format!("initial {kind} of {} in {name}", values.describe())
        }));
        lines.extend(changes.temperatures.iter().map(|(name, values)| {
            let name = name.as_deref().unwrap_or("everything");
            format!("temperature of {} in {name}", values.describe())
        }));
        lines.extend(changes.releases_displacements.then(|| "releases displacements".into()));
        lines.extend(changes.until.map(|day| format!("lasts until day {}", day as f32)));
        lines
    }
}
