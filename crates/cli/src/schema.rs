//! `ferrocrete schema`: the JSON Schema of a kind of file.

use ferrocrete::io::schema;

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// The kind of file
    #[arg(value_enum, default_value = "model")]
    kind: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Model,
    Section,
    PullOut,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    console::print(&match arguments.kind {
        Kind::Model => schema::model_file(),
        Kind::Section => schema::section_file(),
        Kind::PullOut => schema::pull_out_file(),
    })
}
