//! Elastic frames against statics and beam theory.

use approx::assert_relative_eq;
use ferrocrete::prelude::*;

use super::{force, parse, run};

/// One element of length 10 with E I = 2000, and the rest of a file.
fn span(rest: &str) -> String {
    let part =
        r#"{ name = "beam", type = "elastic_beam", area = 1, inertia_z = 2, material = "m" }"#;
    format!(
        "mesh.members = [{{ points = [[0, 0], [10, 0]], divisions = 1 }}]
        materials.m = {{ type = \"elastic\", modulus = 1000, poisson_ratio = 0, density = 1 }}
        parts = [{part}]\nsolver.steps = 1\n{rest}"
    )
}

const CLAMP: &str = r#"supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }]"#;
const PINS: &str =
    r#"supports = [{ point = [0, 0], fixed = ["x", "y"] }, { point = [10, 0], fixed = "y" }]"#;

/// The sample of Schlaich et al. (2007). The expected values are those of beam theory.
#[test]
fn three_elements_carry_their_weight_exactly() {
    let results = run(r#"
        mesh.members = [{ points = [[0, 0], [6, 0]], divisions = 3 }]
        materials.m = { type = "elastic", modulus = 1e10, poisson_ratio = 0, density = 2500 }
        parts = [{ type = "elastic_beam", width = 0.2, height = 0.4, material = "m" }]
        supports = [{ nodes = [{ x = 0 }, { x = 6 }], fixed = "y" }, { point = [4, 0], fixed = "x" }]
        stages = [{ loads = [{ type = "gravity", value = [0, 10] }] }]"#);
    let state = results.last_snapshot();
    assert_relative_eq!(state.reactions[0].y, -6000.0, max_relative = 1e-8);
    assert_relative_eq!(state.displacements[1].y, 2.75e-3, max_relative = 1e-8);
    assert_relative_eq!(state.rotations[0].z, 1.6875e-3, max_relative = 1e-8);
    assert_relative_eq!(state.rotations[3].z, -1.6875e-3, max_relative = 1e-8);
    assert_relative_eq!(force(&results, (0, 1, 0), "Mz"), -8000.0, max_relative = 1e-8);
    assert_relative_eq!(force(&results, (0, 1, 4), "Mz"), -9000.0, max_relative = 1e-8);
}

#[test]
fn a_settling_prop_takes_3_ei_d_over_l_cubed() {
    let results = run(&span(&format!(
        r#"{CLAMP}
        stages = [{{ loads = [{{ type = "displacement", point = [10, 0], direction = "y", value = 0.1 }}] }}]
        monitors = [{{ name = "clamp", type = "reaction", point = [0, 0], direction = "rz" }}]"#
    )));
    assert_relative_eq!(results.peak_load(), 0.6, max_relative = 1e-9);
    assert_relative_eq!(results.monitor("clamp").unwrap(), -6.0, max_relative = 1e-9);
    assert_relative_eq!(results.last_snapshot().reaction_moments[0].z, -6.0, max_relative = 1e-9);
}

#[test]
fn a_stage_that_only_turns_has_a_curve_of_moment_and_rotation() {
    for (kind, value, end) in
        [("force", 4.0, ""), ("displacement", 0.02, ""), ("force", 1.0, ", to_displacement = 0.02")]
    {
        // The length makes the lever of the norm differ from 1.
        let text = span(&format!(
            r#"{CLAMP}
            stages = [{{ loads = [{{ type = "{kind}", point = [10, 0], direction = {{ about = [0, 0, 2] }}, value = {value} }}]{end} }}]"#
        ));
        let results =
            run(&text.replace("[10, 0]", "[40, 0]").replace("inertia_z = 2", "inertia_z = 8"));
        let last = results.steps().last().unwrap();
        assert_relative_eq!(last.load, 4.0, max_relative = 1e-9);
        assert_relative_eq!(last.displacement, 0.02, max_relative = 1e-9);
        assert_relative_eq!(results.last_snapshot().displacements[1].y, 0.4, max_relative = 1e-9);
    }
}

/// Axles of 40, 120 and 80 at 7.5, 4.5 and 0.5 give 340 at midspan and 152 at the start.
#[test]
fn forces_between_nodes_show_in_section_forces_cuts_and_reactions() {
    let axle = |(x, load)| {
        format!(r#"{{ type = "force", point = [{x}, 0], direction = "y", value = -{load} }}"#)
    };
    let loads = [(7.5, 40), (4.5, 120), (0.5, 80)].map(axle).join(", ");
    let results = run(&span(&format!(
        r#"{PINS}
        stages = [{{ loads = [{loads}] }}]
        monitors = [
            {{ name = "M", type = "section_force", part = "beam", point = [5, 0], component = "Mz" }},
            {{ name = "cut", type = "resultant", point = [5, 0], normal = [-1, 0], direction = "rz" }},
        ]"#
    )));
    assert_relative_eq!(results.monitor("M").unwrap(), 340.0, max_relative = 1e-9);
    assert_relative_eq!(results.monitor("cut").unwrap(), -340.0, max_relative = 1e-9);
    assert_relative_eq!(results.last_snapshot().reactions[0].y, 152.0, max_relative = 1e-9);
    assert_relative_eq!(force(&results, (0, 0, 0), "Vy"), -152.0, max_relative = 1e-9);
}

/// A uniform load of 1 and then a triangular one of 2 each give L²/8 at midspan.
#[test]
fn line_loads_of_earlier_stages_survive_a_checkpoint() {
    let text = span(&format!(
        r#"{PINS}
        sections.s.regions = [{{ type = "rectangle", width = 1, height = 1, material = "m" }}]
        stages = [
            {{ loads = [{{ type = "line", value = [0, -1], local = true }}] }},
            {{ loads = [{{ type = "line", between = [[0, 0], [5, 0]], values = [[0, 0], [0, -1]] }}], solver.steps = 2 }},
        ]"#
    ));
    let fibre = text
        .replace(r#""elastic_beam", area = 1, inertia_z = 2"#, r#""fibre_beam", section = "s""#);
    for text in [text, fibre] {
        let file = parse(&text.replace("modulus = 1000", "modulus = 1e6"));
        let mut analysis = file.analysis().unwrap();
        while analysis.step().unwrap().stage == 0 {}
        let mut resumed = Analysis::resume(file.model(), &analysis.checkpoint().unwrap()).unwrap();
        while resumed.step().is_some() {}
        assert_relative_eq!(force(&resumed.finish(), (0, 0, 4), "Mz"), 25.0, max_relative = 1e-8);
    }
}

/// The thrust of a three-hinged portal is q L² / (8 h).
#[test]
fn a_hinge_carries_no_moment() {
    for release in ["{ at = [4, 3] }", "{ at = [4, 3], towards = [8, 3], free = [\"rz\"] }"] {
        let results = run(&format!(
            r#"mesh.members = [{{ points = [[0, 0], [0, 3], [4, 3], [8, 3], [8, 0]], divisions = 1 }}]
            materials.m = {{ type = "elastic", modulus = 3e7, poisson_ratio = 0.2 }}
            parts = [{{ type = "elastic_beam", diameter = 0.5, shear = true, material = "m", releases = [{release}] }}]
            supports = [{{ nodes = {{ y = 0 }}, fixed = ["x", "y"] }}]
            stages = [{{ loads = [{{ type = "line", cells = {{ y = 3 }}, value = [0, -3] }}], solver.steps = 1 }}]"#
        ));
        assert_relative_eq!(results.last_snapshot().reactions[0].x, 8.0, max_relative = 1e-8);
        assert_relative_eq!(force(&results, (0, 1, 0), "Mz"), -24.0, max_relative = 1e-8);
        assert!(force(&results, (0, 2, 0), "Mz").abs() < 1e-7);
    }
}

/// The tip of a bent cantilever sinks by P (a³ + b³) / (3 E I) + P a b² / (G J) + P / k + P a² / kθ.
#[test]
fn a_grillage_on_springs_bends_and_twists() {
    let results = run(r#"
        mesh.nodes = [[0, 0], [0, 0], [3, 0], [3, 2]]
        mesh.cells = [
            { name = "beams", shape = "line2", nodes = [[2, 3], [3, 4]] },
            { name = "spring", shape = "line2", nodes = [[1, 2]] },
        ]
        mesh.node_sets = { ground = [1], root = [2] }
        materials.m = { type = "elastic", modulus = 1000, poisson_ratio = 0.25 }
        parts = [
            { cells = "beams", type = "elastic_beam", planar = false, area = 1, inertia_z = 9, inertia_y = 2, torsion_constant = 3, material = "m" },
            { cells = "spring", type = "spring", stiffness = { z = 500, ry = 4000 } },
        ]
        supports = [{ nodes = "ground", fixed = ["z", "ry"] }, { nodes = "root", fixed = ["x", "y", "rx", "rz"] }]
        stages = [{ loads = [{ type = "force", point = [3, 2], direction = "z", value = -1 }], solver.steps = 1 }]"#);
    let expected = 35.0 / 6000.0 + 12.0 / 1200.0 + 1.0 / 500.0 + 9.0 / 4000.0;
    assert_relative_eq!(results.steps()[0].displacement, expected, max_relative = 1e-9);
    assert_relative_eq!(force(&results, (0, 0, 0), "T"), -2.0, max_relative = 1e-9);
    assert_relative_eq!(force(&results, (0, 0, 0), "My"), 3.0, max_relative = 1e-9);
    assert_relative_eq!(force(&results, (1, 0, 0), "My"), 3.0, max_relative = 1e-9);
}

/// Under an end moment the tip rises by M L² / (2 E I), whatever the elements.
#[test]
fn a_rigid_face_joins_a_beam_to_a_plane_or_solid_body() {
    for (patch, kind, held) in [
        (r#"shape = "quad8""#, r#""plane_stress", thickness = 1"#, r#""x", "y""#),
        (r#"z = [-0.5, 0.5], shape = "hex20""#, r#""solid""#, r#""x", "y", "z""#),
    ] {
        let results = run(&format!(
            r#"mesh.patches = [{{ x = [0, 4], y = [-1, 1], {patch}, divisions = 2 }}]
            mesh.members = [{{ points = [[4, 0], [10, 0]], divisions = 2 }}]
            materials.m = {{ type = "elastic", modulus = 1500, poisson_ratio = 0 }}
            parts = [
                {{ cells = "patch", type = {kind}, material = "m" }},
                {{ cells = "member", type = "elastic_beam", width = 1, height = 2, material = "m" }},
            ]
            constraints = [{{ type = "rigid", nodes = {{ x = 4 }} }}]
            supports = [{{ nodes = {{ x = 0 }}, fixed = [{held}] }}]
            stages = [{{ loads = [{{ type = "force", nodes = {{ x = 10 }}, direction = "rz", value = 1 }}], solver.steps = 1 }}]"#
        ));
        let tip = results.last_snapshot().displacements.last().unwrap();
        assert_relative_eq!(*tip, Vector::y() * 0.05, epsilon = 1e-9);
    }
}

#[test]
fn loads_and_monitors_that_do_not_fit_a_beam_are_refused() {
    let down = r#"{ type = "line", value = [0, -1] }"#;
    for (load, monitors, words) in [
        (r#"{ type = "line", value = [0, 0, 1] }"#, "", "out of the plane"),
        (
            r#"{ type = "force", point = [5, 1], direction = "y", value = 1 }"#,
            "",
            "lies in no part",
        ),
        (
            r#"{ type = "line", between = [[1, 0], [1, 0]], values = [[0, 1], [0, 2]] }"#,
            "",
            "two different points",
        ),
        (
            down,
            r#"{ name = "m", type = "section_force", part = "beam", point = [0, 0], component = "mxx" }"#,
            "My, Mz, but no",
        ),
    ] {
        let file = parse(&span(&format!(
            "{CLAMP}\nstages = [{{ loads = [{load}] }}]\nmonitors = [{monitors}]"
        )));
        let message = file.analysis().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

/// Two beams between the same nodes share a load, but the second takes none from before its time.
#[test]
fn a_beam_that_is_added_under_load_starts_free_of_forces() {
    let beam =
        r#"type = "elastic_beam", planar = false, diameter = 1, shear = true, material = "m""#;
    let loads = ["y", "rx"]
        .map(|way| {
            format!(r#"{{ type = "force", point = [4, 0], direction = "{way}", value = 2 }}"#)
        })
        .join(", ");
    let results = run(&format!(
        r#"mesh.members = [
            {{ name = "old", points = [[0, 0], [4, 0]], divisions = 1 }},
            {{ name = "new", points = [[0, 0], [4, 0]], divisions = 1 }},
        ]
        materials.m = {{ type = "elastic", modulus = 1e6, poisson_ratio = 0.2 }}
        parts = [{{ cells = "old", {beam} }}, {{ cells = "new", {beam} }}]
        supports = [{{ point = [0, 0], fixed = ["x", "y", "z", "rx", "ry", "rz"] }}]
        solver = {{ steps = 1, tolerance = 1e-9 }}
        stages = [{{ loads = [{loads}] }}, {{ add = ["new"], loads = [{loads}] }}]"#
    ));
    for (part, share) in [(0, 3.0), (1, 1.0)] {
        for (name, lever) in [("T", 1.0), ("Vy", 1.0), ("Mz", 4.0)] {
            assert_relative_eq!(
                force(&results, (part, 0, 0), name),
                share * lever,
                max_relative = 1e-7
            );
        }
    }
}

/// A tendon with the prestress P at e below the axis lifts a span by P e L² / (8 E I). It is so thin
/// that it loses nothing.
#[test]
fn a_section_file_brings_its_prestress() {
    let folder = tempfile::tempdir().unwrap();
    let section = r#"format = 1
        materials.m = { type = "elastic", modulus = 1.2e7 }
        regions = [{ type = "rectangle", width = 1, height = 1, material = "m" }]
        bars = [{ at = [0, -0.4], area = 1e-5, prestrain = 0.01, material = "m" }]"#;
    let rest = format!(
        r#"{PINS}
        sections.s.file = "section.toml"
        stages = [{{ loads = [{{ type = "force", point = [10, 0], direction = "x", value = 1e-3 }}] }}]"#
    );
    let text = span(&rest)
        .replace(r#""elastic_beam", area = 1, inertia_z = 2"#, r#""fibre_beam", section = "s""#);
    std::fs::write(folder.path().join("section.toml"), section).unwrap();
    std::fs::write(
        folder.path().join("model.toml"),
        format!("format = 1\n{}", text.replace("divisions = 1", "divisions = 2")),
    )
    .unwrap();
    let file = ferrocrete::io::ModelFile::read(folder.path().join("model.toml")).unwrap();
    let results = ferrocrete::io::run(file.model(), folder.path().join("out")).unwrap();
    assert_relative_eq!(
        results.last_snapshot().displacements[1].y,
        1.2 * 0.4 * 100.0 / 8e6,
        max_relative = 2e-3
    );
    let vtu = std::fs::read_to_string(folder.path().join("out/step-0001.vtu")).unwrap();
    for name in ["rotation", "Mz", "beam_end", "local_y"] {
        assert!(vtu.contains(&format!("Name=\"{name}\"")), "{name}");
    }
}
