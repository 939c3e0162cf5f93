//! What holds a structure.

use std::fmt;

use crate::{Direction, Target};

/// Holds a target still in some directions, through all stages.
#[derive(Debug, Clone)]
pub struct Support {
    pub(crate) target: Target,
    pub(crate) directions: Vec<Direction>,
}

impl Support {
    /// Holds `target` in each of `directions`, which may be skew.
    pub fn fixed<D: Into<Direction>>(
        target: impl Into<Target>,
        directions: impl IntoIterator<Item = D>,
    ) -> Self {
        Self { target: target.into(), directions: directions.into_iter().map(Into::into).collect() }
    }

    /// Where it acts.
    pub fn target(&self) -> &Target {
        &self.target
    }
}

impl fmt::Display for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let directions: Vec<String> = self.directions.iter().map(Direction::to_string).collect();
        write!(f, "{} held in {}", self.target, directions.join(", "))
    }
}
