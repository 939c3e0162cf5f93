//! Chapter 7: a reinforced beam under a central load, from uncracked to failure. N, mm and MPa.

use ferrocrete::{
    io::{
        crack_pattern_svg,
        output::{Plot, Series},
    },
    prelude::*,
};
use ferrocrete_tests::Outcome;

use crate::{Figures, check};

const SPAN: f64 = 3000.0;
const WIDTH: f64 = 200.0;
const HEIGHT: f64 = 300.0;
const DEPTH: f64 = 260.0;
const STEEL_AREA: f64 = 603.0;
const STRENGTH: f64 = 30.0;
const MODULUS: f64 = 30_000.0;
const STEEL_MODULUS: f64 = 200_000.0;
const YIELD_STRENGTH: f64 = 500.0;
const PLATE: f64 = 100.0;

/// The right half, with x from midspan.
fn half_beam() -> Outcome<Model> {
    let (support, end) = (SPAN / 2.0, SPAN / 2.0 + 150.0);
    let patch = Patch::rectangle(Axis::sized(&[0.0, end], 37.5)?, Axis::equal(0.0, HEIGHT, 8)?);
    let mut model = Model::new(Mesh::from_patch("beam", &patch)?);
    model.set_symmetry_factor(2.0)?;

    let concrete = Concrete::from_mean_strength(STRENGTH)?.with_modulus(MODULUS)?;
    model.add_part("concrete", "beam", Continuum::plane_stress(WIDTH)?, concrete)?;
    let steel = Steel::new(STEEL_MODULUS, YIELD_STRENGTH)?;
    let bars = Bar::straight(xy(0.0, HEIGHT - DEPTH), xy(end, HEIGHT - DEPTH), STEEL_AREA)?;
    model.add_reinforcement("bars", bars, steel.clone());
    let legs = vec![xy(55.0, 20.0), xy(55.0, HEIGHT - 20.0)];
    model.add_reinforcement(
        "stirrups",
        Bar::stirrups(legs, 150.0 * Vector::x(), 11, 100.0)?,
        steel,
    );

    let bearing = Plate::between(xy(support - PLATE / 2.0, 0.0), xy(support + PLATE / 2.0, 0.0));
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(bearing, [Y]));
    let jack =
        Load::displacement(Plate::between(xy(0.0, HEIGHT), xy(PLATE / 2.0, HEIGHT)), Y, -1.0);
    model.add_stage(Stage::new("load").with_load(jack).to_displacement(25.0));
    Ok(model)
}

/// 48 E I/L³ of the uncracked and of the cracked section, in N/mm.
fn stiffnesses() -> [f64; 2] {
    let steel = STEEL_MODULUS / MODULUS * STEEL_AREA;
    let (area, arm) = (WIDTH * HEIGHT, DEPTH - HEIGHT / 2.0);
    let uncracked = area * HEIGHT.powi(2) / 12.0 + area * steel / (area + steel) * arm * arm;
    let x = steel / WIDTH * ((1.0 + 2.0 * WIDTH * DEPTH / steel).sqrt() - 1.0);
    let cracked = WIDTH * x.powi(3) / 3.0 + steel * (DEPTH - x).powi(2);
    [uncracked, cracked].map(|inertia| 48.0 * MODULUS * inertia / SPAN.powi(3))
}

/// The load at which the moment under the plate is that of a rectangular stress block.
fn plastic_load() -> f64 {
    let force = STEEL_AREA * YIELD_STRENGTH;
    force * (DEPTH - force / (2.0 * STRENGTH * WIDTH)) / (SPAN / 4.0 - PLATE / 8.0)
}

pub fn run() -> Outcome<Figures> {
    let results = half_beam()?.run()?;
    let ([uncracked, cracked], plastic) = (stiffnesses().map(|k| k / 1e3), plastic_load() / 1e3);
    let curve: Vec<_> = results.steps().iter().map(|at| (at.displacement, at.load / 1e3)).collect();

    check("unconverged steps", results.unconverged_steps() as f64, 0.0, 0.0)?;
    check("first stiffness, kN/mm", curve[0].1 / curve[0].0, uncracked, 0.06)?;
    check("peak load, kN", results.peak_load() / 1e3, plastic, 0.08)?;

    let ray =
        |name, stiffness: f64| Series::line(name, [(0.0, 0.0), (plastic / stiffness, plastic)]);
    let plot = Plot::new("Deflection (mm)", "Load (kN)")
        .with_series(Series::line("finite elements", [(0.0, 0.0)].into_iter().chain(curve)))
        .with_series(ray("uncracked", uncracked).dashed())
        .with_series(ray("cracked", cracked).dashed())
        .with_series(Series::line("stress block", [(0.0, plastic), (25.0, plastic)]).dashed());
    let cracks = crack_pattern_svg(results.model(), results.last_snapshot(), 1.0);
    Ok(vec![("beam", plot.to_svg()), ("beam-cracks", cracks)])
}
