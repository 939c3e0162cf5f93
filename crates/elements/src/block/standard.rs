//! The block of elements that keep all their history in their material points.

mod tendon;

use std::cell::RefCell;

use ferrocrete_materials::{
    Clock, History, Material, MaterialError, MaterialPoints, Stiffness, StressState, Surroundings,
};
use serde::Deserializer;

use super::{
    saved::Restore,
    staging::{Staging, refusal, subtract},
};
use crate::{
    Block, Dof, Element, ElementError, IntegrationPoint, PointResult, Prestress, SectionResult,
    SpanEffect, SpanLoad, TendonState, Vector,
};

/// Few enough that a block's arrays stay in the cache, enough to make its dispatch free.
const BLOCK_SIZE: usize = 64;

thread_local! {
    /// The moduli of one block, needed only between its material and its element loop.
    static MODULI: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// Joins elements to a material, in blocks that keep their order.
///
/// # Errors
/// If the material does not serve the elements' stress state.
pub fn blocks<E: Element>(
    elements: impl IntoIterator<Item = E>,
    material: &Material,
) -> Result<Vec<Box<dyn Block>>, ElementError> {
    blocks_with_points(elements, &|state, count| material.points(state, count))
}

/// As [`blocks`], with the points of each block made for a stress state and a count.
///
/// # Errors
/// If `points` fails.
pub fn blocks_with_points<E: Element>(
    elements: impl IntoIterator<Item = E>,
    points: &dyn Fn(StressState, usize) -> Result<Box<dyn MaterialPoints>, MaterialError>,
) -> Result<Vec<Box<dyn Block>>, ElementError> {
    let layout_of = |element: &E| Layout {
        state: element.stress_state(),
        dofs: element.dofs().len(),
        points: element.point_count(),
    };
    let mut elements = elements.into_iter().peekable();
    let mut blocks: Vec<Box<dyn Block>> = Vec::new();
    while let Some(layout) = elements.peek().map(layout_of) {
        if layout.dofs == 0 || layout.points == 0 {
            let reason = "an element needs at least one unknown and one integration point".into();
            return Err(MaterialError::Invalid { name: "element", reason }.into());
        }
        let alike = std::iter::from_fn(|| elements.next_if(|next| layout_of(next) == layout));
        let elements: Vec<E> = alike.take(BLOCK_SIZE).collect();
        let count = elements.len() * layout.points;
        let zeros = vec![0.0; elements.len() * layout.values()];
        let fields = Fields { strains: zeros.clone(), stresses: zeros };
        blocks.push(Box::new(StandardBlock {
            points: points(layout.state, count)?,
            group: Group { elements, layout, temperatures: Vec::new() },
            staging: Staging::default(),
            accepted: fields.clone(),
            trial: fields,
        }));
    }
    Ok(blocks)
}

/// What the elements of a block have in common.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Layout {
    state: StressState,
    dofs: usize,
    points: usize,
}

impl Layout {
    fn components(&self) -> usize {
        self.state.components().len()
    }

    /// The number of strains in one element.
    fn values(&self) -> usize {
        self.points * self.components()
    }
}

#[derive(Debug)]
struct Group<E> {
    elements: Vec<E>,
    layout: Layout,
    /// The trial temperature of each point, or none at all.
    temperatures: Vec<f64>,
}

impl<E: Element> Group<E> {
    fn element_of(&self, point: usize) -> (&E, usize) {
        (&self.elements[point / self.layout.points], point % self.layout.points)
    }
}

impl<E: Element> Surroundings for Group<E> {
    fn band_width(&self, point: usize, normal: &Vector) -> Option<f64> {
        let (element, point) = self.element_of(point);
        element.band_width(point, normal)
    }

    fn largest_band_width(&self, point: usize) -> Option<f64> {
        self.element_of(point).0.largest_band_width()
    }

    fn temperature(&self, point: usize) -> Option<f64> {
        self.temperatures.get(point).copied()
    }
}

