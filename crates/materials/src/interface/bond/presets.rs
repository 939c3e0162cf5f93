//! Bond curves from the strength of the concrete. All but the general one are in mm and MPa.

use ferrocrete_codes::Caveat;

use super::{BarCover, BondCurve, PowerRise};
use crate::{MaterialError, require};

/// The curve of Eligehausen, Popov and Bertero (1983): a rise, a plateau, a straight fall and a
/// level of friction.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RibbedBar {
    /// The rise to τmax at s₁.
    pub rise: PowerRise,
    /// The slip s₂ at the end of the plateau.
    pub plateau_end: f64,
    /// The slip s₃ at the end of the fall.
    pub ultimate_slip: f64,
    /// The stress τf that is left.
    pub residual_strength: f64,
}

/// How well the concrete is compacted round a bar.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BondCondition {
    /// As for bars that are steep or near the bottom in casting.
    Good,
    /// All others.
    Other,
}

/// How the bond of a ribbed bar fails.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum BondFailure {
    /// The concrete between the ribs shears off, as it does when well confined.
    PullOut {
        /// The clear distance between ribs, in mm.
        rib_spacing: f64,
    },
    /// The cover splits, and nothing confines it.
    Splitting,
    /// The cover splits, and stirrups hold it.
    SplittingWithStirrups {
        /// The clear distance between ribs, in mm.
        rib_spacing: f64,
    },
}

impl BondCurve {
    /// A ribbed bar, with all six numbers given.
    ///
    /// # Errors
    /// Unless the rise is valid, s₁ ≤ s₂ < s₃, and τf lies from 0 to τmax.
    pub fn ribbed_bar(bar: RibbedBar) -> Result<Self, MaterialError> {
        let RibbedBar { rise, plateau_end, ultimate_slip, residual_strength } = bar;
        let PowerRise { strength, peak_slip, .. } = rise.checked()?;
        let allowed = format_args!("at least the peak slip, {peak_slip}");
        require::that("plateau_end", plateau_end, plateau_end >= peak_slip, allowed)?;
        let allowed = format_args!("above the end of the plateau, {plateau_end}");
        require::that("ultimate_slip", ultimate_slip, ultimate_slip > plateau_end, allowed)?;
        require::between("residual_strength", residual_strength, 0.0, strength)?;
        let tail = [(plateau_end, strength), (ultimate_slip, residual_strength)];
        Ok(Self::rise_and_table(rise, &tail))
    }

    /// A ribbed bar after Model Code 2010, table 6.1-1, from the mean cylinder strength in MPa.
    /// Splitting follows the curve of pull-out up to its own, lower peak.
    ///
    /// The table's splitting strengths are for a bar of 25 mm under covers of 25 and 50 mm, and
    /// come with a [warning](Self::warnings). For any other, use
    /// [`model_code_2010_in_cover`](Self::model_code_2010_in_cover).
    ///
    /// The code's factors for yielding, pressure and cracks along the bar are not applied.
    ///
    /// # Errors
    /// If the strength is not one in MPa, or the ribs are too close for the curve to fall.
    pub fn model_code_2010(
        mean_strength: f64,
        condition: BondCondition,
        failure: BondFailure,
    ) -> Result<Self, MaterialError> {
        let [good, other] = if failure == BondFailure::Splitting { [7.0, 5.0] } else { [8.0, 5.5] };
        let splitting = if condition == BondCondition::Good { good } else { other };
        let assumption = "the splitting strength is that of a bar of 25 mm under covers of 25 and \
                          50 mm, and is too high for a thicker bar or a thinner cover: give the \
                          bond its `diameter` and `cover`";
        let splits = !matches!(failure, BondFailure::PullOut { .. });
        let curve = Self::of_2010(mean_strength, condition, failure, splitting)?;
        Ok(curve.with_warning(splits.then_some(assumption)))
    }

    /// The same, with the splitting strength of this bar in its `cover`. That is at most the
    /// strength in pull-out, which the cover does not change.
    ///
    /// # Errors
    /// As for [`model_code_2010`](Self::model_code_2010).
    pub fn model_code_2010_in_cover(
        mean_strength: f64,
        condition: BondCondition,
        failure: BondFailure,
        cover: BarCover,
    ) -> Result<Self, MaterialError> {
        let quality = if condition == BondCondition::Good { 1.0 } else { 0.7 };
        Self::of_2010(mean_strength, condition, failure, quality * cover.reference_strength())
    }

