//! Many independent analyses: sweeps, tables, load combinations and Monte Carlo simulations.
//!
//! A [`Plan`] lists the cases, and a [`Study`] says how each is analysed. Its results are in the
//! plan's order, and the same to the bit however the cases were shared out. In a [`StudyFolder`]
//! they survive a kill.
//!
//! ```
//! use ferrocrete::{prelude::*, studies::{Distribution, Plan, Study}};
//!
//! // Prisms in compression, of a concrete whose strength is uncertain.
//! let plan = Plan::new()
//!     .with_sweep("thickness", [100.0, 200.0])?
//!     .with_samples(3, 2024, [("fc", Distribution::lognormal(38.0, 0.15)?)])?;
//! let study = Study::of_models(plan, |case| {
//!     let side = Axis::equal(0.0, 100.0, 1)?;
//!     let mut model = Model::new(Mesh::from_patch("all", &Patch::rectangle(side.clone(), side))?);
//!     let concrete = Concrete::from_mean_strength(case.value("fc")?)?;
//!     model.add_part("all", "all", Continuum::plane_stress(case.value("thickness")?)?, concrete)?;
//!     model.add_support(Support::fixed(Selection::y(0.0), [Y]));
//!     model.add_support(Support::fixed(xy(0.0, 0.0), [X]));
//!     let load = Load::displacement(Selection::y(100.0), Y, -1.0);
//!     model.add_stage(Stage::new("load").with_load(load).to_failure());
//!     Ok(model)
//! })?;
//! let results = study.run();
//! for (case, peak) in study.plan().cases().zip(results.values("peak_load").unwrap()) {
//!     let by_hand = case.value("fc")? * 100.0 * case.value("thickness")?;
//!     assert!((peak / by_hand - 1.0).abs() < 0.01);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod fingerprint;
mod folder;
mod journal;
mod outcome;
mod report;
mod results;
mod statistics;
mod study;
mod workers;

pub use fingerprint::Fingerprint;
pub use folder::{StudyError, StudyFolder};
pub use outcome::{Outcome, Status};
pub use results::{Group, StudyResults};
pub use statistics::Statistics;
pub use study::Study;
pub use workers::{Threads, Workers};

pub use crate::io::study::{Case, Combination, Distribution, Plan, PlanError};
