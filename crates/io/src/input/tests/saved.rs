//! A file gives the same result however it was saved.

use std::{fs, path::Path};

use super::{first_steps, fuzzer::numbers, sample, samples};
use crate::{ModelFile, section::SectionFile};

/// The text as editors and systems save it.
fn ways_of_saving(text: &str) -> [Vec<u8>; 6] {
    let windows = text.replace('\n', "\r\n");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{windows}").encode_utf16().flat_map(bytes).collect()
    };
    [
        format!("\u{feff}{windows}").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().replace('\n', " \t\n").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1250.encode(&windows).0.into(),
    ]
}

#[test]
fn a_model_with_its_mesh_and_a_section_in_folders_with_spaces() {
    const TITLE: &str = "Belka żelbetowa, obciążenie";
    const MESH: &str = "** Belka żelbetowa, obciążenie\n*Node\n1, 0, 0\n2, 100, 0\n3, 100, 50\n4, 0, 50\n\
        *Element, type=CPS4, elset=żelbet\n1, 1, 2, 3, 4\n";
    const MODEL: &str = r#"format = 1
title = "Belka żelbetowa, obciążenie"
mesh.file = 'my meshes\the tie.inp'
materials.block = { type = "elastic", modulus = 30e3, poisson_ratio = 0 }
parts = [{ cells = "żelbet", type = "plane_stress", thickness = 10, material = "block" }]
supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]
stages = [{ loads = [{ type = "displacement", nodes = { x = 100 }, direction = "x", value = 0.1 }] }]
"#;
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("Moje mosty (łuk)");
    fs::create_dir_all(folder.join("my meshes")).unwrap();
    let saved = |name: &str, bytes: &[u8]| {
        fs::write(folder.join(name), bytes).unwrap();
        folder.join(Path::new(name))
    };
    let section = sample("section").replace("Every shape, material and case", TITLE);
    let bars = SectionFile::parse(&section).unwrap().section().bars().len();
    let [models, meshes, sections] = [MODEL, MESH, &section].map(ways_of_saving);
    for way in 0..models.len() {
        saved("my meshes/the tie.inp", &meshes[way]);
        let file = ModelFile::read(saved("a tie.toml", &models[way])).unwrap();
        // E A u / L
        approx::assert_relative_eq!(
            file.model().run().unwrap().peak_load(),
            15e3,
            max_relative = 1e-9
        );
        let is_legacy = way == 5;
        assert_eq!(
            (file.model().title(), file.warnings().len()),
            (TITLE, 2 * usize::from(is_legacy))
        );

        let file = SectionFile::read(saved("a section.toml", &sections[way])).unwrap();
        assert_eq!((file.title(), file.section().bars().len()), (TITLE, bars));
    }
}

#[test]
fn every_integer_may_be_written_as_a_real() {
    for (name, text) in samples() {
        let mut reals = text.clone();
        for range in numbers(text.as_bytes()).into_iter().rev() {
            reals.replace_range(
                range.clone(),
                &format!("{:?}", text[range].parse::<f64>().unwrap()),
            );
        }
        let outcome = |text: &str| match name.starts_with("section") {
            true => format!("{:?}", SectionFile::parse(text).unwrap().section()),
            false => match ModelFile::parse(text).unwrap() {
                ref file if let Some(linear) = file.linear_analysis() => {
                    format!("{:?}", linear.run(file.model()).unwrap().cases())
                }
                file => format!("{:?}", first_steps(&file, 3).unwrap().steps()),
            },
        };
        assert_eq!(outcome(&reals), outcome(&text), "{name}");
    }
}
