//! Rules for integration over reference cells.

use std::f64::consts::PI;

use ferrocrete_materials::{MaterialError, require};

use crate::{CellShape, ElementError, shape::Family};

/// A point of a rule.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct QuadraturePoint {
    /// The natural coordinates.
    pub natural: [f64; 3],
    /// The weight. The weights of a rule add up to the size of the reference cell.
    pub weight: f64,
}

/// A family of rules on the line from −1 to 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineRule {
    /// Gauss-Legendre, with 1 to 10 points. With n points it is exact to degree 2n − 1.
    Gauss,
    /// Gauss-Lobatto, with 2 to 5 points that include the ends. Exact to degree 2n − 3.
    Lobatto,
    /// Closed Newton-Cotes, with 2 to 5 evenly spaced points. Exact to degree n − 1 at least.
    NewtonCotes,
}

impl LineRule {
    /// The points of the rule, in rising order.
    ///
    /// # Errors
    /// If the family has no rule of `count` points.
    pub fn points(self, count: usize) -> Result<Vec<QuadraturePoint>, ElementError> {
        let (fewest, most) = if self == Self::Gauss { (1.0, 10.0) } else { (2.0, 5.0) };
        require::between("number of integration points", count as f64, fewest, most)?;
        // The left half, with the middle.
        let half: &[(f64, f64)] = match (self, count) {
            (Self::Gauss, _) => return Ok(gauss(count)),
            (_, 2) => &[(-1.0, 1.0)],
            (_, 3) => &[(-1.0, 1.0 / 3.0), (0.0, 4.0 / 3.0)],
            (Self::Lobatto, 4) => &[(-1.0, 1.0 / 6.0), (-0.2_f64.sqrt(), 5.0 / 6.0)],
            (Self::Lobatto, _) => {
                &[(-1.0, 0.1), (-(3.0_f64 / 7.0).sqrt(), 49.0 / 90.0), (0.0, 32.0 / 45.0)]
            }
            (Self::NewtonCotes, 4) => &[(-1.0, 0.25), (-1.0 / 3.0, 0.75)],
            (Self::NewtonCotes, _) => {
                &[(-1.0, 7.0 / 45.0), (-0.5, 32.0 / 45.0), (0.0, 12.0 / 45.0)]
            }
        };
        let right = half[..count / 2].iter().rev().map(|&(x, weight)| (-x, weight));
        Ok(half
            .iter()
            .copied()
            .chain(right)
            .map(|(x, weight)| point([x, 0.0, 0.0], weight))
            .collect())
    }
}

/// A choice of Gauss rule that has a meaning for every shape, so that it serves a mixed mesh.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GaussRule {
    /// Exact for the stiffness of an undistorted cell: 2 points a direction in linear cells and
    /// 3 in quadratic ones; 1 or 3 in triangles; 1 or 4 in tetrahedra; 3 × 2 or 6 × 3 in wedges.
    #[default]
    Full,
    /// One point fewer in each direction, and 1 × 1 or 3 × 2 in wedges. Triangles and tetrahedra
    /// keep their rule. Such elements have spurious modes, which cracking can set free.
    Reduced,
    /// So many points, from 1 to 10, along each natural axis of lines, quadrilaterals and
    /// hexahedra; counts beyond the dimension are not used. Wedges take the third count along
    /// their axis. Triangles and tetrahedra keep the full rule.
    PerDirection([usize; 3]),
    /// So many points in triangles and across wedges (1, 3, 6 or 7), or in tetrahedra (1, 4 or
    /// 14). Other shapes keep the full rule.
    Simplex(usize),
}

impl GaussRule {
    /// The points of the rule in a shape. The first coordinate varies fastest.
    ///
    /// # Errors
    /// If the shape has no rule of that many points.
    pub fn points(self, shape: CellShape) -> Result<Vec<QuadraturePoint>, ElementError> {
        let order = if shape.is_quadratic() { 2 } else { 1 };
        let counts = match self {
            Self::PerDirection(counts) => counts,
            Self::Reduced => [order; 3],
            Self::Full | Self::Simplex(_) => [order + 1; 3],
        };
        let (dimension, family) = (shape.dimension(), shape.family());
        let in_simplex = match self {
            Self::Simplex(count) => count,
            _ if family == Family::Wedge && self != Self::Reduced => 3 * order,
            _ if order == 1 => 1,
            _ if shape == CellShape::Tet10 => 4,
            _ => 3,
        };
        let (mut rule, axes) = match family {
            Family::Cube => (vec![point([0.0; 3], 1.0)], 0..dimension),
            Family::Simplex => (simplex(dimension, in_simplex)?, 0..0),
            Family::Wedge => (simplex(2, in_simplex)?, 2..3),
        };
        for axis in axes {
            rule = extrude(&rule, axis, &LineRule::Gauss.points(counts[axis])?);
        }
        Ok(rule)
    }
}

/// A rule that is exact to `degree` on a line or a quadrilateral, and up to 5 on a triangle.
pub(crate) fn of_degree(shape: CellShape, degree: usize) -> Vec<QuadraturePoint> {
    if shape.linear() == CellShape::Tri3 {
        return triangle(degree);
    }
    let line = gauss(degree / 2 + 1);
    (0..shape.dimension())
        .fold(vec![point([0.0; 3], 1.0)], |rule, axis| extrude(&rule, axis, &line))
}

