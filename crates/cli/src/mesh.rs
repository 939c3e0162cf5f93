//! `ferrocrete mesh`: what a mesh file holds.

use std::path::PathBuf;

use ferrocrete::io::mesh;

use crate::{Failure, console};

#[derive(clap::Args)]
pub struct Arguments {
    /// A Gmsh .msh or Abaqus .inp file
    file: PathBuf,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let imported = mesh::read(&arguments.file).map_err(Failure::bad_input)?;
    for warning in &imported.warnings {
        console::complain(&format!("warning: {warning}"));
    }
    console::print(&mesh::summary_json(&imported))
}
