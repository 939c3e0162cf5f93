//! Each structure is built so that hand calculation leaves it one way to fail.

use approx::assert_relative_eq;
use ferrocrete::{
    io::{Notes, summary_json},
    prelude::*,
};

use super::{FIBRE_BEAM, plastic_moment, run, warns};

/// Half of a beam of 200 × 400 mm, with 300 mm² at a depth of 350 mm.
fn plane_beam(concrete: &str, steel: &str) -> String {
    format!(
        r#"mesh.patches = [{{ x = [0, 1600], y = [0, 400], size = 100 }}]
        parts = [{{ type = "plane_stress", thickness = 200, material = "{concrete}" }}]
        reinforcement = [
            {{ name = "top", type = "bar", points = [[0, 350], [1600, 350]], area = 100, material = "{steel}" }},
            {{ name = "bottom", type = "bar", points = [[0, 50], [1600, 50]], area = 300, material = "{steel}" }},
        ]
        supports = [{{ plate = [[0, 0], [200, 0]], fixed = "y" }}, {{ nodes = {{ x = 1600 }}, fixed = "x" }}]
        stages = [{{ to_failure = true, loads = [{{ type = "force", plate = [[1500, 400], [1600, 400]], direction = "y", value = -1 }}] }}]"#
    )
}

#[test]
fn elastic_concrete_does_not_fail_though_its_bars_yield() {
    let results = run(&[&plane_beam("elastic", "steel")]);
    assert_eq!((results.failure_mode(), results.resistance()), (FailureMode::None, None));
    assert!(warns(&results, "an elastic material cannot fail"));
}

#[test]
fn the_bar_that_broke_is_named_with_its_place() {
    let brittle = "materials.brittle = { type = 'steel', modulus = 200e3, yield_strength = 500, ultimate_strength = 520, ultimate_strain = 0.01 }";
    let results = run(&[brittle, &plane_beam("concrete", "brittle")]);
    assert_eq!(results.failure_mode(), FailureMode::BarRupture);
    let [bar] = &results.broken_bars()[..] else { panic!("{:?}", results.broken_bars()) };
    assert!(bar.name == "bottom" && bar.position.x > 1200.0, "{bar}");
    assert!(summary_json(&results, &Notes::default()).contains(r#""name": "bottom""#));
}

/// Beam elements cannot fail in shear, however they lie to the load.
#[test]
fn an_inclined_beam_and_one_under_a_moment_fail_in_flexure() {
    let inclined =
        FIBRE_BEAM.replace("[3000, 0]", "[1800, 2400]").replace("[6000, 0]", "[3600, 4800]");
    let force = "stages = [{ to_failure = true, loads = [{ type = 'force', point = [1800, 2400], direction = 'y', value = -1 }] }]";
    let results = run(&[&inclined, force]);
    assert_eq!((results.failure_mode(), results.warnings()), (FailureMode::Flexure, &[][..]));

    let moments = "stages = [{ to_failure = true, loads = [
        { type = 'force', point = [0, 0], direction = 'rz', value = -1 },
        { type = 'force', point = [6000, 0], direction = 'rz', value = 1 },
    ] }]";
    let results = run(&[FIBRE_BEAM, moments]);
    assert_eq!(results.failure_mode(), FailureMode::Flexure);
    assert_relative_eq!(
        results.peak_load(),
        plastic_moment(1500.0, 300.0, 450.0),
        max_relative = 0.02
    );
}

#[test]
fn a_tied_stub_crushes_whatever_its_hoops_do() {
    for strength in [500, 220] {
        let hoops = format!(
            "materials.hoops = {{ type = 'steel', modulus = 200e3, yield_strength = {strength} }}"
        );
        let results = run(&[
            &hoops,
            r#"
            mesh.patches = [{ x = [0, 200], y = [0, 200], z = [0, 300], divisions = [1, 1, 2] }]
            parts = [{ type = "solid", material = "concrete" }]
            supports = [{ nodes = { x = 0 }, fixed = "x" }, { nodes = { y = 0 }, fixed = "y" }, { nodes = { z = 0 }, fixed = "z" }]
            reinforcement = [{ type = "bar", points = [[0, 170, 75], [170, 170, 75], [170, 0, 75]], area = 50, count = 2, spacing = [0, 0, 150], material = "hoops" }]
            stages = [{ to_failure = true, loads = [{ type = "displacement", nodes = { z = 300 }, direction = "z", value = -1 }] }]"#,
        ]);
        assert_eq!((results.failure_mode(), results.warnings()), (FailureMode::Crushing, &[][..]));
    }
}

