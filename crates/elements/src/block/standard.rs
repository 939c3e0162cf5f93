//! The block of elements that keep all their history in their material points.

use std::{cell::RefCell, fmt};

use ferrocrete_materials::{
    Clock, History, Material, MaterialError, MaterialPoints, Stiffness, StressState, Surroundings,
};
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};

use crate::{
    Block, Dof, Element, ElementError, PointResult, SectionResult, SpanEffect, SpanLoad, Vector,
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
            group: Group { elements, layout },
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
        for (element, (displacements, strains)) in self.group.elements.iter().zip(arrays) {
            element.strains(displacements, strains);
        }

        if let Some((kind, matrices)) = stiffness {
            let mut moduli = MODULI.take();
            moduli.resize(self.trial.strains.len() * layout.components(), 0.0);
            self.update_points(clock, Some((kind, &mut moduli)))?;
            matrices.fill(0.0);
            let arrays = moduli
                .chunks_exact(layout.values() * layout.components())
                .zip(matrices.chunks_exact_mut(layout.dofs * layout.dofs));
            for ((element, (u, stresses)), (moduli, matrix)) in
                self.with_stresses(displacements).zip(arrays)
            {
                element.add_stiffness(u, stresses, moduli, matrix);
                element.add_stress_stiffness(u, stresses, kind, matrix);
            }
            MODULI.set(moduli);
        } else {
            self.update_points(clock, None)?;
        }

        forces.fill(0.0);
        let forces = forces.chunks_exact_mut(layout.dofs);
        for ((element, (u, stresses)), forces) in self.with_stresses(displacements).zip(forces) {
            element.add_forces(u, stresses, forces);
        }
        Ok(())
    }

    fn history(&mut self, action: History) {
        self.points.history(action);
        if action == History::Accept {
            self.accepted.strains.copy_from_slice(&self.trial.strains);
            self.accepted.stresses.copy_from_slice(&self.trial.stresses);
        }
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
            element.present(
                point,
                PointResult::new(number, place, layout.state, strain, stress, condition),
            )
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
        Box::new((&self.accepted.strains, &self.accepted.stresses, self.points.save()))
    }

    fn restore(&mut self, from: &mut dyn erased_serde::Deserializer) -> Result<(), ElementError> {
        let reader = Restore { fields: &mut self.accepted, points: &mut *self.points };
        from.deserialize_tuple(3, reader)
            .map_err(|error| MaterialError::Restore(error.to_string()).into())
    }
}

/// Reads the tuple that `save` wrote. The histories' type is known only to the points.
struct Restore<'a> {
    fields: &'a mut Fields,
    points: &'a mut dyn MaterialPoints,
}

impl<'de> Visitor<'de> for Restore<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the strains, stresses and histories of a block")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<(), A::Error> {
        for field in [&mut self.fields.strains, &mut self.fields.stresses] {
            match parts.next_element::<Vec<f64>>()? {
                Some(values) if values.len() == field.len() => *field = values,
                _ => return Err(de::Error::custom("the number of points differs")),
            }
        }
        parts.next_element_seed(self)?.ok_or_else(|| de::Error::missing_field("histories"))
    }
}

impl<'de> DeserializeSeed<'de> for Restore<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let mut from = <dyn erased_serde::Deserializer>::erase(from);
        self.points.restore(&mut from).map_err(de::Error::custom)
    }
}
