//! Chapter 2: the radial return of von Mises plasticity, written out and set beside the library's.

use ferrocrete::{
    io::output::{Plot, Series},
    materials::{
        Context,
        driver::Driver,
        nalgebra::Matrix3,
        plasticity::{Hardening, Surface},
    },
    prelude::*,
};
use ferrocrete_tests::Outcome;

use crate::{Figures, check};

const YIELD_STRENGTH: f64 = 300.0;
const SHEAR_MODULUS: f64 = 80_000.0;
/// The stretch at constant volume that just reaches yield.
const STRETCH: f64 = YIELD_STRENGTH / (3.0 * SHEAR_MODULUS);
/// The shear strain γ that is then added.
const SHEAR: f64 = 0.006;

/// The deviatoric stress after an increment of deviatoric strain: backward Euler.
fn radial_return(stress: Matrix3<f64>, increment: Matrix3<f64>) -> Matrix3<f64> {
    let trial = stress + 2.0 * SHEAR_MODULUS * increment;
    let equivalent = 1.5_f64.sqrt() * trial.norm();
    if equivalent <= YIELD_STRENGTH { trial } else { trial * YIELD_STRENGTH / equivalent }
}

/// The points (γ, τ) of a path that stretches to yield, and then shears in so many steps.
fn by_hand(steps: usize) -> Vec<(f64, f64)> {
    let stretch = Matrix3::from_diagonal(&Vector::new(1.0, -0.5, -0.5)) * STRETCH;
    let step = SHEAR / steps as f64;
    let shear = Matrix3::new(0.0, 0.5, 0.0, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0) * step;

    let mut stress = radial_return(Matrix3::zeros(), stretch);
    let mut curve = vec![(0.0, 0.0)];
    for number in 1..=steps {
        stress = radial_return(stress, shear);
        curve.push((number as f64 * step, stress[(0, 1)]));
    }
    curve
}

/// The last τ of the same path, by the library's return mapping for any surface.
fn by_library(steps: usize) -> Outcome<f64> {
    let elastic = Elastic::new(2.5 * SHEAR_MODULUS, 0.25)?;
    let law = Plasticity::new(elastic, Surface::von_mises(), Hardening::perfect(YIELD_STRENGTH)?);
    let mut point = Driver::continuum(&law, Context::new());
    let strain = |shear| [STRETCH, -STRETCH / 2.0, -STRETCH / 2.0, shear, 0.0, 0.0];
    point.strain_to(&strain(0.0), 1)?;
    Ok(point.strain_to(&strain(SHEAR), steps)?.stress[3])
}

/// The solution of the rate equations: τ = k tanh(G γ/k), with k = σy/√3.
fn exact(shear: f64) -> f64 {
    let strength = YIELD_STRENGTH / 3.0_f64.sqrt();
    strength * (SHEAR_MODULUS * shear / strength).tanh()
}

pub fn run() -> Outcome<Figures> {
    let last = |steps| by_hand(steps)[steps].1;
    let error = |steps| exact(SHEAR) - last(steps);
    check("τ after 4 steps: the library, and by hand", by_library(4)?, last(4), 1e-8)?;
    check("τ after 1000 steps, and exactly", last(1000), exact(SHEAR), 1e-3)?;
    check("error in 100 steps over that in 200", error(100) / error(200), 2.0, 0.02)?;

    let per_mille = |(shear, stress): (f64, f64)| (1e3 * shear, stress);
    let shears = (0..=100).map(|index| SHEAR * f64::from(index) / 100.0);
    let mut plot = Plot::new("Shear strain γ (‰)", "Shear stress τ (MPa)")
        .with_series(Series::line("exact", shears.map(|shear| per_mille((shear, exact(shear))))));
    for steps in [2, 4, 16] {
        let curve = by_hand(steps).into_iter().map(per_mille);
        plot = plot.with_series(Series::line(format!("{steps} steps"), curve).with_markers());
    }
    Ok(vec![("return-mapping", plot.to_svg())])
}
