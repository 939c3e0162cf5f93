//! Ottosen's failure surface, and the return to a surface of its shape.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_3};

use nalgebra::{Matrix3, Vector3, Vector6};

use crate::plasticity::principal::{Moduli, ROUND_OFF, Return};
use crate::plasticity::root::falling_root;
use crate::{MaterialError, require, voigt};

/// The failure surface of Ottosen (1977), with the parameters of Model Code 1990.
///
/// ```text
/// α J2/fc² + λ √J2/fc + β I1/fc = 1        λ = c1 cos(acos(c2 cos 3θ) / 3)
/// α = 1/(9 k^1.4)    β = 1/(3.7 k^1.1)    c1 = 1/(0.7 k^0.9)    c2 = 1 − 6.8 (k − 0.07)²
/// ```
///
/// k = ft/fc, and the Lode angle θ is 0 in uniaxial tension. The formulas are fits, which give
/// both strengths to 3 % for k ≥ 0.07. Below that they lose a fifth of fc and more, so there
/// β and c1 are solved from the two uniaxial strengths. c2 is capped at 0.9999 to round the edges.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OttosenSurface {
    alpha: f64,
    beta: f64,
    c1: f64,
    c2: f64,
}

/// Sorted principal stresses in cylindrical coordinates: I1, ρ = √(2 J2) and θ.
#[derive(Debug, Clone, Copy)]
struct Polar {
    trace: f64,
    radius: f64,
    angle: f64,
}

impl Polar {
    fn of(s: &Vector3<f64>) -> Self {
        let (x, y) = ((2.0 * s.x - s.y - s.z) / 6f64.sqrt(), (s.y - s.z) * FRAC_1_SQRT_2);
        Self { trace: s.sum(), radius: (x * x + y * y).sqrt(), angle: y.atan2(x) }
    }

    /// The unit vectors along ρ and along θ.
    fn directions(&self) -> (Vector3<f64>, Vector3<f64>) {
        let x = Vector3::new(2.0, -1.0, -1.0) / 6f64.sqrt();
        let y = Vector3::new(0.0, FRAC_1_SQRT_2, -FRAC_1_SQRT_2);
        let (sin, cos) = self.angle.sin_cos();
        (x * cos + y * sin, y * cos - x * sin)
    }
}

/// A return within one meridian plane.
#[derive(Debug, Clone, Copy, Default)]
struct MeridianReturn {
    radius: f64,
    /// μ of Δεp = μ ∂h/∂σ, with h = α ρ²/(2y) + ℓ ρ + β I1 − y and y the yield stress.
    multiplier: f64,
    growth: f64,
}

impl OttosenSurface {
    /// The surface of a concrete whose tensile strength is `strength_ratio` times the compressive.
    ///
    /// # Errors
    /// Unless the ratio is from 0.02 to 0.2.
    pub fn new(strength_ratio: f64) -> Result<Self, MaterialError> {
        let k = require::between("tensile_to_compressive_strength", strength_ratio, 0.02, 0.2)?;
        let alpha = 1.0 / (9.0 * k.powf(1.4));
        let c2 = (1.0 - 6.8 * (k - 0.07).powi(2)).min(0.9999);
        if k >= 0.07 {
            let (beta, c1) = (1.0 / (3.7 * k.powf(1.1)), 1.0 / (0.7 * k.powf(0.9)));
            return Ok(Self { alpha, beta, c1, c2 });
        }
        let [tensile, compressive] = [c2, -c2].map(|x| (x.acos() / 3.0).cos() / 3f64.sqrt());
        let c1 = (1.0 + 1.0 / k) * (1.0 - alpha * k / 3.0) / (tensile + compressive);
        Ok(Self { alpha, beta: alpha / 3.0 + c1 * compressive - 1.0, c1, c2 })
    }

    /// The equivalent stress F, which grows in proportion to the stress and equals fc at failure.
    ///
    /// F = (A + √(A² + 4 α J2)) / 2, with A = λ √J2 + β I1.
    pub fn equivalent_stress(&self, stress: &Vector6<f64>) -> f64 {
        self.equivalent(&voigt::principal(&voigt::stress_tensor(stress)).0)
    }

    /// F of sorted principal stresses.
    pub(super) fn equivalent(&self, stress: &Vector3<f64>) -> f64 {
        let Polar { trace, radius, angle } = Polar::of(stress);
        let linear = self.section(angle)[0] * radius + self.beta * trace;
        (linear + (linear * linear + 2.0 * self.alpha * radius * radius).sqrt()) / 2.0
    }

    /// ℓ = λ/√2 and its first two derivatives by θ.
    fn section(&self, angle: f64) -> [f64; 3] {
        let (sin_angle, cos_angle) = (3.0 * angle).sin_cos();
        let cos_triple = self.c2 * cos_angle;
        let sin_triple = (1.0 - cos_triple * cos_triple).sqrt();
        let rate = self.c2 * sin_angle / sin_triple;
        let curvature = 3.0 * cos_triple * (1.0 - rate * rate) / sin_triple;
        let (sin, cos) = (cos_triple.acos() / 3.0).sin_cos();
        [cos, -sin * rate, -cos * rate * rate - sin * curvature]
            .map(|x| x * self.c1 * FRAC_1_SQRT_2)
    }

