use ferrocrete_elements::CellShape::*;

use super::*;
use crate::mesh::Position;

/// Two squares. The second is in two groups, of which one has no name.
pub const VERSION_2: &str = r#"$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "left edge"
2 1 "wall"
$EndPhysicalNames
$Nodes
6
10 0 0 0
20 1 0 0
30 2 0 0
40 0 1 0
50 1 1 0
2000000000 2 1 0
$EndNodes
$Elements
4
1 1 2 1 4 10 40
2 3 2 1 1 10 20 50 40
3 3 2 1 2 20 30 2000000000 50
4 3 2 7 2 20 30 2000000000 50
$EndElements
"#;

/// The same in version 4.1. A number marked `i`, `s` or `r` is an `int`, a `size_t` or a real.
const VERSION_4: &str = r#"$Comments
$Nodes is no section here.
$EndComments
$MeshFormat
4.1 HEADER
$EndMeshFormat
$PhysicalNames
2
1 1 "left edge"
2 1 "wall"
$EndPhysicalNames
$Entities
s1 s1 s2 s0
i1 r0 r0 r0 s0
i4 r0 r0 r0 r0 r1 r0 s1 i-1 s1 i1
i1 r0 r0 r0 r1 r1 r0 s1 i1 s0
i2 r1 r0 r0 r2 r1 r0 s2 i1 i7 s0
$EndEntities
$Nodes
s3 s6 s10 s2000000000
i0 i1 i1 s1 s10 r0 r0 r0
i1 i4 i1 s2 s20 s30 r1 r0 r0 r0.5 r2 r0 r0 r1
i2 i1 i0 s3 s40 s50 s2000000000 r0 r1 r0 r1 r1 r0 r2 r1 r0
$EndNodes
$Elements
s3 s3 s1 s3
i1 i4 i1 s1 s1 s10 s40
i2 i1 i3 s1 s2 s10 s20 s50 s40
i2 i2 i3 s1 s3 s20 s30 s2000000000 s50
$EndElements
"#;

const BINARY_2: &str = r#"$MeshFormat
2.2 HEADER
$EndMeshFormat
$PhysicalNames
2
1 1 "left edge"
2 1 "wall"
$EndPhysicalNames
$ParametricNodes
6
i10 r0 r0 r0 i0 i1 i20 r1 r0 r0 i1 i1 r0.5 i30 r2 r0 r0 i2 i1 r0.5 r0.5
i40 r0 r1 r0 i3 i1 i50 r1 r1 r0 i0 i2 i2000000000 r2 r1 r0 i0 i3
$EndParametricNodes
$Elements
4
i1 i1 i4 i1 i1 i4 i1 i2 i10 i40
i3 i3 i2 i2 i1 i1 i10 i20 i50 i40 i3 i1 i2 i20 i30 i2000000000 i50
i4 i7 i2 i20 i30 i2000000000 i50
$EndElements
"#;

fn is_marked(line: &str) -> bool {
    line.starts_with(['i', 's', 'r'])
}

fn as_text(template: &str) -> String {
    let plain =
        |line: &str| line.replace(if is_marked(line) { &['i', 's', 'r'][..] } else { &[] }, "");
    template.replace("HEADER", "0 8").lines().map(|line| plain(line) + "\n").collect()
}

fn as_binary(template: &str, is_big_endian: bool, width: usize) -> Vec<u8> {
    let mut file = Vec::new();
    for line in template.replace("HEADER", &format!("1 {width}\ni1")).lines() {
        if !is_marked(line) {
            file.extend(format!("{line}\n").bytes());
            continue;
        }
        for (kind, number) in line.split(' ').map(|word| word.split_at(1)) {
            let mut bytes = match kind {
                "i" => number.parse::<i32>().unwrap().to_le_bytes().to_vec(),
                "s" => number.parse::<u64>().unwrap().to_le_bytes()[..width].to_vec(),
                _ => number.parse::<f64>().unwrap().to_le_bytes().to_vec(),
            };
            if is_big_endian {
                bytes.reverse();
            }
            file.extend(bytes);
        }
    }
    file
}

/// The same mesh in every version and encoding.
pub fn samples() -> Vec<Vec<u8>> {
    vec![
        VERSION_2.into(),
        as_text(VERSION_4).into(),
        as_binary(BINARY_2, false, 8),
        as_binary(BINARY_2, true, 8),
        as_binary(VERSION_4, false, 8),
        as_binary(VERSION_4, true, 4),
    ]
}

