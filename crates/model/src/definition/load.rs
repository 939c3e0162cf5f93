//! What acts on a structure.

use std::fmt;

use ferrocrete_elements::{Point, Vector};

use crate::{Direction, Selection, Target, error::Shown};

/// A force or a prescribed displacement. Its value is that at a load factor of 1.
#[derive(Debug, Clone)]
pub struct Load(pub(crate) LoadKind);

#[derive(Debug, Clone)]
pub(crate) enum LoadKind {
    Displacement { target: Target, direction: Direction, value: f64 },
    Force { target: Target, direction: Direction, value: f64 },
    Edge { sides: Selection, force_per_length: Vector },
    Traction { sides: Selection, force_per_area: Vector },
    Pressure { sides: Selection, pressure: f64 },
    Hydrostatic { sides: Selection, surface: Point, unit_weight: Vector },
    Gravity { acceleration: Vector },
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
    /// spreads it evenly. On an axisymmetric model it is that of the whole ring.
    pub fn force(target: impl Into<Target>, direction: impl Into<Direction>, value: f64) -> Self {
        Self(LoadKind::Force { target: target.into(), direction: direction.into(), value })
    }

    /// A force for each unit of length on the selected edges of a plane model.
    pub fn edge(sides: impl Into<Selection>, force_per_length: Vector) -> Self {
        Self(LoadKind::Edge { sides: sides.into(), force_per_length })
    }

    /// A force for each unit of area on the selected sides of the boundary.
    pub fn traction(sides: impl Into<Selection>, force_per_area: Vector) -> Self {
        Self(LoadKind::Traction { sides: sides.into(), force_per_area })
    }

    /// A pressure on the selected sides of the boundary, positive when it pushes on them.
    pub fn pressure(sides: impl Into<Selection>, pressure: f64) -> Self {
        Self(LoadKind::Pressure { sides: sides.into(), pressure })
    }

    /// The pressure of a liquid on the selected sides of the boundary: γ · (x − `surface`) below
    /// its surface, and none above. The `unit_weight` γ points downwards; for water in N and mm its
    /// length is 9.81e-6. The load factor scales the pressure, and leaves the surface where it is.
    ///
    /// A side that the surface crosses is integrated exactly if γ lies along an axis.
    pub fn hydrostatic(sides: impl Into<Selection>, surface: Point, unit_weight: Vector) -> Self {
        Self(LoadKind::Hydrostatic { sides: sides.into(), surface, unit_weight })
    }

    /// The weight of everything whose material has a density. In N and mm, g is 9810.
    pub fn gravity(acceleration: Vector) -> Self {
        Self(LoadKind::Gravity { acceleration })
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
            LoadKind::Pressure { sides, pressure } => {
                write!(f, "pressure of {pressure} on {sides}")
            }
            LoadKind::Hydrostatic { sides, surface, unit_weight } => {
                let (weight, surface) = (unit_weight.norm(), Shown(surface));
                write!(f, "liquid of unit weight {weight} up to {surface} on {sides}")
            }
            LoadKind::Gravity { acceleration } => write!(f, "gravity of {}", shown(acceleration)),
        }
    }
}