#[derive(Debug, Clone)]
struct Fields {
    strains: Vec<f64>,
    stresses: Vec<f64>,
}

#[derive(Debug)]
struct StandardBlock<E> {
    group: Group<E>,
    points: Box<dyn MaterialPoints>,
    accepted: Fields,
    trial: Fields,
    staging: Staging,
}

impl<E: Element> StandardBlock<E> {
    fn update_points(
        &mut self,
        clock: Clock,
        moduli: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), ElementError> {
        let Fields { strains, stresses } = &mut self.trial;
        self.points.update(strains, &self.group, clock, stresses, moduli).map_err(|error| {
            let (element, point) = self.group.element_of(error.point);
            ElementError::Update { position: element.point(point).position, cause: error.cause }
        })
    }

    /// Moves the trial strains, by Newton's method, until the law gives these uniaxial stresses.
    fn reach(&mut self, stresses: &[Option<f64>], clock: Clock) -> Result<(), ElementError> {
        const MAX_ITERATIONS: usize = 100;
        let (mut moduli, mut missed) = (vec![0.0; self.trial.strains.len()], None);
        for iteration in 0..MAX_ITERATIONS {
            // A point that has yielded may have to unload, which its tangent would overshoot.
            let kind = if iteration == 0 { Stiffness::Secant } else { Stiffness::PositiveDefinite };
            self.update_points(clock, Some((kind, &mut moduli)))?;
            missed = None;
            for (point, (target, modulus)) in stresses.iter().zip(&moduli).enumerate() {
                let Some(target) = *target else { continue };
                let change = (target - self.trial.stresses[point]) / modulus;
                if change.abs() > 1e-13 {
                    self.trial.strains[point] += change.clamp(-0.01, 0.01);
                    missed = Some(target);
                }
            }
            if missed.is_none() {
                break;
            }
        }
        missed.map_or(Ok(()), |stress| {
            Err(refusal("prestress", format!("the material cannot carry a stress of {stress}")))
        })
    }

    /// Each element with its displacements and trial stresses.
    fn with_stresses<'a>(
        &'a self,
        displacements: &'a [f64],
    ) -> impl Iterator<Item = (&'a E, (&'a [f64], &'a [f64]))> {
        let layout = self.group.layout;
        let stresses = self.trial.stresses.chunks_exact(layout.values());
        self.group.elements.iter().zip(displacements.chunks_exact(layout.dofs).zip(stresses))
    }
}

impl<E: Element> Block for StandardBlock<E> {
    fn dofs(&self) -> Vec<Vec<Dof>> {
        self.group.elements.iter().map(E::dofs).collect()
    }

    fn update(
        &mut self,
        displacements: &[f64],
        clock: Clock,
        forces: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), ElementError> {
        let layout = self.group.layout;
        let strains = self.trial.strains.chunks_exact_mut(layout.values());
        let arrays = displacements.chunks_exact(layout.dofs).zip(strains);
        for (index, (element, (u, strains))) in self.group.elements.iter().zip(arrays).enumerate() {
            if self.staging.is_present(index) {
                element.strains(u, strains);
                subtract(strains, &self.staging.strain_origins, index);
            }
        }

        if let Some((kind, matrices)) = stiffness {
            let mut moduli = MODULI.take();
            moduli.resize(self.trial.strains.len() * layout.components(), 0.0);
            self.update_points(clock, Some((kind, &mut moduli)))?;
            matrices.fill(0.0);
            let arrays = moduli
                .chunks_exact(layout.values() * layout.components())
                .zip(matrices.chunks_exact_mut(layout.dofs * layout.dofs));
            for (index, ((element, (u, stresses)), (moduli, matrix))) in
                self.with_stresses(displacements).zip(arrays).enumerate()
            {
                if self.staging.is_present(index) {
                    element.add_stiffness(u, stresses, moduli, matrix);
                    element.add_stress_stiffness(u, stresses, kind, matrix);
                }
            }
            MODULI.set(moduli);
        } else {
            self.update_points(clock, None)?;
        }

        forces.fill(0.0);
        let forces = forces.chunks_exact_mut(layout.dofs);
        for (index, ((element, (u, stresses)), forces)) in
            self.with_stresses(displacements).zip(forces).enumerate()
        {
            if self.staging.is_present(index) {
                element.add_forces(u, stresses, forces);
                subtract(forces, &self.staging.force_origins, index);
            }
        }
        Ok(())
    }

