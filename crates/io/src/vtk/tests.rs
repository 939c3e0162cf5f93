//! The arrays of a file, decoded again, against a uniform strain.

use base64::{Engine, engine::general_purpose::STANDARD};

use super::*;
use crate::ModelFile;

fn bytes(vtu: &str, name: &str) -> Vec<u8> {
    let (_, rest) = vtu.split_once(&format!("Name=\"{name}\"")).unwrap();
    let mut bytes = STANDARD.decode(rest.split(['>', '<']).nth(1).unwrap()).unwrap();
    let values = bytes.split_off(8);
    assert_eq!(bytes, (values.len() as u64).to_le_bytes());
    values
}

fn numbers<const N: usize, T>(vtu: &str, name: &str, decode: fn([u8; N]) -> T) -> Vec<T> {
    bytes(vtu, name).as_chunks().0.iter().map(|&chunk| decode(chunk)).collect()
}

#[test]
fn a_stretched_prism_of_wedges_with_a_bar_reads_back() {
    let file = ModelFile::parse(
        r#"format = 1
        mesh.patches = [{ x = [0, 100], y = [0, 10], z = [0, 10], divisions = [2, 1, 1], shape = "wedge6" }]
        materials.body = { type = "elastic", modulus = 3000, poisson_ratio = 0 }
        parts = [{ type = "solid", material = "body" }]
        reinforcement = [{ type = "bar", points = [[0, 4, 3], [100, 4, 3]], area = 1e-6, material = "body" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z"] }]
        stages = [{ loads = [{ type = "displacement", nodes = { x = 100 }, direction = "x", value = 1 }] }]"#,
    );
    let results = file.unwrap().model().run().unwrap();
    let (model, snapshot) = (results.model(), results.last_snapshot());
    let scene = Scene::new(model, snapshot);
    let vtu = Grid::new(model, &scene, snapshot).vtu(model, &scene, snapshot, 0.0);

    let vectors = |name| -> Vec<Vector> {
        numbers(&vtu, name, f64::from_le_bytes).chunks(3).map(Vector::from_column_slice).collect()
    };
    let (positions, displacements) = (vectors("position"), vectors("displacement"));
    assert!(positions.len() > 12 && positions.len() == displacements.len());
    for (position, displacement) in positions.iter().zip(displacements) {
        assert!((displacement - Vector::x() * position.x / 100.0).norm() < 1e-6);
    }

    let (stress, bar_stress) = (
        numbers(&vtu, "stress", f32::from_le_bytes),
        numbers(&vtu, "bar_stress", f32::from_le_bytes),
    );
    for (cell, kind) in bytes(&vtu, "types").into_iter().enumerate() {
        let (expected, axial) =
            if cell < 4 { (13, stress[6 * cell]) } else { (3, bar_stress[cell]) };
        assert!(kind == expected && (axial - 30.0).abs() < 1e-4);
    }

    // VTK 9.7 gives a wedge a positive volume if its first triangle's normal points at the second.
    let nodes = numbers(&vtu, "connectivity", i32::from_le_bytes);
    let [a, b, c, d] = [0, 1, 2, 3].map(|corner| positions[nodes[corner] as usize]);
    assert!((b - a).cross(&(c - a)).dot(&(d - a)) > 0.0);
}

#[test]
fn a_collection_gives_back_its_files() {
    let listed: Vec<String> = listed_files(&collection(&[7, 12_345])).collect();
    assert_eq!(listed, ["step-0007.vtu", "step-12345.vtu"]);
}
