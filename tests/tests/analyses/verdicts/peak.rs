//! The peak and the end of a run under held loads, reversals, movement and first cracking.

use approx::assert_relative_eq;
use ferrocrete::{
    prelude::*,
    safety::{Materials, SafetyError, SafetyFormat, design_resistance_by},
};

use super::{FIBRE_BEAM, parse, plastic_moment, run, warns};

fn dead_load(value: f64) -> String {
    format!("[[stages]]\nloads = [{{ type = 'line', value = [0, -{value}] }}]")
}

fn at_midspan(kind: &str, value: f64, growth: &str) -> String {
    format!(
        "[[stages]]\n{growth}\nloads = [{{ type = '{kind}', point = [3000, 0], direction = 'y', value = {value} }}]"
    )
}

/// By statics, the plastic moment is q L² / 8 + P L / 4.
#[test]
fn the_load_that_props_up_a_collapsed_beam_is_not_its_peak() {
    for (kind, solver) in
        [("force", ""), ("displacement", ""), ("force", "solver.peak_rule = false")]
    {
        let traffic = at_midspan(kind, -1.0, &format!("to_failure = true\n{solver}"));
        let results = run(&[FIBRE_BEAM, &dead_load(62.0), &traffic]);
        let moment = 62.0 * 6000.0 * 6000.0 / 8.0 + results.peak_load() * 6000.0 / 4.0;
        assert_relative_eq!(moment, plastic_moment(1500.0, 300.0, 450.0), max_relative = 0.02);
        assert!(results.steps().last().unwrap().load < 0.0);
        assert_eq!(results.resistance(), Some(results.peak_load()));
        assert_eq!(results.failure_mode(), FailureMode::Flexure);
    }
}

#[test]
fn a_design_resistance_is_one_to_the_last_loads_or_none() {
    let design = |stages: &[&str]| {
        let file = parse(&[FIBRE_BEAM, &stages.join("\n")]);
        let format = SafetyFormat::global_resistance();
        design_resistance_by(&format, |values: Materials| Ok(values.file(&file)?.model().run()?))
    };
    let traffic = at_midspan("force", -1.0, "to_failure = true");
    // The format's steel has 550 MPa, and its lever arm is less than the depth.
    let bound = (1500.0 * 550.0 * 450.0 - 62.0 * 6000.0 * 6000.0 / 8.0) * 4.0 / 6000.0;
    let peak = design(&[&dead_load(62.0), &traffic]).unwrap().peaks[0].1;
    assert!(0.0 < peak && peak < bound, "{peak}");

    let sideways =
        "[[stages]]\nloads = [{ type = 'force', point = [6000, 0], direction = 'x', value = 1 }]";
    assert!(matches!(design(&[&traffic, sideways]), Err(SafetyError::OtherFailure { .. })));
}

/// Upwards the beam has only the cracking moment of its top, and a bar at a depth of 50 mm.
#[test]
fn after_a_reversal_the_peak_that_was_sought_is_that_of_the_weak_side() {
    let down = at_midspan("force", -120e3, "");
    let sought = run(&[FIBRE_BEAM, &down, &at_midspan("force", 1.0, "to_failure = true")]);
    let strongest = 2.0 * 3.0 * 300.0 * 500.0 * 500.0 / 6.0 * 4.0 / 6000.0;
    assert!(0.0 < sought.peak_load() && sought.peak_load() < strongest, "{}", sought.peak_load());
    assert!(sought.has_failed());

    let limited = run(&[FIBRE_BEAM, &down, &at_midspan("force", 1.0, "to_displacement = 40")]);
    assert!(limited.peak_load() < strongest);

    let cycled = run(&[FIBRE_BEAM, &down, &at_midspan("displacement", 40.0, "")]);
    assert_relative_eq!(cycled.peak_load(), 120e3, max_relative = 1e-4);
    assert!(cycled.resistance().unwrap() < strongest);
    assert!(warns(&cycled, "against the last loads"), "{:?}", cycled.warnings());

    let unloaded = run(&[FIBRE_BEAM, &down, &at_midspan("force", 120e3, "")]);
    assert_relative_eq!(unloaded.peak_load(), 120e3, max_relative = 1e-9);
    assert_eq!((unloaded.has_failed(), unloaded.failure_mode()), (false, FailureMode::None));
}

/// The beam carries 4 M / L at midspan, whichever stage applies what share of it.
#[test]
fn a_held_force_on_the_driven_point_is_part_of_the_load() {
    let push = at_midspan("displacement", -1.0, "to_failure = true");
    for held in [-100e3, 10e3] {
        let results = run(&[FIBRE_BEAM, &at_midspan("force", held, ""), &push]);
        let capacity = 4.0 * plastic_moment(1500.0, 300.0, 450.0) / 6000.0;
        assert_relative_eq!(results.peak_load(), capacity, max_relative = 0.02);
    }
}

#[test]
fn unloading_does_not_undo_the_mode() {
    let stages = [-60.0, 10.0].map(|value| at_midspan("displacement", value, ""));
    assert_eq!(run(&[FIBRE_BEAM, &stages.join("\n")]).failure_mode(), FailureMode::Flexure);
}

#[test]
fn a_stage_that_is_over_cannot_be_resumed_with_another_end() {
    let file = |limit: u32| {
        let first = at_midspan("force", -1.0, &format!("to_displacement = {limit}"));
        parse(&[FIBRE_BEAM, &first, &dead_load(1.0)])
    };
    let mut analysis = file(2).analysis().unwrap();
    while analysis.step().is_some() {}
    let checkpoint = analysis.checkpoint().unwrap();
    assert!(Analysis::resume(file(2).model(), &checkpoint).is_ok());
    let error = Analysis::resume(file(4).model(), &checkpoint).unwrap_err().to_string();
    assert!(error.contains("the end of stage 1 has moved"), "{error}");
}

