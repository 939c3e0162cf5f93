//! Studies: their examples against the stress block, their journal, and their refusals.

use std::{
    fs,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use approx::assert_relative_eq;
use ferrocrete::{
    io::ModelFile,
    predict::{Family, Resolution, Specimens},
    studies::{
        Case, Combination, Distribution, Outcome, Plan, Status, Study, StudyFolder, Threads,
        Workers,
    },
};

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/studies").join(name)
}

/// The force that the example's beam carries on top of its dead load, from the rectangular stress
/// block: M = As fy (d − As fy / (2 b fc)) = P L/4 + g L²/8.
fn by_hand(case: &Case) -> f64 {
    let value =
        |names: &[&str], usual| names.iter().find_map(|n| case.value(n).ok()).unwrap_or(usual);
    let force = value(&["As", "As_mm2"], 1500.0) * value(&["fy"], 550.0);
    let block = force / (value(&["b_mm"], 300.0) * value(&["fc"], 38.0));
    let factor = case.combination().map_or(1.0, |c| c.name().replace(" G", "").parse().unwrap());
    4.0 * force * (450.0 - block / 2.0) / 6000.0 - factor * 20.0 * 6000.0 / 2.0
}

#[test]
fn the_examples_follow_the_stress_block() {
    for (name, count) in [("sweep", 6), ("combinations", 3), ("table", 3), ("monte-carlo", 40)] {
        let study = Study::read(example(&format!("{name}.toml"))).unwrap();
        let results = study.run();
        assert_eq!(results.count(Status::Done), count, "{}", results.csv());
        for (case, peak) in study.plan().cases().zip(results.values("peak_load").unwrap()) {
            assert_relative_eq!(peak, by_hand(&case), max_relative = 0.03);
        }
    }
}

#[test]
fn a_table_of_specimens_gives_what_each_predicts_alone() {
    let results = Study::read(example("specimens.toml")).unwrap().run();
    let rows = Specimens::read(Family::SlenderBeams, example("specimens.csv")).unwrap();
    let coarse = Resolution::default().with_refinement(0.5).unwrap();
    let alone = rows.as_slice()[1].predict(&coarse).unwrap().capacity;
    assert_eq!(results.values("predicted").unwrap()[1], alone);
    assert!(results.csv().lines().nth(2).unwrap().starts_with("2,,middle,"));
}

/// A bar with EA/L = 2000 for each unit of thickness, pulled by 100 and then by 10 and 1.
const BAR: &str = r#"format = 1
mesh.patches = [{ x = [0, 100], y = [0, 1], divisions = [1, 1] }]
materials."s.1" = { type = "elastic", modulus = 200e3, poisson_ratio = 0 }
parts = [{ name = "bar", type = "plane_stress", thickness = 1, material = "s.1" }]
supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]
monitors = [{ name = "tip", type = "displacement", point = [100, 0], direction = "x" }]
solver.steps = 1
[[stages]]
name = "first"
loads = [{ type = "force", nodes = { x = 100 }, direction = "x", value = 100 }]
[[stages]]
name = "second"
loads = [
    { type = "edge", sides = { x = 100 }, value = [10, 0] },
    { type = "pressure", sides = { x = 100 }, value = -1 },
]
"#;

const SAMPLES: &str = r#"
sweeps = [{ name = "t", key = "parts.bar.thickness", from = 1, to = 2, count = 3 }]
[monte_carlo]
samples = 4
seed = 7
variables = [{ name = "E", key = "materials.s.1.modulus", type = "normal", variation = 0.1 }]
"#;

fn read(model: &str, keys: &str) -> Result<Study, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("study.toml");
    fs::write(folder.path().join("bar.toml"), model).unwrap();
    fs::write(&path, format!("format = 1\nmodel = \"bar.toml\"\n{keys}")).unwrap();
    Study::read(path).map_err(|error| error.to_string())
}

#[test]
fn sweeps_combinations_and_samples_multiply_and_reach_the_model() {
    let combinations = r#"combinations = [
        { name = "=A", factors = { first = 1.35, second = [1.5, 0] } },
        { name = "<b>", factors = { first = 0, second = -2 } },
    ]"#;
    let study = read(BAR, &format!("{combinations}{SAMPLES}")).unwrap();
    let (results, cases) = (study.run(), Vec::from_iter(study.plan().cases()));
    assert_eq!(results.count(Status::Done), 24, "{}", results.csv());
    for (case, tip) in cases.iter().zip(results.values("tip").unwrap()) {
        let (thickness, modulus) = (case.value("t").unwrap(), case.value("E").unwrap());
        assert_eq!(thickness, [1.0, 1.5, 2.0][case.index() / 8]);
        assert_eq!(modulus, cases[case.index() % 4].value("E").unwrap());
        let force = [150.0, -2.0 * (10.0 + thickness)][case.index() / 4 % 2];
        assert_relative_eq!(tip, force * 100.0 / (modulus * thickness), max_relative = 1e-9);
    }
    assert_eq!(results.statistics_csv().lines().count(), 1 + 6 * 3);
    assert!(results.csv().contains("\n1,'=A,1,") && !results.report_html().contains("<b>"));
}

/// Takes the cases from the last, and gives up after so many.
struct Backwards(usize);

