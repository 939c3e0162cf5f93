//! From actions to the strain plane that carries them.
//!
//! Equilibrium is a minimum of the potential energy, which is convex unless a curve softens.
//! Newton's method with a line search on the slope of that energy therefore finds it from any start.

use ferrocrete_materials::search;
use nalgebra::{Matrix3, Vector3};

use crate::error::Result;
use crate::{Forces, Section, SectionError, State, StrainPlane};

/// The greatest out-of-balance force, as a share of the squash load.
const TOLERANCE: f64 = 1e-11;
/// The strain by which rounding may carry a plane past a limit.
const LIMIT_TOLERANCE: f64 = 1e-11;
/// Iterates that stay this far past a strain limit are running away from an excessive load.
const RUNAWAY: f64 = 0.02;

impl Section {
    /// The strains and stresses under some actions, in equilibrium to 1e-11 of the squash load.
    ///
    /// With softening curves the load is applied in steps, and the state is a stable one.
    ///
    /// # Errors
    /// If no plane within the strain limits carries the actions.
    pub fn equilibrium(&self, actions: Forces) -> Result<State> {
        let plane = self.solve(actions.checked()?, None)?;
        self.state(&plane.ok_or(SectionError::BeyondCapacity { actions })?)
    }

    /// The plane within the limits that carries the actions, or `None` if they are too large.
    pub(crate) fn solve(
        &self,
        actions: Forces,
        start: Option<StrainPlane>,
    ) -> Result<Option<StrainPlane>> {
        let mut plane = start.unwrap_or_default().about(self.centre);
        if self.softens && start.is_none() {
            let initial = self.resultants(&plane);
            for step in 1..10 {
                match self.newton(initial + (actions - initial) * (0.1 * f64::from(step)), plane)? {
                    Some(next) => plane = next,
                    None => return Ok(None),
                }
            }
        }
        let plane = self.newton(actions, plane)?;
        Ok(plane.filter(|plane| self.nearest_limit(plane).0 >= -LIMIT_TOLERANCE))
    }

    /// The unknowns are the strains (ε₀, κx L, κy L), with L the size of the section.
    fn newton(&self, actions: Forces, start: StrainPlane) -> Result<Option<StrainPlane>> {
        let target = actions.moved(self.reference, self.centre);
        let target = Vector3::new(target.axial, target.moment_x, target.moment_y);
        let scale = Vector3::new(1.0, 1.0 / self.size, 1.0 / self.size);
        let scaled =
            |k: Matrix3<f64>| k.component_mul(&(scale * scale.transpose())) / self.force_scale;
        let residual =
            |forces: Vector3<f64>| (forces - target).component_mul(&scale) / self.force_scale;
        let plane_of = |x: Vector3<f64>| StrainPlane {
            origin: self.centre,
            strain: x.x,
            curvature_x: x.y / self.size,
            curvature_y: x.z / self.size,
        };
        let elastic = scaled(self.elastic_stiffness());
        let mut x =
            Vector3::new(start.strain, start.curvature_x, start.curvature_y).component_div(&scale);
        let mut runaways = 0;
        for _ in 0..500 {
            let plane = plane_of(x);
            let (forces, tangent) = self.integrate::<true>(&plane);
            let r = residual(forces);
            if r.norm() <= TOLERANCE {
                return Ok(Some(plane));
            }
            let far = x.norm() > 0.5 * RUNAWAY && self.nearest_limit(&plane).0 < -RUNAWAY;
            runaways = if far { runaways + 1 } else { 0 };
            if runaways > 6 {
                return Ok(None);
            }
            let Some(step) = descent(scaled(tangent), elastic, r) else { break };
            let step = step.cap_magnitude(1e-3 + 0.5 * x.norm());
            let mut slope = |share: f64| {
                residual(self.integrate::<false>(&plane_of(x + step * share)).0).dot(&step)
            };
            let (first, last) = ((0.0, r.dot(&step)), (1.0, slope(1.0)));
            let level = 0.01 * first.1.abs();
            x += step
                * if last.1 > level { search::root(&mut slope, first, last, level).0 } else { 1.0 };
        }
        if self.nearest_limit(&plane_of(x)).0 < 0.0 {
            return Ok(None);
        }
        Err(SectionError::NoConvergence("the strain plane"))
    }
}

/// The Newton step, with as much of the elastic stiffness added as makes it lower the energy. The
/// tangent alone is singular once all has cracked or yielded, and indefinite past a peak.
fn descent(tangent: Matrix3<f64>, elastic: Matrix3<f64>, r: Vector3<f64>) -> Option<Vector3<f64>> {
    let least = (1e-3 * r.norm()).clamp(1e-14, 1e-3);
    (0..32).find_map(|tries| {
        Some(-(tangent + elastic * (least * 4_f64.powi(tries))).cholesky()?.solve(&r))
    })
}
