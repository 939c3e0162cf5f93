//! What to try after a failure to converge, given what the stage does already.

use ferrocrete_solvers::{Convergence, FailureCause, Scheme};

use crate::{
    Model, Target,
    definition::{ControlKind, Growth, LoadKind},
    error::Remedy,
};

/// The facts of a stage on which advice depends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Circumstances {
    driver: Driver,
    control: Option<Lead>,
    /// Whether a force, a displacement or a support acts on one point of a surface or a solid.
    has_point_load: bool,
    has_chosen_scheme: bool,
    lacks_line_search: bool,
    has_few_iterations: bool,
    /// The place in [`LAWS_WITHOUT_ENERGY`] of an option that a law has.
    law: Option<u8>,
}

/// What grows in a stage, and is therefore the likely cause of its failure.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Driver {
    /// Forces that are applied in full.
    Forces,
    /// The same, in a stage with changes, which cannot run to failure.
    ForcesAndChanges,
    /// A displacement: prescribed, or that of forces which run to failure.
    Displacement,
    Heat,
    Changes,
    /// None of those, but an element that is too stiff.
    RoundOff(Remedy),
}

/// The kind of a stage's control.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Lead {
    Displacement,
    Opening,
    Length,
}

/// A parameter of a law's description, its value, and the advice.
const LAWS_WITHOUT_ENERGY: [(&str, &str, &str); 3] = [
    (
        "integration",
        "SubIncremented",
        "The stress of the published, sub-incremented multi-fixed cracks jumps as they form, so a \
         step may have no equilibrium: give that material `integration = \"lagged\"` and \
         `shear_form = \"total\"`",
    ),
    (
        "events",
        "immediate",
        "With immediate events cracks come and go between iterations, so a step may have no \
         equilibrium: give that material `events = \"after_equilibrium\"`",
    ),
    (
        "coupling",
        "Current",
        "Current couplings are hard to bring to equilibrium: give that material \
         `coupling = \"lagged\"`",
    ),
];

impl Circumstances {
    /// Those of the stage with this index.
    pub(crate) fn of(model: &Model, index: usize) -> Self {
        let (stage, mesh) = (&model.stages()[index], model.mesh());
        let loads = || stage.loads().iter().map(|load| &load.0);
        let has_forces = loads().any(|load| !matches!(load, LoadKind::Displacement { .. }));
        let has_length = stage.control.as_ref().is_some_and(|control| control.length.is_some());
        let driver = match (stage.loads().is_empty(), stage.sets_temperatures()) {
            (true, true) => Driver::Heat,
            (true, false) => Driver::Changes,
            _ if !has_forces || has_length || stage.growth != Growth::InFull => {
                Driver::Displacement
            }
            _ if stage.changes.is_empty() => Driver::Forces,
            _ => Driver::ForcesAndChanges,
        };
        let control = stage.control.as_ref().map(|control| match control.kind {
            ControlKind::Displacement(..) => Lead::Displacement,
            ControlKind::Opening(..) => Lead::Opening,
            ControlKind::ArcLength(_) | ControlKind::Dissipation(_) => Lead::Length,
        });
        let is_a_point = |target: &Target| match target {
            Target::Point(_) => true,
            Target::Nodes(nodes) => nodes.nodes(mesh).is_ok_and(|nodes| nodes.len() == 1),
            _ => false,
        };
        let loaded = loads().filter_map(|load| match load {
            LoadKind::Force { target, .. } | LoadKind::Displacement { target, .. } => Some(target),
            _ => None,
        });
        let mut targets = loaded.chain(model.supports().iter().map(|support| &support.target));
        let mut cells = model.parts().iter().flat_map(|part| &part.cells);
        let has_point_load =
            targets.any(is_a_point) && cells.any(|&cell| mesh.cells()[cell].shape.dimension() > 1);
        let law = model.parts().iter().find_map(|part| {
            let parameters = part.material.instantaneous().describe().parameters;
            let has = |key, value| parameters.iter().any(|(k, v)| k == key && v == value);
            (0..).zip(LAWS_WITHOUT_ENERGY).find(|&(_, (key, value, _))| has(key, value))
        });
        let solver = stage.solver();
        Self {
            driver,
            control,
            has_point_load,
            has_chosen_scheme: solver.scheme() != Scheme::default(),
            lacks_line_search: solver.line_search().is_none(),
            has_few_iterations: solver.convergence().max_iterations()
                < Convergence::default().max_iterations(),
            law: law.map(|(place, _)| place),
        }
    }

