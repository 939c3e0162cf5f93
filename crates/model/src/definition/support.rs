//! What holds a structure.

use std::fmt;

use crate::{Direction, Plate, Selection, Target};

/// Holds a target, rigidly or on springs: through all stages, unless they add or remove it by
/// its name.
#[derive(Debug, Clone)]
pub struct Support {
    pub(crate) target: Target,
    pub(crate) kind: SupportKind,
    name: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) enum SupportKind {
    Fixed(Vec<Direction>),
    Elastic { direction: Direction, stiffness: f64 },
    Bedding { sides: Selection, modulus: f64 },
}

impl Support {
    /// Holds `target` still in each of `directions`, which may be skew.
    pub fn fixed<D: Into<Direction>>(
        target: impl Into<Target>,
        directions: impl IntoIterator<Item = D>,
    ) -> Self {
        let directions = directions.into_iter().map(Into::into).collect();
        Self { target: target.into(), kind: SupportKind::Fixed(directions), name: None }
    }

    /// Linear springs of this `stiffness` in all. Several nodes share it equally. A plate has one
    /// spring, under its centre.
    pub fn elastic(
        target: impl Into<Target>,
        direction: impl Into<Direction>,
        stiffness: f64,
    ) -> Self {
        let kind = SupportKind::Elastic { direction: direction.into(), stiffness };
        Self { target: target.into(), kind, name: None }
    }

    /// A Winkler foundation under the selected sides of the boundary. Its pressure is `modulus`
    /// times the displacement along their normal, in tension too.
    pub fn bedding(sides: impl Into<Selection>, modulus: f64) -> Self {
        let sides = sides.into();
        Self {
            target: Plate::on(sides.clone()).into(),
            kind: SupportKind::Bedding { sides, modulus },
            name: None,
        }
    }

    /// Gives it a name, by which a stage can add or remove it.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Where it acts.
    pub fn target(&self) -> &Target {
        &self.target
    }
}

impl fmt::Display for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            SupportKind::Fixed(directions) => {
                let directions: Vec<String> = directions.iter().map(Direction::to_string).collect();
                write!(f, "{} held in {}", self.target, directions.join(", "))
            }
            SupportKind::Elastic { direction, stiffness } => {
                write!(f, "{} on springs of {stiffness} in {direction}", self.target)
            }
            SupportKind::Bedding { sides, modulus } => {
                write!(f, "{sides} on a bedding of {modulus}")
            }
        }
    }
}
