//! Points, vectors and directions.

use ferrocrete_elements::{Component, Point, Vector};
use ferrocrete_model::{Direction, Mesh};

use crate::{
    input::toml::{Result, Value},
    scene::is_plane,
};

/// Whether a point may leave out its z.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    Plane,
    Solid,
}

pub(super) const COMPONENTS: &[(&str, Component)] = &[
    ("x", Component::X),
    ("y", Component::Y),
    ("z", Component::Z),
    ("rx", Component::Rx),
    ("ry", Component::Ry),
    ("rz", Component::Rz),
];

impl Space {
    pub(super) fn of(mesh: &Mesh) -> Self {
        if is_plane(mesh) { Self::Plane } else { Self::Solid }
    }

    pub(super) fn vector(self, value: Value) -> Result<Vector> {
        let coordinates = if value.is_list() { value.list(Value::number)? } else { Vec::new() };
        match (self, &coordinates[..]) {
            (_, &[x, y, z]) => Ok(Vector::new(x, y, z)),
            (Self::Plane, &[x, y]) => Ok(Vector::new(x, y, 0.0)),
            (Self::Plane, _) => Err(value.expected("[x, y] or [x, y, z]")),
            (Self::Solid, _) => Err(value.expected("all of [x, y, z]")),
        }
    }

    pub(super) fn point(self, value: Value) -> Result<Point> {
        self.vector(value).map(Point::from)
    }

    pub(super) fn points(self, value: Value) -> Result<Vec<Point>> {
        value.list(|item| self.point(item))
    }

    pub(super) fn two_points(self, value: Value) -> Result<[Point; 2]> {
        value.array("two points", |item| self.point(item))
    }

    /// A vector that has a direction.
    pub(super) fn axis(self, value: Value) -> Result<Vector> {
        let vector = self.vector(value)?;
        if vector.norm().is_normal() {
            Ok(vector)
        } else {
            Err(value.error(format!("`{}` needs a vector of finite length above 0", value.key)))
        }
    }

    /// A component by its name, a vector, or `{ about = vector }`.
    pub(super) fn direction(self, value: Value) -> Result<Direction> {
        if value.is_list() {
            self.axis(value).map(Into::into)
        } else if value.is_text() || value.is_number() {
            value.choice(COMPONENTS).map(Into::into)
        } else {
            value.table(|table| self.axis(table.require("about")?).map(Direction::About))
        }
    }
}
