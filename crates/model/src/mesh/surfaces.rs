//! Patches that are bent into curved surfaces, for shells.

use ferrocrete_elements::{Point, Vector};
use nalgebra::{Rotation3, Unit};

use super::{Patch, invalid};
use crate::ModelError;

impl Patch {
    /// Lays the patch on a cylinder round the x axis: y becomes the angle in degrees from the
    /// crown at +z towards +y. The top of a shell is the outside.
    pub fn on_cylinder(self, radius: f64) -> Self {
        self.mapped(move |point| {
            let (sin, cos) = point.y.to_radians().sin_cos();
            Point::new(point.x, (radius + point.z) * sin, (radius + point.z) * cos)
        })
    }

    /// Lays the patch on a sphere round the origin: x becomes the longitude from +x towards +y,
    /// and y the latitude, in degrees. The top of a shell is the outside.
    pub fn on_sphere(self, radius: f64) -> Self {
        self.mapped(move |point| {
            let (sin, cos) = point.y.to_radians().sin_cos();
            round_z(point.x, [cos, sin].map(|share| (radius + point.z) * share))
        })
    }

    /// Lays a plane patch on the surface that a polyline of points (radius, z) sweeps round the z
    /// axis: x becomes the angle in degrees, and y the place on the polyline, from 0 at its first
    /// point to 1 at its second, and so on. Where it rises, the top of a shell is the outside.
    ///
    /// # Errors
    /// If there are fewer than two points, or a radius is negative.
    pub fn revolved(self, meridian: &[[f64; 2]]) -> Result<Self, ModelError> {
        if meridian.len() < 2 || meridian.iter().any(|[radius, _]| *radius < 0.0) {
            return Err(invalid("a meridian needs two or more points, with no negative radius"));
        }
        let meridian = meridian.to_vec();
        Ok(self.mapped(move |point| {
            let piece = (point.y as usize).min(meridian.len() - 2);
            let (from, to, share) = (meridian[piece], meridian[piece + 1], point.y - piece as f64);
            round_z(point.x, [0, 1].map(|k| from[k] + share * (to[k] - from[k])))
        }))
    }

    /// Turns the patch about an axis through the origin, by the right-hand rule.
    pub fn turned(self, axis: Vector, degrees: f64) -> Self {
        let rotation = Rotation3::from_axis_angle(&Unit::new_normalize(axis), degrees.to_radians());
        self.mapped(move |point| rotation * point)
    }
}

fn round_z(degrees: f64, [radius, z]: [f64; 2]) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Point::new(radius * cos, radius * sin, z)
}
