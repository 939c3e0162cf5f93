//! Bars that cross an interface, where the displacement of their hosts jumps.

use std::collections::BTreeMap;

use ferrocrete_materials::StressState;
use nalgebra::DMatrix;

use super::{Hosts, Segment, invalid};
use crate::mapping::coordinates;
use crate::{Dof, Element, ElementError, IntegrationPoint, LineRule, PointResult, Vector};

/// A stiff link that joins the two ends of a slipping bar across a joint.
///
/// Its elongation is the jump of the hosts along the bar, plus that of the slip. It is a tenth as
/// long as the elements beside it, with a hundred times the area, so that it neither yields nor
/// adds any stretch to speak of. It has no results.
#[derive(Debug)]
pub(super) struct Bridge {
    point: IntegrationPoint,
    length: f64,
    elongation: BTreeMap<Dof, f64>,
}

impl Bridge {
    /// The link between two segments that follow each other, unless their hosts are joined there.
    pub fn between(
        [before, after]: [&Segment; 2],
        area: f64,
        hosts: &Hosts,
    ) -> Result<Option<Self>, ElementError> {
        /// Shape functions that differ by less do so because a sliver was left out.
        const SAME: f64 = 1e-2;
        if before.cell() == after.cell() {
            return Ok(None);
        }
        let ends = |segment: &Segment| segment.points(hosts, LineRule::Lobatto, 2);
        let (near, far) = (ends(before)?[1], ends(after)?[0]);
        let (mut elongation, mut shares) = (BTreeMap::new(), BTreeMap::new());
        for (cell, point, sign) in [(before.cell(), near, -1.0), (after.cell(), far, 1.0)] {
            let values = hosts.mappings[cell].shape.shape_values(point.natural);
            let dofs = hosts.element(cell).dofs();
            for (node, value) in dofs.chunks(hosts.dimension()).zip(values) {
                *shares.entry(node[0]).or_insert(0.0) += sign * value;
                for (&dof, along) in node.iter().zip(&near.tangent) {
                    *elongation.entry(dof).or_insert(0.0) += sign * value * along;
                }
            }
        }
        let length = before.length().max(after.length()) / 10.0;
        let point = IntegrationPoint::new(near.position, 100.0 * area * length);
        let is_parted = shares.values().any(|share: &f64| share.abs() > SAME);
        Ok(is_parted.then_some(Self { point, length, elongation }))
    }

    /// Adds the slips before and after the joint.
    pub fn with_slips(mut self, before: usize, after: usize) -> Self {
        self.elongation.extend([(Dof::Shared(before), -1.0), (Dof::Shared(after), 1.0)]);
        self
    }
}

/// A bar with perfect bond has no way to stretch across an interface, and would carry nothing there.
pub(super) fn refuse_crossings(segments: &[Segment], hosts: &Hosts) -> Result<(), ElementError> {
    for pair in segments.windows(2).filter(|_| hosts.has_interfaces) {
        if let Some(bridge) = Bridge::between([&pair[0], &pair[1]], 1.0, hosts)? {
            let place = coordinates(&bridge.point.position);
            return Err(invalid(format!(
                "the bar crosses an interface at {place}, which only a bar that slips can bridge: \
                 give it a bond"
            )));
        }
    }
    Ok(())
}

/// The same for a grid that covers these `cells`, with its bars along `direction`. An interface lies
/// where two of them have a side in the same place, on different nodes.
pub(super) fn refuse_grid_crossings(
    cells: impl Iterator<Item = usize>,
    direction: &Vector,
    hosts: &Hosts,
) -> Result<(), ElementError> {
    let mut seen = BTreeMap::new();
    for cell in cells.filter(|_| hosts.has_interfaces) {
        let host = &hosts.mappings[cell];
        for (side, (_, local)) in host.sides().zip(host.shape.sides()) {
            let corners = side.corners();
            let across = corners.get(2).map_or(Vector::z(), |third| third - corners[0]);
            if (corners[1] - corners[0]).cross(&across).normalize().dot(direction).abs() < 1e-3 {
                continue;
            }
            let place = |&node: &usize| {
                (host.points[node].coords.data.0[0].map(f64::to_bits), hosts.nodes[cell][node])
            };
            let (places, nodes): (Vec<_>, Vec<_>) =
                BTreeMap::from_iter(local.iter().map(place)).into_iter().unzip();
            if seen.insert(places, nodes.clone()).is_some_and(|other| other != nodes) {
                return Err(invalid(format!(
                    "the grid crosses an interface at {}, and would carry nothing there: end it at \
                     the interface, and bridge that with bars that have a bond",
                    coordinates(&side.centre())
                )));
            }
        }
    }
    Ok(())
}

impl Element for Bridge {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        self.elongation.keys().copied().collect()
    }

    fn point_count(&self) -> usize {
        1
    }

    fn point(&self, _point: usize) -> IntegrationPoint {
        self.point
    }

    fn strain_matrix(&self, _point: usize) -> DMatrix<f64> {
        let row = self.elongation.values().map(|share| share / self.length);
        DMatrix::from_iterator(1, self.elongation.len(), row)
    }

    fn band_width(&self, _point: usize, _normal: &Vector) -> Option<f64> {
        Some(self.length)
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(self.length)
    }

    fn body_forces(&self, _force_per_volume: &Vector) -> Option<Vec<f64>> {
        Some(vec![0.0; self.elongation.len()])
    }

    fn geometric_stiffness(&self, _stresses: &[f64]) -> Option<DMatrix<f64>> {
        self.mass()
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        Some(DMatrix::zeros(self.elongation.len(), self.elongation.len()))
    }

    fn present(&self, _point: usize, _result: PointResult) -> Option<PointResult> {
        None
    }
}
