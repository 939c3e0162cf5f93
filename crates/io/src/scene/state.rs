//! One state for a whole element, from those of its integration points.

use ferrocrete_elements::PointResult;
use ferrocrete_materials::{Crack, nalgebra::Vector6};

/// Means are weighted by the volumes of the points.
#[derive(Debug, Clone, Default)]
pub(crate) struct CellState {
    /// The mean stress.
    pub(crate) stress: Vector6<f64>,
    /// The mean strain.
    pub(crate) strain: Vector6<f64>,
    /// The widest crack at any point.
    pub(crate) crack: Option<Crack>,
    /// The most cracks at any point.
    pub(crate) crack_count: usize,
    /// The share of the volume that has passed its compressive peak.
    pub(crate) crushed: f64,
    /// The largest plastic strain at any point.
    pub(crate) plastic_strain: f64,
    /// Whether any point has broken.
    pub(crate) is_ruptured: bool,
    /// Whether it is a truss or a piece of reinforcement, whose first stress is the axial one.
    pub(crate) is_bar: bool,
}

impl CellState {
    pub(crate) fn of(points: &[PointResult]) -> Self {
        let volume: f64 = points.iter().map(|result| result.point.weight).sum();
        let mut state = Self::default();
        for PointResult { point, stress, strain, condition, .. } in points {
            let share =
                if volume > 0.0 { point.weight / volume } else { 1.0 / points.len() as f64 };
            state.stress += share * stress;
            state.strain += share * strain;
            let cracks = condition.cracks.iter().copied().chain(state.crack);
            state.crack = cracks.max_by(|a, b| a.width.total_cmp(&b.width));
            state.crack_count = state.crack_count.max(condition.cracks.len());
            state.crushed += if condition.crushed { share } else { 0.0 };
            state.plastic_strain = state.plastic_strain.max(condition.plastic_strain);
            state.is_ruptured |= condition.ruptured;
            state.is_bar |= point.axis.is_some();
        }
        state
    }

    /// The axial stress of a bar, and zero for anything else.
    pub(crate) fn bar_stress(&self) -> f64 {
        if self.is_bar { self.stress[0] } else { 0.0 }
    }
}
