//! Ready-made members: from a few engineering dimensions to an ordinary [`Model`](crate::model::Model).
//!
//! Each model runs to failure on the library's defaults, and can be edited like any other.
//!
//! ```
//! use ferrocrete::{members::Beam, prelude::*};
//!
//! // Beam OA1 of Vecchio and Shim (2004), which failed at 331 kN.
//! let steel = Steel::new(200_000.0, 440.0)?;
//! let beam = Beam::new(305.0, 552.0, 3660.0, Concrete::from_mean_strength(22.6)?)?
//!     .with_bars(488.0, 1400.0, steel.clone())?
//!     .with_bars(424.0, 1000.0, steel)?;
//! let results = beam.model()?.run()?;
//! assert!((results.peak_load() / 331e3 - 1.0).abs() < 0.15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod beam;
mod slab;
mod wall;

pub use beam::Beam;
pub use slab::SlabColumn;
pub use wall::Wall;

use crate::{
    elements::{ElementError, Grid, Vector},
    materials::{Material, MaterialError, require},
    model::{ModelError, xy},
};

/// A dimension that is out of range, or does not fit the others.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MemberError {
    /// One value is out of its range.
    #[error(transparent)]
    Parameter(#[from] MaterialError),
    /// An element or a bar cannot be made.
    #[error(transparent)]
    Element(#[from] ElementError),
    /// The mesh or the model cannot be made.
    #[error(transparent)]
    Model(#[from] ModelError),
}

/// Parallel bars that are smeared over the concrete.
#[derive(Debug, Clone)]
struct Smeared {
    /// Their area as a share of the concrete's.
    ratio: f64,
    steel: Material,
}

impl Smeared {
    /// The bars, or `None` if the ratio is zero.
    fn new(
        name: &'static str,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Option<Self>, MaterialError> {
        let holds = (0.0..=0.2).contains(&ratio);
        require::that(name, ratio, holds, "from 0 to 0.2, as a fraction and not in per cent")?;
        Ok((ratio > 0.0).then(|| Self { ratio, steel: steel.into() }))
    }

    /// The bars along `direction` in a rectangle of a plate.
    fn grid(
        &self,
        [left, right]: [f64; 2],
        [bottom, top]: [f64; 2],
        direction: Vector,
        thickness: f64,
    ) -> Result<Grid, ElementError> {
        let corners = [xy(left, bottom), xy(right, bottom), xy(right, top), xy(left, top)];
        Grid::new(corners, direction, self.ratio * thickness)
    }
}

/// The factor by which a member's elements are made smaller.
pub(crate) fn refinement(factor: f64) -> Result<f64, MaterialError> {
    require::between("refinement", factor, 0.25, 16.0)
}

/// A length that is from `low` to `high` times another, which `of` names.
fn proportionate(
    name: &'static str,
    value: f64,
    [low, high]: [f64; 2],
    (of, other): (&str, f64),
) -> Result<f64, MaterialError> {
    let holds = (low * other..=high * other).contains(&value);
    require::that(name, value, holds, format_args!("from {low} to {high} times {of} ({other})"))
}
