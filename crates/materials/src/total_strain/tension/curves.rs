//! The tension curves on offer, and the softening function of each.

use ferrocrete_codes::concrete::model_code_2010::fibre_residual_stress;

use super::Softening;
use crate::total_strain::curve::{
    beyond_elastic_limit, check_table, interpolate, steepest_softening,
};
use crate::total_strain::root::root;
use crate::{MaterialError, concrete::Concrete, require};

const NAME: &str = "tension";

/// What happens in tension beyond the strength ft.
///
/// Curves in the crack opening w do not depend on the mesh. Curves in the total strain ε do, and
/// suit only concrete whose cracks are distributed by reinforcement.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum TensionCurve {
    /// σ = ft (1 − w/wc), with wc = 2 Gf/ft.
    Linear,
    /// σ = ft exp(−w ft/Gf).
    Exponential,
    /// Hordijk (1991): σ = ft ((1 + (3x)³) exp(−6.93 x) − 28 x exp(−6.93)), x = w ft/(5.136 Gf).
    Hordijk,
    /// Model Code 2010: straight lines through (0, ft), (Gf/ft, 0.2 ft) and (5 Gf/ft, 0).
    Bilinear,
    /// Straight lines through (w, σ) points, from w = 0. The last stress is held.
    OpeningTable(Vec<(f64, f64)>),
    /// Fibre concrete after Model Code 2010, 5.6.4, with w in mm: the bilinear curve until it meets the
    /// line through (0.5, 0.45 fR1) and (wu, fFtu), then that line. It falls to zero at 1.1 wu.
    ///
    /// Another reading of the code puts 0.45 fR1 at no opening. Analyses warn where that gives
    /// over 10 % less at 0.5 mm, which it does for fR3 below 0.85 fR1.
    FibreLinear {
        /// The residual flexural strength fR1, at a mouth opening of 0.5 mm.
        residual_strength_1: f64,
        /// The residual flexural strength fR3, at a mouth opening of 2.5 mm.
        residual_strength_3: f64,
        /// The ultimate opening wu, above 0.5 and at most 2.5 mm.
        ultimate_opening: f64,
    },
    /// As [`FibreLinear`](Self::FibreLinear), but with the constant residual stress fR3/3.
    FibreRigidPlastic {
        /// The residual flexural strength fR3, at a mouth opening of 2.5 mm.
        residual_strength_3: f64,
        /// The ultimate opening wu, at most 2.5 mm.
        ultimate_opening: f64,
    },
    /// No cracking.
    Elastic,
    /// The strength is held.
    Ideal,
    /// The steepest drop that has a unique solution. It ends at ε = (1 + ν) ft/(0.95 E).
    Brittle,
    /// A straight line in ε down to zero. For tension stiffening, end it where the bars yield.
    LinearToStrain {
        /// The strain at which no stress is left.
        ultimate_strain: f64,
    },
    /// Straight lines through (ε, σ) points. The first is the elastic limit, which must lie within
    /// 1 % of the line σ = E ε. The last stress is held.
    Multilinear(Vec<(f64, f64)>),
    /// Tension stiffening of Vecchio & Collins (1986): σ = ft / (1 + √(200 ε)), at most E ε.
    VecchioCollins {
        /// The yield strain of the bars. The stress fades to zero over the last quarter of the way
        /// from cracking to this strain, so that it adds no strength to bars that yield.
        yield_strain: f64,
    },
    /// Tension stiffening of Collins & Mitchell (1991): σ = ft / (1 + √(500 ε)), at most E ε.
    CollinsMitchell {
        /// The yield strain of the bars, at which the stress has faded to zero.
        yield_strain: f64,
    },
    /// Tension stiffening of Belarbi & Hsu (1994): σ = ft (ft / (E ε))^0.4.
    BelarbiHsu {
        /// The yield strain of the bars, at which the stress has faded to zero.
        yield_strain: f64,
    },
}

impl TensionCurve {
    /// Whether the curve is a function of the crack opening, and so needs a band width.
    #[inline]
    pub fn uses_band_width(&self) -> bool {
        matches!(
            self,
            Self::Linear
                | Self::Exponential
                | Self::Hordijk
                | Self::Bilinear
                | Self::OpeningTable(_)
                | Self::FibreLinear { .. }
                | Self::FibreRigidPlastic { .. }
        )
    }

