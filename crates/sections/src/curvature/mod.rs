//! Moment-curvature at constant axial force, and the deflections that follow from it.

mod bending;
mod deflection;

use ferrocrete_materials::{require, search};

use bending::Bending;
pub use deflection::DeflectionPoint;

use crate::error::{Result, count};
use crate::plane::Axis;
use crate::{Forces, Limit, Point, Section, SectionError, StrainPlane};

/// A state on a moment-curvature curve, in axial equilibrium to 1e-11 of the squash load.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The curvature, positive when it shortens the side towards (−sin t, cos t).
    pub curvature: f64,
    /// The moment about the direction of the neutral axis, positive like the curvature.
    pub moment: f64,
    /// The moment at right angles to that, which holds the axis in its direction.
    pub cross_moment: f64,
    /// N, Mx and My.
    pub forces: Forces,
    /// The strains, with their origin at the reference point.
    pub plane: StrainPlane,
}

impl CurvePoint {
    pub(crate) fn new(axis: Axis, curvature: f64, plane: StrainPlane, forces: Forces) -> Self {
        let (moment, cross_moment) = (axis.moment(&forces), axis.cross_moment(&forces));
        Self { curvature, moment, cross_moment, forces, plane }
    }
}

/// A moment-curvature curve from zero curvature to failure. Its events are among its points.
#[derive(Debug, Clone, PartialEq)]
pub struct MomentCurvature {
    points: Vec<CurvePoint>,
    /// The points of negative curvature from zero moment on, if the section has camber.
    camber: Vec<CurvePoint>,
    zero_moment: Option<CurvePoint>,
    cracking: Option<CurvePoint>,
    first_yield: Option<CurvePoint>,
    peak: CurvePoint,
    limit: Limit,
}

impl MomentCurvature {
    /// The points, by rising curvature.
    pub fn points(&self) -> &[CurvePoint] {
        &self.points
    }

    /// Where the moment is zero. With prestress or an eccentric force, the curvature there is not.
    pub fn zero_moment(&self) -> Option<&CurvePoint> {
        self.zero_moment.as_ref()
    }

    /// Where the first concrete reaches its tensile strength, if its curve has one.
    pub fn cracking(&self) -> Option<&CurvePoint> {
        self.cracking.as_ref()
    }

    /// Where the first steel yields in tension, if any does.
    pub fn first_yield(&self) -> Option<&CurvePoint> {
        self.first_yield.as_ref()
    }

    /// The greatest moment.
    pub fn peak(&self) -> &CurvePoint {
        &self.peak
    }

    /// The last point.
    pub fn failure(&self) -> &CurvePoint {
        &self.points[self.points.len() - 1]
    }

    /// What ends the curve. [`Limit::Peak`] means that the axial force can no longer be held.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// The curvature at failure over that at first yield.
    pub fn ductility(&self) -> Option<f64> {
        self.first_yield.map(|point| self.failure().curvature / point.curvature)
    }
}

impl Section {
    /// The moment-curvature curve at an axial force, with the **neutral axis** at `angle`.
    ///
    /// It has `points` points, closer together at small curvatures, and besides them cracking,
    /// first yield, the peak and zero moment, each located by iteration. It goes on past the peak.
    ///
    /// # Errors
    /// Unless there are 2 to 100,000 points, and the section can bend under the axial force.
    pub fn moment_curvature(
        &self,
        axial: f64,
        angle: f64,
        points: usize,
    ) -> Result<MomentCurvature> {
        let steps = count("points", points, 2, 100_000)? - 1;
        let bending = Bending::new(self, axial, angle)?;
        let (last, limit) = bending.failure(angle)?;
        // Steps grow in proportion to the curvature plus that of a strain of about 0.5 ‰.
        let offset = 5e-4 / bending.height();
        let growth = (last.curvature / offset).ln_1p() / steps as f64;
        let curvatures = (0..steps).map(|step| offset * (growth * step as f64).exp_m1());
        let mut points = bending.follow(curvatures)?;
        points.push(last);

        let cracking = bending.insert_crossing(&mut points, &|point| {
            self.excess(&point.plane, &|material| material.cracking_strain)
        })?;
        let first_yield = bending.insert_crossing(&mut points, &|point| {
            self.excess(&point.plane, &|material| material.yield_strain)
        })?;
        let peak = bending.insert_peak(&mut points);
        let (camber, zero_moment) = bending.insert_zero_moment(&mut points)?;
        Ok(MomentCurvature { points, camber, zero_moment, cracking, first_yield, peak, limit })
    }

    /// The states at the given curvatures, reached one from the other.
    ///
    /// # Errors
    /// If a curvature is negative, or lies past failure.
    pub fn bend_to(&self, axial: f64, angle: f64, curvatures: &[f64]) -> Result<Vec<CurvePoint>> {
        let bending = Bending::new(self, axial, angle)?;
        let end = bending.failure(angle)?.0.curvature;
        for &curvature in curvatures {
            require::between("curvature", curvature, 0.0, end)?;
        }
        bending.follow(curvatures.iter().copied())
    }

    /// The states at which the section has the given strains at `point`, reached one from the
    /// other. Control by a strain passes a snap-back in curvature. Strain limits are not applied.
    ///
    /// # Errors
    /// If no plane of positive curvature has one of the strains and carries the axial force.
    pub fn bend_to_strains(
        &self,
        axial: f64,
        angle: f64,
        point: Point,
        strains: &[f64],
    ) -> Result<Vec<CurvePoint>> {
        let bending = Bending::new(self, axial, angle)?;
        let axis = Axis::new(angle)?;
        crate::plane::check_point(point)?;
        let (level, height) = (axis.local(point, self.centre)[1], bending.height());
        let (start, mut curvature) = (bending.straight()?.plane.at(point), 0.0);
        let mut states = Vec::with_capacity(strains.len());
        for &strain in strains {
            require::between("strain", strain, -1.0, 1.0)?;
            let at = |curvature: f64| bending.point(curvature, strain + curvature * level);
            // About a shortened point more curvature adds tension, and about a stretched one less.
            let sign = (start - strain).signum();
            let mut excess = |curvature| sign * (at(curvature).forces.axial - axial);
            let steps = [1e-3 * (curvature + 1e-4 / height), 1.3];
            let range = [0.0, 10.0 / height];
            curvature =
                search::rising_root(&mut excess, curvature, steps, range, bending.tolerance())
                    .ok_or_else(|| {
                        SectionError::Unsuitable(format!(
                            "no plane in equilibrium has the strain {strain}"
                        ))
                    })?;
            states.push(at(curvature));
        }
        Ok(states)
    }

    /// The most by which any part's strain exceeds a threshold of its material, in per mille.
    fn excess(
        &self,
        plane: &StrainPlane,
        threshold: &dyn Fn(&crate::SectionMaterial) -> Option<f64>,
    ) -> f64 {
        let regions = (self.regions().iter())
            .filter_map(|r| threshold(&r.material).map(|at| r.strain_range(plane)[1] - at));
        let bars = (self.bars().iter())
            .filter_map(|bar| threshold(&bar.material).map(|at| bar.strain(plane) - at));
        1e3 * regions.chain(bars).fold(-1.0, f64::max)
    }
}
