//! `ferrocrete design`: the design resistance of a model file, under its safety format.

use std::path::PathBuf;

use ferrocrete::{
    io::{DesignSummary, ModelFile, Recorder, output::OutputFolder},
    safety::{self, Materials},
};

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file, with a table [safety]
    #[arg(value_name = "MODEL.toml")]
    model: PathBuf,
    /// The folder for the results. Each analysis gets a folder in it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write a .vtu file every N steps, at the peak and at the end. With 0, write none
    #[arg(long, value_name = "N", default_value_t = 1)]
    vtu_every: usize,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let file = ModelFile::read(&arguments.model).map_err(Failure::bad_input)?;
    let Some(format) = file.safety_format() else {
        return Err(Failure::bad_input(format!(
            "{}: name a safety format, as in `safety = \"ecov\"`",
            arguments.model.display()
        )));
    };
    // Bad input shows before the first analysis, and not after it.
    let quantities = file.analysis().map_err(Failure::bad_input)?.curve_quantities();
    let mut warnings = Vec::new();
    for values in format.analyses() {
        let changed = Materials::new(values).file(&file).map_err(Failure::bad_input)?;
        warnings = changed.warnings().to_vec();
        let own = arguments.out.join(DesignSummary::folder(values));
        Recorder::check_folder(own).map_err(Failure::bad_input)?;
    }
    let folder =
        OutputFolder::create(&arguments.out, &DesignSummary::FILES).map_err(Failure::bad_input)?;

    let design = safety::design_resistance_by(format, |materials| {
        let (changed, name) = (materials.file(&file)?, materials.values().name());
        let results = Recorder::new(arguments.out.join(DesignSummary::folder(materials.values())))?
            .with_notes(changed.notes().clone())
            .with_vtu_every(arguments.vtu_every)
            .with_checkpoint_every(0)
            .run(changed.analysis()?)?;
        // Those of the file are the same in every analysis, and are listed once.
        let own = results.warnings().iter().filter(|text| !changed.warnings().contains(text));
        warnings.extend(own.map(|text| format!("{name} values: {text}")));
        Ok(results)
    });
    let summary = DesignSummary::new(&file, format, design.map_err(Failure::incomplete)?, warnings);
    let summary = summary.of_curve(quantities);
    summary.write(folder).map_err(Failure::incomplete)?;

    let mut lines = summary.key_figures();
    lines.extend(summary.warnings().iter().map(|warning| ("Warning", warning.clone())));
    console::print_summary(file.model().title(), lines, &arguments.out)
}
