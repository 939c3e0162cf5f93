//! Bars that have lost their concrete.
//!
//! Their elements are taken out. Each straight length of them that is held at both ends becomes
//! one tie, whose force is the same all along. The rest carries nothing.

use std::collections::{BTreeSet, HashMap};

use ferrocrete_elements::{
    Dof, Element, ElementError, IntegrationPoint, Point, Prestress, Vector, blocks,
};
use ferrocrete_materials::{Clock, History, Stiffness, StressState};
use nalgebra::DMatrix;

use super::{Life, restraints::held_rows};
use crate::{
    Direction, Item, Model, ModelError, Target,
    assembly::{Owner, Resolver, Row, Structure},
    error::{Blame, Problem, Shown},
};

/// A group, and an element in it.
type Address = (usize, usize);

/// A group of one element that stands in for exposed ones.
#[derive(Debug)]
pub(crate) struct Tie {
    pub(super) group: usize,
    /// The elements that it replaces, with their volumes.
    replaced: Vec<(Address, f64)>,
}

/// A straight length of bar.
struct Run {
    ends: [Point; 2],
    elements: Vec<(Address, f64)>,
}

impl Run {
    /// Takes in `other` if that lies beside it or continues it.
    fn absorbs(&mut self, other: &Self, tolerance: f64) -> bool {
        let [start, end] = self.ends;
        let (length, tangent) = ((end - start).norm(), (end - start).normalize());
        let along = other.ends.map(|point| (point - start).dot(&tangent));
        let is_in_line = |i: usize| (other.ends[i] - start - tangent * along[i]).norm() < tolerance;
        let (low, high) = (along[0].min(along[1]), along[0].max(along[1]));
        let joins = is_in_line(0) && is_in_line(1) && low < length + tolerance && high > -tolerance;
        if joins {
            self.ends = [low.min(0.0), high.max(length)].map(|along| start + tangent * along);
            self.elements.extend(&other.elements);
        }
        joins
    }
}

/// The tie: its strain is the stretch of its chord.
#[derive(Debug)]
struct Chord {
    dofs: Vec<Dof>,
    row: Vec<f64>,
    point: IntegrationPoint,
}

impl Element for Chord {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        self.dofs.clone()
    }

    fn point_count(&self) -> usize {
        1
    }

    fn point(&self, _: usize) -> IntegrationPoint {
        self.point
    }

    fn strain_matrix(&self, _: usize) -> DMatrix<f64> {
        DMatrix::from_row_slice(1, self.row.len(), &self.row)
    }

    fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
        self.largest_band_width()
    }

    fn largest_band_width(&self) -> Option<f64> {
        self.point.axis.map(|axis| axis.norm())
    }

    /// The elements that it replaces have the weight.
    fn body_forces(&self, _: &Vector) -> Option<Vec<f64>> {
        Some(vec![0.0; self.row.len()])
    }
}

impl Structure {
    /// Finds when which bars are exposed, and adds their ties.
    pub(in crate::assembly) fn plan_exposures(&mut self, model: &Model) -> Result<(), ModelError> {
        let stages = 0..model.stages().len();
        let changes: Vec<usize> =
            stages.filter(|&stage| model.stages()[stage].changes.alter_the_structure()).collect();
        for owner in (0..model.reinforcement().len()).map(Owner::Reinforcement) {
            let life = self.schedule.life(owner.item());
            let mut periods: Vec<(usize, BTreeSet<Address>)> = Vec::new();
            for &stage in changes.iter().filter(|&&stage| Some(stage) > life.added) {
                let exposed = self.exposed_elements(owner, stage).blame(owner.item())?;
                if periods.last().is_none_or(|(_, last)| *last != exposed) {
                    periods.push((stage, exposed));
                }
            }
            for (index, (stage, exposed)) in periods.iter().enumerate() {
                let removed = periods.get(index + 1).map(|next| next.0);
                let life = Life { added: Some(*stage), removed };
                self.expose(model, owner, exposed, life).blame(owner.item())?;
            }
        }
        Ok(())
    }

