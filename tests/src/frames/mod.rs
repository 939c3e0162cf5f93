//! The analyses of frames that both their tests and the manual use.

pub mod assessment;

use ferrocrete::prelude::Results;

use crate::{
    Outcome,
    concrete_models::{highest, run_edited},
};

/// The element counts of the softening cantilever.
pub const COUNTS: [usize; 4] = [2, 4, 8, 16];

/// The softening cantilever on so many elements, with further edits of its file.
///
/// # Errors
/// If the model is not valid.
pub fn cantilever(count: usize, edits: &[(&str, &str)]) -> Outcome<Results> {
    let divisions = format!("divisions = {count}");
    run_edited(
        "frames/softening-cantilever.toml",
        &[edits, &[("divisions = 4", &divisions)]].concat(),
    )
}

/// The displacement and the load in kN at each step of the last stage.
pub fn last_stage(results: &Results) -> Vec<(f64, f64)> {
    let last = results.model().stages().len() - 1;
    let steps = results.steps().iter().filter(|step| step.stage == last);
    steps.map(|step| (step.displacement, step.load / 1e3)).collect()
}

/// The first step after its peak at which a curve lies below this share of the peak.
pub fn falls_below(curve: &[(f64, f64)], share: f64) -> Option<usize> {
    let peak = highest(curve);
    let top = curve.iter().position(|point| point.1 == peak)?;
    (top..curve.len()).find(|&step| curve[step].1 < share * peak)
}

/// The widest gap between curves of equal steps, as a share of the lowest peak, before any of them
/// [falls below](falls_below) a `share` of its own.
pub fn spread(curves: &[Vec<(f64, f64)>], share: f64) -> f64 {
    let end = curves.iter().map(|curve| falls_below(curve, share).unwrap_or(curve.len())).min();
    let gap = |step: usize| {
        let loads = || curves.iter().map(|curve| curve[step].1);
        loads().fold(f64::MIN, f64::max) - loads().fold(f64::MAX, f64::min)
    };
    let peak = curves.iter().map(|curve| highest(curve)).fold(f64::MAX, f64::min);
    (0..end.unwrap_or(0)).map(gap).fold(0.0, f64::max) / peak
}
