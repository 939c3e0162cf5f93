//! What a column applies to its slab.

use crate::error::{Result, require};

/// How unevenly the shear is spread round the column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Spread {
    Moments([f64; 2]),
    Braced,
    Concentration(f64),
}

/// The support force and its eccentricity. The three ways to state the latter replace each other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Load {
    pub(super) force: f64,
    pub(super) spread: Spread,
}

impl Load {
    /// A support force V_Ed in N, less any load inside the perimeter, at the column's centre.
    pub fn new(force: f64) -> Result<Self> {
        Ok(Self {
            force: require::non_negative("force", force)?,
            spread: Spread::Moments([0.0; 2]),
        })
    }

    /// Sets the transferred moments [V ex, V ey] in N·mm, where (ex, ey) is the place of the
    /// resultant relative to the column's centre. At a free edge, positive is towards the interior.
    pub fn with_moments(self, [x, y]: [f64; 2]) -> Result<Self> {
        let moments = [require::finite("moments[0]", x)?, require::finite("moments[1]", y)?];
        Ok(Self { spread: Spread::Moments(moments), ..self })
    }

    /// Takes the code's flat allowance for a braced structure whose adjacent spans differ by at
    /// most 25 % (EN 1992-1-1:2004, 6.4.3(6); Model Code 2010, 7.3.5.2).
    pub fn in_braced_structure(self) -> Self {
        Self { spread: Spread::Braced, ..self }
    }

    /// Sets the peak over the mean shear on the perimeter, β or 1/ke: from a
    /// [`ShearFlow`](super::ShearFlow), say, or 1/0.75 at the corner of a wall.
    pub fn with_concentration(self, factor: f64) -> Result<Self> {
        let factor = require::between("concentration", factor, 1.0, 100.0)?;
        Ok(Self { spread: Spread::Concentration(factor), ..self })
    }

    /// The support force, in N.
    pub fn force(&self) -> f64 {
        self.force
    }
}
