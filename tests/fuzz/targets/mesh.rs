//! Any bytes are a Gmsh or Abaqus mesh whose cells have their nodes, or an error.
#![no_main]

use ferrocrete_io::mesh;
use libfuzzer_sys::Corpus;

/// Whether it may include a file from another folder.
fn reaches_out(bytes: &[u8]) -> bool {
    let letters: Vec<u8> = bytes.iter().copied().filter(u8::is_ascii_alphabetic).collect();
    letters.windows(5).any(|word| word.eq_ignore_ascii_case(b"input"))
        && bytes.iter().any(|byte| b"/\\".contains(byte))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    if reaches_out(bytes) {
        return Corpus::Reject;
    }
    match mesh::from_bytes("corpus/mesh-includes/mesh", bytes) {
        Ok(imported) => {
            let (nodes, cells) = (imported.mesh.nodes(), imported.mesh.cells());
            assert!(nodes.iter().all(|node| node.iter().all(|x| x.is_finite())));
            for cell in cells {
                assert_eq!(cell.nodes.len(), cell.shape.node_count());
                assert!(cell.nodes.iter().all(|&node| node < nodes.len()));
            }
            assert!(!mesh::summary_json(&imported).is_empty());
            for name in imported.mesh.cell_sets().keys().take(4) {
                let _ = mesh::bars(&imported.mesh, name.as_str(), 100.0);
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    Corpus::Keep
});
