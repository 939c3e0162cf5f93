//! Finite element models of concrete structures: meshes, supports, loads, analysis and results.
//!
//! Data flows one way. A [`Model`] describes a structure and its loading. An [`Analysis`] of it
//! advances step by step, and ends in [`Results`].

mod analysis;
mod assembly;
mod definition;
mod error;
#[cfg(test)]
mod fixtures;
mod heat;
pub mod linear;
mod memory;
mod mesh;
mod post;
pub mod pull_out;
mod results;

pub use analysis::{Analysis, Checkpoint, CheckpointError};
pub use definition::{
    Constraint, Cut, Direction, Field, Load, Model, Monitor, Part, Plate, Profile, Rebar, Sampled,
    Stage, StageControl, Support, Target, TimeSteps,
};
pub use error::{Item, ModelError, Place};
pub use heat::{HeatBoundary, HeatFlow, TemperatureCurve, Temperatures};
pub use mesh::{Axis, Face, Mesh, Patch, Selection, xy, xyz};
pub use post::{Resultant, ShellField};
pub use results::{
    BrokenBar, CurveQuantities, Failure, FailureMode, Results, Snapshot, StepResult, StopReason,
    TendonResults,
};
