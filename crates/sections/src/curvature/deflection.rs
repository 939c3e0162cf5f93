//! The deflection of a simply supported beam, from the curvature of its section.

use ferrocrete_materials::require;

use super::{CurvePoint, MomentCurvature};
use crate::SectionError;
use crate::error::Result;

/// A point of a load-deflection curve.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DeflectionPoint {
    /// The total load.
    pub load: f64,
    /// The deflection at midspan.
    pub deflection: f64,
}

impl CurvePoint {
    /// The beam under a central load whose hinge is in this state, while the rest stays elastic
    /// with the bending stiffness EI (Ribeiro et al.).
    ///
    /// With the span L, the hinge length s and l = (L − s)/2, the load is F = 4 M / L and the
    /// deflection F l³ / (6 EI) + 2 κ ((L/2)³ − l³) / (3 L). The length must be that of the crack law.
    ///
    /// # Errors
    /// Unless the values are positive, and the hinge is no longer than the span.
    pub fn hinge_deflection(
        &self,
        span: f64,
        hinge_length: f64,
        stiffness: f64,
    ) -> Result<DeflectionPoint> {
        let load = 4.0 * self.moment / require::positive("span", span)?;
        let side = 0.5 * (span - require::between("hinge_length", hinge_length, 0.0, span)?);
        let elastic = load * side.powi(3) / (6.0 * require::positive("stiffness", stiffness)?);
        let hinge = 2.0 * self.curvature * ((0.5 * span).powi(3) - side.powi(3)) / (3.0 * span);
        Ok(DeflectionPoint { load, deflection: elastic + hinge })
    }
}

impl MomentCurvature {
    /// The load-deflection curve of a simply supported beam under two equal loads, each at
    /// `shear_span` from a support. Half the span gives one central load.
    ///
    /// The deflection is ∫ κ(M(x)) m(x) dx, with m the moment of a unit load at midspan, counted
    /// from the unloaded beam. While the moment is below an earlier peak, only a central band of
    /// `hinge_length` follows the curve, and the rest unloads along its secant. Self-weight, shear
    /// deformation and the moment of the axial force are left out.
    ///
    /// # Errors
    /// If a length is out of range, or the section has no state of zero moment.
    pub fn load_deflection(
        &self,
        span: f64,
        shear_span: f64,
        hinge_length: f64,
    ) -> Result<Vec<DeflectionPoint>> {
        require::positive("span", span)?;
        require::positive("shear_span", shear_span)?;
        let a = require::between("shear_span", shear_span, 0.0, 0.5 * span)?;
        require::between("hinge_length", hinge_length, 0.0, span)?;
        let start = self.zero_moment.ok_or_else(|| {
            SectionError::Unsuitable("the section cannot stand without a moment".into())
        })?;
        // ∫ m dx over a central length.
        let weight = |length: f64| length * (2.0 * span - length) / 8.0;
        let all = self.camber.iter().chain(&self.points);
        let states = all.filter(|point| point.curvature > start.curvature);

        let mut curve = vec![DeflectionPoint { load: 0.0, deflection: 0.0 }];
        // The states (M, κ) before this one and at the greatest moment so far; ∫ κ M dM up to there.
        let (mut previous, mut peak, mut integral) = ((0.0, 0.0), (0.0, 0.0), 0.0);
        for point in states {
            let (moment, curvature) = (point.moment, point.curvature - start.curvature);
            if moment > peak.0 {
                let share = (peak.0 - previous.0) / (moment - previous.0);
                let from = previous.1 + share * (curvature - previous.1);
                let mean = from * (2.0 * peak.0 + moment) + curvature * (peak.0 + 2.0 * moment);
                integral += (moment - peak.0) * mean / 6.0;
                peak = (moment, curvature);
            }
            previous = (moment, curvature);
            if peak.0 > 0.0 {
                let at_peak = integral * (a / peak.0).powi(2) + peak.1 * weight(span - 2.0 * a);
                let share = moment / peak.0;
                let deflection =
                    share * at_peak + (curvature - share * peak.1) * weight(hinge_length);
                curve.push(DeflectionPoint { load: 2.0 * moment / a, deflection });
            }
        }
        Ok(curve)
    }
}
