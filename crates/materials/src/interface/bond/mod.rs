//! Bond stress against slip.

mod cover;
mod curve;
mod law;
mod presets;

pub use cover::BarCover;
pub use curve::{BondCurve, PowerRise};
pub use law::{BondSlip, BondState, Unloading};
pub use presets::{BondCondition, BondFailure, RibbedBar};
