//! One state for a whole element, from those of its integration points.

use ferrocrete_elements::PointResult;
use ferrocrete_materials::{
    Crack, StressState,
    nalgebra::{Matrix3, Vector6},
};

/// Means are weighted by the volumes of the points.
#[derive(Debug, Clone, Default)]
pub(crate) struct CellState {
    /// The mean stress.
    pub(crate) stress: Vector6<f64>,
    /// The mean strain.
    pub(crate) strain: Vector6<f64>,
    /// The cracks of the point that has the widest one, widest first.
    pub(crate) cracks: Vec<Crack>,
    /// The share of the volume that has passed its compressive peak.
    pub(crate) crushed: f64,
    /// The largest plastic strain at any point.
    pub(crate) plastic_strain: f64,
    /// Whether any point has broken.
    pub(crate) is_ruptured: bool,
    /// Whether it is a truss or a piece of reinforcement, whose first stress is the axial one.
    pub(crate) is_bar: bool,
    /// The mean opening and slips, and the mean tractions, if it is an interface. Its stress and
    /// strain are then zero.
    pub(crate) interface: Option<[[f64; 3]; 2]>,
    /// The mean slip and bond stress, and the share that is past the bond strength.
    pub(crate) bond: Option<[f64; 3]>,
    /// Whether it is out of the structure.
    pub(crate) is_absent: bool,
    /// The mean temperature, if a stage has given it one.
    pub(crate) temperature: Option<f64>,
    /// For a shell, the states of its bottom and its top layer.
    pub(crate) faces: Vec<CellState>,
}

impl CellState {
    pub(crate) fn of(points: &[PointResult]) -> Self {
        let volume: f64 = points.iter().map(|result| result.point.weight).sum();
        let mut state = Self::default();
        for PointResult { point, stress, strain, condition, temperature, is_present, .. } in points
        {
            let share =
                if volume > 0.0 { point.weight / volume } else { 1.0 / points.len() as f64 };
            state.stress += share * stress;
            state.strain += share * strain;
            let is_wider = |crack: &Crack| crack.width > state.crack_width();
            if state.cracks.is_empty() || condition.cracks.iter().any(is_wider) {
                state.cracks.clone_from(&condition.cracks);
                state.cracks.sort_by(|a, b| b.width.total_cmp(&a.width));
            }
            state.crushed += if condition.crushed { share } else { 0.0 };
            state.plastic_strain = state.plastic_strain.max(condition.plastic_strain);
            state.is_ruptured |= condition.ruptured;
            state.is_absent |= !is_present;
            state.temperature =
                temperature.map(|own| state.temperature.unwrap_or(0.0) + share * own);
            state.is_bar |= point.axis.is_some();
            if let Some(bond) = condition.bond {
                let values = [bond.slip, bond.stress, f64::from(bond.is_spent)];
                let sums = state.bond.get_or_insert_default();
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += share * value);
            }
        }
        if points.first().is_some_and(|first| first.stress_state == StressState::Interface) {
            let places = StressState::Interface.components();
            let local = |full: Vector6<f64>| std::array::from_fn(|axis| full[places[axis]]);
            state.interface =
                Some([&mut state.strain, &mut state.stress].map(std::mem::take).map(local));
        }
        // A fibre beam is shown as its most strained bar.
        let bars = points.iter().filter(|result| result.point.axis.is_some());
        let worst = bars.max_by(|a, b| a.strain[0].abs().total_cmp(&b.strain[0].abs()));
        if let Some(bar) = worst.filter(|_| points[0].point.axis.is_none()) {
            (state.stress, state.strain) = (bar.stress, bar.strain);
        }
        state
    }

    /// The states of the bottom and the top layer of a shell, from the points of all its stations.
    pub(crate) fn faces(points: &[PointResult], stations: usize) -> [Self; 2] {
        let layers = points.len() / stations;
        let layer = |index| points.iter().skip(index).step_by(layers).cloned().collect::<Vec<_>>();
        [0, layers - 1].map(|index| Self::of(&layer(index)))
    }

    /// The width of the widest crack.
    pub(crate) fn crack_width(&self) -> f64 {
        self.cracks.first().map_or(0.0, |crack| crack.width)
    }

    /// Whether any point is plastic. Laws report cracking apart, so a cracked cell can be too.
    pub(crate) fn has_yielded(&self) -> bool {
        self.plastic_strain > 0.0
    }

    /// The least and the largest principal value of the mean stress; in a shell, of either face.
    pub(crate) fn principal_stresses(&self) -> [f64; 2] {
        if let [bottom, top] = &self.faces[..] {
            let [bottom, top] = [bottom, top].map(Self::principal_stresses);
            return [bottom[0].min(top[0]), bottom[1].max(top[1])];
        }
        let [xx, yy, zz, xy, yz, zx] = self.stress.into();
        let values = Matrix3::new(xx, xy, zx, xy, yy, yz, zx, yz, zz).symmetric_eigenvalues();
        [values.min(), values.max()]
    }

    /// The axial stress of a bar, and zero for anything else.
    pub(crate) fn bar_stress(&self) -> f64 {
        if self.is_bar { self.stress[0] } else { 0.0 }
    }
}