    /// `splitting` is the strength in splitting at fcm = 25 MPa.
    fn of_2010(
        mean_strength: f64,
        condition: BondCondition,
        failure: BondFailure,
        splitting: f64,
    ) -> Result<Self, MaterialError> {
        let fcm = megapascals("mean_strength", mean_strength)?;
        let (factor, peak_slip) =
            if condition == BondCondition::Good { (2.5, 1.0) } else { (1.25, 1.8) };
        let pull_out = PowerRise { strength: factor * fcm.sqrt(), peak_slip, exponent: 0.4 };
        let split = {
            let strength = (splitting * (fcm / 25.0).powf(0.25)).min(pull_out.strength);
            let peak_slip = peak_slip * (strength / pull_out.strength).powf(1.0 / 0.4);
            PowerRise { strength, peak_slip, ..pull_out }
        };
        let curve = match failure {
            BondFailure::PullOut { rib_spacing } => {
                let end = 2.0 * peak_slip;
                falling(pull_out, end, ribs_beyond(rib_spacing, end)?, 0.4)
            }
            BondFailure::Splitting => falling(split, split.peak_slip, 1.2 * split.peak_slip, 0.0),
            BondFailure::SplittingWithStirrups { rib_spacing } => {
                let end = ribs_beyond(rib_spacing, 2.0 * split.peak_slip)? / 2.0;
                falling(split, split.peak_slip, end, 0.4)
            }
        };
        Ok(curve?.with_warning(Caveat::of_strength(fcm)))
    }

    /// A ribbed bar after Model Code 1990, from the characteristic strength in MPa. It has curves
    /// for confined concrete, which pulls out, and for unconfined concrete, which splits.
    ///
    /// # Errors
    /// As for [`model_code_2010`](Self::model_code_2010), and for splitting with stirrups.
    pub fn model_code_1990(
        characteristic_strength: f64,
        condition: BondCondition,
        failure: BondFailure,
    ) -> Result<Self, MaterialError> {
        let root = megapascals("characteristic_strength", characteristic_strength)?.sqrt();
        let (quality, split_end) =
            if condition == BondCondition::Good { (1.0, 1.0) } else { (0.5, 2.5) };
        let rise = |factor: f64, peak_slip| PowerRise {
            strength: factor * quality * root,
            peak_slip,
            exponent: 0.4,
        };
        let curve = match failure {
            BondFailure::PullOut { rib_spacing } => {
                falling(rise(2.5, 1.0), 3.0, ribs_beyond(rib_spacing, 3.0)?, 0.4)
            }
            BondFailure::Splitting => falling(rise(2.0, 0.6), 0.6, split_end, 0.15),
            BondFailure::SplittingWithStirrups { .. } => Err(MaterialError::Invalid {
                name: "failure",
                reason: "Model Code 1990 has no curve for splitting with stirrups".into(),
            }),
        };
        Ok(curve?.with_warning(Caveat::of_strength(characteristic_strength)))
    }

    /// τ = C s^n with s in mm, as in Bruggeling (1987). The stress is held from 3 mm on, where
    /// the formula ends.
    ///
    /// # Errors
    /// Unless C is positive, and n is above 0 and below 1.
    pub fn power(coefficient: f64, exponent: f64) -> Result<Self, MaterialError> {
        const END: f64 = 3.0;
        require::strictly_between("exponent", exponent, 0.0, 1.0)?;
        let strength = require::positive("coefficient", coefficient)? * END.powf(exponent);
        Ok(Self::rise_and_table(PowerRise { strength, peak_slip: END, exponent }.checked()?, &[]))
    }

    /// A sheet or plate glued to the surface: the bilinear curve of Lu, Teng, Ye and Jiang (2005),
    /// in mm and MPa. It stands for the failure of the concrete just under the glue.
    ///
    /// With r the sheet's width over that of the member, and β² = (2.25 − r)/(1.25 + r):
    /// τₘ = 1.5 β ft, sₘ = 0.0195 β ft, and the fracture energy is 0.308 β² √ft.
    ///
    /// # Errors
    /// Unless the tensile strength is from 0.5 to 6 MPa, and r is above 0 and at most 1.
    pub fn bonded_sheet(tensile_strength: f64, width_ratio: f64) -> Result<Self, MaterialError> {
        let holds = (0.5..=6.0).contains(&tensile_strength);
        let ft = require::that("tensile_strength", tensile_strength, holds, "from 0.5 to 6 MPa")?;
        let holds = width_ratio > 0.0 && width_ratio <= 1.0;
        require::that("width_ratio", width_ratio, holds, "above 0, and at most 1")?;
        let beta = ((2.25 - width_ratio) / (1.25 + width_ratio)).sqrt();
        let (strength, energy) = (1.5 * beta * ft, 0.308 * beta * beta * ft.sqrt());
        Self::bilinear(strength, 0.0195 * beta * ft, 2.0 * energy / strength)
    }
}

fn falling(
    rise: PowerRise,
    plateau_end: f64,
    ultimate_slip: f64,
    residual_share: f64,
) -> Result<BondCurve, MaterialError> {
    let residual_strength = residual_share * rise.strength;
    BondCurve::ribbed_bar(RibbedBar { rise, plateau_end, ultimate_slip, residual_strength })
}

fn ribs_beyond(rib_spacing: f64, least: f64) -> Result<f64, MaterialError> {
    require::that("rib_spacing", rib_spacing, rib_spacing > least, format_args!("above {least} mm"))
}

fn megapascals(name: &'static str, strength: f64) -> Result<f64, MaterialError> {
    require::that(name, strength, (5.0..=200.0).contains(&strength), "from 5 to 200, in MPa")
}
