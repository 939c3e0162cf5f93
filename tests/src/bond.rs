//! Models of bond that tests and the manual share.

use std::fs;

use ferrocrete::{
    io::ModelFile,
    materials::{interface::PowerRise, nalgebra::Rotation3},
    model::Snapshot,
    prelude::*,
    pull_out::{PullOut, PulledBar},
};

use crate::{Outcome, repository};

/// The examples of strengthened beams, under `examples/frp/`.
pub const STRENGTHENED_BEAMS: [&str; 4] =
    ["flexure-strips", "flexure-plate", "shear-vertical", "shear-inclined"];

const MODULUS: f64 = 160e3;
const LENGTH: f64 = 80.0;

/// The strip and the bond of the series fcm70_Lb80_M of Sena-Cruz (2005).
fn strip() -> Outcome<(BarSection, BondCurve)> {
    let rise = PowerRise { strength: 18.2, peak_slip: 0.35, exponent: 0.19 };
    Ok((BarSection::strip(1.39, 9.34)?, BondCurve::near_surface_power(rise, 0.27)?))
}

/// That series by the differential equation.
///
/// # Errors
/// None that is expected.
pub fn pull_out_equation() -> Outcome<PullOut> {
    let (section, curve) = strip()?;
    Ok(PullOut::new(PulledBar::new(section, MODULUS)?, curve, LENGTH)?)
}

/// That series as a strip in an elastic block that is held at its sides, so wide that it is nearly
/// as rigid as the equation assumes. The strip is turned against the mesh by `degrees` about z, and
/// in a solid by as much out of the xy plane. The curve is the force against the loaded end's slip.
///
/// # Errors
/// If the shape is neither plane nor solid.
pub fn pull_out_model(shape: CellShape, degrees: f64) -> Outcome<Model> {
    let (section, curve) = strip()?;
    let is_solid = shape.dimension() == 3;
    let axis = || Axis::equal(-60.0, 60.0, if shape.is_quadratic() { 2 } else { 3 });
    let patch = match is_solid {
        true => Patch::cuboid(axis()?, axis()?, axis()?),
        false => Patch::rectangle(axis()?, axis()?),
    };
    let mut model = Model::new(Mesh::from_patch("block", &patch.with_shape(shape))?);
    let element = if is_solid { Continuum::solid() } else { Continuum::plane_stress(150.0)? };
    model.add_part("block", "block", element, Elastic::new(41e3, 0.2)?)?;
    let sides = Selection::y(-60.0).or(Selection::y(60.0));
    model.add_support(Support::fixed(sides, [X, Y, Z].into_iter().take(shape.dimension())));

    let (angle, depth) = (degrees.to_radians(), f64::from(is_solid));
    let along = Rotation3::from_euler_angles(0.0, depth * angle, angle) * Vector::x();
    let [free, loaded] = [-0.5, 0.5].map(|side| xyz(1.0, 3.0, 2.0 * depth) + along * side * LENGTH);
    let bar = Bar::straight(free, loaded, section.area())?;
    let bond = Bond::new(curve, section.perimeter())?;
    model.add_reinforcement("strip", bar.with_bond(bond), Frp::new(MODULUS, 2740.0)?);

    let solver = Solver::new().with_steps(Steps::equal(30)?).with_peak_rule(None);
    let pull = Load::displacement(Target::Bar(loaded), along, 1.5);
    model.add_stage(Stage::new("pull").with_load(pull).with_solver(solver));
    model.add_monitor(Monitor::displacement("slip", Target::Slip(loaded), along).on_curve());
    model.add_monitor(Monitor::displacement("free end", Target::Slip(free), along));
    Ok(model)
}

/// The largest relative difference in force from the equation, at the slips of all steps.
///
/// # Errors
/// If a slip is negative.
pub fn misfit(results: &Results) -> Outcome<f64> {
    let (equation, mut worst) = (pull_out_equation()?, 0.0_f64);
    for step in results.steps() {
        let expected = equation.at_loaded_end_slip(step.displacement)?.force;
        worst = worst.max((step.load / expected - 1.0).abs());
    }
    Ok(worst)
}

/// The model of an example, with each of some texts in its file replaced.
///
/// # Errors
/// If the file lacks one of them, or is no longer valid.
pub fn varied(example: &str, changes: &[(&str, &str)]) -> Outcome<Model> {
    let mut text = fs::read_to_string(repository("examples").join(example))?;
    for (old, new) in changes {
        if !text.contains(old) {
            return Err(format!("{example} lacks {old:?}").into());
        }
        text = text.replace(old, new);
    }
    Ok(ModelFile::parse(&text)?.into_model())
}

/// The tie of `examples/tie.toml`, on a mesh of so many cells along it and across it.
///
/// # Errors
/// If the example cannot be analysed.
pub fn tie([along, across]: [usize; 2]) -> Outcome<Results> {
    let divisions = format!("divisions = [{along}, {across}]");
    Ok(varied("tie.toml", &[("divisions = [150, 1]", &divisions)])?.run()?)
}

/// The lengths of the pieces between the cracks of that tie. At a crack the slip of the bar jumps
/// from pulling ahead to lagging behind.
pub fn crack_spacings(snapshot: &Snapshot) -> Vec<f64> {
    const LENGTH: f64 = 1500.0;
    let points = snapshot.bond_profiles(0).concat();
    let jumps = points.windows(2).filter(|pair| pair[0].slip > 0.0 && pair[1].slip <= 0.0);
    let cracks = jumps.map(|pair| (pair[0].distance + pair[1].distance) / 2.0);
    let ends: Vec<f64> = [0.0].into_iter().chain(cracks).chain([LENGTH]).collect();
    ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// A cracking beam with steel and strips, with perfect bond and with a very stiff one on all bars.
///
/// # Errors
/// If the example cannot be analysed.
pub fn perfect_and_stiff() -> Outcome<[Results; 2]> {
    let common = [
        ("bond = \"epoxy\"\nanchored = \"end\"", ""),
        ("size = 20", "size = 30"),
        (
            "[materials]",
            "[materials]\nstiff = { type = 'bond', curve = 'linear', stiffness = 1e9 }",
        ),
        ("to_failure = true", "solver = { steps = 30, tolerance = 1e-4, peak_rule = false }"),
        ("value = -1 ", "value = -9 "),
    ];
    let run = |bond: &str| -> Outcome<Results> {
        let changes = [&common[..], &[("type = \"bar\"", bond)]].concat();
        Ok(varied("frp/flexure-strips.toml", &changes)?.run()?)
    };
    Ok([run("type = 'bar'")?, run("type = 'bar'\nbond = 'stiff'")?])
}
