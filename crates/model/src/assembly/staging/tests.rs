//! Stages against closed forms of beam theory, which a continuum meets within 2 %.

use approx::assert_relative_eq;
use ferrocrete_elements::{
    Bar, CellShape,
    Component::{X, Y},
    Continuum, Prestress, Vector,
};
use ferrocrete_materials::{
    Context, Law, Material, MaterialError, Stiffness, UniaxialLaw, UniaxialResponse,
    elastic::Elastic, steel::Steel,
};

use crate::{
    Analysis, Axis, Checkpoint, Load, Mesh, Model, Monitor, Patch, Plate, Profile, Results,
    Selection, Stage, Support, xy,
};

fn concrete(modulus: f64) -> Material {
    Material::from(Elastic::new(modulus, 0.0).unwrap()).with_density(2.5e-9).unwrap()
}

fn steel() -> Steel {
    Steel::new(195_000.0, 1600.0).unwrap()
}

/// A mesh of 8000 × 400 in 20 × 4 cells, and parts 200 wide between two corners each.
fn parts(boxes: &[(&str, [f64; 4])]) -> Model {
    let axes = [(8000.0, 20), (400.0, 4)].map(|(length, n)| Axis::equal(0.0, length, n).unwrap());
    let patch = Patch::rectangle(axes[0].clone(), axes[1].clone()).with_shape(CellShape::Quad8);
    let mut model = Model::new(Mesh::from_patch("all", &patch).unwrap());
    for (name, [x0, y0, x1, y1]) in boxes {
        let cells = Selection::within(xy(*x0, *y0), xy(*x1, *y1));
        let kind = Continuum::plane_stress(200.0).unwrap();
        model.add_part(*name, cells, kind, concrete(30_000.0)).unwrap();
    }
    model
}

/// Those parts as a simply supported beam, with its deflection as the first monitor.
fn beam(boxes: &[(&str, [f64; 4])]) -> Model {
    let mut model = parts(boxes);
    model.add_support(Support::fixed(Plate::on(Selection::x(0.0)), [X, Y]));
    model.add_support(Support::fixed(Plate::on(Selection::x(8000.0)), [Y]));
    model.add_monitor(Monitor::displacement("sag", xy(4000.0, 200.0), -Vector::y()));
    model
}

const WHOLE: [(&str, [f64; 4]); 1] = [("beam", [0.0, 0.0, 8000.0, 400.0])];

fn uniform(level: f64, load: f64) -> Stage {
    Stage::new("load").with_load(Load::edge(Selection::y(level), -Vector::y() * load))
}

fn bar(level: f64) -> Bar {
    Bar::straight(xy(0.0, level), xy(8000.0, level), 500.0).unwrap()
}

fn run(mut model: Model, stages: impl IntoIterator<Item = Stage>) -> Results {
    stages.into_iter().for_each(|stage| model.add_stage(stage));
    let results = model.run().unwrap();
    assert_eq!(results.stop_reason().keyword(), "completed", "{}", results.stop_reason());
    assert_eq!(results.unconverged_steps(), 0);
    results
}

/// The monitors at the end of a stage.
fn after(results: &Results, stage: usize) -> &[f64] {
    &results.steps().iter().rfind(|step| step.stage == stage).unwrap().monitors
}

fn propped(prop: Support) -> Results {
    let mut model = beam(&WHOLE);
    model.add_support(prop.named("prop"));
    model.add_monitor(Monitor::reaction("prop", xy(4000.0, 200.0), Y));
    let (prop, strike) = (Stage::new("prop").adding("prop"), Stage::new("strike").removing("prop"));
    run(model, [uniform(400.0, 10.0), prop, uniform(400.0, 10.0), strike])
}

/// 5 q L⁴ / 384 EI = 16.667, and a rigid prop takes 5 q L / 8 of the later load.
#[test]
fn a_prop_carries_only_later_load_and_gives_it_back() {
    let results = propped(Support::fixed(xy(4000.0, 200.0), [Y]));
    assert_relative_eq!(after(&results, 0)[0], 16.667, max_relative = 0.01);
    assert_relative_eq!(after(&results, 1), &[after(&results, 0)[0], 0.0][..], epsilon = 1e-4);
    assert_relative_eq!(after(&results, 2)[1], 50e3, max_relative = 0.01);
    assert_relative_eq!(
        after(&results, 3),
        &[2.0 * after(&results, 0)[0], 0.0][..],
        epsilon = 1e-4
    );
}

/// A spring as stiff as the beam, 48 EI / L³ = 3000, takes half as much.
#[test]
fn a_spring_starts_from_the_deflected_beam() {
    let results = propped(Support::elastic(xy(4000.0, 200.0), Y, 3000.0));
    assert!(after(&results, 1)[1].abs() < 1e-3);
    assert_relative_eq!(after(&results, 2)[1], 25e3, max_relative = 0.01);
    assert_relative_eq!(after(&results, 3)[0], 33.333, max_relative = 0.01);
}

