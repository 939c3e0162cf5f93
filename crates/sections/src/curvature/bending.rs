//! Following the states of axial equilibrium as the curvature changes.

use ferrocrete_materials::{require, search};

use super::CurvePoint;
use crate::bisection::boundary;
use crate::error::Result;
use crate::plane::Axis;
use crate::ultimate::Bounds;
use crate::{Forces, Limit, Section, SectionError};

const LOST: SectionError = SectionError::NoConvergence("a point of the moment-curvature curve");

/// A section at one axial force and one direction of the neutral axis.
pub(super) struct Bending<'a> {
    section: &'a Section,
    bounds: Bounds,
    axial: f64,
}

impl<'a> Bending<'a> {
    pub fn new(section: &'a Section, axial: f64, angle: f64) -> Result<Self> {
        let bounds = Bounds::new(section, Axis::new(angle)?);
        Ok(Self { section, bounds, axial: require::finite("axial force", axial)? })
    }

    pub fn height(&self) -> f64 {
        self.bounds.height()
    }

    pub fn tolerance(&self) -> f64 {
        1e-11 * self.section.force_scale
    }

    /// The state with this strain at the centre, in equilibrium or not.
    pub fn point(&self, curvature: f64, strain: f64) -> CurvePoint {
        let (section, axis) = (self.section, self.bounds.axis);
        let plane = axis.plane(section.centre, strain, curvature);
        CurvePoint::new(axis, curvature, plane.about(section.reference), section.resultants(&plane))
    }

    /// The state at zero curvature.
    pub fn straight(&self) -> Result<CurvePoint> {
        self.balance(0.0, 0.0, 1e-6).ok_or_else(|| {
            let ends = self.bounds.allowed(0.0);
            let [least, greatest] = ends.map(|strain| self.point(0.0, strain).forces.axial);
            if self.section.softens {
                return SectionError::BeyondCapacity { actions: Forces::new(self.axial, 0.0, 0.0) };
            }
            SectionError::AxialForceOutOfRange { axial: self.axial, least, greatest }
        })
    }

    /// The last state, and why it is the last.
    pub fn failure(&self, angle: f64) -> Result<(CurvePoint, Limit)> {
        let mut last = self.straight()?;
        let limit = if self.section.softens {
            let end = self.march(&mut last, 4.0 / self.height());
            let inside = last.curvature;
            let mut holds = |curvature| Ok(self.step(&last, curvature).map(|p| last = p).is_some());
            boundary(&mut holds, inside, end.unwrap_or(inside))?;
            self.section.ending_limit(&last.plane)
        } else {
            let capacity = self.section.capacity(self.axial, angle)?;
            last = self.point(capacity.plane.curvature(), capacity.plane.at(self.section.centre));
            capacity.limit
        };
        if last.curvature * self.height() < 1e-12 {
            let reason = format!("the section cannot bend at the axial force {}", self.axial);
            return Err(SectionError::Unsuitable(reason));
        }
        Ok((last, limit))
    }

    pub fn follow(&self, curvatures: impl Iterator<Item = f64>) -> Result<Vec<CurvePoint>> {
        let mut last = self.straight()?;
        let mut points = Vec::with_capacity(curvatures.size_hint().0 + 5);
        for curvature in curvatures {
            last = self.reach(&last, curvature).ok_or(LOST)?;
            points.push(last);
        }
        Ok(points)
    }

    /// Inserts the first state at which `event`, a function of order 1, rises through zero.
    pub fn insert_crossing(
        &self,
        points: &mut Vec<CurvePoint>,
        event: &dyn Fn(&CurvePoint) -> f64,
    ) -> Result<Option<CurvePoint>> {
        let pair = points.windows(2).find(|pair| event(&pair[0]) < 0.0 && event(&pair[1]) >= 0.0);
        let Some(&[from, to]) = pair else { return Ok(None) };
        let mut value = |curvature| self.reach(&from, curvature).map_or(1.0, |point| event(&point));
        let ends = [from, to].map(|point| (point.curvature, event(&point)));
        let (curvature, _) = search::root(&mut value, ends[0], ends[1], 1e-11);
        let point = if curvature == to.curvature { Some(to) } else { self.reach(&from, curvature) };
        Ok(Some(insert(points, point.ok_or(LOST)?)))
    }