    /// The associated backward-Euler return of sorted trial stresses to F = `strength(Δκ)`.
    ///
    /// The strength must not fall. The problem is then convex, and is solved by bracketed searches:
    /// an outer one for the Lode angle, around a return within the meridian plane.
    pub(super) fn project(
        &self,
        moduli: &Moduli,
        trial: &Vector3<f64>,
        strength: &dyn Fn(f64) -> (f64, f64),
    ) -> Return {
        if self.equivalent(trial) <= strength(0.0).0 * (1.0 + 1e-12) {
            return Return::elastic(*trial);
        }
        let start = Polar::of(trial);
        let (room, tolerance) = ((FRAC_PI_3 - start.angle).max(0.0), ROUND_OFF * trial.amax());
        let mut result = MeridianReturn::default();
        let mut last: Option<(f64, f64)> = None;
        let sample = |turn: f64| {
            let turn = turn.min(room);
            let (sin, cos) = turn.sin_cos();
            let section = self.section(start.angle + turn);
            let seen = Polar { radius: start.radius * cos, ..start };
            self.in_meridian(moduli, &seen, section[0], strength, tolerance, &mut result);
            let flow = 2.0 * moduli.shear * result.multiplier;
            // The stress left across the meridian plane. Its slope is a secant, as μ changes too.
            let across = -start.radius * sin - flow * section[1];
            let slope = match last.replace((turn, across)) {
                Some((before, value)) if before != turn => (across - value) / (turn - before),
                _ => -seen.radius - flow * section[2],
            };
            (across, slope, (start.angle + turn, section))
        };
        let (.., (angle, section)) = falling_root(0.0, 0.1 * room, 10.0 * tolerance, sample);
        let trace = start.trace - 9.0 * moduli.bulk * self.beta * result.multiplier;
        let end = Polar { trace, radius: result.radius, angle };
        let slope = strength(result.growth).1;
        Return {
            stress: (end.directions().0 * end.radius).add_scalar(trace / 3.0),
            jacobian: self.jacobian(moduli, &end, section, result.growth, slope),
            hardening: [result.growth, 0.0],
        }
    }

    /// The return at a fixed Lode angle: finds Δκ = μ (1 + α ρ²/(2y²)), where μ makes h vanish.
    /// It starts from the `last` one, and replaces it.
    fn in_meridian(
        &self,
        moduli: &Moduli,
        trial: &Polar,
        section: f64,
        strength: &dyn Fn(f64) -> (f64, f64),
        tolerance: f64,
        last: &mut MeridianReturn,
    ) {
        let Self { alpha, beta, .. } = *self;
        let (shear, bulk) = (2.0 * moduli.shear, 9.0 * moduli.bulk * beta * beta);
        let reach = (trial.radius + trial.trace.abs()) / moduli.shear;
        let guess = last.growth;
        let for_growth = |growth: f64| {
            let (y, y_by_growth) = strength(growth);
            let for_multiplier = |mu: f64| {
                let damping = 1.0 / (y + shear * alpha * mu);
                let rho = (trial.radius - shear * section * mu).max(0.0) * y * damping;
                let h_by_rho = alpha * rho / y + section;
                let rho_by_mu = if rho > 0.0 { -shear * y * h_by_rho * damping } else { 0.0 };
                let h = rho * (h_by_rho + section) / 2.0 + beta * trial.trace - bulk * mu - y;
                (h, h_by_rho * rho_by_mu - bulk, (mu, rho, damping, h_by_rho, rho_by_mu))
            };
            let (_, h_by_mu, (mu, rho, damping, h_by_rho, rho_by_mu)) =
                falling_root(last.multiplier, reach, (beta + section) * tolerance, for_multiplier);
            *last = MeridianReturn { radius: rho, multiplier: mu, growth };
            if mu == 0.0 {
                return (-growth, -1.0, ());
            }
            let weight = 1.0 + alpha * rho * rho / (2.0 * y * y);
            let rho_by_y = rho * shear * alpha * mu * damping / y;
            let mu_by_y = (weight - h_by_rho * rho_by_y) / h_by_mu;
            let weight_by_y = alpha * rho / (y * y) * (rho_by_y + rho_by_mu * mu_by_y - rho / y);
            let slope = (mu_by_y * weight + mu * weight_by_y) * y_by_growth - 1.0;
            (mu * weight - growth, slope, ())
        };
        falling_root(guess, reach, tolerance / shear, for_growth);
    }

    /// ∂σ/∂σ_trial = X − X D n nᵀ X / (nᵀ X D n + H), with n = ∇F and X = (I + Δκ D ∇²F)⁻¹.
    fn jacobian(
        &self,
        moduli: &Moduli,
        stress: &Polar,
        [section, rate, curvature]: [f64; 3],
        growth: f64,
        hardening: f64,
    ) -> Matrix3<f64> {
        let Self { alpha, beta, .. } = *self;
        let rho = stress.radius;
        let at_apex =
            || Matrix3::repeat(hardening / (3.0 * (hardening + 9.0 * moduli.bulk * beta * beta)));
        if rho <= 1e-12 * stress.trace.abs() {
            return at_apex();
        }
        let (radial, hoop) = stress.directions();
        let a = section * rho + beta * stress.trace;
        let s = (a * a + 2.0 * alpha * rho * rho).sqrt();
        let grad_a = (radial * section + hoop * rate).add_scalar(beta);
        let grad_s = (grad_a * a + radial * (2.0 * alpha * rho)) / s;
        let normal = (grad_a + grad_s) / 2.0;
        let hessian = (hoop * hoop.transpose() * ((s + a) * (section + curvature) / rho)
            + Matrix3::identity().add_scalar(-1.0 / 3.0) * (2.0 * alpha)
            + grad_a * grad_a.transpose()
            - grad_s * grad_s.transpose())
            / (2.0 * s);
        let softened = Matrix3::identity() + moduli.matrix() * hessian * growth;
        softened.try_inverse().map_or_else(at_apex, |x| {
            let flow = x * moduli.stress(&normal);
            x - flow * x.tr_mul(&normal).transpose() / (normal.dot(&flow) + hardening)
        })
    }
}