    fn history(&mut self, action: History) {
        self.points.history(action);
        if action == History::Accept {
            self.accepted.strains.copy_from_slice(&self.trial.strains);
            self.accepted.stresses.copy_from_slice(&self.trial.stresses);
            self.staging.temperatures.clone_from(&self.group.temperatures);
        }
    }

    fn set_presence(&mut self, is_present: &[bool], displacements: &[f64]) -> bool {
        let (Group { elements, layout, .. }, staging) = (&self.group, &mut self.staging);
        staging.is_absent.resize(elements.len(), false);
        staging.strain_origins.resize(elements.len() * layout.values(), 0.0);
        staging.force_origins.resize(elements.len() * layout.dofs, 0.0);
        self.trial.clone_from(&self.accepted);
        let arrays = displacements.chunks_exact(layout.dofs).zip(is_present);
        for (index, (element, (u, &is_present))) in elements.iter().zip(arrays).enumerate() {
            if std::mem::replace(&mut staging.is_absent[index], !is_present) && is_present {
                let origins =
                    &mut staging.strain_origins[index * layout.values()..][..layout.values()];
                element.strains(u, origins);
                subtract(origins, &self.accepted.strains, index);
                let forces = &mut staging.force_origins[index * layout.dofs..][..layout.dofs];
                forces.fill(0.0);
                element.add_forces(u, &vec![0.0; layout.values()], forces);
            }
        }
        true
    }

    fn prestress(
        &mut self,
        kind: Prestress,
        values: &[Option<f64>],
        clock: Clock,
    ) -> Result<(), ElementError> {
        let state = self.group.layout.state;
        if state != StressState::Uniaxial {
            return Err(refusal("prestress", format!("it needs bars, not elements in {state}")));
        }
        self.trial.clone_from(&self.accepted);
        match kind {
            Prestress::Stress => self.reach(values, clock)?,
            Prestress::Strain => {
                for (strain, value) in self.trial.strains.iter_mut().zip(values) {
                    *strain += value.unwrap_or(0.0);
                }
                self.update_points(clock, None)?;
            }
        }
        self.staging.strain_origins.resize(self.trial.strains.len(), 0.0);
        let changes = self.trial.strains.iter().zip(&self.accepted.strains);
        for (origin, (new, old)) in self.staging.strain_origins.iter_mut().zip(changes) {
            *origin -= new - old;
        }
        self.history(History::Accept);
        Ok(())
    }

    fn set_tendon_state(&mut self, state: TendonState, displacements: &[f64]) {
        self.rejoin(state, displacements);
    }

    fn initial_stresses(&self) -> Vec<f64> {
        let points = (0..self.group.elements.len() * self.group.layout.points)
            .map(|index| self.group.element_of(index));
        points.map(|(element, point)| element.initial_stress(point)).collect()
    }

    fn points(&self) -> Vec<IntegrationPoint> {
        let points = (0..self.group.elements.len() * self.group.layout.points)
            .map(|index| self.group.element_of(index));
        points.map(|(element, point)| element.point(point)).collect()
    }

    fn temperatures(&self) -> &[f64] {
        &self.staging.temperatures
    }

    fn set_temperatures(&mut self, temperatures: &[f64]) -> Result<(), ElementError> {
        if temperatures.len() != self.group.elements.len() * self.group.layout.points {
            return Err(refusal("temperature", "there must be one for each point"));
        }
        temperatures.clone_into(&mut self.group.temperatures);
        Ok(())
    }

