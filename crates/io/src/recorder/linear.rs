//! Writing all result files of a linear analysis.

use ferrocrete_model::linear::LinearResults;

use super::{COLLECTION, CURVE, REPORT, Recorder, RunError, SUMMARY};
use crate::{
    checkpoints, linear_summary, report,
    scene::Scene,
    tendons,
    vtk::{self, Grid},
};

const MODES: &str = "modes.vtu";

fn envelope_file(number: usize) -> String {
    format!("envelope-{number}.vtu")
}

impl Recorder {
    /// Writes the results of a linear analysis, and puts them in place.
    ///
    /// Each envelope gets a `.vtu` file, and so do the modes and each case without a vehicle. Of
    /// the cases with one, every so many do, or none if `positions_every` is 0. With
    /// [`with_vtu_every(0)`](Self::with_vtu_every) there is no `.vtu` file at all.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn write_linear(
        mut self,
        results: &LinearResults,
        positions_every: usize,
    ) -> Result<(), RunError> {
        self.folder.retire(checkpoints::FILE);
        tendons::FILES.into_iter().for_each(|name| self.folder.retire(name));
        self.retire_earlier_results();
        if self.vtu_interval > 0 {
            let (model, rest) = (results.model(), results.at_rest()?);
            let scene = Scene::new(model, &rest);
            let grid = Grid::new(model, &scene, &rest);
            let mut positions = 0_usize;
            for (index, case) in results.cases().iter().enumerate() {
                positions += usize::from(!case.stops.is_empty());
                if case.stops.is_empty() || positions.is_multiple_of(positions_every) {
                    let text = grid.vtu(model, &scene, &results.snapshot(index)?, 0.0);
                    self.folder.write(&vtk::file_name(case.number), text)?;
                    self.vtu_steps.push(case.number);
                }
            }
            self.folder.write(COLLECTION, vtk::collection(&self.vtu_steps))?;
            for (envelope, number) in results.envelopes().iter().zip(1..) {
                self.folder
                    .write(&envelope_file(number), grid.envelope(results, &scene, envelope))?;
            }
            if !(results.frequencies().is_empty() && results.buckling().is_empty()) {
                self.folder.write(MODES, grid.modes(results, &scene))?;
            }
        }
        self.folder.write(CURVE, linear_summary::csv(results))?;
        self.folder.write(REPORT, report::linear::page(results, &self.notes))?;
        self.folder.write(SUMMARY, linear_summary::json(results))?;
        Ok(self.folder.commit()?)
    }

    /// Marks the files of an earlier run, of either kind, that this one may not write again.
    pub(super) fn retire_earlier_results(&mut self) {
        let folder = self.folder.path().to_owned();
        let read = |name| std::fs::read_to_string(folder.join(name)).unwrap_or_default();
        vtk::listed_files(&read(COLLECTION)).for_each(|name| self.folder.retire(&name));
        self.folder.retire(COLLECTION);
        self.folder.retire(checkpoints::PREVIOUS_FILE);
        let summary: serde_json::Value = serde_json::from_str(&read(SUMMARY)).unwrap_or_default();
        if let Some(envelopes) = summary["envelopes"].as_array() {
            (1..=envelopes.len()).for_each(|number| self.folder.retire(&envelope_file(number)));
            self.folder.retire(MODES);
        }
    }
}
