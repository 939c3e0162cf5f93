//! Writing all result files of an analysis.

mod linear;

use std::path::{Path, PathBuf};

use ferrocrete_model::{Analysis, Checkpoint, Model, ModelError, Results, Snapshot, StepResult};

use crate::{
    Notes, Report,
    checkpoints::{self, Checkpoints},
    curve_csv,
    output::{OutputError, OutputFolder},
    scene::Scene,
    summary_json, tendons,
    vtk::{self, Grid},
};

const SUMMARY: &str = "summary.json";
const CURVE: &str = "curve.csv";
const REPORT: &str = "report.html";
const COLLECTION: &str = "results.pvd";
/// The files that every run may write.
const FILES: [&str; 6] =
    [SUMMARY, CURVE, REPORT, COLLECTION, checkpoints::FILE, checkpoints::PARTIAL_FILE];

/// Whether some runs write a file of this name.
fn is_result(name: &str) -> bool {
    name.ends_with(".vtu") || tendons::FILES.contains(&name)
}

/// Analyses a model, and writes all result files to a folder.
///
/// # Errors
/// If the model is invalid, or the folder cannot be written to.
pub fn run(model: &Model, folder: impl AsRef<Path>) -> Result<Results, RunError> {
    let analysis = Analysis::new(model)?;
    Ok(Recorder::new(folder)?.run(analysis)?)
}

/// Why [`run`] gave no results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The model cannot be analysed.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The results cannot be written.
    #[error(transparent)]
    Output(#[from] OutputError),
}

/// Writes `summary.json`, `curve.csv`, `report.html`, and `results.pvd` with its `.vtu` files.
///
/// Steps go to disk as they come. They replace earlier results in the folder only at
/// [`finish`](Self::finish). The file `checkpoint` is renewed every minute and at the end.
///
/// ```no_run
/// # use ferrocrete_io::Recorder;
/// # use ferrocrete_model::{Analysis, Model};
/// # fn example(model: &Model) -> Result<(), Box<dyn std::error::Error>> {
/// let mut analysis = Analysis::new(model)?;
/// let mut recorder = Recorder::new("results")?.with_vtu_every(10);
/// while analysis.step().is_some() {
///     recorder.record(&analysis)?;
/// }
/// let results = recorder.finish(analysis)?;
/// # Ok(())
/// # }
/// ```
#[derive(Debug)]
pub struct Recorder {
    folder: OutputFolder,
    notes: Notes,
    vtu_interval: usize,
    /// The steps that have a `.vtu` file.
    vtu_steps: Vec<usize>,
    checkpoints: Checkpoints,
    grid: Option<(Scene, Grid)>,
    report: Report,
}

impl Recorder {
    /// A recorder for one analysis. The folder is created if need be.
    ///
    /// # Errors
    /// If the folder cannot be written to, or a result would replace one of the
    /// [`Inputs`](crate::input::Inputs).
    pub fn new(folder: impl AsRef<Path>) -> Result<Self, OutputError> {
        Ok(Self {
            folder: OutputFolder::create_for(folder.as_ref(), &FILES, is_result)?,
            notes: Notes::default(),
            vtu_interval: 1,
            vtu_steps: Vec::new(),
            checkpoints: Checkpoints::new(),
            grid: None,
            report: Report::new(),
        })
    }

    /// Checks a folder for a recorder that is to come after other work, and changes nothing.
    ///
    /// # Errors
    /// If a folder or one of the [`Inputs`](crate::input::Inputs) is in the way of a result.
    pub fn check_folder(folder: impl AsRef<Path>) -> Result<(), OutputError> {
        OutputFolder::check(folder.as_ref(), &FILES, is_result)
    }

    /// Sets the units, the measured reference and the model's text.
    pub fn with_notes(self, notes: Notes) -> Self {
        Self { notes, ..self }
    }

    /// Writes a `.vtu` file at this interval of steps, at the peak and at the end. With an
    /// interval of 0 it writes none. The default is 1.
    pub fn with_vtu_every(self, steps: usize) -> Self {
        Self { vtu_interval: steps, ..self }
    }

    /// Renews the checkpoint at this interval of steps, in place of every minute. With an interval
    /// of 0 it writes none.
    pub fn with_checkpoint_every(mut self, steps: usize) -> Self {
        self.checkpoints.interval = Some(steps);
        self
    }

    /// The path of the checkpoint that a recorder keeps in `folder`.
    pub fn checkpoint_path(folder: impl AsRef<Path>) -> PathBuf {
        folder.as_ref().join(checkpoints::FILE)
    }