#[test]
fn a_jack_lifts_the_beam_and_is_taken_away() {
    let mut model = beam(&WHOLE);
    model.add_monitor(Monitor::reaction("jack", xy(4000.0, 200.0), Y));
    let lift = Stage::new("lift").with_load(Load::displacement(xy(4000.0, 200.0), Y, 16.667));
    let results =
        run(model, [uniform(400.0, 10.0), lift, Stage::new("drop").releasing_displacements()]);
    assert_relative_eq!(after(&results, 1)[1], 50e3, max_relative = 0.01);
    assert_relative_eq!(after(&results, 2), after(&results, 0), epsilon = 1e-4);
}

/// σ = 1200 / (1 + n Ap (1/A + e²/I)) = 1120.35, and the camber is P e L² / 8 EI = 14.004.
#[test]
fn a_pretensioned_bar_loses_its_elastic_shortening() {
    for (kind, value) in [(Prestress::Stress, 1200.0), (Prestress::Strain, 1200.0 / 195_000.0)] {
        let mut model = beam(&WHOLE);
        model.add_reinforcement("strand", bar(100.0), steel());
        let results = run(model, [Stage::new("release").adding_prestressed("strand", kind, value)]);
        let points = &results.last_snapshot().reinforcement[0];
        assert_relative_eq!(points[points.len() / 2].stress[0], 1120.35, max_relative = 1e-3);
        assert_relative_eq!(after(&results, 0)[0], -14.004, max_relative = 0.01);
    }
}

/// The lower 300 carry their own weight alone. The whole depth carries that of the overlay.
#[test]
fn an_overlay_starts_free_of_stress_and_takes_its_weight_with_it() {
    let layers = [("old", [0.0, 0.0, 8000.0, 300.0]), ("new", [0.0, 300.0, 8000.0, 400.0])];
    let weight = Stage::new("weight").with_load(Load::gravity(-Vector::y() * 1e4));
    let sag = |load: f64, depth: f64| 5.0 * load * 8000f64.powi(4) / (384.0 * 5e5 * depth.powi(3));
    let stages = [
        weight,
        uniform(300.0, 2.0),
        Stage::new("cast").adding("new"),
        uniform(400.0, 3.0),
        Stage::new("strip").removing("new"),
    ];
    let results = run(beam(&layers), stages);
    let first = sag(1.5 + 2.0, 300.0);
    let expected = [first, first + sag(0.5, 400.0), first + sag(3.5, 400.0), first];
    for (stage, expected) in (1..).zip(expected) {
        assert_relative_eq!(after(&results, stage)[0], expected, max_relative = 0.01);
    }
    assert!(results.last_snapshot().parts[1].iter().all(|point| !point.is_present));
}

/// The tip of an unloaded segment lies on the tangent: P a³ / 3 EI + P a² b / 2 EI.
#[test]
fn a_new_segment_continues_the_deformed_cantilever() {
    let mut model = parts(&[("a", [0.0, 0.0, 4000.0, 400.0]), ("b", [4000.0, 0.0, 8000.0, 400.0])]);
    model.add_support(Support::fixed(Selection::x(0.0), [X, Y]));
    model.add_monitor(Monitor::displacement("tip", xy(8000.0, 200.0), Y));
    let load = Stage::new("load").with_load(Load::force(Plate::on(Selection::x(4000.0)), Y, 1e4));
    let results = run(model, [load, Stage::new("extend").adding("b")]);
    assert_relative_eq!(after(&results, 1)[0], 6.667 + 10.0, max_relative = 0.01);
    assert!(results.last_snapshot().parts[1].iter().all(|point| point.stress.amax() < 1e-6));
}

fn notched() -> Model {
    let mut model = beam(&[
        ("beam", [0.0, 100.0, 8000.0, 400.0]),
        ("left", [0.0, 0.0, 2000.0, 100.0]),
        ("cover", [2000.0, 0.0, 6000.0, 100.0]),
        ("right", [6000.0, 0.0, 8000.0, 100.0]),
    ]);
    model.add_reinforcement("bar", bar(50.0), steel());
    let stirrup = Bar::straight(xy(3100.0, 50.0), xy(3100.0, 350.0), 50.0).unwrap();
    model.add_reinforcement("stirrup", stirrup, steel());
    model.add_monitor(Monitor::bar_stress("bar", "bar"));
    model
}

