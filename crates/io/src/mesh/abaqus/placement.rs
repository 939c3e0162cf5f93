//! Where an instance or a local system of coordinates puts its nodes.

use ferrocrete_elements::{Point, Vector};

use super::cards::Card;
use crate::mesh::Result;

/// A rigid motion, given by the images of the origin and of the axes.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    origin: Vector,
    axes: [Vector; 3],
}

impl Default for Placement {
    fn default() -> Self {
        Self { origin: Vector::zeros(), axes: [Vector::x(), Vector::y(), Vector::z()] }
    }
}

impl Placement {
    /// From `*INSTANCE`: a translation, and then a rotation in degrees about a line.
    pub fn of_instance(card: &Card) -> Result<Self> {
        let mut placement = Self::default();
        for line in &card.lines {
            let values = line.reals()?;
            let (first, second) = (vector(&values, 0), vector(&values, 3));
            match values[..] {
                [] | [_] | [_, _] | [_, _, _] => placement.origin += first,
                [_, _, _, _, _, _, 0.0] => {}
                [_, _, _, _, _, _, degrees] => {
                    let axis = (second - first).try_normalize(0.0);
                    let axis = axis.ok_or_else(|| line.origin.error("the axis has no length"))?;
                    let (sin, cos) = degrees.to_radians().sin_cos();
                    let turn = |v: Vector| {
                        v * cos + axis.cross(&v) * sin + axis * (axis.dot(&v) * (1.0 - cos))
                    };
                    placement.origin = first + turn(placement.origin - first);
                    placement.axes = placement.axes.map(turn);
                }
                _ => {
                    return Err(
                        line.expected("3 numbers of a translation or 7 of a rotation", &line.text)
                    );
                }
            }
        }
        Ok(placement)
    }

    /// From `*SYSTEM`: the origin, a point on the x axis and a point in the xy plane.
    pub fn of_system(card: &Card) -> Result<Self> {
        let values =
            |index| card.lines.get(index).map_or(Ok(Vec::new()), super::cards::Line::reals);
        let (first, second) = (values(0)?, values(1)?);
        let origin = vector(&first, 0);
        if first.len() <= 3 {
            return Ok(Self { origin, ..Self::default() });
        }
        let unit = |vector: Vector| {
            let problem = "the points of *SYSTEM do not span a plane";
            vector.try_normalize(0.0).ok_or_else(|| card.origin.error(problem))
        };
        let along = vector(&first, 3) - origin;
        let z = match second.is_empty() {
            true => Vector::z(),
            false => unit(along.cross(&(vector(&second, 0) - origin)))?,
        };
        let y = unit(z.cross(&along))?;
        Ok(Self { origin, axes: [y.cross(&z), y, z] })
    }

    pub fn apply(&self, point: Point) -> Point {
        let [x, y, z] = self.axes;
        (self.origin + x * point.x + y * point.y + z * point.z).into()
    }
}

/// Three of the values. Those that are missing are zero.
fn vector(values: &[f64], first: usize) -> Vector {
    Vector::from_fn(|axis, _| values.get(first + axis).copied().unwrap_or_default())
}
