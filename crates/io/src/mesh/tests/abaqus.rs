use std::fs;

use approx::assert_abs_diff_eq;
use ferrocrete_elements::CellShape::*;
use ferrocrete_model::Face;

use super::*;

pub const ASSEMBLY: &str = r#"*Heading
 Two walls, one turned
** A comment
*Part, name=Wall
*NODE, nset=All
 1, 0., 0.
 2, 1.D0, 0.
 3, 2., 0.
 4, 0., 1.
 5, 1., 1.
 6, 2., 1.,
*element, TYPE = cps4r,
  elset="Concrete, C30"
 1, 1, 2,
 5, 4
 2, 2, 3, 6, 5,
*Nset, nset=Base, generate
 1, 3
*Nset, nset=Outline,
 base, 4, 6, 0
*Surface, name=Top
 "concrete, c30", S3
*End Part
*Assembly, name=Assembly
*Instance, name=Left, part=WALL
*End Instance
*Instance, name=Right, part=Wall
 10., 0., 0.
 10., 1., 0., 10., 1., 1., 90.
*End Instance
*Elset, elset=Last, instance=right, generate
 2, 9000000000000000000, 1
*Nset, nset=Corners
 Left.1, Right.Base
*Nset, nset=Last, elset=Last
*Surface, type=ELEMENT, name=Corners
 Left.2, S2
*End Assembly
*Step
*Node Output
 U, RF
*End Step
"#;

#[test]
fn instances_are_placed_with_their_sets() {
    let ImportedMesh { mesh, node_count, element_count, warnings, .. } = parse(ASSEMBLY);
    assert_eq!((node_count, element_count, warnings.len()), (12, 4, 0));
    assert_eq!(mesh.node_labels(), Vec::from_iter(1..=12));
    // (2, 0) moves to (12, 0), and then turns by a right angle about (10, 1).
    assert_abs_diff_eq!(mesh.nodes()[8], xy(11.0, 3.0), epsilon = 1e-12);
    assert_eq!(mesh.cells()[2].nodes, [6, 7, 10, 9]);

    let (nodes, cells) = (mesh.node_sets(), mesh.cell_sets());
    assert_eq!(nodes["Left.Outline"], [0, 1, 2, 3, 5]);
    assert_eq!(nodes["Top"], [3, 4, 5, 9, 10, 11]);
    assert_eq!(nodes["Corners"], [0, 6, 7, 8]);
    assert_eq!(nodes["Corners surface"], [2, 5]);
    assert_eq!(nodes["Last"], [7, 8, 10, 11]);
    assert_eq!(cells["Concrete, C30"], [0, 1, 2, 3]);
    assert_eq!((&cells["Right"][..], &cells["Last"][..]), (&[2, 3][..], &[3][..]));
}

/// A file of one element, followed by `more`.
fn one_element(name: &str, points: &[Point], more: &str) -> String {
    let nodes = points.iter().zip(1..).map(|(p, n)| format!("{n}, {}, {}, {}\n", p.x, p.y, p.z));
    let entry = |node| format!(",{}{node}", if node == 16 { "\n" } else { " " });
    let list: String = (1..=points.len()).map(entry).collect();
    format!("*NODE\n{}*ELEMENT, TYPE={name}\n1{list}\n{more}", nodes.collect::<String>())
}

/// The order of nodes and faces is that of Abaqus's element library, as recalled.
#[test]
fn nodes_and_faces_are_reordered() {
    let edges = "12 23 34 41 56 67 78 85 15 26 37 48";
    let all = format!("{edges} 12345678 1234 5678 1256 2367 3478 1458");
    for (name, shape, middles, faces) in [
        ("CPS6M", Tri6, "12 23 31", "12 23 13"),
        ("CPE8R", Quad8, "12 23 34 41", "12 23 34 14"),
        ("C3D10MH", Tet10, "12 23 31 14 24 34", "123 124 234 134"),
        ("C3D15", Wedge15, "12 23 31 45 56 64 14 25 36", "123 456 1245 2356 1346"),
        ("C3D20R", Hex20, edges, "1234 5678 1256 2367 3478 1458"),
        ("C3D27", Hex27, &all, "1234 5678 1256 2367 3478 1458"),
    ] {
        for (corners, face) in faces.split(' ').zip(1..) {
            let surface = format!("*SURFACE, NAME=face\n1, S{face}");
            let mesh = parse(one_element(name, &reference_points(shape, middles), &surface)).mesh;
            assert_is_reference_cell(&mesh, shape);
            let found =
                mesh.node_sets()["face"].iter().filter(|&&node| node < shape.corner_count());
            assert_eq!(found.map(|node| (node + 1).to_string()).collect::<String>(), corners);
        }
    }
    let line = [xy(-1.0, 0.0), xy(0.0, 0.0), xy(1.0, 0.0)];
    assert_is_reference_cell(&parse(one_element("T3D3", &line, "")).mesh, Line3);
    let oriented = [xy(-1.0, 0.0), xy(1.0, 0.0), xy(0.0, 1.0)];
    assert_is_reference_cell(&parse(one_element("B31", &oriented, "")).mesh, Line2);
}

