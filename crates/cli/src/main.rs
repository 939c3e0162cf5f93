//! The `ferrocrete` command: arguments, progress and printing. Each subcommand has a file.

mod console;
mod design;
mod failure;
#[cfg(target_os = "linux")]
mod huge_pages;
mod mesh;
mod predict;
mod pull_out;
mod run;
mod schema;
mod section;
mod study;

use std::{num::NonZeroUsize, process::ExitCode};

use clap::{Parser, Subcommand};
use failure::Failure;
use ferrocrete::{io::input::Inputs, solvers::threads};

/// Nonlinear finite element analysis of reinforced concrete, with every step in equilibrium.
#[derive(Parser)]
#[command(
    name = "ferrocrete",
    version,
    after_help = "Exit status: 0 done, 1 not completed, 2 bad input."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The number of threads; by default, one for each core. Results do not depend on it
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Analyse a model file, and write its results to a folder
    Run(run::Arguments),
    /// Find the design resistance of a model file, under its safety format
    Design(design::Arguments),
    /// Analyse a cross-section, and write its results to a folder
    Section(section::Arguments),
    /// Pull out one bar, fit its bond curve to a test, and find anchorage lengths
    PullOut(pull_out::Arguments),
    /// Print the JSON Schema of a kind of file, for an editor
    Schema(schema::Arguments),
    /// Check a mesh file, and print its counts and sets as JSON
    Mesh(mesh::Arguments),
    /// Analyse every member in a table to failure, and print the capacities as CSV
    Predict(predict::Arguments),
    /// Analyse many variants of a model: sweeps, tables, load combinations, Monte Carlo
    Study(study::Arguments),
}

fn main() -> ExitCode {
    // No command can replace a file that it has read.
    match Inputs::of(|| execute(Arguments::parse())).0 {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console::complain(&format!("error: {failure}"));
            failure.status()
        }
    }
}

fn execute(arguments: Arguments) -> Result<(), Failure> {
    let count = arguments.threads.and_then(|count| NonZeroUsize::new(count.into()));
    threads::start(count).map_err(Failure::incomplete)?;
    match arguments.command {
        Command::Run(arguments) => run::execute(&arguments),
        Command::Design(arguments) => design::execute(&arguments),
        Command::PullOut(arguments) => pull_out::execute(&arguments),
        Command::Schema(arguments) => schema::execute(&arguments),
        Command::Section(arguments) => section::execute(&arguments),
        Command::Mesh(arguments) => mesh::execute(&arguments),
        Command::Predict(arguments) => predict::execute(&arguments),
        Command::Study(arguments) => study::execute(&arguments),
    }
}
