//! The schemas against the readers, the manual, the examples and their stored copies.

mod probe;
mod validator;

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use probe::{Findings, Probe, Reader};
use serde_json::Value;
use validator::{Schema, nodes, texts};

use crate::{ModelFile, PullOutResults, input::InputError, section::SectionFile};

struct Kind {
    name: &'static str,
    schema: fn() -> String,
    reader: Reader,
    samples: &'static str,
}

const KINDS: [Kind; 3] = [
    Kind {
        name: "model",
        schema: super::model_file,
        reader: |text| message(ModelFile::parse(text)),
        samples: include_str!("model.samples"),
    },
    Kind {
        name: "section",
        schema: super::section_file,
        reader: |text| message(SectionFile::parse(text)),
        samples: include_str!("section.samples"),
    },
    Kind {
        name: "pull-out",
        schema: super::pull_out_file,
        reader: |text| message(PullOutResults::from_text(text)),
        samples: include_str!("pull_out.samples"),
    },
];

fn message<T>(outcome: Result<T, InputError>) -> Option<String> {
    outcome.err().map(|error| error.message().into())
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

impl Kind {
    fn parsed(&self) -> Schema {
        Schema(serde_json::from_str(&(self.schema)()).unwrap())
    }

    /// The first paragraph is a whole file. Each later line replaces some of its top-level keys,
    /// or adds a material; ` ; ` stands for a line break.
    fn samples(&self) -> Vec<Value> {
        let text =
            self.samples.replace("REPOSITORY", &repository("").to_string_lossy()).replace('\r', "");
        let (base, lines) = text.split_once("\n\n").unwrap();
        let base: Value = toml::from_str(base).unwrap();
        let sample = |line: &str| {
            let mut file = base.clone();
            let changes: Value = toml::from_str(&line.replace(" ; ", "\n")).unwrap();
            for (key, value) in changes.as_object().unwrap() {
                match (key.as_str(), value) {
                    ("materials", Value::Object(more)) => {
                        file[key].as_object_mut().unwrap().extend(more.clone())
                    }
                    (_, Value::String(text)) if text == "none" => {
                        drop(file.as_object_mut().unwrap().remove(key))
                    }
                    _ => file[key] = value.clone(),
                }
            }
            file
        };
        lines
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .map(sample)
            .collect()
    }
}

fn toml_text(file: &Value) -> String {
    fn inline(value: &Value) -> String {
        match value {
            Value::Array(list) => {
                format!("[{}]", list.iter().map(inline).collect::<Vec<_>>().join(","))
            }
            Value::Object(_) => format!("{{{}}}", entries(value).join(",")),
            _ => value.to_string(),
        }
    }
    fn entries(table: &Value) -> Vec<String> {
        table
            .as_object()
            .unwrap()
            .iter()
            .map(|(key, value)| format!("{key:?}={}", inline(value)))
            .collect()
    }
    entries(file).join("\n")
}

fn assert_none(problems: BTreeSet<String>, advice: &str) {
    assert!(problems.is_empty(), "{advice}\n{}", Vec::from_iter(problems).join("\n"));
}

#[test]
fn the_schemas_and_the_readers_know_the_same_keys_words_and_kinds() {
    let mut found = Findings::default();
    let schemas = KINDS.each_ref().map(Kind::parsed);
    for (kind, schema) in KINDS.iter().zip(&schemas) {
        for sample in &kind.samples() {
            match (kind.reader)(&toml_text(sample)) {
                Some(error) => {
                    found.problems.insert(format!("{error}, in the sample {sample}"));
                }
                None => {
                    Probe { schema, reader: kind.reader, sample }.walk("", &schema.0, &mut found)
                }
            }
        }
    }
    schemas.iter().for_each(|schema| found.close(schema));
    assert_none(
        found.problems,
        "mend crates/io/src/schema/*.keys, or add a line to tests/*.samples there:",
    );
}

#[test]
fn the_stored_schemas_are_current() {
    for Kind { name, schema, .. } in KINDS {
        let path = format!("schemas/{name}.schema.json");
        let stored = fs::read_to_string(repository(&path)).unwrap_or_default();
        assert!(stored.lines().eq(schema().lines()), "run `ferrocrete schema {name} > {path}`");
    }
}

/// What the keys of other files mean is on those files' pages.
#[test]
fn the_reference_pages_name_every_key_and_word() {
    let (mut problems, mut earlier) = (BTreeSet::new(), BTreeSet::new());
    for kind in &KINDS {
        let path = format!("docs/reference/{}-file.md", kind.name);
        let page = fs::read_to_string(repository(&path)).unwrap().replace("```", "`");
        let code = page.split('`').skip(1).step_by(2);
        let named: BTreeSet<_> =
            code.flat_map(|span| span.split(|c: char| !c.is_alphanumeric() && c != '_')).collect();
        let schema = kind.parsed();
        let (own, model) = (schema.0["definitions"].as_object().unwrap(), KINDS[0].parsed());
        let mut root = schema.0.clone();
        root["definitions"].take();
        let is_elsewhere = |name: &str| match kind.name {
            "model" => name.starts_with("section_") || ["actions", "code"].contains(&name),
            _ => !name.starts_with("section_") && model.0["definitions"].get(name).is_some(),
        };
        let definitions = own.iter().filter(|(name, _)| !is_elsewhere(name)).map(|(_, node)| node);
        for node in definitions.chain([&root]).flat_map(nodes) {
            let keys = node["properties"].as_object().into_iter().flat_map(|keys| keys.keys());
            for word in keys.map(String::as_str).chain(texts(&node["enum"])) {
                let is_borrowed = kind.name != "model" && earlier.contains(word);
                if named.contains(word) {
                    earlier.insert(word.to_owned());
                } else if !is_borrowed {
                    problems.insert(format!("{path} lacks `{word}`"));
                }
            }
        }
    }
    assert_none(problems, "the manual is behind:");
}

#[test]
fn every_example_fits_its_schema() {
    let schemas = KINDS.each_ref().map(Kind::parsed);
    let (mut folders, mut count) = (vec![repository("examples"), repository("tests/inputs")], 0);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "toml") {
                let file: Value = toml::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
                let is_study = file.get("model").or(file.get("specimens")).is_some();
                let fits = schemas.iter().filter(|schema| schema.allows(&schema.0, &file)).count();
                assert_eq!(fits, usize::from(!is_study), "{}", path.display());
                count += fits;
            }
        }
    }
    assert!(count > 60);
}
