//! Naming the way in which a structure failed.

use std::fmt;

use ferrocrete_elements::{Point, PointResult, Vector};
use ferrocrete_materials::StressState;

use super::{
    Results, Snapshot,
    action::{Action, is_compressed, tension_and_compression},
    bond::has_debonded,
    crack_width,
};
use crate::error::Shown;

/// How a structure failed, as read by [`Results::failure_mode`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FailureMode {
    /// It has not: the load was still rising.
    None,
    /// A bar broke. [`Results::broken_bars`] names it.
    BarRupture,
    /// The bond of a bar, strip or sheet gave way, and it slid.
    Debonding,
    /// The bars that resist bending yielded in tension before the peak.
    Flexure,
    /// An inclined crack opened, with next to no crushing before the peak.
    DiagonalTension,
    /// An inclined crack opened, and a fiftieth as much concrete was crushed at the peak as cracked.
    ShearCompression,
    /// Concrete crushed before the main bars yielded.
    Crushing,
    /// The material yielded in some other way, as in a tie, a ring or a panel.
    Yielding,
    /// A crack ran through concrete that has no bars, or too few to carry the cracking load.
    Fracture,
    /// It failed under a torque that outweighs its shear and bending.
    Torsion,
    /// Its deflections cost it its load before any material gave way: it buckled or snapped through.
    Instability,
    /// It has lost load, but the signs fit no one mode. Look at the cracks.
    Unclear,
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
            Self::Torsion => "torsion",
            Self::Instability => "instability",
            Self::Unclear => "unclear",
        })
    }
}

/// A reinforcement, or a part of trusses or beams, in which a bar has broken.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BrokenBar {
    /// The name of the reinforcement or the part.
    pub name: String,
    /// The broken point that was strained most at the peak.
    pub position: Point,
}

impl fmt::Display for BrokenBar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.name, Shown(&self.position.map(round_for_reading)))
    }
}

/// Four digits tell a place.
fn round_for_reading(coordinate: f64) -> f64 {
    format!("{coordinate:.3e}").parse().unwrap_or(coordinate)
}

impl Results {
    /// The [`FailureMode`] that fits the states at the peak and the end.
    ///
    /// Short of [failing](Self::has_failed), a structure has a mode only if bars have yielded and
    /// its curve has levelled off. The manual's page `theory/failure.md` gives the rules. They
    /// read signs, and can be wrong: look at the cracks too.
    pub fn failure_mode(&self) -> FailureMode {
        *self.failure_mode.get_or_init(|| Signs::of(self).map_or(FailureMode::None, Signs::mode))
    }

    /// The bars that have broken by the last step, whether that caused the failure or followed it.
    pub fn broken_bars(&self) -> Vec<BrokenBar> {
        let (last, peak) = (&self.last, self.peak_snapshot().unwrap_or(&self.last));
        let parts = self.model.parts().iter().map(|part| &part.name);
        let names = parts.chain(self.model.reinforcement().iter().map(|bar| &bar.name));
        let before = peak.parts.iter().chain(&peak.reinforcement);
        let after = last.parts.iter().chain(&last.reinforcement);
        let broken = names.zip(before.zip(after)).filter_map(|(name, (before, after))| {
            let points = before.iter().zip(after).filter(|(_, now)| is_broken_bar(now));
            let (first, _) = points.max_by(|a, b| a.0.strain[0].total_cmp(&b.0.strain[0]))?;
            Some(BrokenBar { name: name.clone(), position: first.point.position })
        });
        broken.collect()
    }

    /// The direction of the load, if a diagonal crack can open under it.
    pub(super) fn shear_direction(&self, action: Action) -> Option<Vector> {
        let Action::Across(load) = action else { return None };
        // A slab or a roof of shells cannot fail in shear, however its cracks lie to the load.
        let shells = self.model.parts().iter().all(|part| part.formulation.as_shell().is_some());
        let sections = self.last.sections.iter().flatten();
        let across = sections.map(|at| at.weight * (at.axes.column(2).dot(&load).abs() - 0.5));
        let is_slab = shells && across.sum::<f64>() > 0.0;
        let is_reinforced = self.last.points().any(is_bar);
        let has_cracked = |point| is_continuum(point) && is_cracked(point);
        (is_reinforced && !is_slab && self.last.points().any(has_cracked)).then_some(load)
    }
}

/// What there is to go by.
struct Signs<'a> {
    results: &'a Results,
    peak: &'a Snapshot,
    last: &'a Snapshot,
    has_failed: bool,
}

