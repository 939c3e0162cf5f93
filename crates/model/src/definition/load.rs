//! What acts on a structure.

use std::fmt;

use ferrocrete_elements::{Point, Vector};

use crate::{Direction, Selection, Target, error::Shown};

/// A force or a prescribed displacement. Its value is that at a load factor of 1.
#[derive(Debug, Clone)]
pub struct Load(pub(crate) LoadKind);

#[derive(Debug, Clone)]
pub(crate) enum LoadKind {
    Displacement {
        target: Target,
        direction: Direction,
        value: f64,
    },
    Force {
        target: Target,
        direction: Direction,
        value: f64,
    },
    Edge {
        sides: Selection,
        force_per_length: Vector,
    },
    Traction {
        sides: Selection,
        force_per_area: Vector,
    },
    Projected {
        sides: Selection,
        force_per_area: Vector,
    },
    Pressure {
        sides: Selection,
        pressure: f64,
    },
    Hydrostatic {
        sides: Selection,
        surface: Point,
        unit_weight: Vector,
        /// Apart from the unit weight, whose sign says which side is wet.
        factor: f64,
    },
    Gravity {
        acceleration: Vector,
    },
    /// The force per length runs linearly between its values at two points.
    Line {
        cells: Selection,
        ends: [(Point, Vector); 2],
        is_local: bool,
    },
}

impl Load {
    /// Moves `target` by `value` from where it is when the stage begins. The target is free in
    /// earlier stages, and is held where it ends in later ones.
    pub fn displacement(
        target: impl Into<Target>,
        direction: impl Into<Direction>,
        value: f64,
    ) -> Self {
        Self(LoadKind::Displacement { target: target.into(), direction: direction.into(), value })
    }

    /// A force, or a moment, of `value` in all. Several nodes share it equally, and a plate
    /// spreads it evenly. On an axisymmetric model it is that of the whole ring. A force at a
    /// point of a beam need not lie on a node.
    pub fn force(target: impl Into<Target>, direction: impl Into<Direction>, value: f64) -> Self {
        Self(LoadKind::Force { target: target.into(), direction: direction.into(), value })
    }

    /// A force for each unit of length on the selected edges of a plane model or a shell.
    pub fn edge(sides: impl Into<Selection>, force_per_length: Vector) -> Self {
        Self(LoadKind::Edge { sides: sides.into(), force_per_length })
    }

    /// A force for each unit of length on the selected beams. A range ends the load exactly where
    /// it ends, also within an element.
    ///
    /// Trusses pass it to their nodes. They take it only where the selection, or a member of its
    /// list, holds no beam.
    pub fn line(cells: impl Into<Selection>, force_per_length: Vector) -> Self {
        let ends = [Point::origin(), Vector::x().into()].map(|point| (point, force_per_length));
        Self::varying_line(cells, ends[0], ends[1])
    }

    /// As [`line`](Self::line), with these values at two points. It varies linearly along the line
    /// through them, beyond them too, and is constant across it.
    pub fn varying_line(
        cells: impl Into<Selection>,
        from: (Point, Vector),
        to: (Point, Vector),
    ) -> Self {
        Self(LoadKind::Line { cells: cells.into(), ends: [from, to], is_local: false })
    }

    /// Takes the components of a line load in the local axes of each beam. Other loads stay as
    /// they are.
    pub fn in_local_axes(mut self) -> Self {
        if let LoadKind::Line { is_local, .. } = &mut self.0 {
            *is_local = true;
        }
        self
    }

    /// A force for each unit of area on the selected sides of the boundary.
    pub fn traction(sides: impl Into<Selection>, force_per_area: Vector) -> Self {
        Self(LoadKind::Traction { sides: sides.into(), force_per_area })
    }

    /// A force for each unit of the area that the selected sides show along it, such as snow.
    pub fn projected(sides: impl Into<Selection>, force_per_area: Vector) -> Self {
        Self(LoadKind::Projected { sides: sides.into(), force_per_area })
    }

