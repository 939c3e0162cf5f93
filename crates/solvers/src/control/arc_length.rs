//! The arc-length method.

use super::{Control, Correction};
use crate::{
    SettingError,
    vector::{dot, sum_scaled},
};

/// Prescribes the length of the step: Δl² = Δu · Δu + ψ² Δλ² (Riks 1972; Wempner 1971;
/// Crisfield 1981).
///
/// It passes limit points of the load and of any displacement. A norm over all unknowns hardly
/// sees one crack, though, so at a sharp snap-back its steps are cut. If no cut helps, that step
/// is taken by the [dissipation](super::DissipationControl).
///
/// Only the true tangent points along a snap-back, so the default scheme here is Newton's.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ArcLength {
    /// ψ².
    weight: f64,
    form: ArcLengthForm,
}

/// How an iteration keeps to the arc length.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArcLengthForm {
    /// It solves the quadratic equation, and takes the root that turns least (Crisfield 1981).
    #[default]
    Quadratic,
    /// It solves the linearised equation, and converges to the same point.
    Linearised,
    /// It moves at right angles to the predictor, and ends outside the sphere (Riks 1972).
    NormalPlane,
    /// It moves at right angles to the increment so far (Ramm 1981).
    UpdatedNormalPlane,
}

impl ArcLength {
    /// The relative error of the length with which a step may end.
    const TOLERANCE: f64 = 1e-3;

    /// The length of the displacements alone: ψ = 0.
    pub fn cylindrical() -> Self {
        Self::default()
    }

    /// A unit of the load factor counts as the length `load_scale`, ψ.
    ///
    /// # Errors
    /// Unless the scale is positive.
    pub fn spherical(load_scale: f64) -> Result<Self, SettingError> {
        let weight = SettingError::positive("load_scale", load_scale)?.powi(2);
        Ok(Self { weight, ..Self::default() })
    }

    /// Sets the form. The default is the quadratic one.
    pub fn with_form(self, form: ArcLengthForm) -> Self {
        Self { form, ..self }
    }

    fn product(&self, a: (&[f64], f64), b: (&[f64], f64)) -> f64 {
        dot(a.0, b.0) + self.weight * a.1 * b.1
    }

    /// The root of a dλ² + 2 b dλ + c = 0 whose increment lies closest to the one before.
    fn root(&self, correction: &Correction) -> Option<f64> {
        let corrected = sum_scaled(correction.increment, 1.0, correction.residual_solution);
        let (v, t) =
            ((&corrected[..], correction.factor_increment), (correction.load_solution, 1.0));
        let (a, b) = (self.product(t, t), self.product(t, v));
        let c = self.product(v, v) - correction.size.powi(2);
        let discriminant = b * b - a * c;
        if discriminant < 0.0 {
            return None;
        }
        // Neither root is found as a difference of nearly equal numbers.
        let z = -(b + discriminant.sqrt().copysign(b));
        let (first, second) = (z / a, c / z);
        let heading = self.product((correction.increment, correction.factor_increment), t);
        Some(if heading >= 0.0 { first.max(second) } else { first.min(second) })
    }
}

impl Control for ArcLength {
    fn measure(&self, increment: &[f64], factor_increment: f64) -> f64 {
        self.product((increment, factor_increment), (increment, factor_increment)).sqrt()
    }

    fn factor_change(&self, correction: &Correction) -> Option<f64> {
        let increment = (correction.increment, correction.factor_increment);
        let (normal, excess) = match self.form {
            ArcLengthForm::Quadratic => return self.root(correction),
            ArcLengthForm::Linearised => {
                (increment, (self.product(increment, increment) - correction.size.powi(2)) / 2.0)
            }
            ArcLengthForm::NormalPlane => (correction.predictor, 0.0),
            ArcLengthForm::UpdatedNormalPlane => (increment, 0.0),
        };
        let drift = self.product(normal, (correction.residual_solution, 0.0));
        Some(-(excess + drift) / self.product(normal, (correction.load_solution, 1.0)))
    }

    fn is_met(&self, increment: &[f64], factor_increment: f64, size: f64) -> bool {
        matches!(self.form, ArcLengthForm::NormalPlane | ArcLengthForm::UpdatedNormalPlane)
            || (self.measure(increment, factor_increment) - size).abs() <= Self::TOLERANCE * size
    }

    fn is_signed(&self) -> bool {
        false
    }

    fn needs_the_tangent(&self) -> bool {
        true
    }
}
