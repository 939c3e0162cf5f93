//! Rules for integration over the face of an interface.

use crate::{CellShape, GaussRule, LineRule, QuadraturePoint};

/// The points on a cell, or what is wrong, as the rest of a sentence about it.
pub(super) fn points(
    shape: CellShape,
    rule: LineRule,
    count: Option<usize>,
) -> Result<Vec<QuadraturePoint>, String> {
    let unsuited = |error| format!("has no such rule: {error}");
    match (shape, rule) {
        (CellShape::Vertex, _) => {
            return Ok(vec![QuadraturePoint { natural: [0.0; 3], weight: 1.0 }]);
        }
        (CellShape::Tri3, LineRule::Gauss) => {
            return GaussRule::Simplex(3).points(shape).map_err(unsuited);
        }
        (CellShape::Tri6, LineRule::Gauss) => {
            return GaussRule::Simplex(6).points(shape).map_err(unsuited);
        }
        (CellShape::Tri3 | CellShape::Tri6, _) => return Ok(nodal_triangle(shape)),
        _ => {}
    }
    let least = if shape.is_quadratic() { 3 } else { 2 };
    let count = count.unwrap_or(least);
    if count < least {
        return Err(format!("needs {least} or more points a direction to hold all its nodes"));
    }
    let line = rule.points(count).map_err(unsuited)?;
    if shape.dimension() == 1 {
        return Ok(line);
    }
    let product = |a: &QuadraturePoint, b: &QuadraturePoint| QuadraturePoint {
        natural: [a.natural[0], b.natural[0], 0.0],
        weight: a.weight * b.weight,
    };
    Ok(line.iter().flat_map(|b| line.iter().map(move |a| product(a, b))).collect())
}

/// The six nodes of a quadratic triangle alone would give its corners no weight. With the centre
/// all weights are positive, and the rule is exact to degree 3.
fn nodal_triangle(shape: CellShape) -> Vec<QuadraturePoint> {
    let weights: &[f64] = match shape {
        CellShape::Tri3 => &[20.0; 3],
        _ => &[3.0, 3.0, 3.0, 8.0, 8.0, 8.0, 27.0],
    };
    let places = shape.reference_nodes().iter().copied().chain([shape.reference_centre()]);
    let point = |(natural, weight): (_, &f64)| QuadraturePoint { natural, weight: weight / 120.0 };
    places.zip(weights).map(point).collect()
}
