//! Slip and bond stress along bars, and the signs of debonding.

use ferrocrete_elements::PointResult;
use ferrocrete_materials::BondReport;

use super::{Results, Snapshot};
use crate::Target;

impl Results {
    /// Whether the last stage does nothing but pull bars along their bond.
    pub(super) fn is_a_pull_out(&self) -> bool {
        let loads = self.model.stages().last().map_or(&[][..], |stage| stage.loads());
        !loads.is_empty() && loads.iter().all(|load| matches!(load.target(), Some(Target::Slip(_))))
    }
}

impl Snapshot {
    /// The bond along each bar of a reinforcement, from its start. There is none if the bars do
    /// not slip, or no reinforcement has this index.
    pub fn bond_profiles(&self, reinforcement: usize) -> Vec<Vec<BondReport>> {
        let points = self.reinforcement.get(reinforcement).map_or(&[][..], Vec::as_slice);
        bond_of(points).chunk_by(|a, b| a.distance < b.distance).map(<[_]>::to_vec).collect()
    }

    /// The bond of each bar that slips, and of each interface of a bond law, where it is bonded.
    fn bonds(&self) -> impl Iterator<Item = Vec<BondReport>> {
        let bars = (0..self.reinforcement.len()).flat_map(|index| self.bond_profiles(index));
        bars.chain(self.parts.iter().map(|points| bond_of(points)))
    }
}

fn bond_of(points: &[PointResult]) -> Vec<BondReport> {
    points.iter().filter_map(|point| point.condition.bond).collect()
}

/// Whether a whole bond is past its strength at the `last` state. If the structure `has_failed`, it
/// is enough that an end which is past it has slid on since the `peak`, or that a further quarter
/// of the points have passed it.
pub(super) fn has_debonded(peak: &Snapshot, last: &Snapshot, has_failed: bool) -> bool {
    const SLIDING: f64 = 1.2;
    peak.bonds().zip(last.bonds()).any(|(before, after)| {
        let is_bonded = |(_, now): &(BondReport, BondReport)| now.is_spent || now.stress != 0.0;
        let points: Vec<_> = before.into_iter().zip(after).filter(is_bonded).collect();
        let (Some(first), Some(end)) = (points.first(), points.last()) else { return false };
        let slides = |(then, now): &(BondReport, BondReport)| {
            now.is_spent && now.slip.abs() > SLIDING * then.slip.abs()
        };
        let newly = points.iter().filter(|(then, now)| now.is_spent && !then.is_spent).count();
        points.iter().all(|(_, now)| now.is_spent)
            || has_failed && (slides(first) || slides(end) || 4 * newly >= points.len())
    })
}
