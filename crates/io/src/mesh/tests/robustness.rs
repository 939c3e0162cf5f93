//! Damaged files get an error or a mesh, and never a panic or a hang.

use super::*;

/// Reads so many copies of a file, each with a few random faults. Returns how many were refused.
fn mutate(original: &[u8], rounds: usize) -> usize {
    const WORDS: [&[u8]; 10] = [
        b"18446744073709551615",
        b"-9223372036854775808",
        b"1e308",
        b"\xff\xff\xff\x7f",
        b"0",
        b"-",
        b",",
        b"\n",
        b"\"",
        "é".as_bytes(),
    ];
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    let is_refused =
        |_: &usize| {
            let mut bytes = original.to_vec();
            for _ in 0..=below(3) {
                let at = below(bytes.len());
                let end = bytes.len().min(at + below(12));
                match below(5) {
                    0 => bytes[at] = below(256) as u8,
                    1 => bytes[at] = b'0' + below(10) as u8,
                    2 => drop(bytes.drain(at..end)),
                    3 => drop(bytes.splice(
                        at..at,
                        original.iter().copied().skip(below(original.len())).take(40),
                    )),
                    _ => drop(bytes.splice(at..end, WORDS[below(WORDS.len())].iter().copied())),
                }
            }
            from_bytes("mesh", &bytes).is_err()
        };
    (0..rounds).filter(is_refused).count()
}

#[test]
fn damaged_samples_cause_no_panic() {
    for sample in gmsh::samples().into_iter().chain([abaqus::ASSEMBLY.into()]) {
        assert!((1000..3000).contains(&mutate(&sample, 3000)));
    }
}

#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn damaged_files_of_other_projects_cause_no_panic() {
    for entry in std::fs::read_dir(reference_folder()).unwrap() {
        assert!(mutate(&std::fs::read(entry.unwrap().path()).unwrap(), 2000) > 0);
    }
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
