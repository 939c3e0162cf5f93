//! When a path has passed its peak for good.

use serde::{Deserialize, Serialize};

use crate::{Balance, SettingError};

/// Ends a path once the load has fallen below a share of its peak, by default 80 %, and has
/// had a fair chance to recover.
///
/// That chance is a further tenth of the displacement at the peak. The default rule also ends a
/// path whose load has been a tenth below the peak, once its secant stiffness is 70 % of the peak's.
///
/// A peak below 2.5 times the limit of the linear range may be first cracking, after which bars
/// can regain the load. With the least reinforcement that codes allow, a member is then about a
/// tenth as stiff as before. So such a path goes on until it is softer than that. So does one
/// with a brittle law, which loses load at every new crack.
///
/// In these ratios, the displacement under held loads counts as linear.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PeakRule {
    remaining: f64,
    /// The share of the peak that the load must have fallen to, if the stiffness has fallen too.
    remaining_if_softened: f64,
}

impl Default for PeakRule {
    fn default() -> Self {
        Self { remaining: 0.8, remaining_if_softened: 0.9 }
    }
}

impl PeakRule {
    /// Ends the path below this share of the peak load, and no sooner.
    ///
    /// # Errors
    /// Unless the share lies between 0 and 1.
    pub fn new(remaining: f64) -> Result<Self, SettingError> {
        let remaining = SettingError::fraction("stop_below", remaining)?;
        Ok(Self { remaining, remaining_if_softened: remaining })
    }

    /// `has_jumped` says whether a law has had a jump in its stress.
    pub(crate) fn is_met(&self, curve: &Curve, has_jumped: bool) -> bool {
        let Some(peak) = curve.peak else {
            return false;
        };
        let last = curve.last;
        let has_fallen = last.load < self.remaining * peak.load;
        let has_failed = if has_jumped || curve.if_linear(peak) < 2.5 * curve.linear_limit {
            has_fallen && curve.stiffness_left(last) < 0.1
        } else {
            let has_softened = curve.stiffness_left(last) < 0.7 * curve.stiffness_left(peak);
            has_fallen || (has_softened && curve.trough < self.remaining_if_softened * peak.load)
        };
        has_failed && curve.travel(last) >= 1.1 * curve.travel(peak)
    }
}

/// The points of the load-displacement curve that steps and stops depend on.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Curve {
    origin: Balance,
    first: Option<Balance>,
    /// The largest displacement at which 98 % of the first stiffness was left.
    linear_limit: f64,
    /// The point of largest load, once the load has risen above zero and its starting value.
    peak: Option<Balance>,
    /// The least load since the peak.
    trough: f64,
    pub(crate) last: Balance,
}

impl Curve {
    pub(crate) fn starting_at(origin: Balance) -> Self {
        Self { origin, trough: origin.load, last: origin, ..Self::default() }
    }

    pub(crate) fn push(&mut self, point: Balance) {
        self.first.get_or_insert(point);
        if self.stiffness_left(point) > 0.98 {
            self.linear_limit = self.linear_limit.max(self.if_linear(point));
        }
        if point.load > self.peak.unwrap_or(self.origin).load.max(0.0) {
            (self.peak, self.trough) = (Some(point), point.load);
        }
        self.trough = self.trough.min(point.load);
        self.last = point;
    }

    fn travel(&self, point: Balance) -> f64 {
        (point.displacement - self.origin.displacement).abs()
    }

    /// The whole displacement that the point's load would give at the first stiffness.
    fn if_linear(&self, point: Balance) -> f64 {
        let (origin, first) = (self.origin, self.first.unwrap_or(point));
        let compliance = self.travel(first) / (first.load - origin.load).abs();
        origin.displacement.abs() + compliance * (point.load - origin.load)
    }

    /// The secant stiffness, as a share of the first.
    fn stiffness_left(&self, point: Balance) -> f64 {
        self.if_linear(point) / (self.origin.displacement.abs() + self.travel(point))
    }

    /// Whether the last point is a twentieth or more below the peak.
    pub(crate) fn is_far_below_peak(&self) -> bool {
        self.peak.is_some_and(|peak| self.last.load < 0.95 * peak.load)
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
            PeakRule::default().is_met(&curve, false)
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
    fn a_held_load_does_not_hide_that_the_drop_is_one_of_first_cracking() {
        let mut curve = Curve::starting_at(Balance::new(0.9, 0.0));
        for (displacement, load) in [(0.91, 0.1), (1.2, 1.0), (2.0, -1.0), (4.0, 0.5)] {
            curve.push(Balance::new(displacement, load));
            assert!(!PeakRule::default().is_met(&curve, false), "at {displacement}");
        }
    }

    #[test]
    fn a_cracked_member_gets_until_it_has_softened_to_regain_its_peak() {
        let curve = |then| [(0.5, 5.0), (5.0, 20.0), (5.1, 16.0), (6.0, 19.0), (7.5, then)];
        assert_eq!((stops_at(&curve(19.0)), stops_at(&curve(21.0))), (Some(7.5), None));
    }

    #[test]
    fn a_plateau_is_no_failure() {
        assert_eq!(stops_at(&[(1.0, 10.0), (4.0, 20.0), (50.0, 18.5)]), None);
    }
}