/// The CalculiX manual (2.11) numbers the two faces of a shell first. Abaqus names its edges `E`.
#[test]
fn the_faces_of_a_shell_come_before_its_edges() {
    let points = reference_points(Quad8, "12 23 34 41");
    for (label, face) in [
        ("S1", Face::Bottom),
        ("S2", Face::Top),
        ("S3", Face::Side(0)),
        ("S6", Face::Side(3)),
        ("E3", Face::Side(2)),
        ("SNEG", Face::Bottom),
    ] {
        let mesh =
            parse(one_element("S8R5", &points, &format!("*SURFACE, NAME=a\n1, {label}"))).mesh;
        assert_eq!(mesh.side_sets()["a"], [(0, face)], "{label}");
    }
}

/// By the Abaqus manual, shells and beams then stand for themselves, and other elements for their
/// exposed faces.
#[test]
fn a_surface_may_leave_out_the_labels_of_faces() {
    let nodes: String = (0..16).map(|n| format!("{}, {}, {}\n", n + 1, n % 4, n / 4)).collect();
    let surface = |kind: &str, listed: &str| {
        let quad = |n: usize| format!("{n}, {n}, {}, {}, {}\n", n + 1, n + 5, n + 4);
        let elements: String = match kind {
            "B31" => (1..4).map(|n| format!("{n}, {n}, {}\n", n + 1)).collect(),
            _ => [1, 2, 3, 5, 6, 7, 9, 10, 11].map(quad).concat(),
        };
        let text = format!("*NODE\n{nodes}*ELEMENT, TYPE={kind}, ELSET=all\n{elements}");
        let mesh = parse(format!("{text}*SURFACE, NAME=a\n{listed}")).mesh;
        (mesh.node_sets()["a"].len(), mesh.side_sets()["a"].len())
    };
    assert_eq!(surface("S4R", "all"), (16, 9));
    assert_eq!(surface("M3D4", "6"), (4, 1));
    assert_eq!(surface("B31", "all"), (4, 3));
    assert_eq!(surface("CPS4", "all"), (12, 12));
    assert_eq!(surface("CPS4", "1\n2\n3"), (6, 5));
}

/// meshio 5.3.5 writes its lines of three nodes so, with the middle last.
#[test]
fn the_third_node_of_a_b33h_may_be_its_middle() {
    let with = |third: Point| one_element("B33H", &[xy(-1.0, 0.0), xy(1.0, 0.0), third], "");
    assert_is_reference_cell(&parse(with(xy(0.0, 0.0))).mesh, Line3);
    assert_is_reference_cell(&parse(with(xy(0.0, 0.2))).mesh, Line2);
    let heading = "*HEADING\nAbaqus DataFile Version 6.14\nwritten by meshio v5.3.5\n";
    assert_eq!(parse(heading.to_owned() + &with(xy(0.0, 0.2))).mesh.cells()[0].nodes, [0, 1, 2]);
}

#[test]
fn local_and_cylindrical_coordinates_are_converted() {
    let text = "*SYSTEM\n5, 0, 0, 5, 1, 0\n*NODE\n1, 2, 1\n*SYSTEM\n*NODE, SYSTEM=C\n2, 2, 90, 3\n\
                *ELEMENT, TYPE=T3D2\n1, 1, 2";
    let mesh = parse(text).mesh;
    assert_abs_diff_eq!(mesh.nodes()[0], xy(4.0, 2.0), epsilon = 1e-12);
    assert_abs_diff_eq!(mesh.nodes()[1], Point::new(0.0, 2.0, 3.0), epsilon = 1e-12);
}

