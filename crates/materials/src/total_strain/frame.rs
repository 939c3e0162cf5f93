//! The local axes of a point.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3, Vector6};
use serde::{Deserialize, Serialize};

use crate::voigt;

/// Strains that differ by less than this share of their size have no principal axes to speak of.
const INDISTINCT: f64 = 1e-12;

/// Axes turned about z by θ. Tensors turn with 2θ, so following a strain needs no trigonometry.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct PlaneFrame {
    /// cos 2θ.
    cos: f64,
    /// sin 2θ.
    sin: f64,
}

impl PlaneFrame {
    pub const GLOBAL: Self = Self { cos: 1.0, sin: 0.0 };

    /// The principal axes of a strain (xx, yy, xy), larger strain first. Where every direction is
    /// principal, the axes stay as they are.
    #[inline]
    pub fn follow(self, strain: &Vector3<f64>) -> Self {
        let (difference, shear) = (strain[0] - strain[1], strain[2]);
        let diameter = (difference * difference + shear * shear).sqrt();
        if diameter <= INDISTINCT * strain[0].abs() {
            return self;
        }
        Self { cos: difference / diameter, sin: shear / diameter }
    }

    /// These axes, turned anticlockwise.
    pub fn turned(self, angle: f64) -> Self {
        let (sin, cos) = (2.0 * angle).sin_cos();
        Self { cos: self.cos * cos - self.sin * sin, sin: self.sin * cos + self.cos * sin }
    }

    /// The local components of a strain, by Mohr's circle.
    #[inline]
    pub fn local_strain(self, strain: &Vector3<f64>) -> Vector3<f64> {
        let (centre, difference) = ((strain[0] + strain[1]) / 2.0, strain[0] - strain[1]);
        let offset = (self.cos * difference + self.sin * strain[2]) / 2.0;
        Vector3::new(centre + offset, centre - offset, self.cos * strain[2] - self.sin * difference)
    }

    /// The global components of a local stress.
    #[inline]
    pub fn global_stress(self, [first, second]: [f64; 2], shear: f64) -> Vector3<f64> {
        let (centre, radius) = ((first + second) / 2.0, (first - second) / 2.0);
        let offset = self.cos * radius - self.sin * shear;
        Vector3::new(centre + offset, centre - offset, self.sin * radius + self.cos * shear)
    }

    /// The matrix T of ε_local = T ε.
    pub fn strain_rotation(self) -> Matrix3<f64> {
        let (cc, ss, cs) = ((1.0 + self.cos) / 2.0, (1.0 - self.cos) / 2.0, self.sin / 2.0);
        Matrix3::new(cc, ss, cs, ss, cc, -cs, -self.sin, self.sin, self.cos)
    }

    fn axes(self) -> Matrix3<f64> {
        // Both vectors lie along (cos θ, sin θ). The longer one is free of cancellation.
        let (x, y) =
            if self.cos >= 0.0 { (1.0 + self.cos, self.sin) } else { (self.sin, 1.0 - self.cos) };
        let length = (x * x + y * y).sqrt();
        let (cos, sin) = (x / length, y / length);
        Matrix3::new(cos, sin, 0.0, -sin, cos, 0.0, 0.0, 0.0, 1.0)
    }
}

/// Three orthogonal axes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Frame {
    /// The third axis is z, whatever its strain, so that a hoop crack stays a hoop crack.
    Plane(PlaneFrame),
    /// Any orientation.
    Space(UnitQuaternion<f64>),
}

impl Frame {
    pub const GLOBAL: Self = Self::Plane(PlaneFrame::GLOBAL);

    /// The frame with these rows as its axes, up to their signs.
    pub fn from_axes(axes: Matrix3<f64>) -> Self {
        let rotation = Rotation3::from_matrix_unchecked(axes * axes.determinant().signum());
        Self::Space(UnitQuaternion::new_normalize(*UnitQuaternion::from(rotation).quaternion()))
    }

    /// The principal axes of a strain, largest strain first. Axes that already are principal stay.
    pub fn follow(&self, strain: &Vector6<f64>) -> Self {
        match self {
            Self::Plane(plane) if strain[4] == 0.0 && strain[5] == 0.0 => {
                Self::Plane(plane.follow(&Vector3::new(strain[0], strain[1], strain[3])))
            }
            _ => {
                let axes = self.axes();
                let local = axes * voigt::strain_tensor(strain) * axes.transpose();
                let noise = INDISTINCT * local.amax();
                let local = local.map(|entry| if entry.abs() > noise { entry } else { 0.0 });
                Self::from_axes(voigt::principal(&local).1 * axes)
            }
        }
    }

    /// The axes, as rows.
    pub fn axes(&self) -> Matrix3<f64> {
        match self {
            Self::Plane(plane) => plane.axes(),
            Self::Space(rotation) => rotation.to_rotation_matrix().into_inner(),
        }
    }

    pub fn axis(&self, index: usize) -> Vector3<f64> {
        self.axes().row(index).transpose()
    }
}
