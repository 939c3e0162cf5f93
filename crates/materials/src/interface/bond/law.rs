//! A bond curve with unloading, for finite elements.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use super::BondCurve;
use crate::interface::{LEAST_STIFFNESS, SECANT_SHARE, radial, sliding};
use crate::{
    BondReport, Context, Description, InterfaceLaw, Law, Material, MaterialError, PointReport,
    Response, Stiffness, require,
};

/// What the bond stress does when the slip turns back.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unloading {
    /// It aims at the origin, and rejoins the curve at the largest slip so far, in any direction.
    #[default]
    Secant,
    /// It falls with the first slope of the curve, and leaves a permanent slip. The bar then
    /// slides, in any direction, at the stress of the curve at the largest slip so far.
    Elastic,
}

/// Bond after a [`BondCurve`], alike in all directions of slip, and elastic across the surface.
///
/// With **s** the slip and m its largest magnitude so far, **τ** = τ(m) **s**/m. With
/// [`Unloading::Elastic`], **τ** = k₀ (**s** − **s**ₚ), where k₀ is the first slope, and
/// |**τ**| ≤ τ(m).
///
/// Infinite slopes are replaced by chords: over the first thousandth of the peak slip, and over a
/// thousandth beyond a cusp. Pressure does not change the bond, and cycles neither wear
/// nor strengthen it.
///
/// ```
/// use ferrocrete_materials::interface::{BondCurve, BondSlip, Unloading};
///
/// let law = BondSlip::new(BondCurve::doerr(3.0, 0.06)?).with_unloading(Unloading::Elastic);
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct BondSlip {
    curve: BondCurve,
    unloading: Unloading,
    /// The slip up to which a chord replaces a power rise, or zero.
    chord_end: f64,
    first_slope: f64,
    /// The secant at the peak, which is the scale of the curve's stiffness.
    peak_secant: f64,
    normal_stiffness: f64,
}

/// The history of one point of a [`BondSlip`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct BondState {
    /// The largest slip so far.
    reached: f64,
    permanent_slip: Vector3<f64>,
    slip: f64,
    stress: f64,
    /// The work of sliding to and fro within the largest slip.
    #[serde(default)]
    rubbed: f64,
}

impl BondSlip {
    /// The length of the chords, as a share of the peak slip.
    const CHORD: f64 = 1e-3;

    /// The law with secant unloading. Across the surface it is 10⁴ times as stiff as the secant to
    /// the peak.
    pub fn new(curve: BondCurve) -> Self {
        let chord_end = curve.power_rise().map_or(0.0, |rise| Self::CHORD * rise.peak_slip);
        let first_slope =
            if chord_end > 0.0 { curve.stress(chord_end) / chord_end } else { curve.slope(0.0) };
        let peak_secant = curve.peak().map_or(first_slope, |(slip, stress)| stress / slip);
        let (unloading, normal_stiffness) = (Unloading::default(), 1e4 * peak_secant);
        Self { curve, unloading, chord_end, first_slope, peak_secant, normal_stiffness }
    }

    /// Chooses the way of unloading.
    pub fn with_unloading(self, unloading: Unloading) -> Self {
        Self { unloading, ..self }
    }

    /// Sets the stress for a unit of opening. An embedded bar has no opening.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_normal_stiffness(self, stiffness: f64) -> Result<Self, MaterialError> {
        Ok(Self { normal_stiffness: require::positive("normal_stiffness", stiffness)?, ..self })
    }

    /// The curve that it follows.
    pub fn curve(&self) -> &BondCurve {
        &self.curve
    }

    /// τ and dτ/ds, with chords in place of infinite slopes.
    fn envelope(&self, slip: f64) -> (f64, f64) {
        if slip <= self.chord_end {
            return (self.first_slope * slip, self.first_slope);
        }
        if self.curve.has_cusp()
            && let Some((peak_slip, strength)) = self.curve.peak()
            && (peak_slip..peak_slip + self.chord_end).contains(&slip)
        {
            let slope = (self.curve.stress(peak_slip + self.chord_end) - strength) / self.chord_end;
            return (strength + slope * (slip - peak_slip), slope);
        }
        self.curve.at(slip)
    }

    /// The slope of unloading from a point of the curve.
    fn unloading_slope(&self, reached: f64, stress: f64) -> f64 {
        match self.unloading {
            Unloading::Secant if reached > 0.0 => stress / reached,
            _ => self.first_slope,
        }
    }

    /// The permanent slip that the curve leaves from this point, under elastic unloading.
    fn permanent(&self, reached: f64, stress: f64) -> f64 {
        reached - stress / self.first_slope
    }
}