#[test]
fn includes_are_read_in_their_place() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let open = || read(folder.path().join("main.inp"));
    fs::create_dir(folder.path().join("parts")).unwrap();
    write("main.inp", "*Node, input=parts\\nodes.txt\n*Include, input=\"parts/lines.inp\"\n");
    write("parts/nodes.txt", "1, 0, 0\n2, 1, 0\n");
    write("parts/lines.inp", "*Element, type=T2D2\n1, 1, 2\n");
    assert_eq!(open().map(|found| (found.node_count, found.element_count)), Ok((2, 1)));

    write("parts/lines.inp", "*Element, type=T2D2\n1, 1, 3\n");
    assert!(
        open().unwrap_err().to_string().contains("lines.inp, line 2: element 1 refers to node 3")
    );
    write("parts/lines.inp", "*Include, input=../main.inp\n");
    assert!(open().unwrap_err().message().contains("includes itself"));
    write("parts/lines.inp", "*Include, input=lost.inp\n");
    assert!(open().unwrap_err().message().ends_with("\"lost.inp\" is missing"));
}

#[test]
fn faults_are_named_with_their_line() {
    for (from, to, expected) in [
        ("cps4r", "coh2d4", "line 12: the Abaqus element type \"COH2D4\" is unsupported"),
        ("cps4r", "C3D5", "line 12: the Abaqus element type \"C3D5\" is unsupported"),
        ("3, 6, 5,", "3, 7, 5,", "line 16: element 2 refers to node 7, which is not defined"),
        ("3, 6, 5,", "3, 5, 6,", "line 16: element 2 (4-node quadrilateral) is "),
        ("3, 6, 5,", "3, 6", "line 16: element 2 has 3 nodes, but the type CPS4R has 4"),
        (" 2, 2, 3,", " 1, 2, 3,", "line 16: element 1 is defined twice"),
        ("1.D0", "1.x", "line 7: expected a finite number, but found \"1.x\""),
        ("base, 4", "roof, 4", "line 20: no node set \"roof\""),
        ("S3", "S5", "line 22: element 1 (4-node quadrilateral) has no face \"S5\""),
        ("part=WALL", "part=Slab", "line 25: there is no part \"Slab\""),
        ("*End Assembly", "", "line 24: *ASSEMBLY has no *END ASSEMBLY: the file may be truncated"),
        ("*End Part", "*Ngen", "line 23: *NGEN is unsupported"),
    ] {
        refuses(ASSEMBLY, from, to, &format!("mesh, {expected}"));
    }
    let cube: Vec<Point> = Hex8.reference_nodes().iter().map(|&node| node.into()).collect();
    let cube = one_element("C3D8", &cube, "");
    let inverted = "mesh, line 11: element 1 (8-node hexahedron) is inverted";
    refuses(&cube, "1, 2, 3, 4, 5, 6, 7, 8", "5, 6, 7, 8, 1, 2, 3, 4", inverted);
    refuses(&cube, "1, 2, 3, 4", "2, 1, 3, 4", inverted);
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let text = ASSEMBLY
        .replace("base, 4", "base, 44, -6")
        .replace("*Step", "*Tie\n*Part, name=Spare\n*End Part");
    let warnings = parse(text).warnings.join("\n");
    for expected in ["node 44 is not defined", "*TIE is not imported", "\"Spare\" has no instance"]
    {
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
fn a_legacy_code_page_or_a_stray_byte_does_not_bar_a_mesh() {
    let text = format!("** Железобетонная балка\n{}", ASSEMBLY.replacen("Top", "Верх", 1));
    let imported = parse(encoding_rs::WINDOWS_1251.encode(&text).0);
    assert_eq!(imported.mesh.node_sets()["Верх"].len(), 6);
    assert!(imported.warnings.iter().any(|warning| warning.contains("windows-1251")));

    let mixed = parse([b"** \xb5m\n** \xc2\xb5m\n", ASSEMBLY.as_bytes()].concat());
    assert_eq!(mixed, parse(ASSEMBLY));
}
