//! What is wrong with a model, and where.

use std::fmt;

use ferrocrete_elements::{Component, Point};

/// The piece of a model that an error is about. Indices count from 0, in the order of adding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// The model as a whole.
    Model,
    /// The mesh.
    Mesh,
    /// A part.
    Part(usize),
    /// A bar, a group of bars or a grid.
    Reinforcement(usize),
    /// A support.
    Support(usize),
    /// A constraint.
    Constraint(usize),
    /// A stage.
    Stage(usize),
    /// A load.
    Load {
        /// Its stage.
        stage: usize,
        /// Its place among the loads of that stage.
        index: usize,
    },
    /// A monitor.
    Monitor(usize),
    /// A load case of a linear analysis.
    LoadCase(usize),
    /// A load in a load case.
    CaseLoad {
        /// Its case.
        case: usize,
        /// Its place among the loads of that case.
        index: usize,
    },
    /// A displacement that is prescribed in all load cases.
    Prescribed(usize),
    /// A vehicle.
    Vehicle(usize),
    /// A combination of load cases.
    Combination(usize),
    /// An envelope.
    Envelope(usize),
    /// The request for natural frequencies.
    Frequencies,
    /// A request for buckling modes.
    Buckling(usize),
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Model => write!(f, "model"),
            Self::Mesh => write!(f, "mesh"),
            Self::Part(index) => write!(f, "part {}", index + 1),
            Self::Reinforcement(index) => write!(f, "reinforcement {}", index + 1),
            Self::Support(index) => write!(f, "support {}", index + 1),
            Self::Constraint(index) => write!(f, "constraint {}", index + 1),
            Self::Stage(index) => write!(f, "stage {}", index + 1),
            Self::Load { stage, index } => write!(f, "load {} of stage {}", index + 1, stage + 1),
            Self::Monitor(index) => write!(f, "monitor {}", index + 1),
            Self::LoadCase(index) => write!(f, "load case {}", index + 1),
            Self::CaseLoad { case, index } => write!(f, "load {} of case {}", index + 1, case + 1),
            Self::Prescribed(index) => write!(f, "prescribed displacement {}", index + 1),
            Self::Vehicle(index) => write!(f, "vehicle {}", index + 1),
            Self::Combination(index) => write!(f, "combination {}", index + 1),
            Self::Envelope(index) => write!(f, "envelope {}", index + 1),
            Self::Frequencies => write!(f, "frequencies"),
            Self::Buckling(index) => write!(f, "buckling {}", index + 1),
        }
    }
}

/// A model that cannot be analysed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{item}: {problem}")]
#[non_exhaustive]
pub struct ModelError {
    /// The piece at fault.
    pub item: Item,
    /// What is wrong with it.
    pub problem: String,
}

impl ModelError {
    pub(crate) fn new(item: Item, problem: impl fmt::Display) -> Self {
        Self { item, problem: problem.to_string() }
    }
}

/// What is wrong, before it is known with which item.
pub(crate) type Problem = String;

/// Attaches the item to any error.
pub(crate) trait Blame<T> {
    fn blame(self, item: Item) -> Result<T, ModelError>;
}

impl<T, E: fmt::Display> Blame<T> for Result<T, E> {
    fn blame(self, item: Item) -> Result<T, ModelError> {
        self.map_err(|problem| ModelError::new(item, problem))
    }
}

/// What to do about an element whose round-off swamps the forces.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Remedy {
    Merge,
    Soften,
    Coarsen,
}

impl Remedy {
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::Merge => "Merge those nodes, or move them apart",
            Self::Soften => {
                "Check the units of both. For a rigid piece, use a `rigid` constraint, or make it \
                 only 1000 times as stiff"
            }
            Self::Coarsen => "Use fewer and longer elements",
        }
    }
}

/// A node and a direction, as messages name them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// The node's index in the mesh.
    pub node: usize,
    /// The node's number, as in the mesh file if there was one.
    pub label: u64,
    /// The node's position.
    pub position: Point,
    /// Whether the mesh leaves the plane z = 0, so that a z of zero must be shown.
    pub(crate) is_in_space: bool,
    /// The direction, or `None` for an unknown inside an element at that node.
    pub component: Option<Component>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "node {} at ", self.label)?;
        Shown(&self.position).write(f, self.is_in_space)?;
        self.component.map_or(Ok(()), |component| write!(f, ", direction {component}"))
    }
}

/// A point as messages show it: without round-off, and without a z of zero.
pub(crate) struct Shown<'a>(pub(crate) &'a Point);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}

impl Shown<'_> {
    /// The same, but with a z of zero if the point `is_in_space`.
    pub(crate) fn with_z(&self, is_in_space: bool) -> String {
        let mut text = String::new();
        self.write(&mut text, is_in_space).map_or(String::new(), |()| text)
    }

    fn write(&self, f: &mut impl fmt::Write, is_in_space: bool) -> fmt::Result {
        let [x, y, z] = [0, 1, 2].map(|axis| (self.0[axis] * 1e6).round() / 1e6 + 0.0);
        if z == 0.0 && !is_in_space {
            write!(f, "({x}, {y})")
        } else {
            write!(f, "({x}, {y}, {z})")
        }
    }
}
