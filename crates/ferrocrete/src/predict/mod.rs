//! The capacity of every member in a table, each by a full nonlinear analysis.
//!
//! ```
//! use ferrocrete::predict::{Family, Specimens};
//!
//! let table = "specimen;b_mm;d_mm;a_mm;As_mm2;fc_MPa\nOA1;305;461;1830;2400;22,6\n";
//! let specimens = Specimens::parse(Family::SlenderBeams, "table.csv", table)?;
//! let shear = specimens.as_slice()[0].predict(&Default::default())?.capacity;
//! assert!((shear / 165.5 - 1.0).abs() < 0.2); // the test of Vecchio and Shim (2004)
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod family;

use std::{ops::ControlFlow, path::Path, time::Instant};

pub use family::Family;

use crate::{
    io::{
        input::InputError,
        table::{Row, Table},
    },
    jobs::for_each_in_order,
    materials::require,
    members::{self, MemberError},
    model::{FailureMode, Model, StopReason},
    safety::BuildError,
    solvers::{SettingError, Steps},
};

/// How fine the mesh and the steps are, beside the defaults.
#[derive(Debug, Clone)]
pub struct Resolution {
    refinement: f64,
    steps: Steps,
}

impl Default for Resolution {
    fn default() -> Self {
        Self { refinement: 1.0, steps: Steps::automatic() }
    }
}

impl Resolution {
    /// Divides the size of the elements by this factor.
    ///
    /// # Errors
    /// Unless it is from 0.25 to 16.
    pub fn with_refinement(self, factor: f64) -> Result<Self, MemberError> {
        Ok(Self { refinement: members::refinement(factor)?, ..self })
    }

    /// Multiplies the size of the steps by this factor.
    ///
    /// # Errors
    /// Unless it is from 0.01 to 100.
    pub fn with_step_scale(self, factor: f64) -> Result<Self, SettingError> {
        Ok(Self { steps: Steps::scaled(factor)?, ..self })
    }
}

/// The rows of a table of members.
#[derive(Debug, Clone)]
pub struct Specimens {
    rows: Vec<Specimen>,
    has_measurements: bool,
    warnings: Vec<String>,
}

/// One row of a table.
#[derive(Debug, Clone)]
pub struct Specimen {
    family: Family,
    /// The columns that describe the member, and no others.
    inputs: Row,
    /// Its names, and the result of its test.
    labels: Row,
}

/// What the analysis of a member found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Prediction {
    /// The largest load, as the quantity and in the unit of [`Family::measured_column`].
    pub capacity: f64,
    /// How the member failed.
    pub failure_mode: FailureMode,
    /// Why the analysis ended. Unless that is a success, the capacity is only a lower bound.
    pub stop_reason: StopReason,
    /// The number of steps.
    pub steps: usize,
    /// How many of them are not in equilibrium.
    pub unconverged_steps: usize,
    /// The time taken.
    pub seconds: f64,
    /// What is in doubt about the member, such as a concrete below 12 MPa.
    pub warnings: Vec<String>,
}

const NAMES: [&str; 2] = ["series", "specimen"];

impl Specimens {
    /// Reads a table, as [`Table::read`] does. Bad rows are kept, and fail when they are used.
    ///
    /// # Errors
    /// If the file cannot be read, or lacks one of the [`Family::columns`].
    pub fn read(family: Family, path: impl AsRef<Path>) -> Result<Self, InputError> {
        Ok(Self::of(family, &Table::read(path, family.columns())?))
    }

    /// The same from the text of a table. `file` names it in errors.
    ///
    /// # Errors
    /// If it lacks one of the [`Family::columns`].
    pub fn parse(family: Family, file: &str, text: &str) -> Result<Self, InputError> {
        Ok(Self::of(family, &Table::parse(file, text, family.columns())?))
    }

    fn of(family: Family, table: &Table) -> Self {
        let specimen = |row: &Row| Specimen {
            family,
            inputs: row.only(family.columns()),
            labels: row.only(&[NAMES[0], NAMES[1], family.measured_column()]),
        };
        let has_measurements = table.has_column(family.measured_column());
        let rows = table.rows().iter().map(specimen).collect();
        Self { rows, has_measurements, warnings: table.warnings().to_vec() }
    }

