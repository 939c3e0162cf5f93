//! Strain planes, and the stress resultants that go with them.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use ferrocrete_materials::{MaterialError, require};
use nalgebra::Vector3;

/// These types appear in the errors of a section, so their own checks give the plainer kind.
type Result<T> = std::result::Result<T, MaterialError>;

/// A position (x, y), with x to the right and y up.
pub type Point = [f64; 2];

pub(crate) fn check_point(point: Point) -> Result<()> {
    for value in point {
        require::that("coordinate", value, value.abs() <= 1e15, "finite, and at most 1e15")?;
    }
    Ok(())
}

/// The strains of a plane section: ε(x, y) = ε₀ + κx (y − y₀) − κy (x − x₀).
///
/// Elongation is positive, so a sagging beam has κx < 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct StrainPlane {
    /// The point (x₀, y₀).
    pub origin: Point,
    /// The strain ε₀ at the origin.
    pub strain: f64,
    /// The curvature κx about the x axis.
    pub curvature_x: f64,
    /// The curvature κy about the y axis.
    pub curvature_y: f64,
}

impl StrainPlane {
    /// The plane with this strain at (0, 0), and these curvatures.
    pub fn new(strain: f64, curvature_x: f64, curvature_y: f64) -> Self {
        Self { origin: [0.0; 2], strain, curvature_x, curvature_y }
    }

    /// The strain at a point.
    #[inline]
    pub fn at(&self, [x, y]: Point) -> f64 {
        self.strain + self.curvature_x * (y - self.origin[1])
            - self.curvature_y * (x - self.origin[0])
    }

    /// The same strains, described from another origin.
    pub fn about(&self, origin: Point) -> Self {
        Self { origin, strain: self.at(origin), ..*self }
    }

    /// The magnitude of the curvature.
    pub fn curvature(&self) -> f64 {
        (self.curvature_x.powi(2) + self.curvature_y.powi(2)).sqrt()
    }

    /// The direction t of the neutral axis, in radians anticlockwise from +x. The compressed side
    /// lies towards (−sin t, cos t). Uniform strain gives 0.
    pub fn angle(&self) -> f64 {
        let axis = self.axis();
        axis.sin.atan2(axis.cos) + 0.0
    }

    #[inline]
    pub(crate) fn axis(&self) -> Axis {
        let curvature = self.curvature();
        if curvature < 1e-150 {
            return Axis { cos: 1.0, sin: 0.0 };
        }
        Axis { cos: -self.curvature_x / curvature, sin: -self.curvature_y / curvature }
    }

    /// The strains gained since `datum`.
    #[inline]
    pub(crate) fn since(&self, datum: &Self) -> Self {
        Self {
            origin: self.origin,
            strain: self.strain - datum.at(self.origin),
            curvature_x: self.curvature_x - datum.curvature_x,
            curvature_y: self.curvature_y - datum.curvature_y,
        }
    }

    pub(crate) fn checked(&self) -> Result<&Self> {
        for value in [self.strain, self.curvature_x, self.curvature_y] {
            require::between("strain plane", value, -1e30, 1e30)?;
        }
        check_point(self.origin)?;
        Ok(self)
    }
}

/// Axes u along a neutral axis, and v towards its compressed side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Axis {
    pub cos: f64,
    pub sin: f64,
}

impl Axis {
    pub fn new(angle: f64) -> Result<Self> {
        let (sin, cos) = require::finite("angle", angle)?.sin_cos();
        Ok(Self { cos, sin })
    }

    /// The coordinates (u, v) of `point`, measured from `origin`.
    #[inline]
    pub fn local(&self, point: Point, origin: Point) -> Point {
        let (x, y) = (point[0] - origin[0], point[1] - origin[1]);
        [x * self.cos + y * self.sin, y * self.cos - x * self.sin]
    }

    /// The plane ε = `strain` − `curvature` v.
    #[inline]
    pub fn plane(&self, origin: Point, strain: f64, curvature: f64) -> StrainPlane {
        let (curvature_x, curvature_y) = (-curvature * self.cos, -curvature * self.sin);
        StrainPlane { origin, strain, curvature_x, curvature_y }
    }

    /// The moment that compresses the side towards +v.
    pub fn moment(&self, forces: &Forces) -> f64 {
        -(forces.moment_x * self.cos + forces.moment_y * self.sin)
    }

    /// The moment about v.
    pub fn cross_moment(&self, forces: &Forces) -> f64 {
        forces.moment_y * self.cos - forces.moment_x * self.sin
    }
}

/// An axial force with two moments, about the reference point of a section.
///
/// Tension is positive and the moments are right-handed vectors, so **sagging gives Mx < 0**.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Forces {
    /// N = ∫ σ dA.
    pub axial: f64,
    /// Mx = ∫ σ y dA.
    pub moment_x: f64,
    /// My = −∫ σ x dA.
    pub moment_y: f64,
}

impl Forces {
    /// No load.
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0);

    /// The actions N, Mx and My.
    pub const fn new(axial: f64, moment_x: f64, moment_y: f64) -> Self {
        Self { axial, moment_x, moment_y }
    }

    /// The magnitude of the moment vector.
    pub fn moment(&self) -> f64 {
        self.moment_x.hypot(self.moment_y)
    }

    /// The same actions, with the moments taken about `to` in place of `from`.
    #[inline]
    pub fn moved(&self, from: Point, to: Point) -> Self {
        Self {
            axial: self.axial,
            moment_x: self.moment_x - self.axial * (to[1] - from[1]),
            moment_y: self.moment_y + self.axial * (to[0] - from[0]),
        }
    }

    pub(crate) fn from_vector(vector: Vector3<f64>) -> Self {
        Self::new(vector.x, vector.y, vector.z)
    }

    pub(crate) fn checked(self) -> Result<Self> {
        require::between("axial force", self.axial, -1e100, 1e100)?;
        require::between("moment_x", self.moment_x, -1e100, 1e100)?;
        require::between("moment_y", self.moment_y, -1e100, 1e100)?;
        Ok(self)
    }
}

impl Add for Forces {
    type Output = Self;

    fn add(self, to: Self) -> Self {
        Self::new(self.axial + to.axial, self.moment_x + to.moment_x, self.moment_y + to.moment_y)
    }
}

impl Sub for Forces {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Forces {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.axial * factor, self.moment_x * factor, self.moment_y * factor)
    }
}

impl fmt::Display for Forces {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "N = {:.4e}, Mx = {:.4e}, My = {:.4e}", self.axial, self.moment_x, self.moment_y)
    }
}
