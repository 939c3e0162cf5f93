//! `ferrocrete predict`: the capacity of every member in a table.

use std::{ops::ControlFlow, path::PathBuf};

use ferrocrete::{
    codes::safety::{ModelUncertainty, RELIABILITY_INDEX},
    io::{input::InputError, output::Csv},
    predict::{Family, Prediction, Resolution, Specimen, Specimens},
};

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// beams-slender, beams-deep, slabs-punching, walls or beams-frp
    family: Family,
    /// A table with a row for each member
    #[arg(value_name = "TABLE.csv")]
    table: PathBuf,
    /// Divide the size of the elements by F
    #[arg(long, value_name = "F", default_value_t = 1.0, allow_negative_numbers = true)]
    refine: f64,
    /// Multiply the size of the steps by F
    #[arg(long, value_name = "F", default_value_t = 1.0, allow_negative_numbers = true)]
    step_scale: f64,
}

const COLUMNS: [&str; 8] = [
    "series",
    "specimen",
    "predicted",
    "failure",
    "steps",
    "unconverged_steps",
    "seconds",
    "stop_reason",
];

/// What the rows so far have come to.
#[derive(Default)]
struct Tally {
    ratios: Vec<f64>,
    bad: usize,
    incomplete: usize,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let resolution = Resolution::default().with_refinement(arguments.refine);
    let resolution = resolution.map_err(Failure::bad_input)?.with_step_scale(arguments.step_scale);
    let resolution = resolution.map_err(Failure::bad_input)?;
    let specimens = read(arguments).map_err(Failure::bad_input)?;
    let (count, has_ratio) = (specimens.as_slice().len(), specimens.has_measurements());
    console::print(
        Csv::new(COLUMNS.into_iter().chain(has_ratio.then_some("ratio"))).as_str().trim_end(),
    )?;

    let bar = console::progress_bar(count as u64).with_finish(indicatif::ProgressFinish::AndClear);
    let (mut tally, mut written) = (Tally::default(), Ok(true));
    specimens.predict(&resolution, |specimen, outcome| {
        written = bar.suspend(|| {
            console::offer(tally.row(specimen, outcome, has_ratio).as_str().trim_end())
        });
        bar.inc(1);
        if matches!(written, Ok(true)) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    drop(bar);
    written?;
    tally.conclude(count)
}

/// The specimens, after the warnings about their table.
fn read(Arguments { family, table, .. }: &Arguments) -> Result<Specimens, InputError> {
    let specimens = Specimens::read(*family, table)?;
    for warning in specimens.warnings() {
        console::complain(&format!("warning: {warning}"));
    }
    if specimens.as_slice().is_empty() {
        return Err(InputError::new(table.display(), "has no rows below its header"));
    }
    Ok(specimens)
}

impl Tally {
    /// The row of output, after any complaint about it.
    fn row(
        &mut self,
        specimen: &Specimen,
        outcome: Result<Prediction, InputError>,
        has_ratio: bool,
    ) -> Csv {
        let mut row = Csv::default();
        row.text(specimen.series()).text(specimen.name());
        let ratio = match outcome {
            Ok(found) => {
                row.number(found.capacity).text(&found.failure_mode.to_string());
                row.count(found.steps).count(found.unconverged_steps);
                row.number((found.seconds * 1e3).round() / 1e3).text(found.stop_reason.keyword());
                for warning in &found.warnings {
                    console::complain(&format!("warning: {}", specimen.inputs().blame(warning)));
                }
                if !found.stop_reason.is_success() {
                    self.incomplete += 1;
                    console::complain(&format!(
                        "warning: {}",
                        specimen.inputs().blame(&found.stop_reason)
                    ));
                }
                let measured = specimen.measured().unwrap_or_else(|error| self.refuse(&error));
                measured.map(|measured| measured / found.capacity)
            }
            Err(error) => {
                row.text("").text("").text("").text("").text("").text("bad_input");
                self.refuse(&error)
            }
        };
        self.ratios.extend(ratio);
        if has_ratio {
            row.number(ratio.unwrap_or(f64::NAN));
        }
        row
    }

    fn refuse(&mut self, error: &InputError) -> Option<f64> {
        self.bad += 1;
        console::complain(&format!("error: {error}"));
        None
    }

    fn conclude(&self, count: usize) -> Result<(), Failure> {
        if let Ok(sample) = ModelUncertainty::from_sample(&self.ratios) {
            let factor = sample.model_factor(RELIABILITY_INDEX).map_err(Failure::incomplete)?;
            let lowest = self.ratios.iter().copied().fold(f64::INFINITY, f64::min);
            console::complain(&format!(
                "test / predicted on {} rows: mean {:.3}, CoV {:.3}, model factor {factor:.2}, \
                 lowest {lowest:.3}",
                self.ratios.len(),
                sample.mean(),
                sample.variation()
            ));
        }
        match (self.bad, self.incomplete) {
            (0, 0) => Ok(()),
            (0, rows) => {
                Err(Failure::incomplete(format!("{rows} of {count} analyses ended early")))
            }
            (rows, _) => Err(Failure::bad_input(format!("{rows} of {count} rows are bad"))),
        }
    }
}
