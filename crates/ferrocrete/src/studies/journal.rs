//! The file to which each outcome is appended as soon as it is there.
//!
//! After [`MAGIC`] and the version come records: a length and a CRC-32 of four little-endian bytes
//! each, and MessagePack. The first has the fingerprint, and each other an index and an outcome.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use serde::{Serialize, de::DeserializeOwned};

use super::{Fingerprint, Outcome, Study, StudyError};

const MAGIC: &[u8] = b"FERROCRETE STUDY\r\n";
const FORMAT: u32 = 1;

#[derive(Debug)]
pub(super) struct Journal(File);

impl Journal {
    /// Starts a journal. Its head is whole at any moment, since it is put in place by renaming.
    pub(super) fn create(path: &Path, study: &Study) -> io::Result<Self> {
        let draft = path.with_extension("new");
        let mut file = File::create(&draft)?;
        file.write_all(&[MAGIC, &FORMAT.to_le_bytes(), &record(study.fingerprint())?].concat())?;
        file.sync_data()?;
        fs::rename(draft, path)?;
        Ok(Self(file))
    }

    /// Opens a journal of this study, and fills in the `outcomes` that it has. A record that is cut
    /// short or damaged is dropped, with all after it.
    pub(super) fn open(
        path: &Path,
        study: &Study,
        outcomes: &mut [Option<Outcome>],
    ) -> Result<Self, StudyError> {
        let refuse = |problem: String| StudyError::Journal { path: path.into(), problem };
        let bytes = fs::read(path).map_err(|error| refuse(format!("cannot be read: {error}")))?;
        let head = bytes.strip_prefix(MAGIC).and_then(<[u8]>::split_first_chunk);
        let (format, mut rest) = head.ok_or_else(|| refuse("is no journal of a study".into()))?;
        let format = u32::from_le_bytes(*format);
        if format != FORMAT {
            return Err(refuse(format!("has format {format}, but this ferrocrete reads {FORMAT}")));
        }
        let earlier: Fingerprint = take(&mut rest).ok_or_else(|| refuse("is damaged".into()))?;
        if let Some(aspect) = study.fingerprint().difference(&earlier) {
            return Err(refuse(format!("is of another study: there is a change in {aspect}")));
        }
        while let Some((index, outcome)) = take::<(usize, Outcome)>(&mut rest) {
            *outcomes.get_mut(index).ok_or_else(|| refuse("is damaged".into()))? = Some(outcome);
        }
        let whole = (bytes.len() - rest.len()) as u64;
        let file = File::options().append(true).open(path);
        let file = file.and_then(|file| file.set_len(whole).map(|()| file));
        file.map(Self).map_err(|cause| StudyError::Write { path: path.into(), cause })
    }

    /// Returns once the outcome is on the disk.
    pub(super) fn append(&mut self, index: usize, outcome: &Outcome) -> io::Result<()> {
        self.0.write_all(&record(&(index, outcome))?)?;
        self.0.sync_data()
    }
}

fn record(contents: &impl Serialize) -> io::Result<Vec<u8>> {
    let contents = rmp_serde::to_vec_named(contents).map_err(io::Error::other)?;
    let length = u32::try_from(contents.len()).map_err(io::Error::other)?;
    Ok([&length.to_le_bytes()[..], &crc32fast::hash(&contents).to_le_bytes(), &contents].concat())
}

/// Takes the next record off `bytes`, if it is whole.
fn take<T: DeserializeOwned>(bytes: &mut &[u8]) -> Option<T> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (checksum, rest) = rest.split_first_chunk()?;
    let (contents, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    if crc32fast::hash(contents) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let value = rmp_serde::from_slice(contents).ok()?;
    *bytes = rest;
    Some(value)
}
