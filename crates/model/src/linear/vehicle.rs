//! A group of axles that moves along a route.

use std::fmt;

use ferrocrete_elements::{Point, Vector};

use super::Route;
use crate::{
    Mesh, Selection,
    error::{Problem, Shown},
};

/// Axles that move along a [`Route`], and give one load case for each stopping position.
///
/// The vehicle stops with its front axle on each point of the route's spacing, and with each other
/// axle on both ends. A wheel is a point load, and counts only while it is on the structure.
#[derive(Debug, Clone)]
pub struct Vehicle {
    pub(super) name: String,
    route: Route,
    /// The distance behind the front axle, and the load.
    axles: Vec<(f64, f64)>,
    track: f64,
    offset: f64,
    direction: Option<Vector>,
    pub(super) cells: Selection,
    lane: Option<usize>,
    pub(super) first_case: Option<usize>,
    only: Option<Vec<f64>>,
}

/// One stopping position.
pub(super) struct Stop {
    /// The front axle's distance from the start of the route.
    pub(super) distance: f64,
    /// The place and the force of each wheel.
    pub(super) wheels: Vec<(Point, Vector)>,
}

impl Vehicle {
    /// A vehicle with no axles yet.
    pub fn new(name: impl Into<String>, route: Route) -> Self {
        Self {
            name: name.into(),
            route,
            axles: Vec::new(),
            track: 0.0,
            offset: 0.0,
            direction: None,
            cells: Selection::all(),
            lane: None,
            first_case: None,
            only: None,
        }
    }

    /// Adds an axle at this distance behind the front one, whose own distance is 0.
    pub fn with_axle(mut self, distance: f64, load: f64) -> Self {
        self.axles.push((distance, load));
        self
    }

    /// Shares each axle's load between two wheels this far apart.
    pub fn with_track(self, track: f64) -> Self {
        Self { track, ..self }
    }

    /// Drives this far to the left of the route.
    pub fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// Sets the direction of the loads. The default is −z, or −y in a model that cannot move in z.
    pub fn with_direction(self, direction: Vector) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// Loads only these cells.
    pub fn on(self, cells: impl Into<Selection>) -> Self {
        Self { cells: cells.into(), ..self }
    }

    /// Labels its cases with the number of a lane. It moves nothing.
    pub fn in_lane(self, lane: usize) -> Self {
        Self { lane: Some(lane), ..self }
    }

    /// Sets the number of its first case, which otherwise follows the highest so far. Two vehicles
    /// with one number move in step.
    pub fn with_first_case(self, number: usize) -> Self {
        Self { first_case: Some(number), ..self }
    }

    /// Stops only with the front axle at these distances from the start of the route.
    pub fn only_at(self, distances: impl Into<Vec<f64>>) -> Self {
        Self { only: Some(distances.into()), ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of its case at this distance.
    pub(super) fn label(&self, distance: f64) -> String {
        let lane = self.lane.map_or(String::new(), |lane| format!(" in lane {lane}"));
        format!("{}{lane} at {}", self.name, (distance * 1e4).round() / 1e4 + 0.0)
    }

    /// The positions in the order of travel. The loads act `downwards`, unless it says otherwise.
    pub(super) fn stops(
        &self,
        mesh: &Mesh,
        downwards: Vector,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Stop>, Problem> {
        const SMOOTH: f64 = 5.0;
        let direction = self.direction.unwrap_or(downwards);
        self.check(&direction)?;
        let (track, direction) = (self.route.on(mesh)?, direction.normalize());
        if let Some((degrees, point)) = track.sharpest_bend().filter(|bend| bend.0 > SMOOTH) {
            let (name, point) = (&self.name, Shown(&point));
            warnings.push(format!("{name}: its path bends by {degrees:.0} degrees at {point}"));
        }
        let mut distances = track.stops()?;
        distances.extend(self.axles.iter().flat_map(|axle| [axle.0, track.length() + axle.0]));
        distances = self.only.clone().unwrap_or(distances);
        distances.sort_by(f64::total_cmp);
        distances.dedup_by(|a, b| *a - *b < 1e-9 * track.length());

        let sides = if self.track > 0.0 { &[-0.5, 0.5][..] } else { &[0.0] };
        let stop = |distance: f64| {
            let mut wheels = Vec::new();
            for &(behind, load) in &self.axles {
                let (centre, tangent) = track.at(distance - behind);
                let left = match tangent.cross(&direction).try_normalize(1e-9) {
                    None if self.track > 0.0 || self.offset != 0.0 => {
                        return Err("its loads act along its path, so it has no left side".into());
                    }
                    left => left.unwrap_or_default(),
                };
                let force = direction * (load / sides.len() as f64);
                let place = |side: &f64| centre + left * (self.offset + side * self.track);
                wheels.extend(sides.iter().map(|side| (place(side), force)));
            }
            Ok(Stop { distance, wheels })
        };
        distances.into_iter().map(stop).collect()
    }

    fn check(&self, direction: &Vector) -> Result<(), Problem> {
        let axles = self.axles.iter().flat_map(|&(distance, load)| [distance, load]);
        let mut numbers =
            axles.chain([self.track, self.offset]).chain(self.only.iter().flatten().copied());
        Err(if numbers.any(|number| !number.is_finite()) {
            "its distances and loads must be finite"
        } else if self.axles.first().is_none_or(|front| front.0 != 0.0) {
            "it needs a first axle, at a distance of 0"
        } else if !self.axles.is_sorted_by(|a, b| a.0 < b.0) {
            "the distances of its axles must increase"
        } else if self.axles.iter().any(|axle| axle.1 < 0.0) {
            "the loads of its axles must not be negative: they act along its `direction`"
        } else if self.track < 0.0 {
            "its track must not be negative"
        } else if !direction.norm().is_normal() {
            "its direction must have a finite length above 0"
        } else if self.only.as_ref().is_some_and(Vec::is_empty) {
            "it needs at least one position"
        } else {
            return Ok(());
        }
        .into())
    }
}

impl fmt::Display for Vehicle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let axles: Vec<String> =
            self.axles.iter().map(|(distance, load)| format!("{load} at {distance}")).collect();
        write!(f, "axles of {} from the front", axles.join(", "))?;
        if self.track > 0.0 {
            write!(f, ", on wheels {} apart", self.track)?;
        }
        self.lane.map_or(Ok(()), |lane| write!(f, ", in lane {lane}"))
    }
}
