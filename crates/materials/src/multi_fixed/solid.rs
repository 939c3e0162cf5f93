//! The concrete between the cracks: elasticity, and a backward Euler return to the yield surface.
//!
//! Elasticity and the surface are isotropic, so the return keeps the direction of the deviator.
//! It takes place in the plane of x, the spherical part of the stress, and y, the norm of the
//! rest, where f = r + q x − σ̄ with r = √(p₁ x² + p₂ y²).

use nalgebra::{Matrix2, Vector2};

use super::dense::falling_root;
use super::hardening::Hardening;
use super::mandel::{self, Operator, Tensor};
use super::{CompressionPlasticity, Integration, MultiFixedCrack, MultiFixedState};

/// The share of the secant modulus below which a positive definite stiffness does not fall.
pub(super) const LEAST_SECANT_SHARE: f64 = 0.1;

/// The share of the yield stress that one lagged update keeps at least. A deeper fall would make
/// crushing and cracking rival minima of the energy, with a jump in stress between them.
const LEAST_KEPT_SHARE: f64 = 0.8;

/// The concrete between the cracks during one step.
#[derive(Clone, Copy)]
pub(super) struct Solid<const N: usize> {
    /// The elastic moduli for x and y.
    moduli: Vector2<f64>,
    surface: Option<Surface>,
}

#[derive(Clone, Copy)]
struct Surface {
    p: Vector2<f64>,
    q: f64,
    /// The flow is amplified by 1 + `amplification` x².
    amplification: f64,
    /// The x of the start of the step, if the amplification takes that one.
    lagged_x: Option<f64>,
    hardening: Hardening,
    band_width: f64,
    /// κ and σ̄ at the start of the step.
    kappa: f64,
    yield_stress: f64,
    /// The value below which σ̄ does not soften in this update.
    floor: f64,
}

/// A stress, and the plastic flow that led to it.
#[derive(Clone, Copy)]
pub(super) struct Stressed<const N: usize> {
    pub(super) stress: Tensor<N>,
    pub(super) flow: Option<Flow>,
}

/// The end of a return, with what its derivative needs.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub(super) kappa: f64,
    /// Whether some of the softening is left for the next update.
    pub(super) held_back: bool,
    point: Vector2<f64>,
    /// y over its trial value.
    shrinkage: f64,
    /// H = (C + λ ∂n/∂σ)⁻¹, with C the compliance, n = ∂f/∂σ and λ the plastic multiplier.
    stiffness: Matrix2<f64>,
    /// n.
    direction: Vector2<f64>,
    /// ∂f/∂σ and −∂f/∂λ, where κ is a function of σ and λ.
    gradient: Vector2<f64>,
    modulus: f64,
    secant: f64,
}

impl<const N: usize> Solid<N> {
    /// The solid of `law` in a step from `old`, crushing over `band_width`.
    pub(super) fn new(law: &MultiFixedCrack, old: &MultiFixedState, band_width: f64) -> Self {
        let kappa = old.hardening;
        let (modulus, ratio) = (law.concrete.modulus(), law.concrete.poisson_ratio());
        let axes = mandel::dimension::<N>() as f64;
        let surface = |(plasticity, hardening): &(CompressionPlasticity, Hardening)| {
            let [a, b, d] = plasticity.surface.coefficients();
            let yield_stress = hardening.at(kappa, band_width).0;
            let highest = if kappa < hardening.peak() { hardening.strength } else { yield_stress };
            let lagged = law.integration == Integration::Lagged;
            Surface {
                p: Vector2::new(a * axes + b * (3.0 - axes) / 6.0, b / 2.0),
                q: d * axes.sqrt(),
                amplification: plasticity.flow_amplification * axes
                    / (3.0 * hardening.strength).powi(2),
                lagged_x: lagged.then(|| mandel::split::<N>(&mandel::load(&old.stress)).0),
                hardening: *hardening,
                band_width,
                kappa,
                yield_stress,
                floor: if lagged { LEAST_KEPT_SHARE * highest } else { 0.0 },
            }
        };
        Self {
            moduli: Vector2::new(modulus / (1.0 - (axes - 1.0) * ratio), modulus / (1.0 + ratio)),
            surface: law.plasticity.as_ref().map(surface),
        }
    }

    /// The same solid, unable to yield.
    pub(super) fn elastic(&self) -> Self {
        Self { surface: None, ..*self }
    }

    pub(super) fn elastic_stress(&self, strain: &Tensor<N>) -> Tensor<N> {
        let (spherical, rest) = mandel::split(strain);
        mandel::isotropic::<N>() * (spherical * self.moduli.x) + rest * self.moduli.y
    }

    pub(super) fn elastic_strain(&self, stress: &Tensor<N>) -> Tensor<N> {
        let (spherical, rest) = mandel::split(stress);
        mandel::isotropic::<N>() * (spherical / self.moduli.x) + rest / self.moduli.y
    }

    /// Whether a stress lies outside the yield surface of the start of the step.
    pub(super) fn yields_at(&self, stress: &Tensor<N>) -> bool {
        self.surface.as_ref().is_some_and(|surface| {
            let (x, rest) = mandel::split(stress);
            surface.excess(x, rest.norm_squared()) > 1e-13 * surface.hardening.strength
        })
    }

    /// The stress for a trial elastic strain.
    pub(super) fn respond(&self, strain: &Tensor<N>) -> Stressed<N> {
        let trial = self.elastic_stress(strain);
        let Some(surface) = self.surface.as_ref().filter(|_| self.yields_at(&trial)) else {
            return Stressed { stress: trial, flow: None };
        };
        let (x, rest) = mandel::split(&trial);
        let flow = surface.project(self.moduli, Vector2::new(x, rest.norm()));
        let stress = mandel::isotropic::<N>() * flow.point.x + rest * flow.shrinkage;
        Stressed { stress, flow: Some(flow) }
    }

