//! The `ferrocrete-mpi` command, which `mpirun` starts on every rank. Only rank 0 prints.

#[cfg(feature = "mumps")]
mod run;
mod study;

use std::{
    fmt::Display,
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use clap::{Parser, Subcommand};
use ferrocrete::{
    io::input::Inputs,
    predict::{Family, Resolution, Specimens},
    safety::BuildError,
    studies::Study,
};
use ferrocrete_mpi::World;

/// Ferrocrete on many machines. Start it with mpirun or srun.
#[derive(Parser)]
#[command(version, after_help = "Exit status: 0 done, 1 not completed, 2 bad input.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The number of threads on each rank
    #[arg(long, global = true, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
}

#[derive(Subcommand)]
enum Command {
    /// Analyse one model file, with its factorisations spread over the ranks by MUMPS
    #[cfg(feature = "mumps")]
    Run(run::Arguments),
    /// Spread the cases of a study file over the ranks
    Study {
        /// The study file
        #[arg(value_name = "STUDY.toml")]
        study: PathBuf,
        #[command(flatten)]
        folder: Folder,
    },
    /// Spread the members of a table over the ranks
    Predict {
        /// beams-slender, beams-deep, slabs-punching, walls or beams-frp
        family: Family,
        /// A table with a row for each member
        #[arg(value_name = "TABLE.csv")]
        table: PathBuf,
        /// Divide the size of the elements by F
        #[arg(long, value_name = "F", default_value_t = 1.0)]
        refine: f64,
        /// Multiply the size of the steps by F
        #[arg(long, value_name = "F", default_value_t = 1.0)]
        step_scale: f64,
        #[command(flatten)]
        folder: Folder,
    },
}

#[derive(clap::Args)]
struct Folder {
    /// The folder for the results. It is created if need be, and earlier results are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Go on from the journal or the checkpoint in DIR, if there is one
    #[arg(long)]
    resume: bool,
}

/// An exit status and its message.
struct Failure(u8, String);

fn incomplete(message: impl Display) -> Failure {
    Failure(1, message.to_string())
}

fn bad_input(message: impl Display) -> Failure {
    Failure(2, message.to_string())
}

fn main() -> ExitCode {
    let world = match World::join() {
        Ok(world) => world,
        Err(error) => return conclude(Err(incomplete(error))),
    };
    // The other ranks end with 0, so that the status of the job is that of rank 0.
    match (Arguments::try_parse(), world.rank()) {
        (Ok(arguments), 0) => conclude(Inputs::of(|| execute(&world, arguments)).0),
        (Err(error), 0) => {
            let _ = error.print();
            ExitCode::from(error.exit_code() as u8)
        }
        (arguments, _) => {
            let _ = arguments.map(|arguments| execute(&world, arguments));
            ExitCode::SUCCESS
        }
    }
}

fn execute(world: &World, Arguments { command, threads }: Arguments) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
    world.agree(pool.build_global()).map_err(incomplete)?;
    let (study, folder) = match command {
        #[cfg(feature = "mumps")]
        Command::Run(arguments) => return run::execute(world, &arguments),
        Command::Study { study, folder } => (Study::read(study).map_err(BuildError::from), folder),
        Command::Predict { family, table, refine, step_scale, folder } => {
            let read = || {
                let resolution = Resolution::default().with_refinement(refine)?;
                let resolution = resolution.with_step_scale(step_scale)?;
                Ok(Study::of_specimens(Specimens::read(family, table)?, resolution)?)
            };
            (read(), folder)
        }
    };
    study::execute(world, &world.agree(study).map_err(bad_input)?, threads.into(), &folder)
}

fn conclude(outcome: Result<(), Failure>) -> ExitCode {
    let Err(Failure(status, message)) = outcome else { return ExitCode::SUCCESS };
    say(io::stderr(), format!("error: {message}"));
    status.into()
}

/// Writes a line without control characters, and does not mind a reader that has gone.
fn say(mut stream: impl Write, text: impl Display) {
    let text = text.to_string().replace(|letter: char| letter.is_control() && letter != '\n', " ");
    let _ = writeln!(stream, "{text}");
}
