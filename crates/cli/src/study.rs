//! `ferrocrete study`: the cases of a study file.

use std::path::PathBuf;

use ferrocrete::studies::{Status, Study, StudyFolder, Threads};

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// The study file
    #[arg(value_name = "STUDY.toml")]
    study: PathBuf,
    /// The folder for the journal and the results. It is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Analyse only the cases that DIR/journal lacks
    #[arg(long)]
    resume: bool,
}

pub fn execute(Arguments { study, out, resume }: &Arguments) -> Result<(), Failure> {
    let study = Study::read(study).map_err(Failure::bad_input)?;
    for warning in study.warnings() {
        console::complain(&format!("warning: {warning}"));
    }
    let folder =
        if *resume { StudyFolder::resume(&study, out) } else { StudyFolder::afresh(&study, out) };
    let folder = folder.map_err(Failure::bad_input)?;
    let (finished, count) = (folder.finished(), study.plan().count());
    if *resume {
        console::complain(&format!("note: the journal has {finished} of {count} cases"));
    }
    let bar = console::progress_bar(count as u64)
        .with_finish(indicatif::ProgressFinish::AndClear)
        .with_position(finished as u64);
    let results = folder.run(&Threads, |case, outcome| {
        if outcome.status != Status::Done {
            let text = format!("warning: case {} ({case}): {}", case.index() + 1, outcome.problem);
            bar.suspend(|| console::complain(&text));
        }
        bar.inc(1);
        bar.set_message(format!("{} of {count} cases", bar.position()));
    });
    drop(bar);
    let results = results.map_err(Failure::incomplete)?;
    console::print(&format!("{results}\nReport: {}", out.join("report.html").display()))?;
    match results.shortfall() {
        Some(text) if results.count(Status::BadInput) > 0 => Err(Failure::bad_input(text)),
        Some(text) => Err(Failure::incomplete(text)),
        None => Ok(()),
    }
}
