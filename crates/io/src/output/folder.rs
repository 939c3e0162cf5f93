//! A folder whose earlier results stay whole until all the new ones are written.

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
};

use crate::input::{Input, Inputs};

/// A result that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
#[non_exhaustive]
pub struct OutputError {
    /// The file or folder.
    pub path: PathBuf,
    /// What went wrong.
    pub cause: io::Error,
}

/// Attaches the path to an error of the file system.
pub(crate) fn at<T>(path: &Path, result: io::Result<T>) -> Result<T, OutputError> {
    result.map_err(|cause| OutputError { path: path.into(), cause })
}

/// A folder for one set of results.
///
/// Files are first written to the subfolder `.ferrocrete-partial`, and [`commit`](Self::commit)
/// moves them into place. Until then the folder's contents are untouched, even if the process is
/// killed. Files under other names always stay, and so do the [`Inputs`] of the work that creates it.
#[derive(Debug)]
pub struct OutputFolder {
    path: PathBuf,
    staging: PathBuf,
    written: Vec<String>,
    obsolete: Vec<String>,
    inputs: Inputs,
    /// Held while results are staged, to tell a running writer from the remains of a killed one.
    lock: Option<File>,
}

impl OutputFolder {
    const STAGING: &str = ".ferrocrete-partial";
    const LOCK: &str = ".lock";
    /// The one result that may replace an input, if that is a checkpoint.
    pub(crate) const CHECKPOINT: &str = "checkpoint";

    /// Creates the folder if need be, and checks that files of these `names` can be put there.
    ///
    /// # Errors
    /// If it cannot be written to, another process is writing results to it, or one of the files
    /// is among the [`Inputs`].
    pub fn create(path: impl AsRef<Path>, names: &[&str]) -> Result<Self, OutputError> {
        Self::create_for(path.as_ref(), names, |_| false)
    }

