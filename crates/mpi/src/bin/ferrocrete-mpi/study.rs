//! `ferrocrete-mpi study` and `predict`.

use std::io::{stderr, stdout};

use ferrocrete::studies::{Status, Study, StudyFolder};
use ferrocrete_mpi::{Ranks, World};

use crate::{Failure, Folder, bad_input, incomplete, say};

pub fn execute(world: &World, study: &Study, threads: usize, to: &Folder) -> Result<(), Failure> {
    let outcome = world.with_ranks(study, threads, |ranks| lead(ranks, study, to));
    outcome.map_err(bad_input)?.unwrap_or(Ok(()))
}

fn lead(ranks: &Ranks, study: &Study, Folder { out, resume }: &Folder) -> Result<(), Failure> {
    for warning in study.warnings() {
        say(stderr(), format!("warning: {warning}"));
    }
    let open = if *resume { StudyFolder::resume } else { StudyFolder::afresh };
    let folder = open(study, out).map_err(bad_input)?;
    if *resume {
        let (finished, count) = (folder.finished(), study.plan().count());
        say(stderr(), format!("note: the journal has {finished} of {count} cases"));
    }
    // A batch job has no terminal for a progress bar, but its log can be followed.
    let results = folder.run(ranks, |case, outcome| {
        let ending = if outcome.status == Status::Done { "done" } else { &outcome.problem };
        say(stderr(), format!("case {} ({case}): {ending}", case.index() + 1));
    });
    let results = results.map_err(incomplete)?;
    say(stdout(), format!("{results}\nReport: {}", out.join("report.html").display()));
    let failure = if results.count(Status::BadInput) > 0 { bad_input } else { incomplete };
    results.shortfall().map(failure).map_or(Ok(()), Err)
}
