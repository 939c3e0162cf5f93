//! The files that a piece of work has read, so that its results do not take their place.

use std::{
    cell::RefCell,
    fs,
    path::{Path, PathBuf},
};

use ferrocrete_model::{Checkpoint, CheckpointError};

/// The files that the readers of this crate have read: model, section, study and pull-out files,
/// meshes with their includes, and tables.
///
/// ```no_run
/// use ferrocrete_io::{PullOutResults, input::Inputs, output::OutputFolder};
///
/// let (outcome, _) = Inputs::of(|| -> Result<(), Box<dyn std::error::Error>> {
///     let results = PullOutResults::from_file("fit.toml")?;
///     // This fails if the measured curve is `./curve.csv`.
///     Ok(results.write(OutputFolder::create(".", &PullOutResults::FILES)?)?)
/// });
/// ```
#[derive(Debug, Clone, Default)]
pub struct Inputs(Vec<Input>);

#[derive(Debug, Clone)]
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    /// The path without links.
    real_path: PathBuf,
    identity: Identity,
    checksum: u32,
    /// Whether an analysis goes on from it, and may renew it.
    pub(crate) is_checkpoint: bool,
}

thread_local! {
    /// One for each call of [`Inputs::of`] that is under way.
    static OPEN: RefCell<Vec<Inputs>> = const { RefCell::new(Vec::new()) };
}

impl Inputs {
    /// Does the `work`, and notes the files that it reads on this thread.
    ///
    /// An [`OutputFolder`](crate::output::OutputFolder), and so a [`Recorder`](crate::Recorder),
    /// that the work creates afterwards refuses to replace any of them, and removes none.
    pub fn of<T>(work: impl FnOnce() -> T) -> (T, Self) {
        /// Ends the call after a panic too.
        struct Scope;
        impl Drop for Scope {
            fn drop(&mut self) {
                OPEN.with_borrow_mut(Vec::pop);
            }
        }
        OPEN.with_borrow_mut(|open| open.push(Self::default()));
        let _scope = Scope;
        (work(), OPEN.with_borrow(|open| open.last().cloned().unwrap_or_default()))
    }

    /// Reads a checkpoint as an input, which only a later checkpoint may replace.
    ///
    /// # Errors
    /// As [`Checkpoint::read`].
    pub fn read_checkpoint(path: impl AsRef<Path>) -> Result<Checkpoint, CheckpointError> {
        let bytes = fs::read(&path)?;
        Self::note(path.as_ref(), &bytes, true);
        Checkpoint::from_bytes(&bytes)
    }

    /// The CRC-32 of each file, in the order of reading.
    pub fn checksums(&self) -> Vec<u32> {
        self.0.iter().map(|input| input.checksum).collect()
    }

    /// All that the work under way on this thread has read.
    pub(crate) fn so_far() -> Self {
        OPEN.with_borrow(|open| open.first().cloned().unwrap_or_default())
    }

    pub(super) fn note(path: &Path, contents: &[u8], is_checkpoint: bool) {
        OPEN.with_borrow_mut(|open| {
            let Some(identity) = open.first().and_then(|_| identity(path)) else { return };
            let real_path = path.canonicalize().unwrap_or_else(|_| path.into());
            let checksum = crc32fast::hash(contents);
            let input = Input { path: path.into(), real_path, identity, checksum, is_checkpoint };
            for Self(inputs) in open {
                if inputs.iter().all(|other| other.identity != input.identity) {
                    inputs.push(input.clone());
                }
            }
        });
    }

    /// The input that is the file at `path`, under any name.
    pub(crate) fn at(&self, path: &Path) -> Option<&Input> {
        let identity = self.0.first().and_then(|_| identity(path))?;
        self.0.iter().find(|input| input.identity == identity)
    }

    /// An input that lies anywhere below `folder`.
    pub(crate) fn below(&self, folder: &Path) -> Option<&Input> {
        let folder = folder.canonicalize().ok()?;
        self.0.iter().find(|input| input.real_path.starts_with(&folder))
    }
}

/// The device and the inode, which all links to a file share.
#[cfg(unix)]
type Identity = (u64, u64);

#[cfg(unix)]
fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
}

/// A hard link is not seen through, and needs no care: results replace its name, not its contents.
#[cfg(not(unix))]
type Identity = PathBuf;

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<Identity> {
    path.canonicalize().ok()
}
