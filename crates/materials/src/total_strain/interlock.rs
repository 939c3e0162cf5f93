//! Aggregate interlock: the stresses that rough crack faces put on each other as they slide.

use nalgebra::{Matrix6, Vector6};

use super::TotalStrainCrack;
use super::state::{Damage, Opening};
use super::update::pairs;
use crate::concrete::Concrete;

/// The law of contact across a fixed crack. It acts beside the [`ShearRetention`](super::ShearRetention).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interlock {
    /// The faces never touch.
    None,
    /// The contact density model (Li, Maekawa & Okamura 1989). With ψ the ratio of slip to opening,
    ///
    /// τ = f ψ² / (1 + ψ²),  σ = −f (arctan ψ − ψ / (1 + ψ²)),
    ///
    /// so a crack that slides is also wedged open. Both are the gradient of the convex energy
    /// f (γ − ε arctan ψ), with ψ = γ/ε. The band width cancels in ψ.
    ///
    /// A tight crack has the model's own capacity. It falls with the largest crack width w so far:
    ///
    /// f = 3.83 fc^⅓ · 0.31 / (0.31 + x) · (1 − x),  x = 24 w / (d + 16) ≤ 1,
    ///
    /// in MPa and mm. The fraction is that of Vecchio & Collins (1986). The aggregate size d fades
    /// to zero from fc = 60 to 70, as cracks come to run through the aggregate (Bentz, Vecchio &
    /// Collins 2006).
    ///
    /// Three things are our own. The factor 1 − x lets the faces part for good, at 1.3 mm for
    /// d = 16. f is multiplied by 1 − β, the share of the section that has let go. And ε has
    /// √fc/(0.31 G) added, so that a tight crack is no stiffer than whole concrete. f is always
    /// that of the last accepted state. The fraction agrees with OOFEM 3.0; the rest had no source
    /// to be compared with.
    ContactDensity,
}

/// The empirical constants of interlock, in the units of the concrete.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Roughness {
    /// f at no width.
    strength: f64,
    /// d + 16 mm.
    size: f64,
    /// What ε has added.
    least_opening: f64,
}

impl Roughness {
    pub fn of(concrete: &Concrete) -> Self {
        let (fc, units) = (concrete.megapascals(), concrete.units());
        let aggregate = concrete.aggregate_size() * ((70.0 - fc) / 10.0).clamp(0.0, 1.0);
        Self {
            strength: 3.83 * fc.cbrt() * units.megapascal(),
            size: aggregate + 16.0 * units.millimetre(),
            least_opening: fc.sqrt() * units.megapascal() / (0.31 * concrete.shear_modulus()),
        }
    }
}

/// The contact of one crack, in the local axes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Contact {
    capacity: f64,
    /// The shear strains (01, 12, 20) that slide along this crack, over their resultant γ.
    direction: [f64; 3],
    /// Whether two components do, so that the direction of sliding can turn within the crack.
    can_turn: bool,
    /// ψ.
    ratio: f64,
    /// ε, and its first two derivatives by the normal strain.
    opening: [f64; 3],
}

impl TotalStrainCrack {
    /// The contact of each crack that slides. Of two cracks, the weaker takes the slip they share.
    #[inline(always)]
    pub(super) fn contacts<const N: usize>(
        &self,
        old: &Damage,
        normal_strains: &[f64; N],
        shear_strains: &[f64; 3],
        mut visit: impl FnMut(usize, &Contact),
    ) {
        if self.interlock == Interlock::None || !old.frozen {
            return;
        }
        let stiffness = |i: usize| {
            let opening = &old.axes[i].opening;
            if opening.is_cracked() { opening.secant } else { f64::INFINITY }
        };
        // In the plane there is only one slip, so one crack at most has any.
        let weaker = usize::from(N == 2 && stiffness(0) > stiffness(1));
        for axis in if N == 2 { weaker..weaker + 1 } else { 0..N } {
            if !old.axes[axis].opening.is_cracked() {
                continue;
            }
            let (mut slip, mut components) = ([0.0; 3], 0);
            for (k, (i, j)) in pairs::<N>() {
                if N == 2 || axis == if stiffness(i) <= stiffness(j) { i } else { j } {
                    slip[k] = shear_strains[k];
                    components += 1;
                }
            }
            let resultant =
                if N == 2 { slip[0].abs() } else { slip.iter().map(|s| s * s).sum::<f64>().sqrt() };
            if resultant > 0.0 {
                let opening = self.effective_opening(normal_strains[axis]);
                let capacity = self.interlock_capacity(&old.axes[axis].opening);
                let direction = match N {
                    2 => [1.0_f64.copysign(slip[0]), 0.0, 0.0],
                    _ => slip.map(|slip| slip / resultant),
                };
                visit(
                    axis,
                    &Contact {
                        capacity,
                        direction,
                        can_turn: components == 2,
                        ratio: resultant / opening[0],
                        opening,
                    },
                );
            }
        }
    }

    #[inline(always)]
    fn interlock_capacity(&self, opening: &Opening) -> f64 {
        let width = opening.band_width * opening.reach * (1.0 - opening.secant * self.compliance);
        let released = 1.0 - self.shear_retention.factor(opening, &self.concrete);
        let parted = (24.0 * width / self.roughness.size).min(1.0);
        released * self.roughness.strength * 0.31 / (0.31 + parted) * (1.0 - parted)
    }

    /// ε and its derivatives. It stays positive, and smooth, as the crack closes.
    #[inline(always)]
    fn effective_opening(&self, strain: f64) -> [f64; 3] {
        let least = self.roughness.least_opening;
        if strain >= 0.0 {
            return [least + strain, 1.0, 0.0];
        }
        let share = least / (least - strain);
        [least * share, share * share, 2.0 * share.powi(3) / least]
    }
}

impl Contact {
    /// The normal stress, and the shear stresses (01, 12, 20).
    #[inline(always)]
    pub fn stresses(&self) -> (f64, [f64; 3]) {
        let shear = self.capacity * self.ratio * self.ratio / (1.0 + self.ratio * self.ratio);
        (-self.wedging() * self.opening[1], self.direction.map(|share| share * shear))
    }

    #[inline(always)]
    fn wedging(&self) -> f64 {
        self.capacity * (self.ratio.atan() - self.ratio / (1.0 + self.ratio * self.ratio))
    }

    /// Adds the derivatives of the stresses to a local stiffness: exact, or made positive
    /// semi-definite.
    pub fn add_stiffness(&self, axis: usize, is_exact: bool, matrix: &mut Matrix6<f64>) {
        let (psi, [opening, rate, curvature]) = (self.ratio, self.opening);
        let secant = self.capacity * psi / ((1.0 + psi * psi) * opening);
        let tangent = 2.0 * secant / (1.0 + psi * psi);
        let along = Vector6::from_fn(|i, _| if i < 3 { 0.0 } else { self.direction[i - 3] });
        let gradient = along - Vector6::ith(axis, psi * rate);
        *matrix += gradient
            * gradient.transpose()
            * if is_exact { tangent } else { tangent.max(0.1 * secant) };
        if self.can_turn {
            let (first, second) = (axis, (axis + 2) % 3);
            let across = Vector6::ith(3 + first, -self.direction[second])
                + Vector6::ith(3 + second, self.direction[first]);
            *matrix += across * across.transpose() * secant;
        }
        if is_exact {
            matrix[(axis, axis)] -= self.wedging() * curvature;
        }
    }
}
