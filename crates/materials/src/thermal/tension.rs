//! The limit on the tension in hot concrete, whatever its law.
//!
//! The stress of the law is returned to Rankine's surface along the elastic stiffness. That is the
//! nearest stress in energy, so an elastic law keeps its potential.

use nalgebra::{DMatrix, Matrix3, Matrix6, Vector3};

use crate::{Stiffness, StressState, voigt};

/// The share of the law's matrix that a definite one keeps, where the limit leaves no slope.
const KEPT: f64 = 0.02;

#[derive(Debug)]
pub(super) struct TensionLimit {
    state: StressState,
    /// The lateral over the axial stress, under a strain along one axis.
    coupling: f64,
}

impl TensionLimit {
    pub(super) fn new(state: StressState, elastic: &DMatrix<f64>) -> Self {
        let coupling = elastic.get((0, 1)).map_or(0.0, |lateral| lateral / elastic[(0, 0)]);
        Self { state, coupling }
    }

    /// Whether a component counts. The shear across a shell or a beam is left to the law.
    fn counts(&self, component: usize) -> bool {
        match self.state {
            StressState::ShellLayer => component < 4,
            StressState::BeamFibre => component == 0,
            _ => true,
        }
    }

    /// Lowers the principal stresses of one point to `limit`, and changes its matrix to match.
    pub(super) fn apply(
        &self,
        limit: f64,
        stress: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) {
        let components = self.state.components();
        let full = self.state.expand(stress);
        let full = full.map_with_location(|i, _, value| if self.counts(i) { value } else { 0.0 });
        if full.abs().sum() <= limit {
            return;
        }
        let (before, axes) = voigt::principal(&voigt::stress_tensor(&full));
        if before[0] <= limit {
            return;
        }
        let slopes = self.slopes(&before, limit);
        let after = (slopes * before.add_scalar(-limit)).add_scalar(limit);
        let lowered =
            voigt::stress_vector(&(axes.transpose() * Matrix3::from_diagonal(&after) * axes));
        for (stress, &component) in stress.iter_mut().zip(components) {
            *stress = if self.counts(component) { lowered[component] } else { *stress };
        }

        let Some((kind @ (Stiffness::Tangent | Stiffness::PositiveDefinite), matrix)) = stiffness
        else {
            return;
        };
        let mut local: Matrix6<f64> = slopes.fixed_resize(0.0);
        for (component, (i, j)) in voigt::AXES.into_iter().enumerate().skip(3) {
            let gap = before[i] - before[j];
            let is_apart = gap.abs() > 1e-9 * before[0];
            let share = if is_apart { (after[i] - after[j]) / gap } else { slopes[(i, i)] };
            // A definite matrix is multiplied from both sides.
            local[(component, component)] =
                if kind == Stiffness::Tangent { share } else { share.max(0.0).sqrt() };
        }
        let [forth, back] = [axes, axes.transpose()].map(|axes| voigt::strain_rotation(&axes));
        let global = forth.transpose() * local * back.transpose();
        let n = components.len();
        let change = DMatrix::from_fn(n, n, |row, column| {
            let (i, j) = (components[row], components[column]);
            if self.counts(i) && self.counts(j) { global[(i, j)] } else { f64::from(i == j) }
        });
        let own = DMatrix::from_column_slice(n, n, matrix);
        let changed = match kind {
            Stiffness::Tangent => change * own,
            _ => &change * &own * change.transpose() * (1.0 - KEPT) + own * KEPT,
        };
        matrix.copy_from_slice(changed.as_slice());
    }

    /// The derivative of the limited principal stresses by those of the law, which fall in order.
    fn slopes(&self, stresses: &Vector3<f64>, limit: f64) -> Matrix3<f64> {
        let with = |limited: usize| {
            let relief = self.coupling / (1.0 + (limited - 1) as f64 * self.coupling);
            Matrix3::from_fn(|i, j| match (i < limited, j < limited) {
                (true, _) => 0.0,
                (false, true) => -relief,
                (false, false) => f64::from(i == j),
            })
        };
        let holds = |slopes: &Matrix3<f64>| (slopes * stresses.add_scalar(-limit)).max() <= 0.0;
        (1..3).map(with).find(holds).unwrap_or_else(Matrix3::zeros)
    }
}
