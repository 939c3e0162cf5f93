//! `design`, `pull-out` and `schema`, and a file with both stages and load cases.

use std::{
    fs,
    process::{Command, Output},
};

use serde_json::Value;

use super::Project;

/// A prism of 100 × 100 in C30, with 400 mm² of B500 along it, crushed.
const PRISM: &str = r#"format = 1
mesh.patches = [{ x = [0, 100], y = [0, 100], divisions = 1 }]
materials.C30 = { type = "total_strain_crack", compression = "ideal", characteristic_strength = 30 }
materials.B500 = { type = "steel", modulus = 200e3, yield_strength = 500 }
parts = [{ type = "plane_stress", thickness = 100, material = "C30" }]
reinforcement = [{ type = "bar", points = [[50, 0], [50, 100]], area = 400, material = "B500" }]
supports = [{ nodes = { y = 0 }, fixed = "y" }, { point = [0, 0], fixed = "x" }]
stages = [{ loads = [{ type = "displacement", nodes = { y = 100 }, direction = "y", value = -1 }] }]
"#;

impl Project {
    fn call(&self, command: &str, text: &str) -> Output {
        let path = self.0.path().join("my file.toml");
        fs::write(&path, text).unwrap();
        let mut call = Command::new(env!("CARGO_BIN_EXE_ferrocrete"));
        call.arg(command).arg(path).arg("--out").arg(self.out()).output().unwrap()
    }

    fn json(&self, path: &str) -> Value {
        serde_json::from_str(&fs::read_to_string(self.out().join(path)).unwrap()).unwrap()
    }
}

/// R = Ac fc + As fy, with the values and factors of Model Code 2010, 7.11.3.
#[test]
fn each_safety_format_gives_its_hand_value() {
    let by_hand = |concrete: f64, steel: f64| 1e4 * concrete + 400.0 * steel;
    let variation = (by_hand(38.0, 550.0) / by_hand(30.0, 500.0)).ln() / 1.65;
    for (format, folder, expected) in [
        ("'partial_factor'", "design", by_hand(20.0, 500.0 / 1.15)),
        ("'global_resistance'", "global-resistance", by_hand(25.5, 550.0) / (1.2 * 1.06)),
        (
            "{ type = 'ecov', model_factor = 1.3 }",
            "characteristic",
            by_hand(38.0, 550.0) / (0.8 * 3.8 * variation).exp() / 1.3,
        ),
    ] {
        let project = Project::new();
        let output = project.call("design", &format!("{PRISM}safety = {format}"));
        assert!(output.status.success(), "{output:?}");
        let found = project.json("summary.json")["design_resistance"].as_f64().unwrap();
        assert!((found / expected - 1.0).abs() < 2e-3, "{format}: {found}, not {expected}");
        assert!(project.out().join(folder).join("report.html").is_file());
    }
}

#[test]
fn a_safety_format_says_what_it_cannot_change() {
    let project = Project::new();
    let complaint = |text: &str, status| {
        let output = project.call("design", text);
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let file = format!("{PRISM}safety = 'ecov'\n");
    assert!(complaint(PRISM, 2).contains("name a safety format"));
    let given = file.replace("= 30", "= 30, tensile_strength = 3");
    assert!(complaint(&given, 2).contains("leave out `tensile_strength`"));
    assert!(complaint(&file.replace("value = -1", "value = -0.01"), 1).contains("found no peak"));
    let fibres =
        format!("{file}materials.strip = {{ type = 'frp', modulus = 1e5, strength = 1e3 }}");
    assert!(complaint(&fibres, 0).contains("\"strip\" has the same strength in every analysis"));
}

#[test]
fn a_file_with_stages_and_load_cases_gets_both_analyses() {
    let case = "load_cases = [{ name = 'c', loads = [{ type = 'force', nodes = { y = 100 }, direction = 'y', value = -1 }] }]";
    let project = Project::new();
    assert!(project.call("run", &format!("{PRISM}{case}")).status.success());
    let peak = project.json("summary.json")["peak_load"].as_f64().unwrap();
    assert!((peak / (1e4 * 38.0 + 400.0 * 500.0) - 1.0).abs() < 2e-3, "{peak}");
    assert_eq!(project.json("linear/summary.json")["cases"][0]["name"], "c");
}

/// A long bond carries √(2 E A P G), where G is the area under its curve.
#[test]
fn a_long_pull_out_reaches_the_force_of_its_fracture_energy() {
    let project = Project::new();
    let text = "format = 1\nbar = { area = 100, perimeter = 40, modulus = 200e3 }\nlength = 1500\n\
                bond = { curve = 'bilinear', strength = 10, peak_slip = 0.1, ultimate_slip = 0.5 }";
    assert!(project.call("pull-out", text).status.success());
    let found = project.json("summary.json")["peak_force"].as_f64().unwrap();
    assert!((found / (2.0 * 200e3 * 100.0 * 40.0 * 2.5_f64).sqrt() - 1.0).abs() < 1e-3, "{found}");
    assert_eq!(project.call("pull-out", &text.replace("1500", "-1")).status.code(), Some(2));
}

#[test]
fn a_schema_is_printed_as_json() {
    let output =
        Command::new(env!("CARGO_BIN_EXE_ferrocrete")).args(["schema", "section"]).output();
    let schema: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_eq!(schema["title"], "ferrocrete section file");
}
