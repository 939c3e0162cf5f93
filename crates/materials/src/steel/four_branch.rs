//! Hot-rolled steel: elastic, a plateau, curved hardening, and rupture.

use serde::{Deserialize, Serialize};

use super::rupture::{Rupture, Whole};
use crate::{
    Context, Description, Law, Material, MaterialError, PointReport, Stiffness, UniaxialLaw,
    UniaxialResponse, require,
};

/// The four-branch law of Sena-Cruz (2004), through three points (ε, σ): yield (y), the start of
/// hardening (h) and the ultimate one (u). It was compared with no outside source.
///
/// | Strain up to | Stress |
/// |---|---|
/// | εy | E ε, with E = σy/εy |
/// | εh | the straight line to σh |
/// | εu | σu − (σu − σh) ((εu − ε)/(εu − εh))ᵖ |
/// | beyond | the bar breaks in tension, as a [`Steel`](super::Steel) does, and holds σu in compression |
///
/// Unloading is elastic and hardening is isotropic: reversed yield starts at the stress last
/// reached. Any consistent units. No buckling.
///
/// ```
/// use ferrocrete_materials::steel::FourBranchSteel;
///
/// let steel = FourBranchSteel::new([(0.00262, 524.0), (0.03, 554.0), (0.15, 614.0)], 2.6)?;
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct FourBranchSteel {
    points: [(f64, f64); 3],
    exponent: f64,
    rupture: Rupture,
}

/// The history of one point of a [`FourBranchSteel`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct FourBranchState {
    plastic_strain: f64,
    accumulated: f64,
    /// The share of the bar that has broken.
    broken: f64,
}

impl FourBranchSteel {
    /// A steel through the (strain, stress) `points` of yield, of the start of hardening and of
    /// rupture, with the `exponent` p. Neighbouring points may coincide.
    ///
    /// # Errors
    /// Unless the exponent is from 1 to 10, neither strains nor stresses fall, and the curve is
    /// steepest in its elastic branch.
    pub fn new(points: [(f64, f64); 3], exponent: f64) -> Result<Self, MaterialError> {
        let [(yield_strain, yield_strength), _, (ultimate_strain, _)] = points;
        let modulus = yield_strength / require::positive("yield strain", yield_strain)?;
        super::check_elastic_range(modulus, yield_strength)?;
        require::between("exponent", exponent, 1.0, 10.0)?;
        for (from, to, power) in [(points[0], points[1], 1.0), (points[1], points[2], exponent)] {
            let (run, rise) = (to.0 - from.0, to.1 - from.1);
            if !(from == to || (rise >= 0.0 && power * rise < modulus * run)) {
                let reason = format!(
                    "from {from:?} to {to:?} the strain must rise, with a slope from 0 to below the modulus"
                );
                return Err(MaterialError::Invalid { name: "points", reason });
            }
        }
        Ok(Self { points, exponent, rupture: Rupture::at(ultimate_strain)? })
    }

    fn modulus(&self) -> f64 {
        self.points[0].1 / self.points[0].0
    }

    /// The stress and slope of first loading, at a strain past yield.
    fn envelope(&self, strain: f64) -> (f64, f64) {
        let [first, knee, last] = self.points;
        if strain <= knee.0 {
            let slope = (knee.1 - first.1) / (knee.0 - first.0);
            (first.1 + slope * (strain - first.0), slope)
        } else if strain < last.0 {
            let left = last.0 - strain;
            let shortfall = (last.1 - knee.1) * (left / (last.0 - knee.0)).powf(self.exponent);
            (last.1 - shortfall, self.exponent * shortfall / left)
        } else {
            (last.1, 0.0)
        }
    }
}

impl Law for FourBranchSteel {
    type State = FourBranchState;

    fn initial_state(&self) -> FourBranchState {
        FourBranchState::default()
    }

