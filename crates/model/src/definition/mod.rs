//! The description of a structure and its loading. Nothing here computes.

mod changes;
mod constraint;
mod control;
mod cut;
mod field;
mod interface;
mod load;
mod model;
mod monitor;
mod parameters;
mod stage;
mod support;
mod target;
mod time_steps;

pub(crate) use changes::Changes;
pub use constraint::Constraint;
pub(crate) use constraint::ConstraintKind;
pub(crate) use control::ControlKind;
pub use control::StageControl;
pub use cut::Cut;
pub use field::{Field, Profile, Sampled};
pub use load::Load;
pub(crate) use load::LoadKind;
pub use model::{Model, Part, Rebar};
pub use monitor::Monitor;
pub(crate) use monitor::Quantity;
pub(crate) use parameters::{concrete_strength, parameter};
pub(crate) use stage::Growth;
pub use stage::Stage;
pub use support::Support;
pub(crate) use support::SupportKind;
pub(crate) use target::Bearing;
pub use target::{Direction, Plate, Target};
pub use time_steps::TimeSteps;
