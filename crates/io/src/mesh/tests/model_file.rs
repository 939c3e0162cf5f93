//! A mesh file and its lines in a model file.

use std::fs;

use super::gmsh::VERSION_2;
use crate::{ModelFile, input::InputError};

/// A wall 2 long and 1 high, stretched upwards, with a bar along its left edge.
const MODEL: &str = r#"format = 1
mesh.file = "wall.msh"
materials.wall = { type = "elastic", modulus = 10, poisson_ratio = 0 }
materials.bar = { type = "elastic", modulus = 200, poisson_ratio = 0 }
parts = [{ type = "plane_stress", cells = "wall", thickness = 3, material = "wall" }]
reinforcement = [{ type = "bar", cells = "left edge", area = 0.5, material = "bar" }]
supports = [{ nodes = { y = 0 }, fixed = ["x", "y"] }]
[[stages]]
loads = [{ type = "displacement", nodes = { y = 1 }, direction = "y", value = 0.001 }]
"#;

fn open(mesh: &str, model: &str) -> Result<ModelFile, InputError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("wall.msh"), mesh).unwrap();
    fs::write(folder.path().join("wall.toml"), model).unwrap();
    ModelFile::read(folder.path().join("wall.toml"))
}

#[test]
fn lines_of_a_mesh_file_carry_load_as_bars() {
    let file = open(&VERSION_2.replace("10 20 50 40", "10 40 50 20"), MODEL).unwrap();
    let axial_stiffness = 10.0 * 2.0 * 3.0 + 200.0 * 0.5;
    let load = file.model().run().unwrap().peak_load();
    approx::assert_relative_eq!(load, axial_stiffness * 0.001, max_relative = 1e-9);
    assert!(file.warnings().is_empty());
}

#[test]
fn errors_name_the_lines_of_both_files() {
    let error = open(&VERSION_2.replace("20 50 40", "20 51 40"), MODEL).unwrap_err();
    assert!(error.line() == Some(2) && error.message().contains("wall.msh, line 21"), "{error}");
    let error = open(VERSION_2, &MODEL.replace("left edge", "wall")).unwrap_err();
    assert!(error.line() == Some(6) && error.message().contains("no line cell"), "{error}");
}
