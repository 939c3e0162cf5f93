//! No command replaces or removes a file that it reads.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

use super::{TIE, assert_fails};

const FIT: &str = r#"format = 1
bar = { strip = [1.39, 9.34], modulus = 160e3 }
length = 80
fit = { curve = "near_surface_power", file = "curve.csv" }
"#;
const CURVE: &str = "loaded_end_slip,force\n0.02,3900\n0.1,10100\n0.3,19500\n0.6,26600\n\
                     0.9,24600\n1.6,18900\n3.0,14800\n";
const SECTION: &str = include_str!("../../../../tests/formats/1/section.toml");
const PATCHES: &str = "mesh.patches = [{ x = [0, 200], y = [0, 50], size = 50 }]";
const NODES: &str = "1, 0, 0\n2, 200, 0\n3, 200, 50\n4, 0, 50\n";

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn run(folder: &Path, line: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferrocrete"));
    command.current_dir(folder).args(line.split(' ')).output().unwrap()
}

/// The command is refused for the first of the files, which all stay, and leaves no result.
#[track_caller]
fn refuses(line: &str, files: &[(&str, &str)]) {
    let folder = folder(files);
    let output = run(folder.path(), line);
    assert_fails(&output, 2, &format!("would replace the input {}.", files[0].0));
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), *text);
    }
    for result in ["results.pvd", "linear/results.pvd", "mean/results.pvd", "journal"] {
        assert!(!folder.path().join(result).exists(), "{result}");
    }
}

#[test]
fn every_command_refuses_to_replace_an_input() {
    let fit = [("curve.csv", CURVE), ("fit.toml", FIT)];
    refuses("pull-out fit.toml --out .", &fit);
    refuses("pull-out fit.toml --out new/..", &fit);
    refuses("section summary.json --out .", &[("summary.json", SECTION)]);
    for name in ["curve.csv", "step-0002.vtu", "tendon-forces.csv", ".ferrocrete-partial/a/b"] {
        refuses(&format!("run {name} --out ."), &[(name, TIE)]);
    }

    let mesh = "*Node, input=curve.csv\n*Element, type=CPS4\n1, 1, 2, 3, 4\n";
    let model = TIE.replace(PATCHES, "mesh.file = \"tie.inp\"");
    refuses("run m --out .", &[("curve.csv", NODES), ("tie.inp", mesh), ("m", &model)]);

    let with = |key: &str| TIE.replace("solver.steps", &format!("{key}\nsolver.steps"));
    let force = r#"{ type = "force", nodes = { x = 200 }, direction = "x", value = 1 }"#;
    let cases = with(&format!("load_cases = [{{ name = \"a\", loads = [{force}] }}]"));
    refuses("run curve.csv --out .", &[("curve.csv", &cases)]);
    refuses("run linear/curve.csv --out .", &[("linear/curve.csv", &cases)]);
    let design = with("safety = \"ecov\"").replace("name = \"</script><b>\"", "to_failure = true");
    let last = "characteristic/report.html";
    refuses(&format!("design {last} --out ."), &[(last, &design)]);

    for table in ["results.csv", "journal.previous"] {
        let columns = "{ fc = \"materials.concrete.mean_strength\" }";
        let study = format!(
            "format = 1\nmodel = \"m\"\ntable = {{ file = {table:?}, columns = {columns} }}"
        );
        refuses("study s --out .", &[(table, "fc\n30\n"), ("s", &study), ("m", TIE)]);
    }
}

#[cfg(unix)]
#[test]
fn links_are_seen_through() {
    use std::os::unix::fs::symlink;
    let root = folder(&[("curve.csv", CURVE), ("fit.toml", FIT), ("soft/a", ""), ("hard/a", "")]);
    let path = |name| root.path().join(name);
    symlink(".", path("here")).unwrap();
    symlink("../curve.csv", path("soft/profile.csv")).unwrap();
    fs::hard_link(path("fit.toml"), path("hard/report.html")).unwrap();
    for out in ["here", "soft", "hard"] {
        let output = run(root.path(), &format!("pull-out fit.toml --out {out}"));
        assert_fails(&output, 2, "would replace the input");
    }
    assert!(run(root.path(), "pull-out fit.toml --out other").status.success());
}

#[test]
fn results_may_lie_beside_their_inputs_and_a_checkpoint_that_was_read_stays() {
    let root = folder(&[("m", TIE)]);
    let succeeds = |line| assert!(run(root.path(), line).status.success(), "{line}");
    succeeds("run m --out .");
    fs::copy(root.path().join("checkpoint"), root.path().join("checkpoint.previous")).unwrap();
    succeeds("run m --out . --resume=checkpoint.previous");
    assert!(root.path().join("checkpoint.previous").exists());
    succeeds("run m --out . --resume --checkpoint-every 0");
    assert!(root.path().join("checkpoint").exists());
    succeeds("run m --out . --resume=checkpoint");
}

#[test]
fn a_study_does_not_go_on_with_another_mesh() {
    let mesh = "*Node, input=nodes\n*Element, type=CPS4\n1, 1, 2, 3, 4\n";
    let model = TIE.replace(PATCHES, "mesh.file = \"tie.inp\"");
    let study = "format = 1\nmodel = \"m\"\n\
                 sweeps = [{ key = \"materials.concrete.mean_strength\", values = [30] }]";
    let root = folder(&[("nodes", NODES), ("tie.inp", mesh), ("m", &model), ("s", study)]);
    let resume = || run(root.path(), "study s --out out --resume");
    assert!(resume().status.success() && resume().status.success());
    fs::write(root.path().join("nodes"), NODES.replace("50", "60")).unwrap();
    assert_fails(&resume(), 2, "a change in a mesh, section or table that the model reads");
}

#[test]
fn a_measured_curve_in_kilonewtons_is_refused() {
    for curve in [CURVE.replace("force\n", "force\nmm,kN\n"), CURVE.replace("force", "force (kN)")]
    {
        let root = folder(&[("curve.csv", &curve), ("fit.toml", FIT)]);
        assert_fails(&run(root.path(), "pull-out fit.toml --out out"), 2, "kN");
    }
    let named = CURVE.replace("force", "Force [N]").replace("3900", "3900N");
    let root = folder(&[("curve.csv", &named), ("fit.toml", FIT)]);
    assert!(run(root.path(), "pull-out fit.toml --out out").status.success());
}
