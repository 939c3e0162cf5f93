//! What tells one model from another, whatever its solver settings.
//!
//! The [`Fingerprint`] has the model as it is built, in terms that every release shares. The
//! [`Definition`] has every other field, so that none can be forgotten.

mod definition;
mod outline;

use std::collections::BTreeMap;

pub(super) use definition::Definition;
use serde::{Deserialize, Serialize};

use crate::{
    Model,
    assembly::{Loading, Owner, Structure},
};

/// Each aspect of a model, in words, with its value or a checksum of its numbers.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(super) struct Fingerprint(BTreeMap<String, String>);

impl Fingerprint {
    /// Marks a checksum, which means nothing to a reader.
    const CHECKSUM: char = '#';

    pub(super) fn of_loadings(loadings: &[Loading], dof_count: usize) -> Self {
        let mut marks = Self::default();
        marks.note("the number of stages", loadings.len());
        for (index, Loading { equations, forces, .. }) in loadings.iter().enumerate() {
            // Any field of the unknowns shows what is held, tied and driven.
            let unknowns: Vec<f64> = equations.free().iter().copied().map(probe).collect();
            let (mut motion, mut nodal_forces) = (vec![0.0; dof_count], vec![0.0; dof_count]);
            equations.expand(&unknowns, 1.0, &mut motion);
            forces.add_to(&mut nodal_forces, 1.0);
            let stage = index + 1;
            marks.sum(
                format!("the supports, constraints or displacements of stage {stage}"),
                motion,
            );
            marks.sum(format!("the forces of stage {stage}"), nodal_forces);
        }
        marks
    }

    /// Adds everything but the rigid supports, the constraints and the loads.
    pub(super) fn with_structure(mut self, model: &Model, structure: &Structure) -> Self {
        let nodes = model.mesh().nodes().iter().flat_map(|node| [node.x, node.y, node.z]);
        let elements = structure.groups().iter().flat_map(|group| group.elements().flatten());
        let cells = model.mesh().cells().iter().flat_map(|cell| &cell.nodes);
        self.sum("the mesh", nodes.chain(cells.map(|&node| node as f64)));
        self.sum("the unknowns of the elements", elements.map(|&dof| f64::from(dof)));
        self.sum("the springs", spring_forces(structure));
        self.note("the symmetry factor", model.symmetry_factor());
        self.note("the start date", model.start_date());
        for (index, stage) in model.stages().iter().enumerate() {
            let changes = format!("[{}]", stage.describe_changes().join("; "));
            self.note(format!("the list of changes in stage {}", index + 1), changes);
        }
        self.note("the number of parts and reinforcements", Owner::all(model).count());
        let monitors = model.monitors().iter().map(|monitor| (monitor.name(), monitor.is_on_curve));
        let monitors =
            monitors.map(|(name, on)| format!("{name}{}", if on { " (on the curve)" } else { "" }));
        self.note("the list of monitors", format!("[{}]", monitors.collect::<Vec<_>>().join(", ")));
        for (index, owner) in Owner::all(model).enumerate() {
            let (item, material) = (owner.item(), owner.name_and_material(model).1);
            let points = structure.results(owner).into_iter().map(|result| result.point);
            let numbers = points.flat_map(|p| [p.position.x, p.position.y, p.position.z, p.weight]);
            self.sum(format!("the geometry of {item}"), numbers);
            let formulation = model.parts().get(index).map(|part| part.formulation.describe());
            let rebar = index.checked_sub(model.parts().len()).map(|at| &model.reinforcement()[at]);
            let tendon = rebar.filter(|rebar| rebar.layout.as_tendon().is_some());
            let formulation = formulation.or(tendon.map(|rebar| rebar.layout.describe()));
            for (kind, description) in
                [("material", Some(material.describe())), ("element", formulation)]
            {
                let Some(description) = description else { continue };
                self.note(format!("the {kind} of {item}"), description.name);
                for (name, value) in description.parameters {
                    self.note(format!("the {kind}'s `{name}` in {item}"), value);
                }
            }
        }
        self
    }

    /// How this model differs from the `earlier` one, if it does.
    ///
    /// Another version of the library may describe more or fewer parameters. Across versions,
    /// only what both describe is compared.
    pub(super) fn difference(&self, earlier: &Self, is_same_version: bool) -> Option<String> {
        let describe = |aspect: &String| match (earlier.0.get(aspect), self.0.get(aspect)) {
            (Some(old), Some(new)) if old == new => None,
            (Some(old), Some(_)) if old.starts_with(Self::CHECKSUM) => {
                Some((1, format!("there is a change in {aspect}")))
            }
            (Some(old), Some(new)) => Some((0, format!("{aspect} was {old}, and is now {new}"))),
            _ => is_same_version.then(|| (2, format!("only one of the two has {aspect}"))),
        };
        // A changed mesh changes every other checksum too.
        let mesh = "the mesh".to_owned();
        let aspects = [&mesh].into_iter().chain(self.0.keys()).chain(earlier.0.keys());
        aspects.filter_map(describe).min_by_key(|(rank, _)| *rank).map(|(_, text)| text)
    }

    fn note(&mut self, aspect: impl Into<String>, value: impl ToString) {
        self.0.entry(aspect.into()).or_default().push_str(&value.to_string());
    }

    /// Single precision leaves out most of the round-off in which platforms differ.
    fn sum(&mut self, aspect: impl Into<String>, numbers: impl IntoIterator<Item = f64>) {
        let bytes: Vec<u8> =
            numbers.into_iter().flat_map(|x| (x as f32 + 0.0).to_le_bytes()).collect();
        self.note(aspect, format!("{}{:08x}", Self::CHECKSUM, crc32fast::hash(&bytes)));
    }
}

/// An arbitrary displacement for a degree of freedom.
fn probe(dof: usize) -> f64 {
    (1 + dof % 97) as f64
}

/// Each degree of freedom that has a spring, followed by its force under the [`probe`].
fn spring_forces(structure: &Structure) -> impl Iterator<Item = f64> {
    let displacements: Vec<f64> = (0..structure.dofs.count()).map(probe).collect();
    let forces = structure.spring_forces(&displacements);
    let sprung = forces.into_iter().enumerate().filter(|(_, force)| *force != 0.0);
    sprung.flat_map(|(dof, force)| [dof as f64, force])
}