    /// The elements of `owner` whose strain depends on a node that is out of the structure.
    fn exposed_elements(
        &mut self,
        owner: Owner,
        stage: usize,
    ) -> Result<BTreeSet<Address>, ElementError> {
        let (is_absent, clock) = (self.absent_dofs(stage), self.schedule.clock(stage));
        let (rest, mut exposed) = (vec![0.0; is_absent.len()], BTreeSet::new());
        for (index, group) in self.groups.iter_mut().enumerate() {
            let touches = group.elements().flatten().any(|&dof| is_absent[dof as usize]);
            if group.owner != Some(owner) || !group.presence.life.covers(stage) || !touches {
                continue;
            }
            let mut matrices = vec![0.0; group.elements().map(|dofs| dofs.len().pow(2)).sum()];
            group.update(&rest, clock, Some((Stiffness::Elastic, &mut matrices)))?;
            group.block.history(History::Revert);
            let mut first = 0;
            for (element, dofs) in group.elements().enumerate() {
                let diagonal = |i: usize| matrices[first + i * (dofs.len() + 1)];
                let least = 1e-12 * (0..dofs.len()).map(diagonal).sum::<f64>();
                if (0..dofs.len()).any(|i| is_absent[dofs[i] as usize] && diagonal(i) > least) {
                    exposed.insert((index, element));
                }
                first += dofs.len().pow(2);
            }
        }
        Ok(exposed)
    }

    fn expose(
        &mut self,
        model: &Model,
        owner: Owner,
        exposed: &BTreeSet<Address>,
        life: Life,
    ) -> Result<(), Problem> {
        let (tolerance, mut runs) = (10.0 * model.mesh().tolerance(), Vec::<Run>::new());
        for &address in exposed {
            let mut run = self.run_of(address, tolerance).map_err(|position| {
                format!(
                    "stage {} removes its concrete at {}, but only straight bars with perfect bond \
                     can be exposed: remove it too, or replace the concrete in the same stage",
                    life.first() + 1,
                    Shown(&position)
                )
            })?;
            runs.retain(|other| !run.absorbs(other, tolerance));
            runs.push(run);
            self.groups[address.0].presence.exposures.push((address.1, life));
        }
        let chords = self.chords(model, &runs, life.first());
        for (run, chord) in runs.into_iter().zip(chords) {
            let material = owner.name_and_material(model).1;
            for block in blocks(chord, material).map_err(|error| error.to_string())? {
                self.ties.push(Tie { group: self.groups.len(), replaced: run.elements.clone() });
                self.add_block(Some(owner), life, block)?;
            }
        }
        Ok(())
    }

    /// The length that an element covers, or where it is if it is no straight, bonded bar.
    fn run_of(&self, (group, element): Address, tolerance: f64) -> Result<Run, Point> {
        let results = self.groups[group].block.results().into_iter();
        let points: Vec<_> = results.filter(|r| r.element == element).map(|r| r.point).collect();
        let volume: f64 = points.iter().map(|point| point.weight).sum();
        let moment: Vector = points.iter().map(|point| point.position.coords * point.weight).sum();
        let centre = Point::from(moment / volume);
        let axis: Vector = points.iter().map(|p| p.axis.ok_or(centre)).sum::<Result<_, _>>()?;
        let is_in_line = |p: &IntegrationPoint| {
            (p.position - centre).cross(&axis.normalize()).norm() < tolerance
        };
        let mut dofs = self.groups[group].elements().nth(element).into_iter().flatten();
        if !points.iter().all(is_in_line)
            || dofs.any(|&d| self.dofs.component(d as usize).is_none())
        {
            return Err(centre);
        }
        let ends = [centre - axis / 2.0, centre + axis / 2.0];
        Ok(Run { ends, elements: vec![((group, element), volume)] })
    }

