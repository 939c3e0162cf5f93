//! Monitors between the nodes of beams and trusses.

use approx::assert_relative_eq;

use super::{complaint, last, linear, run};

const STIFFNESS: f64 = 3e7 * 0.3 * 0.125 / 12.0;
const POINT: &str = r#"{ type = "force", point = [5, 0], direction = "y", value = -20 }"#;
const LINE: &str = r#"{ type = "line", value = [0, -8] }"#;

/// One element on a simple span of 10.
fn span(part: &str, rest: &str) -> String {
    format!(
        r#"mesh.members = [{{ points = [[0, 0], [10, 0]], divisions = 1 }}]
        parts = [{{ type = "elastic_beam", width = 0.3, height = 0.5, material = "e" {part} }}]
        supports = [{{ point = [0, 0], fixed = ["x", "y"] }}, {{ point = [10, 0], fixed = "y" }}]
        {rest}"#
    )
}

/// Beam theory: w = P x (3 L² − 4 x²) / (48 E I) + q x (L³ − 2 L x² + x³) / (24 E I), and
/// M / (G A) more with shear.
#[test]
fn a_simple_span_has_the_deflections_of_beam_theory() {
    let monitors = r#"monitors = [
        { name = "middle", type = "displacement", point = [5, 0], direction = "y" },
        { name = "w", type = "displacement", point = [3, 0], direction = "y" },
        { name = "slope", type = "displacement", point = [3, 0], direction = "rz" },
    ]"#;
    let hinges = r#", releases = [{ at = [0, 0] }, { at = [10, 0] }]"#;
    for (part, shear) in [("", 0.0), (hinges, 0.0), (", shear_area = 0.1", 1.0 / 1.5e6)] {
        let sag = |x: f64| {
            let bent = 20.0 * x * (300.0 - 4.0 * x * x) / 48.0
                + x * (1e3 - 20.0 * x * x + x.powi(3)) / 3.0;
            -bent / STIFFNESS - shear * (50.0 * x - 4.0 * x * x)
        };
        let slope = -(20.0 * (300.0 - 108.0) / 48.0 + (1e3 - 540.0 + 108.0) / 3.0) / STIFFNESS;
        let exact = [sag(5.0), sag(3.0), slope];
        let stages =
            format!("{monitors}\nstages = [{{ loads = [{LINE}] }}, {{ loads = [{POINT}] }}]");
        assert_relative_eq!(last(&run(&span(part, &stages))), &exact[..], max_relative = 1e-8);
        let cases =
            format!("{monitors}\nload_cases = [{{ name = \"a\", loads = [{LINE}, {POINT}] }}]");
        let results = linear(&span(part, &cases));
        assert_relative_eq!(&results.cases()[0].monitors[..], &exact[..], max_relative = 1e-8);
    }
}

/// Nodal displacements are exact, so a node at the point is the reference.
#[test]
fn a_skew_beam_in_space_moves_as_with_a_node_there() {
    let monitors = ["x", "y", "z", "rx", "ry", "rz"].map(|way| {
        format!(
            r#"{{ name = "{way}", type = "displacement", point = [1, 2, 2], direction = "{way}" }}"#
        )
    });
    let releases = [
        "",
        r#"releases = [{ at = [0, 0, 0], free = ["x", "rx", "rz"] }],"#,
        r#"releases = [{ at = [3, 6, 6], free = ["x", "rx", "ry"] }],"#,
    ];
    for release in releases {
        let [between, at_node] = ["", "[1, 2, 2], "].map(|node| {
            run(&format!(
                r#"mesh.members = [{{ points = [[-2, 0, 0], [0, 0, 0], {node}[3, 6, 6], [3, 6, 8]], divisions = 1 }}]
                parts = [{{ type = "elastic_beam", width = 0.3, height = 0.5, angle = 20, shear = true, {} material = "e" }}]
                supports = [{{ nodes = [{{ x = -2 }}, {{ z = 8 }}], fixed = ["x", "y", "z", "rx", "ry", "rz"] }}]
                stages = [{{ solver.steps = 1, loads = [
                    {{ type = "line", value = [1, -8, 3] }},
                    {{ type = "force", point = [2, 4, 4], direction = [1, 1, -3], value = 50 }},
                ] }}]
                monitors = [{}]"#,
                release.replace(", free", ", towards = [1, 2, 2], free"),
                monitors.join(", ")
            ))
        });
        assert_relative_eq!(last(&between), last(&at_node), max_relative = 1e-7);
    }
}