    /// Renames an earlier run's checkpoint to `checkpoint.previous`, so that it is not taken for
    /// this run's after a kill. It is removed with the rest of the earlier results.
    ///
    /// # Errors
    /// If it cannot be renamed.
    pub fn afresh(self) -> Result<Self, OutputError> {
        self.folder.set_aside(checkpoints::FILE, checkpoints::PREVIOUS_FILE)?;
        Ok(self)
    }

    /// Carries on the files of the run that wrote `checkpoint`, for an analysis that
    /// [resumes](Analysis::resume) from it. `.vtu` files that are not in this folder as that run
    /// wrote them are left out of the collection.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn continuing(mut self, checkpoint: &Checkpoint) -> Result<Self, OutputError> {
        self.vtu_steps = self.checkpoints.adopt(checkpoint, &mut self.folder)?;
        self.report = Checkpoints::report(checkpoint);
        Ok(self)
    }

    /// Takes the analysis to its end, and writes everything.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn run(mut self, mut analysis: Analysis) -> Result<Results, OutputError> {
        while analysis.step().is_some() {
            self.record(&analysis)?;
        }
        self.finish(analysis)
    }

    /// Records the step that the analysis has just taken.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn record(&mut self, analysis: &Analysis) -> Result<(), OutputError> {
        if analysis.is_complete() && !self.checkpoints.is_due_at_the_end(analysis) {
            // `finish` writes this step, once the solver's memory is free.
            return Ok(());
        }
        let step = analysis.steps().len();
        if self.vtu_interval > 0 && step.is_multiple_of(self.vtu_interval) {
            let snapshot = analysis.snapshot();
            self.write_vtu(analysis.model(), analysis.steps().last(), &snapshot)?;
            self.report.record_snapshot(analysis, &snapshot);
        } else {
            self.report.record(analysis);
        }
        if self.checkpoints.is_due(analysis) {
            self.checkpoints.write(analysis, &self.report, self.folder.path())?;
        }
        Ok(())
    }

    /// Ends the analysis where it is, writes the remaining files and puts all in place.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn finish(mut self, analysis: Analysis) -> Result<Results, OutputError> {
        if self.checkpoints.is_due_at_the_end(&analysis) {
            self.checkpoints.write(&analysis, &self.report, self.folder.path())?;
        } else {
            self.folder.retire(checkpoints::FILE);
        }
        self.retire_earlier_results();
        let results = analysis.finish();

        let (report, notes) = (std::mem::take(&mut self.report), self.notes.clone());
        let (written, page) =
            rayon::join(|| self.write_last_vtus(&results), || report.to_html(&results, &notes));
        written?;
        match tendons::tables(&results) {
            Some(tables) => {
                for (name, table) in tendons::FILES.into_iter().zip(tables) {
                    self.folder.write(name, table)?;
                }
            }
            None => tendons::FILES.into_iter().for_each(|name| self.folder.retire(name)),
        }
        self.folder.write(CURVE, curve_csv(&results))?;
        self.folder.write(REPORT, page)?;
        self.folder.write(SUMMARY, summary_json(&results, &self.notes))?;
        self.folder.commit()?;
        Ok(results)
    }

    /// Writes the files of the peak and the end, and the collection.
    fn write_last_vtus(&mut self, results: &Results) -> Result<(), OutputError> {
        if self.vtu_interval == 0 {
            return Ok(());
        }
        if let Some((peak, snapshot)) = results.peak().zip(results.peak_snapshot()) {
            self.write_vtu(results.model(), Some(peak), snapshot)?;
        }
        self.write_vtu(results.model(), results.steps().last(), results.last_snapshot())?;
        self.folder.write(COLLECTION, vtk::collection(&self.vtu_steps))
    }

    /// Writes the file of a step, unless it has one.
    fn write_vtu(
        &mut self,
        model: &Model,
        step: Option<&StepResult>,
        snapshot: &Snapshot,
    ) -> Result<(), OutputError> {
        let (step, day) = step.map_or((0, model.start_date()), |step| (step.number, step.time));
        if let Err(place) = self.vtu_steps.binary_search(&step) {
            let (scene, grid) = self.grid.get_or_insert_with(|| {
                let scene = Scene::new(model, snapshot);
                let grid = Grid::new(model, &scene, snapshot);
                (scene, grid)
            });
            let contents = grid.vtu(model, scene, snapshot, day);
            self.checkpoints.note_vtu(step, contents.as_ref());
            self.folder.write(&vtk::file_name(step), contents)?;
            self.vtu_steps.insert(place, step);
        }
        Ok(())
    }
}
