//! `ferrocrete pull-out`: the bond of one bar, its fit to a test, and its anchorage.

use std::path::PathBuf;

use ferrocrete::io::{PullOutResults, output::OutputFolder};

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// The pull-out file
    #[arg(value_name = "PULL-OUT.toml")]
    file: PathBuf,
    /// The folder for the results. It is created if need be, and earlier results are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let results = PullOutResults::from_file(&arguments.file).map_err(Failure::bad_input)?;
    let folder =
        OutputFolder::create(&arguments.out, &PullOutResults::FILES).map_err(Failure::bad_input)?;
    results.write(folder).map_err(Failure::incomplete)?;

    let mut lines = results.key_figures();
    lines.extend(results.warnings().into_iter().map(|warning| ("Warning", warning)));
    console::print_summary(results.title(), lines, &arguments.out)
}
