//! The axes of a set of cracks, and the stiffness that is left in them.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

use super::{KotsovosState, intact::Moduli};
use crate::voigt;

/// The share of the normal stiffness that an open crack keeps.
const NORMAL_RETENTION: f64 = 1e-4;
/// The share of the shear stiffness that an open crack keeps.
pub(super) const SHEAR_RETENTION: f64 = 0.1;

/// Orthogonal axes, of which the first `count` cross cracks.
#[derive(Debug, Clone, Copy)]
pub(super) struct CrackFrame {
    /// The axes as rows.
    pub axes: Matrix3<f64>,
    pub count: usize,
}

impl CrackFrame {
    /// The frame of the open cracks. A crushed point counts as having three.
    pub fn of_open_cracks(state: &KotsovosState) -> Self {
        let is_open = state.cracks.map(|crack| crack.is_some_and(|crack| crack.is_open));
        Self::of(state, if state.is_crushed { [true; 3] } else { is_open })
    }

    /// The frame of the `chosen` cracks. Its first axis is the normal of the newest, and with two
    /// cracks its last axis is the line in which they meet.
    pub fn of(state: &KotsovosState, chosen: [bool; 3]) -> Self {
        let count = chosen.iter().filter(|&&is_chosen| is_chosen).count();
        let mut normals = (0..3).rev().filter_map(|i| state.cracks[i].filter(|_| chosen[i]));
        let axes = match normals.next() {
            _ if count == 3 => state.last_frame,
            None => Matrix3::identity(),
            Some(newest) => {
                let first = newest.normal;
                let other = normals.next().map_or(Vector3::ith(first.iamin(), 1.0), |c| c.normal);
                let third = other.cross(&first).normalize();
                Matrix3::from_columns(&[first, third.cross(&first), third]).transpose()
            }
        };
        Self { axes, count }
    }

    pub fn axis(&self, index: usize) -> Vector3<f64> {
        self.axes.row(index).transpose()
    }

    /// The stress without its normal components across the cracks. Shear stresses stay.
    pub fn release(&self, stress: &Vector6<f64>) -> Vector6<f64> {
        let tensor = voigt::stress_tensor(stress);
        (0..self.count)
            .map(|index| self.axis(index))
            .fold(*stress, |stress, axis| stress - uniaxial(&axis, axis.dot(&(tensor * axis))))
    }

    /// The change of stress for a change of strain.
    pub fn stress(&self, moduli: &Moduli, strain: &Vector6<f64>) -> Vector6<f64> {
        let local = self.axes * voigt::strain_tensor(strain) * self.axes.transpose();
        let local = self.local_matrix(moduli) * voigt::strain_vector(&local);
        voigt::stress_vector(&(self.axes.transpose() * voigt::stress_tensor(&local) * self.axes))
    }

    /// The matrix of [`stress`](Self::stress).
    pub fn matrix(&self, moduli: &Moduli) -> Matrix6<f64> {
        let rotation = voigt::strain_rotation(&self.axes);
        rotation.transpose() * self.local_matrix(moduli) * rotation
    }

    /// Hooke's matrix, with each component that involves a cracked axis uncoupled and reduced.
    /// The other terms are not condensed.
    fn local_matrix(&self, moduli: &Moduli) -> Matrix6<f64> {
        let mut matrix = moduli.matrix();
        for (component, (i, j)) in voigt::AXES.into_iter().enumerate() {
            if i.min(j) < self.count {
                let retention = if i == j { NORMAL_RETENTION } else { SHEAR_RETENTION };
                let kept = retention * matrix[(component, component)];
                matrix.row_mut(component).fill(0.0);
                matrix.column_mut(component).fill(0.0);
                matrix[(component, component)] = kept;
            }
        }
        matrix
    }
}

/// A normal stress along a unit vector.
pub(super) fn uniaxial(direction: &Vector3<f64>, stress: f64) -> Vector6<f64> {
    voigt::stress_vector(&(direction * direction.transpose())) * stress
}
