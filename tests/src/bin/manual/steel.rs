//! Draws the figure of `docs/theory/steel.md`.

use std::fs;

use ferrocrete::{
    io::output::{Plot, Series},
    materials::{Context, UniaxialLaw, driver::Driver},
    prelude::*,
};
use ferrocrete_tests::{Outcome, repository};

fn cycles(name: &str, law: &impl UniaxialLaw) -> Outcome<Series> {
    let mut driver = Driver::uniaxial(law, Context::new());
    for strain in [0.02, -0.01, 0.035, 0.0] {
        driver.strain_to(&[strain], 120)?;
    }
    let points = driver.path().iter().map(|point| (100.0 * point.strain[0], point.stress[0]));
    Ok(Series::line(name, points))
}

pub fn run() -> Outcome {
    let bilinear = Steel::new(200_000.0, 500.0)?.with_hardening(2000.0)?;
    let hot_rolled = FourBranchSteel::new([(0.0025, 500.0), (0.012, 505.0), (0.08, 600.0)], 3.0)?;
    let cyclic = MenegottoPinto::new(200_000.0, 500.0)?.with_hardening(2000.0)?;
    let plot = Plot::new("Strain (%)", "Stress (MPa)")
        .with_series(cycles("bilinear", &bilinear)?)
        .with_series(cycles("four branches", &hot_rolled)?)
        .with_series(cycles("Menegotto-Pinto", &cyclic)?);
    Ok(fs::write(repository("docs/images/steel.svg"), plot.to_svg())?)
}