    /// Inserts every local maximum of the moment, and returns the greatest.
    pub fn insert_peak(&self, points: &mut Vec<CurvePoint>) -> CurvePoint {
        let last = points.len() - 1;
        let mut peaks = Vec::new();
        for index in (0..=last).filter(|_| self.section.softens) {
            let (before, after) = (points[index.saturating_sub(1)], points[last.min(index + 1)]);
            let moment = points[index].moment;
            if moment >= before.moment.max(after.moment) {
                let mut drop = |k| self.reach(&before, k).map_or(f64::MAX, |point| -point.moment);
                let (at, _) =
                    search::minimum(&mut drop, before.curvature, after.curvature, f64::MIN);
                let gain = self.tolerance() * self.height();
                peaks.extend(self.reach(&before, at).filter(|peak| peak.moment > moment + gain));
            }
        }
        for peak in peaks {
            insert(points, peak);
        }
        points
            .iter()
            .fold(points[0], |best, point| if point.moment >= best.moment { *point } else { best })
    }

    /// Finds the state of zero moment. If its curvature is negative, the states from there to zero
    /// curvature come with it.
    pub fn insert_zero_moment(
        &self,
        points: &mut Vec<CurvePoint>,
    ) -> Result<(Vec<CurvePoint>, Option<CurvePoint>)> {
        let scale = self.section.force_scale * self.height();
        let event = |point: &CurvePoint| point.moment / scale;
        if event(&points[0]).abs() <= 1e-11 {
            return Ok((Vec::new(), Some(points[0])));
        } else if event(&points[0]) < 0.0 {
            return Ok((Vec::new(), self.insert_crossing(points, &event)?));
        }
        let mut back = vec![points[0]];
        while let last = back[back.len() - 1]
            && last.moment >= 0.0
        {
            let curvature = 1.3 * last.curvature - 2e-5 / self.height();
            match self.reach(&last, curvature).filter(|_| curvature * self.height() > -1.0) {
                Some(point) => back.push(point),
                None => return Ok((Vec::new(), None)),
            }
        }
        back.reverse();
        let zero = self.insert_crossing(&mut back, &event)?;
        back.retain(|point| {
            point.curvature < 0.0 && zero.is_some_and(|z| point.curvature >= z.curvature)
        });
        Ok((back, zero))
    }

    /// The state at a curvature, on the branch of `from`.
    fn reach(&self, from: &CurvePoint, curvature: f64) -> Option<CurvePoint> {
        if !self.section.softens {
            return self.step(from, curvature);
        }
        let mut last = *from;
        self.march(&mut last, curvature).is_none().then_some(last)
    }

    /// Moves `last` towards a curvature in steps small enough to stay on its branch, as softening
    /// allows several. Returns the curvature at which equilibrium was lost, if it was.
    fn march(&self, last: &mut CurvePoint, target: f64) -> Option<f64> {
        while last.curvature != target {
            let most = 0.1 * last.curvature.abs() + 2e-5 / self.height();
            let curvature = target.clamp(last.curvature - most, last.curvature + most);
            match self.step(last, curvature) {
                Some(next) => *last = next,
                None => return Some(curvature),
            }
        }
        None
    }

    fn step(&self, from: &CurvePoint, curvature: f64) -> Option<CurvePoint> {
        let (strain, change) = (from.plane.at(self.section.centre), curvature - from.curvature);
        // Guess that the plane turns about its neutral axis, or the nearest face.
        let [bottom, top] = self.bounds.extent;
        let pivot =
            if from.curvature == 0.0 { 0.0 } else { (strain / from.curvature).clamp(bottom, top) };
        let share = if self.section.softens { 0.002 } else { 0.1 };
        self.balance(
            curvature,
            strain + change * pivot,
            share * change.abs() * self.height() + 1e-14,
        )
    }

    /// The stable state in axial equilibrium and within the limits that is nearest to a guess.
    fn balance(&self, curvature: f64, guess: f64, step: f64) -> Option<CurvePoint> {
        let range = self.bounds.allowed(curvature);
        if range[0] > range[1] {
            return None;
        }
        let (section, axis) = (self.section, self.bounds.axis);
        let mut excess = |strain| {
            section.resultants(&axis.plane(section.centre, strain, curvature)).axial - self.axial
        };
        let steps = [step, if section.softens { 1.25 } else { 3.0 }];
        let strain = search::rising_root(&mut excess, guess, steps, range, self.tolerance())?;
        Some(self.point(curvature, strain))
    }
}

/// Inserts a point in order of curvature, unless that curvature is there already.
fn insert(points: &mut Vec<CurvePoint>, point: CurvePoint) -> CurvePoint {
    let index = points.partition_point(|other| other.curvature < point.curvature);
    if points.get(index).is_none_or(|other| other.curvature != point.curvature) {
        points.insert(index, point);
    }
    points[index]
}
