//! `ferrocrete run`: the analysis of a model file.

mod linear;

use std::{
    ops::ControlFlow,
    path::PathBuf,
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, Instant},
};

use ferrocrete::{
    io::{ModelFile, Notes, Recorder, Units, input::Inputs, output::significant, peak_label},
    model::{Analysis, Checkpoint, CheckpointError, Results, StepResult, StopReason},
    solvers::{Iteration, Observer},
};

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file
    #[arg(value_name = "MODEL.toml")]
    model: PathBuf,
    /// The folder for the results. It is created if need be, and earlier results are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write a .vtu file every N steps, at the peak and at the end. With 0, write none.
    /// The default is every step, but no position of a vehicle
    #[arg(long, value_name = "N")]
    vtu_every: Option<usize>,
    /// Renew DIR/checkpoint every N steps, in place of every minute. With 0, write none
    #[arg(long, value_name = "N")]
    checkpoint_every: Option<usize>,
    /// Go on from DIR/checkpoint if there is one, or with --resume=FILE from that file
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    resume: Option<Option<PathBuf>>,
}

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let start = Instant::now();
    let file = ModelFile::read(&arguments.model).map_err(Failure::bad_input)?;
    for warning in file.warnings() {
        console::complain(&format!("warning: {warning}"));
    }
    if file.safety_format().is_some() {
        console::complain(
            "note: this runs the file as written; `ferrocrete design` applies `safety`",
        );
    }
    if let Some(linear) = file.linear_analysis().filter(|_| file.model().stages().is_empty()) {
        return linear::execute(&file, linear, &arguments.out, arguments, start);
    }
    let (mut analysis, checkpoint) = begin(&file, arguments)?;
    if let Some(linear) = file.linear_analysis() {
        Recorder::check_folder(&arguments.out).map_err(Failure::bad_input)?;
        linear::execute(&file, linear, &arguments.out.join("linear"), arguments, start)?;
    }
    let mut recorder = Recorder::new(&arguments.out)
        .map_err(Failure::bad_input)?
        .with_notes(file.notes().clone())
        .with_vtu_every(arguments.vtu_every.unwrap_or(1));
    if let Some(steps) = arguments.checkpoint_every {
        recorder = recorder.with_checkpoint_every(steps);
    }
    recorder = match checkpoint {
        Some(checkpoint) => {
            console::complain(&format!("note: going on from step {}", analysis.steps().len()));
            recorder.continuing(&checkpoint)
        }
        None => recorder.afresh(),
    }
    .map_err(Failure::incomplete)?;
    catch_interrupts();
    follow(&mut analysis, &mut recorder, &file.notes().units)?;
    let results = recorder.finish(analysis).map_err(Failure::incomplete)?;

    let lines = summary(&results, file.notes(), start.elapsed());
    console::print_summary(results.model().title(), lines, &arguments.out)?;
    match results.stop_reason() {
        reason if reason.is_success() => Ok(()),
        reason @ StopReason::Stopped if arguments.checkpoint_every != Some(0) => {
            Err(Failure::incomplete(format!("{reason}. Add --resume to go on")))
        }
        reason => Err(Failure::incomplete(reason)),
    }
}

/// The analysis, and the checkpoint that it goes on from, if any.
fn begin(
    file: &ModelFile,
    arguments: &Arguments,
) -> Result<(Analysis, Option<Checkpoint>), Failure> {
    let usual = Recorder::checkpoint_path(&arguments.out);
    let path = match &arguments.resume {
        Some(Some(path)) => path,
        Some(None) if usual.exists() => &usual,
        absent => {
            if absent.is_some() {
                console::complain(&format!(
                    "note: there is no {}, so the analysis starts from its beginning",
                    usual.display()
                ));
            }
            return Ok((file.analysis().map_err(Failure::bad_input)?, None));
        }
    };
    let resumed = Inputs::read_checkpoint(path).and_then(|checkpoint| {
        Ok((Analysis::resume(file.model(), &checkpoint)?, Some(checkpoint)))
    });
    resumed.map_err(|error| match error {
        CheckpointError::Model(error) => Failure::bad_input(file.locate(&error)),
        other => Failure::bad_input(format!("{}: {other}", path.display())),
    })
}

