//! `ferrocrete-mpi run`: the analysis of a model file, on MUMPS.

use std::{
    io::{stderr, stdout},
    path::PathBuf,
};

use ferrocrete::{
    io::{ModelFile, Recorder, input::Inputs, peak_label},
    model::{Analysis, linear::LinearAnalysis},
};
use ferrocrete_mpi::{Mumps, World};

use crate::{Failure, Folder, bad_input, incomplete, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file, which only rank 0 reads
    #[arg(value_name = "MODEL.toml")]
    model: PathBuf,
    #[command(flatten)]
    folder: Folder,
    /// Write a .vtu file every N steps, at the peak and at the end. With 0, write none
    #[arg(long, value_name = "N")]
    vtu_every: Option<usize>,
    /// Renew DIR/checkpoint every N steps, in place of every minute. With 0, write none
    #[arg(long, value_name = "N")]
    checkpoint_every: Option<usize>,
}

pub fn execute(world: &World, arguments: &Arguments) -> Result<(), Failure> {
    let outcome = world.with_mumps(|mumps| {
        let file = ModelFile::read(&arguments.model).map_err(bad_input)?;
        file.warnings().iter().for_each(|warning| say(stderr(), format!("warning: {warning}")));
        match file.linear_analysis() {
            Some(_) if !file.model().stages().is_empty() => Err(bad_input(format!(
                "{}: it has both stages and load cases. On ranks, run them from two files",
                arguments.model.display()
            ))),
            Some(analysis) => load_cases(mumps, &file, analysis, arguments),
            None => stages(mumps, &file, arguments),
        }
    });
    outcome.map_err(incomplete)?.unwrap_or(Ok(()))
}

fn stages(mumps: &Mumps, file: &ModelFile, arguments: &Arguments) -> Result<(), Failure> {
    let model = mumps.in_model(file.model().clone());
    let path = Recorder::checkpoint_path(&arguments.folder.out);
    let (mut analysis, recorder) = if arguments.folder.resume && path.exists() {
        let refuse = |error| bad_input(format!("{}: {error}", path.display()));
        let checkpoint = Inputs::read_checkpoint(&path).map_err(refuse)?;
        let analysis = Analysis::resume(&model, &checkpoint).map_err(refuse)?;
        say(stderr(), format!("note: going on from step {}", analysis.steps().len()));
        (analysis, recorder(file, arguments)?.continuing(&checkpoint))
    } else {
        let analysis = Analysis::new(&model).map_err(|error| bad_input(file.locate(&error)))?;
        (analysis, recorder(file, arguments)?.afresh())
    };
    let mut recorder = recorder.map_err(incomplete)?;
    let units = file.notes().units.of_curve(analysis.curve_quantities());
    while let Some(step) = analysis.step() {
        let (load, length) = (units.show_force(step.load), units.show_length(step.displacement));
        say(stderr(), format!("step {}: {load} at {length}", step.number));
        recorder.record(&analysis).map_err(incomplete)?;
    }
    let results = recorder.finish(analysis).map_err(incomplete)?;
    results.warnings().iter().for_each(|warning| say(stderr(), format!("warning: {warning}")));
    say(stdout(), format!("{}: {}", peak_label(&results), units.show_force(results.peak_load())));
    name_the_report(arguments);
    if results.stop_reason().is_success() { Ok(()) } else { Err(incomplete(results.stop_reason())) }
}

fn load_cases(
    mumps: &Mumps,
    file: &ModelFile,
    analysis: &LinearAnalysis,
    arguments: &Arguments,
) -> Result<(), Failure> {
    let (recorder, mumps) = (recorder(file, arguments)?, mumps.clone());
    let analysis = analysis.clone().with_linear_solver(move || mumps.positive_definite());
    let results = analysis.run(file.model()).map_err(|error| bad_input(file.locate(&error)))?;
    recorder.write_linear(&results, arguments.vtu_every.unwrap_or(0)).map_err(incomplete)?;
    results.warnings().iter().for_each(|warning| say(stderr(), format!("warning: {warning}")));
    name_the_report(arguments);
    let unbalanced = results.cases().iter().find(|case| !case.is_converged());
    unbalanced
        .map_or(Ok(()), |case| Err(incomplete(format!("{:?} is not in equilibrium", case.name))))
}

fn recorder(file: &ModelFile, arguments: &Arguments) -> Result<Recorder, Failure> {
    let recorder = Recorder::new(&arguments.folder.out).map_err(bad_input)?;
    let recorder = recorder.with_notes(file.notes().clone());
    let recorder = arguments.vtu_every.into_iter().fold(recorder, Recorder::with_vtu_every);
    Ok(arguments.checkpoint_every.into_iter().fold(recorder, Recorder::with_checkpoint_every))
}

fn name_the_report(arguments: &Arguments) {
    say(stdout(), format!("Report: {}", arguments.folder.out.join("report.html").display()));
}
