//! Structures that change from stage to stage, and the passing of time.
//!
//! Every element that will ever exist is built at the start. One rule covers all changes: make
//! the change, find the forces that keep the new structure where it is, and let them fade as the
//! load factor goes from 0 to 1.

mod events;
mod exposure;
mod placement;
mod presence;
mod restraints;
mod schedule;
mod temperatures;
mod tendons;
#[cfg(test)]
mod tests;
mod transition;

pub(super) use events::Events;
pub(super) use exposure::Tie;
pub(super) use presence::{Presence, Standing};
pub(super) use restraints::Supports;
pub(super) use schedule::{Life, Schedule};
pub(super) use transition::Transition;