/// Stops the analysis at its next iteration or step after Ctrl-C.
struct Interrupt;

impl Interrupt {
    fn check() -> ControlFlow<()> {
        if IS_INTERRUPTED.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Observer<StepResult> for Interrupt {
    fn iteration(&mut self, _: &Iteration) -> ControlFlow<()> {
        Self::check()
    }

    fn step(&mut self, _: &StepResult) -> ControlFlow<()> {
        Self::check()
    }
}

/// Lets a first Ctrl-C end the analysis at its last step, and a second end the process.
fn catch_interrupts() {
    const INTERRUPTED_STATUS: i32 = 130;
    // Without a handler Ctrl-C ends the process at once, which leaves earlier results whole.
    let _ = ctrlc::set_handler(|| {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED_STATUS);
        }
        console::complain(
            "\nStopping at the last step. Press Ctrl-C again to leave without results.",
        );
    });
}

/// Takes and records all steps, behind a progress bar that is cleared at the end.
fn follow(analysis: &mut Analysis, recorder: &mut Recorder, units: &Units) -> Result<(), Failure> {
    const TICKS_PER_STAGE: f64 = 1000.0;
    let bar =
        console::progress_bar(TICKS_PER_STAGE as u64 * analysis.model().stages().len() as u64)
            .with_finish(indicatif::ProgressFinish::AndClear)
            .with_message(format!("{} unknowns", analysis.dofs()));
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(500));
    }
    let units = units.of_curve(analysis.curve_quantities());
    while let Some(step) = analysis.step_with(&mut Interrupt) {
        bar.set_position((TICKS_PER_STAGE * (step.stage as f64 + step.progress)) as u64);
        let (load, displacement) =
            (units.show_force(step.load), units.show_length(step.displacement));
        bar.set_message(format!("step {}: {load} at {displacement}", step.number));
        recorder.record(analysis).map_err(Failure::incomplete)?;
    }
    Ok(())
}

/// The label and the text of each line.
fn summary(results: &Results, notes: &Notes, time: Duration) -> Vec<(&'static str, String)> {
    let units = notes.units.of_curve(results.curve_quantities());
    let mut lines = Vec::new();
    if let Some(peak) = results.peak() {
        let (load, displacement) =
            (units.show_force(results.peak_load()), units.show_length(peak.displacement));
        lines.push((peak_label(results), format!("{load} at {displacement}")));
    }
    if let Some(measured) = notes.reference.peak_load {
        let ratio = results.peak_load() / measured;
        let text = format!("{} (predicted / measured = {ratio:.2})", units.show_force(measured));
        lines.push(("Measured peak load", text));
    }
    lines.push(("Failure mode", results.failure_mode().to_string()));
    lines.extend(results.broken_bars().iter().map(|bar| ("Broken bar", bar.to_string())));
    let stop = results.stop_reason();
    lines.push((
        "Stopped",
        if stop.is_success() { stop.to_string() } else { "before the end".into() },
    ));
    let effort = format!(
        "{} ({} unconverged), {} iterations, {} unknowns, {:.1} s",
        results.steps().len(),
        results.unconverged_steps(),
        results.iterations(),
        results.dofs(),
        time.as_secs_f64()
    );
    lines.push(("Steps", effort));
    for name in results.model().monitors().iter().map(|monitor| monitor.name()) {
        lines.extend(
            results
                .monitor(name)
                .map(|value| ("Monitor", format!("{name} = {}", significant(value, 6)))),
        );
    }
    lines.extend(results.warnings().iter().map(|warning| ("Warning", warning.clone())));
    lines
}
