//! Reinforcing steel.

mod plastic;

pub use plastic::{Hardening, Steel, SteelState};
