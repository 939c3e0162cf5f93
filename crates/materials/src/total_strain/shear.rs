//! The shear stiffness that is left along a fixed crack.

use super::curve::{check_factors, interpolate};
use super::state::Opening;
use crate::{MaterialError, concrete::Concrete, require};

/// The share β of the shear modulus that a fixed crack keeps: τ = β G γ, with β at least 10⁻⁴.
///
/// It follows the largest strain ε across the crack so far, at which the secant modulus is μ E.
/// Of two cracks that share a shear component, the weaker governs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum ShearRetention {
    /// β = μ. It leaves next to no aggregate interlock.
    Damage,
    /// β = μ (1 + ν) / (1 + μ ν): Poisson's ratio falls together with the modulus.
    DamageWithPoisson,
    /// A constant β. From 0.01 to 0.2 is usual; larger values lock, and overrate the strength.
    Constant(f64),
    /// β = 1 − 2 w / d, with w the largest crack width so far.
    AggregateSize {
        /// The mean size d of the aggregate.
        mean_size: f64,
    },
    /// Al-Mahaidi (1979): β = 0.4 ft / (E ε).
    AlMahaidi,
    /// Straight lines through (ε, β) points. The end values hold beyond them.
    Table(Vec<(f64, f64)>),
}

/// The least β, which keeps the stiffness positive definite.
pub(super) const LEAST_RETENTION: f64 = 1e-4;

impl ShearRetention {
    /// β for one direction.
    #[inline(always)]
    pub(super) fn factor(&self, opening: &Opening, concrete: &Concrete) -> f64 {
        self.factor_and_slope(opening, 0.0, concrete).0
    }

    /// β, and dβ/dε for a crack that opens along an envelope of the given `slope`.
    #[inline(always)]
    pub(super) fn factor_and_slope(
        &self,
        opening: &Opening,
        slope: f64,
        concrete: &Concrete,
    ) -> (f64, f64) {
        if !opening.is_cracked() {
            return (1.0, 0.0);
        }
        let (modulus, nu, strain) = (concrete.modulus(), concrete.poisson_ratio(), opening.reach);
        let mu = opening.secant / modulus;
        let mu_slope = (slope / modulus - mu) / strain;
        let (factor, slope) = match *self {
            Self::Damage => (mu, mu_slope),
            Self::DamageWithPoisson => {
                let below = 1.0 + mu * nu;
                (mu * (1.0 + nu) / below, mu_slope * (1.0 + nu) / (below * below))
            }
            Self::Constant(factor) => (factor, 0.0),
            Self::AggregateSize { mean_size } => {
                let rate = 2.0 * opening.band_width / mean_size;
                (1.0 - rate * strain * (1.0 - mu), -rate * (1.0 - slope / modulus))
            }
            Self::AlMahaidi => {
                let factor = 0.4 * concrete.tensile_strength() / (modulus * strain);
                if factor > 1.0 { (1.0, 0.0) } else { (factor, -factor / strain) }
            }
            Self::Table(ref points) => interpolate(points, strain),
        };
        if factor < LEAST_RETENTION { (LEAST_RETENTION, 0.0) } else { (factor, slope) }
    }

    pub(super) fn validate(&self) -> Result<(), MaterialError> {
        const NAME: &str = "shear_retention";
        match self {
            Self::Constant(factor) => require::between(NAME, *factor, 0.0, 1.0).map(drop),
            Self::AggregateSize { mean_size } => {
                require::positive("mean_size", *mean_size).map(drop)
            }
            Self::Table(points) => check_factors(NAME, points),
            Self::Damage | Self::DamageWithPoisson | Self::AlMahaidi => Ok(()),
        }
    }
}