    /// What was guessed or left out in reading the table.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The rows, in order.
    pub fn as_slice(&self) -> &[Specimen] {
        &self.rows
    }

    /// Whether the table has the [`Family::measured_column`].
    pub fn has_measurements(&self) -> bool {
        self.has_measurements
    }

    /// Analyses the rows in parallel, and hands each outcome to `receive` in the table's order,
    /// as soon as it can. A bad row does not stop the others; `receive` can.
    pub fn predict(
        &self,
        resolution: &Resolution,
        mut receive: impl FnMut(&Specimen, Result<Prediction, InputError>) -> ControlFlow<()>,
    ) {
        let analyse = |index: usize| self.rows[index].predict(resolution);
        for_each_in_order(self.rows.len(), analyse, |index, outcome| {
            receive(&self.rows[index], outcome)
        });
    }
}

impl Specimen {
    /// The line of the file, counted from 1.
    pub fn line(&self) -> usize {
        self.inputs.line()
    }

    /// The name of its series, or an empty text.
    pub fn series(&self) -> &str {
        self.labels.text(NAMES[0])
    }

    /// Its own name, or an empty text.
    pub fn name(&self) -> &str {
        self.labels.text(NAMES[1])
    }

    /// The cells that describe the member.
    pub fn inputs(&self) -> &Row {
        &self.inputs
    }

    /// The result of its test, if the table has one.
    ///
    /// # Errors
    /// If the cell holds something else than a positive number.
    pub fn measured(&self) -> Result<Option<f64>, InputError> {
        let column = self.family.measured_column();
        let value =
            self.labels.optional_number(column).map_err(|error| self.inputs.blame(error))?;
        let checked = value.map(|value| require::positive(column, value)).transpose();
        checked.map_err(|error| self.inputs.blame(error))
    }

    /// Its model, to run, edit or report on.
    ///
    /// # Errors
    /// If a cell is no number, is out of range, or does not fit the others.
    pub fn model(&self, resolution: &Resolution) -> Result<Model, InputError> {
        self.built(resolution).map(|built| built.model).map_err(|error| self.inputs.blame(error))
    }

    /// Analyses it to failure.
    ///
    /// # Errors
    /// As for [`model`](Self::model), and if it fails under its held loads.
    pub fn predict(&self, resolution: &Resolution) -> Result<Prediction, InputError> {
        self.analyse(resolution).map_err(|error| self.inputs.blame(error))
    }

    fn built(&self, resolution: &Resolution) -> Result<family::Built, BuildError> {
        let mut built = self.family.build(&self.inputs, resolution.refinement)?;
        built.model.set_title(format!("{} {}", self.series(), self.name()).trim());
        for stage in built.model.stages_mut() {
            let solver = stage.solver().clone().with_steps(resolution.steps.clone());
            *stage = stage.clone().with_solver(solver);
        }
        Ok(built)
    }

    fn analyse(&self, resolution: &Resolution) -> Result<Prediction, BuildError> {
        let start = Instant::now();
        let family::Built { model, per_load } = self.built(resolution)?;
        let results = model.run()?;
        let last_stage = results.steps().iter().filter(|s| s.stage + 1 == model.stages().len());
        let Some(peak) = last_stage.map(|step| step.load).max_by(f64::total_cmp) else {
            return Err(format!("it fails before it is loaded: {}", results.stop_reason()).into());
        };
        Ok(Prediction {
            capacity: peak * per_load,
            failure_mode: results.failure_mode(),
            stop_reason: results.stop_reason().clone(),
            steps: results.steps().len(),
            unconverged_steps: results.unconverged_steps(),
            warnings: Vec::from_iter(
                model.parts().iter().find_map(|part| part.material.concrete_strengths()?.warning()),
            ),
            seconds: start.elapsed().as_secs_f64(),
        })
    }
}
