//! The description of a structure and its loading. Nothing here computes.

mod load;
mod model;
mod monitor;
mod stage;
mod support;
mod target;

pub use load::Load;
pub(crate) use load::LoadKind;
pub use model::{Model, Part, Rebar};
pub use monitor::Monitor;
pub(crate) use monitor::Quantity;
pub(crate) use stage::Growth;
pub use stage::Stage;
pub use support::Support;
pub use target::{Direction, Plate, Target};
