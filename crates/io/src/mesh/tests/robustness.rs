//! Damaged files get an error or a mesh, and never a panic or a hang.

use super::*;
use crate::input::tests::fuzzer::Fuzzer;

fn fuzz(name: &str, samples: &[Vec<u8>], rounds: usize) {
    let read =
        |_, bytes: &[u8]| from_bytes("mesh", bytes).map_err(|error| error.to_string()).is_ok();
    Fuzzer::run(name, samples, rounds, Fuzzer::anything, read);
}

#[test]
fn fuzz_gmsh() {
    fuzz("gmsh", &Vec::from_iter(gmsh::samples()), 10_000);
}

#[test]
fn fuzz_abaqus() {
    fuzz("abaqus", &[abaqus::ASSEMBLY.into()], 3000);
}

#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn fuzz_meshes_of_other_projects() {
    let mut paths: Vec<_> =
        std::fs::read_dir(reference_folder()).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let samples: Vec<Vec<u8>> = paths.iter().map(|path| std::fs::read(path).unwrap()).collect();
    fuzz("meshes", &samples, 500 * samples.len());
}

#[test]
fn a_small_file_cannot_expand_without_bound() {
    let nodes: String = (1..=10_000).map(|node| format!("{node}, 0, 0\n")).collect();
    let instances: String =
        (0..1000).map(|n| format!("*Instance, name=i{n}, part=p\n*End Instance\n")).collect();
    let text = format!("*Part, name=p\n*Node\n{nodes}*End Part\n{instances}");
    let error = from_bytes("mesh", text.as_bytes()).unwrap_err();
    assert!(error.message().contains("out of all proportion"), "{error}");
}