    /// The same, where the round-off of an element is known to be the cause.
    pub(crate) fn with_round_off(self, remedy: Remedy) -> Self {
        Self { driver: Driver::RoundOff(remedy), ..self }
    }

    /// The remedies for a failure of this `cause`, the likeliest first. There is at least one.
    pub(super) fn remedies(&self, cause: &FailureCause) -> Vec<&'static str> {
        let runs_away = *cause == FailureCause::Runaway;
        let sole = match (cause, self.driver) {
            (_, Driver::RoundOff(remedy)) => remedy.text(),
            (FailureCause::Mechanism { .. }, _) => {
                "Add a support, join the loose part to the rest, or use full integration"
            }
            (FailureCause::NotLinear, _) => {
                "Use only saw-tooth and elastic materials, or an iterating solver"
            }
            (_, Driver::Heat) => {
                "The structure has probably collapsed in the heat, under the loads that it holds. \
                 The last step gives the time and the temperatures that it withstood"
            }
            (FailureCause::Runaway, Driver::Changes) => {
                "With the changes of this stage, the structure can no longer carry the loads that \
                 it holds. The last step shows how far it came"
            }
            _ => "",
        };
        if !sole.is_empty() {
            return vec![sole];
        }
        let overload = self.overload(runs_away);
        let is_used_up = matches!(cause, FailureCause::IterationLimit(_));
        let remedies: Vec<_> = [
            overload.filter(|_| runs_away),
            self.has_chosen_scheme.then_some("Try the default `scheme`, on its own `stiffness`"),
            self.lacks_line_search.then_some("Turn the `line_search` on"),
            (self.has_few_iterations && is_used_up).then_some("Raise `max_iterations`"),
            self.law.map(|place| LAWS_WITHOUT_ENERGY[usize::from(place)].2),
            self.control.map(Lead::advice),
            overload.filter(|_| !runs_away),
            (self.has_point_load && !(runs_away && overload.is_some())).then_some(
                "If the place is at a load or support on one point, spread that with a plate",
            ),
        ]
        .into_iter()
        .flatten()
        .collect();
        if remedies.is_empty() {
            return vec![
                "If the curve has levelled off or turned down, the structure is failing at that \
                 place. Otherwise halve the steps, or change the size of the elements there",
            ];
        }
        remedies
    }

    /// The advice on forces that are applied in full.
    fn overload(&self, runs_away: bool) -> Option<&'static str> {
        match (self.driver, runs_away) {
            (Driver::Forces, true) => Some(
                "The load is probably above the capacity: check its units. To pass the peak, run \
                 the stage to failure",
            ),
            (Driver::Forces, false) => {
                Some("The forces may be above the capacity: run the stage to failure")
            }
            (Driver::ForcesAndChanges, _) => Some(
                "The forces may be above the capacity: check their units. To pass the peak, move \
                 them to a stage without changes, and run that to failure",
            ),
            _ => None,
        }
    }
}

impl Lead {
    fn advice(self) -> &'static str {
        match self {
            Self::Displacement => {
                "The controlled displacement may have stopped growing: control the opening of the \
                 crack or the dissipation, or remove the `control`"
            }
            Self::Opening => {
                "Another crack may have taken over from the controlled opening: control the \
                 dissipation, or remove the `control`"
            }
            Self::Length => "Remove the `control`, so that the path jumps across its snap-backs",
        }
    }
}
