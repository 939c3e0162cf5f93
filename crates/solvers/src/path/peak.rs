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
/// with a brittle law, which loses load at every new crack. However soft it is, it also goes on
/// while the [reserve](crate::System::reserve_force) takes over: while that carries twice its
/// force at first cracking, and has grown within the last third of the way.
///
/// In these ratios, the displacement under held loads counts as linear. Where that is most of the
/// linear range, the path also ends once the reserve has lost the same share as the load. After a
/// reversal, the way is counted from where the load passes zero. A load within twice the tolerance,
/// as in a movement without force, makes no peak.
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
        let remaining = SettingError::fraction("peak_rule", remaining)?;
        Ok(Self { remaining, remaining_if_softened: remaining })
    }

    /// `has_jumped` says whether a law has had a jump in its stress.
    pub(crate) fn is_met(&self, curve: &Curve, has_jumped: bool) -> bool {
        let Some(peak) = curve.peak else {
            return false;
        };
        let last = curve.last;
        let has_fallen = last.load < self.remaining * peak.load;
        let has_failed = if has_jumped || curve.may_be_first_cracking(peak) {
            let is_held = curve.origin.displacement > curve.linear_limit / 2.0 && !has_jumped;
            let has_unloaded = curve.reserve.is_some_and(|at| at.last < self.remaining * at.peak);
            let is_soft = curve.stiffness_left(last) < 0.1 && !curve.is_being_taken_over();
            has_fallen && (is_soft || (is_held && has_unloaded))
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
    /// The load that cannot be told from none.
    #[serde(default)]
    pub(super) noise: f64,
    /// Followed from a peak on that may be first cracking.
    #[serde(default)]
    reserve: Option<Reserve>,
}

/// The system's [reserve force](crate::System::reserve_force) since the peak.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Reserve {
    /// The load and the force at the first of the peaks that are about as high as this one.
    first: (f64, f64),
    /// Whether the load has dropped since then.
    has_dropped: bool,
    peak: f64,
    last: f64,
    /// The least force since it had last grown by a hundredth, and the way then.
    grown: (f64, f64),
}

impl Curve {
    pub(crate) fn starting_at(origin: Balance) -> Self {
        Self { origin, trough: origin.load, last: origin, ..Self::default() }
    }

    pub(crate) fn push(&mut self, point: Balance) {
        let last = self.last;
        if self.origin.load < -self.noise && last.load <= 0.0 && point.load > 0.0 {
            // What came before was the unloading from an earlier stage.
            let share = last.load / (last.load - point.load);
            let zero = last.displacement + share * (point.displacement - last.displacement);
            *self = Self { noise: self.noise, ..Self::starting_at(Balance::new(zero, 0.0)) };
        }
        self.first.get_or_insert(point);
        if self.stiffness_left(point) > 0.98 {
            self.linear_limit = self.linear_limit.max(self.if_linear(point));
        }
        if point.load > self.peak.unwrap_or(self.origin).load.max(self.noise) {
            (self.peak, self.trough) = (Some(point), point.load);
            // Each new crack of a tie may set a peak just above that of the first.
            self.reserve.take_if(|at| !at.has_dropped || point.load > 1.2 * at.first.0);
        }
        self.trough = self.trough.min(point.load);
        self.last = point;
    }

    /// Notes the reserve force at the last point. It is asked for only if the rule can need it.
    pub(super) fn note_reserve(&mut self, has_jumped: bool, force: impl FnOnce() -> f64) {
        let Some(peak) = self.peak.filter(|&peak| has_jumped || self.may_be_first_cracking(peak))
        else {
            self.reserve = None;
            return;
        };
        let way = self.travel(self.last);
        if let Some(reserve) = &mut self.reserve {
            reserve.last = force();
            reserve.has_dropped |= self.last.load < 0.97 * peak.load;
            if peak == self.last {
                reserve.peak = reserve.last;
            }
            if reserve.last > 1.01 * reserve.grown.0 {
                reserve.grown = (reserve.last, way);
            }
            // A new crack unloads the others, and the growth starts again from there.
            reserve.grown.0 = reserve.grown.0.min(reserve.last);
        } else if peak == self.last {
            let force = force();
            self.reserve = Some(Reserve {
                first: (peak.load, force),
                has_dropped: false,
                peak: force,
                last: force,
                grown: (force, way),
            });
        }
    }

    fn may_be_first_cracking(&self, peak: Balance) -> bool {
        self.if_linear(peak) < 2.5 * self.linear_limit
    }

    fn is_being_taken_over(&self) -> bool {
        let way = self.travel(self.last);
        self.reserve.is_some_and(|at| at.last > 2.0 * at.first.1 && way < 1.5 * at.grown.1)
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

    /// Each point is a displacement, a load and a reserve force.
    fn stops_with_reserve(mut curve: Curve, points: &[[f64; 3]]) -> Option<f64> {
        let is_met = |&&[displacement, load, reserve]: &&[f64; 3]| {
            curve.push(Balance::new(displacement, load));
            curve.note_reserve(false, || reserve);
            PeakRule::default().is_met(&curve, false)
        };
        points.iter().find(is_met).map(|point| point[0])
    }

    #[test]
    fn waits_while_a_soft_reserve_takes_over_and_no_longer() {
        let yields = [[1., 10., 1.], [20., 5., 5.], [28., 7., 7.], [40., 7., 7.], [45., 7., 7.]];
        assert_eq!(stops_with_reserve(Curve::default(), &yields), Some(45.0));
        let plain = yields.map(|[displacement, load, _]| [displacement, load, 0.0]);
        assert_eq!(stops_with_reserve(Curve::default(), &plain), Some(20.0));
    }

    #[test]
    fn under_held_loads_a_drop_is_a_failure_once_the_reserve_has_lost_as_much() {
        let held = Curve::starting_at(Balance::new(10.0, 0.0));
        let points = [[11., 1., 11.], [12., 2., 12.], [13., 1., 11.], [14., -3., 7.]];
        assert_eq!(stops_with_reserve(held, &points), Some(14.0));
    }

    #[test]
    fn a_reversal_ends_where_the_same_curve_from_rest_does() {
        let points = [(1.0, 10.0), (9.0, 30.0), (9.5, 20.0), (10.0, 20.0), (11.0, 20.0)];
        let back = [(-4.0, -12.0), (-1.0, -3.0), (0.0, 0.0)].iter().chain(&points);
        let back: Vec<_> = back.map(|&(displacement, load)| [displacement, load, 0.0]).collect();
        let reversed = stops_with_reserve(Curve::starting_at(Balance::new(-8.0, -24.0)), &back);
        assert_eq!((reversed, stops_at(&points)), (Some(10.0), Some(10.0)));
    }

    #[test]
    fn noise_makes_no_peak() {
        let noisy = Curve { noise: 1e-6, ..Curve::default() };
        assert_eq!(stops_with_reserve(noisy, &[[1., 1e-9, 0.], [20., -1e-9, 0.]]), None);
    }

    #[test]
    fn a_plateau_is_no_failure() {
        assert_eq!(stops_at(&[(1.0, 10.0), (4.0, 20.0), (50.0, 18.5)]), None);
    }
}
