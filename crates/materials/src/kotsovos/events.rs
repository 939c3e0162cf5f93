//! What makes the stress jump: closing, reopening, cracking, crushing and scaling.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::Vector6;

use super::{
    EventTiming, KotsovosState,
    cracks::{CrackFrame, uniaxial},
    envelope::contract,
    intact::{Intact, Moduli},
    state::FixedCrack,
};
use crate::{Context, voigt};

/// The cosine of the least angle between two cracks, 45°.
const THRESHOLD: f64 = FRAC_1_SQRT_2;
/// The share of the strength up to which a principal stress does not count as tension. Without
/// it, round-off would choose between splitting and crushing in uniaxial compression.
const NO_TENSION: f64 = 1e-6;

impl KotsovosState {
    /// Takes the normal stresses off the open cracks.
    pub(super) fn release(&mut self) {
        self.stress = CrackFrame::of_open_cracks(self).release(&self.stress);
    }

    /// Closes the cracks that are shortened, and reopens those that are pulled.
    pub(super) fn close_and_reopen(
        &mut self,
        intact: &Intact,
        moduli: &Moduli,
        timing: EventTiming,
    ) {
        let gap =
            |crack: &FixedCrack| self.strain_along(&crack.normal) - crack.closing_strain(timing);
        let overlaps = self.cracks.map(|crack| {
            crack.filter(|crack| crack.is_open).map(|crack| gap(&crack)).filter(|&gap| gap < 0.0)
        });
        let closing = overlaps.map(|overlap| overlap.is_some());
        let mut has_changed = closing.contains(&true);
        if has_changed {
            self.stress += match timing {
                EventTiming::Immediate => self.published_contact(moduli, closing),
                EventTiming::AfterEquilibrium => self.continuous_contact(intact, moduli, overlaps),
            };
        }
        for (index, closes) in closing.into_iter().enumerate() {
            let Some(mut crack) = self.cracks[index] else { break };
            if closes {
                crack.is_open = false;
            } else if !crack.is_open && self.stress_along(&crack.normal) > 0.0 {
                (crack.is_open, has_changed) = (true, true);
                crack.opening_strain = self.strain_along(&crack.normal);
                crack.released_strain = self.stress_along(&crack.normal) / moduli.constrained();
            }
            self.cracks[index] = Some(crack);
        }
        if has_changed {
            self.release();
        }
    }

    /// The stress of the total strains across the closing cracks, with the other axes free.
    fn published_contact(&self, moduli: &Moduli, closing: [bool; 3]) -> Vector6<f64> {
        let frame = CrackFrame::of(self, closing);
        let axes = (0..frame.count).map(|index| frame.axis(index));
        let sum: f64 = axes.clone().map(|axis| self.strain_along(&axis)).sum();
        let coupling = condensed_lame(moduli, 3 - frame.count) * sum;
        axes.map(|axis| uniaxial(&axis, 2.0 * moduli.shear * self.strain_along(&axis) + coupling))
            .sum()
    }

    /// The stress of each closing crack's overlap alone. It starts from zero, so that closing
    /// feeds no energy into a cycle of closing and reopening.
    fn continuous_contact(
        &self,
        intact: &Intact,
        moduli: &Moduli,
        overlaps: [Option<f64>; 3],
    ) -> Vector6<f64> {
        let modulus = young(moduli);
        let contact = |i: usize| Some(uniaxial(&self.cracks[i]?.normal, modulus * overlaps[i]?));
        let linear: Vector6<f64> = (0..3).filter_map(contact).sum();
        // A long step must not end above the curve of first loading.
        let size = contract(&linear, &linear).sqrt();
        if size > 0.0 { linear * (intact.compression(size / modulus, size) / size) } else { linear }
    }

    /// Brings the stress within the envelope. Returns whether that cracked or crushed the point.
    pub(super) fn meet_envelope(&mut self, intact: &Intact, context: &Context) -> bool {
        let mut has_failed = false;
        // Each round ends the loop, or adds one of the three cracks.
        while !intact.envelope.contains(&self.stress) {
            let moduli = *self.frozen.get_or_insert_with(|| intact.tangent_moduli(&self.stress));
            let (values, axes) = voigt::principal(&voigt::stress_tensor(&self.stress));
            let normal = axes.row(0).transpose();
            let is_pulled = values[0] > NO_TENSION * intact.envelope.strength;
            let cracks = self.cracks.iter().flatten();
            let count = cracks.clone().count();
            if !is_pulled && cracks.clone().all(|crack| !crack.is_open) {
                (self.stress, self.last_frame, self.is_crushed) = (Vector6::zeros(), axes, true);
                return true;
            }
            let is_apart = cracks.clone().all(|c| c.normal.dot(&normal).abs() <= THRESHOLD);
            if !(is_pulled && count < 3 && is_apart) {
                self.stress *= intact.envelope.scale(&self.stress);
                break;
            }
            self.cracks[count] = Some(FixedCrack {
                normal,
                opening_strain: self.strain_along(&normal),
                band_width: context.band_width(&normal).unwrap_or(0.0),
                is_open: true,
                released_strain: values[0] / moduli.constrained(),
            });
            if count == 2 {
                // A uniaxial stress has no axes of its own within the crack, so the second crack
                // supplies them.
                let is_uniaxial = values[1] - values[2] <= NO_TENSION * intact.envelope.strength;
                let frame =
                    if is_uniaxial { CrackFrame::of(self, [false, true, true]).axes } else { axes };
                (self.stress, self.last_frame) = (Vector6::zeros(), frame);
            }
            self.release();
            has_failed = true;
        }
        has_failed
    }
}

fn young(moduli: &Moduli) -> f64 {
    2.0 * moduli.shear + condensed_lame(moduli, 2)
}

/// Lamé's λ between the other axes, when `free` axes carry no stress.
fn condensed_lame(moduli: &Moduli, free: usize) -> f64 {
    2.0 * moduli.shear * moduli.lame() / (2.0 * moduli.shear + free as f64 * moduli.lame())
}
