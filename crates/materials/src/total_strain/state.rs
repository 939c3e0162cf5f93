//! The history of one point.

use nalgebra::{Matrix3, Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::frame::{Frame, PlaneFrame};
use crate::voigt;

/// The history of one point of a [`TotalStrainCrack`](super::TotalStrainCrack). Read it with
/// [`Law::report`](crate::Law::report).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TotalStrainState(pub(super) Phase);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "a box would allocate in every update")]
pub(super) enum Phase {
    /// It has always obeyed Hooke's law, and has this stress.
    Intact(Vector6<f64>),
    Damaged(Damage),
}

/// The history of a point that has left the linear range.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Damage {
    pub frame: Frame,
    pub frozen: bool,
    /// While the frame turns, these belong to the principal strains in falling order.
    pub axes: [Axis; 3],
    /// The local shear strains (01, 12, 20).
    pub shear_strains: [f64; 3],
    /// The energy dissipated in compression and shear. That of tension has a closed form.
    pub dissipated: f64,
}

/// The history of one direction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Axis {
    /// The equivalent uniaxial strain.
    pub strain: f64,
    pub stress: f64,
    pub opening: Opening,
    pub crushing: Crushing,
}

/// How far a direction has gone in tension. All zero until it cracks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Opening {
    /// The largest strain so far.
    pub reach: f64,
    /// The secant modulus there.
    pub secant: f64,
    pub band_width: f64,
}

/// How far a direction has gone in compression.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Crushing {
    /// The largest shortening so far.
    pub reach: f64,
    /// The lowest secant modulus so far, or zero until it has been compressed.
    pub secant: f64,
    /// Zero until it has passed the peak.
    pub band_width: f64,
}

impl Opening {
    #[inline]
    pub fn is_cracked(&self) -> bool {
        self.reach > 0.0
    }
}

impl Axis {
    #[inline]
    fn elastic(stress: f64, compliance: f64) -> Self {
        Self { strain: compliance * stress, stress, ..Self::default() }
    }

    /// The tensile strain that weakens the other directions.
    #[inline]
    pub fn extension(&self) -> f64 {
        self.opening.reach.max(self.strain)
    }
}

impl Damage {
    /// The history of an undamaged point without stress.
    pub const UNLOADED: Self = Self {
        frame: Frame::GLOBAL,
        frozen: false,
        axes: [Axis {
            strain: 0.0,
            stress: 0.0,
            opening: Opening { reach: 0.0, secant: 0.0, band_width: 0.0 },
            crushing: Crushing { reach: 0.0, secant: 0.0, band_width: 0.0 },
        }; 3],
        shear_strains: [0.0; 3],
        dissipated: 0.0,
    };

    /// The history of an undamaged point under this stress.
    pub fn none(stress: &Vector6<f64>, compliance: f64) -> Self {
        // The stress has the principal axes of a strain with twice its shear components.
        let tensor = voigt::stress_tensor(stress);
        let frame = Frame::GLOBAL.follow(&voigt::strain_vector(&tensor));
        let rows = frame.axes();
        let axes = std::array::from_fn(|i| {
            Axis::elastic((rows.row(i) * tensor).dot(&rows.row(i)), compliance)
        });
        Self { frame, axes, ..Self::UNLOADED }
    }

    /// The same for a plane stress, without the detour through three dimensions.
    #[inline]
    pub fn none_in_plane(stress: &Vector6<f64>, compliance: f64) -> Self {
        let like_strain = Vector3::new(stress[0], stress[1], 2.0 * stress[3]);
        let plane = PlaneFrame::GLOBAL.follow(&like_strain);
        let principal = plane.local_strain(&like_strain);
        let axes = [principal[0], principal[1], 0.0].map(|s| Axis::elastic(s, compliance));
        Self { frame: Frame::Plane(plane), axes, ..Self::UNLOADED }
    }

    /// The history of a plane frame, renumbered for a `frame` that has left the plane: the history
    /// of z goes to the axis that is nearest to z.
    pub fn renumbered_for(&self, frame: &Frame) -> Self {
        let order = match frame.axes().column(2).iamax() {
            0 => [2, 0, 1],
            1 => [0, 2, 1],
            _ => [0, 1, 2],
        };
        let rows = self.frame.axes();
        let frame = Frame::from_axes(Matrix3::from_fn(|i, j| rows[(order[i], j)]));
        Self { frame, axes: order.map(|i| self.axes[i]), ..*self }
    }
}
