//! What can go wrong in building or analysing a section.

use ferrocrete_materials::MaterialError;

use crate::{Forces, Part, Point};

/// Invalid input, or a question that has no answer. Parts are numbered from 1 in the messages.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SectionError {
    /// A parameter is out of range, or a law of the materials crate failed.
    #[error(transparent)]
    Parameter(#[from] MaterialError),
    /// A ring has fewer than three corners, or encloses nothing.
    #[error("a ring needs at least three corners and must enclose an area")]
    NoArea,
    /// A ring crosses itself.
    #[error("the ring crosses itself near ({}, {})", near[0], near[1])]
    SelfCrossing {
        /// A point at the fault.
        near: Point,
    },
    /// A hole reaches out of its outline, or into another hole.
    #[error("a hole leaves the outline or overlaps another hole near ({}, {})", near[0], near[1])]
    MisplacedHole {
        /// A point at the fault.
        near: Point,
    },
    /// Two regions cover the same area.
    #[error(
        "{first} and {second} overlap near ({}, {}); give one a hole for the other",
        near[0], near[1]
    )]
    Overlap {
        /// The earlier region.
        first: Part,
        /// The later region.
        second: Part,
        /// A point at the fault.
        near: Point,
    },
    /// A bar lies in a hole or outside the outline, and was not declared external.
    #[error(
        "{bar} at ({}, {}) lies outside the concrete; declare it external if that is meant",
        position[0], position[1]
    )]
    BarOutside {
        /// The bar.
        bar: Part,
        /// Its position.
        position: Point,
    },
    /// The section, or its first stage, has no region.
    #[error("a section needs at least one region in its first stage")]
    NoRegion,
    /// The parts of the earlier stages cannot carry the load under which a stage is added.
    #[error("stage {stage} cannot be added: {cause}")]
    Stage {
        /// The stage, the first to be added under load being 1.
        stage: usize,
        /// Why no equilibrium was found.
        cause: Box<SectionError>,
    },
    /// No plane within the strain limits carries the axial force.
    #[error("the axial force {axial:.6e} is outside the range from {least:.6e} to {greatest:.6e}")]
    AxialForceOutOfRange {
        /// The force asked for.
        axial: f64,
        /// The greatest compression, a negative number.
        least: f64,
        /// The greatest tension.
        greatest: f64,
    },
    /// No plane within the strain limits carries the actions.
    #[error("the actions {actions} are beyond the capacity of the section")]
    BeyondCapacity {
        /// The actions.
        actions: Forces,
    },
    /// The largest allowed reinforcement does not carry the actions.
    #[error("no reinforcement up to an area of {area} resists the actions")]
    Infeasible {
        /// The cap on the area of the scalable bars.
        area: f64,
    },
    /// An iteration stopped short of equilibrium.
    #[error("the search for {0} did not converge")]
    NoConvergence(&'static str),
    /// The section lacks something that the analysis needs.
    #[error("{0}")]
    Unsuitable(String),
}

/// The result of building or analysing a section.
pub(crate) type Result<T> = std::result::Result<T, SectionError>;

/// Checks a count against its range.
pub(crate) fn count(name: &'static str, value: usize, least: usize, most: usize) -> Result<usize> {
    ferrocrete_materials::require::between(name, value as f64, least as f64, most as f64)?;
    Ok(value)
}
