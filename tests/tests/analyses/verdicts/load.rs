//! The load on the curve is the load that was applied. Expected values are statics and beam theory.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use ferrocrete::{io::Units, prelude::*};

use super::{run, warns};

/// 3 m long along (1, 2, 2), and 300 mm round.
const SKEW_CANTILEVER: &str = r#"
    mesh.members = [{ points = [[0, 0, 0], [1000, 2000, 2000]], divisions = 3 }]
    parts = [{ type = "elastic_beam", diameter = 300, material = "elastic" }]
    supports = [{ point = [0, 0, 0], fixed = ["x", "y", "z", "rx", "ry", "rz"] }]
"#;
const FLEXIBILITY: f64 = 3000.0 / (30e3 * PI * 300.0 * 300.0 * 300.0 * 300.0 / 64.0);

const STRIP: &str = r#"
    mesh.patches = [{ x = [0, 1000], y = [0, 100], divisions = [4, 2], shape = "quad8" }]
    parts = [{ type = "plane_stress", thickness = 10, material = "elastic" }]
"#;
const CLAMPED: &str = r#"supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]"#;

fn at_the_tip(loads: &[(&str, f64)], growth: &str) -> Results {
    let load = |(direction, value): &(&str, f64)| {
        format!(
            "{{ type = 'force', point = [1000, 2000, 2000], direction = {direction}, value = {value} }}"
        )
    };
    let loads: Vec<String> = loads.iter().map(load).collect();
    run(&[SKEW_CANTILEVER, &format!("[[stages]]\n{growth}\nloads = [{}]", loads.join(", "))])
}

#[test]
fn a_skew_moment_is_itself_whole_or_in_components() {
    let whole = [("{ about = [2, 1, -2] }", 9e6)];
    let components = [("'rx'", 6e6), ("'ry'", 3e6), ("'rz'", -6e6)];
    for results in [at_the_tip(&whole, ""), at_the_tip(&components, "")] {
        assert_relative_eq!(results.peak_load(), 9e6, max_relative = 1e-9);
        let rotation = results.peak().unwrap().displacement;
        assert_relative_eq!(rotation, 9e6 * FLEXIBILITY, max_relative = 1e-3);
        let units = Units::default().of_curve(results.curve_quantities());
        assert_eq!((units.show_force(9e6), units.length), ("9 kN m".into(), "rad".into()));
    }
    let turned = at_the_tip(&whole, "to_displacement = 0.01");
    assert_relative_eq!(turned.peak_load(), 0.01 / FLEXIBILITY, max_relative = 1e-3);
}

#[test]
fn components_add_as_vectors_and_a_moment_adds_nothing_to_a_force() {
    let results = at_the_tip(&[("'x'", 300.0), ("'y'", -400.0), ("'rz'", 1e6)], "");
    assert_relative_eq!(results.peak_load(), 500.0, max_relative = 1e-9);
    assert!(!results.curve_quantities().load_is_moment);
}

#[test]
fn two_opposite_forces_are_their_moment() {
    let stage = r#"stages = [{ loads = [
        { type = "force", point = [1000, 100], direction = "x", value = 70 },
        { type = "force", point = [1000, 0], direction = "x", value = -70 },
    ] }]"#;
    let results = run(&[STRIP, CLAMPED, stage]);
    assert!(results.curve_quantities().load_is_moment);
    assert_relative_eq!(results.peak_load(), 7000.0, max_relative = 1e-9);
    let rotation = 7000.0 * 1000.0 / (30e3 * 10.0 * 1e6 / 12.0);
    assert_relative_eq!(results.peak().unwrap().displacement, rotation, max_relative = 0.03);
}

