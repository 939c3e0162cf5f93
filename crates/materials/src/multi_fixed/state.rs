//! The history of a point.

use nalgebra::Vector6;
use serde::{Deserialize, Serialize};

use super::FixedCrack;
use super::mandel::{self, Tensor};
use super::solid::{Solid, Stressed};

pub(super) const MAX_CRACKS: usize = 8;

/// The history of a [`MultiFixedCrack`](super::MultiFixedCrack) point.
// Tensors are stored in the basis of the `mandel` module.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct MultiFixedState {
    pub(super) strain: Vector6<f64>,
    pub(super) stress: Vector6<f64>,
    pub(super) plastic_strain: Vector6<f64>,
    pub(super) hardening: f64,
    /// The band width along the largest compression, fixed at the peak. Zero until first yield.
    pub(super) crushing_band: f64,
    /// The largest principal stress above the tensile strength that formed no crack.
    pub(super) raised_strength: f64,
    pub(super) unsettled: bool,
    count: usize,
    cracks: [FixedCrack; MAX_CRACKS],
}

impl MultiFixedState {
    /// The cracks, oldest first.
    pub fn cracks(&self) -> &[FixedCrack] {
        &self.cracks[..self.count.min(MAX_CRACKS)]
    }

    /// The hardening variable κ.
    pub fn hardening(&self) -> f64 {
        self.hardening
    }

    pub(super) fn cracks_mut(&mut self) -> &mut [FixedCrack] {
        &mut self.cracks[..self.count.min(MAX_CRACKS)]
    }

    /// Records the `end` that the solid reached from its `trial` elastic strain.
    pub(super) fn record<const N: usize>(
        &mut self,
        solid: &Solid<N>,
        total_strain: &Tensor<N>,
        trial: &Tensor<N>,
        end: &Stressed<N>,
    ) {
        (self.strain, self.stress) = (mandel::store(total_strain), mandel::store(&end.stress));
        self.unsettled = end.flow.is_some_and(|flow| flow.held_back);
        if let Some(flow) = &end.flow {
            self.plastic_strain += mandel::store(&(trial - solid.elastic_strain(&end.stress)));
            self.hardening = flow.kappa;
        }
    }

    /// Adds a crack. There must be room for it.
    pub(super) fn add(&mut self, crack: FixedCrack) {
        self.cracks[self.count] = crack;
        self.count += 1;
    }

    /// Deletes the provisional cracks that did not open.
    pub(super) fn drop_unopened(&mut self) {
        for index in (0..self.cracks().len()).rev() {
            if !self.cracks[index].has_opened() {
                self.cracks[index] = FixedCrack::default();
                self.cracks[index..].rotate_left(1);
                self.count -= 1;
            }
        }
    }
}
