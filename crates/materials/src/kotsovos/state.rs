//! The history of one point.

use nalgebra::{Matrix3, Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::{EventTiming, intact::Moduli};
use crate::voigt;

/// The history of one point of [`Kotsovos`](super::Kotsovos) concrete.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct KotsovosState {
    pub(super) stress: Vector6<f64>,
    pub(super) strain: Vector6<f64>,
    /// The largest octahedral shear stress so far.
    pub(super) largest_shear: f64,
    /// The tangent moduli at the first failure, which stay for good. `None` until then.
    pub(super) frozen: Option<Moduli>,
    /// Oldest first.
    pub(super) cracks: [Option<FixedCrack>; 3],
    /// The principal axes, as rows, at the third crack or at crushing.
    pub(super) last_frame: Matrix3<f64>,
    pub(super) is_crushed: bool,
    /// Whether events have changed the stress since the solver last saw it.
    pub(super) is_unsettled: bool,
    /// Rises with each update that closes, reopens or scales by much, and falls with the others.
    pub(super) unrest: u16,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct FixedCrack {
    pub normal: Vector3<f64>,
    /// The total normal strain when it last opened.
    pub opening_strain: f64,
    /// Only for reporting a width. Zero if the context has none.
    pub band_width: f64,
    pub is_open: bool,
    /// The elastic part of `opening_strain`, which went with the stress that it released.
    #[serde(default)]
    pub released_strain: f64,
}

impl FixedCrack {
    /// The total normal strain at which its faces meet. As published they meet sooner, which gains
    /// strength in cycles.
    pub fn closing_strain(&self, timing: EventTiming) -> f64 {
        match timing {
            EventTiming::AfterEquilibrium => (self.opening_strain - self.released_strain).min(0.0),
            EventTiming::Immediate => self.opening_strain.min(0.0),
        }
    }
}

impl KotsovosState {
    /// Whether it is not crushed, and no crack is open.
    pub(super) fn is_whole(&self) -> bool {
        !self.is_crushed && self.cracks.iter().flatten().all(|crack| !crack.is_open)
    }

    pub(super) fn strain_along(&self, direction: &Vector3<f64>) -> f64 {
        direction.dot(&(voigt::strain_tensor(&self.strain) * direction))
    }

    pub(super) fn stress_along(&self, direction: &Vector3<f64>) -> f64 {
        direction.dot(&(voigt::stress_tensor(&self.stress) * direction))
    }
}
