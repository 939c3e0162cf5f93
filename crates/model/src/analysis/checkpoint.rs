//! The checkpoint file: named sections under a version and a checksum.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use crate::ModelError;

/// An [`Analysis`](crate::Analysis) between two steps, without its model.
///
/// The file holds the 12 bytes `FERROCRETE\r\n`, the format's version, the sections, and the CRC-32
/// of all that. A section is a name and its contents, each after its length. Lengths have 8 bytes,
/// the other numbers 4, and all are little-endian. Readers skip sections that they do not know.
///
/// ```no_run
/// # use ferrocrete_model::{Analysis, Checkpoint, Model};
/// # fn example(model: &Model) -> Result<(), Box<dyn std::error::Error>> {
/// let mut analysis = Analysis::new(model)?;
/// analysis.step();
/// analysis.checkpoint()?.write("beam.checkpoint")?;
///
/// let mut analysis = Analysis::resume(model, &Checkpoint::read("beam.checkpoint")?)?;
/// while analysis.step().is_some() {}
/// # Ok(())
/// # }
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Checkpoint {
    sections: BTreeMap<String, Vec<u8>>,
}

/// Why a checkpoint cannot be made or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The file cannot be read.
    #[error("cannot read the checkpoint: {0}")]
    Read(#[from] io::Error),
    /// The file is something else.
    #[error("this is not a checkpoint")]
    NotACheckpoint,
    /// The file has a format that this library does not know yet.
    #[error("the checkpoint has format {0}, which needs a later version of ferrocrete")]
    LaterFormat(u32),
    /// The file has been cut or changed.
    #[error("the checkpoint is damaged: {0}")]
    Damaged(String),
    /// The checkpoint was made with a model that differs in more than its solver settings.
    #[error("the checkpoint is of another model: {0}")]
    OtherModel(String),
    /// A history cannot be serialised.
    #[error("the analysis cannot be saved: {0}")]
    Unsaved(String),
    /// The model is invalid, or its settings cannot take up the path.
    #[error(transparent)]
    Model(#[from] ModelError),
}

impl Checkpoint {
    const MAGIC: &[u8] = b"FERROCRETE\r\n";
    /// Raised only for a change that earlier readers would misread.
    const FORMAT: u32 = 1;
    const ATTACHMENT: &str = "attachment/";

    pub(super) fn new() -> Self {
        Self { sections: BTreeMap::new() }
    }

    pub(super) fn insert(&mut self, name: &str, contents: Vec<u8>) {
        self.sections.insert(name.into(), contents);
    }

    pub(super) fn section(&self, name: &str) -> Result<&[u8], CheckpointError> {
        let missing = || CheckpointError::Damaged(format!("it has no section {name:?}"));
        self.sections.get(name).map(Vec::as_slice).ok_or_else(missing)
    }

    /// Adds data of the caller's own, such as the state of its output.
    pub fn with_attachment(mut self, name: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.insert(&[Self::ATTACHMENT, name].concat(), contents.into());
        self
    }

    /// The data that were attached under this name.
    pub fn attachment(&self, name: &str) -> Option<&[u8]> {
        self.section(&[Self::ATTACHMENT, name].concat()).ok()
    }

    /// Writes the file, so that `path` holds either its old contents or all the new ones at any
    /// moment. They go to the same name with `.partial` added, which is then renamed.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let partial = path.as_ref().with_added_extension("partial");
        let written = File::create(&partial).and_then(|mut file| {
            file.write_all(&self.to_bytes())?;
            file.sync_all()
        });
        written.and_then(|()| fs::rename(&partial, path)).inspect_err(|_| {
            // The first error is the one to report.
            let _ = fs::remove_file(&partial);
        })
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, and as [`from_bytes`](Self::from_bytes).
    pub fn read(path: impl AsRef<Path>) -> Result<Self, CheckpointError> {
        Self::from_bytes(&fs::read(path)?)
    }

    /// The contents of the file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [Self::MAGIC, &Self::FORMAT.to_le_bytes()].concat();
        for field in self.sections.iter().flat_map(|(name, contents)| [name.as_bytes(), contents]) {
            bytes.extend((field.len() as u64).to_le_bytes());
            bytes.extend(field);
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Reads the contents of a file.
    ///
    /// # Errors
    /// If they are not a checkpoint, are damaged, or are of a later format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CheckpointError> {
        let cut = || CheckpointError::Damaged("it ends too soon".into());
        let body = bytes.strip_prefix(Self::MAGIC).ok_or(CheckpointError::NotACheckpoint)?;
        let (body, checksum) = body.split_last_chunk::<4>().ok_or_else(cut)?;
        if crc32fast::hash(&bytes[..bytes.len() - 4]).to_le_bytes() != *checksum {
            return Err(CheckpointError::Damaged(
                "its checksum is wrong, so it has been cut or changed".into(),
            ));
        }
        let (format, mut rest) = body.split_first_chunk::<4>().ok_or_else(cut)?;
        if u32::from_le_bytes(*format) > Self::FORMAT {
            return Err(CheckpointError::LaterFormat(u32::from_le_bytes(*format)));
        }
        let mut checkpoint = Self::new();
        while !rest.is_empty() {
            let (name, contents) =
                take_field(&mut rest).zip(take_field(&mut rest)).ok_or_else(cut)?;
            checkpoint.insert(&String::from_utf8_lossy(name), contents.to_vec());
        }
        Ok(checkpoint)
    }
}

/// Takes a length, and that many bytes, off the front.
fn take_field<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk::<8>()?;
    let field;
    (field, *bytes) = rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
    Some(field)
}

impl std::fmt::Debug for Checkpoint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Checkpoint").field("sections", &self.sections.keys()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cut_and_every_changed_byte_is_noticed() {
        let checkpoint = Checkpoint::new().with_attachment("notes", *b"contents");
        let bytes = checkpoint.to_bytes();
        assert_eq!(Checkpoint::from_bytes(&bytes).unwrap(), checkpoint);
        for place in 0..bytes.len() {
            let mut changed = bytes.clone();
            changed[place] ^= 0x10;
            for error in
                [&changed, &bytes[..place]].map(|bytes| Checkpoint::from_bytes(bytes).unwrap_err())
            {
                assert!(matches!(
                    error,
                    CheckpointError::Damaged(_) | CheckpointError::NotACheckpoint
                ));
            }
        }
    }

    #[test]
    fn a_later_format_is_named() {
        let mut bytes = [Checkpoint::MAGIC, &7u32.to_le_bytes()].concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        assert!(matches!(Checkpoint::from_bytes(&bytes), Err(CheckpointError::LaterFormat(7))));
    }
}