fn point(natural: [f64; 3], weight: f64) -> QuadraturePoint {
    QuadraturePoint { natural, weight }
}

/// The Legendre polynomial of a degree and, between the ends, its slope.
pub(crate) fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let (before, value) = (1..=degree).map(|k| k as f64).fold((0.0, 1.0), |(before, value), k| {
        (value, ((2.0 * k - 1.0) * x * value - (k - 1.0) * before) / k)
    });
    (value, degree as f64 * (x * value - before) / (x * x - 1.0))
}

/// The ends, and the extremes of the Legendre polynomial between them, by Newton's method.
pub(crate) fn lobatto(count: usize) -> Vec<QuadraturePoint> {
    let (degree, product) = (count - 1, (count * (count - 1)) as f64);
    let extreme = |index: usize| {
        let mut x = -(PI * index as f64 / degree as f64).cos();
        for _ in (0..6).filter(|_| !index.is_multiple_of(degree)) {
            let (value, slope) = legendre(degree, x);
            x += (1.0 - x * x) * slope / (product * value);
        }
        point([x, 0.0, 0.0], 2.0 / (product * legendre(degree, x).0.powi(2)))
    };
    (0..count).map(extreme).collect()
}

/// The roots of the Legendre polynomial, by Newton's method.
pub(crate) fn gauss(count: usize) -> Vec<QuadraturePoint> {
    let n = count as f64;
    let legendre = |x: f64| legendre(count, x);
    let root = |index: usize| {
        let mut x = -(PI * (index as f64 + 0.75) / (n + 0.5)).cos();
        for _ in 0..5 {
            let (value, slope) = legendre(x);
            x -= value / slope;
        }
        point([x, 0.0, 0.0], 2.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..count).map(root).collect()
}

fn extrude(
    base: &[QuadraturePoint],
    axis: usize,
    line: &[QuadraturePoint],
) -> Vec<QuadraturePoint> {
    let mut rule = Vec::with_capacity(base.len() * line.len());
    for level in line {
        for &QuadraturePoint { mut natural, weight } in base {
            natural[axis] = level.natural[0];
            rule.push(point(natural, weight * level.weight));
        }
    }
    rule
}

fn simplex(dimension: usize, count: usize) -> Result<Vec<QuadraturePoint>, MaterialError> {
    let (rules, allowed) = match dimension {
        2 => ([1, 2, 4, 5].map(triangle).to_vec(), "1, 3, 6 or 7 in a triangle"),
        _ => ([1, 2, 5].map(tetrahedron).to_vec(), "1, 4 or 14 in a tetrahedron"),
    };
    rules.into_iter().find(|rule| rule.len() == count).ok_or_else(|| MaterialError::OutOfRange {
        name: "number of integration points",
        value: count as f64,
        allowed: allowed.into(),
    })
}

/// Symmetric rules with positive weights.
fn triangle(degree: usize) -> Vec<QuadraturePoint> {
    let centre = |weight| point([1.0 / 3.0, 1.0 / 3.0, 0.0], weight);
    let orbit = |a: f64, weight: f64| {
        let b = 1.0 - 2.0 * a;
        [[a, a, 0.0], [b, a, 0.0], [a, b, 0.0]].map(|natural| point(natural, weight)).to_vec()
    };
    match degree {
        0 | 1 => vec![centre(0.5)],
        2 => orbit(1.0 / 6.0, 1.0 / 6.0),
        3 | 4 => [
            orbit(0.445_948_490_915_964_9, 0.111_690_794_839_005_73),
            orbit(0.091_576_213_509_770_74, 0.054_975_871_827_660_94),
        ]
        .concat(),
        _ => {
            let pair = |root: f64| orbit((6.0 + root) / 21.0, (155.0 + root) / 2400.0);
            [vec![centre(9.0 / 80.0)], pair(15_f64.sqrt()), pair(-15_f64.sqrt())].concat()
        }
    }
}

/// Symmetric rules with positive weights.
fn tetrahedron(degree: usize) -> Vec<QuadraturePoint> {
    let orbit = |a: f64, weight: f64| {
        let b = 1.0 - 3.0 * a;
        [[a, a, a], [b, a, a], [a, b, a], [a, a, b]].map(|natural| point(natural, weight)).to_vec()
    };
    match degree {
        0 | 1 => vec![point([0.25; 3], 1.0 / 6.0)],
        2 => orbit((5.0 - 5_f64.sqrt()) / 20.0, 1.0 / 24.0),
        _ => {
            let a = 0.045_503_704_125_649_65;
            let b = 0.5 - a;
            let near_edges = [[a, a, b], [a, b, a], [b, a, a], [a, b, b], [b, a, b], [b, b, a]];
            [
                orbit(0.310_885_919_263_300_6, 0.018_781_320_953_002_64),
                orbit(0.092_735_250_310_891_22, 0.012_248_840_519_393_66),
                near_edges.map(|natural| point(natural, 0.007_091_003_462_846_911)).to_vec(),
            ]
            .concat()
        }
    }
}
