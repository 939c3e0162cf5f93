//! `ferrocrete section`: the analysis of a cross-section.

use std::path::PathBuf;

use ferrocrete::io::{
    output::OutputFolder,
    section::{SectionFile, SectionResults},
};

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// The section file
    #[arg(value_name = "SECTION.toml")]
    section: PathBuf,
    /// The folder for the results. It is created if need be, and earlier results are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let file = SectionFile::read(&arguments.section).map_err(Failure::bad_input)?;
    let folder =
        OutputFolder::create(&arguments.out, &SectionResults::FILES).map_err(Failure::bad_input)?;
    let results = file.analyse();
    results.write(folder).map_err(Failure::incomplete)?;

    let mut figures = results.key_figures();
    figures.extend(results.warnings().iter().map(|warning| ("Warning", warning.clone())));
    console::print_summary(file.title(), figures, &arguments.out)?;
    let errors: Vec<String> = results.errors().iter().map(ToString::to_string).collect();
    if errors.is_empty() { Ok(()) } else { Err(Failure::incomplete(errors.join("\nerror: "))) }
}
