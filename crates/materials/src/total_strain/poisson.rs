//! The split of the normal strains into equivalent uniaxial strains and Poisson's effect.
//!
//! With κ = ν/E and m = κ Σ sⱼ over all directions, the equations are
//!
//! qᵢ + κ sᵢ = eᵢ + m.
//!
//! The directions meet only in the scalar m, so no matrix is ever inverted.

use std::array::from_fn;

use super::PoissonEffect;
use super::directions::{Directions, Failure, Point};
use super::root::try_root;

const MAX_ITERATIONS: usize = 10;
/// The size of the last Newton correction, relative to the strain. The error left is its square.
const TOLERANCE: f64 = 1e-7;
/// A relative residual that needs no correction at all.
const ROUND_OFF: f64 = 1e-13;

impl<const N: usize> Directions<'_, N> {
    /// The point of each direction under the normal `strains`, with the factors held.
    #[inline(always)]
    pub fn solve(&mut self, strains: &[f64; N]) -> Result<[Point; N], Failure> {
        let nu = if N == 1 { 0.0 } else { self.model.concrete.poisson_ratio() };
        let (strains, kappa) = match self.model.poisson_effect {
            PoissonEffect::Damage => (*strains, nu * self.model.compliance),
            PoissonEffect::Constant => {
                let shared = nu * strains.iter().sum::<f64>() / (1.0 + nu - N as f64 * nu);
                (strains.map(|strain| (strain + shared) / (1.0 + nu)), 0.0)
            }
        };
        match self.newton(&strains, kappa)? {
            Some(points) => Ok(points),
            None => self.on_copy(move |copy| copy.bracket(&strains, kappa)),
        }
    }

    /// Newton's method, from the old stresses. Kinks in the curves can make it cycle.
    #[inline(always)]
    fn newton(&mut self, e: &[f64; N], kappa: f64) -> Result<Option<[Point; N]>, Failure> {
        let old_sum: f64 = self.old.axes[..N].iter().map(|axis| axis.stress).sum();
        let mut t: [f64; N] = from_fn(|i| e[i] + kappa * (old_sum - self.old.axes[i].stress));
        let small = 0.01 * self.cracking_strain();
        for _ in 0..MAX_ITERATIONS {
            let mut points = self.all_at(&t)?;
            let others = |i: usize| (1..N).map(|k| points[(i + k) % N].stress).sum::<f64>();
            let residuals: [f64; N] = from_fn(|i| e[i] - points[i].strain + kappa * others(i));
            if (0..N).all(|i| residuals[i].abs() <= ROUND_OFF * t[i].abs()) {
                return Ok(Some(points));
            }
            let steps = corrections(&points, &residuals, kappa);
            if (0..N).all(|i| steps[i].abs() <= TOLERANCE * (t[i].abs() + small)) {
                for (point, step) in points.iter_mut().zip(steps) {
                    point.strain += point.strain_rate * step;
                    point.stress += point.stress_rate * step;
                }
                return Ok(Some(points));
            }
            t = from_fn(|i| t[i] + steps[i]);
            if !t.iter().sum::<f64>().is_finite() {
                break;
            }
        }
        Ok(None)
    }

    /// A slow but certain search. As long as no curve falls more steeply than E/ν, each left side
    /// rises with its own parameter, and m − κ Σ sⱼ rises with m: the root is unique.
    #[cold]
    pub fn bracket(&mut self, e: &[f64; N], kappa: f64) -> Result<[Point; N], Failure> {
        let step = self.cracking_strain();
        let mut points_at = |m: f64| {
            let mut points = [Point::default(); N];
            for (i, point) in points.iter_mut().enumerate() {
                let target = e[i] + m;
                let t = try_root(target, step, &mut |t| {
                    self.at(i, t).map(|point| point.strain + kappa * point.stress - target)
                })?;
                *point = self.at(i, t)?;
            }
            Ok(points)
        };
        let m = try_root::<Failure>(0.0, step, &mut |m| {
            Ok(m - kappa * points_at(m)?.iter().map(|point| point.stress).sum::<f64>())
        })?;
        points_at(m)
    }

    #[inline(always)]
    pub fn cracking_strain(&self) -> f64 {
        self.model.concrete.tensile_strength() * self.model.compliance
    }
}

/// Newton's changes of the parameters of the points.
#[inline(always)]
fn corrections<const N: usize>(points: &[Point; N], residuals: &[f64; N], kappa: f64) -> [f64; N] {
    if let ([one, other], [_, _]) = (&points[..], &residuals[..]) {
        // Cramer's rule waits for one division, where the general way waits for two in a row.
        let coupling = kappa * kappa * one.stress_rate * other.stress_rate;
        let inverse = 1.0 / (one.strain_rate * other.strain_rate - coupling);
        return from_fn(|i| {
            let Point { strain_rate, stress_rate, .. } = points[1 - i];
            (strain_rate * residuals[i] + kappa * stress_rate * residuals[1 - i]) * inverse
        });
    }
    let yields: [f64; N] =
        from_fn(|i| 1.0 / (points[i].strain_rate + kappa * points[i].stress_rate));
    let weights: [f64; N] = from_fn(|i| kappa * points[i].stress_rate * yields[i]);
    let change_of_m = (0..N).map(|i| weights[i] * residuals[i]).sum::<f64>()
        / (1.0 - weights.iter().sum::<f64>());
    from_fn(|i| (residuals[i] + change_of_m) * yields[i])
}
