//! Beams in time and in heat, and the input round them that is refused or warned of.

use approx::assert_relative_eq;

use super::ModelFile;

const ELASTIC: &str =
    r#"parts = [{ name = "p", type = "elastic_beam", width = 300, height = 400, material = "c" }]"#;
const FIBRE: &str = r#"parts = [{ type = "fibre_beam", section = "a", material = "c" }]
sections.a.regions = [{ type = "rectangle", width = 300, height = 400, material = "c" }]"#;
const THERMAL: &str = ", thermal = { expansion = 1e-5 }";

/// A simply supported span of 6 m, with further `keys` in its material.
fn span(parts: &str, keys: &str, rest: &str) -> String {
    format!(
        r#"format = 1
mesh.members = [{{ points = [[0, 0], [6000, 0]], divisions = 2 }}]
supports = [{{ nodes.x = 0, fixed = ["x", "y"] }}, {{ nodes.x = 6000, fixed = ["y"] }}]
monitors = [{{ name = "w", type = "displacement", point = [3000, 0], direction = "y" }}]
materials.c = {{ type = "elastic", modulus = 30000, poisson_ratio = 0, density = 2.5e-9{keys} }}
materials.s = {{ type = "steel", modulus = 195000, yield_strength = 1640 }}
{parts}
{rest}"#
    )
}

/// The warnings, or else the error.
fn remarks(text: &str) -> String {
    match ModelFile::parse(text).and_then(|file| file.analysis()) {
        Ok(analysis) => analysis.warnings().join("\n"),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn assert_says(text: &str, expected: &str) {
    let remarks = remarks(text);
    assert!(remarks.contains(expected), "{remarks}");
}

#[test]
fn a_fibre_beam_creeps_like_an_elastic_one() {
    let creep = ", creep = { notional_size = 150, humidity = 60, mean_strength = 38 }";
    let stages = r#"start_date = 28
stages = [{ loads = [{ type = "gravity", value = [0, -9810] }] }, { until = 10000 }]"#;
    let [fibre, elastic] = [FIBRE, ELASTIC].map(|parts| {
        let file = ModelFile::parse(&span(parts, creep, stages)).unwrap();
        file.model().run().unwrap().monitor("w").unwrap()
    });
    // 5 q L⁴ / (384 E I) is 1.035 mm at first.
    assert!(elastic < -2.0 * 1.035, "{elastic}");
    assert_relative_eq!(fibre, elastic, max_relative = 0.01);
}

#[test]
fn temperatures_that_a_beam_misses_are_warned_of() {
    let heated = |parts: &str, along: &str, from: i32| {
        let field = format!("{{ along = {along:?}, values = [[{from}, 20], [200, 60]] }}");
        span(parts, THERMAL, &format!("stages = [{{ temperature = {field} }}]"))
    };
    assert_says(&heated(ELASTIC, "y", 120), "is not linear over the section");
    assert_eq!(remarks(&heated(ELASTIC, "y", -200)), "");
    assert_eq!(remarks(&heated(FIBRE, "y", 120)), "");

    let fire = r#"[[stages]]
minutes = 30
[stages.heat]
mesh.patches = [{ x = [-150, 150], size = 10 }]
axes = ["z"]
step = 300
regions = [{ type = "concrete" }]
boundaries = [{ type = "fire", nodes.x = -150 }]"#;
    assert_says(&span(FIBRE, THERMAL, fire), "one column of fibres");
    let columns = FIBRE.replace("section =", "fibres = [12, 12], section =");
    assert_eq!(remarks(&span(&columns, THERMAL, fire)), "");
}

#[test]
fn a_temperature_that_nothing_feels_is_warned_of() {
    for parts in [ELASTIC, FIBRE] {
        let stages = "stages = [{ temperature = 100 }]";
        assert_says(&span(parts, "", stages), "no material has `thermal`");
        assert_eq!(remarks(&span(parts, THERMAL, stages)), "");
    }
}

#[test]
fn a_heat_flow_in_other_units_needs_its_length_unit() {
    let rest = r#"units = { force = "kN", length = "m" }
[[stages]]
[stages.heat]
mesh.patches = [{ x = [-200, 200], size = 100 }]
axes = ["y"]
regions = [{ type = "concrete" }]
boundaries = [{ type = "temperature", value = 50, nodes.x = -200 }]"#;
    let text = span(ELASTIC, THERMAL, rest);
    assert_says(&text, "needs `length_unit`");
    assert_eq!(remarks(&format!("{text}\nlength_unit = 1")), "");
}

#[test]
fn a_linear_analysis_refuses_a_replacement() {
    let parts = ELASTIC.replace("}]", r#"}, { name = "q", replaces = "p", material = "c" }]"#);
    let file = ModelFile::parse(&span(&parts, "", "frequencies = 1")).unwrap();
    let error = file.linear_analysis().unwrap().run(file.model()).err().unwrap();
    assert!(error.to_string().contains("would count both"), "{error}");
}

#[test]
fn a_tendon_must_lie_in_its_beam_and_carry_its_stress() {
    let tendon = |parts: &str, y: i32, stress: i32| {
        let rest = format!(
            r#"stages = [{{ stress = "t" }}]
[[reinforcement]]
name = "t"
type = "post_tensioned_tendon"
points = [[0, {y}], [6000, {y}]]
area = 500
stress = {stress}
material = "s"
"#
        );
        span(parts, "", &rest)
    };
    for parts in [ELASTIC, FIBRE] {
        assert_says(&tendon(parts, -300, 1200), "leaves the beams");
        assert_eq!(remarks(&tendon(parts, -190, 1200)), "");
    }
    assert_says(&tendon(ELASTIC, -100, 2500), "reinforcement 1: `prestress`");
}

#[test]
fn a_huge_date_is_printed_short() {
    assert_says(&span(ELASTIC, "", "stages = [{ until = 1e30 }]"), "`until` is 1e30,");
}
