//! The relation between stress and strain before the first crack.

use nalgebra::{Matrix6, Vector6};
use serde::{Deserialize, Serialize};

use super::{
    envelope::{Envelope, Octahedral, UNIT, contract},
    root,
};

/// The two constants of an isotropic stiffness.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Moduli {
    pub bulk: f64,
    pub shear: f64,
}

impl Moduli {
    pub fn lame(&self) -> f64 {
        self.bulk - 2.0 * self.shear / 3.0
    }

    /// M = λ + 2G.
    pub fn constrained(&self) -> f64 {
        self.lame() + 2.0 * self.shear
    }

    pub fn stress(&self, strain: &Vector6<f64>) -> Vector6<f64> {
        tensor_components(strain) * (2.0 * self.shear) + UNIT * (self.lame() * strain.dot(&UNIT))
    }

    pub fn matrix(&self) -> Matrix6<f64> {
        Matrix6::from_diagonal(&(UNIT.add_scalar(1.0) * self.shear))
            + UNIT * UNIT.transpose() * self.lame()
    }
}

/// A strain with its shear components halved, so that it can be treated like a stress.
fn tensor_components(strain: &Vector6<f64>) -> Vector6<f64> {
    strain.component_mul(&(UNIT.add_scalar(1.0) / 2.0))
}

/// The fitted curves, under the symbols of Kotsovos and Pavlović. With x = p / fc, y = τ / fc:
///
/// ```text
/// Ks = Ke / (1 + A x^(b−1))    Gs = Ge / (1 + C y^(d−1))    p_id = fc k y^n / (1 + l x^m)
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Intact {
    pub envelope: Envelope,
    /// Ke and Ge.
    pub initial: Moduli,
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
    pub k: f64,
    pub l: f64,
    pub m: f64,
    pub n: f64,
}

impl Intact {
    /// The strengths, in MPa, that the curves were fitted to.
    pub const FITTED: std::ops::RangeInclusive<f64> = 15.0..=65.0;

    /// `megapascal` is the value of 1 MPa in the units of the strength.
    pub fn new(strength: f64, megapascal: f64) -> Self {
        let fc = (strength / megapascal).clamp(*Self::FITTED.start(), *Self::FITTED.end());
        let excess = (fc - 31.7).max(0.0);
        let (d, m, n) = if excess > 0.0 {
            (2.7, -3.531 + 0.0352 * fc, 0.3124 + 0.0217 * fc)
        } else {
            (2.12 + 0.0183 * fc, -2.415, 1.0)
        };
        Self {
            envelope: Envelope { strength },
            initial: Moduli {
                bulk: megapascal * (11_000.0 + 3.2 * fc * fc),
                shear: megapascal * (9224.0 + 136.0 * fc + 3296e-15 * fc.powf(8.273)),
            },
            a: 0.516 / (1.0 + 0.0027 * excess.powf(2.397)),
            b: 2.0 + 1.81e-8 * fc.powf(4.461),
            c: 3.573 / (1.0 + 0.0134 * excess.powf(1.414)),
            d,
            k: 4.0 / (1.0 + 1.087 * (fc - 15.0).powf(0.23)),
            l: 0.222 + 0.01086 * fc - 0.000122 * fc * fc,
            m,
            n,
        }
    }

    /// Ks and Kt. Above p = 2 fc the curve goes on straight, and in tension it is linear.
    pub fn bulk_moduli(&self, pressure: f64) -> (f64, f64) {
        let (x, initial) = (pressure / self.envelope.strength, self.initial.bulk);
        if x <= 0.0 {
            return (initial, initial);
        }
        let softening = self.a * x.min(2.0).powf(self.b - 1.0);
        let secant = softening * (self.b - (self.b - 1.0) * (2.0 / x).min(1.0));
        (initial / (1.0 + secant), initial / (1.0 + self.b * softening))
    }

    /// Gs and Gt.
    pub fn shear_moduli(&self, shear: f64) -> (f64, f64) {
        let softening = self.c * (shear / self.envelope.strength).powf(self.d - 1.0);
        (self.initial.shear / (1.0 + softening), self.initial.shear / (1.0 + self.d * softening))
    }

    /// p_id, the pressure that would compact the concrete as much as the shear stress does.
    pub fn internal_pressure(&self, pressure: f64, shear: f64) -> f64 {
        self.confined_internal_pressure(shear) * self.confinement(pressure)
    }

    fn confined_internal_pressure(&self, shear: f64) -> f64 {
        self.envelope.strength * self.k * (shear / self.envelope.strength).powf(self.n)
    }

    fn confinement(&self, pressure: f64) -> f64 {
        let x = pressure / self.envelope.strength;
        if x > 0.0 { 1.0 / (1.0 + self.l * x.powf(self.m)) } else { 0.0 }
    }

    fn capped_shear(&self, at: &Octahedral) -> f64 {
        self.envelope.capped(at.pressure, at.shear, || at.lode_angle())
    }