    pub(super) fn elastic_matrix(&self) -> Operator<N> {
        let unit = mandel::isotropic::<N>();
        Operator::identity() * self.moduli.y
            + unit * unit.transpose() * (self.moduli.x - self.moduli.y)
    }

    /// The consistent tangent, or a symmetric form of it that does not soften.
    pub(super) fn tangent(&self, at: &Stressed<N>, stable: bool) -> Operator<N> {
        let Some(flow) = &at.flow else { return self.elastic_matrix() };
        let (gradient, modulus) = match stable {
            true => (flow.direction, flow.modulus.max(LEAST_SECANT_SHARE * flow.secant)),
            false => (flow.gradient, flow.modulus),
        };
        let (column, row) = (flow.stiffness * flow.direction, flow.stiffness * gradient);
        let plane = flow.stiffness - column * row.transpose() / (gradient.dot(&column) + modulus);
        let x = mandel::isotropic::<N>();
        let y = mandel::split(&at.stress).1.try_normalize(0.0).unwrap_or_else(Tensor::zeros);
        let turning = self.moduli.y * flow.shrinkage;
        Operator::identity() * turning
            + x * (x * (plane.m11 - turning) + y * plane.m12).transpose()
            + y * (x * plane.m21 + y * (plane.m22 - turning)).transpose()
    }
}

impl Surface {
    fn excess(&self, x: f64, y_squared: f64) -> f64 {
        (self.p.x * x * x + self.p.y * y_squared).sqrt() + self.q * x - self.yield_stress
    }

    /// Solves f = 0 for √λ, in which the yield stress has a finite slope at first yield.
    fn project(&self, moduli: Vector2<f64>, trial: Vector2<f64>) -> Flow {
        let largest_slope = moduli.x * (self.p.x.sqrt() + self.q).powi(2) + moduli.y * self.p.y;
        let start = (self.excess(trial.x, trial.y * trial.y) / largest_slope).sqrt();
        falling_root(start, 4.0 * f64::EPSILON * trial.amax(), |root| {
            let (value, flow) = self.flow(moduli, trial, root * root);
            let slope = flow.gradient.dot(&(flow.stiffness * flow.direction)) + flow.modulus;
            (value, -2.0 * root * slope, flow)
        })
    }

    /// The value of f, and the state, that the flow rule gives for the multiplier `lambda`.
    fn flow(&self, moduli: Vector2<f64>, trial: Vector2<f64>, lambda: f64) -> (f64, Flow) {
        let shifted = Vector2::new(trial.x - lambda * moduli.x * self.q, trial.y);
        let offsets = moduli.component_mul(&self.p) * lambda;
        let radius = radius(self.p.component_mul(&shifted).component_mul(&shifted), offsets);
        let shares =
            offsets.map(|offset| if offset > 0.0 { radius / (radius + offset) } else { 1.0 });
        let point = shifted.component_mul(&shares);
        let (x, y) = (point.x, point.y);

        let mut direction = Vector2::new(self.q, 0.0);
        let mut stiffness = Matrix2::new(moduli.x, 0.0, 0.0, 0.0);
        // A radius of zero is the apex of a cone, which has no deviatoric stiffness.
        if radius > 0.0 {
            direction += self.p.component_mul(&point) / radius;
            let along = Vector2::new(y, -x);
            let pushed = moduli.component_mul(&along);
            let curvature = lambda * self.p.x * self.p.y / radius.powi(3);
            stiffness = Matrix2::from_diagonal(&moduli)
                - pushed
                    * pushed.transpose()
                    * (curvature / (1.0 + curvature * along.dot(&pushed)));
        }
        let amplified = 1.0 + self.amplification * self.lagged_x.unwrap_or(x).powi(2);
        let kappa = self.kappa + lambda / amplified;
        let (yield_stress, slope) = self.hardening.at(kappa, self.band_width);
        let held_back = slope <= 0.0 && yield_stress < self.floor;
        let (yield_stress, slope) =
            if held_back { (self.floor, 0.0) } else { (yield_stress, slope) };
        let modulus = slope / amplified;
        let rate = if self.lagged_x.is_some() { 0.0 } else { 2.0 * self.amplification * x };
        let through_pressure = modulus * lambda * rate / amplified;
        let gradient = direction + Vector2::new(through_pressure, 0.0);
        let secant = yield_stress / (kappa + yield_stress / self.hardening.modulus);
        let shrinkage = shares.y;
        let flow = Flow {
            kappa,
            held_back,
            point,
            shrinkage,
            stiffness,
            direction,
            gradient,
            modulus,
            secant,
        };
        (radius + self.q * x - yield_stress, flow)
    }
}

/// The root r of Σ squaresᵢ / (r + offsetsᵢ)² = 1, or zero if it has no positive one.
fn radius(squares: Vector2<f64>, offsets: Vector2<f64>) -> f64 {
    const MAX_ITERATIONS: usize = 50;
    let mut radius = (squares.map(f64::sqrt) - offsets).max().max(0.0);
    if squares.min() == 0.0 {
        return radius;
    }
    // The inverse root of the sum is concave and nearly linear, so Newton rises to the answer.
    for _ in 0..MAX_ITERATIONS {
        let inverses = offsets.map(|offset| 1.0 / (radius + offset));
        let terms = squares.component_mul(&inverses).component_mul(&inverses);
        let step = terms.sum() * (terms.sum().sqrt() - 1.0) / terms.dot(&inverses);
        radius += step.max(0.0);
        if step <= 1e-9 * radius {
            break;
        }
    }
    radius
}
