//! When a path has passed its peak for good.

use serde::{Deserialize, Serialize};

use crate::{Balance, SettingError};

/// Ends a path once the load has fallen below a share of its peak, by default 80 %, and has
/// had a fair chance to recover.
///
/// A member may lose much of its load when it first cracks, and regain it as its bars are
/// stretched. With the least reinforcement that codes allow, it is then about a tenth as stiff as
/// before. So the path goes on until its secant stiffness is below a tenth of the first, and its
/// displacement a tenth beyond the peak's. The displacement under held loads counts as linear.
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
        let (Some(first), Some(peak), origin) = (curve.first, curve.peak, curve.origin) else {
            return false;
        };
        let travel = |point: Balance| (point.displacement - origin.displacement).abs();
        let compliance = travel(first) / (first.load - origin.load).abs();
        let held = origin.displacement.abs();
        let if_linear = held + compliance * (curve.last.load - origin.load);
        let may_recover = if_linear > 0.1 * (held + travel(curve.last));
        curve.last.load < self.remaining * peak.load
            && travel(curve.last) >= 1.1 * travel(peak)
            && !may_recover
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
    fn a_held_load_does_not_hide_that_the_drop_is_one_of_first_cracking() {
        let mut curve = Curve::starting_at(Balance::new(0.9, 0.0));
        for (displacement, load) in [(0.91, 0.1), (1.2, 1.0), (2.0, -1.0), (4.0, 0.5)] {
            curve.push(Balance::new(displacement, load));
            assert!(!PeakRule::default().is_met(&curve), "at {displacement}");
        }
    }

    #[test]
    fn a_plateau_is_no_failure() {
        assert_eq!(stops_at(&[(1.0, 10.0), (4.0, 20.0), (50.0, 18.0)]), None);
    }
}