impl<'a> Signs<'a> {
    /// The share of inclined cracks below which a failure is not one of shear, and above which it is.
    const INCLINED: [f64; 2] = [0.25, 1.0 / 3.0];

    /// `None` if nothing has happened that could be named.
    fn of(results: &'a Results) -> Option<Self> {
        let (step, last, has_failed) = (results.peak()?, &results.last, results.has_failed());
        // A structure that fails under other loads, or at once, has no peak on the curve.
        let is_on_curve = results.peak_load() > step.tolerance
            && (results.curve.pushes[results.last_stage()?].sense != 0.0 || !has_failed);
        let peak = if is_on_curve { results.peak_snapshot()? } else { last };
        (has_failed || last.is_damaged()).then_some(Self { results, peak, last, has_failed })
    }

    fn mode(self) -> FailureMode {
        if self.has_lost_a_bar() {
            return FailureMode::BarRupture;
        } else if has_debonded(self.peak, self.last, self.has_failed) {
            return FailureMode::Debonding;
        }
        let has_bar_yielded = self.last.points().any(|point| is_bar(point) && has_yielded(point));
        if !(self.has_failed || has_bar_yielded && self.results.has_levelled_off()) {
            return FailureMode::None;
        }
        let action = self.results.action(self.peak);
        match self.by_yielding(action) {
            _ if action == Action::Twisting && self.last.is_damaged() => FailureMode::Torsion,
            Some(mode) => mode,
            None if self.has_failed => self.by_loss_of_load(action),
            None => FailureMode::None,
        }
    }

    /// Whether a bar has broken that was on its way at the peak: yielding, or with no yield at all.
    fn has_lost_a_bar(&self) -> bool {
        let points = self.peak.points().zip(self.last.points());
        let mut broken = points.filter(|(_, now)| is_broken_bar(now)).peekable();
        broken.peek().is_some()
            && (broken.any(|(then, now)| has_yielded(then) || !has_yielded(now))
                || self.results.is_first_cracking(self.peak))
    }

    /// The mode, if the bars that carry the load had yielded at the peak.
    fn by_yielding(&self, action: Action) -> Option<FailureMode> {
        let is_pull_out = self.results.is_a_pull_out();
        let (tension, _) = tension_and_compression(self.peak.points());
        // The cracked struts of a panel in shear are no compression zone.
        let is_zone = |point: &&PointResult| action != Action::Balanced || !is_cracked(point);
        let (_, compression) = tension_and_compression(self.peak.points().filter(is_zone));
        let bends = compression > 0.25 * tension && !is_pull_out;
        // The bars of a beam element all run along it. Elsewhere the others are stirrups or hoops.
        let parts = self.results.model.parts().iter().zip(&self.peak.parts);
        let beams = parts.filter(|(part, _)| part.formulation.as_beam().is_some());
        let force = |bar: &PointResult| {
            bar.point.axis.map_or(0.0, |axis| bar.stress[0] * bar.point.weight / axis.norm())
        };
        let largest_force = self.peak.points().map(force).fold(0.0, f64::max);
        let is_main = |bar: &&PointResult| {
            let cosine = |load: Vector| bar.point.axis.unwrap_or(load).angle(&load).cos().abs();
            match action {
                Action::Across(load) => !bends || cosine(load) < 0.5 || force(bar) >= largest_force,
                Action::Along(load) => cosine(load) >= 0.5,
                _ => true,
            }
        };
        let mut main =
            beams.flat_map(|(_, points)| points).chain(self.peak.points().filter(is_main));
        let is_stretched = main.any(|bar| is_bar(bar) && bar.stress[0] > 0.0 && has_yielded(bar));
        match action {
            Action::Mixed => is_stretched.then_some(FailureMode::Unclear),
            _ if is_stretched && bends => Some(FailureMode::Flexure),
            // A panel whose weaker bars have yielded can still crush.
            Action::Balanced if self.has_failed && has_crushed(self.peak) => None,
            _ if is_stretched => Some(FailureMode::Yielding),
            // The bars of a strut yield with no loss of load.
            Action::Along(_) if !self.has_failed => Some(FailureMode::Yielding),
            _ => None,
        }
    }

