//! Controls, schemes and restart on finite element models.

mod controls;
mod long_steps;
mod restart;
mod schemes;
mod sequential;
mod verdicts;

use ferrocrete::{io::ModelFile, prelude::*};

const NOTCHED_BEAM: &str = include_str!("../../../../examples/notched-beam.toml");
const PRISM: &str = include_str!("../../../../examples/direct-tension.toml");

/// The text with `from` replaced, which must occur in it.
#[track_caller]
fn edit(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replace(from, to)
}

/// The text with another `control`, or with none.
fn under(text: &str, control: Option<&str>) -> String {
    let line = text.lines().find(|line| line.starts_with("control =")).unwrap();
    edit(text, line, &control.map_or(String::new(), |control| format!("control = {control}")))
}

/// The text with further keys in `[solver]`.
fn solved_with(text: &str, keys: &str) -> String {
    edit(text, "[solver]", &format!("[solver]\n{keys}"))
}

fn model(text: &str) -> Model {
    ModelFile::parse(text).unwrap().into_model()
}

/// The results of a model that must reach its end in equilibrium.
#[track_caller]
fn complete(text: &str) -> Results {
    let results = model(text).run().unwrap();
    assert_eq!((results.stop_reason(), results.unconverged_steps()), (&StopReason::Completed, 0));
    results
}

/// The load where the curve first passes a displacement.
fn load_at(results: &Results, displacement: f64) -> f64 {
    let mut pairs = results.steps().array_windows();
    let [a, b] = pairs.find(|[_, b]| b.displacement >= displacement).unwrap();
    a.load + (b.load - a.load) * (displacement - a.displacement) / (b.displacement - a.displacement)
}

/// Half of a beam of 300 depth and 1800 span, with bars of this area, under `force` at midspan.
fn reinforced_beam(area: f64, force: f64, stage: impl FnOnce(Stage) -> Stage) -> Model {
    let patch = Patch::rectangle(
        Axis::equal(0.0, 1000.0, 20).unwrap(),
        Axis::equal(0.0, 300.0, 6).unwrap(),
    );
    let mut model = Model::new(Mesh::from_patch("beam", &patch).unwrap());
    let (web, concrete) =
        (Continuum::plane_stress(150.0).unwrap(), Concrete::from_mean_strength(35.0).unwrap());
    model.add_part("beam", "beam", web, concrete).unwrap();
    let bar = Bar::straight(xy(0.0, 40.0), xy(1000.0, 40.0), area).unwrap();
    model.add_reinforcement("bars", bar, Steel::new(200e3, 500.0).unwrap());
    model.add_support(Support::fixed(Plate::between(xy(50.0, 0.0), xy(150.0, 0.0)), [Y]));
    model.add_support(Support::fixed(Selection::x(1000.0), [X]));
    let load = Load::force(Plate::between(xy(900.0, 300.0), xy(1000.0, 300.0)), Y, -force);
    model.add_stage(stage(Stage::new("load").with_load(load)));
    model
}
