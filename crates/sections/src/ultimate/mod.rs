//! The ultimate limit state: capacity, utilisation, required reinforcement and interaction.

mod capacity;
mod design;
mod interaction;
mod limits;
mod path;

pub use capacity::Capacity;
pub use design::{Design, Loading};
pub use interaction::InteractionSurface;
pub(crate) use limits::Bounds;
pub use limits::Limit;