    fn describe(&self) -> Description {
        let [first, knee, last] =
            self.points.map(|(strain, stress)| format!("{stress} at a strain of {strain}"));
        Description::new("Four-branch steel")
            .with("modulus", self.modulus())
            .with("yield", first)
            .with("start of hardening", knee)
            .with("rupture", last)
            .with("exponent", self.exponent)
    }

    fn report(&self, state: &FourBranchState) -> PointReport {
        PointReport {
            plastic_strain: state.accumulated,
            ruptured: state.broken > 0.0,
            ..PointReport::default()
        }
    }
}

impl UniaxialLaw for FourBranchSteel {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &FourBranchState,
        _: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<FourBranchState>, MaterialError> {
        let (mut state, modulus) = (*old, self.modulus());
        let trial = strain - old.plastic_strain;
        let mut whole =
            Whole { stress: modulus * trial, tangent: modulus, chord: modulus, modulus };
        // First loading to this strain has the same trial stress, so the return needs no iteration.
        let equivalent = old.accumulated + trial.abs();
        if equivalent > self.points[0].0 {
            let (limit, tangent) = self.envelope(equivalent);
            let growth = trial.abs() - limit / modulus;
            if growth > 0.0 {
                state.accumulated += growth;
                state.plastic_strain += growth.copysign(trial);
                let (stress, chord) = (limit.copysign(trial), limit / trial.abs());
                whole = Whole { stress, tangent, chord, modulus };
            }
        }
        let (stress, slope) = self.rupture.weaken(strain, whole, &mut state.broken, stiffness);
        Ok(UniaxialResponse::new(stress, slope, state))
    }
}

impl From<FourBranchSteel> for Material {
    fn from(law: FourBranchSteel) -> Self {
        Material::uniaxial(law)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::{super::stresses, *};
    use crate::testing::Suite;

    const POINTS: [(f64, f64); 3] = [(2.62e-3, 524.0), (0.03, 554.0), (0.15, 614.0)];

    /// The formulas, by hand: 524 + 30 × 7.38/27.38, and 614 − 60 × 0.5^2.6.
    #[test]
    fn follows_its_four_branches_in_steps_of_any_size() {
        let law = FourBranchSteel::new(POINTS, 2.6).unwrap();
        let path = stresses(&law, &[0.001, 0.01, 0.09, 0.15, 0.17, 0.1]);
        assert_abs_diff_eq!(path[..], [200.0, 532.086, 604.104, 614.0, 0.0, 0.0], epsilon = 1e-3);
        assert_abs_diff_eq!(stresses(&law, &[-0.09])[0], -604.104, epsilon = 1e-3);
    }

    #[test]
    fn unloads_elastically_and_yields_again_at_the_stress_last_reached() {
        let law = FourBranchSteel::new(POINTS, 2.6).unwrap();
        let reversed_yield = 0.09 - 2.0 * 604.104 / 200_000.0;
        let path = stresses(&law, &[0.09, 0.089, reversed_yield, reversed_yield - 0.06]);
        assert_abs_diff_eq!(path[1..], [404.104, -604.104, -614.0], epsilon = 1e-3);
    }

    #[test]
    fn bad_points_are_named() {
        let error = |points, exponent| FourBranchSteel::new(points, exponent).unwrap_err();
        assert!(error(POINTS, 0.5).to_string().contains("exponent"));
        for knee in [(0.001, 554.0), (0.03, 500.0), (0.149_9, 554.0), (f64::NAN, 554.0)] {
            assert!(error([POINTS[0], knee, POINTS[2]], 2.6).to_string().contains("points"));
        }
    }

    #[test]
    fn passes_the_property_suite_with_empty_branches_too() {
        let [first, knee, last] = [(0.002, 400.0), (0.005, 410.0), (0.015, 500.0)];
        for points in [[first, knee, last], [first, first, last], [first, last, last]] {
            Suite::new(0.02).uniaxial(&FourBranchSteel::new(points, 2.6).unwrap()).unwrap();
        }
    }
}