    /// The mode of a structure that has lost load with its main bars elastic.
    fn by_loss_of_load(&self, action: Action) -> FailureMode {
        let Self { results, peak, last, .. } = *self;
        if !last.is_damaged() {
            let is_geometric = results.model.has_large_displacements();
            return if is_geometric { FailureMode::Instability } else { FailureMode::Unclear };
        }
        let is_reinforced = peak.points().any(is_bar) && peak.points().any(|at| !is_bar(at));
        if is_reinforced && results.is_first_cracking(peak) {
            return FailureMode::Fracture;
        }
        let may_recover = is_reinforced && results.small_drop().is_some() && !has_crushed(peak);
        if action == Action::Mixed || may_recover {
            return FailureMode::Unclear;
        }
        let inclined = results.shear_direction(action).map_or(0.0, |load| self.inclined(&load));
        let is_uncracked = !peak.points().any(is_cracked);
        if inclined > Self::INCLINED[1] {
            // A few points under a plate or in the crack itself are crushed in any failure.
            if volume(peak, is_crushed) > 0.02 * volume(peak, is_cracked) {
                FailureMode::ShearCompression
            } else {
                FailureMode::DiagonalTension
            }
        } else if has_crushed(peak) {
            FailureMode::Crushing
        } else if self.has_swayed() {
            FailureMode::Instability
        } else if inclined > Self::INCLINED[0] {
            FailureMode::Unclear
        } else if (is_reinforced || is_uncracked) && has_crushed(last) {
            FailureMode::Crushing
        } else if last.points().any(is_torn) {
            FailureMode::Fracture
        } else if peak.points().any(|point| has_yielded(point) && !is_cracked(point)) {
            FailureMode::Yielding
        } else if is_reinforced {
            FailureMode::Unclear
        } else {
            FailureMode::Fracture
        }
    }

    /// Whether the structure was mostly in compression at the peak, and had moved far more than its
    /// strains alone would move it.
    fn has_swayed(&self) -> bool {
        const SWAY: f64 = 3.0;
        let (model, peak) = (&self.results.model, self.peak);
        let strain = peak.points().map(|point| point.point.weight * point.strain.norm());
        let shortening = model.mesh().size() * strain.sum::<f64>() / volume(peak, |_| true);
        model.has_large_displacements()
            && is_compressed(peak)
            && peak.displacements.iter().any(|movement| movement.norm() > SWAY * shortening)
    }

    /// The share of the growth in crack volume after the peak that is in cracks at 15° to 75° to
    /// the load. Where nothing has grown, the share of the volume itself.
    fn inclined(&self, load: &Vector) -> f64 {
        let has_grown = self.last.largest_crack_width() > self.peak.largest_crack_width();
        let (mut inclined, mut total) = (0.0, 0.0);
        for (before, after) in self.peak.points().zip(self.last.points()) {
            let widest = after.condition.cracks.iter().max_by(|a, b| a.width.total_cmp(&b.width));
            let Some(crack) = widest.filter(|crack| crack.width > 0.0) else {
                continue;
            };
            let growth =
                if has_grown { (1.0 - crack_width(before) / crack.width).max(0.0) } else { 1.0 };
            let volume = growth * crack.strain * after.point.weight;
            let angle = crack.normal.dot(load).abs().min(1.0).asin().to_degrees();
            total += volume;
            if is_continuum(after) && (15.0..75.0).contains(&angle) {
                inclined += volume;
            }
        }
        if total > 0.0 { inclined / total } else { 0.0 }
    }
}

fn is_bar(point: &PointResult) -> bool {
    point.point.axis.is_some()
}

/// Whether its cracks can lie any way, unlike those of a truss or of the fibre of a beam.
fn is_continuum(point: &PointResult) -> bool {
    !matches!(point.stress_state, StressState::Uniaxial | StressState::BeamFibre)
}

fn is_broken_bar(point: &PointResult) -> bool {
    is_bar(point) && point.condition.ruptured
}

fn has_yielded(point: &PointResult) -> bool {
    point.condition.plastic_strain > 0.0
}

fn is_cracked(point: &PointResult) -> bool {
    !point.condition.cracks.is_empty()
}

/// A yield surface with no cut-off reports any softening as crushing, even in tension.
fn is_torn(point: &PointResult) -> bool {
    let has_softened = point.condition.crushed && has_yielded(point);
    has_softened && !is_cracked(point) && point.stress.xyz().sum() > 0.0
}

fn is_crushed(point: &PointResult) -> bool {
    point.condition.crushed && !is_torn(point)
}

fn has_crushed(state: &Snapshot) -> bool {
    state.points().any(is_crushed)
}

/// The volume of the points that pass a test.
fn volume(state: &Snapshot, test: impl Fn(&PointResult) -> bool) -> f64 {
    state.points().filter(|point| test(point)).map(|point| point.point.weight).sum()
}
