//! When a path has passed its peak for good.

use serde::{Deserialize, Serialize};

use crate::{Balance, SettingError};

/// Ends a path once the load has fallen below a share of its peak, by default 80 %, and has
/// had a fair chance to recover.
///
/// That chance is a further tenth of the displacement at the peak. A member may also lose much
/// of its load when it first cracks, and regain it as its bars are stretched. So if the peak came
/// with over 70 % of the first secant stiffness left, the chance lasts to ten times its
/// displacement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PeakRule {
    remaining: f64,
}

impl Default for PeakRule {
    fn default() -> Self {
        Self { remaining: 0.8 }
    }
}

impl PeakRule {
    /// Ends the path below this share of the peak load.
    ///
    /// # Errors
    /// Unless the share lies between 0 and 1.
    pub fn new(remaining: f64) -> Result<Self, SettingError> {
        Ok(Self { remaining: SettingError::fraction("stop_below", remaining)? })
    }

    pub(crate) fn is_met(&self, curve: &Curve) -> bool {
        let (Some(first), Some(peak)) = (curve.first, curve.peak) else {
            return false;
        };
        let travel = |point: Balance| (point.displacement - curve.origin.displacement).abs();
        let secant = |point: Balance| (point.load - curve.origin.load) / travel(point);
        let chance = if secant(peak) > 0.7 * secant(first) { 10.0 } else { 1.1 };
        curve.last.load < self.remaining * peak.load && travel(curve.last) >= chance * travel(peak)
    }
}

/// The points of the load-displacement curve that steps and stops depend on.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Curve {
    origin: Balance,
    first: Option<Balance>,
    /// The point of largest load, once the load has risen above zero and its starting value.
    peak: Option<Balance>,
    pub(crate) last: Balance,
}

impl Curve {
    pub(crate) fn starting_at(origin: Balance) -> Self {
        Self { origin, first: None, peak: None, last: origin }
    }

    pub(crate) fn push(&mut self, point: Balance) {
        self.first.get_or_insert(point);
        if point.load > self.peak.unwrap_or(self.origin).load.max(0.0) {
            self.peak = Some(point);
        }
        self.last = point;
    }

    /// Whether the last point is so near the peak that a longer climb could raise it.
    pub(crate) fn is_near_peak(&self) -> bool {
        self.peak.is_some_and(|peak| self.last.load >= 0.97 * peak.load)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stops_at(points: &[(f64, f64)]) -> Option<f64> {
        let mut curve = Curve::default();
        let is_met = |&&(displacement, load): &&(f64, f64)| {
            curve.push(Balance::new(displacement, load));
            PeakRule::default().is_met(&curve)
        };
        points.iter().find(is_met).map(|point| point.0)
    }

    #[test]
    fn waits_out_the_drop_at_first_cracking_but_not_the_one_at_failure() {
        let points = [
            (1.0, 10.0),
            (1.2, 5.0),
            (3.0, 7.0),
            (9.0, 15.0),
            (9.1, 9.0),
            (10.0, 9.0),
            (11.0, 9.0),
        ];
        assert_eq!(stops_at(&points), Some(10.0));
    }

    #[test]
    fn a_plateau_is_no_failure() {
        assert_eq!(stops_at(&[(1.0, 10.0), (4.0, 20.0), (50.0, 18.0)]), None);
    }
}