/// An elastic structure has no memory. The force method gives the tie's stress: with the bar
/// e = 200 below the axis of the remaining 200 × 300, T = M̄ e / EI / (e²/EI + 1/EA + 1/EsAs).
#[test]
fn bars_exposed_under_load_are_as_if_they_had_always_been() {
    let cut = || Stage::new("cut").removing("cover");
    let early = run(notched(), [cut(), uniform(400.0, 10.0)]);
    let late = run(notched(), [uniform(400.0, 10.0), cut()]);
    assert_relative_eq!(after(&late, 1), after(&early, 1), max_relative = 2e-3);
    let (moment, bending) = (80e6 - 10.0 * 2000.0 * 2000.0 / 6.0, 30_000.0 * 4.5e8);
    let force = moment * 200.0 / bending / (4e4 / bending + 1.0 / 1.8e9 + 1.0 / 9.75e7);
    let tie = late.last_snapshot().reinforcement[0].last().unwrap();
    assert_relative_eq!(tie.point.axis.unwrap().norm(), 4000.0, max_relative = 1e-9);
    assert_relative_eq!(tie.stress[0], force / 500.0, max_relative = 0.03);
}

fn repaired() -> Model {
    let mut model = notched();
    model.add_replacement("mortar", "cover", concrete(20_000.0)).unwrap();
    model.add_support(Support::elastic(xy(2000.0, 200.0), Y, 500.0).named("prop"));
    let stages = [
        uniform(400.0, 10.0).with_temperature(50.0),
        Stage::new("cut").removing("cover").adding("prop"),
        Stage::new("recast").adding("mortar"),
        uniform(400.0, -5.0).removing("prop").until(3.0),
    ];
    stages.into_iter().for_each(|stage| model.add_stage(stage));
    model
}

#[test]
fn recasting_changes_no_stress() {
    let results = run(repaired(), []);
    assert_relative_eq!(after(&results, 2), after(&results, 1), max_relative = 1e-6);
    let bar = &results.last_snapshot().reinforcement[0];
    assert_eq!(bar.iter().filter(|point| !point.is_present).count(), 1);
}

#[test]
fn a_checkpoint_in_any_stage_gives_the_same_results() {
    let (model, whole) = (repaired(), run(repaired(), []));
    let mut analysis = Analysis::new(&model).unwrap();
    while let Some(number) = analysis.step().map(|step| step.number) {
        if [1, 2, 3, 20].contains(&number) {
            let saved = Checkpoint::from_bytes(&analysis.checkpoint().unwrap().to_bytes()).unwrap();
            let mut resumed = Analysis::resume(&model, &saved).unwrap();
            while resumed.step().is_some() {}
            let resumed = resumed.finish();
            assert_eq!(resumed.steps(), whole.steps());
            assert_eq!(resumed.last_snapshot(), whole.last_snapshot());
        }
    }
}

/// A bar that grows with its temperature and with time.
#[derive(Debug)]
struct Swelling;

impl Law for Swelling {
    type State = ();

    fn initial_state(&self) {}
}

impl UniaxialLaw for Swelling {
    fn update_uniaxial(
        &self,
        strain: f64,
        _: &(),
        context: &Context,
        _: Stiffness,
    ) -> Result<UniaxialResponse<()>, MaterialError> {
        let free = 1e-5 * (context.temperature().unwrap_or(20.0) - 20.0 + context.clock().end());
        Ok(UniaxialResponse::new(2e5 * (strain - free), 2e5, ()))
    }
}

/// On the axis, the concrete holds back the share 24/25 of the free strain.
#[test]
fn temperature_and_time_reach_the_law() {
    let mut model = beam(&WHOLE);
    model.add_reinforcement("bar", bar(200.0), Material::uniaxial(Swelling));
    let profile = Profile::new(Vector::y(), &[(0.0, 20.0), (400.0, 220.0)]).unwrap();
    let stages = [Stage::new("heat").with_temperature(profile), Stage::new("wait").until(50.0)];
    let results = run(model, stages);
    let points = &results.last_snapshot().reinforcement[0];
    let middle = &points[points.len() / 2];
    assert_relative_eq!(middle.temperature.unwrap(), 120.0, max_relative = 1e-12);
    assert_relative_eq!(middle.stress[0], -2.0 * 150.0 * 0.96, max_relative = 1e-4);
}

#[test]
fn contradictory_stages_are_refused() {
    let cases = [
        (Stage::new("a").adding("nothing"), "no part, reinforcement or support is named"),
        (Stage::new("a").removing("beam"), "no part exists"),
        (Stage::new("a").removing("bar").removing("bar"), "removed for good"),
        (Stage::new("a").until(-1.0), "after day 0"),
        (Stage::new("a").with_temperature(-300.0), "impossible"),
        (uniform(400.0, 1.0).adding("bar").to_failure(), "a stage of their own"),
        (Stage::new("a").adding_prestressed("bar", Prestress::Stress, 1700.0), "cannot carry"),
    ];
    for (stage, expected) in cases {
        let mut model = beam(&WHOLE);
        model.add_reinforcement("bar", bar(100.0), steel());
        model.add_stage(stage);
        let error = Analysis::new(&model).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