    /// As [`create`](Self::create), where the files that `is_result` knows may be written too.
    pub(crate) fn create_for(
        path: &Path,
        names: &[&str],
        is_result: fn(&str) -> bool,
    ) -> Result<Self, OutputError> {
        // A path such as `new/..` leads somewhere only once its folders exist.
        if !path.exists() {
            at(path, fs::create_dir_all(path))?;
        }
        Self::check(path, names, is_result)?;
        let staging = path.join(Self::STAGING);
        at(path, fs::create_dir_all(&staging))?;
        let lock = at(path, File::create(staging.join(Self::LOCK)))?;
        // Some network file systems have no locks, which is no reason to refuse them.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return at(path, Err(io::Error::other("another run is writing its results there")));
        }
        let ((written, obsolete), inputs) = (Default::default(), Inputs::so_far());
        Ok(Self { path: path.into(), staging, written, obsolete, inputs, lock: Some(lock) })
    }

    /// Checks that nothing is in the way of these files, and changes nothing.
    pub(crate) fn check(
        path: &Path,
        names: &[&str],
        is_result: fn(&str) -> bool,
    ) -> Result<(), OutputError> {
        if path.exists() && !path.is_dir() {
            return at(path, Err(io::Error::other("it is a file, not a folder")));
        }
        let (inputs, staging) = (Inputs::so_far(), path.join(Self::STAGING));
        let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
        let present = entries(path).filter_map(|entry| entry.file_name().into_string().ok());
        let all = names.iter().map(|&name| name.into()).chain(present.filter(|n| is_result(n)));
        all.into_iter().try_for_each(|name: String| check_name(path, &name, &inputs))?;
        let linked = || entries(&staging).find_map(|entry| inputs.at(&entry.path()));
        inputs.below(&staging).or_else(linked).map_or(Ok(()), |input| refuse(&staging, input))
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Stages a file.
    ///
    /// # Errors
    /// If `name` is not a plain file name, or the file cannot be written.
    pub fn write(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<(), OutputError> {
        check_name(&self.path, name, &self.inputs)?;
        at(&self.path.join(name), fs::write(self.staging.join(name), contents))?;
        self.written.retain(|earlier| earlier != name);
        self.written.push(name.into());
        Ok(())
    }

    /// Stages a file that an earlier run has left, staged or in place, if `is_right` knows its
    /// contents. Returns whether there is such a file.
    pub(crate) fn adopt(
        &mut self,
        name: &str,
        is_right: impl Fn(&[u8]) -> bool,
    ) -> Result<bool, OutputError> {
        let read = |folder: &Path| fs::read(folder.join(name)).ok().filter(|bytes| is_right(bytes));
        if read(&self.staging).is_some() {
            self.written.push(name.into());
        } else if let Some(contents) = read(&self.path) {
            self.write(name, contents)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Marks a file of earlier results, to be removed by the commit unless it is an input.
    pub fn retire(&mut self, name: &str) {
        let is_input = self.inputs.at(&self.path.join(name)).is_some();
        if !is_input && check_name(&self.path, name, &self.inputs).is_ok() {
            self.obsolete.push(name.into());
        }
    }

    /// Gives a file of earlier results another name, if there is such a file.
    pub(crate) fn set_aside(&self, name: &str, new_name: &str) -> Result<(), OutputError> {
        let path = self.path.join(name);
        if !path.is_file() {
            return Ok(());
        }
        check_name(&self.path, new_name, &self.inputs)?;
        at(&path, fs::rename(&path, self.path.join(new_name)))
    }

    /// Replaces the earlier results by the staged ones.
    ///
    /// The file that was written last is removed first and put in place last. Where it exists,
    /// the others therefore belong to it.
    ///
    /// # Errors
    /// If a file cannot be removed or moved.
    pub fn commit(self) -> Result<(), OutputError> {
        for name in self.written.iter().rev().chain(&self.obsolete) {
            let path = self.path.join(name);
            match fs::remove_file(&path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                result => at(&path, result)?,
            }
        }
        self.written.iter().try_for_each(|name| {
            let path = self.path.join(name);
            at(&path, fs::rename(self.staging.join(name), &path))
        })
    }
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        self.lock = None;
        // What cannot be removed now is removed by the next run.
        let _ = fs::remove_dir_all(&self.staging);
    }
}

fn check_name(folder: &Path, name: &str, inputs: &Inputs) -> Result<(), OutputError> {
    let path = folder.join(name);
    if Path::new(name).file_name().is_none_or(|last| last != name) {
        at(&path, Err(io::Error::other("this is not a plain file name")))
    } else if path.is_dir() {
        at(&path, Err(io::Error::other("a folder of that name is in the way")))
    } else {
        let is_lost = |input: &&Input| !(input.is_checkpoint && name == OutputFolder::CHECKPOINT);
        inputs.at(&path).filter(is_lost).map_or(Ok(()), |input| refuse(&path, input))
    }
}

fn refuse(path: &Path, input: &Input) -> Result<(), OutputError> {
    let problem = format!(
        "that would replace the input {}. Put the results in another folder",
        input.path.display()
    );
    at(path, Err(io::Error::other(problem)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn earlier_results_stay_whole_until_the_commit() {
        let root = tempfile::tempdir().unwrap();
        let read = |name| fs::read_to_string(root.path().join(name)).ok();
        for name in ["result", "stale", "notes"] {
            fs::write(root.path().join(name), "old").unwrap();
        }
        let staged = || {
            let mut folder = OutputFolder::create(&root, &["result"]).unwrap();
            folder.write("result", "new").unwrap();
            folder.retire("stale");
            folder
        };
        drop(staged());
        assert_eq!([read("result"), read("stale")], [Some("old".into()), Some("old".into())]);
        staged().commit().unwrap();
        assert_eq!(
            ["result", "stale", "notes"].map(read),
            [Some("new".into()), None, Some("old".into())]
        );
        assert_eq!(fs::read_dir(&root).unwrap().count(), 2);
    }

    #[test]
    fn unusable_folders_are_refused_at_once() {
        let root = tempfile::tempdir().unwrap();
        let refusal =
            |path: &Path| OutputFolder::create(path, &["result"]).unwrap_err().to_string();
        let mut first = OutputFolder::create(&root, &[]).unwrap();
        assert!(refusal(root.path()).contains("another run"));
        assert!(first.write("../outside", "").is_err());
        first.write("file", "").unwrap();
        first.commit().unwrap();
        assert!(refusal(&root.path().join("file")).contains("not a folder"));
        assert!(refusal(&root.path().join("file/below")).contains("below"));
        fs::create_dir(root.path().join("result")).unwrap();
        assert!(refusal(root.path()).contains("in the way"));
    }
}
