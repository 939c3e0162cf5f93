//! Putting a section together, stage by stage.

use ferrocrete_codes::brief;

use crate::error::Result;
use crate::geometry::Moments;
use crate::plane::check_point;
use crate::{
    Bar, Forces, Part, Point, Polygon, Region, Section, SectionError, SectionMaterial, StrainPlane,
};

/// The point at which the axial force acts, and about which moments are taken.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Reference {
    /// The centroid of all regions of the finished section, whatever their materials.
    #[default]
    Centroid,
    /// A point, such as the origin of the coordinates.
    Point(Point),
}

/// The parts of a [`Section`], which [`build`](Self::build) checks against each other.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct SectionBuilder {
    pub(crate) regions: Vec<Region>,
    pub(crate) bars: Vec<Bar>,
    pub(crate) bars_displace: bool,
    /// The load under which each stage after the first is added.
    loads: Vec<Forces>,
    reference: Reference,
}

impl SectionBuilder {
    /// Adds a region.
    pub fn region(mut self, polygon: Polygon, material: impl Into<SectionMaterial>) -> Self {
        let (stage, datum) = (self.loads.len(), StrainPlane::default());
        self.regions.push(Region { polygon, material: material.into(), stage, datum });
        self
    }

    /// Adds a bar.
    pub fn bar(mut self, mut bar: Bar) -> Self {
        bar.stage = self.loads.len();
        self.bars.push(bar);
        self
    }

    /// Adds bars.
    pub fn bars(self, bars: impl IntoIterator<Item = Bar>) -> Self {
        bars.into_iter().fold(self, Self::bar)
    }

    /// Starts a stage: the parts added from here on are cast or bonded while the earlier ones
    /// carry `load`, and feel only the strain that comes later. All loads are totals.
    pub fn stage(mut self, load: Forces) -> Self {
        self.loads.push(load);
        self
    }

    /// Sets the reference point. By default it is the centroid.
    pub fn with_reference(self, reference: Reference) -> Self {
        Self { reference, ..self }
    }

    /// Whether to take off the concrete in the place of each bar. By default it stays.
    pub fn with_bars_displacing_concrete(self, bars_displace: bool) -> Self {
        Self { bars_displace, ..self }
    }

    /// The section.
    ///
    /// # Errors
    /// If there is no region, regions overlap, a bar that is not [external](Bar::external) lies
    /// outside them, the bars have more area than they, or a stage cannot carry its load.
    pub fn build(mut self) -> Result<Section> {
        if self.regions.first().is_none_or(|region| region.stage > 0) {
            return Err(SectionError::NoRegion);
        }
        for (second, region) in self.regions.iter().enumerate() {
            for (first, earlier) in self.regions[..second].iter().enumerate() {
                if let Some(near) = earlier.polygon.overlap(&region.polygon) {
                    let (first, second) = (Part::Region(first), Part::Region(second));
                    return Err(SectionError::Overlap { first, second, near });
                }
            }
        }
        for (index, bar) in self.bars.iter_mut().enumerate() {
            bar.host = self.regions.iter().position(|region| region.polygon.contains(bar.position));
            if bar.host.is_none() && !bar.external {
                let position = bar.position;
                return Err(SectionError::BarOutside { bar: Part::Bar(index), position });
            }
        }
        let inside = self.bars.iter().filter(|bar| bar.host.is_some());
        let (bars, regions) =
            (inside.map(|bar| bar.area).sum(), self.gross_moments(self.centroid()).area);
        if bars > regions {
            return Err(SectionError::Unsuitable(format!(
                "the bars cannot fit: they have an area of {}, and the regions of {}. Is a \
                 diameter an area, or are their sizes in different units?",
                brief(bars),
                brief(regions)
            )));
        }
        self.assemble()
    }

    /// Solves the stages of parts that are known to fit, and notes the datum of each part.
    pub(crate) fn assemble(mut self) -> Result<Section> {
        let reference = match self.reference {
            Reference::Centroid => self.centroid(),
            Reference::Point(point) => check_point(point).map(|()| point)?,
        };
        for stage in 0..=self.loads.len() {
            let jacked = |bar: &Bar| bar.stage == stage && bar.post_tensioned;
            if stage == 0 && !self.bars.iter().any(jacked) {
                continue;
            }
            // Tendons of the first stage are jacked against that stage itself, under no load.
            let (present, load) =
                if stage == 0 { (1, Forces::ZERO) } else { (stage, self.loads[stage - 1]) };
            let mut earlier = self.clone();
            earlier.regions.retain(|region| region.stage < present);
            earlier.bars.retain(|bar| bar.stage < present || jacked(bar));
            for bar in earlier.bars.iter_mut().filter(|bar| jacked(bar)) {
                bar.material = SectionMaterial::constant(bar.material.stress(bar.prestrain));
            }
            let state = earlier.into_section(reference).equilibrium(load).map_err(|mut cause| {
                if stage == 0 && matches!(cause, SectionError::BeyondCapacity { .. }) {
                    let reason = "the unloaded section cannot carry its post-tensioned bars: add \
                                  them in a stage whose load is that at jacking, such as self-weight";
                    cause = SectionError::Unsuitable(reason.into());
                }
                SectionError::Stage { stage, cause: Box::new(cause) }
            })?;
            for region in self.regions.iter_mut().filter(|r| r.stage == stage && stage > 0) {
                region.datum = state.plane;
            }
            for bar in self.bars.iter_mut().filter(|b| jacked(b) || b.stage == stage && stage > 0) {
                bar.datum = state.plane.at(bar.position);
            }
        }
        Ok(self.into_section(reference))
    }

    pub(crate) fn gross_moments(&self, origin: Point) -> Moments {
        let moments = self.regions.iter().map(|region| region.polygon.moments(origin));
        moments.fold(Moments::default(), |sum, moments| sum.plus(moments, 1.0))
    }

    fn centroid(&self) -> Point {
        let start = self.regions[0].polygon.outline()[0];
        self.gross_moments(start).properties(start).centroid
    }

    fn into_section(self, reference: Point) -> Section {
        let centre = self.centroid();
        let corners = self.regions.iter().flat_map(|region| region.polygon.outline());
        let size = corners.map(|[x, y]| (x - centre[0]).hypot(y - centre[1])).fold(0.0, f64::max);
        let regions = self.regions.iter().map(|r| (&r.material, r.polygon.moments(centre).area));
        let parts = regions.chain(self.bars.iter().map(|bar| (&bar.material, bar.area)));
        let (mut force_scale, mut softens) = (0.0, false);
        for (material, area) in parts {
            let stresses = [-2e-3, -1e-4, 1e-4, 2e-3].map(|strain| material.stress(strain).abs());
            force_scale += area * stresses.into_iter().fold(0.0, f64::max);
            softens |= material.softens;
        }
        Section { parts: self, reference, centre, size, force_scale, softens }
    }
}