    /// A pressure on the selected sides of the boundary, positive when it pushes on them. On the
    /// cells of a shell it pushes on the top face.
    pub fn pressure(sides: impl Into<Selection>, pressure: f64) -> Self {
        Self(LoadKind::Pressure { sides: sides.into(), pressure })
    }

    /// The pressure of a liquid on the selected sides of the boundary: γ · (x − `surface`) below
    /// its surface, and none above. The `unit_weight` γ points downwards; for water in N and mm its
    /// length is 9.81e-6. The load factor scales the pressure, and leaves the surface where it is.
    ///
    /// A side that the surface crosses is integrated exactly if γ lies along an axis.
    pub fn hydrostatic(sides: impl Into<Selection>, surface: Point, unit_weight: Vector) -> Self {
        Self(LoadKind::Hydrostatic { sides: sides.into(), surface, unit_weight, factor: 1.0 })
    }

    /// The weight of everything whose material has a density. In N and mm, g is 9810.
    pub fn gravity(acceleration: Vector) -> Self {
        Self(LoadKind::Gravity { acceleration })
    }

    /// The load times a factor. A displacement times zero still holds its target.
    pub fn scaled(mut self, factor: f64) -> Self {
        match &mut self.0 {
            LoadKind::Displacement { value, .. }
            | LoadKind::Force { value, .. }
            | LoadKind::Hydrostatic { factor: value, .. }
            | LoadKind::Pressure { pressure: value, .. } => *value *= factor,
            LoadKind::Edge { force_per_length: vector, .. }
            | LoadKind::Traction { force_per_area: vector, .. }
            | LoadKind::Projected { force_per_area: vector, .. }
            | LoadKind::Gravity { acceleration: vector } => *vector *= factor,
            LoadKind::Line { ends, .. } => ends.iter_mut().for_each(|(_, force)| *force *= factor),
        }
        self
    }

    /// Where it acts, if it is a force or a displacement.
    pub fn target(&self) -> Option<&Target> {
        match &self.0 {
            LoadKind::Displacement { target, .. } | LoadKind::Force { target, .. } => Some(target),
            _ => None,
        }
    }
}

impl fmt::Display for Load {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |vector: &Vector| Shown(&(*vector).into()).to_string();
        match &self.0 {
            LoadKind::Displacement { target, direction, value } => {
                write!(f, "displacement of {value} in {direction} at {target}")
            }
            LoadKind::Force { target, direction, value } => {
                write!(f, "force of {value} in {direction} at {target}")
            }
            LoadKind::Edge { sides, force_per_length } => {
                write!(f, "force of {} per length on {sides}", shown(force_per_length))
            }
            LoadKind::Traction { sides, force_per_area } => {
                write!(f, "traction of {} on {sides}", shown(force_per_area))
            }
            LoadKind::Projected { sides, force_per_area } => {
                write!(f, "force of {} per projected area on {sides}", shown(force_per_area))
            }
            LoadKind::Pressure { sides, pressure } => {
                write!(f, "pressure of {pressure} on {sides}")
            }
            LoadKind::Hydrostatic { sides, surface, unit_weight, factor } => {
                let (weight, surface) = (factor * unit_weight.norm(), Shown(surface));
                write!(f, "liquid of unit weight {weight} up to {surface} on {sides}")
            }
            LoadKind::Line { cells, ends: [(from, first), (to, second)], is_local } => {
                write!(f, "force of {}", shown(first))?;
                if first != second {
                    write!(f, " at {} to {} at {}", Shown(from), shown(second), Shown(to))?;
                }
                write!(
                    f,
                    " per length{} on {cells}",
                    if *is_local { ", in local axes," } else { "" }
                )
            }
            LoadKind::Gravity { acceleration } => write!(f, "gravity of {}", shown(acceleration)),
        }
    }
}
