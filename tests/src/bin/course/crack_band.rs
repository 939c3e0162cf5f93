//! Chapter 3: a softening bar on three meshes, with and without the crack band. N, mm and MPa.

use ferrocrete::{
    io::output::{Plot, Series},
    materials::total_strain::TensionCurve,
    prelude::*,
};
use ferrocrete_tests::Outcome;

use crate::{Figures, area_under, check};

const LENGTH: f64 = 100.0;
const AREA: f64 = 400.0;
const FRACTURE_ENERGY: f64 = 0.1;

/// Linear softening. With a `band_width` it is one curve σ(ε), whatever the element.
fn law(tensile_strength: f64, band_width: Option<f64>) -> Outcome<TotalStrainCrack> {
    let concrete = Concrete::from_mean_strength(38.0)?
        .with_modulus(30_000.0)?
        .with_poisson_ratio(0.0)?
        .with_tensile_strength(tensile_strength)?
        .with_fracture_energy(FRACTURE_ENERGY)?;
    let law = TotalStrainCrack::new(concrete).with_tension(TensionCurve::Linear)?;
    Ok(band_width.into_iter().try_fold(law, TotalStrainCrack::with_band_width)?)
}

/// The elongation and the force of a bar whose first element is a little weaker than the others.
fn pull(elements: usize, band_width: Option<f64>) -> Outcome<Vec<(f64, f64)>> {
    let patch = Patch::line(Axis::equal(0.0, LENGTH, elements)?);
    let mut model = Model::new(Mesh::from_patch("bar", &patch)?);
    let first = Selection::nearest(xy(0.0, 0.0));
    model.add_part("weak", first.clone(), Truss::new(AREA)?, law(3.0, band_width)?)?;
    if elements > 1 {
        let others = Selection::all().except(first);
        model.add_part("strong", others, Truss::new(AREA)?, law(3.3, band_width)?)?;
    }
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(Selection::all(), [Y, Z]));

    let solver = Solver::new().with_steps(Steps::equal(400)?).with_peak_rule(None);
    let pull = Load::displacement(Selection::x(LENGTH), X, 0.08);
    model.add_stage(Stage::new("pull").with_load(pull).with_solver(solver));
    let results = model.run()?;
    let steps = results.steps().iter().map(|step| (step.displacement, step.load));
    Ok([(0.0, 0.0)].into_iter().chain(steps).collect())
}

pub fn run() -> Outcome<Figures> {
    let mut plot = Plot::new("Elongation (mm)", "Force (N)");
    for elements in [3, 5] {
        let (work, curve) =
            (FRACTURE_ENERGY * AREA / elements as f64, pull(elements, Some(LENGTH))?);
        check(
            &format!("work of one curve σ(ε), {elements} elements"),
            area_under(&curve),
            work,
            0.01,
        )?;
        plot = plot
            .with_series(Series::line(format!("one σ(ε), {elements} elements"), curve).dashed());
    }
    for elements in [1, 5, 25] {
        let (work, curve) = (FRACTURE_ENERGY * AREA, pull(elements, None)?);
        check(
            &format!("work with the crack band, {elements} elements"),
            area_under(&curve),
            work,
            0.01,
        )?;
        let name = format!("crack band, {elements}");
        plot = plot.with_series(match elements {
            1 => Series::line(name, curve),
            _ => Series::markers(name, curve.into_iter().skip(elements).step_by(40)),
        });
    }
    Ok(vec![("crack-band", plot.to_svg())])
}