/// Statics: an end that is free to slide takes nothing of a load along the beam, and the other all.
#[test]
fn a_sliding_end_takes_no_axial_load() {
    for (end, reactions) in [("[0, 0]", [0.0, -80.0]), ("[10, 0]", [-80.0, 0.0])] {
        let text = span(
            &format!(r#", releases = [{{ at = {end}, free = ["x"] }}]"#),
            r#"stages = [{ loads = [{ type = "line", value = [8, -1] }] }]
            monitors = [
                { name = "left", type = "reaction", point = [0, 0], direction = "x" },
                { name = "right", type = "reaction", point = [10, 0], direction = "x" },
            ]"#,
        );
        let results = run(&text.replace(r#"fixed = "y""#, r#"fixed = ["x", "y"]"#));
        assert_relative_eq!(last(&results), &reactions[..], epsilon = 1e-8);
    }
}

/// An end moment bends a cantilever into an arc of radius E I / M.
#[test]
fn a_point_follows_large_rotations() {
    let text = span(
        "",
        &format!(
            r#"large_displacements = true
            solver = {{ steps = 20, scheme = "newton", tolerance = 1e-6 }}
            stages = [{{ loads = [{{ type = "force", point = [10, 0], direction = "rz", value = {} }}] }}]
            monitors = [
                {{ name = "u", type = "displacement", point = [7, 0], direction = "x" }},
                {{ name = "w", type = "displacement", point = [7, 0], direction = "y" }},
                {{ name = "turn", type = "displacement", point = [7, 0], direction = "rz" }},
            ]"#,
            STIFFNESS / 5.0
        ),
    );
    let text = text.replace(r#""y"] }, { point = [10, 0], fixed = "y" }"#, r#""y", "rz"] }"#);
    let results = run(&text.replace("divisions = 1", "divisions = 8"));
    let exact = [5.0 * 1.4f64.sin() - 7.0, 5.0 - 5.0 * 1.4f64.cos(), 1.4];
    assert_relative_eq!(last(&results), &exact[..], max_relative = 2e-4);
}

/// A bar stretches evenly, by P x / (E A).
#[test]
fn a_truss_stays_straight() {
    let rest = r#"stages = [{ loads = [{ type = "force", point = [10, 0], direction = "x", value = 300 }] }]
        monitors = [{ name = "u", type = "opening", from.point = [1, 0], to.point = [4, 0], direction = "x" }]"#;
    let text = span("", rest)
        .replace(r#""elastic_beam", width = 0.3, height = 0.5"#, r#""truss", area = 0.01"#);
    assert_relative_eq!(last(&run(&text))[0], 3e-3, max_relative = 1e-9);
}

#[test]
fn what_needs_a_node_says_so() {
    let at = r#"point = [4, 0], direction = "y""#;
    let loaded = span("", &format!("stages = [{{ loads = [{POINT}] }}]"));
    for text in [
        loaded.replace("supports = [", r#"supports = [{ point = [4, 0], fixed = "y" }, "#),
        loaded.replace(POINT, &format!(r#"{{ type = "displacement", {at}, value = 1 }}"#)),
        loaded.replace(POINT, r#"{ type = "force", point = [4, 0], direction = "rz", value = 1 }"#),
        loaded.replace(
            "{ loads",
            &format!(r#"{{ control = {{ type = "displacement", {at} }}, loads"#),
        ),
        format!("{loaded}\nmonitors = [{{ name = \"R\", type = \"reaction\", {at} }}]"),
    ] {
        let text = complaint(&text);
        assert!(text.contains("(4, 0) lies between the nodes at (0, 0) and (10, 0)"), "{text}");
    }
}
