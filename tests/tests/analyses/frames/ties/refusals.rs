//! Models that round-off or memory forbid, and bars that a plane of symmetry does not hold.

use ferrocrete::prelude::Analysis;

use super::{complaint, linear, parse};

const LOAD: &str = r#"loads = [{ type = "force", point = [3, 0], direction = "y", value = -10 }]"#;

fn beam(points: &str) -> String {
    format!(
        r#"mesh.members = [{{ points = [[0, 0], {points}, [6, 0]], size = 0.5 }}]
        parts = [{{ type = "elastic_beam", width = 0.3, height = 0.5, material = "e" }}]
        supports = [{{ point = [0, 0], fixed = ["x", "y"] }}, {{ point = [6, 0], fixed = "y" }}]"#
    )
}

#[test]
fn a_tiny_element_is_named_as_the_cause() {
    for end in ["3.0001", "3.00001"] {
        let (beam, named) =
            (beam(&format!("[3, 0], [{end}, 0]")), format!("to ({end}, 0) is too short"));
        let text =
            complaint(&format!("{beam}\nstages = [{{ solver.max_iterations = 20, {LOAD} }}]"));
        assert!(
            text.contains(&named) && !text.contains("capacity") && !text.contains("held"),
            "{text}"
        );
        let file = parse(&format!("{beam}\nload_cases = [{{ name = \"a\", {LOAD} }}]"));
        let text = match file.linear_analysis().unwrap().run(file.model()) {
            Ok(results) => results.warnings().join("\n"),
            Err(error) => error.to_string(),
        };
        assert!(text.contains(&named), "{text}");
    }
    // A short element that does no harm gets no word.
    let sound = format!("{}\nload_cases = [{{ name = \"a\", {LOAD} }}]", beam("[3, 0], [3.02, 0]"));
    assert!(linear(&sound).warnings().is_empty());
}

#[test]
fn a_huge_contrast_of_stiffness_is_named_as_the_cause() {
    let text = complaint(&format!(
        r#"materials.hard = {{ type = "elastic", modulus = 3e21, poisson_ratio = 0 }}
        mesh.patches = [{{ x = [0, 6], y = [0, 1], size = 0.5 }}]
        parts = [
            {{ type = "plane_stress", thickness = 0.3, material = "e", cells = {{ x = [0, 2] }} }},
            {{ name = "block", type = "plane_stress", thickness = 0.3, material = "hard", cells = {{ x = [2, 6] }} }},
        ]
        supports = [{{ nodes = {{ x = 0 }}, fixed = ["x", "y"] }}]
        stages = [{{ solver.max_iterations = 20, {LOAD} }}]"#
    ));
    assert!(text.contains("\"block\" at") && text.contains("1e14 times as stiff"), "{text}");
}

/// Half a slab strip, whose plane of symmetry is at x = 2.
fn half_strip(bars: &str) -> String {
    format!(
        r#"materials.bond = {{ type = "bond", curve = "linear", stiffness = 1e7 }}
        mesh.patches = [{{ x = [0, 2], y = [0, 0.2], size = 0.1 }}]
        parts = [{{ type = "plane_stress", thickness = 1, material = "e" }}]
        supports = [{{ point = [0, 0], fixed = "y" }}, {{ nodes = {{ x = 2 }}, fixed = "x" }}]
        reinforcement = [{{ name = "bars", points = [[0, 0.03], [2, 0.03]], material = "e", {bars} }}]
        stages = [{{ loads = [{{ type = "force", point = [1, 0.2], direction = "y", value = -1 }}] }}]"#
    )
}

#[test]
fn an_end_that_loses_its_stress_on_a_plane_of_symmetry_is_told() {
    let warnings = |text: &str| Analysis::new(parse(text).model()).unwrap().warnings().join("\n");
    let bar = r#"type = "bar", diameter = 0.012, bond = "bond""#;
    for free in [bar.into(), format!(r#"{bar}, anchored = "start""#)] {
        let text = warnings(&half_strip(&free));
        assert!(text.contains("ends free at (2, 0.03)") && text.contains("`anchored`"), "{text}");
    }
    assert_eq!(warnings(&half_strip(&format!(r#"{bar}, anchored = "end""#))), "");
    assert_eq!(warnings(&half_strip(bar).replace(r#"fixed = "x""#, r#"fixed = ["x", "y"]"#)), "");

    let strands =
        r#"type = "pretensioned_tendon", area = 1e-4, stress = 1.5e5, transmission_length = 0.5"#;
    let warnings =
        |text: &str| warnings(&text.replace("stages = [", r#"stages = [{ stress = "bars" }, "#));
    assert!(warnings(&half_strip(strands)).contains("losses count from its end at (2, 0.03)"));
    assert_eq!(warnings(&half_strip(&format!(r#"{strands}, free_ends = "start""#))), "");
}

#[test]
fn bars_count_in_the_memory() {
    let bars = |count: usize, more: &str| {
        let row = format!(
            r#"type = "bar", diameter = 1e-4, count = {count}, spacing = [0, 1e-6] {more}"#
        );
        complaint(&format!("memory_limit = 0.1\n{}", half_strip(&row)))
    };
    let slipping = r#", bond = "bond", anchored = "end", element_length = 1e-3"#;
    for text in [bars(100_000, ""), bars(100, slipping)] {
        assert!(text.contains("reinforcement 1: the analysis needs about"), "{text}");
    }
    assert_eq!(bars(20, ""), "every stage reached its end");
}
