//! What can go wrong in building or updating elements.

use ferrocrete_materials::MaterialError;

use crate::Point;

/// Unusable geometry or parameters, or a material that failed in an element.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ElementError {
    /// A parameter is out of range, or the material does not suit the element.
    #[error(transparent)]
    Material(#[from] MaterialError),
    /// A cell cannot be made into an element.
    #[error("cell {cell} {reason}")]
    Cell {
        /// The index of the cell among those given to the formulation.
        cell: usize,
        /// What is wrong with it, as the rest of the sentence: "is inverted near (1, 2, 0)".
        reason: String,
    },
    /// A bar or grid cannot be placed.
    #[error("{0}")]
    Reinforcement(String),
    /// The law failed at an integration point.
    #[error("at ({:.6}, {:.6}, {:.6}) {cause}", position.x, position.y, position.z)]
    Update {
        /// Where the point lies.
        position: Point,
        /// The law's error.
        cause: MaterialError,
    },
}
