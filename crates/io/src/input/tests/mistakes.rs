//! The mistakes that users make in a model are named before its analysis starts.

use super::check;
use crate::ModelFile;

const MESH: &str = "mesh.patches = [{ x = [0, 400], y = [0, 100], divisions = [8, 2] }]";
const BAR: &str = r#"type = "bar", points = [[0, 25], [400, 25]], area = 100"#;
const PULL: &str =
    r#"{ type = "displacement", nodes = { x = 400 }, direction = "x", value = 0.02 }"#;

/// A reinforced tie, with the first of each pair of texts replaced by the second.
fn tie(changes: &[(&str, &str)]) -> String {
    let text = format!(
        r#"format = 1
{MESH}
materials.concrete = {{ type = "concrete", mean_strength = 30 }}
materials.steel = {{ type = "steel", modulus = 200e3, yield_strength = 500 }}
parts = [{{ type = "plane_stress", thickness = 50, material = "concrete" }}]
reinforcement = [{{ {BAR}, material = "steel" }}]
supports = [{{ nodes = {{ x = 0 }}, fixed = "x" }}, {{ point = [0, 0], fixed = "y" }}]
[[stages]]
loads = [{PULL}]
"#
    );
    changes.iter().fold(text, |text, (from, to)| {
        assert!(text.contains(from), "{from}");
        text.replacen(from, to, 1)
    })
}

#[track_caller]
fn refuses(changes: &[(&str, &str)], line: usize, cause: &str) {
    let error = check("tie", &tie(changes)).unwrap_err();
    assert!(error.line() == Some(line) && error.message().contains(cause), "{error}");
}

fn warnings(changes: &[(&str, &str)]) -> String {
    ModelFile::parse(&tie(changes)).unwrap().analysis().unwrap().warnings().join("\n")
}

#[test]
fn wrong_units() {
    refuses(&[("= 30", "= 30e6")], 3, "looks like pascals");
    refuses(&[("= 30", "= 30, modulus = 30")], 3, "looks like GPa");
    refuses(&[("= 30", "= 30, fracture_energy = 100")], 3, "looks like N/m");
    refuses(&[("= 30", "= 30, density = 2500")], 5, "2.5e-9 t/mm³");
    refuses(&[("= 30", "= 30, aggregate_size = 0.016")], 5, "as if in metres");
    refuses(&[("200e3", "200")], 4, "the same unit");
    refuses(&[("200e3", "200e9"), ("= 500", "= 500e6")], 6, "as if in pascals");
    refuses(&[("200e3", "200"), ("= 500", "= 0.5")], 6, "as if in GPa");
    refuses(&[("= 500", "= 500, rupture_strain = 10")], 4, "at most 1");
    refuses(&[("[0, 400], y = [0, 100]", "[0, 12], y = [0, 1]")], 2, "as if in metres");
    refuses(
        &[("\nparts", "\nunits = { force = \"kN\", length = \"m\" }\nparts")],
        3,
        "convert nothing",
    );
}

#[test]
fn doubtful_units_get_a_warning() {
    assert_eq!(warnings(&[]), "");
    assert!(
        warnings(&[("thickness = 50", "thickness = 0.2"), ("area = 100", "area = 1")])
            .contains("as if in metres")
    );
    assert!(warnings(&[("area = 100", "area = 1e-4")]).contains("as if in metres"));
    let weighs = |density: &str, gravity: &str| {
        let load = format!("{{ type = \"gravity\", value = [0, -{gravity}] }}");
        warnings(&[("= 30", &format!("= 30, density = {density}")), (PULL, &load)])
    };
    assert_eq!([weighs("2.5e-9", "9810"), weighs("2.5e-5", "1")], ["", ""]);
    assert!(weighs("2.5e-9", "9.81").contains("weighs 0.025 kN/m³"));
    assert!(weighs("2.5e-6", "9810").contains("weighs 24525 kN/m³"));
}

