//! Punching of flat slabs, in N, mm, MPa and radians.
//!
//! Describe the [`Column`], the [`Slab`] and the [`Load`] once, and hand them to [`eurocode2`],
//! [`model_code_2010`] or [`critical_shear_crack`]. The origin is the column's centre.
//!
//! ```
//! use ferrocrete_codes::PartialFactors;
//! use ferrocrete_codes::punching::model_code_2010::{self, Level};
//! use ferrocrete_codes::punching::{Column, Load, Slab};
//!
//! let column = Column::rectangular(700.0, 700.0)?;
//! let slab = Slab::new(239.0, 0.0112, 35.0, 500.0)?.with_aggregate_size(20.0)?;
//! let load = Load::new(1260e3)?;
//! let level = Level::II { spans: [10_705.0, 7550.0] };
//! let check = model_code_2010::verify(&column, &slab, &load, &level, &PartialFactors::DESIGN)?;
//! assert!(check.resistance < load.force()); // The slab needs shear reinforcement.
//! # Ok::<(), ferrocrete_codes::CodeError>(())
//! ```

mod column;
pub mod critical_shear_crack;
pub mod detailing;
pub mod eurocode2;
pub mod integrity;
mod load;
mod load_rotation;
pub mod model_code_2010;
mod perimeter;
mod reinforcement;
mod rotation;
mod slab;
#[cfg(test)]
mod tests;

pub use column::{Column, Position};
pub use load::Load;
pub use load_rotation::LoadRotation;
pub use perimeter::{Perimeter, PerimeterPoint, ShearFlow};
pub use reinforcement::{Anchorage, Ring, ShearReinforcement};
pub use slab::Slab;

/// How a slab fails at a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Punching of a slab without shear reinforcement, outside the column's head if it has one.
    Punching,
    /// Punching through the column's head.
    WithinHead,
    /// Crushing of the struts beside the column.
    Crushing,
    /// Punching through the shear reinforcement.
    WithinReinforcement,
    /// Punching outside the shear reinforcement.
    OutsideReinforcement,
    /// The flexural reinforcement yields before the slab punches.
    Flexure,
}

/// The state in which a slab fails.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The greatest support force, in N.
    pub force: f64,
    /// The slab's rotation ψ at failure, in radians.
    pub rotation: f64,
    /// What fails.
    pub mode: Mode,
}

/// The least of `first` and those of `others` that apply, with its mode.
fn weakest(first: (f64, Mode), others: &[(Option<f64>, Mode)]) -> (f64, Mode) {
    let applicable = others.iter().filter_map(|&(force, mode)| Some((force?, mode)));
    applicable.fold(first, |least, next| if next.0 < least.0 { next } else { least })
}
