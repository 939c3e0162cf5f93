//! `ferrocrete run` as a user meets it: exit statuses, printed text and result files.

mod inputs;
mod other_commands;
mod predict;
mod restart;

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output, Stdio},
};

/// A reinforced tie, which is pulled by 0.2 mm in four steps. Its names hold markup.
const TIE: &str = r#"format = 1
title = "</script><b>Tie {{data}}"
reference = { peak_load = 5000, source = "<i>made up" }
mesh.patches = [{ x = [0, 200], y = [0, 50], size = 50 }]
materials.concrete = { type = "concrete", mean_strength = 30 }
materials.bar = { type = "elastic", modulus = 200e3, poisson_ratio = 0.3 }
parts = [{ type = "plane_stress", thickness = 50, material = "concrete" }]
reinforcement = [{ name = "<u>", type = "bar", points = [[0, 25], [200, 25]], area = 100, material = "bar" }]
supports = [{ nodes = { x = 0 }, fixed = "x" }, { point = [0, 0], fixed = "y" }]
monitors = [{ name = "=1+1", type = "crack_width" }, { name = "load", type = "crack_width" }]
solver.steps = 4
[[stages]]
name = "</script><b>"
loads = [{ type = "displacement", nodes = { x = 200 }, direction = "x", value = 0.2 }]
"#;

struct Project(tempfile::TempDir);

impl Project {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn out(&self) -> PathBuf {
        self.0.path().join("the results")
    }

    fn command(&self, model: &str) -> Command {
        let path = self.0.path().join("my model.toml");
        fs::write(&path, model).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_ferrocrete"));
        command.arg("run").arg(path).arg("--out").arg(self.out());
        command
    }

    fn run(&self, model: &str, options: &[&str]) -> Output {
        self.command(model).args(options).output().unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.out().join(name)).unwrap()
    }

    fn summary(&self) -> serde_json::Value {
        serde_json::from_str(&self.read("summary.json")).unwrap()
    }

    fn files(&self) -> String {
        let entries = fs::read_dir(self.out()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names.join(" ")
    }
}

#[track_caller]
fn assert_fails(output: &Output, status: i32, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(cause), "{output:?}");
}

#[test]
fn a_run_writes_results_that_agree_and_keep_names_as_text() {
    let project = Project::new();
    let output = project.run(TIE, &["--threads", "2"]);
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("Measured peak load   5000 N"));

    let (summary, curve) = (project.summary(), project.read("curve.csv"));
    let header =
        "step,displacement,load,iterations,residual,tolerance,stage,factor,day,'=1+1,monitor_load";
    assert_eq!(curve.lines().next(), Some(header));
    let last: Vec<f64> =
        curve.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    let is_near = |field: &serde_json::Value, value: f64| {
        (field.as_f64().unwrap() / value - 1.0).abs() < 1e-12
    };
    assert!(is_near(&summary["steps"], last[0]) && is_near(&summary["peak_load"], last[2]));
    assert!(is_near(&summary["monitors"]["=1+1"], last[9]));
    assert_eq!(
        (&summary["stop_reason"], &summary["unconverged_steps"]),
        (&"completed".into(), &0.into())
    );
    // The bar alone carries E A ε, and the concrete adds less than its strength.
    assert!((20e3..20e3 + 3.0 * 2500.0).contains(&last[2]), "{curve}");

    let report = project.read("report.html");
    assert!(report.contains("&lt;b&gt;Tie {{data}}") && report.matches("</script>").count() == 2);
    assert!(["<b>", "<i>", "<u>", "src=", "href="].iter().all(|markup| !report.contains(markup)));
}

#[test]
fn a_later_run_replaces_only_its_own_files() {
    let project = Project::new();
    project.run(&TIE.replace("steps = 4", "steps = 9"), &[]);
    fs::write(project.out().join("step-0100.vtu"), "the user's own").unwrap();
    project.run(TIE, &["--vtu-every", "3"]);
    let expected = "checkpoint curve.csv report.html results.pvd step-0003.vtu step-0004.vtu step-0100.vtu summary.json";
    assert_eq!(project.files(), expected);
    project.run(TIE, &["--vtu-every", "0", "--checkpoint-every", "0"]);
    assert_eq!(project.files(), "curve.csv report.html step-0100.vtu summary.json");
}

#[test]
fn the_report_keeps_a_bounded_number_of_states() {
    let project = Project::new();
    project.run(&TIE.replace("steps = 4", "steps = 501"), &["--vtu-every", "0"]);
    let report = project.read("report.html");
    assert!((20..=42).contains(&report.matches("{\"step\":").count()));
    assert!(report.contains("{\"step\":501,"));
}

#[test]
fn bad_input_gives_status_2_and_leaves_earlier_results() {
    let project = Project::new();
    let misspelt = TIE.replace("thickness", "thikness");
    assert_fails(&project.run(&misspelt, &[]), 2, "my model.toml:7:35: unknown key `thikness`");
    assert!(!project.out().exists());

    fs::write(project.out(), "").unwrap();
    assert_fails(&project.run(TIE, &[]), 2, "not a folder");
    fs::remove_file(project.out()).unwrap();

    project.run(TIE, &[]);
    let earlier = (project.files(), project.summary());
    assert_fails(&project.run(&TIE.replace("fixed = \"y\"", "fixed = \"x\""), &[]), 2, "error:");
    assert_fails(&project.run(TIE, &["--threads", "0"]), 2, "--threads");
    assert_eq!((project.files(), project.summary()), earlier);
}

#[test]
fn a_force_above_the_capacity_gives_status_1_and_the_converged_steps() {
    let project = Project::new();
    let plain: Vec<&str> = TIE.lines().filter(|line| !line.starts_with("reinforcement")).collect();
    let overloaded =
        plain.join("\n").replace("\"displacement\"", "\"force\"").replace("0.2 }", "12e3 }");
    assert_fails(&project.run(&overloaded, &[]), 1, "no equilibrium");
    let summary = project.summary();
    assert_eq!(summary["stop_reason"], "no_equilibrium");
    assert!(
        summary["steps"].as_u64() >= Some(1) && project.read("report.html").contains("incomplete")
    );
}

/// A limit on the size of files stands for a disk that fills up.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_earlier_results_whole() {
    let project = Project::new();
    project.run(TIE, &["--checkpoint-every", "0"]);
    let contents = || Vec::from_iter(project.files().split(' ').map(|name| project.read(name)));
    let earlier = contents();
    let run = project.command(&TIE.replace("steps = 4", "steps = 3"));
    let mut limited = Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 24; exec \"$@\" --checkpoint-every 0", "sh"]);
    let output = limited.arg(run.get_program()).args(run.get_args()).output().unwrap();
    assert_fails(&output, 1, "cannot write");
    assert_eq!(contents(), earlier);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = project.command(TIE).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}
