mod abaqus;
mod gmsh;
mod model_file;
mod robustness;

use std::{collections::BTreeMap, path::PathBuf};

use ferrocrete_elements::{Bar, Cell, CellShape, Point};
use ferrocrete_model::{Mesh, xy};

use super::{ImportedMesh, bars, from_bytes, read};

fn parse(text: impl AsRef<[u8]>) -> ImportedMesh {
    from_bytes("mesh", text.as_ref()).unwrap_or_else(|error| panic!("{error}"))
}

/// Changes the first `from` in a good file, and expects an error that begins so.
#[track_caller]
fn refuses(text: &str, from: &str, to: &str, expected: &str) {
    assert!(text.contains(from), "{from}");
    let error = from_bytes("mesh", text.replacen(from, to, 1).as_bytes()).unwrap_err().to_string();
    assert!(error.starts_with(expected), "{error}");
}

fn sizes(sets: &BTreeMap<String, Vec<usize>>) -> Vec<(&str, usize)> {
    sets.iter().map(|(name, members)| (name.as_str(), members.len())).collect()
}

/// The nodes of a cell in another program's order: the corners, and then the middle of each list
/// of corners, which count from 1.
fn reference_points(shape: CellShape, middles: &str) -> Vec<Point> {
    let corners = &shape.reference_nodes()[..shape.corner_count()];
    let middle = |list: &str| {
        let points = list.bytes().map(|digit| Point::from(corners[usize::from(digit - b'1')]));
        points.fold(Point::origin(), |sum, point| sum + point.coords) / list.len() as f64
    };
    corners.iter().map(|&corner| corner.into()).chain(middles.split(' ').map(middle)).collect()
}

#[track_caller]
fn assert_is_reference_cell(mesh: &Mesh, shape: CellShape) {
    let cell = &mesh.cells()[0];
    let points: Vec<[f64; 3]> = cell.nodes.iter().map(|&node| mesh.nodes()[node].into()).collect();
    assert_eq!((cell.shape, &points[..]), (shape, shape.reference_nodes()));
}

fn reference_folder() -> PathBuf {
    let data = std::env::var_os("FERROCRETE_REFERENCE_DATA");
    PathBuf::from(data.expect("FERROCRETE_REFERENCE_DATA is not set")).join("meshes")
}

#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn files_of_other_projects_have_the_counts_of_their_index() {
    let folder = reference_folder();
    let mut index = csv::Reader::from_path(folder.join("index.csv")).unwrap();
    let rows: Vec<_> = index.records().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let imported = read(folder.join(&row[0])).unwrap_or_else(|error| panic!("{error}"));
        let counts = row[3].split(' ').map(|entry| entry.split_once(':').unwrap().1);
        let mut expected: Vec<usize> = counts.map(|count| count.parse().unwrap()).collect();
        assert_eq!(imported.format.to_string(), &row[1], "{}", &row[0]);
        assert_eq!(imported.node_count.to_string(), &row[2], "{}", &row[0]);
        assert_eq!(imported.element_count, expected.iter().sum::<usize>(), "{}", &row[0]);

        let mut shapes = BTreeMap::new();
        imported.mesh.cells().iter().for_each(|cell| *shapes.entry(cell.shape).or_default() += 1);
        let mut found: Vec<usize> = shapes.into_values().collect();
        found.sort_unstable();
        expected.sort_unstable();
        assert_eq!(found, expected, "{}", &row[0]);
    }
}

#[test]
fn other_files_are_refused() {
    for bytes in [&b""[..], b"(0 \"Fluent\")", b"PK\x03\x04\0\x01zipped", b"* a list\n* of things"]
    {
        let error = from_bytes("mesh", bytes).unwrap_err();
        assert!(error.message().starts_with("is neither a Gmsh nor an Abaqus mesh"), "{error}");
    }
    assert!(read("no such file").unwrap_err().message().starts_with("cannot be read"));
}

fn line_mesh(points: &[Point], lines: &[&[usize]]) -> Mesh {
    let mut mesh = Mesh::new();
    for &point in points {
        mesh.add_node(point).unwrap();
    }
    for nodes in lines {
        let shape = if nodes.len() == 2 { CellShape::Line2 } else { CellShape::Line3 };
        let cell = mesh.add_cell(Cell { shape, nodes: nodes.to_vec() }).unwrap();
        mesh.add_cell_set("bars", &[cell]).unwrap();
    }
    mesh
}

#[test]
fn lines_in_any_order_join_into_bars() {
    let points = [xy(0.0, 0.0), xy(1.0, 0.0), xy(2.0, 0.5), xy(3.0, 1.5), xy(4.0, 3.0)];
    let of = |lines: &[&[usize]]| bars(&line_mesh(&points, lines), "bars", 5.0).unwrap();
    let lengths = |lines| of(lines).iter().map(Bar::length).collect::<Vec<_>>();
    assert_eq!(of(&[&[1, 2], &[4, 3], &[1, 0], &[3, 2]]), [Bar::polyline(points, 5.0).unwrap()]);
    assert_eq!(of(&[&[2, 4, 3], &[2, 0, 1]]), [Bar::curved(points, 5.0).unwrap()]);

    let ring = lengths(&[&[0, 1], &[4, 0], &[1, 4]]);
    approx::assert_relative_eq!(ring[..], [1.0 + 5.0 + 18.0_f64.sqrt()][..], epsilon = 1e-9);
    assert_eq!(of(&[&[0, 1], &[1, 2], &[1, 3], &[3, 4]]).len(), 3, "a branch");
    assert_eq!(of(&[&[0, 2, 1], &[2, 3]]).len(), 2, "a change of order");
}

#[test]
fn bars_need_lines_and_an_area() {
    let mesh = parse(gmsh::VERSION_2).mesh;
    let message = |set, area| bars(&mesh, set, area).unwrap_err().to_string();
    assert!(message("wall", 1.0).starts_with("no line cell"));
    assert!(message("roof", 1.0).contains("no set named"));
    assert!(message("left edge", 0.0).contains("area"));
}
