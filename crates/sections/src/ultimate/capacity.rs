//! The resistance at a direction of the neutral axis, and along a line of actions.

use ferrocrete_materials::{require, search};

use super::path::FailurePath;
use crate::bisection::boundary;
use crate::error::Result;
use crate::plane::{Axis, check_point};
use crate::section::range;
use crate::{Forces, Limit, Point, Section, SectionError, StrainPlane};

/// A point of the failure surface.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Capacity {
    /// The resistance.
    pub forces: Forces,
    /// The strains at failure, with their origin at the reference point.
    pub plane: StrainPlane,
    /// What governs.
    pub limit: Limit,
}

/// The ends of the resisted part of a ray of actions, each with its factor.
pub(super) struct Stretch {
    /// `None` if the start of the ray is resisted.
    pub first: Option<(f64, Capacity)>,
    pub last: (f64, Capacity),
}

impl Section {
    /// The resistance at an axial force, with the **neutral axis** at `angle`.
    ///
    /// The compressed side lies towards (−sin t, cos t), so 0 is sagging and π hogging. The moment
    /// vector is parallel to the axis only in a plane of symmetry. This is the state at the strain
    /// limits: if a curve softens, the [moment-curvature](Self::moment_curvature) may peak earlier.
    ///
    /// # Errors
    /// If the axial force is out of range, or no material has a strain limit.
    pub fn capacity(&self, axial: f64, angle: f64) -> Result<Capacity> {
        let path = FailurePath::new(self, angle)?;
        let position = path.find(require::finite("axial force", axial)?)?;
        Ok(self.capacity_of(path.plane(position), path.limit(position)))
    }

    /// The resistance at an axial force, with the **moment vector** (Mx, My) at `direction`
    /// anticlockwise from +x. So π is sagging, and 0 hogging.
    ///
    /// # Errors
    /// If no moment in that direction is resisted at this axial force.
    pub fn capacity_in_direction(&self, axial: f64, direction: f64) -> Result<Capacity> {
        let Axis { cos, sin } = Axis::new(direction)?;
        let (base, heading) = (Forces::new(axial, 0.0, 0.0), Forces::new(0.0, cos, sin));
        let capacity = self.ray(self.inside_on_line(base, heading)?, heading)?.1;
        if capacity.forces.moment_x * cos + capacity.forces.moment_y * sin < 0.0 {
            return Err(SectionError::BeyondCapacity { actions: base });
        }
        Ok(capacity)
    }

    /// The greatest compressive force that acts at `eccentricity` from the reference point.
    ///
    /// # Errors
    /// If no compressive force there is resisted.
    pub fn capacity_at_eccentricity(&self, eccentricity: Point) -> Result<Capacity> {
        check_point(eccentricity)?;
        self.capacity_along(Forces::ZERO, Forces::new(-1.0, -eccentricity[1], eccentricity[0]))
    }

    /// The resistance when actions grow from `base` in proportion to `heading`. The base need not
    /// be safe: a heavily prestressed section resists only from some moment on.
    ///
    /// # Errors
    /// If nothing on the way is resisted, or the heading is zero.
    pub fn capacity_along(&self, base: Forces, heading: Forces) -> Result<Capacity> {
        Ok(self.stretch(base, heading)?.last.1)
    }

    /// The stretch of `base` + s `heading` that is resisted, for s from 0 on.
    pub(super) fn stretch(&self, base: Forces, heading: Forces) -> Result<Stretch> {
        let inside = self.inside_on_line(base, heading)?;
        let start = self.magnitude(inside - base) / self.magnitude(heading);
        let is_ahead =
            self.magnitude(inside - base - heading * start) <= self.magnitude(inside - base);
        if !is_ahead {
            return Err(SectionError::BeyondCapacity { actions: base });
        }
        let end = |sign: f64| -> Result<(f64, Capacity)> {
            let (factor, capacity) = self.ray(inside, heading * sign)?;
            Ok((start + sign * factor, capacity))
        };
        Ok(Stretch { first: (start > 0.0).then(|| end(-1.0)).transpose()?, last: end(1.0)? })
    }

    /// Both ends of the safe stretch of the line `base` + s `heading`, in the order of s.
    ///
    /// With two of N, Mx and My known, this gives the range of the third. The base need not be safe.
    ///
    /// # Errors
    /// If the line misses the failure surface, or the heading is zero.
    pub fn safe_interval(&self, base: Forces, heading: Forces) -> Result<[Capacity; 2]> {
        let inside = self.inside_on_line(base, heading)?;
        Ok([self.ray(inside, heading * -1.0)?.1, self.ray(inside, heading)?.1])
    }

