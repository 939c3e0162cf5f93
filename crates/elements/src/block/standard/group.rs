//! The elements of a block, as its material points see them.

use ferrocrete_materials::{StressState, Surroundings};

use crate::{Element, Vector};

/// What the elements of a block have in common.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Layout {
    pub(super) state: StressState,
    pub(super) dofs: usize,
    pub(super) points: usize,
}

impl Layout {
    pub(super) fn components(&self) -> usize {
        self.state.components().len()
    }

    /// The number of strains in one element.
    pub(super) fn values(&self) -> usize {
        self.points * self.components()
    }
}

#[derive(Debug)]
pub(super) struct Group<E> {
    pub(super) elements: Vec<E>,
    pub(super) layout: Layout,
    /// The trial temperature of each point, or none at all.
    pub(super) temperatures: Vec<f64>,
}

impl<E: Element> Group<E> {
    pub(super) fn element_of(&self, point: usize) -> (&E, usize) {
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
