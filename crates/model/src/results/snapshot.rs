//! The state of a whole structure at one step.

use ferrocrete_elements::{PointResult, SectionResult, Vector};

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
}

/// The width of a point's widest crack.
pub(crate) fn crack_width(result: &PointResult) -> f64 {
    result.condition.cracks.iter().map(|crack| crack.width).fold(0.0, f64::max)
}