/// A determinate beam settles, or slides, without force.
#[test]
fn a_movement_without_force_is_no_failure() {
    let beam = FIBRE_BEAM.replace(r#", { point = [6000, 0], fixed = "y" }"#, "");
    let end = |value: f64| {
        format!("{{ type = 'displacement', point = [6000, 0], direction = 'y', value = {value} }}")
    };
    let settle = format!("[[stages]]\nsolver.steps = 30\nloads = [{}]", end(-20.0));
    let weigh =
        format!("[[stages]]\nloads = [{}, {{ type = 'line', value = [0, -30] }}]", end(0.0));
    let load = at_midspan("force", -1e3, "");
    for stages in [vec![&settle], vec![&settle, &load], vec![&weigh, &settle]] {
        let stages: Vec<&str> = stages.into_iter().map(String::as_str).collect();
        let results = run(&["large_displacements = true", &beam, &stages.join("\n")]);
        assert_eq!(results.stop_reason(), &StopReason::Completed);
        assert_eq!((results.failure_mode(), results.warnings()), (FailureMode::None, &[][..]));
        let sunk = results.last_snapshot().displacements.iter().map(|u| u.y).fold(0.0, f64::min);
        assert!(sunk <= -20.0 + 1e-9, "{sunk}");
    }
}

/// In pure shear a panel whose two grids yield carries √(ρx fx ρy fy), by plasticity theory.
#[test]
fn a_panel_goes_on_past_first_cracking_until_its_bars_yield() {
    let side = |side: &str, value: &str| {
        format!("{{ type = 'traction', sides = {{ {side} }}, value = {value} }}")
    };
    let loads = [
        side("y = 900", "[1, 0]"),
        side("y = 0", "[-1, 0]"),
        side("x = 900", "[0, 1]"),
        side("x = 0", "[0, -1]"),
    ];
    let grid = |direction: &str| {
        format!(
            "{{ type = 'grid', points = [[0, 0], [900, 0], [900, 900], [0, 900]], direction = {direction}, area_per_width = 0.49, material = 'steel' }}"
        )
    };
    let panel = format!(
        r#"mesh.patches = [{{ x = [0, 900], y = [0, 900], divisions = 3 }}]
        parts = [{{ type = "plane_stress", thickness = 70, material = "concrete" }}]
        supports = [{{ point = [0, 0], fixed = ["x", "y"] }}, {{ point = [900, 0], fixed = "y" }}]
        reinforcement = [{}, {}]"#,
        grid("[1, 0]"),
        grid("[0, 1]")
    );
    let stage = |growth| format!("[[stages]]\n{growth}\nloads = [{}]", loads.join(", "));
    let results = run(&[&panel, &stage("to_failure = true")]);
    assert_relative_eq!(results.peak().unwrap().factor, 0.007 * 500.0, max_relative = 0.02);
    assert_eq!(results.failure_mode(), FailureMode::Yielding);

    let short = run(&[&panel, &stage("to_displacement = 0.3")]);
    assert_eq!((short.has_failed(), short.failure_mode()), (false, FailureMode::None));
    assert!(warns(&short, "first cracking"), "{:?}", short.warnings());
}

#[test]
fn a_long_tie_goes_on_through_one_crack_after_another() {
    for area in [260.0, 400.0] {
        let tie = format!(
            r#"mesh.members = [{{ points = [[0, 0], [0, 4000]], divisions = 4 }}]
            supports = [{{ point = [0, 0], fixed = ["x", "y", "rz"] }}]
            parts = [{{ type = "fibre_beam", section = "t", material = "concrete" }}]
            sections.t.regions = [{{ type = "rectangle", width = 300, height = 300, material = "concrete" }}]
            sections.t.bars = [{{ at = [0, -100], area = {area}, material = "steel" }}, {{ at = [0, 100], area = {area}, material = "steel" }}]
            stages = [{{ to_failure = true, loads = [{{ type = "force", point = [0, 4000], direction = "y", value = 1 }}] }}]"#
        );
        assert_relative_eq!(run(&[&tie]).peak_load(), 2.0 * area * 500.0, max_relative = 0.03);
    }
}

/// A tie carries the yield force of its bars.
#[test]
fn a_lightly_reinforced_tie_goes_on_past_first_cracking() {
    let fibres = r#"
        mesh.members = [{ points = [[0, 0], [1000, 0]], divisions = 1 }]
        parts = [{ type = "fibre_beam", section = "t", material = "concrete" }]
        sections.t.regions = [{ type = "rectangle", width = 200, height = 200, material = "concrete" }]
        sections.t.bars = [{ at = [0, -60], to = [0, 60], number = 2, area = 110, material = "steel" }]
        supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }, { point = [1000, 0], fixed = ["y", "rz"] }]"#;
    let plane = r#"
        mesh.patches = [{ x = [0, 1000], y = [-100, 100], divisions = [5, 1] }]
        parts = [{ type = "plane_stress", thickness = 200, material = "concrete" }]
        reinforcement = [{ type = "bar", points = [[0, -60], [1000, -60]], area = 110, count = 2, spacing = [0, 120], material = "steel" }]
        supports = [{ nodes = { x = 0 }, fixed = "x" }, { nodes = { y = -100 }, fixed = "y" }]"#;
    let pull = "stages = [{ to_failure = true, loads = [{ type = 'displacement', nodes = { x = 1000 }, direction = 'x', value = 1 }] }]";
    for tie in [fibres, plane] {
        let results = run(&[tie, pull]);
        assert_relative_eq!(results.peak_load(), 220.0 * 500.0, max_relative = 0.03);
        assert_eq!(results.failure_mode(), FailureMode::Yielding);
    }
}
