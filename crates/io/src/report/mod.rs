//! `report.html`: one file with the curve, the cracks, the bars, the convergence and the inputs.

mod bond;
mod crack_pattern;
mod frame;
mod heat;
mod history;
mod inputs;
pub(crate) mod linear;
mod outcome;
mod plots;
mod punching;
mod section_forces;
mod shell_maps;
mod tendons;
mod viewer;

pub use crack_pattern::crack_pattern_svg;
use ferrocrete_model::{Analysis, Results, Snapshot};
use frame::Frame;
pub use outcome::peak_label;

use crate::{Notes, output::html, scene::Scene};

/// The HTML report of one analysis.
///
/// It always shows the states at the peak and the end. If it is [fed](Self::record) after each
/// step, it also keeps up to 40 evenly spaced states for its slider, and fewer of a large model.
///
/// ```no_run
/// # use ferrocrete_io::{Notes, Report};
/// # fn example(model: &ferrocrete_model::Model) -> Result<(), Box<dyn std::error::Error>> {
/// std::fs::write("report.html", Report::new().to_html(&model.run()?, &Notes::default()))?;
/// # Ok(())
/// # }
/// ```
#[derive(Debug, Default)]
pub struct Report {
    scene: Option<Scene>,
    frames: Vec<Frame>,
    /// How often the frames have been thinned to every other one.
    halvings: u32,
}

impl Report {
    const MOST_FRAMES: usize = 40;
    const FEWEST_FRAMES: usize = 4;
    /// The nodes of all frames together, which take about 20 bytes each.
    const MOST_NODES: usize = 200_000;

    /// A report with no states yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Offers the step that the analysis has just taken.
    pub fn record(&mut self, analysis: &Analysis) {
        if self.keeps(analysis.steps().len()) {
            self.record_snapshot(analysis, &analysis.snapshot());
        }
    }

    /// As [`record`](Self::record), for a caller that has the snapshot already.
    pub(crate) fn record_snapshot(&mut self, analysis: &Analysis, snapshot: &Snapshot) {
        let Some(step) = analysis.steps().last().filter(|step| self.keeps(step.number)) else {
            return;
        };
        let model = analysis.model();
        let scene = self.scene.get_or_insert_with(|| Scene::new(model, snapshot));
        self.frames.push(Frame::new(model, scene, Some(step), snapshot));
        let room = Self::MOST_NODES / snapshot.displacements.len().max(1);
        if self.frames.len() > room.clamp(Self::FEWEST_FRAMES, Self::MOST_FRAMES) {
            self.halvings += 1;
            self.frames.retain(|frame| frame.step.is_multiple_of(1 << self.halvings));
        }
    }

    /// The states so far, for a checkpoint.
    pub(crate) fn save(&self) -> Result<Vec<u8>, rmp_serde::encode::Error> {
        rmp_serde::to_vec_named(&(self.halvings, &self.frames))
    }

    /// A report with the states that were saved. Those of another version's report are left out.
    pub(crate) fn restore(saved: &[u8]) -> Self {
        let saved = rmp_serde::from_slice(saved).ok().filter(|(halvings, _)| *halvings < 32);
        let (halvings, frames) = saved.unwrap_or_default();
        Self { scene: None, frames, halvings }
    }

    fn keeps(&self, step: usize) -> bool {
        step.is_multiple_of(1 << self.halvings)
            && self.frames.last().is_none_or(|last| last.step < step)
    }

    /// The page, for the `results` of the analysis that was recorded.
    pub fn to_html(self, results: &Results, notes: &Notes) -> String {
        let model = results.model();
        let scene = self.scene.unwrap_or_else(|| Scene::new(model, results.last_snapshot()));
        let mut frames = self.frames;
        frames.retain(|frame| frame.step <= results.steps().len());
        let last = Some((results.steps().last(), results.last_snapshot()));
        let peak = results.peak_snapshot().map(|snapshot| (results.peak(), snapshot));
        for (step, snapshot) in last.into_iter().chain(peak) {
            if frames.iter().all(|frame| frame.step != step.map_or(0, |step| step.number)) {
                frames.push(Frame::new(model, &scene, step, snapshot));
            }
        }
        frames.sort_by_key(|frame| frame.step);

        let curve = plots::curve(results, notes);
        // The results keep the mode of failure, which takes a pass over all points to find.
        let (data, _) = rayon::join(
            || viewer::data(results, notes, &scene, &frames, &curve),
            || results.failure_mode(),
        );
        let body = html::fill(
            include_str!("report.html"),
            &[
                ("style", include_str!("report.css")),
                ("figures", &outcome::key_figures(results, notes)),
                ("warnings", &outcome::warnings(results)),
                ("curve", &curve.to_svg()),
                ("outcome", &outcome::table(results, notes)),
                ("section_forces", &section_forces::section(results, &notes.units)),
                ("shell_maps", &shell_maps::section(results, &notes.units)),
                ("punching", &punching::section(results, notes)),
                ("history", &history::section(results, &notes.units)),
                ("tendons", &tendons::section(results, &notes.units)),
                ("heat", &heat::section(results, &notes.units)),
                ("bars", &outcome::bars(results, &notes.units)),
                ("bond", &bond::sections(results, &notes.units)),
                ("monitors", &plots::monitors(results)),
                ("convergence", &plots::convergence(results, &notes.units)),
                ("inputs", &inputs::section(results, notes)),
                ("data", &data),
                ("painter", include_str!("painter.js")),
                ("controls", include_str!("controls.js")),
            ],
        );
        html::page(
            if model.title().is_empty() { "Nonlinear analysis" } else { model.title() },
            &body,
        )
    }
}
