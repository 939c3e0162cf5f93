//! Steel under load cycles, with the Bauschinger effect.

use serde::{Deserialize, Serialize};

use super::rupture::{Rupture, Whole};
use crate::{
    Context, Description, Law, Material, MaterialError, PointReport, Stiffness, UniaxialLaw,
    UniaxialResponse, require,
};

/// The law of Menegotto and Pinto (1973), with the constants of Filippou, Popov and Bertero
/// (1983). Its equations agree with those of OpenSees 3.8.0.
///
/// From each reversal (εr, σr) a curve bends from the elastic line to a line of kinematic
/// hardening with the slope b E. With ε₀ the strain at which those lines meet,
///
/// σ = σr + E (ε − εr) (b + (1 − b) / (1 + xᴿ)^(1/R)), with x = (ε − εr)/(ε₀ − εr).
///
/// The bend is rounder after more yielding: R = R₀ − a₁ ξ/(a₂ + ξ), where ξ is the distance from
/// ε₀ to the furthest strain so far in the new direction, in yield strains.
///
/// As published, reloading after a slight unloading overshoots the curve that it left. Here that
/// curve is remembered, and caps the stress.
///
/// Any consistent units. No isotropic hardening, buckling or fatigue.
///
/// ```
/// use ferrocrete_materials::steel::MenegottoPinto;
///
/// let steel = MenegottoPinto::new(200_000.0, 500.0)?.with_hardening(2000.0)?;
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct MenegottoPinto {
    modulus: f64,
    yield_strength: f64,
    hardening: f64,
    /// R₀, a₁ and a₂.
    transition: [f64; 3],
    rupture: Rupture,
}

/// The history of one point of a [`MenegottoPinto`] steel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct MenegottoPintoState {
    strain: f64,
    /// The stress if nothing had broken.
    stress: f64,
    /// The curve since the last reversal; none before the first loading.
    branch: Option<Branch>,
    /// An earlier curve in the same direction, which the stress may not pass.
    cap: Option<Branch>,
    /// The curve that was left at the last reversal.
    left: Option<Branch>,
    /// The least and the largest strain so far.
    extremes: [f64; 2],
    accumulated: f64,
    /// The share of the bar that has broken.
    broken: f64,
}

/// The curve from one reversal.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Branch {
    strain: f64,
    stress: f64,
    /// ε₀ − εr. Its sign is the direction of loading.
    span: f64,
    exponent: f64,
}

impl MenegottoPinto {
    /// A steel with no hardening, and R₀ = 20, a₁ = 18.5 and a₂ = 0.15.
    ///
    /// # Errors
    /// Unless both values are positive, and the yield strain is below 5 %.
    pub fn new(modulus: f64, yield_strength: f64) -> Result<Self, MaterialError> {
        super::check_elastic_range(modulus, yield_strength)?;
        let (transition, rupture) = ([20.0, 18.5, 0.15], Rupture::default());
        Ok(Self { modulus, yield_strength, hardening: 0.0, transition, rupture })
    }

    /// Sets the slope b E against the total strain after yield.
    ///
    /// # Errors
    /// Unless the slope is zero or more, and below the modulus.
    pub fn with_hardening(self, slope: f64) -> Result<Self, MaterialError> {
        super::check_hardening(slope, self.modulus)?;
        Ok(Self { hardening: slope, ..self })
    }

    /// Sets R₀, a₁ and a₂, which shape the bend.
    ///
    /// # Errors
    /// Unless R₀ is from 1 to 100, a₁ is from 0 to R₀ − 1, and a₂ is positive.
    pub fn with_transition(self, r0: f64, a1: f64, a2: f64) -> Result<Self, MaterialError> {
        require::between("R0 of the transition", r0, 1.0, 100.0)?;
        require::between("a1 of the transition", a1, 0.0, r0 - 1.0)?;
        require::positive("a2 of the transition", a2)?;
        Ok(Self { transition: [r0, a1, a2], ..self })
    }

