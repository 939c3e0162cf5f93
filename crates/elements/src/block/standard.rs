//! The block of elements that keep all their history in their material points.

mod changes;
mod group;
mod kept;
mod tendon;
mod update;

use ferrocrete_materials::{
    Clock, History, Material, MaterialError, MaterialPoints, Saved, Stiffness, Stored, StressState,
};
use group::{Group, Layout};
use kept::KeptMatrices;

use super::{
    saved::Restore,
    staging::{Staging, refusal, subtract},
};
use crate::{
    Block, Dof, Element, ElementError, IntegrationPoint, PointResult, Prestress, SectionResult,
    SpanEffect, SpanLoad, TendonState, Vector,
};

/// Few enough that a block's arrays stay in the cache, enough to make its dispatch free.
pub(crate) const BLOCK_SIZE: usize = 64;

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
            deferred: None,
            kept: KeptMatrices::default(),
        }));
    }
    Ok(blocks)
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
    /// The times of the last update, if the points have left out their trial histories.
    deferred: Option<Clock>,
    kept: KeptMatrices,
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
        self.find_strains(displacements);
        match stiffness {
            Some((kind, matrices)) => self.find_stiffness(displacements, clock, kind, matrices)?,
            None => self.probe_points(clock, None)?,
        }
        self.find_forces(displacements, forces);
        Ok(())
    }

    fn history(&mut self, action: History) {
        if let Some(clock) = self.deferred.take().filter(|_| action != History::Revert) {
            self.catch_up(clock);
        }
        self.points.history(action);
        if action == History::Accept {
            self.accepted.strains.copy_from_slice(&self.trial.strains);
            self.accepted.stresses.copy_from_slice(&self.trial.stresses);
            self.staging.temperatures.clone_from(&self.group.temperatures);
        }
    }

    fn set_presence(&mut self, is_present: &[bool], displacements: &[f64]) -> bool {
        self.change_presence(is_present, displacements);
        true
    }

    fn prestress(
        &mut self,
        kind: Prestress,
        values: &[Option<f64>],
        clock: Clock,
    ) -> Result<(), ElementError> {
        self.stretch(kind, values, clock)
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
        let mut results = Vec::with_capacity(strains.len());
        results.extend(strains.zip(stresses).enumerate().filter_map(result));
        results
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

    fn span_motion(
        &self,
        element: usize,
        at: f64,
        displacements: &[f64],
        loads: &[SpanLoad],
    ) -> Option<[Vector; 2]> {
        self.group.elements.get(element)?.span_motion(at, displacements, loads)
    }

    fn use_large_displacements(&mut self) -> bool {
        self.kept = KeptMatrices::default();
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

    fn save(&self) -> Saved<'_> {
        let Fields { strains, stresses } = &self.accepted;
        Saved::new((strains, stresses, self.points.save(), &self.staging))
    }

    fn restore(&mut self, from: Stored) -> Result<(), ElementError> {
        let Fields { strains, stresses } = &mut self.accepted;
        let reader = Restore { fields: [strains, stresses], points: &mut *self.points };
        let staging = from.read_tuple(4, reader)?;
        let (count, layout) = (self.group.elements.len(), self.group.layout);
        if !staging.fits([1, layout.values(), layout.dofs, layout.points].map(|each| count * each))
        {
            return Err(MaterialError::Restore("the number of elements differs".into()).into());
        }
        self.group.temperatures.clone_from(&staging.temperatures);
        self.trial.clone_from(&self.accepted);
        (self.staging, self.deferred) = (staging, None);
        Ok(())
    }
}
