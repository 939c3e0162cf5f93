//! From the motion of a beam's two nodes to its six deformations, free of rigid motion.

use nalgebra::{Matrix3, Rotation3, SMatrix, SVector, Vector6};

use crate::Vector;

/// The displacement and the rotation vector of the first node, and then of the second.
pub(super) type Motion = SVector<f64, 12>;

/// A straight line between two nodes, each of which carries the local axes along as it turns.
///
/// With **e** the direction of the moved chord and **y**ᵢ, **z**ᵢ the turned axes at end i, the
/// deformations are the elongation, the end slopes −asin(**y**ᵢ · **e**) and −asin(**z**ᵢ · **e**),
/// and the twist asin((**y**₂ · **z**₁ − **z**₂ · **y**₁) / 2). At rest their derivatives are those
/// of linear theory. Rotations may be of any size in a plane, and below a full turn in space.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chord {
    pub length: f64,
    /// The local x, y and z, as columns.
    pub axes: Matrix3<f64>,
}

impl Chord {
    /// The deformations, and their derivatives by the motion.
    pub fn deform(&self, motion: &Motion) -> (Vector6<f64>, SMatrix<f64, 6, 12>) {
        let part = |index: usize| Vector::from(motion.fixed_rows::<3>(3 * index));
        let (initial, shift) = (self.axes.column(0) * self.length, part(2) - part(0));
        let length = (initial + shift).norm();
        let along = (initial + shift) / length;
        let triads = [part(1), part(3)].map(|angle| Rotation3::new(angle) * self.axes);
        let spins = [part(1), part(3)].map(spin_per_rotation);
        let axis = |end: usize, index: usize| Vector::from(triads[end].column(index));

        let (mut values, mut jacobian) = (Vector6::zeros(), SMatrix::<f64, 6, 12>::zeros());
        // Each row is given by its rate for a shift of the second node, and for the two spins.
        let mut set = |row: usize, value: f64, by_shift: Vector, by_spin: [Vector; 2]| {
            values[row] = value;
            let parts =
                [-by_shift, spins[0].tr_mul(&by_spin[0]), by_shift, spins[1].tr_mul(&by_spin[1])];
            for (index, part) in parts.iter().enumerate() {
                jacobian.fixed_view_mut::<1, 3>(row, 3 * index).tr_copy_from(part);
            }
        };
        // This form of the elongation keeps its digits when the displacements are small.
        let elongation = (2.0 * initial + shift).dot(&shift) / (length + self.length);
        set(0, elongation, along, [Vector::zeros(); 2]);
        for (row, (index, end)) in (1..).zip([(1, 0), (1, 1), (2, 0), (2, 1)]) {
            let across = axis(end, index);
            let (angle, rate) = arcsine(across.dot(&along));
            let mut by_spin = [Vector::zeros(); 2];
            by_spin[end] = -rate * across.cross(&along);
            set(row, -angle, -rate * (across - along * across.dot(&along)) / length, by_spin);
        }
        let (twist, rate) =
            arcsine((axis(1, 1).dot(&axis(0, 2)) - axis(1, 2).dot(&axis(0, 1))) / 2.0);
        let about = (axis(1, 1).cross(&axis(0, 2)) - axis(1, 2).cross(&axis(0, 1))) * rate / 2.0;
        set(5, twist, Vector::zeros(), [-about, about]);
        (values, jacobian)
    }

    /// The stiffness of constant `forces` that move with the chord: Σ qₖ ∂²vₖ/∂u², in the rows and
    /// columns of `slots`. Central differences of the exact first derivatives give ten digits.
    pub fn turning_stiffness(
        &self,
        motion: &Motion,
        forces: &Vector6<f64>,
        slots: &[usize],
    ) -> SMatrix<f64, 12, 12> {
        let mut matrix = SMatrix::<f64, 12, 12>::zeros();
        for &slot in slots {
            let step = if slot % 6 < 3 { 1e-5 * self.length } else { 1e-5 };
            let at = |step| self.deform(&(motion + Motion::ith(slot, step))).1.tr_mul(forces);
            matrix.set_column(slot, &((at(step) - at(-step)) / (2.0 * step)));
        }
        (matrix + matrix.transpose()) / 2.0
    }

    /// The local axes in the moved position: along the chord, and halfway between the two ends.
    pub fn moved_axes(&self, motion: &Motion) -> Matrix3<f64> {
        let part = |index: usize| Vector::from(motion.fixed_rows::<3>(3 * index));
        let x = (self.axes.column(0) * self.length + part(2) - part(0)).normalize();
        let turned = |index| Rotation3::new(part(index)) * self.axes.column(2);
        let y = (turned(1) + turned(3)).cross(&x).normalize();
        Matrix3::from_columns(&[x, y, x.cross(&y)])
    }
}

/// The angle, and its rate by the sine.
fn arcsine(sine: f64) -> (f64, f64) {
    (sine.clamp(-1.0, 1.0).asin(), (1.0 - sine * sine).max(1e-12).sqrt().recip())
}

/// T in δω = T δθ: the small turn that a change of the rotation vector θ adds.
pub(crate) fn spin_per_rotation(rotation: Vector) -> Matrix3<f64> {
    let (angle, cross) = (rotation.norm(), rotation.cross_matrix());
    let (first, second) = if angle < 1e-3 {
        (0.5 - angle * angle / 24.0, 1.0 / 6.0 - angle * angle / 120.0)
    } else {
        (2.0 * ((angle / 2.0).sin() / angle).powi(2), (angle - angle.sin()) / angle.powi(3))
    };
    Matrix3::identity() + cross * first + cross * cross * second
}