#[test]
fn moduli_and_strengths_in_other_units() {
    refuses(&[("200e3", "200e6")], 6, "its modulus is 2e8, as if in kPa or psi");
    refuses(&[("200e3", "29e6"), ("= 500", "= 60e3")], 6, "as if in kPa or psi");
    refuses(&[("= 500", "= 0.5")], 6, "its strength is 0.5, as if in GPa");
    assert!(warnings(&[("200e3", "2.1e6"), ("= 500", "= 5000")]).contains("kgf/cm²"));
    assert!(warnings(&[("200e3", "29e3"), ("= 500", "= 60")]).contains("ksi"));
    assert!(warnings(&[("= 500", "= 50")]).contains("kN/cm²"));
    let elastic = |modulus| {
        let law = format!("\"elastic\", modulus = {modulus}, poisson_ratio = 0.3");
        warnings(&[("\"steel\", modulus = 200e3, yield_strength = 500", &law)])
    };
    assert!(elastic(200.0).contains("GPa") && elastic(200e6).contains("kPa"));

    // With every property given, only ratios tell.
    let given = "compressive_strength = 30, modulus = 30e3, poisson_ratio = 0.2, \
                 tensile_strength = 2.4, fracture_energy = 0.1, crushing_energy = 25, \
                 aggregate_size = 16";
    let concrete = ("mean_strength = 30", given);
    assert_eq!(warnings(&[concrete]), "");
    assert!(warnings(&[concrete, ("200e3", "200e6")]).contains("in the same unit?"));
    let in_kilopascals = [concrete, ("200e3", "200e6"), ("= 500", "= 500e3")];
    assert!(warnings(&in_kilopascals).contains("that of the concrete 30000"));
}

#[test]
fn units_in_frames_and_load_cases() {
    const FRAME: &str = r#"format = 1
mesh.members = [{ points = [[0, 0], [3000, 0]], divisions = 2 }]
materials.c = { type = "concrete", mean_strength = 38, density = 2.5e-9 }
materials.s = { type = "steel", modulus = 200e3, yield_strength = 550 }
sections.a.regions = [{ type = "rectangle", width = 300, height = 300, material = "c" }]
sections.a.bars = [{ at = [0, 110], area = 900, material = "s" }]
parts = [{ type = "fibre_beam", section = "a", material = "c" }]
supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }]
load_cases = [{ name = "dead", loads = [{ type = "gravity", value = [0, -9810] }] }]
"#;
    let outcome = |text: &str, from, to| {
        let file = ModelFile::parse(&text.replace(from, to)).unwrap();
        let results = file.linear_analysis().unwrap().run(file.model());
        let about_units = |text: &&String| text.contains("N and mm") || text.contains("N, mm");
        results.map_or_else(
            |error| error.to_string(),
            |results| results.warnings().iter().filter(about_units).cloned().collect(),
        )
    };
    assert!(outcome(FRAME, "200e3", "200e6").contains("as if in kPa"));
    let elastic = FRAME.replace(
        r#""concrete", mean_strength = 38"#,
        r#""elastic", modulus = 3e4, poisson_ratio = 0.2"#,
    );
    for text in [FRAME, &elastic] {
        assert_eq!(outcome(text, "9810", "9810"), "");
        assert!(outcome(text, "9810", "9.81").contains("weighs 0.025 kN/m³"));
        assert!(outcome(text, "2.5e-9", "2500").contains("about 2.5e-9"));
    }
}

