//! What the growing loads do to a structure: bend it, press or pull it, or twist it.

use ferrocrete_elements::{Point, PointResult, Vector};
use ferrocrete_materials::{StressState, voigt};
use nalgebra::Matrix3;

use super::{Results, Snapshot};

/// The kind of loading, which gives yielding bars and inclined cracks their meaning.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Action {
    /// Forces in this direction, across the way they take to the supports: bending with shear.
    Across(Vector),
    /// Forces in this direction, in which the stresses run too: a column or a tie.
    Along(Vector),
    /// Moments that bend.
    Bending,
    /// A torque that outweighs shear and bending.
    Twisting,
    /// A torque that is neither small nor dominant.
    Mixed,
    /// Forces in several directions that cancel, or no loads at all.
    Balanced,
}

impl Results {
    /// The action of the last loads that grew, in this `state`.
    pub(super) fn action(&self, state: &Snapshot) -> Action {
        /// The share of all stress that runs with the load in a column. A deep beam has up to 0.65.
        const AXIAL: f64 = 0.75;
        let pushes = &self.curve.pushes[..=self.last_stage().unwrap_or(0)];
        let push = pushes.iter().rfind(|push| push.direction.is_some());
        let moment = push.and_then(|push| push.moment);
        let direction = push.and_then(|push| push.direction?.try_normalize(0.0));
        match (self.twist(state, moment), direction) {
            (1.0.., _) => Action::Twisting,
            (0.5.., _) => Action::Mixed,
            _ if moment.is_some() => Action::Bending,
            (_, Some(load)) if share_along(state, &load) > AXIAL => Action::Along(load),
            (_, Some(load)) => Action::Across(load),
            (_, None) => Action::Balanced,
        }
    }

    /// The torque T along a member of solids or shells, over the larger of V r and M / 2. Here V is
    /// the shear force, M the bending moment, and r the polar radius of gyration of the section.
    /// Each is summed over evenly spaced sections.
    fn twist(&self, state: &Snapshot, moment: Option<Vector>) -> f64 {
        const SECTIONS: usize = 20;
        let Some(member) = Member::of(state, moment) else { return 0.0 };
        let nodes = self.model.mesh().nodes();
        let place = |node: &Point| (node - member.centre).dot(&member.axis);
        let (first, last) = nodes
            .iter()
            .map(place)
            .fold((0.0, 0.0), |(low, high), place| (place.min(low), place.max(high)));
        let spacing = (last - first) / SECTIONS as f64;
        // The forces on each slice between two sections, and their moment about the centre.
        let mut slices = [(Vector::zeros(), Vector::zeros()); SECTIONS + 1];
        for (index, node) in nodes.iter().enumerate() {
            let force = state.loads[index] + state.reactions[index];
            let slice = &mut slices[((place(node) - first) / spacing).round() as usize];
            slice.0 += force;
            slice.1 += (node - member.centre).cross(&force)
                + state.load_moments[index]
                + state.reaction_moments[index];
        }
        let across = |vector: Vector| vector.cross(&member.axis).norm();
        let (mut force, mut about_centre) = (Vector::zeros(), Vector::zeros());
        let (mut torque, mut shear, mut bending) = (0.0, 0.0, 0.0);
        for (index, slice) in slices[..SECTIONS].iter().enumerate() {
            (force, about_centre) = (force + slice.0, about_centre + slice.1);
            let section = (first + (index as f64 + 0.5) * spacing) * member.axis;
            torque += about_centre.dot(&member.axis).abs();
            shear += across(force);
            bending += across(about_centre - section.cross(&force));
        }
        // The noise of a member that is only pressed or pulled is no torque.
        let axial: f64 = slices.iter().map(|slice| slice.0.norm()).sum();
        let others = (shear.max(axial) * member.radius).max(bending / 2.0);
        if torque > 0.0 { torque / others } else { 0.0 }
    }
}

/// A body that can fail in torsion.
struct Member {
    centre: Point,
    axis: Vector,
    /// The polar radius of gyration of its section.
    radius: f64,
}

impl Member {
    /// The solids and shells, if they make a bar with a compact section, or a block under a moment.
    fn of(state: &Snapshot, moment: Option<Vector>) -> Option<Self> {
        /// A bar is this many times as long as deep, at least.
        const SLENDER: f64 = 1.5;
        /// A section that is this many times as wide as thick is that of a slab.
        const FLAT: f64 = 4.0;
        let can_twist = |result: &&PointResult| {
            matches!(result.stress_state, StressState::Solid | StressState::ShellLayer)
        };
        let points = || state.points().filter(can_twist).map(|result| result.point);
        let volume = Some(points().map(|point| point.weight).sum::<f64>()).filter(|v| *v > 0.0)?;
        let centre: Vector = points().map(|at| at.position.coords * at.weight / volume).sum();
        let spread: Matrix3<f64> = points()
            .map(|at| (at.position.coords - centre, at.weight / volume))
            .map(|(arm, share)| share * arm * arm.transpose())
            .sum();
        let principal = spread.try_symmetric_eigen(f64::EPSILON, 100)?;
        let (longest, variances) = (principal.eigenvalues.imax(), principal.eigenvalues);
        let (long, short) = (variances.max(), variances.min());
        let middle = variances.sum() - long - short;
        let is_compact = middle < FLAT.powi(2) * short;
        let axis: Vector = if long > SLENDER.powi(2) * middle && (is_compact || moment.is_some()) {
            principal.eigenvectors.column(longest).into()
        } else {
            moment.filter(|_| is_compact)?.try_normalize(0.0)?
        };
        let radius = (spread.trace() - axis.dot(&(spread * axis))).sqrt();
        Some(Self { centre: centre.into(), axis, radius })
    }
}

/// The stress at a point of a bar or a continuum, in global axes.
fn tensor(result: &PointResult) -> Matrix3<f64> {
    match result.point.axis.and_then(|axis| axis.try_normalize(0.0)) {
        Some(along) => result.stress[0] * along * along.transpose(),
        None if result.stress_state == StressState::Interface => Matrix3::zeros(),
        None => voigt::stress_tensor(&result.stress),
    }
}

/// The share of all stress, by volume and magnitude, that acts along a direction.
fn share_along(state: &Snapshot, direction: &Vector) -> f64 {
    let (mut along, mut all) = (0.0, 0.0);
    for result in state.points() {
        let stress = result.point.weight * tensor(result);
        along += direction.dot(&(stress * direction)).abs();
        all += stress.norm();
    }
    along / all
}

/// The integrals over the volume of the tension and of the compression, as (|σ| ± tr σ) / 2.
/// Bending and shear have as much of one as of the other.
pub(super) fn tension_and_compression<'a>(
    points: impl Iterator<Item = &'a PointResult>,
) -> (f64, f64) {
    let stresses = points.map(|result| result.point.weight * tensor(result) / 2.0);
    stresses.fold((0.0, 0.0), |(tension, compression), stress| {
        let (size, trace) = (stress.norm(), stress.trace());
        (tension + (size + trace).max(0.0), compression + (size - trace).max(0.0))
    })
}

/// Whether a structure has over twice as much compression as tension, as a column or an arch has.
pub(super) fn is_compressed(state: &Snapshot) -> bool {
    let (tension, compression) = tension_and_compression(state.points());
    compression > 2.0 * tension
}
