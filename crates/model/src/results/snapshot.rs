//! The state of a whole structure at one step.

use ferrocrete_elements::{PointResult, SectionResult, Vector};

use crate::{Model, assembly::Owner};

/// Displacements, reactions, stresses and cracks at one step.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The displacement of each node of the mesh.
    pub displacements: Vec<Vector>,
    /// The force that supports and prescribed displacements exert on each node. At a free node
    /// it is minus the residual.
    pub reactions: Vec<Vector>,
    /// The force that the loads of all stages so far apply to each node.
    pub loads: Vec<Vector>,
    /// The rotation vector of each node. It is zero where the elements have no rotations.
    pub rotations: Vec<Vector>,
    /// The moment that goes with each of the `reactions`.
    pub reaction_moments: Vec<Vector>,
    /// The moment that goes with each of the `loads`.
    pub load_moments: Vec<Vector>,
    /// For each part, the section forces of its beams or shells, element after element.
    pub sections: Vec<Vec<SectionResult>>,
    /// For each part, the results at its integration points.
    pub parts: Vec<Vec<PointResult>>,
    /// For each reinforcement, the results at its integration points, in order along its bars.
    pub reinforcement: Vec<Vec<PointResult>>,
}

impl Snapshot {
    /// The results at all integration points: of the parts, then of the reinforcement.
    pub fn points(&self) -> impl Iterator<Item = &PointResult> {
        self.parts.iter().chain(&self.reinforcement).flatten()
    }

    /// The width of the widest crack at any one point.
    pub fn largest_crack_width(&self) -> f64 {
        self.points().map(crack_width).fold(0.0, f64::max)
    }

    /// The energy that the materials have dissipated, as far as their laws keep count.
    pub fn dissipated_energy(&self) -> f64 {
        self.points()
            .filter_map(|result| Some(result.condition.dissipated_energy? * result.point.weight))
            .sum()
    }

    /// Whether any point has cracked, crushed, yielded, broken or lost its bond.
    pub(super) fn is_damaged(&self) -> bool {
        self.points().map(|point| &point.condition).any(|condition| {
            !condition.cracks.is_empty()
                || condition.crushed
                || condition.ruptured
                || condition.plastic_strain > 0.0
                || condition.bond.is_some_and(|bond| bond.is_spent)
        })
    }

    /// See [`force_in_bars`].
    pub(super) fn force_in_bars(&self, model: &Model) -> f64 {
        force_in_bars(model, |owner| match owner {
            Owner::Part(index) => &self.parts[index],
            Owner::Reinforcement(index) => &self.reinforcement[index],
        })
    }
}

/// A measure of the tension in all bars: √∫σ² dV. Tendons are left out, since their prestress would
/// hide what the others take over when the concrete cracks.
pub(crate) fn force_in_bars<P: AsRef<[PointResult]>>(
    model: &Model,
    points_of: impl Fn(Owner) -> P,
) -> f64 {
    let may_have_bars = |owner: &Owner| match *owner {
        Owner::Part(index) => (model.parts()[index].cells.first())
            .is_some_and(|&cell| model.mesh().cells()[cell].shape.dimension() == 1),
        Owner::Reinforcement(index) => model.reinforcement()[index].layout.as_tendon().is_none(),
    };
    let integral = |owner| -> f64 {
        let points = points_of(owner);
        let bars = points.as_ref().iter().filter(|result| result.point.axis.is_some());
        bars.map(|bar| bar.point.weight * bar.stress[0].max(0.0).powi(2)).sum()
    };
    Owner::all(model).filter(may_have_bars).map(integral).sum::<f64>().sqrt()
}

/// The width of a point's widest crack.
pub(crate) fn crack_width(result: &PointResult) -> f64 {
    result.condition.cracks.iter().map(|crack| crack.width).fold(0.0, f64::max)
}
