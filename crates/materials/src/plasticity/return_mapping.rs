//! The backward-Euler return that every surface shares.
//!
//! For a given plastic multiplier, each [`Surface`] gives the stress in closed form, edges and
//! apex included. What is left is one scalar equation, σeq = σy, which a bracketed search always
//! solves. So there is no set of active surfaces to guess.

use std::cell::Cell;

use nalgebra::{Matrix3, Vector3};

use super::Surface;
use super::principal::{Moduli, ROUND_OFF, Return};
use super::root::falling_root;

/// A surface, and its strength in this step.
pub(crate) struct Mechanism<'a> {
    surface: Surface,
    moduli: Moduli,
    /// σy and its slope, for a growth of κ.
    pub strength: &'a dyn Fn(f64) -> (f64, f64),
    /// σy at the start of the step.
    initial_strength: f64,
    /// Its place in [`Return::hardening`].
    pub index: usize,
    /// The last plastic multiplier, from which the next search starts.
    multiplier: Cell<f64>,
}

impl<'a> Mechanism<'a> {
    #[inline]
    pub fn new(
        surface: Surface,
        moduli: Moduli,
        strength: &'a dyn Fn(f64) -> (f64, f64),
        index: usize,
    ) -> Self {
        Self {
            surface,
            moduli,
            strength,
            initial_strength: strength(0.0).0,
            index,
            multiplier: Cell::new(0.0),
        }
    }

    /// Whether the sorted principal stresses lie inside the surface, or on it.
    #[inline]
    pub fn admits(&self, stress: &Vector3<f64>) -> bool {
        self.surface.normal(stress).dot(stress) <= self.initial_strength * (1.0 + 1e-12)
    }

    /// For Rankine's surface in plane stress: the crack strain if nothing else yields, given the
    /// principal trial stresses in the plane. The next return starts from it.
    pub fn guess_in_plane(&self, major: f64, minor: f64) -> f64 {
        let (shear, lame) = (self.moduli.shear, self.moduli.lame());
        let coupling = 2.0 * shear * lame / (lame + 2.0 * shear);
        let sample = |strain: f64| {
            let (one, two) = (2.0 * shear + coupling, shear + coupling);
            let (face, edge) = (major - one * strain, (major + minor) / 2.0 - two * strain);
            let (stress, modulus) = if face >= edge { (face, one) } else { (edge, two) };
            let (strength, slope) = (self.strength)(strain);
            (stress - strength, -modulus - slope, strain)
        };
        self.multiplier.set(falling_root(0.0, major / shear, ROUND_OFF * major, sample).2);
        self.multiplier.get()
    }

    /// Returns sorted trial stresses to the surface.
    ///
    /// `inner` is the return to a second surface, applied after this one's flow. That solves the
    /// corner exactly if this surface is Rankine's: an isotropic return keeps the order of the
    /// principal stresses and their ties, and Rankine's flow depends on nothing else.
    pub fn project(&self, trial: &Vector3<f64>, inner: impl Fn(&Vector3<f64>) -> Return) -> Return {
        // No return raises the largest stress, so `inner` cannot make Rankine's surface active.
        if self.admits(trial) {
            return inner(trial);
        }
        let sample = |multiplier: f64| {
            self.multiplier.set(multiplier);
            let relaxed = self.surface.relax(&self.moduli, trial, multiplier);
            let result = inner(&relaxed.stress);
            let plastic_strain = self.moduli.strain(&(trial - relaxed.stress));
            let (growth, growth_by_strain) = self.surface.hardening(&plastic_strain);
            let (strength, slope) = (self.strength)(growth);
            let normal = self.surface.normal(&result.stress);
            let hardening = self.moduli.strain(&growth_by_strain) * slope;
            // The gradient of f by the relaxed stress, through σeq and through κ.
            let gradient = result.jacobian.tr_mul(&normal) + hardening;
            let parts = (relaxed, result, growth, gradient, hardening);
            (normal.dot(&result.stress) - strength, gradient.dot(&relaxed.by_multiplier), parts)
        };
        let scale = trial.amax();
        let (_, slope, (relaxed, mut result, growth, gradient, hardening)) = falling_root(
            self.multiplier.get(),
            scale / self.moduli.shear,
            ROUND_OFF * scale,
            sample,
        );
        if self.multiplier.get() == 0.0 {
            return result;
        }
        // The multiplier follows the trial stress so that f stays zero.
        let mut by_trial: Matrix3<f64> = relaxed.by_trial;
        if slope < 0.0 {
            let f_by_trial = relaxed.by_trial.tr_mul(&gradient) - hardening;
            by_trial -= relaxed.by_multiplier * (f_by_trial / slope).transpose();
        }
        result.jacobian *= by_trial;
        result.hardening[self.index] = growth;
        result
    }
}