    /// The resistances to uniform shortening and to uniform elongation. They have moments too,
    /// unless the section is symmetric about its reference point. If a curve softens, they are
    /// the peaks on the way to the strain limits.
    ///
    /// # Errors
    /// If no material has a strain limit.
    pub fn axial_limits(&self) -> Result<[Capacity; 2]> {
        let path = FailurePath::new(self, 0.0)?;
        let ends =
            [path.end() as f64, 0.0].map(|end| self.capacity_of(path.plane(end), path.limit(end)));
        Ok(if self.softens { ends.map(|end| self.uniform_peak(end)) } else { ends })
    }

    /// The greatest force under a uniform strain between zero and that of `end`.
    fn uniform_peak(&self, end: Capacity) -> Capacity {
        const RATIO: f64 = 0.95;
        let plane = |share: f64| StrainPlane { strain: share * end.plane.strain, ..end.plane };
        let mut loss = |share| -end.plane.strain.signum() * self.resultants(&plane(share)).axial;
        let samples = (0..300).map(|step| RATIO.powi(step)).map(|share| (share, loss(share)));
        let (near, _) = samples.fold((1.0, f64::MAX), |a, b| if b.1 < a.1 { b } else { a });
        let (share, least) =
            search::minimum(&mut loss, near * RATIO, (near / RATIO).min(1.0), f64::MIN);
        if least < loss(1.0) { self.capacity_of(plane(share), Limit::Peak) } else { end }
    }

    /// The depth of the neutral axis over that of the deepest bar, x/d, if the plane is curved and
    /// a bar lies below the top.
    pub fn depth_ratio(&self, plane: &StrainPlane) -> Option<f64> {
        let corners = self.regions().iter().flat_map(|region| region.polygon.outline());
        let top = range(corners.map(|&corner| plane.at(corner)))[0];
        let bar = range(self.bars().iter().map(|bar| plane.at(bar.position)))[1];
        (bar - top > 1e-9 * top.abs()).then(|| -top / (bar - top))
    }

    fn capacity_of(&self, plane: StrainPlane, limit: Limit) -> Capacity {
        Capacity { forces: self.resultants(&plane), plane: plane.about(self.reference), limit }
    }

    /// The greatest s at which `base` + s `heading` is resisted, and the state there.
    ///
    /// Actions are resisted when a plane within the limits carries them, so this bisects on
    /// equilibrium. It needs no search for the neutral axis, and holds where the contour of moments
    /// does not enclose zero.
    pub(super) fn ray(&self, base: Forces, heading: Forces) -> Result<(f64, Capacity)> {
        let mut outside = 0.1 * self.unit_step(heading)?;
        FailurePath::new(self, 0.0)?;
        let start = self.solve(base.checked()?, None)?;
        let mut plane = start.ok_or(SectionError::BeyondCapacity { actions: base })?;
        let mut resisted = |factor: f64| {
            let found = self.solve(base + heading * factor, Some(plane))?;
            plane = found.unwrap_or(plane);
            Ok(found.is_some())
        };
        let mut inside = 0.0;
        while resisted(outside)? {
            (inside, outside) = (outside, 2.0 * outside);
        }
        let factor = boundary(&mut resisted, inside, outside)?;
        Ok((factor, self.capacity_of(plane, self.ending_limit(&plane))))
    }

    /// The factor that makes `heading` as large as the squash load.
    fn unit_step(&self, heading: Forces) -> Result<f64> {
        let size = self.magnitude(heading.checked()?);
        let step = self.force_scale / size;
        require::that("heading of the actions", size, step.is_finite(), "other than zero")?;
        Ok(step)
    }

    /// Actions deep inside the failure surface.
    pub(crate) fn core(&self) -> Result<Forces> {
        let [shortened, stretched] = self.axial_limits()?;
        Ok((shortened.forces + stretched.forces) * 0.5)
    }

    /// Some resisted actions on the line `base` + s `heading`.
    pub(super) fn inside_on_line(&self, base: Forces, heading: Forces) -> Result<Forces> {
        let unit = self.unit_step(heading)?;
        FailurePath::new(self, 0.0)?;
        if self.solve(base.checked()?, None)?.is_some() {
            return Ok(base);
        }
        // The utilisation seen from the core is convex along the line, and below 1 inside.
        let core = self.core()?;
        let reach =
            unit * (4.0 + (self.magnitude(base - core) + self.magnitude(core)) / self.force_scale);
        let mut utilisation = |s: f64| {
            self.ray(core, base + heading * s - core).map_or(f64::INFINITY, |(f, _)| 1.0 / f)
        };
        match search::minimum(&mut utilisation, -reach, reach, 0.99) {
            (s, least) if least < 1.0 => Ok(base + heading * s),
            _ => Err(SectionError::BeyondCapacity { actions: base }),
        }
    }
}
