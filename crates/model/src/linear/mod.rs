//! Linear analysis: load cases, moving vehicles, combinations, envelopes, frequencies and buckling.
//!
//! A [`LinearAnalysis`] lists what is wanted of a [`Model`], and gets all of it from one
//! factorisation. Every material is taken with its initial stiffness, and stages play no part.
//!
//! ```
//! use ferrocrete_elements::{Component::{X, Y}, Vector, beam::{Beam, Profile}};
//! use ferrocrete_materials::elastic::Elastic;
//! use ferrocrete_model::linear::{LinearAnalysis, LoadCase, Route, Spacing, Vehicle};
//! use ferrocrete_model::{Load, Mesh, Model, Monitor, Patch, Support, xy};
//!
//! let (start, end) = (xy(0.0, 0.0), xy(10.0, 0.0));
//! let mut model = Model::new(Mesh::from_patch("span", &Patch::member(start, end, 4)?)?);
//! let beam = Beam::elastic(Profile::rectangle(0.4, 0.8)?).planar();
//! model.add_part("span", "span", beam, Elastic::new(30e6, 0.2)?)?;
//! model.add_support(Support::fixed(start, [X, Y]));
//! model.add_support(Support::fixed(end, [Y]));
//! model.add_monitor(Monitor::section_force("moment", "span", xy(5.0, 0.0), "Mz"));
//!
//! let route = Route::through([start, end]).with_spacing(Spacing::Distance(0.5));
//! let results = LinearAnalysis::new()
//!     .with_case(LoadCase::new("dead").with_load(Load::line("span", Vector::y() * -8.0)))
//!     .with_vehicle(Vehicle::new("axle", route).with_axle(0.0, 100.0))
//!     .with_combination("ultimate", [("dead", 1.35), ("axle", 1.5)])
//!     .with_envelope("design", ["ultimate"])
//!     .run(&model)?;
//! let moment = results.envelopes()[0].monitors[0];
//! assert!((moment.largest - (1.35 * 100.0 + 1.5 * 250.0)).abs() < 1e-6);
//! assert_eq!(results.cases()[moment.largest_in].name, "ultimate (axle at 5)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod envelope;
mod materials;
mod modes;
mod monitors;
mod plan;
mod recovery;
mod results;
mod route;
mod run;
mod solution;
mod vehicle;

use std::sync::Arc;

pub use envelope::{Envelope, Extremes, SectionExtremes, StressExtremes};
use ferrocrete_solvers::LinearSolver;
pub use modes::{Buckling, Mode};
pub use results::{Case, LinearResults};
pub use route::{Route, Spacing};
pub use vehicle::Vehicle;

#[cfg(doc)]
use crate::Model;
use crate::{Direction, Load, Target, assembly::MakeSolver};

/// Loads that act together, and alone.
#[derive(Debug, Clone)]
pub struct LoadCase {
    name: String,
    number: Option<usize>,
    loads: Vec<Load>,
}

impl LoadCase {
    /// A case with no loads yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), number: None, loads: Vec::new() }
    }

    /// Adds a load. What a displacement moves is held in all other cases, and it may be a support.
    pub fn with_load(mut self, load: Load) -> Self {
        self.loads.push(load);
        self
    }

    /// Sets its number, which otherwise follows the highest so far. Cases and positions of
    /// vehicles that have one number act together.
    pub fn with_number(self, number: usize) -> Self {
        Self { number: Some(number), ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The loads.
    pub fn loads(&self) -> &[Load] {
        &self.loads
    }
}

/// The cases, combinations, envelopes and modes that are wanted of a model.
///
/// It is only a description, which [`run`](Self::run) checks as a whole.
#[derive(Debug, Clone, Default)]
pub struct LinearAnalysis {
    cases: Vec<LoadCase>,
    prescribed: Vec<Load>,
    vehicles: Vec<Vehicle>,
    combinations: Vec<(String, Vec<(String, f64)>)>,
    envelopes: Vec<(String, Vec<String>)>,
    frequencies: Option<usize>,
    buckling: Vec<(String, usize)>,
    linear_solver: Option<MakeSolver>,
}

impl LinearAnalysis {
    /// An analysis that asks for nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a load case.
    pub fn with_case(mut self, case: LoadCase) -> Self {
        self.cases.push(case);
        self
    }

    /// Prescribes a displacement or rotation in every case that does not give its own there.
    pub fn with_prescribed(
        mut self,
        target: impl Into<Target>,
        direction: impl Into<Direction>,
        value: f64,
    ) -> Self {
        self.prescribed.push(Load::displacement(target, direction, value));
        self
    }

    /// Adds a load case for each stopping position of a vehicle.
    pub fn with_vehicle(mut self, vehicle: Vehicle) -> Self {
        self.vehicles.push(vehicle);
        self
    }

    /// Adds a sum of cases, vehicles and earlier combinations, each with its factor.
    ///
    /// With a vehicle it stands for one sum for each position, and with several vehicles for one
    /// for each choice of their positions.
    pub fn with_combination<S: Into<String>>(
        mut self,
        name: impl Into<String>,
        factors: impl IntoIterator<Item = (S, f64)>,
    ) -> Self {
        let factors = factors.into_iter().map(|(name, factor)| (name.into(), factor));
        self.combinations.push((name.into(), factors.collect()));
        self
    }

    /// Asks for the extremes of every result over some cases, vehicles and combinations. If none
    /// is asked for, there is one envelope over all of them.
    pub fn with_envelope<S: Into<String>>(
        mut self,
        name: impl Into<String>,
        of: impl IntoIterator<Item = S>,
    ) -> Self {
        self.envelopes.push((name.into(), of.into_iter().map(Into::into).collect()));
        self
    }

    /// Asks for this many of the lowest natural frequencies. Materials need a density.
    pub fn with_frequencies(self, count: usize) -> Self {
        Self { frequencies: Some(count), ..self }
    }

    /// Asks for this many of the lowest factors on a case or combination at which the structure
    /// buckles.
    pub fn with_buckling(mut self, case: impl Into<String>, count: usize) -> Self {
        self.buckling.push((case.into(), count));
        self
    }

    /// Solves the cases with this solver, one by one. Frequencies and buckling work on the factor
    /// of the built-in one, so an analysis that asks for them keeps that, and warns.
    pub fn with_linear_solver<L: LinearSolver + 'static>(
        self,
        make: impl Fn() -> L + Send + Sync + 'static,
    ) -> Self {
        Self { linear_solver: Some(MakeSolver(Arc::new(move || Box::new(make())))), ..self }
    }

    /// The load cases, without those of vehicles.
    pub fn cases(&self) -> &[LoadCase] {
        &self.cases
    }

    /// The displacements that are prescribed in every case.
    pub fn prescribed(&self) -> &[Load] {
        &self.prescribed
    }

    /// The vehicles.
    pub fn vehicles(&self) -> &[Vehicle] {
        &self.vehicles
    }

    /// The vehicles, to change one.
    pub fn vehicles_mut(&mut self) -> &mut [Vehicle] {
        &mut self.vehicles
    }

    /// The name of each combination, with the names and factors of its terms.
    pub fn combinations(&self) -> &[(String, Vec<(String, f64)>)] {
        &self.combinations
    }
}