    /// Kt and Gt at a stress.
    pub fn tangent_moduli(&self, stress: &Vector6<f64>) -> Moduli {
        let at = Octahedral::of(stress);
        let shear = self.shear_moduli(self.capped_shear(&at)).1;
        Moduli { bulk: self.bulk_moduli(at.pressure).1, shear }
    }

    /// The tangent of loading, less the internal pressure, which would make it unsymmetric.
    pub fn loading_matrix(&self, stress: &Vector6<f64>) -> Matrix6<f64> {
        let at = Octahedral::of(stress);
        let capped = self.capped_shear(&at);
        let (secant, tangent) = self.shear_moduli(capped);
        let mut matrix = Moduli { bulk: self.bulk_moduli(at.pressure).1, shear: secant }.matrix();
        if capped == at.shear && at.shear > 0.0 {
            let direction = at.deviator / at.shear;
            matrix += direction * direction.transpose() * (2.0 * (tangent - secant) / 3.0);
        }
        matrix
    }

    /// ε = s / (2 Gs) − (p + p_id) / (3 Ks) I, under first loading.
    pub fn strain(&self, stress: &Vector6<f64>) -> Vector6<f64> {
        let at = Octahedral::of(stress);
        let shear = self.capped_shear(&at);
        let compaction = (at.pressure + self.internal_pressure(at.pressure, shear))
            / (3.0 * self.bulk_moduli(at.pressure).0);
        let engineering = Vector6::repeat(2.0) - UNIT;
        at.deviator.component_mul(&engineering) / (2.0 * self.shear_moduli(shear).0)
            - UNIT * compaction
    }

    /// The inverse of [`strain`](Self::strain). It splits into one equation for τ and one for p.
    pub fn stress(&self, strain: &Vector6<f64>) -> Vector6<f64> {
        let at = Octahedral::of(&tensor_components(strain));
        let shear = self.shear_at(at.shear);
        let capped = |pressure| self.envelope.capped(pressure, shear, || at.lode_angle());
        let (compaction, linear) = (at.pressure, 3.0 * self.initial.bulk * at.pressure);
        let pressure_with = |internal: &dyn Fn(f64) -> f64| {
            root(|p| p + internal(p) - 3.0 * self.bulk_moduli(p).0 * compaction, linear)
        };
        let mut pressure = linear;
        if compaction > 0.0 {
            let confined = self.confined_internal_pressure(shear);
            pressure = pressure_with(&|p| confined * self.confinement(p));
        }
        let mut used = capped(pressure);
        if compaction > 0.0 && used < shear {
            pressure = pressure_with(&|p| self.internal_pressure(p, capped(p)));
            used = capped(pressure);
        }
        at.deviator * (2.0 * self.shear_moduli(used).0) - UNIT * pressure
    }

    /// The uniaxial compression at a `shortening` under first loading, or `most` if that is less.
    pub fn compression(&self, shortening: f64, most: f64) -> f64 {
        let excess = |stress: f64| -self.strain(&Vector6::ith(0, -stress))[0] - shortening;
        if excess(most) > 0.0 { root(excess, most) } else { most }
    }

    /// Solves τ (1 + C y^(d−1)) = 2 Ge γ. The left side is convex, so Newton's method is safe.
    fn shear_at(&self, octahedral_strain: f64) -> f64 {
        let linear = 2.0 * self.initial.shear * octahedral_strain;
        let mut shear = linear;
        for _ in 0..200 {
            let softening = self.c * (shear / self.envelope.strength).powf(self.d - 1.0);
            let step = (shear * (1.0 + softening) - linear) / (1.0 + self.d * softening);
            shear -= step;
            if step <= 1e-7 * shear {
                break;
            }
        }
        shear
    }

    /// The stress after a strain `increment`, and whether that loads the point.
    ///
    /// Below the `largest_shear` stress so far the response has the initial moduli. The rest of
    /// the increment follows the curves from where it reaches that stress.
    pub fn advance(
        &self,
        stress: &Vector6<f64>,
        largest_shear: f64,
        increment: &Vector6<f64>,
    ) -> (Vector6<f64>, bool) {
        let change = self.initial.stress(increment);
        // Under a hydrostatic stress both shears are round-off, which must not count as unloading.
        let round_off = 1e-10 * largest_shear.max(stress.amax());
        if Octahedral::of(&(stress + change)).shear < largest_shear - round_off {
            return (stress + change, false);
        } else if *increment == Vector6::zeros() {
            return (*stress, true);
        }
        // The larger root of |s + share Δs|² = 3 τ_max².
        let (s, ds) = (Octahedral::of(stress).deviator, Octahedral::of(&change).deviator);
        let (a, b) = (contract(&ds, &ds), contract(&s, &ds));
        let c = contract(&s, &s) - 3.0 * largest_shear * largest_shear;
        let mut share = 0.0;
        if a > 1e-20 * change.norm_squared() {
            share = (((b * b - a * c).max(0.0).sqrt() - b) / a).clamp(0.0, 1.0);
        }
        (self.stress(&(self.strain(&(stress + change * share)) + increment * (1.0 - share))), true)
    }
}