impl Law for BondSlip {
    type State = BondState;

    fn initial_state(&self) -> BondState {
        BondState::default()
    }

    fn describe(&self) -> Description {
        self.curve.describe().with("unloading", format_args!("{:?}", self.unloading))
    }

    fn report(&self, state: &BondState) -> PointReport {
        let (reached, stress) = (state.reached, self.envelope(state.reached).0);
        let elastic_slip = match self.unloading {
            Unloading::Secant => reached,
            Unloading::Elastic => stress / self.first_slope,
        };
        let lost_to_chord =
            self.curve.energy(self.chord_end) - self.first_slope * self.chord_end.powi(2) / 2.0;
        let work = self.curve.energy(reached) - lost_to_chord;
        let dissipated =
            if reached > self.chord_end { work - stress * elastic_slip / 2.0 } else { 0.0 };
        let is_spent = self.curve.peak().is_some_and(|(peak_slip, _)| reached > peak_slip);
        PointReport {
            bond: Some(BondReport::new(state.slip, state.stress, is_spent)),
            dissipated_energy: Some(dissipated.max(0.0) + state.rubbed),
            ..PointReport::default()
        }
    }

    fn check(&self, _: &Context) -> Result<Vec<String>, MaterialError> {
        let gains = self.unloading == Unloading::Secant && self.curve.has_rising_secant();
        let gain = "the bond curve dips and rises again, so unloading to the origin stiffens it and \
                    can create energy: if the slip turns back, choose the `unloading` \"elastic\"";
        Ok(self.curve.warnings().iter().cloned().chain(gains.then(|| gain.into())).collect())
    }
}

impl InterfaceLaw for BondSlip {
    fn update_interface(
        &self,
        jump: &Vector3<f64>,
        old: &BondState,
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, BondState>, MaterialError> {
        let (total, slip) = (sliding(jump), sliding(jump) - old.permanent_slip);
        let (distance, size) = (total.norm(), slip.norm());
        let mut state = BondState { reached: old.reached.max(distance), ..*old };
        let (limit, slope) = self.envelope(state.reached);
        let secant = self.unloading_slope(state.reached, limit);
        let is_furthest = distance >= old.reached;
        let slides = size > 0.0
            && match self.unloading {
                Unloading::Secant => is_furthest,
                Unloading::Elastic => self.first_slope * size >= limit * (1.0 - 1e-12),
            };
        // The chord is the bond stress over `size`.
        let chord = if slides { limit / size } else { secant };
        let tangent = if !slides {
            secant
        } else if is_furthest {
            slope
        } else {
            0.0
        };
        if slides && self.unloading == Unloading::Elastic {
            let (flow, old_limit) = (1.0 - chord / self.first_slope, self.envelope(old.reached).0);
            let onward =
                self.permanent(state.reached, limit) - self.permanent(old.reached, old_limit);
            state.permanent_slip += slip * flow;
            state.rubbed += old_limit * (size * flow - onward).max(0.0);
        }
        (state.slip, state.stress) = (distance, chord * size);

        let least = LEAST_STIFFNESS * self.peak_secant;
        let matrix = stiffness.map(|kind| {
            let (along, across) = match kind {
                Stiffness::Tangent => (tangent, chord),
                Stiffness::PositiveDefinite => {
                    (tangent.max(SECANT_SHARE * chord).max(least), chord.max(least))
                }
                Stiffness::Secant => (secant.max(least), secant.max(least)),
                Stiffness::Elastic => (self.first_slope, self.first_slope),
            };
            let mut matrix = radial(&slip, along, across);
            if kind == Stiffness::Tangent && slides && is_furthest && distance > 0.0 {
                // The limit follows the whole slip, which need not point the way of the stress.
                matrix += slip / size * (total / distance - slip / size).transpose() * slope;
            }
            matrix[(0, 0)] = self.normal_stiffness;
            matrix
        });
        let traction = slip * chord + Vector3::x() * self.normal_stiffness * jump.x;
        Ok(Response::new(traction, matrix, state))
    }
}

impl From<BondSlip> for Material {
    fn from(law: BondSlip) -> Self {
        Material::interface(law)
    }
}

impl From<BondCurve> for Material {
    /// The default [`BondSlip`].
    fn from(curve: BondCurve) -> Self {
        BondSlip::new(curve).into()
    }
}