#[test]
fn opposite_displacements_that_twist_a_bar_give_its_torque() {
    let results = run(&[r#"
        mesh.patches = [{ x = [0, 600], y = [-100, 100], z = [-50, 50], divisions = [3, 2, 2] }]
        parts = [{ type = "solid", material = "elastic" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z"] }]
        monitors = [{ name = "F", type = "reaction", point = [600, 100, 0], direction = "z" }]
        stages = [{ loads = [
            { type = "displacement", point = [600, 100, 0], direction = "z", value = 0.1 },
            { type = "displacement", point = [600, -100, 0], direction = "z", value = -0.1 },
        ] }]"#]);
    let end = results.peak().unwrap();
    assert_relative_eq!(end.load, 200.0 * results.monitor("F").unwrap(), max_relative = 1e-9);
    assert_relative_eq!(end.displacement, 0.1 / 100.0, max_relative = 1e-9);
}

#[test]
fn a_tie_that_is_pulled_at_both_ends_carries_one_of_its_forces() {
    let stiffness = 30e3 * 1000.0 / 1000.0;
    let supports =
        "supports = [{ nodes = { x = 500 }, fixed = 'x' }, { point = [500, 0], fixed = 'y' }]";
    for (kind, value) in [("force", 0.2 * stiffness), ("displacement", 0.1)] {
        let pull = |x: u32, value: f64| {
            format!(
                "{{ type = '{kind}', plate = [[{x}, 0], [{x}, 100]], direction = 'x', value = {value} }}"
            )
        };
        let stage =
            format!("stages = [{{ loads = [{}, {}] }}]", pull(0, -value), pull(1000, value));
        let results = run(&[STRIP, supports, &stage]);
        let end = results.peak().unwrap();
        assert_relative_eq!(end.load, 0.2 * stiffness, max_relative = 1e-9);
        assert_relative_eq!(end.displacement, 0.2, max_relative = 1e-9);
    }
}

#[test]
fn a_pressure_all_round_is_its_value_times_its_area() {
    let cube = r#"
        mesh.patches = [{ x = [0, 100], y = [0, 100], z = [0, 100], divisions = 1, shape = "hex20" }]
        parts = [{ type = "solid", material = "elastic" }]
        supports = [{ nodes = { x = 0 }, fixed = "x" }, { nodes = { y = 0 }, fixed = "y" }, { nodes = { z = 0 }, fixed = "z" }]
        stages = [{ loads = [{ type = "pressure", sides = {}, value = 10 }] }]"#;
    assert_relative_eq!(run(&[cube]).peak_load(), 10.0 * 6e4, max_relative = 1e-9);
}

#[test]
fn what_grows_by_mistake_in_a_stage_to_failure_gets_a_warning() {
    let force = "{ type = 'force', point = [1000, 100], direction = 'y', value = -1 }";
    let jack = "{ type = 'displacement', point = [1000, 100], direction = 'y', value = -1 }";
    let weight = "{ type = 'gravity', value = [0, -9810] }";
    let edge = "{ type = 'edge', sides = { y = 100 }, value = [0, -20] }";
    let second = "{ type = 'force', point = [500, 100], direction = 'y', value = -3 }";
    let cases = [
        ([force, weight], Some("self-weight grows")),
        ([jack, weight], Some("self-weight grows")),
        ([jack, second], Some("forces grow with its prescribed displacement")),
        ([force, edge], Some("over a thousand times")),
        ([force, second], None),
    ];
    for (loads, expected) in cases {
        let stage = |growth| format!("[[stages]]\n{growth}\nloads = [{}]", loads.join(", "));
        let growing = run(&[STRIP, CLAMPED, &stage("to_displacement = 1")]);
        assert_eq!(growing.warnings().len(), usize::from(expected.is_some()), "{loads:?}");
        assert!(expected.is_none_or(|words| warns(&growing, words)), "{:?}", growing.warnings());
        assert_eq!(run(&[STRIP, CLAMPED, &stage("")]).warnings(), [""; 0]);
    }
}

#[test]
fn a_load_that_goes_straight_into_the_supports_gets_a_warning() {
    for load in [
        "{ type = 'force', nodes = { x = 0 }, direction = 'x', value = 5 }",
        "{ type = 'pressure', sides = { x = 0 }, value = 5 }",
    ] {
        let sound = "{ type = 'force', nodes = { x = 1000 }, direction = 'x', value = 5 }";
        let results =
            run(&[STRIP, CLAMPED, &format!("stages = [{{ loads = [{sound}, {load}] }}]")]);
        assert_eq!(results.warnings().len(), 1);
        assert!(warns(&results, "load 2 of stage 1 acts on supports only"));
    }
}
