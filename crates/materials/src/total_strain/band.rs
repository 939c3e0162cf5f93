//! The width over which a crack or a crushed zone is smeared, and the guard against snap-back.

use nalgebra::Vector3;

use super::{ShearRetention, SnapBack, TotalStrainCrack};
use crate::{Context, MaterialError};

/// What the user has said about band widths.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct BandRule {
    pub width: Option<f64>,
    pub factor: f64,
    pub crack_spacing: Option<f64>,
}

impl BandRule {
    /// The width along `normal`, or the largest one if there is no normal.
    #[inline(always)]
    fn across(&self, context: &Context, normal: Option<&Vector3<f64>>) -> Option<f64> {
        self.width.or_else(|| {
            let width =
                normal.map_or_else(|| context.largest_band_width(), |n| context.band_width(n));
            Some(self.factor * width.ok()?)
        })
    }

    /// The same, but no more than the crack spacing.
    #[inline(always)]
    fn across_crack(&self, context: &Context, normal: Option<&Vector3<f64>>) -> Option<f64> {
        match (self.across(context, normal), self.crack_spacing) {
            (Some(width), Some(spacing)) => Some(width.min(spacing)),
            (width, spacing) => width.or(spacing),
        }
    }
}

const MISSING: MaterialError = MaterialError::MissingContext("positive crack band width");

impl TotalStrainCrack {
    /// A stress below which the point cracks in no direction.
    #[inline(always)]
    pub(super) fn least_tensile_strength(&self, context: &Context) -> f64 {
        self.tension.strength(self.band.across_crack(context, None).unwrap_or(0.0))
    }

    /// The band width of a new crack. It is zero if nothing needs it and nothing gives it.
    #[cold]
    pub(super) fn crack_band(
        &self,
        context: &Context,
        normal: &Vector3<f64>,
    ) -> Result<f64, MaterialError> {
        let width = self.band.across_crack(context, Some(normal));
        if self.tension.curve().uses_band_width() {
            let width = width.ok_or(MISSING)?;
            if self.snap_back == SnapBack::Reject {
                self.snap_back_warning(width)?;
            }
            return Ok(width);
        }
        match self.band.crack_spacing.or(width) {
            None if matches!(self.shear_retention, ShearRetention::AggregateSize { .. }) => {
                Err(MISSING)
            }
            width => Ok(width.unwrap_or(0.0)),
        }
    }

    /// The band width of a direction that passes its compressive peak.
    #[cold]
    pub(super) fn crushing_band(
        &self,
        context: &Context,
        normal: &Vector3<f64>,
    ) -> Result<f64, MaterialError> {
        if !self.compression.uses_band_width() {
            return Ok(1.0);
        }
        self.band.across(context, Some(normal)).ok_or(MISSING)
    }

    /// Warnings about the widest band of a point.
    pub(super) fn band_warnings(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        let mut warnings = Vec::new();
        if let Some(width) = self.band.across_crack(context, None) {
            warnings.extend(self.snap_back_warning(width)?);
        }
        let widest = self.compression.widest_band();
        if self.band.across(context, None).is_some_and(|width| width > widest) {
            warnings.push(format!(
                "crushing bands wider than {widest:.4} dissipate more than the crushing energy: \
                 use smaller elements"
            ));
        }
        Ok(warnings)
    }

    fn snap_back_warning(&self, width: f64) -> Result<Option<String>, MaterialError> {
        let widest = self.tension.widest_band();
        if width <= widest {
            return Ok(None);
        }
        let cause =
            format!("a crack band of {width:.4} would snap back (the limit is {widest:.4})");
        let advice = "use smaller elements, or give a crack spacing";
        match self.snap_back {
            SnapBack::Reject => {
                let reason = format!("{cause}: {advice}");
                Err(MaterialError::Invalid { name: "band_width", reason })
            }
            SnapBack::LowerStrength => Ok(Some(format!(
                "{cause}, so its tensile strength may be lowered from {:.3} to {:.3} to keep \
                 the fracture energy: {advice}",
                self.tension.strength(0.0),
                self.tension.strength(width),
            ))),
        }
    }
}
