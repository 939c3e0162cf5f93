//! The envelope τ(s) of a slip that only grows.

use crate::total_strain::curve::{area, check_table, interpolate};
use crate::{Description, MaterialError, require};

/// The rising branch τ = τₘ (s/sₘ)^α of Eligehausen, Popov and Bertero (1983).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PowerRise {
    /// The bond strength τₘ.
    pub strength: f64,
    /// The slip sₘ at which it is reached.
    pub peak_slip: f64,
    /// The exponent α, above 0 and below 1.
    pub exponent: f64,
}

/// Bond stress τ against slip s, under a slip that only grows. It is odd in s.
///
/// This is the curve as published, whose slope may be infinite. [`BondSlip`](super::BondSlip)
/// makes a law for finite elements of it. Any consistent units, unless a constructor says
/// otherwise. The manual's page `validation/sources.md` says what each curve was compared with.
///
/// ```
/// use ferrocrete_materials::interface::BondCurve;
///
/// let curve = BondCurve::bilinear(20.0, 0.2, 1.5)?;
/// assert_eq!(curve.fracture_energy(), Some(15.0));
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct BondCurve {
    shape: Shape,
    /// About the input that it was made from.
    warnings: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
enum Shape {
    Linear { stiffness: f64 },
    Cubic { stress: f64, slip: f64 },
    Table(Vec<(f64, f64)>),
    Power(PowerRise, Tail),
}

/// What follows the peak of a [`PowerRise`].
#[derive(Debug, Clone, PartialEq)]
enum Tail {
    Power { decay: f64 },
    Hyperbolic { decay: f64, half_slip: f64 },
    Table(Vec<(f64, f64)>),
}

impl BondCurve {
    fn of(shape: Shape) -> Self {
        Self { shape, warnings: Vec::new() }
    }

    pub(super) fn with_warning(mut self, warning: Option<impl ToString>) -> Self {
        self.warnings.extend(warning.map(|warning| warning.to_string()));
        self
    }

    /// The reasons to doubt a curve from a code, such as a concrete below 12 MPa.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// τ = k s.
    ///
    /// # Errors
    /// Unless the stiffness is positive.
    pub fn linear(stiffness: f64) -> Result<Self, MaterialError> {
        Ok(Self::of(Shape::Linear { stiffness: require::positive("stiffness", stiffness)? }))
    }

    /// Straight up to the strength, and straight down to zero at `ultimate_slip`.
    ///
    /// # Errors
    /// Unless all are positive, and the ultimate slip lies beyond the peak.
    pub fn bilinear(
        strength: f64,
        peak_slip: f64,
        ultimate_slip: f64,
    ) -> Result<Self, MaterialError> {
        require::positive("strength", strength)?;
        require::positive("peak_slip", peak_slip)?;
        let allowed = format_args!("above the peak slip, {peak_slip}");
        require::that("ultimate_slip", ultimate_slip, ultimate_slip > peak_slip, allowed)?;
        Self::multilinear(&[(peak_slip, strength), (ultimate_slip, 0.0)])
    }

    /// Straight lines from the origin through (slip, stress) points. The last stress is held.
    ///
    /// # Errors
    /// Unless the slips rise, nothing is negative, and the first line is the steepest.
    pub fn multilinear(points: &[(f64, f64)]) -> Result<Self, MaterialError> {
        let points = points.strip_prefix(&[(0.0, 0.0)]).unwrap_or(points);
        check_table("points", points)?;
        let points = [&[(0.0, 0.0)], points].concat();
        let slope = |pair: &[(f64, f64)]| (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
        let first = slope(&points);
        let is_steepest = points.windows(2).all(|pair| slope(pair) <= first * (1.0 + 1e-12));
        if !(first.is_normal() && is_steepest) {
            let reason = "the first point needs a slip and a stress above 0, and no later line \
                          may be steeper than the line to it";
            return Err(MaterialError::Invalid { name: "points", reason: reason.into() });
        }
        Ok(Self::of(Shape::Table(points)))
    }

    /// Dörr (1980): τ = c (5r − 4.5r² + 1.4r³) with r = s/s₀ up to 1, and 1.9 c beyond.
    /// Usually c is the tensile strength of the concrete, and s₀ is 0.06 mm.
    ///
    /// # Errors
    /// Unless both are positive.
    pub fn doerr(tensile_strength: f64, peak_slip: f64) -> Result<Self, MaterialError> {
        let stress = require::positive("tensile_strength", tensile_strength)?;
        Ok(Self::of(Shape::Cubic { stress, slip: require::positive("peak_slip", peak_slip)? }))
    }

    /// For a near-surface strip (Sena-Cruz 2005): beyond the peak, τ = τₘ (s/sₘ)^−`decay`.
    ///
    /// # Errors
    /// Unless the rise is valid, and the decay is above 0 and below 1.
    pub fn near_surface_power(rise: PowerRise, decay: f64) -> Result<Self, MaterialError> {
        let decay = require::strictly_between("decay", decay, 0.0, 1.0)?;
        Ok(Self::of(Shape::Power(rise.checked()?, Tail::Power { decay })))
    }

    /// For a near-surface strip, with a sharper drop (Sena-Cruz 2005): beyond the peak,
    /// τ = τₘ / (1 + ((s − sₘ)/s₁)^`decay`). Half the strength is left s₁, the `half_slip`, later.
    ///
    /// # Errors
    /// Unless the rise is valid, the decay is above 0 and below 1, and s₁ is positive.
    pub fn near_surface_hyperbolic(
        rise: PowerRise,
        decay: f64,
        half_slip: f64,
    ) -> Result<Self, MaterialError> {
        let decay = require::strictly_between("decay", decay, 0.0, 1.0)?;
        let half_slip = require::positive("half_slip", half_slip)?;
        Ok(Self::of(Shape::Power(rise.checked()?, Tail::Hyperbolic { decay, half_slip })))
    }

    /// A rise, and then straight lines through `points`, which the caller has checked.
    pub(super) fn rise_and_table(rise: PowerRise, points: &[(f64, f64)]) -> Self {
        let mut points = [&[(rise.peak_slip, rise.strength)], points].concat();
        points.dedup();
        Self::of(Shape::Power(rise, Tail::Table(points)))
    }

    /// The bond stress τ(s).
    pub fn stress(&self, slip: f64) -> f64 {
        self.at(slip.abs()).0.copysign(slip)
    }

    /// The slope dτ/ds. That of a power rise is infinite at zero.
    pub fn slope(&self, slip: f64) -> f64 {
        self.at(slip.abs()).1
    }

    /// The work W(s) = ∫ τ ds on a unit of bonded area.
    pub fn energy(&self, slip: f64) -> f64 {
        let slip = slip.abs();
        match &self.shape {
            Shape::Linear { stiffness } => stiffness * slip * slip / 2.0,
            Shape::Cubic { stress, slip: peak } => {
                let r = (slip / peak).min(1.0);
                let rising = peak * r * r * (2.5 - 1.5 * r + 0.35 * r * r);
                stress * (rising + 1.9 * (slip - peak).max(0.0))
            }
            Shape::Table(points) => area(points, slip),
            Shape::Power(rise, _) if slip <= rise.peak_slip => rise.energy(slip),
            Shape::Power(rise, tail) => rise.energy(rise.peak_slip) + tail.energy(rise, slip),
        }
    }

    /// The whole work of debonding, for a curve that falls to zero.
    pub fn fracture_energy(&self) -> Option<f64> {
        let (Shape::Table(points) | Shape::Power(_, Tail::Table(points))) = &self.shape else {
            return None;
        };
        points.last().filter(|last| last.1 == 0.0).map(|last| self.energy(last.0))
    }

    /// The slip at which the strength is first reached, and that strength. A linear curve has none.
    pub fn peak(&self) -> Option<(f64, f64)> {
        match &self.shape {
            Shape::Linear { .. } => None,
            Shape::Cubic { stress, slip } => Some((*slip, 1.9 * stress)),
            Shape::Table(points) => points
                .iter()
                .copied()
                .reduce(|best, next| if next.1 > best.1 { next } else { best }),
            Shape::Power(rise, _) => Some((rise.peak_slip, rise.strength)),
        }
    }

    /// The rising branch, if it is a power of the slip.
    pub fn power_rise(&self) -> Option<PowerRise> {
        match self.shape {
            Shape::Power(rise, _) => Some(rise),
            _ => None,
        }
    }

    /// Whether the slope is minus infinity just beyond the peak.
    pub(super) fn has_cusp(&self) -> bool {
        matches!(self.shape, Shape::Power(_, Tail::Hyperbolic { .. }))
    }

    /// Whether τ/s rises anywhere. Only a table can do that.
    pub(super) fn has_rising_secant(&self) -> bool {
        let Shape::Table(points) = &self.shape else { return false };
        points.windows(2).any(|pair| pair[1].1 * pair[0].0 > pair[0].1 * pair[1].0 * (1.0 + 1e-9))
    }

    /// τ and dτ/ds at a slip of zero or more.
    pub(super) fn at(&self, slip: f64) -> (f64, f64) {
        match &self.shape {
            Shape::Linear { stiffness } => (stiffness * slip, *stiffness),
            Shape::Cubic { stress, slip: peak } if slip >= *peak => (1.9 * stress, 0.0),
            Shape::Cubic { stress, slip: peak } => {
                let r = slip / peak;
                let slope = stress / peak * (5.0 - 9.0 * r + 4.2 * r * r);
                (stress * r * (5.0 - 4.5 * r + 1.4 * r * r), slope)
            }
            Shape::Table(points) => interpolate(points, slip),
            Shape::Power(..) if slip == 0.0 => (0.0, f64::INFINITY),
            Shape::Power(rise, _) if slip <= rise.peak_slip => rise.power(slip, rise.exponent),
            Shape::Power(rise, tail) => tail.at(rise, slip),
        }
    }

    /// The curve's name and parameters.
    pub fn describe(&self) -> Description {
        let listed = |points: &[(f64, f64)]| {
            let each = points.iter().map(|(slip, stress)| format!("({slip:.4}, {stress:.4})"));
            each.collect::<Vec<_>>().join(", ")
        };
        let named = |name: &str| match self.peak() {
            Some((slip, stress)) => {
                Description::new(name).with("strength", stress).with("peak_slip", slip)
            }
            None => Description::new(name),
        };
        match &self.shape {
            Shape::Linear { stiffness } => named("Linear bond").with("stiffness", stiffness),
            Shape::Cubic { .. } => named("Bond of Dörr"),
            Shape::Table(points) => named("Multilinear bond").with("points", listed(points)),
            Shape::Power(rise, tail) => match tail {
                Tail::Power { decay } => named("Near-surface bond, power").with("decay", decay),
                Tail::Hyperbolic { decay, half_slip } => named("Near-surface bond, hyperbolic")
                    .with("decay", decay)
                    .with("half_slip", half_slip),
                Tail::Table(points) => named("Bond of a ribbed bar").with("points", listed(points)),
            }
            .with("exponent", rise.exponent),
        }
    }
}

impl PowerRise {
    pub(super) fn checked(self) -> Result<Self, MaterialError> {
        require::positive("strength", self.strength)?;
        require::positive("peak_slip", self.peak_slip)?;
        require::strictly_between("exponent", self.exponent, 0.0, 1.0).map(|_| self)
    }

    /// τₘ (s/sₘ)^`exponent`, and its slope.
    fn power(&self, slip: f64, exponent: f64) -> (f64, f64) {
        let stress = self.strength * (slip / self.peak_slip).powf(exponent);
        (stress, exponent * stress / slip)
    }

    fn energy(&self, slip: f64) -> f64 {
        self.power(slip, self.exponent).0 * slip / (1.0 + self.exponent)
    }
}

impl Tail {
    fn at(&self, rise: &PowerRise, slip: f64) -> (f64, f64) {
        match self {
            Self::Power { decay } => rise.power(slip, -decay),
            Self::Hyperbolic { decay, half_slip } => {
                let beyond = slip - rise.peak_slip;
                let z = (beyond / half_slip).powf(*decay);
                let stress = rise.strength / (1.0 + z);
                (stress, -stress * decay * z / (beyond * (1.0 + z)))
            }
            Self::Table(points) => interpolate(points, slip),
        }
    }

    /// The work from the peak on.
    fn energy(&self, rise: &PowerRise, slip: f64) -> f64 {
        match self {
            Self::Power { decay } => {
                (self.at(rise, slip).0 * slip - rise.strength * rise.peak_slip) / (1.0 - decay)
            }
            // Simpson's rule in u, where s − sₘ grows as u⁴. That smooths the cusp away.
            Self::Hyperbolic { decay, half_slip } => {
                const PANELS: u32 = 48;
                let beyond = slip - rise.peak_slip;
                let term = |index: u32| {
                    let u = f64::from(index) / f64::from(PANELS);
                    let weight = if index == PANELS { 1 } else { 2 + 2 * (index % 2) };
                    let z = (beyond * u.powi(4) / half_slip).powf(*decay);
                    f64::from(weight) * 4.0 * u.powi(3) / (1.0 + z)
                };
                rise.strength * beyond * (1..=PANELS).map(term).sum::<f64>() / f64::from(3 * PANELS)
            }
            Self::Table(points) => area(points, slip),
        }
    }
}