    /// A warning if the other reading of the line of fibre concrete is much weaker.
    pub(crate) fn warning(&self, concrete: &Concrete) -> Option<String> {
        const TOLERATED: f64 = 0.1;
        let Self::FibreLinear { residual_strength_1, residual_strength_3, .. } = *self else {
            return None;
        };
        let [ours, other] =
            [0.0, 0.5].map(|w| fibre_residual_stress(residual_strength_1, residual_strength_3, w));
        (other < (1.0 - TOLERATED) * ours).then(|| {
            let [ours, other] = [ours, other].map(|stress| stress / concrete.units().megapascal());
            format!(
                "the fibres carry 0.45 fR1 = {ours:.2} MPa at an opening of 0.5 mm, but only \
                 {other:.2} MPa by another reading of Model Code 2010: if narrow cracks govern, \
                 check the curve against the notched beams"
            )
        })
    }

    pub(super) fn softening(&self, concrete: &Concrete) -> Result<Softening, MaterialError> {
        let (ft, modulus) = (concrete.tensile_strength(), concrete.modulus());
        let (cracking_strain, mm) = (ft / modulus, concrete.units().millimetre());
        let square_root = |factor: f64| move |strain: f64| ft / (1.0 + (factor * strain).sqrt());
        Ok(Softening::Table(match *self {
            Self::Elastic => return Ok(Softening::None),
            Self::Exponential => return Ok(Softening::exponential(concrete)),
            Self::Hordijk => return Ok(Softening::hordijk(concrete)),
            Self::Linear => vec![(0.0, ft), (2.0 * concrete.fracture_energy() / ft, 0.0)],
            Self::Bilinear => bilinear(concrete).to_vec(),
            Self::OpeningTable(ref points) => {
                check_table(NAME, points)?;
                require::that(NAME, points[0].0, points[0].0 == 0.0, "0 for the first opening")?;
                require::that(NAME, points[0].1, points[0].1 > 0.0, "above 0 at the first point")?;
                points.clone()
            }
            Self::FibreLinear { residual_strength_1, residual_strength_3, ultimate_opening } => {
                let fr1 = require::positive("residual_strength_1", residual_strength_1)?;
                let fr3 = require::non_negative("residual_strength_3", residual_strength_3)?;
                let holds = ultimate_opening > 0.5 * mm && ultimate_opening <= 2.5 * mm;
                let allowed = "above 0.5 and at most 2.5 mm";
                let wu = require::that("ultimate_opening", ultimate_opening, holds, allowed)?;
                let [service, ultimate] =
                    [0.0, wu].map(|w| fibre_residual_stress(fr1, fr3, w / mm));
                let line =
                    |w: f64| service + (ultimate - service) * (w - 0.5 * mm) / (wu - 0.5 * mm);
                fibre(concrete, &[fr1, fr3], wu, line)?
            }
            Self::FibreRigidPlastic { residual_strength_3, ultimate_opening } => {
                let fr3 = require::positive("residual_strength_3", residual_strength_3)?;
                let wu = require::between("ultimate_opening", ultimate_opening, 0.0, 2.5 * mm)?;
                fibre(concrete, &[fr3], wu, |_| fr3 / 3.0)?
            }
            Self::Ideal => vec![(0.0, ft)],
            Self::Brittle => {
                let end = cracking_strain / steepest_softening(concrete.poisson_ratio());
                vec![(0.0, ft), (end, 0.0)]
            }
            Self::LinearToStrain { ultimate_strain } => {
                vec![
                    (0.0, ft),
                    (beyond_cracking("ultimate_strain", ultimate_strain, concrete)?, 0.0),
                ]
            }
            Self::Multilinear(ref points) => {
                by_crack_strain(beyond_elastic_limit(NAME, points, modulus)?, modulus)
            }
            Self::VecchioCollins { yield_strain } => {
                stiffening(concrete, yield_strain, square_root(200.0))?
            }
            Self::CollinsMitchell { yield_strain } => {
                stiffening(concrete, yield_strain, square_root(500.0))?
            }
            Self::BelarbiHsu { yield_strain } => {
                stiffening(concrete, yield_strain, |e| ft * (cracking_strain / e).powf(0.4))?
            }
        }))
    }
}

