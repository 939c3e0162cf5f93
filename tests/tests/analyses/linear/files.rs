//! Bad input, and the result files.

use ferrocrete::io::Recorder;
use ferrocrete_tests::{
    example,
    linear::{run, run_text},
};

use super::{solved, span};

#[test]
fn bad_input_is_refused_with_its_cause() {
    let vehicle = |keys: &str| format!("vehicles = [{{ name = 'v', axles = [[0, 1]], {keys} }}]");
    let driven = |more: &str| format!("{}\n{more}", vehicle("along = 'member'"));
    let lift = |value: u8| format!("{{ point = [5, 0], direction = 'y', value = {value} }}");
    for (text, cause) in [
        (vehicle("along = 'member', ratio = 1.5"), "at most 1"),
        (vehicle("along = 'member', distance = 1e-9"), "more than 100000 times"),
        (vehicle("along = 'member', start = [5, 0]"), "but not at (5, 0)"),
        (vehicle("along = 'member', direction = [0, 0, 1]"), "out of the plane"),
        (vehicle("along = [{ x = [0, 3] }, { x = [7, 10] }]"), "broken at (2.5, 0)"),
        (vehicle("path = [[0, 1], [10, 1]]"), "none of its wheels"),
        (vehicle("path = [[0, 0], [0, 0]]"), "two different points"),
        (driven("").replace("[0, 1]", "[0, 1], [0, 2]"), "must increase"),
        (driven("load_cases = [{ name = 'v' }]"), "is taken"),
        (driven("combinations = [{ name = 'c', factors = { w = 1 } }]"), "is named \"w\""),
        (driven("envelopes = [{ name = 'e', of = [] }]"), "at least one case"),
        (driven("buckling = [{ case = 'v' }]"), "such as \"v at 5\""),
        (driven(&format!("prescribed = [{}, {}]", lift(1), lift(2))), "contradicts prescribed"),
        (driven(&format!("prescribed = [{}]", lift(1).replace("'y'", "'rx'"))), "freedom rx"),
        (driven("solver = {}"), "`solver` needs `stages`"),
        ("frequencies = 2".into(), "with a density"),
        ("load_cases = []".into(), "no load case"),
    ] {
        let error = run_text(&span(&[0.0, 10.0], &text)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let loose = span(&[0.0, 10.0], &driven("")).replace("['x']", "['y']");
    assert!(run_text(&loose).unwrap_err().to_string().contains("direction x"));
}

#[test]
fn all_files_are_written_and_replace_earlier_ones() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap_or_default();
    let frame = run(&example("linear/portal-frame.toml").unwrap()).unwrap();
    Recorder::new(&folder).unwrap().write_linear(&frame, 0).unwrap();
    let summary: serde_json::Value = serde_json::from_str(&read("summary.json")).unwrap();
    for field in ["dofs", "steps", "unconverged_steps", "iterations", "peak_load"] {
        assert!(summary[field].is_number(), "{field}");
    }
    assert_eq!(summary["stop_reason"], "completed");
    assert!(summary["monitors"]["midspan moment"].is_number());
    assert_eq!(read("curve.csv").lines().count(), 1 + frame.cases().len());
    assert_eq!(read("results.pvd").matches("<DataSet").count(), 3);
    assert!(read("envelope-1.vtu").contains("\"Mz_max_case\""));
    assert!(read("modes.vtu").contains("\"buckling_1_2\""));

    let marked = solved(&span(&[0.0, 10.0], "load_cases = [{ name = '=<i>' }]"));
    Recorder::new(&folder).unwrap().write_linear(&marked, 0).unwrap();
    assert!(read("report.html").contains("=&lt;i&gt;") && !read("report.html").contains("<i>"));
    assert!(read("curve.csv").contains("'=<i>"));
    assert!(read("modes.vtu").is_empty() && read("step-0002.vtu").is_empty());
}
