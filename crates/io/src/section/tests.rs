use serde_json::Value;

use super::{SectionFile, SectionResults};
use crate::output::OutputFolder;

/// 300 × 500 in C30, with 1000 mm² at d = 450. Added lines start at line 6.
const BEAM: &str = r#"format = 1
materials.c30 = { type = "design_concrete", code = "eurocode_2", characteristic_strength = 30 }
materials.b500 = { type = "design_steel", code = "eurocode_2", characteristic_strength = 500 }
regions = [{ type = "rectangle", width = 300, height = 500, material = "c30" }]
bars = [{ at = [-75, -200], to = [75, -200], number = 2, area = 500, material = "b500" }]
"#;

fn summary(text: &str) -> Value {
    serde_json::from_str(&SectionFile::parse(text).unwrap().analyse().summary_json()).unwrap()
}

#[track_caller]
fn close(value: &Value, expected: f64) {
    approx::assert_relative_eq!(value.as_f64().unwrap(), expected, max_relative = 1e-6);
}

#[test]
fn the_summary_has_the_closed_form_resistance() {
    let force = 1000.0 * 500.0 / 1.15;
    let moment = force * (450.0 - 99.0 / 238.0 * force / (17.0 / 21.0 * 20.0 * 300.0));
    let cases =
        format!("ultimate = [{{ moment_x = -1e8 }}, {{ moment_x = {} }}]\n[design]", -moment);
    let summary = summary(&format!("{BEAM}{cases}"));
    close(&summary["moment_x_limits"][0]["moment_x"], -moment);
    close(&summary["ultimate"][0]["utilisation"], 1e8 / moment);
    close(&summary["moment_curvature"][0]["failure"]["moment"], moment);
    close(&summary["design"]["area"], 1000.0);
    assert_eq!(summary["governing_case"], "Ultimate 2");
}

#[test]
fn transfer_takes_the_young_concrete_and_leaves_out_later_stages() {
    let summary = summary(
        r#"format = 1
        reference = "origin"
        materials.old = { type = "elastic", modulus = 40e3, service_tensile_strength = 4 }
        materials.young = { type = "elastic", modulus = 25e3, service_tensile_strength = 2 }
        materials.strand = { type = "elastic", modulus = 200e3 }
        regions = [{ type = "rectangle", width = 300, height = 500, material = "old" }]
        bars = [{ at = [0, 0], area = 1000, prestress = 1200, material = "strand" }]
        service = [{ stages = 0, materials.old = "young", allowed.concrete_compression = 7.5 }]
        [[stages]]
        load = {}
        regions = [{ type = "rectangle", width = 900, height = 100, shift = [0, 300], material = "old" }]"#,
    );
    close(&summary["service"][0]["concrete_compression"], 1.2e6 / 158e3);
    assert_eq!(summary["service"][0]["exceeded"][0], "concrete_compression");
}

#[test]
fn a_cracked_section_fails_decompression() {
    let case =
        "service = [{ moment_x = -1e8, crack_width = \"nbr_6118\", allowed.concrete_tension = 0 }]";
    let summary = summary(&format!("{BEAM}{case}"));
    assert_eq!(summary["service"][0]["concrete"], "cracked");
    assert_eq!(summary["service"][0]["exceeded"][0], "concrete_tension");
}

#[test]
fn creep_does_not_hide_cracking_at_first_loading() {
    // By hand, the transformed section cracks at 40 kN m, or at 48 kN m with a third of the modulus.
    let summary = summary(&format!("{BEAM}service = [{{ moment_x = -43e6, creep = 2 }}]"));
    assert_eq!(summary["service"][0]["concrete"], "cracked");
}

#[test]
fn an_over_reinforced_beam_to_nbr_6118_gets_a_warning() {
    let heavy = BEAM.replace("eurocode_2", "nbr_6118").replace("area = 500", "area = 1500");
    let summary = summary(&format!("{heavy}ultimate = [{{ moment_x = -1e8 }}]"));
    assert!(summary["warnings"][0].as_str().unwrap().contains("above the 0.45"));
}