#[test]
fn every_version_and_encoding_gives_the_same_mesh() {
    let first = parse(VERSION_2);
    assert_eq!((first.node_count, first.element_count, first.mesh.cells().len()), (6, 4, 3));
    assert_eq!(first.mesh.node_labels(), [10, 20, 30, 40, 50, 2_000_000_000]);
    assert_eq!(first.mesh.cells()[2], Cell { shape: Quad4, nodes: vec![1, 2, 5, 4] });
    assert_eq!(sizes(first.mesh.cell_sets()), [("left edge", 1), ("surface 7", 1), ("wall", 2)]);

    let windows = format!("\u{feff}{}", VERSION_2.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in samples().into_iter().chain([windows.into(), utf16]) {
        assert_eq!(parse(bytes).mesh, first.mesh);
    }
}

/// The order is that of the section "Node ordering" of Gmsh's manual, as recalled. The check in
/// `tests/meshes` confirms it with Gmsh itself.
#[test]
fn nodes_of_quadratic_solids_are_reordered() {
    let edges = "12 14 15 23 26 34 37 48 56 58 67 78";
    let faces = format!("{edges} 1234 1256 1458 2367 3478 5678 12345678");
    for (number, shape, middles) in [
        (11, Tet10, "12 23 13 14 34 24"),
        (18, Wedge15, "12 13 14 23 25 36 45 46 56"),
        (17, Hex20, edges),
        (12, Hex27, &faces),
    ] {
        let points = reference_points(shape, middles).into_iter().zip(1..);
        let nodes: String = points.map(|(p, n)| format!("{n} {} {} {}\n", p.x, p.y, p.z)).collect();
        let count = shape.node_count();
        let list: String = (1..=count).map(|node| format!(" {node}")).collect();
        let text = format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{count}\n{nodes}$EndNodes\n\
             $Elements\n1\n1 {number} 0{list}\n$EndElements"
        );
        assert_is_reference_cell(&parse(text).mesh, shape);
    }
}

#[test]
fn names_of_version_2_0_have_no_dimension() {
    let old = VERSION_2.replace("2.2 0", "2 0").replace("2 1 \"wall", "7 \"right half");
    assert_eq!(parse(old).mesh.cell_sets()["right half"], [2]);
}

#[test]
fn a_reversed_cell_stays_as_it_is() {
    let reversed = VERSION_2.replace("10 20 50 40", "10 40 50 20");
    for text in [reversed.replace("3 3 2 1 2", "3 3 2 1 1"), reversed] {
        let ImportedMesh { mesh, warnings, .. } = parse(&text);
        let labels = mesh.cells()[1].nodes.iter().map(|&node| mesh.node_labels()[node]);
        assert_eq!((labels.collect::<Vec<_>>(), warnings.len()), (vec![10, 40, 50, 20], 0));
    }
}

#[test]
fn faults_are_named_with_their_line() {
    for (from, to, expected) in [
        ("2 3 2 1 1", "2 7 2 1 1", "line 21: the Gmsh element type 7 (5-node pyramid) is unsupp"),
        ("20 50 40", "20 51 40", "line 21: element 2 refers to node 51, which is not defined"),
        ("20 50 40", "20 50", "line 21: element 2 has too few nodes"),
        ("20 50 40", "20 40 50", "line 21: element 2 (4-node quadrilateral) is inverted in part"),
        ("20 50 40", "20 30 20", "line 21: element 2 (4-node quadrilateral) is degenerate"),
        ("30 2 0 0", "30 nan 0 0", "line 13: node 30 has a coordinate that is not finite"),
        ("30 2 0 0", "20 2 0 0", "line 13: node 20 is defined twice"),
        ("$Nodes\n6", "$Nodes\n999999999999999999", "line 17: $Nodes is truncated, or its count"),
        ("$Nodes\n6", "$Nodes\n5", "line 16: expected $EndNodes"),
        ("2.2 0", "3 0", "line 2: version 3.0 of Gmsh's format is unsupported"),
    ] {
        refuses(VERSION_2, from, to, &format!("mesh, {expected}"));
    }
    refuses(&as_text(VERSION_4), "3 6 10", "3 7 10", "mesh, line 20: 7 nodes are announced, but 6");

    let bytes = as_binary(&VERSION_4.replace("s2000000000 s50", "s9 s50"), false, 8);
    let record = bytes.len() - "$EndElements\n".len() - 5 * 8;
    assert_eq!(from_bytes("mesh", &bytes).unwrap_err().position(), Some(Position::Byte(record)));
}

#[test]
fn a_file_cut_anywhere_is_called_truncated() {
    for bytes in samples() {
        for length in 1..bytes.len() - 1 {
            let error = from_bytes("mesh", &bytes[..length]).unwrap_err();
            assert!(error.message().contains("truncated"), "cut at {length}: {error}");
        }
    }
}