fn bilinear(concrete: &Concrete) -> [(f64, f64); 3] {
    let ft = concrete.tensile_strength();
    let kink = concrete.fracture_energy() / ft;
    [(0.0, ft), (kink, 0.2 * ft), (5.0 * kink, 0.0)]
}

/// The bilinear curve until it meets the straight `line` of the fibres, which ends at `ultimate`.
fn fibre(
    concrete: &Concrete,
    residual_strengths: &[f64],
    ultimate: f64,
    line: impl Fn(f64) -> f64,
) -> Result<Vec<(f64, f64)>, MaterialError> {
    concrete.strength_in_megapascals()?;
    let plain = bilinear(concrete);
    let excess = |opening| line(opening) - interpolate(&plain, opening).0;
    let corners = [0.0, plain[1].0.min(ultimate), plain[2].0.min(ultimate), ultimate];
    let Some(&[before, after]) = corners.windows(2).find(|pair| excess(pair[1]) > 0.0) else {
        let reason = "the fibres add nothing before the ultimate opening: use a plain curve".into();
        return Err(MaterialError::Invalid { name: NAME, reason });
    };
    if excess(0.0) >= 0.0 {
        // The line is proportional to the residual strengths.
        let (stress, strength) = (line(0.0), concrete.tensile_strength());
        let listed = |factor: f64| {
            let each = residual_strengths.iter().map(|value| format!("{:.2}", factor * value));
            each.collect::<Vec<_>>().join(" and ")
        };
        let reason = format!(
            "residual strengths of {} give a new crack a stress of {stress:.2}, but the tensile \
             strength is {strength:.2}, and hardening in tension is not covered. Keep them below \
             {}, or give a measured `tensile_strength` above {stress:.2}",
            listed(1.0),
            listed(strength / stress),
        );
        let is_linear = residual_strengths.len() > 1;
        let name = if is_linear { "residual_strength_1" } else { "residual_strength_3" };
        return Err(MaterialError::Invalid { name, reason });
    }
    let meeting = before + (after - before) * excess(before) / (excess(before) - excess(after));
    let fibres = [(meeting, line(meeting)), (ultimate, line(ultimate)), (1.1 * ultimate, 0.0)];
    Ok(plain.into_iter().filter(|point| point.0 < meeting).chain(fibres).collect())
}

/// A tension-stiffening `formula`, from where it leaves the elastic line until the bars yield.
/// It is tabulated, finely enough to stay within 0.01 % for ordinary bars until it starts to fade.
fn stiffening(
    concrete: &Concrete,
    yield_strain: f64,
    formula: impl Fn(f64) -> f64,
) -> Result<Vec<(f64, f64)>, MaterialError> {
    const SEGMENTS: i32 = 128;
    let end = beyond_cracking("yield_strain", yield_strain, concrete)?;
    let modulus = concrete.modulus();
    let guess = concrete.tensile_strength() / modulus;
    let onset = root(guess, 0.01 * guess, |strain| modulus * strain - formula(strain.max(0.0)));
    let fading = end - (end - onset) / 4.0;
    let growth = (fading / onset).powf(1.0 / f64::from(SEGMENTS));
    let strains = (0..=SEGMENTS).map(|index| onset * growth.powi(index));
    let points = strains.map(|strain| (strain, formula(strain))).chain([(end, 0.0)]);
    Ok(by_crack_strain(points.collect(), modulus))
}

/// Turns (ε, σ) points that start at the elastic limit into (ε_cr, σ).
fn by_crack_strain(mut points: Vec<(f64, f64)>, modulus: f64) -> Vec<(f64, f64)> {
    for (strain, stress) in &mut points {
        *strain -= *stress / modulus;
    }
    points[0].0 = 0.0;
    points
}

fn beyond_cracking(
    name: &'static str,
    strain: f64,
    concrete: &Concrete,
) -> Result<f64, MaterialError> {
    let limit = concrete.tensile_strength() / concrete.modulus();
    require::that(name, strain, strain > limit, format_args!("above the cracking strain {limit:e}"))
}
