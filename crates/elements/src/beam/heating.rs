//! What a beam sees of a temperature field, and what it misses.

use ferrocrete_materials::Material;

use super::Beam;
use crate::{IntegrationPoint, Point, Vector};

/// In radii of gyration, how far from the centroid a probe lies: just inside a rectangle's √3.
const NEAR_THE_FACE: f64 = 1.65;

impl Beam {
    /// The laws of its fibres, or `None` if it is elastic and has the material of its part.
    pub fn fibre_materials(&self) -> Option<Vec<Material>> {
        let section = self.section.as_ref()?;
        let regions = section.regions().iter().map(|region| region.material());
        let all = regions.chain(section.bars().iter().map(|bar| bar.material()));
        Some(all.map(|material| material.clone().into()).collect())
    }

    /// Places in the section at which the beam has no point, given the `points` of one of its
    /// blocks. Each comes with two indices into `points`, and the share of the second in the
    /// temperature that the beam takes for that place.
    pub fn unsampled_places(&self, points: &[IntegrationPoint]) -> Vec<(Point, [usize; 2], f64)> {
        let (profile, mut places) = (&self.profile, Vec::new());
        let radii = [Some(profile.inertia_z), profile.sideways.map(|[inertia, _]| inertia)]
            .map(|inertia| (inertia.unwrap_or(0.0) / profile.area).sqrt());
        // Without an outline, only the radius of gyration is sure to lie in the section.
        let reach = |axis: usize| {
            profile.bounds.map_or(radii[axis], |bounds| {
                let ([low, high], centre) = (bounds[axis], profile.centroid[axis]);
                (NEAR_THE_FACE * radii[axis]).min(0.95 * (high - centre).min(centre - low))
            })
        };
        if self.section.is_none() {
            // A section in space has two pairs, at √2 radii, and the gauge of its twist.
            let (pairs, per_section, arm) =
                if self.is_planar { (1, 2, 1.0) } else { (2, 5, 2f64.sqrt()) };
            for first in (0..points.len() / per_section).map(|section| section * per_section) {
                for (axis, radius) in radii.iter().enumerate().take(pairs) {
                    let pair = [first + 2 * axis, first + 2 * axis + 1];
                    let [a, b] = pair.map(|index| points[index].position);
                    let half = 0.5 * reach(axis) / (arm * radius);
                    let shares = [0.5 - half, 0.5, 0.5 + half];
                    places.extend(shares.map(|share| (a + (b - a) * share, pair, share)));
                }
            }
        }
        if self.is_planar && self.grid()[0] == 1 {
            let side = Vector::z() * reach(1);
            for (index, point) in points.iter().enumerate().filter(|(_, own)| own.axis.is_none()) {
                places.extend([side, -side].map(|side| (point.position + side, [index; 2], 0.0)));
            }
        }
        places
    }
}
