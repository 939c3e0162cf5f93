//! Moments on, and rotations of, nodes that have no rotations.

use approx::assert_relative_eq;

use super::{complaint, last, linear, run};

const SOLID: &str = r#"
    mesh.patches = [{ x = [0, 3], y = [-0.15, 0.15], z = [-0.15, 0.15], divisions = [6, 3, 3], shape = "hex20" }]
    parts = [{ type = "solid", material = "e" }]
    supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z"] }]"#;
const PLANE: &str = r#"
    mesh.patches = [{ x = [0, 3], y = [-0.15, 0.15], divisions = [4, 2], shape = "quad8" }]
    parts = [{ type = "plane_stress", thickness = 0.3, material = "e" }]
    supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]"#;
const RIGID: &str = r#"constraints = [{ type = "rigid", nodes = { x = 3 } }]"#;

/// Each way to act on the end of the bar, with the constraint that it needs.
const ENDS: [(&str, &str); 4] = [
    ("point = [3, 0.02, 0]", RIGID),
    ("nodes = { x = 3 }", RIGID),
    ("plate = { x = 3 }", ""),
    (r#"plate = { x = 3 }, bearing = "rigid""#, ""),
];

/// The end turns by M L / (E I) in pure bending, and by T L / (G J) with Saint-Venant's
/// J = 0.1406 a⁴. Ends that cannot warp make the twisted bar a little stiffer.
#[test]
fn moments_and_rotations_act_on_rigid_faces_and_plates() {
    let (bent, twisted) = (3e7 * 0.0081 / 12.0 / 3.0, 1.5e7 * 0.1406 * 0.0081 / 3.0);
    for (bar, axis, stiffness, tolerance) in
        [(PLANE, "rz", bent, 1e-6), (SOLID, "ry", bent, 1e-6), (SOLID, "rx", twisted, 0.025)]
    {
        for (end, constraint) in ENDS {
            let model = format!(
                r#"{bar}
                {constraint}
                monitors = [
                    {{ name = "turn", type = "displacement", {end}, direction = "{axis}" }},
                    {{ name = "foot", type = "reaction", plate = {{ x = 0 }}, direction = "{axis}" }},
                ]"#
            );
            for (kind, value) in [("force", 10.0), ("displacement", 10.0 / stiffness)] {
                let loads = format!(
                    r#"loads = [{{ type = "{kind}", {end}, direction = "{axis}", value = {value} }}]"#
                );
                let results = run(&format!("{model}\nstages = [{{ solver.steps = 1, {loads} }}]"));
                let step = &results.steps()[0];
                let exact = [10.0 / stiffness, -10.0];
                assert_relative_eq!(last(&results), &exact[..], max_relative = tolerance);
                assert_relative_eq!(step.load, -step.monitors[1], max_relative = 1e-6);
                assert_relative_eq!(step.displacement, step.monitors[0], max_relative = 1e-9);
                let cases = linear(&format!("{model}\nload_cases = [{{ name = \"a\", {loads} }}]"));
                assert_relative_eq!(
                    &cases.cases()[0].monitors[..],
                    last(&results),
                    max_relative = 1e-6
                );
            }
        }
    }
}

/// A cantilever whose end slides but cannot turn has the end moments P L / 2, by antisymmetry.
#[test]
fn a_support_holds_the_rotation_of_a_rigid_face() {
    for (end, constraint) in ENDS {
        let held = format!(r#"supports = [{{ {end}, fixed = "rz" }}, "#);
        let results = run(&format!(
            r#"{}
            {constraint}
            stages = [{{ solver.steps = 1, loads = [{{ type = "force", plate = {{ x = 3 }}, direction = "y", value = 10 }}] }}]
            monitors = [{{ name = "M", type = "reaction", {end}, direction = "rz" }}]"#,
            PLANE.replace("supports = [", &held)
        ));
        assert_relative_eq!(last(&results)[0], -15.0, max_relative = 1e-3);
    }
}

#[test]
fn a_moment_on_a_node_without_rotations_gets_a_remedy() {
    let moment = |target: &str, axis: &str| {
        format!(
            r#"stages = [{{ loads = [{{ type = "force", {target}, direction = "{axis}", value = 1 }}] }}]"#
        )
    };
    let text = complaint(&format!("{SOLID}\n{}", moment("point = [3, 0.15, 0]", "rx")));
    assert!(text.contains("(3, 0.15, 0) have no degree of freedom rx"), "{text}");
    assert!(text.contains("`plate`") && text.contains("`rigid` constraint"), "{text}");
    let text = complaint(&format!("{PLANE}\n{RIGID}\n{}", moment("point = [3, 0]", "rx")));
    assert!(text.contains("cannot turn in rx"), "{text}");
    let guided = moment(r#"plate = { x = 3 }, bearing = "guided""#, "rz");
    assert!(complaint(&format!("{PLANE}\n{guided}")).contains("a guided plate cannot turn"));
}
