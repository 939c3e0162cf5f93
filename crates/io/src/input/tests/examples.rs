//! The examples are sound, so no check of units or sizes may speak up about them.

use std::{fs, path::Path};

use super::Outcome;
use crate::ModelFile;

/// Words that every such warning has one of.
const DOUBTS: [&str; 6] =
    ["N, mm and MPa", "in N and mm", "same unit", "of the cross-section", "`area`", "as if in"];

/// The warnings of each model file below a folder. No step is taken.
fn warnings(folder: &Path, all: &mut Vec<(String, Vec<String>)>) -> Outcome {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        // Those in `large` are slow to build, and are plain blocks.
        if path.is_dir() && !path.ends_with("large") {
            warnings(&path, all)?;
        } else if path.extension().is_some_and(|own| own == "toml")
            && fs::read_to_string(&path)?.contains("parts")
        {
            let file = ModelFile::read(&path)?;
            let mut found = file.warnings().to_vec();
            if let Some(linear) = file.linear_analysis() {
                found.extend_from_slice(linear.run(file.model())?.warnings());
            }
            if !file.model().stages().is_empty() {
                found.extend_from_slice(file.analysis()?.warnings());
            }
            all.push((path.display().to_string(), found));
        }
    }
    Ok(())
}

#[test]
fn no_example_gets_a_warning_about_units_or_sizes() -> Outcome {
    let mut all = Vec::new();
    warnings(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples"), &mut all)?;
    assert!(all.len() > 60, "{}", all.len());
    for (_, found) in &mut all {
        found.retain(|warning| DOUBTS.iter().any(|words| warning.contains(words)));
    }
    all.retain(|(_, found)| !found.is_empty());
    assert!(all.is_empty(), "{all:#?}");
    Ok(())
}
