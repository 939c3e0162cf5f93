//! Interaction diagrams: N-M curves, Mx-My contours and the N-Mx-My surface.

use std::f64::consts::{PI, TAU};

use super::path::FailurePath;
use crate::error::{Result, count};
use crate::plane::Axis;
use crate::section::range;
use crate::{Forces, Section, SectionError};

/// The failure surface, as meridians from uniform tension to uniform compression.
#[derive(Debug, Clone, PartialEq)]
pub struct InteractionSurface {
    points: Vec<Forces>,
    per_meridian: usize,
}

impl InteractionSurface {
    /// All points, meridian by meridian.
    pub fn points(&self) -> &[Forces] {
        &self.points
    }

    /// The meridians. Number i of n has its neutral axis at the angle 2π i / n.
    pub fn meridians(&self) -> impl ExactSizeIterator<Item = &[Forces]> {
        self.points.chunks_exact(self.per_meridian)
    }

    /// Triangles that close the surface, as indices into [`points`](Self::points).
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let (per, total) = (self.per_meridian, self.points.len());
        let mut triangles = Vec::new();
        for a in (0..total).filter(|a| a % per != per - 1) {
            let b = (a + per) % total;
            // All meridians share their ends, so the cells there are triangles already.
            triangles.extend((a % per != 0).then_some([a, a + 1, b]));
            triangles.extend((a % per != per - 2).then_some([b, a + 1, b + 1]));
        }
        triangles
    }
}

impl Section {
    /// The N-Mx-My surface, for `angles` directions of the neutral axis with `points` points each.
    /// Every point is the exact resultant of a plane at the strain limits, so if a curve softens
    /// the section may carry more before it gets there.
    ///
    /// # Errors
    /// Unless both counts are from 3 to 2000, and a material has a strain limit.
    pub fn interaction_surface(&self, angles: usize, points: usize) -> Result<InteractionSurface> {
        let total = count("angles", angles, 3, 2000)? * count("points", points, 3, 2000)?;
        let mut all = Vec::with_capacity(total);
        for index in 0..angles {
            self.add_meridian(TAU * index as f64 / angles as f64, points, &mut all)?;
        }
        Ok(InteractionSurface { points: all, per_meridian: points })
    }

    /// The closed N-M curve with the **neutral axis** at `angle`, and back at `angle` + π, with
    /// `points` points each way. Outside a plane of symmetry it has a cross moment.
    ///
    /// # Errors
    /// Unless there are 3 to 2000 points, and a material has a strain limit.
    pub fn interaction_curve(&self, angle: f64, points: usize) -> Result<Vec<Forces>> {
        let mut all = Vec::with_capacity(2 * count("points", points, 3, 2000)?);
        self.add_meridian(angle, points, &mut all)?;
        self.add_meridian(angle + PI, points, &mut all)?;
        all[points..].reverse();
        all.remove(points);
        Ok(all)
    }

    /// The closed N-M curve on which the **moment vector** lies along `direction`: a plane cut
    /// through the surface. The last of its `points` points repeats the first.
    ///
    /// # Errors
    /// Unless there are 9 to 2000 points, and the plane cuts the surface.
    pub fn interaction_cut(&self, direction: f64, points: usize) -> Result<Vec<Forces>> {
        let Axis { cos, sin } = Axis::new(direction)?;
        let bending = Forces::new(0.0, cos, sin) * (self.size / 3.0);
        let [a, b] = self.safe_interval(Forces::new(self.core()?.axial, 0.0, 0.0), bending)?;
        self.fan((a.forces + b.forces) * 0.5, [Forces::new(1.0, 0.0, 0.0), bending], points)
    }

    /// The closed Mx-My contour at an axial force. The last of its `points` points repeats the first.
    ///
    /// # Errors
    /// Unless there are 9 to 2000 points, and the axial force is within range.
    pub fn moment_contour(&self, axial: f64, points: usize) -> Result<Vec<Forces>> {
        let headings = [Forces::new(0.0, 1.0, 0.0), Forces::new(0.0, 0.0, 1.0)];
        if self.softens {
            // The moment may peak before the strain limits, and only rays find that.
            let [a, b] = self.safe_interval(Forces::new(axial, 0.0, 0.0), headings[0])?;
            return self.fan((a.forces + b.forces) * 0.5, headings, points);
        }
        let [least, greatest] = self.axial_limits()?.map(|limit| limit.forces.axial);
        if (least..=greatest).contains(&axial) {
            return self.closed_curve(&|angle| Ok(self.capacity(axial, angle)?.forces), points);
        }
        // Past the force of uniform strain only some directions of the neutral axis still reach.
        let mut extremes = Vec::new();
        for index in 0..72 {
            let path = FailurePath::new(self, TAU * f64::from(index) / 72.0)?;
            extremes.extend([-1.0, 1.0].map(|sign| path.forces(path.extreme(sign).0)));
        }
        let [least, greatest] = range(extremes.iter().map(|forces| forces.axial));
        let end = if axial < least.midpoint(greatest) { least } else { greatest };
        let tip = extremes.iter().find(|tip| tip.axial == end && least < axial && axial < greatest);
        let tip = *tip.ok_or(SectionError::AxialForceOutOfRange { axial, least, greatest })?;
        let core = self.core()?;
        let inside = core + (tip - core) * ((axial - core.axial) / (tip.axial - core.axial));
        self.fan(inside, headings, points)
    }

    fn add_meridian(&self, angle: f64, points: usize, all: &mut Vec<Forces>) -> Result<()> {
        let path = FailurePath::new(self, angle)?;
        all.extend(path.spread(points).into_iter().map(|position| path.forces(position)));
        Ok(())
    }

    /// Where rays from `inside`, in the plane of two headings, meet the surface.
    fn fan(&self, inside: Forces, [a, b]: [Forces; 2], points: usize) -> Result<Vec<Forces>> {
        let ray = |angle: f64| Ok(self.ray(inside, a * angle.cos() + b * angle.sin())?.1.forces);
        self.closed_curve(&ray, points)
    }

    /// Samples a curve over a full turn, always halving the angle across the widest gap.
    fn closed_curve(
        &self,
        at: &dyn Fn(f64) -> Result<Forces>,
        points: usize,
    ) -> Result<Vec<Forces>> {
        count("points", points, 9, 2000)?;
        let angles = (0..8).map(|eighth| TAU * f64::from(eighth) / 8.0);
        let mut curve = angles.map(|angle| Ok((angle, at(angle)?))).collect::<Result<Vec<_>>>()?;
        curve.push((TAU, curve[0].1));
        while curve.len() < points {
            // Weighting by the angle rounds the sharp turns, and leaves a jump alone in the end.
            let gap = |i: usize| {
                self.magnitude(curve[i + 1].1 - curve[i].1) * (curve[i + 1].0 - curve[i].0).cbrt()
            };
            let gaps = (0..curve.len() - 1).map(|i| (i, gap(i)));
            let (widest, _) = gaps.fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a });
            let angle = curve[widest].0.midpoint(curve[widest + 1].0);
            curve.insert(widest + 1, (angle, at(angle)?));
        }
        Ok(curve.into_iter().map(|(_, forces)| forces).collect())
    }
}
