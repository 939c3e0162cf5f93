//! Chapter 1: one point of concrete, pulled and crushed. N, mm and MPa.

use ferrocrete::{
    io::output::{Plot, Series},
    materials::{
        Context,
        driver::{
            Driver,
            Target::{Strain, Stress},
        },
        total_strain::{CompressionCurve, TensionCurve},
    },
    prelude::*,
};
use ferrocrete_tests::Outcome;

use crate::{Figures, area_under, check};

const STRENGTH: f64 = 30.0;
const TENSILE_STRENGTH: f64 = 2.5;
const MODULUS: f64 = 30_000.0;
const FRACTURE_ENERGY: f64 = 0.1;
/// The length over which a crack is smeared. Chapter 3 says why a point needs one.
const BAND_WIDTH: f64 = 100.0;

pub fn run() -> Outcome<Figures> {
    let concrete = Concrete::from_mean_strength(STRENGTH)?
        .with_tensile_strength(TENSILE_STRENGTH)?
        .with_modulus(MODULUS)?
        .with_fracture_energy(FRACTURE_ENERGY)?
        .with_crushing_energy(25.0)?;
    let law = TotalStrainCrack::new(concrete)
        .with_tension(TensionCurve::Exponential)?
        .with_compression(CompressionCurve::Parabolic)?;
    Ok(vec![("tension", tension(&law)?.to_svg()), ("compression", compression(&law)?.to_svg())])
}

/// Pulls until the crack is open, with one unloading on the way.
fn tension(law: &TotalStrainCrack) -> Outcome<Plot> {
    let mut point = Driver::continuum(law, Context::new().with_band_width(BAND_WIDTH));
    for strain in [TENSILE_STRENGTH / MODULUS, 0.0005, 0.0, 0.0005, 0.003] {
        point.strain_to(&[strain], 100)?;
    }
    let curve: Vec<_> = point.path().iter().map(|at| (at.strain[0], at.stress[0])).collect();

    check("stress at the strain ft/E", curve[100].1, TENSILE_STRENGTH, 1e-3)?;
    check("area under the curve × h = Gf", area_under(&curve) * BAND_WIDTH, FRACTURE_ENERGY, 5e-3)?;
    let per_mille = curve.iter().map(|&(strain, stress)| (1e3 * strain, stress));
    Ok(Plot::new("Strain (‰)", "Stress (MPa)").with_series(Series::line("", per_mille)))
}

/// Shortens along x while a pressure is held on the sides, as in a triaxial cell.
fn compression(law: &TotalStrainCrack) -> Outcome<Plot> {
    let mut plot = Plot::new("Shortening (‰)", "Compression (MPa)");
    for pressure in [0.0, 1.5, 3.0] {
        let mut point = Driver::continuum(law, Context::new().with_band_width(BAND_WIDTH));
        point.go_to(&[Stress(-pressure); 3], 5)?;
        point.go_to(&[Strain(-0.008), Stress(-pressure), Stress(-pressure)], 400)?;
        let curve: Vec<_> =
            point.path().iter().map(|at| (-1e3 * at.strain[0], -at.stress[0])).collect();

        if pressure == 0.0 {
            let peak = curve.iter().fold((0.0, 0.0), |a, &b| if b.1 > a.1 { b } else { a });
            check("uniaxial strength", peak.1, STRENGTH, 1e-3)?;
            check("its strain, 5 fc/(3 E), in ‰", peak.0, 5e3 * STRENGTH / (3.0 * MODULUS), 0.02)?;
        }
        plot = plot.with_series(Series::line(format!("{pressure} MPa on the sides"), curve));
    }
    Ok(plot)
}