impl Workers for Backwards {
    fn work(
        &self,
        study: &Study,
        cases: &[usize],
        receive: &mut dyn FnMut(usize, Outcome) -> ControlFlow<()>,
    ) {
        let mut cases = cases.iter().rev().take(self.0);
        let _ = cases.try_for_each(|&index| receive(index, study.analyse(index)));
    }
}

#[test]
fn a_journal_that_is_cut_short_resumes_to_the_same_results() {
    let (study, folder) = (read(BAR, SAMPLES).unwrap(), tempfile::tempdir().unwrap());
    let (whole, journal) = (study.run().csv(), folder.path().join("journal"));
    StudyFolder::resume(&study, &folder).unwrap().run(&Backwards(5), |_, _| ()).unwrap();
    let bytes = fs::read(&journal).unwrap();
    fs::write(&journal, &bytes[..bytes.len() - 3]).unwrap();

    // The same study, read again from another folder.
    let study = read(BAR, SAMPLES).unwrap();
    for finished in [4, 12] {
        let (resumed, mut analysed) = (StudyFolder::resume(&study, &folder).unwrap(), 0);
        assert_eq!(resumed.finished(), finished);
        resumed.run(&Threads, |_, _| analysed += 1).unwrap();
        assert_eq!(analysed, 12 - finished);
        assert_eq!(fs::read_to_string(folder.path().join("results.csv")).unwrap(), whole);
    }
    assert_eq!(StudyFolder::afresh(&study, &folder).unwrap().finished(), 0);
}

#[test]
fn a_journal_refuses_another_study_or_format() {
    let (study, folder) = (read(BAR, SAMPLES).unwrap(), tempfile::tempdir().unwrap());
    drop(StudyFolder::afresh(&study, &folder).unwrap());
    let refusal = |study: &Study| StudyFolder::resume(study, &folder).unwrap_err().to_string();
    for (old, new, aspect) in [
        ("seed = 7", "seed = 8", "values or factors"),
        ("samples = 4", "samples = 5", "number of cases"),
        ("value = 100", "value = 101", "the model"),
    ] {
        let other = read(&BAR.replace(old, new), &SAMPLES.replace(old, new)).unwrap();
        assert!(refusal(&other).contains(aspect), "{}", refusal(&other));
    }
    fs::write(folder.path().join("journal"), b"FERROCRETE STUDY\r\n\x02\0\0\0").unwrap();
    assert!(refusal(&study).contains("has format 2"));
    fs::write(folder.path().join("journal"), "my diary").unwrap();
    assert!(refusal(&study).contains("is no journal"));
}

#[test]
fn a_bad_or_panicking_case_leaves_the_others_alone() {
    let plan = Plan::new().with_sweep("t", [-1.0, 1.0, 2.0, 4.0]).unwrap();
    let plan = plan.with_combinations([Combination::new("half").with_factor("first", 0.5)]);
    let study = Study::of_models(plan.unwrap(), |case| {
        let thickness = case.value("t")?;
        assert!(thickness != 2.0, "a slip");
        let text = BAR.replace("thickness = 1", &format!("thickness = {thickness}"));
        Ok(ModelFile::parse(&text)?.into_model())
    });
    let results = study.unwrap().run();
    let statuses = Vec::from_iter(results.outcomes().iter().map(|outcome| outcome.status));
    assert_eq!(statuses, [Status::BadInput, Status::Done, Status::Panicked, Status::Done]);
    assert_eq!(results.outcomes()[2].problem, "a slip");
    let tips = results.groups()[0].statistics[2].clone().unwrap();
    assert_relative_eq!(tips.mean(), (61.0 / 2000.0 + 64.0 / 8000.0) / 2.0, max_relative = 1e-9);
}

#[test]
fn a_bad_study_file_is_refused_with_its_cause() {
    let factors = |factors| format!("combinations = [{{ name = \"A\", factors = {factors} }}]");
    let changed = |old, new| SAMPLES.replace(old, new);
    for (keys, cause) in [
        (changed("thickness", "thicknes"), "study.toml:4:31: the model file has no `thicknes`"),
        (changed("bar.thickness", "1.type"), "`parts.1.type` is not a number"),
        (changed("materials.s.1.modulus", "parts.1.thickness"), "already set by `t`"),
        (changed("\"E\"", "\"t\""), "`t` is used twice"),
        (changed("0.1", "10"), "`variation` is 10, but must be from 0 to 1"),
        (changed("samples = 4", "samples = 0"), "`samples` is 0"),
        (changed("samples = 4", "samples = 1e14"), "over 1000000 cases"),
        (changed("seed = 7", ""), "`seed` is missing"),
        (changed("from = 1, to = 2, count = 3", "values = []"), "gives no case"),
        (changed("from = 1, to = 2", "from = -1, to = -2"), "bar.toml:4:"),
        (factors("{ frist = 2 }"), "did you mean `first`?"),
        (factors("{ second = [1, 2, 3] }"), "has 2 loads"),
    ] {
        let message = read(BAR, &keys).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    assert!(
        Distribution::lognormal(-1.0, 0.1).is_err() && Distribution::uniform(2.0, 1.0).is_err()
    );
}
