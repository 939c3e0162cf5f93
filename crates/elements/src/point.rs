//! An integration point, and its results.

use ferrocrete_materials::{PointReport, StressState};
use nalgebra::Vector6;

use crate::{Point, Vector};

/// Where an element samples its material.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct IntegrationPoint {
    /// The position.
    pub position: Point,
    /// The weight w of the point in integrals: a volume, or an area on an interface.
    pub weight: f64,
    /// For a bar, the vector along it whose length is that of the piece the point stands for.
    pub axis: Option<Vector>,
}

impl IntegrationPoint {
    /// A point of a continuum.
    pub fn new(position: Point, weight: f64) -> Self {
        Self { position, weight, axis: None }
    }

    /// Marks the point as standing for a piece of a bar.
    pub fn along(self, axis: Vector) -> Self {
        Self { axis: Some(axis), ..self }
    }
}

/// The results at one integration point.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PointResult {
    /// The index of its element: in the block, or in the part once a model has gathered it.
    pub element: usize,
    /// Where it lies, and what it stands for.
    pub point: IntegrationPoint,
    /// Which components have a meaning. A bar's axial values are the first.
    pub stress_state: StressState,
    /// The strains that the element supplies, in Voigt order; the others are zero.
    pub strain: Vector6<f64>,
    /// The stress, in Voigt order.
    pub stress: Vector6<f64>,
    /// Cracks, yielding and crushing.
    pub condition: PointReport,
    /// The temperature in °C, if a stage has given it one.
    pub temperature: Option<f64>,
    /// Whether its element is in the structure now. If not, it has no stress, strain or cracks.
    pub is_present: bool,
}

impl PointResult {
    /// A result from the components that `stress_state` supplies.
    pub fn new(
        element: usize,
        point: IntegrationPoint,
        stress_state: StressState,
        strain: &[f64],
        stress: &[f64],
        condition: PointReport,
    ) -> Self {
        let (strain, stress) = (stress_state.expand(strain), stress_state.expand(stress));
        let (temperature, is_present) = (None, true);
        Self { element, point, stress_state, strain, stress, condition, temperature, is_present }
    }

    /// The same point, while its element is out of the structure.
    pub fn absent(self) -> Self {
        let condition = PointReport::default();
        let blank = Self::new(self.element, self.point, self.stress_state, &[], &[], condition);
        Self { is_present: false, ..blank }
    }
}
