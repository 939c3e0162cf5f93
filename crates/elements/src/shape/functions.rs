//! Shape functions, written as products so that the product rule gives their derivatives.

use std::ops::{Add, Mul};

use super::Family;
use crate::{CellShape, Vector};

/// A function's value and gradient at one point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Dual {
    pub value: f64,
    pub gradient: Vector,
}

impl Dual {
    fn constant(value: f64) -> Self {
        Self { value, gradient: Vector::zeros() }
    }

    /// The function `constant + slope · ξ`.
    fn affine(constant: f64, slope: Vector, at: &Vector) -> Self {
        Self { value: constant + slope.dot(at), gradient: slope }
    }
}

impl Add<f64> for Dual {
    type Output = Self;

    fn add(self, constant: f64) -> Self {
        Self { value: self.value + constant, ..self }
    }
}

impl Mul<f64> for Dual {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, gradient: self.gradient * factor }
    }
}

impl Mul for Dual {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let gradient = self.gradient * other.value + other.gradient * self.value;
        Self { value: self.value * other.value, gradient }
    }
}

impl CellShape {
    /// The value of each node's shape function at a point in natural coordinates.
    pub fn shape_values(self, natural: [f64; 3]) -> Vec<f64> {
        self.functions(natural).map(|function| function.value).collect()
    }

    /// The derivatives of each node's shape function by the natural coordinates.
    pub fn shape_derivatives(self, natural: [f64; 3]) -> Vec<Vector> {
        self.functions(natural).map(|function| function.gradient).collect()
    }

    pub(crate) fn functions(self, natural: [f64; 3]) -> impl Iterator<Item = Dual> {
        let at = Vector::from(natural);
        self.reference_nodes().iter().map(move |&node| match self.family() {
            Family::Cube => cube(self, node.into(), &at),
            Family::Simplex => simplex(self, node.into(), &at),
            Family::Wedge => wedge(self, node.into(), &at),
        })
    }
}

/// Along one axis: linear for a node at an end, and the bubble 1 − ξ² for one in the middle.
fn along(axis: usize, node: &Vector, at: &Vector) -> Dual {
    let xi = Dual::affine(0.0, Vector::ith(axis, 1.0), at);
    if node[axis] == 0.0 { xi * xi * -1.0 + 1.0 } else { (xi * node[axis] + 1.0) * 0.5 }
}

fn cube(shape: CellShape, node: Vector, at: &Vector) -> Dual {
    let axes = 0..shape.dimension();
    let product = axes.clone().fold(Dual::constant(1.0), |p, axis| p * along(axis, &node, at));
    match shape {
        CellShape::Line3 | CellShape::Quad9 | CellShape::Hex27 => axes
            .filter(|&axis| node[axis] != 0.0)
            .fold(product, |p, axis| p * Dual::affine(0.0, Vector::ith(axis, node[axis]), at)),
        CellShape::Quad8 | CellShape::Hex20 if axes.clone().all(|axis| node[axis] != 0.0) => {
            product * Dual::affine(1.0 - axes.len() as f64, node, at)
        }
        _ => product,
    }
}

/// For a corner its barycentric coordinate L, and for the middle of an edge 4 L₁ L₂; with
/// whether the node is a corner.
fn barycentric(dimension: usize, node: &Vector, at: &Vector) -> (Dual, bool) {
    let coordinate = |corner: usize, at: &Vector| match corner {
        0 => Dual::affine(1.0, Vector::new(-1.0, -1.0, 2.0 - dimension as f64), at),
        _ => Dual::affine(0.0, Vector::ith(corner - 1, 1.0), at),
    };
    let corners = (0..=dimension).filter(|&corner| coordinate(corner, node).value > 0.0);
    let product = corners.clone().fold(Dual::constant(1.0), |p, corner| p * coordinate(corner, at));
    if corners.count() == 1 { (product, true) } else { (product * 4.0, false) }
}

fn simplex(shape: CellShape, node: Vector, at: &Vector) -> Dual {
    match barycentric(shape.dimension(), &node, at) {
        (corner, true) if shape.is_quadratic() => corner * (corner * 2.0 + -1.0),
        (function, _) => function,
    }
}

fn wedge(shape: CellShape, node: Vector, at: &Vector) -> Dual {
    let (triangle, is_corner) = barycentric(2, &node, at);
    let product = triangle * along(2, &node, at);
    if shape.is_quadratic() && is_corner && node.z != 0.0 {
        // 2 L + ζ ζₐ − 2, which vanishes at the middles of the corner's three edges.
        let value = 2.0 * triangle.value + node.z * at.z - 2.0;
        product * Dual { value, gradient: triangle.gradient * 2.0 + Vector::z() * node.z }
    } else {
        product
    }
}
