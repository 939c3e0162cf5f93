//! When a recorder writes its checkpoint, and how it knows its files again.

use std::{
    collections::BTreeMap,
    io,
    path::Path,
    time::{Duration, Instant},
};

use ferrocrete_model::{Analysis, Checkpoint};

use crate::{
    Report,
    output::{OutputError, OutputFolder, at},
    vtk,
};

pub(crate) const FILE: &str = OutputFolder::CHECKPOINT;
/// What [`Checkpoint::write`] calls it until it is whole.
pub(crate) const PARTIAL_FILE: &str = "checkpoint.partial";
/// The checkpoint of an earlier run, until the present one has written its results.
pub(crate) const PREVIOUS_FILE: &str = "checkpoint.previous";
/// The attachment that lists the `.vtu` files, as a JSON object from step to CRC-32.
const VTU_FILES: &str = "vtu_files";
/// The attachment that holds the states of the report's slider.
const REPORT: &str = "report";

#[derive(Debug)]
pub(crate) struct Checkpoints {
    /// The steps between two checkpoints, if they do not go by the clock.
    pub(crate) interval: Option<usize>,
    last_written: Instant,
    vtu_checksums: BTreeMap<usize, u32>,
}

impl Checkpoints {
    const PERIOD: Duration = Duration::from_secs(60);

    pub(crate) fn new() -> Self {
        Self { interval: None, last_written: Instant::now(), vtu_checksums: BTreeMap::new() }
    }

    pub(crate) fn note_vtu(&mut self, step: usize, contents: &[u8]) {
        self.vtu_checksums.insert(step, crc32fast::hash(contents));
    }

    /// Takes over the `.vtu` files that `checkpoint` lists, and returns their steps.
    pub(crate) fn adopt(
        &mut self,
        checkpoint: &Checkpoint,
        folder: &mut OutputFolder,
    ) -> Result<Vec<usize>, OutputError> {
        let listed: Option<BTreeMap<usize, u32>> =
            checkpoint.attachment(VTU_FILES).and_then(|list| serde_json::from_slice(list).ok());
        for (step, checksum) in listed.unwrap_or_default() {
            if folder.adopt(&vtk::file_name(step), |bytes| crc32fast::hash(bytes) == checksum)? {
                self.vtu_checksums.insert(step, checksum);
            }
        }
        Ok(self.vtu_checksums.keys().copied().collect())
    }

    /// The report's states, as `checkpoint` holds them.
    pub(crate) fn report(checkpoint: &Checkpoint) -> Report {
        checkpoint.attachment(REPORT).map(Report::restore).unwrap_or_default()
    }

    /// Whether the step that the analysis has just taken gets a checkpoint.
    pub(crate) fn is_due(&self, analysis: &Analysis) -> bool {
        match self.interval {
            Some(steps) => steps > 0 && analysis.steps().len().is_multiple_of(steps),
            None => self.last_written.elapsed() >= Self::PERIOD,
        }
    }

    /// Whether the results get one. Unasked, a linear analysis does not.
    pub(crate) fn is_due_at_the_end(&self, analysis: &Analysis) -> bool {
        let was_linear = analysis.steps().len() == 1 && analysis.is_complete();
        self.interval.map_or(!was_linear, |steps| steps > 0)
    }

    pub(crate) fn write(
        &mut self,
        analysis: &Analysis,
        report: &Report,
        folder: &Path,
    ) -> Result<(), OutputError> {
        let path = folder.join(FILE);
        let written = analysis.checkpoint().map_err(io::Error::other).and_then(|checkpoint| {
            checkpoint
                .with_attachment(VTU_FILES, serde_json::to_vec(&self.vtu_checksums)?)
                .with_attachment(REPORT, report.save().map_err(io::Error::other)?)
                .write(&path)
        });
        self.last_written = Instant::now();
        at(&path, written)
    }
}
