//! A section, and its parts.

mod builder;

pub use builder::{Reference, SectionBuilder};
use ferrocrete_materials::require;
use nalgebra::Matrix3;

use crate::error::Result;
use crate::geometry::{self, Moments};
use crate::plane::Axis;
use crate::{Bar, Forces, Part, Point, Polygon, Properties, SectionMaterial, StrainPlane};

/// A polygon of one material.
#[derive(Debug, Clone)]
pub struct Region {
    pub(crate) polygon: Polygon,
    pub(crate) material: SectionMaterial,
    pub(crate) stage: usize,
    /// The strains of the section when the region was cast.
    pub(crate) datum: StrainPlane,
}

impl Region {
    /// The shape.
    pub fn polygon(&self) -> &Polygon {
        &self.polygon
    }

    /// The material.
    pub fn material(&self) -> &SectionMaterial {
        &self.material
    }

    /// The region's own strains when its section has the strains `plane`. They differ if the
    /// region was added under load.
    pub fn strains(&self, plane: &StrainPlane) -> StrainPlane {
        plane.since(&self.datum)
    }

    /// The least and the greatest of the region's own strains.
    pub(crate) fn strain_range(&self, plane: &StrainPlane) -> [f64; 2] {
        let own = self.strains(plane);
        range(self.polygon.outline().iter().map(|&corner| own.at(corner)))
    }
}

/// A cross-section of regions and bars, which stays plane. It never changes once built.
///
/// Axial forces act at its [reference point](Self::reference), and moments are taken about it.
/// Angles are in radians. Every result is independent of the calls before it.
#[derive(Debug, Clone)]
pub struct Section {
    /// The input, with the datum of every part filled in.
    pub(crate) parts: SectionBuilder,
    pub(crate) reference: Point,
    /// The centroid of the regions, about which all work is done to limit rounding.
    pub(crate) centre: Point,
    /// The distance from the centre to the farthest corner.
    pub(crate) size: f64,
    /// About the squash load: the scale for forces.
    pub(crate) force_scale: f64,
    pub(crate) softens: bool,
}

impl Section {
    /// Starts a section.
    pub fn builder() -> SectionBuilder {
        SectionBuilder::default()
    }

    /// The regions, in the order of adding.
    pub fn regions(&self) -> &[Region] {
        &self.parts.regions
    }

    /// The bars, in the order of adding.
    pub fn bars(&self) -> &[Bar] {
        &self.parts.bars
    }

    /// The point at which N acts, and about which moments are taken.
    pub fn reference(&self) -> Point {
        self.reference
    }

    /// The properties of the regions alone, whatever their materials.
    pub fn gross_properties(&self) -> Properties {
        self.parts.gross_moments(self.centre).properties(self.centre)
    }

    /// The properties of the uncracked section, each part weighted by its modulus over `modulus`.
    ///
    /// # Errors
    /// Unless the modulus is positive.
    pub fn transformed_properties(&self, modulus: f64) -> Result<Properties> {
        self.transformed(&|_| 1.0, modulus)
    }

    /// The transformed properties in pure bending about the neutral-axis direction `angle`, without
    /// the concrete in tension and without prestress. The neutral axis passes through the centroid.
    ///
    /// # Errors
    /// Unless the modulus is positive, and something carries the tension.
    pub fn cracked_properties(&self, angle: f64, modulus: f64) -> Result<Properties> {
        let axis = Axis::new(angle)?;
        let level = |point| axis.local(point, self.centre)[1];
        // Moving the axis to the centroid of what it leaves is Newton's method on the first moment.
        let mut axis_level = self.extent(axis)[0];
        for _ in 0..200 {
            let properties = self.transformed(&|point| level(point) - axis_level, modulus)?;
            if properties.area.is_nan() || properties.area < 1e-9 * self.size.powi(2) {
                break;
            }
            let previous = std::mem::replace(&mut axis_level, level(properties.centroid));
            if (axis_level - previous).abs() <= 1e-12 * self.size {
                return Ok(properties);
            }
        }
        Err(crate::SectionError::Unsuitable("nothing carries tension once it has cracked".into()))
    }