    /// Lets the bar break at this total strain in tension, as a [`Steel`](super::Steel) does.
    ///
    /// # Errors
    /// Unless the strain is above 0, and at most 1.
    pub fn with_rupture_strain(self, strain: f64) -> Result<Self, MaterialError> {
        Ok(Self { rupture: Rupture::at(strain)?, ..self })
    }

    fn yield_strain(&self) -> f64 {
        self.yield_strength / self.modulus
    }

    /// The stress and slope of a branch.
    fn along(&self, branch: &Branch, strain: f64) -> (f64, f64) {
        let (travel, exponent) = (strain - branch.strain, branch.exponent);
        let x = (travel / branch.span).abs();
        // (1 + xᴿ)^(−1/R), in a form that cannot overflow.
        let (small, large) = (x.min(1.0), x.max(1.0));
        let bend = (1.0 + (small / large).powf(exponent)).powf(-1.0 / exponent) / large;
        let fading = self.modulus - self.hardening;
        (
            branch.stress + travel * (self.hardening + fading * bend),
            self.hardening + fading * bend.powf(exponent + 1.0),
        )
    }

    /// Whichever of a branch and its cap has come less far at this strain.
    fn governing(&self, branch: Branch, cap: Option<Branch>, strain: f64) -> Branch {
        let progress = |curve: &Branch| branch.span.signum() * self.along(curve, strain).0;
        cap.filter(|cap| progress(cap) < progress(&branch)).unwrap_or(branch)
    }

    /// Starts a branch from the last point, towards tension if `sign` is 1.
    fn reverse(&self, state: &mut MenegottoPintoState, sign: f64) -> Branch {
        let MenegottoPintoState { strain, stress, .. } = *state;
        let yield_strain = self.yield_strain();
        let asymptote =
            sign * self.yield_strength + self.hardening * (strain - sign * yield_strain);
        let room = sign * (asymptote - stress) / (self.modulus - self.hardening);
        let span = sign * room.max(1e-12 * yield_strain);
        let furthest = sign * state.extremes[usize::from(sign > 0.0)].abs().max(yield_strain);
        let excursion = (furthest - strain - span).abs() / yield_strain;
        let [r0, a1, a2] = self.transition;
        let branch =
            Branch { strain, stress, span, exponent: r0 - a1 * excursion / (a2 + excursion) };

        // Only a curve that began further back, and is still ahead in stress, can be rejoined.
        let cap = state.left.filter(|earlier| {
            sign * (strain - earlier.strain) > 0.0
                && sign * (self.along(earlier, strain).0 - stress) >= -1e-12 * self.yield_strength
        });
        // Of the two curves being left, keep the one that would govern an elastic range further on.
        let further_on = strain - 2.0 * sign * yield_strain;
        state.left = state.branch.map(|last| self.governing(last, state.cap, further_on));
        (state.branch, state.cap) = (Some(branch), cap);
        branch
    }
}

impl Law for MenegottoPinto {
    type State = MenegottoPintoState;

    fn initial_state(&self) -> MenegottoPintoState {
        MenegottoPintoState::default()
    }

    fn describe(&self) -> Description {
        let description = Description::new("Menegotto-Pinto steel")
            .with("modulus", self.modulus)
            .with("yield_strength", self.yield_strength)
            .with("hardening", self.hardening)
            .with("transition", format_args!("{:?}", self.transition));
        self.rupture.describe(description)
    }

    fn report(&self, state: &MenegottoPintoState) -> PointReport {
        // The curve bends from the start, but a bar has not yielded before its yield strain.
        let has_yielded = state.extremes.iter().any(|strain| strain.abs() > self.yield_strain());
        PointReport {
            plastic_strain: if has_yielded { state.accumulated } else { 0.0 },
            ruptured: state.broken > 0.0,
            ..PointReport::default()
        }
    }
}

