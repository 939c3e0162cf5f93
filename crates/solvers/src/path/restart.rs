//! Saving a path between two steps, and taking it up again.

use serde::{Deserialize, Serialize};

use super::{Path, Progress, progress::linear_length};
use crate::{
    SettingError, Solver, System,
    iteration::Tally,
    vector::{scaled, sum_scaled},
};

/// All that a [`Path`] remembers between two steps. The system's history is not part of it.
///
/// Store it in a format that keeps the names of fields, and every bit of a number.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct SavedPath {
    start: Vec<f64>,
    force_scale: f64,
    tally: Tally,
    progress: Option<Progress>,
}

impl Path {
    /// The path as it stands.
    pub fn save(&self) -> SavedPath {
        SavedPath {
            start: self.start.clone(),
            force_scale: self.force_scale,
            tally: self.inverse.tally,
            progress: self.progress.clone(),
        }
    }

    /// Takes up a saved path, on a system whose history is as it was then.
    ///
    /// With the same solver the steps are those that would have followed, bit for bit. Any setting
    /// may differ, though. A new control or length counts from the start of the path.
    ///
    /// # Errors
    /// If the system has another size, or the new control did not grow in the last step.
    pub fn resume(
        solver: Solver,
        system: &dyn System,
        saved: SavedPath,
    ) -> Result<Self, SettingError> {
        let SavedPath { start, force_scale, tally, mut progress } = saved;
        let vectors = progress.iter().flat_map(|progress| {
            [&progress.state.unknowns, &progress.state.residual, &progress.load, &progress.heading]
        });
        for length in vectors.chain([&start]).map(Vec::len) {
            let holds = length == system.size();
            SettingError::check("saved unknowns", length as f64, holds, "those of the system")?;
        }
        let mut path = Self::new(solver, system).starting_from(&start, force_scale);
        if let Some(progress) = &mut progress {
            path.adjust(progress)?;
            path.inverse.rewind(tally, progress.kept.as_ref(), &progress.load);
        }
        Ok(Self { progress, ..path })
    }

    /// Brings what was saved into the terms of the present solver.
    fn adjust(&self, progress: &mut Progress) -> Result<(), SettingError> {
        let Solver { scheme, control, .. } = &self.solver;
        progress.kept.take_if(|kept| {
            !(scheme.inherits_a_matrix()
                && kept.kind == scheme.stiffness
                && self.inverse.fits(kept))
        });

        let rate = control.measure(&progress.heading, progress.rates.factor);
        let mut done = progress.stepper.done * progress.length;
        // Under the control that made it, the heading has a measure of 1.
        if (rate - 1.0).abs() > 1e-6 {
            let allowed = "positive: the controlled quantity must have grown in the last step";
            SettingError::check("rate of the new control", rate, rate > 0.0, allowed)?;
            progress.heading = scaled(1.0 / rate, &progress.heading);
            progress.rates = progress.rates.scaled(1.0 / rate);
            let way = sum_scaled(&progress.state.unknowns, -1.0, &self.start);
            let way = control.measure(&way, progress.state.factor);
            let ratio = if done > 0.0 { way / done } else { rate };
            SettingError::check("way under the new control", way, ratio > 0.0, "positive")?;
            progress.linear = progress.linear.scaled(1.0 / ratio);
            progress.length *= ratio;
            done = way;
        }
        let wanted =
            self.solver.length.unwrap_or_else(|| linear_length(&self.solver, progress.linear));
        // An open length was found from a cruder probe of the linear response.
        let slack = if self.solver.length.is_some() { 0.0 } else { 1e-2 };
        if (wanted / progress.length - 1.0).abs() > slack {
            progress.stepper.rescale(progress.length / wanted);
            progress.stepper.done = done / wanted;
            progress.length = wanted;
        }
        progress.stepper.is_open = self.solver.length.is_none();
        Ok(())
    }
}
