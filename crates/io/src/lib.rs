//! Model files, mesh import and result files of ferrocrete.
//!
//! [`ModelFile`] reads a model, and [`run`] or a [`Recorder`] writes what its analysis finds.
//!
//! ```no_run
//! use ferrocrete_io::{ModelFile, Recorder};
//!
//! let file = ModelFile::read("beam.toml")?;
//! let recorder = Recorder::new("results")?.with_notes(file.notes().clone());
//! let results = recorder.run(file.analysis()?)?;
//! println!("peak load {}", results.peak_load());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod input;
pub mod mesh;
pub mod output;
pub mod schema;
pub mod section;
pub mod study;
pub mod table;

mod checkpoints;
mod design_summary;
mod linear_summary;
mod materials;
mod model_file;
mod notes;
mod pull_out;
mod punching;
mod recorder;
mod report;
mod scene;
mod summary;
mod tendons;
mod vtk;

pub use design_summary::DesignSummary;
pub use model_file::ModelFile;
pub use notes::{Notes, Reference, Units};
pub use pull_out::PullOutResults;
pub use punching::{PunchingCheck, PunchingError, PunchingResult};
pub use recorder::{Recorder, RunError, run};
pub use report::{Report, crack_pattern_svg, peak_label};
pub use summary::{curve_csv, summary_json};