#[test]
fn values_in_other_units_and_weak_concrete_get_a_warning() {
    let design = r#"type = "design_steel", code = "eurocode_2", characteristic_strength = 500"#;
    let sound = format!("{BEAM}ultimate = [{{ axial = -5e5, moment_x = -1e8 }}]");
    assert_eq!(summary(&sound)["warnings"], serde_json::json!([]));
    for (from, to, words) in [
        ("area = 500", "diameter = 0.025", "next to nothing"),
        ("area = 500", "area = 5e-4", "next to nothing"),
        ("area = 500", "area = 500, diameter = 0.025", "next to nothing"),
        ("area = 500", "diameter = 2.5", "% of the section"),
        ("area = 500", "diameter = 201", "% of the section"),
        ("area = 500", "area = 500, diameter = 500", "cannot fit"),
        ("area = 500", "area = 500, prestress = 0.4", "prestress of only"),
        (design, r#"type = "steel", modulus = 2e8, yield_stress = 435e3"#, "has a modulus of"),
        (design, r#"type = "steel", modulus = 2e5, yield_stress = 43.5"#, "at a strain of"),
        (design, r#"type = "frp", modulus = 2e5, strength = 2.4"#, "at a strain of"),
        (
            r#"code = "eurocode_2", characteristic_strength = 30"#,
            "design_strength = 2e4",
            "modulus",
        ),
        ("axial = -5e5", "axial = -500", "`axial` is"),
        ("moment_x = -1e8", "moment_x = -100", "`moment_x` is"),
        ("strength = 30", "strength = 5", "below 12 MPa"),
    ] {
        let warnings = summary(&sound.replace(from, to))["warnings"].to_string();
        assert!(warnings.contains(words), "{to}: {warnings}");
    }
    let error = SectionFile::parse(&BEAM.replace("area = 500", "diameter = 491")).unwrap_err();
    assert!(error.message().contains("the bars cannot fit"), "{error}");
}

/// The resistance is 8740 kN m by hand, with the stress block of NBR 6118.
#[test]
fn a_section_that_needs_its_load_to_hold_its_prestress_is_analysed() {
    let summary = summary(
        r#"format = 1
        materials.c = { type = "design_concrete", code = "nbr_6118", characteristic_strength = 30 }
        materials.p = { type = "tendon", modulus = 2e5, yield_stress = 1460, strength = 1626, ultimate_strain = 0.035 }
        regions = [{ type = "rectangle", width = 700, height = 1450, material = "c" }]
        bars = [{ at = [0, -725], area = 5220, material = "p", prestrain = 0.00512 }]
        ultimate = [{ moment_x = -8740.2e6 }]
        service = [{ moment_x = -5000e6 }, { moment_x = -5000e6, concrete = "nonlinear" }]
        [design]"#,
    );
    assert_eq!(summary["errors"], serde_json::json!([]));
    let [used, area] =
        [&summary["utilisation"], &summary["design"]["area"]].map(|v| v.as_f64().unwrap());
    approx::assert_relative_eq!([used, area / 5220.0][..], [1.0; 2], epsilon = 2e-3);
    let warnings = summary["warnings"].to_string();
    assert!(warnings.contains("its own prestress") && !warnings.contains("left out"), "{warnings}");
}

#[test]
fn bad_files_are_refused_at_their_line() {
    let rectangle = r#"type = "rectangle", width = 300, height = 500"#;
    let second = format!("{rectangle}, material = \"c30\" }},\n{{ {rectangle}");
    for (from, to, line, words) in [
        ("format = 1", "format = 2", 1, "newer ferrocrete"),
        ("strength = 30 ", "strength = 30e6 ", 2, "in MPa"),
        (
            rectangle,
            r#"type = "polygon", outline = [[0, 0], [9, 9], [9, 0], [0, 9]]"#,
            4,
            "crosses itself",
        ),
        (rectangle, &second, 5, "region 1 and region 2 overlap"),
        ("[75, -200]", "[175, -200]", 5, "bar 2 at (175, -200) lies outside"),
        ("number = 2", "number = 2, prestres = 1", 5, "did you mean `prestress`"),
        ("to = [75, -200], ", "", 5, "`number` needs"),
        (
            "= \"b500\" }]",
            "= \"b500\" }]\n[[stages]]\nload.moment_x = -9e9",
            6,
            "beyond the capacity",
        ),
    ] {
        let error = SectionFile::parse(&BEAM.replace(from, to)).unwrap_err();
        assert!(error.line() == Some(line) && error.message().contains(words), "{error}");
    }
}

#[test]
fn a_case_without_an_answer_is_an_error_that_spares_the_others() {
    let cases = "service = [{ moment_x = -9e8, concrete = \"nonlinear\" },\n{ moment_x = -1e7 }]";
    let file = SectionFile::parse(&format!("{BEAM}{cases}")).unwrap();
    let results = file.analyse();
    let [error] = results.errors() else { panic!("{:?}", results.errors()) };
    assert!(error.line() == Some(6) && error.message().contains("beyond the capacity"));
    assert_eq!(results.service.len(), 1);
}

#[test]
fn names_stay_text_and_stale_files_go() {
    let directory = tempfile::tempdir().unwrap();
    let write = |extra: &str| {
        let folder = OutputFolder::create(&directory, &SectionResults::FILES).unwrap();
        SectionFile::parse(&format!("{BEAM}{extra}")).unwrap().analyse().write(folder).unwrap();
    };
    let read = |name| std::fs::read_to_string(directory.path().join(name));
    write(
        r#"title = "<script>"
        ultimate = [{ name = "<script>", moment_x = -1e8 }]
        service = [{ name = "<script>", moment_x = -1e8 }]
        moment_curvature = [{ name = "=<script>", beam = { span = 6000, hinge_length = 400 } }]"#,
    );
    assert!(SectionResults::FILES.iter().all(|name| read(*name).is_ok()));
    let report = read("report.html").unwrap();
    assert!(!report.contains("<script>") && !report.contains("NaN"));
    assert!(read("load-deflection.csv").unwrap().contains("\n'=<script>,0,0\n"));
    write("");
    assert!(read("load-deflection.csv").is_err());
}

#[test]
fn every_example_runs_without_complaint() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/sections");
    let examples: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(examples.len() >= 5);
    for path in examples {
        let file = SectionFile::read(&path).unwrap();
        let results = file.analyse();
        let complaints = (results.errors(), results.warnings());
        assert!(complaints.0.is_empty() && complaints.1.is_empty(), "{path:?}: {complaints:?}");
    }
}