impl UniaxialLaw for MenegottoPinto {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &MenegottoPintoState,
        _: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<MenegottoPintoState>, MaterialError> {
        let (mut state, step) = (*old, strain - old.strain);
        let branch = match old.branch {
            Some(branch) if step * branch.span >= 0.0 => branch,
            _ => self.reverse(&mut state, step.signum()),
        };
        let curve = self.governing(branch, state.cap, strain);
        let (stress, tangent) = self.along(&curve, strain);
        (state.strain, state.stress) = (strain, stress);
        state.extremes = [old.extremes[0].min(strain), old.extremes[1].max(strain)];
        state.accumulated += (step - (stress - old.stress) / self.modulus).abs();

        let elastic_range = 2.0 * self.yield_strain();
        let chord = self.modulus * elastic_range / step.abs().max(elastic_range);
        let whole = Whole { stress, tangent, chord, modulus: self.modulus };
        let (stress, slope) = self.rupture.weaken(strain, whole, &mut state.broken, stiffness);
        Ok(UniaxialResponse::new(stress, slope, state))
    }
}

impl From<MenegottoPinto> for Material {
    fn from(law: MenegottoPinto) -> Self {
        Material::uniaxial(law)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::{super::stresses, *};
    use crate::{driver::Driver, testing::Suite};

    fn steel() -> MenegottoPinto {
        MenegottoPinto::new(200_000.0, 500.0).unwrap().with_hardening(2000.0).unwrap()
    }

    /// Closed form: at x = 1 a branch has risen by (b + (1 − b) 2^(−1/R)) of the way to its corner.
    /// From (0.0125, 520) the corner is at (0.0075, −480), and ξ = 4.
    #[test]
    fn the_corner_is_sharp_at_first_and_round_after_yielding() {
        let share = |exponent: f64| 0.01 + 0.99 * 0.5_f64.powf(1.0 / exponent);
        let expected =
            [500.0 * share(20.0), 520.0, 520.0 - 1000.0 * share(20.0 - 18.5 * 4.0 / 4.15)];
        let path = stresses(&steel(), &[0.0025, 0.0125, 0.0075]);
        assert_abs_diff_eq!(path[..], expected, epsilon = 1e-6);
    }

    #[test]
    fn cycles_do_not_depend_on_the_step_size() {
        let (law, corners) = (steel(), [0.01, -0.01, 0.02, 0.015, 0.03, -0.005]);
        let mut driver = Driver::uniaxial(&law, Context::new());
        let fine = corners.map(|strain| driver.strain_to(&[strain], 100).unwrap().stress[0]);
        assert_abs_diff_eq!(stresses(&law, &corners)[..], fine, epsilon = 1e-9);
    }

    #[test]
    fn slight_unloading_rejoins_the_curve_that_it_left() {
        let direct = stresses(&steel(), &[0.02, 0.012])[1];
        let hesitant = stresses(&steel(), &[0.02, 0.016, 0.0161, 0.016_05, 0.0162, 0.012])[5];
        assert_abs_diff_eq!(hesitant, direct, epsilon = 1e-9);
    }

    #[test]
    fn reports_yield_and_rupture_only_past_their_strains() {
        let law = steel().with_rupture_strain(0.05).unwrap();
        let mut driver = Driver::uniaxial(&law, Context::new());
        let [elastic, yielded, broken] =
            [0.0024, 0.0125, 0.06].map(|strain| driver.strain_to(&[strain], 1).unwrap().clone());
        assert_eq!(elastic.report.plastic_strain, 0.0);
        assert_abs_diff_eq!(yielded.report.plastic_strain, 0.0125 - 520.0 / 2e5, epsilon = 1e-9);
        assert!(!yielded.report.ruptured && broken.report.ruptured && broken.stress[0] < 1e-3);
    }

    #[test]
    fn a_transition_that_would_lose_its_corner_is_refused() {
        assert!(steel().with_transition(20.0, 20.0, 0.15).unwrap_err().to_string().contains("a1"));
    }

    #[test]
    fn passes_the_property_suite() {
        let plain = MenegottoPinto::new(200_000.0, 500.0).unwrap();
        for law in [plain, steel(), steel().with_rupture_strain(0.01).unwrap()] {
            Suite::new(0.02).with_cases(200).uniaxial(&law).unwrap();
        }
    }
}
