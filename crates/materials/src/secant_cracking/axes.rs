//! Strain, stress and stiffness along the principal axes.

use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};

use super::curve;
use crate::{Stiffness, concrete::Concrete};

/// A plane strain in its principal axes.
pub(super) struct Principal {
    /// The major strain and the minor one.
    pub strains: Vector2<f64>,
    /// Half their difference.
    pub radius: f64,
    pub cos: f64,
    pub sin: f64,
    /// Turns a strain into those axes.
    pub to_principal: Matrix3<f64>,
}

impl Principal {
    pub(super) fn of(strain: &Vector3<f64>) -> Self {
        let (mean, half_gap) = ((strain.x + strain.y) / 2.0, (strain.x - strain.y) / 2.0);
        let radius = half_gap.hypot(strain.z / 2.0);
        // The cosine and sine of twice the angle from x to the major axis.
        let (cos, sin) =
            if radius > 0.0 { (half_gap / radius, strain.z / (2.0 * radius)) } else { (1.0, 0.0) };
        let to_principal = Matrix3::from_rows(&[
            (Vector3::new(1.0 + cos, 1.0 - cos, sin) / 2.0).transpose(),
            (Vector3::new(1.0 - cos, 1.0 + cos, -sin) / 2.0).transpose(),
            Vector3::new(-sin, sin, cos).transpose(),
        ]);
        Self { strains: Vector2::new(mean + radius, mean - radius), radius, cos, sin, to_principal }
    }
}

/// Concrete along its principal axes.
pub(super) struct Axes {
    /// The strains at which the uniaxial curve gives the stresses.
    pub strains: Vector2<f64>,
    pub stresses: Vector2<f64>,
    pub slopes: Vector2<f64>,
    /// ν / E₀.
    pub coupling: f64,
}

impl Axes {
    /// Solves uᵢ − ν σ(uⱼ) / E₀ = εᵢ by Newton's method, which contracts for any ν below one half.
    pub(super) fn solve(concrete: &Concrete, principal: Vector2<f64>) -> Self {
        const MAX_ITERATIONS: usize = 50;
        let coupling = concrete.poisson_ratio() / curve::largest_modulus(concrete);
        let at = |strains: Vector2<f64>| {
            let [major, minor] = [strains.x, strains.y].map(|u| curve::uniaxial(concrete, u));
            let (stresses, slopes) =
                (Vector2::new(major.0, minor.0), Vector2::new(major.1, minor.1));
            Self { strains, stresses, slopes, coupling }
        };
        let mut axes = at(principal);
        for _ in 0..MAX_ITERATIONS {
            let residual = principal + axes.stresses.yx() * coupling - axes.strains;
            if residual.amax() <= 4.0 * f64::EPSILON * principal.amax() {
                break;
            }
            axes = at(axes.strains + axes.spread(axes.slopes) * residual);
        }
        axes
    }

    /// ∂u/∂ε for the given uniaxial moduli.
    fn spread(&self, moduli: Vector2<f64>) -> Matrix2<f64> {
        let ratios = moduli * self.coupling;
        Matrix2::new(1.0, ratios.y, ratios.x, 1.0) / (1.0 - ratios.x * ratios.y)
    }

    /// The stiffness in the principal axes, whose strains are 2 `radius` apart.
    pub(super) fn matrix(&self, kind: Stiffness, radius: f64) -> Matrix3<f64> {
        /// The share of the secant below which a positive definite stiffness does not fall.
        const LEAST_SHARE: f64 = 0.1;
        let secants = Vector2::from_fn(|i, _| match self.strains[i] {
            strain if strain.abs() < 1e-100 => self.slopes[i],
            strain => self.stresses[i] / strain,
        });
        let moduli = match kind {
            Stiffness::Tangent => self.slopes,
            Stiffness::PositiveDefinite => self.slopes.sup(&(secants * LEAST_SHARE)),
            _ => secants,
        };
        let normal = Matrix2::from_diagonal(&moduli) * self.spread(moduli);
        let mut shear = match radius > 1e-9 * self.strains.amax() {
            true => (self.stresses.x - self.stresses.y) / (4.0 * radius),
            false => (normal.m11 - normal.m12) / 2.0,
        };
        if kind != Stiffness::Tangent {
            shear = shear.max(LEAST_SHARE * secants.min() / 2.0);
        }
        Matrix3::new(normal.m11, normal.m12, 0.0, normal.m21, normal.m22, 0.0, 0.0, 0.0, shear)
    }
}
