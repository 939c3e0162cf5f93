//! Reading meshes made by other programs: Gmsh's `.msh` and Abaqus's `.inp`.
//!
//! ```no_run
//! use ferrocrete_io::mesh;
//!
//! let imported = mesh::read("beam.msh")?;
//! let bars = mesh::bars(&imported.mesh, "bottom bars", 402.0)?;
//! println!("{} nodes and {} bars", imported.node_count, bars.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod abaqus;
mod bars;
mod draft;
mod error;
mod gmsh;
mod orientation;
mod summary;
#[cfg(test)]
mod tests;

use std::{fmt, path::Path};

pub use bars::{BarsError, bars};
pub use error::{MeshFileError, Position};
use ferrocrete_model::Mesh;
pub use summary::summary_json;

use crate::input::{self, Text};

type Result<T> = std::result::Result<T, MeshFileError>;

/// The size of the largest file, in bytes.
const LIMIT: u64 = 1 << 31;

/// A mesh, and what its file said about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ImportedMesh {
    /// The nodes with their numbers, the cells of all dimensions, and the named sets.
    pub mesh: Mesh,
    /// The format of the file.
    pub format: Format,
    /// The number of nodes in the file. Those of a part count once for each instance.
    pub node_count: usize,
    /// The number of elements in the file. It exceeds the number of cells where the file lists an
    /// element once for each of its groups.
    pub element_count: usize,
    /// What was guessed or left out. The results of a model of the mesh repeat it.
    pub warnings: Vec<String>,
}

/// A format of mesh files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Gmsh's `.msh`.
    Gmsh {
        /// The major and minor version.
        version: (u8, u8),
        /// Whether the numbers are binary.
        is_binary: bool,
    },
    /// Abaqus's `.inp`, which CalculiX shares.
    Abaqus,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Gmsh { version: (major, minor), is_binary } => {
                write!(f, "gmsh {major}.{minor} {}", if is_binary { "binary" } else { "ascii" })
            }
            Self::Abaqus => f.write_str("abaqus"),
        }
    }
}

/// Reads a mesh file of at most 2 GiB. Its content tells the format.
///
/// Cells keep the order of their nodes. Those of a plane mesh may run either way round.
///
/// # Errors
/// If the file cannot be read, is truncated or malformed, or has an element that is of an
/// unsupported type, is inverted, or names a node that does not exist.
pub fn read(path: impl AsRef<Path>) -> Result<ImportedMesh> {
    from_bytes(&path, &read_bytes(path.as_ref())?)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    input::read_bytes(path, LIMIT)
        .map_err(|error| MeshFileError::new(error.file(), error.message()))
}

/// The text of a file. Comments in mixed encodings must not bar a mesh, so its bytes beyond ASCII
/// are then spelt out, as in `\xb5`.
fn decode(file: &str, bytes: &[u8]) -> Result<Text> {
    let spelt_out = |_| {
        let mut ascii = Vec::new();
        for &byte in bytes {
            if byte.is_ascii() { ascii.push(byte) } else { ascii.extend(byte.escape_ascii()) }
        }
        Text::decode(file, &ascii)
    };
    let text = match Text::decode(file, bytes) {
        text if bytes.contains(&0) => text,
        text => text.or_else(spelt_out),
    };
    text.map_err(|error| MeshFileError::new(file, error.message()))
}

/// Reads the content of a mesh file. Errors call it `name`, and the files that it includes are
/// looked for beside that path.
///
/// # Errors
/// As [`read`].
pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8]) -> Result<ImportedMesh> {
    let mut imported = parse(name.as_ref(), bytes)?;
    imported.warnings.iter().for_each(|warning| imported.mesh.add_warning(warning));
    Ok(imported)
}

fn parse(path: &Path, bytes: &[u8]) -> Result<ImportedMesh> {
    let name = path.display().to_string();
    if gmsh::is_binary(bytes) {
        return gmsh::read(&name, bytes, true);
    }
    let unknown = |reason: &str| {
        MeshFileError::new(&name, format!("is neither a Gmsh nor an Abaqus mesh: it {reason}"))
    };
    let Text { content: text, warning } =
        decode(&name, bytes).map_err(|error| unknown(error.message()))?;
    let mut imported = match text.trim_start().chars().next() {
        None => Err(unknown("is empty")),
        Some('$') => gmsh::read(&name, text.as_bytes(), false),
        Some(_) if abaqus::has_keywords(&text) => abaqus::read(path, &text),
        Some(_) => Err(unknown("has no $MeshFormat at its start, and no *NODE")),
    }?;
    // A guessed code page matters only to the names of sets.
    let mut names = imported.mesh.cell_sets().keys().chain(imported.mesh.node_sets().keys());
    imported.warnings.extend(warning.filter(|_| names.any(|name| !name.is_ascii())));
    Ok(imported)
}