    /// The clear distance from a bar to the nearest free face, or `None` if there is no such bar
    /// inside the concrete. It is negative if the bar breaks the surface.
    pub fn cover(&self, bar: usize) -> Option<f64> {
        let bar = self.bars().get(bar).filter(|bar| bar.host.is_some())?;
        let edges = self.regions().iter().flat_map(|region| region.polygon.edges());
        let mut edges: Vec<_> = edges.map(|e| (geometry::distance(bar.position, e), e)).collect();
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (distance, _) = edges.into_iter().find(|&(_, [a, b])| {
            // The material lies to the left of every edge, so look just to its right.
            let foot = geometry::nearest(bar.position, [a, b]);
            let foot = geometry::between(foot, geometry::between(a, b, 0.5), 1e-3);
            let step = 1e-6 * self.size / (b[0] - a[0]).hypot(b[1] - a[1]);
            let probe = [foot[0] + step * (b[1] - a[1]), foot[1] - step * (b[0] - a[0])];
            !self.regions().iter().any(|region| region.polygon.contains(probe))
        })?;
        Some(distance - 0.5 * bar.diameter())
    }

    /// The same section with other materials, such as the young concrete at transfer. Prestrains
    /// stay, and the stages are solved again.
    ///
    /// # Errors
    /// If a stage can no longer carry its load.
    pub fn with_materials(
        &self,
        replace: impl Fn(Part, &SectionMaterial) -> SectionMaterial,
    ) -> Result<Self> {
        let mut parts = self.parts.clone();
        for (index, region) in parts.regions.iter_mut().enumerate() {
            region.material = replace(Part::Region(index), &region.material);
        }
        for (index, bar) in parts.bars.iter_mut().enumerate() {
            bar.material = replace(Part::Bar(index), &bar.material);
        }
        parts.assemble()
    }

    /// The region whose material a bar takes the place of.
    pub(crate) fn displaced(&self, bar: &Bar) -> Option<&Region> {
        bar.host.filter(|_| self.parts.bars_displace).and_then(|host| self.regions().get(host))
    }

    /// The least and the greatest v of the regions, from the centre.
    pub(crate) fn extent(&self, axis: Axis) -> [f64; 2] {
        let corners = self.regions().iter().flat_map(|region| region.polygon.outline());
        range(corners.map(|&corner| axis.local(corner, self.centre)[1]))
    }

    /// The elastic stiffness about the centre.
    pub(crate) fn elastic_stiffness(&self) -> Matrix3<f64> {
        self.weighted_moments(&|_| 1.0).matrix()
    }

    /// The size of some actions, moments being divided by the size of the section.
    pub(crate) fn magnitude(&self, forces: Forces) -> f64 {
        let forces = forces.moved(self.reference, self.centre);
        forces.axial.hypot(forces.moment() / self.size)
    }

    fn transformed(&self, sound: &dyn Fn(Point) -> f64, modulus: f64) -> Result<Properties> {
        let weight = 1.0 / require::positive("modulus", modulus)?;
        Ok(Moments::default().plus(self.weighted_moments(sound), weight).properties(self.centre))
    }

    /// Moments weighted by modulus, with concrete only where the linear function `sound` ≥ 0.
    fn weighted_moments(&self, sound: &dyn Fn(Point) -> f64) -> Moments {
        let cracks = |region: &Region| region.material.tensile_strength().is_some();
        let mut sum = Moments::default();
        for region in self.regions() {
            let kept = region.polygon.clipped(if cracks(region) { sound } else { &|_| 1.0 });
            sum = sum.plus(kept.moments(self.centre), region.material.modulus());
        }
        for bar in self.bars() {
            let host = self.displaced(bar).filter(|&r| !cracks(r) || sound(bar.position) >= 0.0);
            let modulus = bar.material.modulus() - host.map_or(0.0, |r| r.material.modulus());
            sum = sum.plus(Moments::of_point(bar.position, self.centre), modulus * bar.area);
        }
        sum
    }
}

/// The least and the greatest of some values.
pub(crate) fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], v| [low.min(v), high.max(v)])
}