/// The hoops of a tank carry p r, and bend nothing.
#[test]
fn a_ring_under_pressure_yields() {
    let results = run(&[r#"
        mesh.patches = [{ x = [2000, 2200], y = [0, 200], divisions = 1 }]
        parts = [{ type = "axisymmetric", material = "concrete" }]
        reinforcement = [{ type = "hoop", point = [2100, 100], area = 600, material = "steel" }]
        supports = [{ nodes = { y = 0 }, fixed = "y" }]
        stages = [{ to_displacement = 30, loads = [{ type = "pressure", sides = { x = 2000 }, value = 1 }] }]"#]);
    assert_eq!(results.failure_mode(), FailureMode::Yielding);
    let pressure = 600.0 * 500.0 / (2000.0 * 200.0);
    assert_relative_eq!(results.peak().unwrap().factor, pressure, max_relative = 0.02);
}

#[test]
fn a_shallow_elastic_truss_and_a_slender_column_lose_their_stability() {
    let truss = r#"
        mesh.members = [{ points = [[0, 0], [1000, 30]], divisions = 1 }]
        parts = [{ type = "truss", area = 100, material = "elastic" }]
        supports = [{ point = [0, 0], fixed = ["x", "y"] }, { point = [1000, 30], fixed = "x" }]
        stages = [{ to_failure = true, loads = [{ type = "force", point = [1000, 30], direction = "y", value = -1 }] }]"#;
    // Euler's load of the uncracked column is 1400 kN, and its squash load 4300 kN.
    let column = r#"
        mesh.members = [{ points = [[0, 0], [0, 6000]], divisions = 4 }]
        sections.a.regions = [{ type = "rectangle", width = 300, height = 300, material = "concrete" }]
        sections.a.bars = [{ at = [0, -110], to = [0, 110], number = 2, area = 900, material = "steel" }]
        parts = [{ type = "fibre_beam", section = "a", material = "concrete" }]
        supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }]
        stages = [
            { loads = [{ type = "force", point = [0, 6000], direction = "y", value = -900e3 }] },
            { to_failure = true, loads = [{ type = "force", point = [0, 6000], direction = "x", value = 1 }] },
        ]"#;
    for structure in [truss, column] {
        let results = run(&["large_displacements = true", structure]);
        assert_eq!(results.failure_mode(), FailureMode::Instability);
    }
    let concentric =
        column.replace(r#"direction = "x", value = 1"#, r#"direction = "y", value = -1"#);
    let results = super::parse(&["large_displacements = true", &concentric]).model().run().unwrap();
    assert!(warns(&results, "may have passed its buckling load"));
}

#[test]
fn a_twisted_beam_fails_in_torsion_and_reports_its_torque() {
    let results = run(&[r#"
        mesh.patches = [{ x = [0, 600], y = [-150, 150], z = [-100, 100], divisions = [4, 3, 2] }]
        parts = [{ type = "solid", material = "concrete" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z"] }]
        constraints = [{ type = "rigid", nodes = { x = 600 } }]
        reinforcement = [
            { type = "bar", points = [[0, -120, -70], [600, -120, -70]], area = 100, count = 2, spacing = [0, 0, 140], material = "steel" },
            { type = "bar", points = [[0, 120, -70], [600, 120, -70]], area = 100, count = 2, spacing = [0, 0, 140], material = "steel" },
            { type = "stirrups", points = [[75, -130, -80], [75, 130, -80], [75, 130, 80], [75, -130, 80]], area = 50, count = 4, spacing = [150, 0, 0], material = "steel" },
        ]
        monitors = [{ name = "T", type = "resultant", point = [375, 0, 0], normal = [1, 0, 0], direction = "rx" }]
        stages = [{ to_failure = true, loads = [
            { type = "force", point = [600, 150, 0], direction = "z", value = 1 },
            { type = "force", point = [600, -150, 0], direction = "z", value = -1 },
        ] }]"#]);
    assert_eq!(results.failure_mode(), FailureMode::Torsion);
    let peak = results.peak().unwrap();
    assert_relative_eq!(peak.load, 300.0 * peak.factor, max_relative = 1e-9);
    assert!(!warns(&results, "arch action"));
}

#[test]
fn a_run_that_ends_in_the_drop_of_a_new_crack_names_no_mode() {
    let results = run(&[&plane_beam("concrete", "steel")]);
    let drop = results.steps().windows(2).skip(1).find(|pair| {
        let highest =
            results.steps()[..pair[0].number].iter().map(|step| step.load).fold(0.0, f64::max);
        (0.9 * highest..0.97 * highest).contains(&pair[1].load)
    });
    let limit = format!("to_displacement = {}", drop.unwrap()[1].displacement);
    let short = run(&[&plane_beam("concrete", "steel").replace("to_failure = true", &limit)]);
    assert!(matches!(short.failure_mode(), FailureMode::Unclear | FailureMode::None));
    assert!(warns(&short, "may carry more"), "{:?}", short.warnings());
}
