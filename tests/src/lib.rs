//! Whole analyses checked against published results.

pub mod bond;
pub mod concrete_models;
pub mod frames;
pub mod kotsovos;
pub mod linear;
pub mod random_models;
pub mod shells;
pub mod size_effect;
pub mod stages;

use std::path::PathBuf;

use ferrocrete::io::ModelFile;

/// Any error, for tests and for the programs that make the manual's figures.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The model file of this name under `examples/`.
///
/// # Errors
/// If it cannot be read.
pub fn example(name: &str) -> Outcome<ModelFile> {
    Ok(ModelFile::read(repository("examples").join(name))?)
}
