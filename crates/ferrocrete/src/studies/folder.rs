//! Running a study so that it survives a kill, and writing its results.

use std::{
    fs, io,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use super::{Case, Outcome, PlanError, Study, StudyResults, Workers, journal::Journal};
use crate::{
    io::{
        input::InputError,
        output::{OutputError, OutputFolder},
    },
    safety::BuildError,
};

/// Why a study cannot be started or finished.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// A file cannot be read, or is invalid.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The plan is invalid.
    #[error(transparent)]
    Plan(#[from] PlanError),
    /// No model is valid. This is the error of the first case.
    #[error("case 1: {0}")]
    Model(BuildError),
    /// The study cannot go on from a journal.
    #[error("{} {problem}. Start afresh, or in another folder", path.display())]
    #[non_exhaustive]
    Journal {
        /// The journal.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// The journal or a result cannot be written.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

impl From<OutputError> for StudyError {
    fn from(OutputError { path, cause, .. }: OutputError) -> Self {
        Self::Write { path, cause }
    }
}

/// The folder of a study: its journal while it runs, and its results at the end.
///
/// ```no_run
/// use ferrocrete::studies::{Study, StudyFolder, Threads};
///
/// let study = Study::read("strengths.toml")?;
/// let results = StudyFolder::resume(&study, "results")?.run(&Threads, |_, _| ())?;
/// # Ok::<(), ferrocrete::studies::StudyError>(())
/// ```
#[derive(Debug)]
pub struct StudyFolder<'a> {
    study: &'a Study,
    folder: OutputFolder,
    journal: Journal,
    outcomes: Vec<Option<Outcome>>,
}

const JOURNAL: &str = "journal";
const FILES: [&str; 4] = ["results.csv", "statistics.csv", "report.html", "summary.json"];

impl<'a> StudyFolder<'a> {
    /// Starts from the first case. An earlier journal is renamed to `journal.previous`, and earlier
    /// results stay until the new ones are whole.
    ///
    /// # Errors
    /// If the folder cannot be written to, or another process is writing results to it.
    pub fn afresh(study: &'a Study, path: impl AsRef<Path>) -> Result<Self, StudyError> {
        Self::open(study, path.as_ref(), false)
    }

    /// Goes on from the folder's journal, if it has one.
    ///
    /// # Errors
    /// As for [`afresh`](Self::afresh), and if the journal is of another study or format.
    pub fn resume(study: &'a Study, path: impl AsRef<Path>) -> Result<Self, StudyError> {
        Self::open(study, path.as_ref(), true)
    }

    /// The number of cases that the journal has.
    pub fn finished(&self) -> usize {
        self.outcomes.iter().flatten().count()
    }

    /// Analyses the other cases, and writes the results. `progress` hears of each in the order in
    /// which they end.
    ///
    /// # Errors
    /// If the journal or a result cannot be written. A case that fails is no error.
    pub fn run(
        self,
        workers: &dyn Workers,
        mut progress: impl FnMut(&Case, &Outcome),
    ) -> Result<StudyResults, StudyError> {
        let Self { study, mut folder, mut journal, mut outcomes } = self;
        let open: Vec<usize> = (0..outcomes.len()).filter(|&i| outcomes[i].is_none()).collect();
        let mut written = Ok(());
        workers.work(study, &open, &mut |index, outcome| {
            // The others are tried again next time: a missing file may have come back.
            if outcome.is_analysed() {
                written = journal.append(index, &outcome);
            }
            progress(&study.plan().case(index), &outcome);
            outcomes[index] = Some(outcome);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written.map_err(|cause| StudyError::Write { path: folder.path().join(JOURNAL), cause })?;

        let results = StudyResults::new(study, outcomes);
        let texts = [
            results.csv(),
            results.statistics_csv(),
            results.report_html(),
            results.summary_json(),
        ];
        FILES.into_iter().zip(texts).try_for_each(|(name, text)| folder.write(name, text))?;
        folder.commit()?;
        Ok(results)
    }

    fn open(study: &'a Study, path: &Path, resumes: bool) -> Result<Self, StudyError> {
        let journals = [JOURNAL, "journal.new", "journal.previous"];
        let folder = OutputFolder::create(path, &[&FILES[..], &journals].concat())?;
        let (path, mut outcomes) = (path.join(JOURNAL), vec![None; study.plan().count()]);
        let create = || {
            if path.exists() {
                fs::rename(&path, path.with_extension("previous"))?;
            }
            Journal::create(&path, study)
        };
        let journal = if resumes && path.exists() {
            Journal::open(&path, study, &mut outcomes)?
        } else {
            create().map_err(|cause| StudyError::Write { path: path.clone(), cause })?
        };
        Ok(Self { study, folder, journal, outcomes })
    }
}