#[test]
fn reinforcement_must_fit_in_its_concrete() {
    // The tie's section is 50 × 100.
    refuses(&[("area = 100", "diameter = 100")], 6, "cannot fit in a thickness of 50");
    refuses(&[("area = 100", "area = 7500")], 6, "being 1.5 times as large");
    refuses(&[("area = 100", "diameter = 20, number = 20")], 6, "cannot fit in its concrete");
    assert!(warnings(&[("area = 100", "area = 1000")]).contains("fills 20 % of the cross-section"));
    assert_eq!(warnings(&[("area = 100", "area = 400")]), "");
    let grid = |area: &str| {
        let corners = "[[0, 0], [100, 0], [100, 50], [0, 50]]";
        format!(r#"type = "grid", points = {corners}, direction = "x", area_per_width = {area}"#)
    };
    refuses(&[(BAR, &grid("500"))], 6, "mm²/m");
    assert!(warnings(&[(BAR, &grid("5e-4"))]).contains("as if in metres"));
    let stirrups = |size: &str| {
        let row = "points = [[25, 10], [25, 90]], count = 8, spacing = [50, 0]";
        format!(r#"type = "stirrups", {row}, {size}"#)
    };
    refuses(&[(BAR, &stirrups("area = 5000"))], 6, "cannot fit in its concrete");
    assert!(warnings(&[(BAR, &stirrups("diameter = 0.008"))]).contains("as if in metres"));
    assert!(warnings(&[(BAR, &stirrups("area = 0.5"))]).contains("not in mm²"));
    let thick = tie(&[(BAR, &stirrups("diameter = 57")), ("thickness = 50", "thickness = 500")]);
    assert!(ModelFile::parse(&thick).unwrap().warnings()[0].contains("is it the `area`?"));
}

#[test]
fn a_tendon_must_fit_in_its_beam_and_have_a_prestress() {
    let outcome = |size: &str| {
        let text = format!(
            r#"format = 1
mesh.members = [{{ points = [[0, 0], [8000, 0]], divisions = 4 }}]
materials.c = {{ type = "concrete", mean_strength = 40 }}
materials.s = {{ type = "steel", modulus = 195e3, yield_strength = 1600 }}
parts = [{{ type = "elastic_beam", width = 200, height = 400, material = "c" }}]
supports = [{{ nodes = {{ x = 0 }}, fixed = ["x", "y", "rz"] }}]
reinforcement = [{{ name = "t", type = "post_tensioned_tendon", points = [[0, 0], [8000, 0]], {size}, material = "s" }}]
stages = [{{ stress = "t" }}]"#
        );
        let analysis = ModelFile::parse(&text).unwrap().analysis();
        analysis.map_or_else(|error| error.to_string(), |own| own.warnings().join("\n"))
    };
    assert_eq!(outcome("area = 1000, force = 1200e3"), "");
    assert!(outcome("area = 1000, force = 1200").contains("its prestress is 1.2"));
    assert!(outcome("area = 160e3, stress = 1200").contains("being 2.0 times as large"));
}

#[test]
fn degenerate_cells() {
    let refuses_cells = |third: &str, cells: &str, cause: &str| {
        let mesh = format!(
            "mesh = {{ nodes = [[0, 0], [400, 0], {third}, [0, 100]], cells = [{{ shape = \"quad4\", nodes = {cells} }}] }}"
        );
        refuses(&[(MESH, &mesh)], 5, cause);
    };
    refuses_cells("[150, 45]", "[[1, 4, 3, 2]]", "inverted near (150, 45");
    refuses_cells("[400, 100]", "[[1, 2, 4, 3]]", "degenerate");
    refuses_cells("[400, 100]", "[[1, 2, 2, 1]]", "degenerate");
    refuses_cells("[150, 45]", "[[1, 2, 3, 4]]", "inverted near (150, 45");
    refuses_cells("[400, 100]", "[[1, 2, 3, 4], [2, 3, 4, 1]]", "two cells at (200, 50)");
    let second = |patch| format!("[8, 2] }}, {{ y = [0, 100], {patch} }}");
    refuses(&[("[8, 2] }", &second("x = [0, 100], size = 50"))], 5, "two cells at (25, 25)");
    refuses(&[("[8, 2] }", &second("x = [400, 500], size = 25"))], 2, "only one has a node there");
}

#[test]
fn bars_outside_the_mesh() {
    refuses(&[("[400, 25]", "[450, 25]")], 6, "outside the mesh from (400, 25");
    refuses(&[("[[0, 25], [400, 25]]", "[[0, 25, 10], [400, 25, 10]]")], 6, "outside the mesh");
    refuses(&[("[400, 25]", "[0, 25]")], 6, "twice in a row");
}

#[test]
fn perfect_bond_across_an_interface() {
    let joint = (
        "\nsupports",
        r#"
materials.joint = { type = "bearing", normal_stiffness = 100, shear_stiffness = 10 }
interfaces = [{ type = "line", thickness = 50, nodes = { x = 200 }, material = "joint" }]
supports"#,
    );
    let grid = |end: u32, direction: &str| {
        format!(
            "type = \"grid\", points = [[0, 0], [{end}, 0], [{end}, 100], [0, 100]], direction = {direction}, area_per_width = 1"
        )
    };
    refuses(&[joint], 6, "the bar crosses an interface at (200, 25");
    refuses(&[joint, (BAR, &grid(400, "[1, 1]"))], 6, "the grid crosses an interface at (200, ");
    for harmless in [grid(400, "\"y\""), grid(200, "\"x\"")] {
        check("tie", &tie(&[joint, (BAR, &harmless)])).unwrap();
    }
}

#[test]
fn contradictory_and_missing_supports() {
    refuses(&[("{ x = 0 }", "[{ x = 0 }, { x = 400 }]")], 9, "contradicts a support");
    refuses(&[(PULL, &format!("{PULL}, {}", PULL.replace("0.02", "0.03")))], 9, "contradicts");
    refuses(&[("fixed = \"y\"", "fixed = \"z\"")], 7, "no degree of freedom z");
    let loose = check("tie", &tie(&[("fixed = \"y\"", "fixed = \"x\"")])).unwrap_err();
    assert!(loose.message().contains("direction y, can move freely"), "{loose}");
}

#[test]
fn sizes_beyond_the_limits() {
    refuses(&[("[8, 2]", "[100000, 100000]")], 2, "the limit is 20000000");
    refuses(&[("[8, 2]", "[1e12, 1]")], 2, "1000000");
    refuses(&[("area = 100", "area = 100, count = 1e9, spacing = [0, 1e-9]")], 6, "to 1000000");
    refuses(&[("\nparts", "\nsolver.steps = 1e12\nparts")], 5, "to 1000000");
}

/// A steel tie at 60 % of its strength, which EN 1992-1-2 has it lose a little above 500 °C.
#[test]
fn a_fire_is_followed_closely_and_its_collapse_is_not_blamed_on_units() {
    let text = r#"format = 1
mesh.members = [{ points = [[0, 0], [1000, 0]], divisions = 1 }]
materials.steel = { type = "steel", modulus = 200e3, yield_strength = 500, thermal = "hot_rolled_steel" }
parts = [{ type = "truss", area = 100, material = "steel" }]
supports = [{ nodes = { x = 0 }, fixed = "x" }, { nodes = {}, fixed = "y" }]
stages = [{ loads = [{ type = "force", nodes = { x = 1000 }, direction = "x", value = 30e3 }] }, { temperature = 700 }]
"#;
    let results = ModelFile::parse(text).unwrap().model().run().unwrap();
    let reason = results.stop_reason().to_string();
    assert!(reason.contains("collapsed in the heat") && !reason.contains("units"), "{reason}");

    // Restrained, it would meet forces far above a small load.
    let light = text.replace("30e3", "300").replace("700", "400");
    let results = ModelFile::parse(&light).unwrap().model().run().unwrap();
    assert!(results.stop_reason().is_success());
    assert!(results.steps().iter().all(|step| step.tolerance <= 1e-3 * 300.0 * 1.0001));
}
