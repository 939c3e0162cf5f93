//! Area, centroid and second moments, by Green's theorem.

use super::edges;
use crate::Point;

/// The properties of an area, about axes through its centroid.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Properties {
    /// The area A.
    pub area: f64,
    /// The centroid.
    pub centroid: Point,
    /// Ix = ∫ y² dA.
    pub inertia_x: f64,
    /// Iy = ∫ x² dA.
    pub inertia_y: f64,
    /// Ixy = ∫ x y dA.
    pub inertia_xy: f64,
}

impl Properties {
    /// The second moment about the axis at `angle` radians anticlockwise from +x.
    pub fn inertia_about(&self, angle: f64) -> f64 {
        let (sin, cos) = angle.sin_cos();
        self.inertia_x * cos * cos + self.inertia_y * sin * sin - 2.0 * self.inertia_xy * sin * cos
    }

    /// The direction of the axis of the greatest second moment, in radians from +x.
    pub fn principal_angle(&self) -> f64 {
        0.5 * (-2.0 * self.inertia_xy).atan2(self.inertia_x - self.inertia_y) + 0.0
    }

    /// The greatest and the least second moment.
    pub fn principal_inertias(&self) -> [f64; 2] {
        let angle = self.principal_angle();
        [self.inertia_about(angle), self.inertia_about(angle + std::f64::consts::FRAC_PI_2)]
    }
}

/// The integrals of 1, x, y, x², y² and x y over an area, from some origin.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moments {
    pub area: f64,
    x: f64,
    y: f64,
    xx: f64,
    yy: f64,
    xy: f64,
}

impl Moments {
    /// Positive for an anticlockwise ring.
    pub fn of_ring(ring: &[Point], origin: Point) -> Self {
        edges(ring).fold(Self::default(), |sum, edge| {
            let [[x1, y1], [x2, y2]] = edge.map(|[x, y]| [x - origin[0], y - origin[1]]);
            let triangle = Self {
                area: 0.5,
                x: (x1 + x2) / 6.0,
                y: (y1 + y2) / 6.0,
                xx: (x1 * x1 + x1 * x2 + x2 * x2) / 12.0,
                yy: (y1 * y1 + y1 * y2 + y2 * y2) / 12.0,
                xy: (2.0 * x1 * y1 + x1 * y2 + x2 * y1 + 2.0 * x2 * y2) / 24.0,
            };
            sum.plus(triangle, x1 * y2 - x2 * y1)
        })
    }

    /// A unit area at a point.
    pub fn of_point(point: Point, origin: Point) -> Self {
        let (x, y) = (point[0] - origin[0], point[1] - origin[1]);
        Self { area: 1.0, x, y, xx: x * x, yy: y * y, xy: x * y }
    }

    pub fn plus(self, other: Self, weight: f64) -> Self {
        Self {
            area: self.area + weight * other.area,
            x: self.x + weight * other.x,
            y: self.y + weight * other.y,
            xx: self.xx + weight * other.xx,
            yy: self.yy + weight * other.yy,
            xy: self.xy + weight * other.xy,
        }
    }

    /// ∫ a aᵀ dA with a = (1, y, −x).
    pub fn matrix(&self) -> nalgebra::Matrix3<f64> {
        let Self { area, x, y, xx, yy, xy } = *self;
        nalgebra::Matrix3::new(area, y, -x, y, yy, -xy, -x, -xy, xx)
    }

    pub fn properties(&self, origin: Point) -> Properties {
        let (x, y) = (self.x / self.area, self.y / self.area);
        Properties {
            area: self.area,
            centroid: [origin[0] + x, origin[1] + y],
            inertia_x: self.yy - self.y * y,
            inertia_y: self.xx - self.x * x,
            inertia_xy: self.xy - self.x * y,
        }
    }
}