    fn is_settled(&self) -> bool {
        self.points.is_settled()
    }

    fn utilisation(&self) -> f64 {
        self.points.utilisation()
    }

    fn weaken(&mut self, least: f64) -> bool {
        self.points.weaken(least)
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let each = self.group.elements.iter().map(|element| element.body_forces(force_per_volume));
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    fn largest_band_width(&self) -> Option<f64> {
        self.group.elements.iter().filter_map(E::largest_band_width).reduce(f64::max)
    }

    fn results(&self) -> Vec<PointResult> {
        let layout = self.group.layout;
        let strains = self.accepted.strains.chunks_exact(layout.components());
        let stresses = self.accepted.stresses.chunks_exact(layout.components());
        let result = |(index, (strain, stress))| {
            let (element, point) = self.group.element_of(index);
            let condition = self.points.report(index).unwrap_or_default();
            let (number, place) = (index / layout.points, element.point(point));
            let mut result =
                PointResult::new(number, place, layout.state, strain, stress, condition);
            result.temperature = self.staging.temperatures.get(index).copied();
            let result = element.present(point, result)?;
            Some(if self.staging.is_present(number) { result } else { result.absent() })
        };
        strains.zip(stresses).enumerate().filter_map(result).collect()
    }

    fn section_forces(&self, displacements: &[f64]) -> Vec<SectionResult> {
        let layout = self.group.layout;
        let stresses = self.accepted.stresses.chunks_exact(layout.values());
        let arrays = displacements.chunks_exact(layout.dofs).zip(stresses);
        let each = self.group.elements.iter().zip(arrays).enumerate();
        each.flat_map(|(index, (element, (u, stresses)))| {
            let sections = element.section_forces(u, stresses).into_iter();
            sections.map(move |section| SectionResult { element: index, ..section })
        })
        .collect()
    }

    fn span_effect(&self, element: usize, load: &SpanLoad) -> Option<SpanEffect> {
        self.group.elements.get(element)?.span_effect(load)
    }

    fn use_large_displacements(&mut self) -> bool {
        self.group.elements.iter_mut().all(E::use_large_displacements)
    }

    fn geometric_stiffness(&self) -> Option<Vec<f64>> {
        let stresses = self.accepted.stresses.chunks_exact(self.group.layout.values());
        let mut matrices = Vec::new();
        for (element, stresses) in self.group.elements.iter().zip(stresses) {
            matrices.extend(element.geometric_stiffness(stresses)?.iter());
        }
        Some(matrices)
    }

    fn mass(&self) -> Option<Vec<f64>> {
        let mut matrices = Vec::new();
        for element in &self.group.elements {
            matrices.extend(element.mass()?.iter());
        }
        Some(matrices)
    }

    fn save(&self) -> Box<dyn erased_serde::Serialize + '_> {
        let Fields { strains, stresses } = &self.accepted;
        Box::new((strains, stresses, self.points.save(), &self.staging))
    }

    fn restore(&mut self, from: &mut dyn erased_serde::Deserializer) -> Result<(), ElementError> {
        let Fields { strains, stresses } = &mut self.accepted;
        let reader = Restore { fields: [strains, stresses], points: &mut *self.points };
        let staging = from
            .deserialize_tuple(4, reader)
            .map_err(|error| MaterialError::Restore(error.to_string()))?;
        let (count, layout) = (self.group.elements.len(), self.group.layout);
        if !staging.fits([1, layout.values(), layout.dofs, layout.points].map(|each| count * each))
        {
            return Err(MaterialError::Restore("the number of elements differs".into()).into());
        }
        self.group.temperatures.clone_from(&staging.temperatures);
        self.trial.clone_from(&self.accepted);
        self.staging = staging;
        Ok(())
    }
}
