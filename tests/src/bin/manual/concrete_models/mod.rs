//! Prints the tables of `docs/validation/concrete-models.md`, and draws its figures.

pub mod compression;
pub mod fracture;
pub mod members;

use std::fs;

use ferrocrete::{
    io::output::{Plot, Series},
    prelude::Results,
};
use ferrocrete_tests::{Outcome, repository};

/// Measured curves are drawn in this colour.
const MEASURED: &str = "#000000";

/// One of two figures that stand side by side.
fn panel(title: &str, x_label: &str, y_label: &str) -> Plot {
    Plot::new(x_label, y_label).with_title(title).with_size(440, 320)
}

fn test_markers(points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series::markers("test", points).with_colour(MEASURED)
}

fn save(name: &str, plot: &Plot) -> Outcome {
    let folder = repository("docs/images/concrete-models");
    fs::create_dir_all(&folder)?;
    Ok(fs::write(folder.join(format!("{name}.svg")), plot.to_svg())?)
}

/// A table's cells for the peak, its deflection, the mode, the end, and the steps.
fn outcome(results: &Results) -> Outcome<String> {
    let peak = results.peak().ok_or("no step was taken")?;
    Ok(format!(
        "{:.1} | {:.1} | {} | {} | {} | {}",
        peak.load / 1e3,
        peak.displacement,
        results.failure_mode(),
        results.stop_reason().keyword(),
        results.steps().len(),
        results.unconverged_steps()
    ))
}
