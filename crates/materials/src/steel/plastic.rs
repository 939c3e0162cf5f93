//! Elastoplastic steel with a curve of straight lines.

use serde::{Deserialize, Serialize};

use super::rupture::{Rupture, Whole};
use crate::{
    Context, Description, Law, Material, MaterialError, PointReport, Stiffness, UniaxialLaw,
    UniaxialResponse, require,
};

/// What hardening does to the elastic range.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hardening {
    /// It moves, and keeps its width of 2 fy.
    #[default]
    Kinematic,
    /// It widens in both directions.
    Isotropic,
}

/// Uniaxial plasticity for bars (Simo and Hughes 1998, chapter 1).
///
/// σ = E (ε − εₚ), with |σ − α| ≤ Y. The curve gives the yield stress as straight lines in the
/// accumulated plastic strain κ, and is level after its last point. Its rise goes to the back
/// stress α or to the radius Y, as [`Hardening`] chooses. Tension and compression are alike.
///
/// Past a rupture strain in tension the stress falls to nothing over a further tenth of that
/// strain, so that it stays continuous. That fall is not scaled to the element's length.
///
/// Any consistent units. No buckling, and no rounding of the curve in load cycles.
///
/// ```
/// use ferrocrete_materials::steel::Steel;
///
/// let bilinear = Steel::new(200_000.0, 500.0)?.with_hardening(2000.0)?;
/// let breaking = Steel::new(200_000.0, 500.0)?.with_ultimate(550.0, 0.05)?;
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Steel {
    modulus: f64,
    yield_strength: f64,
    /// The κ at which each branch ends, and its slope dσ/dκ.
    branches: Vec<(f64, f64)>,
    rule: Hardening,
    rupture: Rupture,
}

/// The history of one point of a [`Steel`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct SteelState {
    plastic_strain: f64,
    accumulated: f64,
    back_stress: f64,
    /// How much the elastic range has widened on each side.
    widening: f64,
    /// The share of the bar that has broken.
    broken: f64,
}

impl Steel {
    /// An elastic, perfectly plastic steel.
    ///
    /// # Errors
    /// Unless both values are positive, and the yield strain is below 5 %.
    pub fn new(modulus: f64, yield_strength: f64) -> Result<Self, MaterialError> {
        super::check_elastic_range(modulus, yield_strength)?;
        let (branches, rule) = (Vec::new(), Hardening::default());
        Ok(Self { modulus, yield_strength, branches, rule, rupture: Rupture::default() })
    }

    /// A steel through these (strain, stress) points. The first is the yield point; a point at
    /// the origin before it is ignored.
    ///
    /// # Errors
    /// Unless the strains rise, and the stresses do not fall and rise less steeply than at first.
    pub fn multilinear(points: &[(f64, f64)]) -> Result<Self, MaterialError> {
        let invalid = |reason: String| MaterialError::Invalid { name: "points", reason };
        let points = points.strip_prefix(&[(0.0, 0.0)]).unwrap_or(points);
        let &(strain, stress) =
            points.first().ok_or_else(|| invalid("there is no yield point".into()))?;
        let mut steel = Self::new(stress / require::positive("yield strain", strain)?, stress)?;
        for pair in points.windows(2) {
            let (run, rise) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
            if !(run.is_finite() && rise >= 0.0 && rise < steel.modulus * run) {
                return Err(invalid(format!(
                    "from {:?} to {:?} the strain must rise, with a slope from 0 to below the modulus",
                    pair[0], pair[1]
                )));
            }
            let end = pair[1].0 - pair[1].1 / steel.modulus;
            steel.branches.push((end, steel.plastic_modulus(rise / run)));
        }
        Ok(steel)
    }

    /// Makes the curve bilinear, with this slope against the total strain after yield.
    ///
    /// # Errors
    /// Unless the slope is zero or more, and below the modulus.
    pub fn with_hardening(self, slope: f64) -> Result<Self, MaterialError> {
        super::check_hardening(slope, self.modulus)?;
        Ok(Self { branches: vec![(f64::INFINITY, self.plastic_modulus(slope))], ..self })
    }

    /// Makes the curve bilinear up to this strength and strain, where the bar breaks.
    ///
    /// # Errors
    /// Unless the point lies at or above the yield strength, and beyond the elastic line.
    pub fn with_ultimate(self, strength: f64, strain: f64) -> Result<Self, MaterialError> {
        let (yield_strength, least_strain) = (self.yield_strength, strength / self.modulus);
        require::that(
            "ultimate_strength",
            strength,
            strength >= yield_strength,
            "at least the yield strength",
        )?;
        let holds = strain > least_strain && strain <= 1.0;
        require::that(
            "ultimate_strain",
            strain,
            holds,
            format_args!("above {least_strain}, and at most 1"),
        )?;
        let end = strain - least_strain;
        Self { branches: vec![(end, (strength - yield_strength) / end)], ..self }
            .with_rupture_strain(strain)
    }

    /// Lets the bar break at this total strain in tension.
    ///
    /// # Errors
    /// Unless the strain is above 0, and at most 1.
    pub fn with_rupture_strain(self, strain: f64) -> Result<Self, MaterialError> {
        Ok(Self { rupture: Rupture::at(strain)?, ..self })
    }

    /// Chooses between kinematic and isotropic hardening.
    pub fn with_hardening_rule(self, rule: Hardening) -> Self {
        Self { rule, ..self }
    }

    /// Young's modulus.
    pub fn modulus(&self) -> f64 {
        self.modulus
    }

    /// The stress at first yield.
    pub fn yield_strength(&self) -> f64 {
        self.yield_strength
    }

    /// dσ/dκ for a slope dσ/dε.
    fn plastic_modulus(&self, slope: f64) -> f64 {
        self.modulus * slope / (self.modulus - slope)
    }

