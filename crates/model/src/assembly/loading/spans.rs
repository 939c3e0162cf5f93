//! Loads between the nodes of beams, and what they add to the section forces.

mod lines;

use std::collections::BTreeMap;

use ferrocrete_elements::{Point, SectionForces, SectionResult, SpanLoad, Vector};
use serde::{Deserialize, Serialize};

use crate::assembly::{Owner, Resolver, StageSystem, Structure};
use crate::{Item, Stage, error::Problem};

/// The section forces of loaded beam elements whose unknowns are all held, by part and element.
/// The true ones are these plus those that the displacements give.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct FixedEndForces {
    sections: BTreeMap<(usize, usize), Vec<[f64; 6]>>,
    /// The loads themselves, of one stage or case.
    #[serde(skip)]
    loads: BTreeMap<(usize, usize), Vec<SpanLoad>>,
}

impl FixedEndForces {
    /// Adds a multiple of others.
    pub(crate) fn add(&mut self, other: &Self, factor: f64) {
        for (&key, sections) in &other.sections {
            self.add_element(key, sections, factor);
        }
    }

    /// The part and the index of each loaded element, and the forces at its sections.
    pub(crate) fn elements(&self) -> impl Iterator<Item = ((usize, usize), &[[f64; 6]])> {
        self.sections.iter().map(|(&key, sections)| (key, &sections[..]))
    }

    /// The loads within one element.
    pub(crate) fn loads(&self, key: (usize, usize)) -> &[SpanLoad] {
        self.loads.get(&key).map_or(&[], |loads| loads)
    }

    pub(super) fn add_load(&mut self, key: (usize, usize), load: SpanLoad, sections: &[[f64; 6]]) {
        self.loads.entry(key).or_default().push(load);
        self.add_element(key, sections, 1.0);
    }

    fn add_element(&mut self, key: (usize, usize), sections: &[[f64; 6]], factor: f64) {
        let sums = self.sections.entry(key).or_insert_with(|| vec![[0.0; 6]; sections.len()]);
        for (sum, force) in sums.as_flattened_mut().iter_mut().zip(sections.as_flattened()) {
            *sum += factor * force;
        }
    }

    /// Adds a multiple of these to the section forces of a part.
    pub(crate) fn correct(&self, part: usize, sections: &mut [SectionResult], factor: f64) {
        for element in sections.chunk_by_mut(|a, b| a.element == b.element) {
            let held = self.sections.get(&(part, element[0].element)).into_iter().flatten();
            for (section, held) in element.iter_mut().zip(held) {
                if let SectionForces::Beam(forces) = &mut section.forces {
                    forces.iter_mut().zip(held).for_each(|(force, held)| *force += factor * held);
                }
            }
        }
    }
}

impl StageSystem {
    /// The accepted section forces of a part. They are zero while it is out of the structure.
    pub(crate) fn section_forces(&self, part: usize) -> Vec<SectionResult> {
        let mut sections =
            self.structure.section_forces(Owner::Part(part), &self.accepted.displacements);
        self.held_spans.correct(part, &mut sections, 1.0);
        self.loading.spans.correct(part, &mut sections, self.accepted.factor);
        if self
            .structure
            .groups
            .iter()
            .any(|g| g.owner == Some(Owner::Part(part)) && g.standing.is_out)
        {
            for section in &mut sections {
                section.forces = match section.forces {
                    SectionForces::Shell(_) => SectionForces::Shell([0.0; 8]),
                    _ => SectionForces::Beam([0.0; 6]),
                };
            }
        }
        sections
    }
}

/// Puts loads on beam elements.
pub(super) struct Spans<'a, 'model> {
    pub(super) resolver: &'a Resolver<'model>,
    pub(super) structure: &'a Structure,
    pub(super) fixed_end: &'a mut FixedEndForces,
}

impl Spans<'_, '_> {
    /// A force on the axis of a beam. The result says whether one passes through the point.
    pub(super) fn point(
        &mut self,
        point: &Point,
        force: Vector,
        forces: &mut [f64],
    ) -> Result<bool, Problem> {
        let tolerance = self.resolver.model.mesh().tolerance();
        let load = |_, _, [from, to]: [Point; 2]| {
            let at =
                ((point - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
            ((from + (to - from) * at - point).norm() <= tolerance)
                .then_some(SpanLoad::Point { at, force })
        };
        Ok(self.apply(load, Some(forces), 1)? > 0)
    }

    /// What their weight adds to the section forces. Its nodal forces are those of any body.
    pub(super) fn weight(&mut self, acceleration: &Vector) -> Result<(), Problem> {
        self.weight_of(acceleration, |_| true)
    }

    /// The same for the beams that a stage adds, under the gravity of the stages before it.
    pub(super) fn weight_of_new_beams(&mut self, stage: usize) -> Result<(), Problem> {
        let gravity: Vector =
            self.resolver.model.stages()[..stage].iter().map(Stage::gravity).sum();
        let schedule = &self.structure.schedule;
        let is_new = |part| schedule.life(Item::Part(part)).added == Some(stage);
        self.weight_of(&gravity, |part| gravity != Vector::zeros() && is_new(part))
    }

    fn weight_of(
        &mut self,
        acceleration: &Vector,
        is_meant: impl Fn(usize) -> bool,
    ) -> Result<(), Problem> {
        let parts = self.resolver.model.parts();
        let load = |part: usize, _, _| {
            let density = parts[part].material.density().filter(|_| is_meant(part))?;
            Some(SpanLoad::Body(acceleration * density))
        };
        self.apply(load, None, usize::MAX).map(|_| ())
    }

    /// Gives beam elements the loads for their part, cell and ends, at `most` so many, and counts them.
    fn apply<L: IntoIterator<Item = SpanLoad>>(
        &mut self,
        load: impl Fn(usize, usize, [Point; 2]) -> L,
        mut forces: Option<&mut [f64]>,
        most: usize,
    ) -> Result<usize, Problem> {
        let (model, mut count) = (self.resolver.model, 0);
        let (nodes, cells) = (model.mesh().nodes(), model.mesh().cells());
        let present = |&(index, _): &(usize, _)| self.resolver.has(Owner::Part(index));
        for (index, part) in model.parts().iter().enumerate().filter(present) {
            let groups =
                self.structure.groups.iter().filter(|g| g.owner == Some(Owner::Part(index)));
            let elements =
                groups.flat_map(|group| group.elements().enumerate().map(move |e| (group, e)));
            for (number, (&cell, (group, (element, dofs)))) in
                part.cells.iter().zip(elements).enumerate()
            {
                let [first, second] = cells[cell].nodes[..] else { continue };
                for load in load(index, cell, [nodes[first], nodes[second]]) {
                    if count == most {
                        break;
                    }
                    let Some(effect) = group.block.span_effect(element, &load) else {
                        // A beam refuses only a load that leaves its plane.
                        match group.block.span_effect(element, &SpanLoad::Body(Vector::zeros())) {
                            Some(_) => {
                                return Err(format!("it acts out of the plane of {:?}", part.name));
                            }
                            None => continue,
                        }
                    };
                    if let Some(forces) = &mut forces {
                        for (&dof, force) in dofs.iter().zip(effect.forces) {
                            forces[dof as usize] += force * self.structure.dofs.scale(dof as usize);
                        }
                    }
                    self.fixed_end.add_load((index, number), load, &effect.section_forces);
                    count += 1;
                }
            }
        }
        Ok(count)
    }
}