    /// The tie of each run whose ends both lie in concrete or on a support, such as a plane of
    /// symmetry.
    fn chords(&self, model: &Model, runs: &[Run], stage: usize) -> Vec<Option<Chord>> {
        let whole = Resolver::new(model, &self.dofs);
        let present = whole.in_stage(&self.schedule, stage);
        let mut is_loose = self.absent_dofs(stage);
        for (index, support) in model.supports().iter().enumerate() {
            if self.schedule.life(Item::Support(index)).covers(stage) {
                for held in held_rows(&whole, support).unwrap_or_default() {
                    if let [(dof, _)] = held.row.0[..] {
                        is_loose[dof] = false;
                    }
                }
            }
        }
        let chord = |run: &Run| {
            let axis = run.ends[1] - run.ends[0];
            let mut row = Row::default();
            for (end, sign) in run.ends.into_iter().zip([-1.0, 1.0]) {
                let (end, along) = (Target::Point(end), Direction::Along(axis));
                let moves = present.resolve(&end, along).or_else(|_| whole.resolve(&end, along));
                row.0.extend(moves.ok()?.mean().scaled(sign / axis.norm()).0);
            }
            let dof = |&(dof, _): &(usize, f64)| {
                let place = self.dofs.place(dof, model.mesh());
                Some(Dof::Nodal(place.node, place.component.filter(|_| !is_loose[dof])?))
            };
            let volume = run.elements.iter().map(|element| element.1).sum();
            Some(Chord {
                dofs: row.0.iter().map(dof).collect::<Option<_>>()?,
                row: row.0.iter().map(|term| term.1).collect(),
                point: IntegrationPoint::new(run.ends[0] + axis / 2.0, volume).along(axis),
            })
        };
        runs.iter().map(chord).collect()
    }

    /// The mean stress in each element that is ever exposed, or in the tie that stands in for it.
    pub(super) fn stresses_of_exposed_bars(&self) -> HashMap<Address, f64> {
        let mut sums: HashMap<Address, (f64, f64)> = HashMap::new();
        for (index, group) in self.groups.iter().enumerate() {
            if !group.presence.exposures.is_empty() {
                for result in group.block.results() {
                    let (force, volume) = sums.entry((index, result.element)).or_default();
                    *force += result.stress[0] * result.point.weight;
                    *volume += result.point.weight;
                }
            }
        }
        for tie in self.ties.iter().filter(|tie| !self.groups[tie.group].standing.is_out) {
            let stress = self.groups[tie.group].block.results()[0].stress[0];
            sums.extend(tie.replaced.iter().map(|&(address, _)| (address, (stress, 1.0))));
        }
        sums.into_iter().map(|(address, (force, volume))| (address, force / volume)).collect()
    }

    /// Gives those `stresses` to the ties that begin in a stage, and to the elements that return.
    pub(super) fn hand_on(
        &mut self,
        stresses: &HashMap<Address, f64>,
        stage: usize,
        clock: Clock,
    ) -> Result<(), ElementError> {
        for Tie { group, replaced } in &self.ties {
            let group = &mut self.groups[*group];
            if group.presence.life.added == Some(stage) {
                let volume: f64 = replaced.iter().map(|element| element.1).sum();
                let mean = replaced.iter().map(|(address, own)| stresses[address] * own / volume);
                group.block.prestress(Prestress::Stress, &[Some(mean.sum())], clock)?;
            }
        }
        for (index, group) in self.groups.iter_mut().enumerate() {
            if group.presence.exposures.iter().any(|(_, life)| life.removed == Some(stage)) {
                let (was, is) = (group.presence_in(stage - 1), group.presence_in(stage));
                let targets = group.block.results().into_iter().map(|result| {
                    let element = result.element;
                    (is[element] && !was[element]).then(|| stresses[&(index, element)])
                });
                group.block.prestress(Prestress::Stress, &targets.collect::<Vec<_>>(), clock)?;
            }
        }
        Ok(())
    }
}
