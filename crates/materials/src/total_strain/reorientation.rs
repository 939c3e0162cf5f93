//! Turning fixed axes when the concrete between the cracks is about to crack again.

use nalgebra::Matrix3;

use super::TotalStrainCrack;
use super::frame::Frame;
use super::update::{Local, pairs};

impl TotalStrainCrack {
    /// The axes for the next step. See [`CrackOrientation::Reorienting`](super::CrackOrientation).
    #[inline(always)]
    pub(super) fn reoriented<const N: usize>(&self, frame: &Frame, local: &Local<N>) -> Frame {
        let mut frame = *frame;
        let room =
            |i: usize| (self.concrete.tensile_strength() - local.normal_stresses[i]).max(0.0);
        for (k, (i, j)) in pairs::<N>() {
            // The shear stress at which the principal tension in this plane reaches the strength.
            let (limit_squared, shear) = (room(i) * room(j), local.shear_stresses[k]);
            if shear * shear > limit_squared {
                let difference = local.normal_strains[i] - local.normal_strains[j];
                let misalignment = (local.state.shear_strains[k] / difference).atan() / 2.0;
                let angle = misalignment * (1.0 - limit_squared.sqrt() / shear.abs());
                if angle.is_finite() {
                    frame = frame.turned(i, j, angle);
                }
            }
        }
        frame
    }
}

impl Frame {
    /// These axes, with axis `i` turned towards axis `j`.
    fn turned(&self, i: usize, j: usize, angle: f64) -> Self {
        match self {
            Self::Plane(plane) if (i, j) == (0, 1) => Self::Plane(plane.turned(angle)),
            _ => {
                let (sin, cos) = angle.sin_cos();
                let mut turn = Matrix3::identity();
                (turn[(i, i)], turn[(i, j)], turn[(j, i)], turn[(j, j)]) = (cos, sin, -sin, cos);
                Self::from_axes(turn * self.axes())
            }
        }
    }
}
