//! The bond along one element of a bar that slips, and its place in the bar's results.

use ferrocrete_materials::{BondReport, StressState};
use nalgebra::DMatrix;

use super::SegmentPoint;
use crate::{Dof, Element, IntegrationPoint, PointResult, Vector};

/// Three points of an interface law, each on one slip. Points at the nodes keep a stiff bond from
/// oscillating.
#[derive(Debug)]
pub(super) struct BondElement {
    points: [IntegrationPoint; 3],
    distances: [f64; 3],
    /// The point and the number of each unknown. An anchored end has none.
    unknowns: Vec<(usize, usize)>,
}

/// The place of a point's first slip among the jumps of an element.
const fn slip_of(point: usize) -> usize {
    3 * point + 1
}

impl BondElement {
    pub fn new(nodes: &[SegmentPoint], unknowns: [Option<usize>; 3], perimeter: f64) -> Self {
        let point =
            |node: SegmentPoint| IntegrationPoint::new(node.position, perimeter * node.length);
        Self {
            points: [0, 1, 2].map(|index| point(nodes[index])),
            distances: [0, 1, 2].map(|index| nodes[index].distance),
            unknowns: (0..3).filter_map(|point| Some((point, unknowns[point]?))).collect(),
        }
    }
}

impl Element for BondElement {
    fn stress_state(&self) -> StressState {
        StressState::Interface
    }

    fn dofs(&self) -> Vec<Dof> {
        self.unknowns.iter().map(|&(_, number)| Dof::Shared(number)).collect()
    }

    fn point_count(&self) -> usize {
        3
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        self.points[point]
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let entry = |row, column: usize| f64::from(row == 1 && self.unknowns[column].0 == point);
        DMatrix::from_fn(3, self.unknowns.len(), entry)
    }

    fn body_forces(&self, _force_per_volume: &Vector) -> Option<Vec<f64>> {
        Some(vec![0.0; self.unknowns.len()])
    }

    fn use_large_displacements(&mut self) -> bool {
        true
    }

    fn geometric_stiffness(&self, _tractions: &[f64]) -> Option<DMatrix<f64>> {
        self.mass()
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        Some(DMatrix::zeros(self.unknowns.len(), self.unknowns.len()))
    }

    fn strains(&self, slips: &[f64], jumps: &mut [f64]) {
        jumps.fill(0.0);
        for (&(point, _), slip) in self.unknowns.iter().zip(slips) {
            jumps[slip_of(point)] = *slip;
        }
    }

    fn add_forces(&self, _slips: &[f64], tractions: &[f64], forces: &mut [f64]) {
        for (&(point, _), force) in self.unknowns.iter().zip(forces) {
            *force += self.points[point].weight * tractions[slip_of(point)];
        }
    }

    fn add_stiffness(&self, _: &[f64], _tractions: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let diagonal = stiffness.iter_mut().step_by(self.unknowns.len() + 1);
        for (&(point, _), entry) in self.unknowns.iter().zip(diagonal) {
            *entry += self.points[point].weight * moduli[9 * point + 4];
        }
    }

    fn present(&self, point: usize, mut result: PointResult) -> Option<PointResult> {
        let (slip, is_bonded) = (StressState::Interface.components()[1], result.point.weight > 0.0);
        let stress = if is_bonded { result.stress[slip] } else { 0.0 };
        let is_spent = is_bonded && result.condition.bond.is_some_and(|bond| bond.is_spent);
        let mut bond = BondReport::new(result.strain[slip], stress, is_spent);
        bond.distance = self.distances[point];
        result.condition.bond = Some(bond);
        Some(result)
    }
}

/// Moves the results of the bond to the points of the bars, given those of all the blocks of one
/// reinforcement in their order. Results of bars that do not slip pass unchanged.
///
/// The slip and the bond stress at a bar's point are interpolated between the two nodes beside it.
/// The energy that the bond has dissipated is added to that of the bar.
pub fn gather_bond(mut results: Vec<PointResult>) -> Vec<PointResult> {
    let bar_points = results.partition_point(|point| point.stress_state != StressState::Interface);
    let bonds = results.split_off(bar_points);
    let lost =
        |node: &PointResult| node.condition.dissipated_energy.unwrap_or(0.0) * node.point.weight;
    for (points, nodes) in results.chunks_exact_mut(2).zip(bonds.chunks_exact(3)) {
        for (point, end) in points.iter_mut().zip([&nodes[0], &nodes[2]]) {
            let (Some(middle), Some(mut bond)) = (nodes[1].condition.bond, end.condition.bond)
            else {
                continue;
            };
            let between = |middle: f64, end: f64| middle + (end - middle) / 3f64.sqrt();
            bond.slip = between(middle.slip, bond.slip);
            bond.stress = between(middle.stress, bond.stress);
            bond.distance = between(middle.distance, bond.distance);
            point.condition.bond = Some(bond);
            *point.condition.dissipated_energy.get_or_insert(0.0) +=
                (lost(end) + lost(&nodes[1]) / 2.0) / point.point.weight;
        }
    }
    results
}