    /// The return mapping: takes up the `excess` of the trial stress branch by branch. Gives the
    /// growth of κ, the rise of the yield stress, and the plastic modulus at the end.
    fn flow(&self, start: f64, mut excess: f64) -> (f64, f64, f64) {
        let (mut growth, mut rise) = (0.0, 0.0);
        for &(end, slope) in self.branches.iter().filter(|(end, _)| *end > start) {
            let (needed, room) = (excess / (self.modulus + slope), end - start - growth);
            if needed <= room {
                return (growth + needed, rise + slope * needed, slope);
            }
            (growth, rise) = (growth + room, rise + slope * room);
            excess -= (self.modulus + slope) * room;
        }
        (growth + excess / self.modulus, rise, 0.0)
    }
}

impl Law for Steel {
    type State = SteelState;

    fn initial_state(&self) -> SteelState {
        SteelState::default()
    }

    fn describe(&self) -> Description {
        let mut description = Description::new("Reinforcing steel")
            .with("modulus", self.modulus)
            .with("yield_strength", self.yield_strength);
        for (index, &(end, slope)) in self.branches.iter().enumerate() {
            let slope = self.modulus * slope / (self.modulus + slope);
            let reach = if end.is_finite() {
                format!(" to a plastic strain of {end:.5}")
            } else {
                String::new()
            };
            description =
                description.with(format!("hardening {}", index + 1), format!("{slope:.6e}{reach}"));
        }
        if !self.branches.is_empty() {
            description = description.with("hardening_rule", format_args!("{:?}", self.rule));
        }
        self.rupture.describe(description)
    }

    fn report(&self, state: &SteelState) -> PointReport {
        PointReport {
            plastic_strain: state.accumulated,
            ruptured: state.broken > 0.0,
            ..PointReport::default()
        }
    }
}

impl UniaxialLaw for Steel {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &SteelState,
        _: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<SteelState>, MaterialError> {
        let (mut state, mut tangent) = (*old, self.modulus);
        let relative = self.modulus * (strain - old.plastic_strain) - old.back_stress;
        let excess = relative.abs() - self.yield_strength - old.widening;
        if excess > 0.0 {
            let (growth, rise, slope) = self.flow(old.accumulated, excess);
            state.accumulated += growth;
            state.plastic_strain += growth.copysign(relative);
            match self.rule {
                Hardening::Kinematic => state.back_stress += rise.copysign(relative),
                Hardening::Isotropic => state.widening += rise,
            }
            tangent = self.modulus * slope / (self.modulus + slope);
        }
        let stress = self.modulus * (strain - state.plastic_strain);
        // On the way to this stress from the old plastic strain, the bar was this stiff on average.
        let chord =
            if excess > 0.0 { (stress / (strain - old.plastic_strain)).abs() } else { tangent };
        let whole = Whole { stress, tangent, chord, modulus: self.modulus };
        let (stress, slope) = self.rupture.weaken(strain, whole, &mut state.broken, stiffness);
        Ok(UniaxialResponse::new(stress, slope, state))
    }
}

impl From<Steel> for Material {
    fn from(law: Steel) -> Self {
        Material::uniaxial(law)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::{super::stresses, *};
    use crate::testing::Suite;

    fn steel() -> Steel {
        Steel::new(200_000.0, 500.0).unwrap()
    }

    /// Closed form: 500 + 2000 × 0.01, and then back along the elastic line to the new limit.
    #[test]
    fn the_two_rules_differ_in_the_stress_at_reversed_yield() {
        let law = steel().with_hardening(2000.0).unwrap();
        let kinematic = stresses(&law, &[0.0125, 0.0075, -0.0025]);
        assert_relative_eq!(kinematic[..], [520.0, -480.0, -500.0], max_relative = 1e-12);
        let isotropic =
            stresses(&law.with_hardening_rule(Hardening::Isotropic), &[0.0125, 0.0073, -0.0027]);
        assert_relative_eq!(isotropic[..], [520.0, -520.0, -540.0], max_relative = 1e-12);
    }

    #[test]
    fn a_multilinear_curve_passes_through_its_points_in_steps_of_any_size() {
        let law = Steel::multilinear(&[
            (0.0, 0.0),
            (0.002, 400.0),
            (0.01, 400.0),
            (0.03, 500.0),
            (0.1, 570.0),
        ])
        .unwrap();
        let (strains, expected) =
            ([0.001, 0.01, 0.02, 0.065, 0.2], [200.0, 400.0, 450.0, 535.0, 570.0]);
        assert_relative_eq!(stresses(&law, &strains)[..], expected, max_relative = 1e-12);
        assert_relative_eq!(stresses(&law, &[-0.065])[0], -535.0, max_relative = 1e-12);
    }

    #[test]
    fn a_bar_breaks_at_its_ultimate_point_and_stays_broken() {
        let path = stresses(&steel().with_ultimate(550.0, 0.05).unwrap(), &[0.05, 0.056, 0.01]);
        assert_relative_eq!(path[..], [550.0, 0.0, 0.0], epsilon = 1e-3);
    }

    #[test]
    fn mixed_units_are_refused() {
        assert!(Steel::new(200.0, 500.0).unwrap_err().to_string().contains("same unit"));
    }

    #[test]
    fn passes_the_property_suite() {
        let curve = Steel::multilinear(&[(0.002, 400.0), (0.005, 400.0), (0.02, 500.0)]).unwrap();
        let isotropic = curve.clone().with_hardening_rule(Hardening::Isotropic);
        for law in [steel(), curve, isotropic, steel().with_ultimate(550.0, 0.01).unwrap()] {
            Suite::new(0.02).uniaxial(&law).unwrap();
        }
    }
}
