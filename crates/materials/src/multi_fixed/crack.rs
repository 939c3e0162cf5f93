//! One crack of fixed direction, and its mode I law.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use super::Softening;
use crate::{Crack, CrackStatus};

/// Where a crack stands in its cycle, after Sena-Cruz (2005).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FixedCrackStatus {
    /// Just formed, and not open yet.
    Initiation,
    /// On the softening curve.
    Opening,
    /// On the secant to the origin, narrowing.
    Closing,
    /// Its faces are in contact.
    Closed,
    /// On the secant to the origin, widening.
    Reopening,
    /// Beyond the end of the softening curve.
    FullyOpen,
}

/// One crack of a [`MultiFixedCrack`](super::MultiFixedCrack) point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct FixedCrack {
    pub(super) normal: Vector3<f64>,
    pub(super) strength: f64,
    pub(super) ultimate_strain: f64,
    pub(super) band_width: f64,
    pub(super) strain: f64,
    pub(super) largest_strain: f64,
    /// The stress on the softening curve at the largest strain.
    pub(super) remaining_strength: f64,
    pub(super) shear_strains: [f64; 2],
    pub(super) narrowing: bool,
}

impl FixedCrack {
    /// A crack that has not opened yet, and that takes `energy` per unit area to open fully.
    pub(super) fn new(
        normal: Vector3<f64>,
        strength: f64,
        energy: f64,
        band_width: f64,
        softening: Softening,
    ) -> Self {
        let ultimate_strain = energy / (softening.area(1.0) * strength * band_width);
        let remaining_strength = strength;
        Self {
            normal,
            strength,
            ultimate_strain,
            band_width,
            remaining_strength,
            ..Self::default()
        }
    }

    /// The unit normal.
    pub fn normal(&self) -> Vector3<f64> {
        self.normal
    }

    /// The stress at which it began to open.
    pub fn strength(&self) -> f64 {
        self.strength
    }

    /// Its normal strain.
    pub fn strain(&self) -> f64 {
        self.strain
    }

    /// The normal strain at which it is fully open.
    pub fn ultimate_strain(&self) -> f64 {
        self.ultimate_strain
    }

    /// The magnitude of its shear strain.
    pub fn shear_strain(&self) -> f64 {
        self.shear_strains[0].hypot(self.shear_strains[1])
    }

    /// Where it stands in its cycle.
    pub fn status(&self) -> FixedCrackStatus {
        match self.strain {
            _ if !self.has_opened() => FixedCrackStatus::Initiation,
            strain if strain <= 0.0 => FixedCrackStatus::Closed,
            strain if strain >= self.ultimate_strain => FixedCrackStatus::FullyOpen,
            strain if strain >= self.largest_strain => FixedCrackStatus::Opening,
            _ if self.narrowing => FixedCrackStatus::Closing,
            _ => FixedCrackStatus::Reopening,
        }
    }

    pub(super) fn has_opened(&self) -> bool {
        self.largest_strain > 0.0
    }

    /// The normal and two tangents. The first tangent of a crack across the xy plane lies in it.
    pub(super) fn axes(&self) -> [Vector3<f64>; 3] {
        let away = if self.normal.z.abs() < 0.9 { Vector3::z() } else { Vector3::x() };
        let first = away.cross(&self.normal).normalize();
        [self.normal, first, self.normal.cross(&first)]
    }

    /// The angle to the plane with this normal, from 0 to π/2.
    pub(super) fn angle_to(&self, normal: &Vector3<f64>) -> f64 {
        self.normal.dot(normal).abs().min(1.0).acos()
    }

    /// The stress on the softening curve, and its slope.
    pub(super) fn envelope(&self, softening: Softening, strain: f64) -> (f64, f64) {
        let (share, slope) = softening.at(strain / self.ultimate_strain);
        (self.strength * share, self.strength * slope / self.ultimate_strain)
    }

    /// The slope of unloading. The crack must have opened.
    pub(super) fn secant(&self) -> f64 {
        self.remaining_strength / self.largest_strain
    }

    /// The magnitude of the steepest slope on what is left of the softening curve.
    pub(super) fn steepest_slope(&self, softening: Softening) -> f64 {
        softening.steepest(self.largest_strain / self.ultimate_strain) * self.strength
            / self.ultimate_strain
    }

    /// The energy per unit area that opening has dissipated.
    pub(super) fn consumed_energy(&self, softening: Softening) -> f64 {
        let area = softening.area(self.largest_strain / self.ultimate_strain);
        let work = area * self.strength * self.ultimate_strain;
        self.band_width * (work - self.remaining_strength * self.largest_strain / 2.0)
    }

    /// Moves the crack to a normal strain.
    pub(super) fn open_to(&mut self, softening: Softening, strain: f64) {
        if strain > self.largest_strain {
            self.largest_strain = strain;
            self.remaining_strength = self.envelope(softening, strain).0;
        }
        if strain != self.strain {
            self.narrowing = strain < self.strain;
        }
        self.strain = strain;
    }

    pub(super) fn report(&self) -> Crack {
        let status = match self.status() {
            FixedCrackStatus::Initiation | FixedCrackStatus::Opening => CrackStatus::Opening,
            FixedCrackStatus::Closing | FixedCrackStatus::Reopening => CrackStatus::Unloading,
            FixedCrackStatus::Closed => CrackStatus::Closed,
            FixedCrackStatus::FullyOpen => CrackStatus::FullyOpen,
        };
        Crack::new(self.normal, self.strain, self.band_width, status)
            .with_slip(self.shear_strain() * self.band_width)
    }
}
