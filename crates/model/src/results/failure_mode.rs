//! Naming the way in which a structure failed.

use std::fmt;

use ferrocrete_elements::{PointResult, Vector};

use super::{Results, Snapshot, bond::has_debonded, crack_width};

/// How a structure failed, as read by [`Results::failure_mode`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FailureMode {
    /// It has not: the load was still rising, and no main bar had yielded.
    None,
    /// A bar broke.
    BarRupture,
    /// The bond of a bar, strip or sheet gave way, and it slid.
    Debonding,
    /// Bars across the direction of the load yielded in tension before the peak.
    Flexure,
    /// An inclined crack opened, with next to no crushing before the peak.
    DiagonalTension,
    /// An inclined crack opened, and a fiftieth as much concrete was crushed at the peak as cracked.
    ShearCompression,
    /// Concrete crushed before the main bars yielded.
    Crushing,
    /// The material yielded in some other way.
    Yielding,
    /// A crack ran through the concrete.
    Fracture,
}

impl fmt::Display for FailureMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "no failure",
            Self::BarRupture => "bar rupture",
            Self::Debonding => "debonding",
            Self::Flexure => "flexure",
            Self::DiagonalTension => "diagonal tension",
            Self::ShearCompression => "shear compression",
            Self::Crushing => "crushing",
            Self::Yielding => "yielding",
            Self::Fracture => "fracture",
        })
    }
}

impl Results {
    /// The first [`FailureMode`], in their order, that fits the states at the peak and the end.
    ///
    /// Short of [failing](Self::has_failed), a structure has a mode only if bars have yielded.
    /// Cracks are inclined if a third of their growth after the peak is at 15° to 75° to the
    /// load. The rule is meant for beams, walls and slabs: look at the cracks too.
    pub fn failure_mode(&self) -> FailureMode {
        *self.failure_mode.get_or_init(|| self.find_failure_mode())
    }

    fn find_failure_mode(&self) -> FailureMode {
        let (Some(peak), Some(step)) = (self.peak_snapshot(), self.peak()) else {
            return FailureMode::None;
        };
        let load = self.load_direction.try_normalize(0.0).unwrap_or_default();
        // A structure that fails before its last stage has no load on the curve.
        let peak = if step.load.abs() > step.tolerance { peak } else { &self.last };
        let has_yielded = |point: &PointResult| point.condition.plastic_strain > 0.0;
        let is_pull_out = self.is_a_pull_out();
        let is_main_bar = |point: &PointResult| {
            !is_pull_out
                && point.stress[0] > 0.0
                && point.point.axis.is_some_and(|axis| axis.normalize().dot(&load).abs() < 0.5)
        };
        // A yield surface with no cut-off reports any softening as crushing, even in tension.
        let is_torn = |point: &PointResult| {
            let has_softened = point.condition.crushed && has_yielded(point);
            has_softened && point.condition.cracks.is_empty() && point.stress.xyz().sum() > 0.0
        };
        let is_crushed = |state: &Snapshot| {
            state.points().any(|point| point.condition.crushed && !is_torn(point))
        };
        let is_cracked = peak.points().any(|point| !point.condition.cracks.is_empty());
        let is_reinforced = peak.points().any(|point| point.point.axis.is_some());

        if self.last.points().any(|point| point.point.axis.is_some() && point.condition.ruptured) {
            FailureMode::BarRupture
        } else if has_debonded(peak, &self.last, self.has_failed()) {
            FailureMode::Debonding
        } else if peak.points().any(|point| is_main_bar(point) && has_yielded(point)) {
            FailureMode::Flexure
        } else if !self.has_failed() {
            // A tie that is pulled along its bars yields with no loss of load.
            let is_tie = |point: &PointResult| point.point.axis.is_some() && has_yielded(point);
            let has_main_bars = peak.points().any(is_main_bar);
            if !has_main_bars && self.last.points().any(is_tie) {
                FailureMode::Yielding
            } else {
                FailureMode::None
            }
        } else if is_reinforced
            && !self.is_shell_loaded_across(&load)
            && inclined_share(peak, &self.last, &load) > 1.0 / 3.0
        {
            // A few points under a plate or in the crack itself are crushed in any failure.
            let crushed = volume(peak, |point| point.condition.crushed && !is_torn(point));
            if crushed > 0.02 * volume(peak, |point| !point.condition.cracks.is_empty()) {
                FailureMode::ShearCompression
            } else {
                FailureMode::DiagonalTension
            }
        } else if is_crushed(peak) || ((is_reinforced || !is_cracked) && is_crushed(&self.last)) {
            FailureMode::Crushing
        } else if self.last.points().any(is_torn) {
            FailureMode::Fracture
        } else if peak.points().any(|point| has_yielded(point) && point.condition.cracks.is_empty())
        {
            FailureMode::Yielding
        } else {
            FailureMode::Fracture
        }
    }

    /// Whether the model is a slab or a roof of shells alone. Those cannot fail in shear, however
    /// their cracks lie to the load.
    fn is_shell_loaded_across(&self, load: &Vector) -> bool {
        let sections = self.last.sections.iter().flatten();
        let across = sections.map(|at| at.weight * (at.axes.column(2).dot(load).abs() - 0.5));
        self.model().parts().iter().all(|part| part.formulation.as_shell().is_some())
            && across.sum::<f64>() > 0.0
    }
}

/// The volume of the points that pass a test.
fn volume(state: &Snapshot, test: impl Fn(&PointResult) -> bool) -> f64 {
    state.points().filter(|point| test(point)).map(|point| point.point.weight).sum()
}

/// The share of the growth in crack volume from `peak` to `last` that is in inclined cracks.
/// Where nothing has grown, the share of the volume itself.
fn inclined_share(peak: &Snapshot, last: &Snapshot, load: &Vector) -> f64 {
    let has_grown = last.largest_crack_width() > peak.largest_crack_width();
    let (mut inclined, mut total) = (0.0, 0.0);
    for (before, after) in peak.points().zip(last.points()) {
        let widest = after.condition.cracks.iter().max_by(|a, b| a.width.total_cmp(&b.width));
        let Some(crack) = widest.filter(|crack| crack.width > 0.0) else {
            continue;
        };
        let growth =
            if has_grown { (1.0 - crack_width(before) / crack.width).max(0.0) } else { 1.0 };
        let volume = growth * crack.strain * after.point.weight;
        let angle = crack.normal.dot(load).abs().min(1.0).asin().to_degrees();
        total += volume;
        inclined += if (15.0..75.0).contains(&angle) { volume } else { 0.0 };
    }
    if total > 0.0 { inclined / total } else { 0.0 }
}
