//! Killing, interrupting and resuming `ferrocrete run`.

use std::{
    fs,
    process::{Child, Stdio},
    thread::sleep,
    time::Duration,
};

use super::{Project, TIE, assert_fails};

/// Starts a run, and returns once it has written a new checkpoint, or has ended.
fn start(project: &Project, model: &str, options: &[&str]) -> Child {
    let checkpoint = || fs::read(project.out().join("checkpoint")).ok();
    let earlier = checkpoint();
    let mut command = project.command(model);
    let mut child =
        command.args(options).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    while checkpoint() == earlier && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(1));
    }
    child
}

#[test]
fn a_run_that_is_killed_again_and_again_ends_with_the_files_of_an_unbroken_one() {
    let model = TIE.replace("steps = 4", "steps = 600").replace("size = 50", "size = 12.5");
    let options = ["--vtu-every", "7", "--checkpoint-every", "5", "--resume"];
    let (unbroken, killed) = (Project::new(), Project::new());
    assert!(unbroken.run(&model, &options[..2]).status.success());
    // The scheduler decides where in its work each process is hit.
    for delay in [0, 3100, 700, 9300, 1900, 5300] {
        let mut child = start(&killed, &model, &options);
        sleep(Duration::from_micros(delay));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(killed.run(&model, &["--vtu-every", "7", "--resume"]).status.success());
    assert_eq!(killed.files(), unbroken.files());
    for name in unbroken.files().split(' ') {
        let [a, b] =
            [&unbroken, &killed].map(|project| fs::read(project.out().join(name)).unwrap());
        assert!(a == b, "{name} differs");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_results_and_a_checkpoint_that_resumes_with_other_settings() {
    let project = Project::new();
    let endless = TIE.replace("steps = 4", "steps = 1000000");
    let child = start(&project, &endless, &["--vtu-every", "1000", "--checkpoint-every", "1000"]);
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_fails(&child.wait_with_output().unwrap(), 1, "Add --resume");
    assert_eq!(project.summary()["stop_reason"], "stopped");
    let so_far = project.read("curve.csv");

    assert!(project.run(TIE, &["--resume"]).status.success());
    assert_eq!(project.summary()["stop_reason"], "completed");
    assert!(project.read("curve.csv").starts_with(&so_far) && so_far.lines().count() > 1000);
    assert!(project.read("results.pvd").contains("step-1000.vtu"));
}

#[test]
fn a_damaged_checkpoint_or_one_of_another_model_is_refused_by_name() {
    let project = Project::new();
    project.run(TIE, &[]);
    let earlier = (project.files(), project.summary());
    let stronger = TIE.replace("mean_strength = 30", "mean_strength = 31");
    assert_fails(
        &project.run(&stronger, &["--resume"]),
        2,
        "checkpoint: the checkpoint is of another model",
    );
    assert_fails(&project.run(TIE, &["--resume=nowhere"]), 2, "nowhere: cannot read");

    let path = project.out().join("checkpoint");
    let mut bytes = fs::read(&path).unwrap();
    bytes[500] ^= 1;
    fs::write(&path, bytes).unwrap();
    assert_fails(&project.run(TIE, &["--resume"]), 2, "checkpoint: the checkpoint is damaged");
    assert_eq!((project.files(), project.summary()), earlier);
}
