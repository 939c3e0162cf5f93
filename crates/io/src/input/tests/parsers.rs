//! Damaged files get an error or a result, and never a panic. Meshes are fuzzed beside their readers.

use std::{env, fs};

use ferrocrete_model::{Analysis, Checkpoint};

use super::{first_steps, fuzzer::Fuzzer, sample, samples};
use crate::{
    ModelFile, Recorder, Report, input::Text, section::SectionFile, study::StudyFile, summary_json,
    table::Table,
};

fn decoded(bytes: &[u8]) -> String {
    Text::decode("file", bytes).map(|text| text.content).unwrap_or_default()
}

/// Whether the file is taken. Errors are printed too, since that slices the text.
fn is_taken<T>(outcome: &Result<T, impl ToString>) -> bool {
    outcome.as_ref().map_err(ToString::to_string).is_ok()
}

fn texts(are_sections: bool) -> Vec<Vec<u8>> {
    let all = samples().into_iter();
    all.filter(|(name, _)| name.starts_with("section") == are_sections)
        .map(|(_, text)| text.into())
        .collect()
}

#[test]
fn fuzz_model_files() {
    Fuzzer::run("model", &texts(false), 1500, Fuzzer::anything, |_, bytes| {
        let file = ModelFile::parse(&decoded(bytes));
        let is_read = is_taken(&file);
        match file.ok().filter(|file| file.model().mesh().cells().len() < 100) {
            Some(ref file) if let Some(linear) = file.linear_analysis() => {
                is_taken(&linear.run(file.model()))
            }
            Some(file) => first_steps(&file, 6).is_ok_and(|results| {
                summary_json(&results, file.notes());
                !Report::new().to_html(&results, file.notes()).is_empty()
            }),
            None => is_read,
        }
    });
}

#[test]
fn fuzz_section_files() {
    // An analysis takes as long as reading a thousand files.
    let is_long = env::var_os("FERROCRETE_FUZZ_SECONDS").is_some();
    Fuzzer::run("section", &texts(true), 500, Fuzzer::anything, |_, bytes| {
        let file = SectionFile::parse(&decoded(bytes));
        if let Some(file) = file.as_ref().ok().filter(|_| is_long && bytes.len().is_multiple_of(4))
        {
            file.analyse().key_figures();
        }
        is_taken(&file)
    });
}

#[test]
fn fuzz_tables() {
    let tables = [
        "name,b_mm,As_mm2\n,mm,mm2\n\"A, 1\",200.5,1200\nB,100 mm,NA\nMean,150.25,1200\nTotal,1,2\n",
        "Träger\r\nname;b;As\r\n;mm;mm²\r\nA;200,5;1.200\r\nB;1 000;2e3\r\n",
        "# encoding: gbk\nAs (mm²)\tb [mm]\n1'200\t−2\n",
    ];
    let mut samples: Vec<Vec<u8>> = tables.iter().map(|&text| text.into()).collect();
    samples.push(tables[1].encode_utf16().flat_map(u16::to_le_bytes).collect());
    Fuzzer::run("table", &samples, 3000, Fuzzer::anything, |_, bytes| {
        let table = Table::parse("file", &decoded(bytes), &["b_mm", "As_mm2"]);
        for row in table.iter().flat_map(Table::rows) {
            assert!(row.number("b_mm").map_or(true, f64::is_finite));
            is_taken(&row.choice("name", &[("A", 1)]));
        }
        is_taken(&table)
    });
}

#[test]
fn fuzz_study_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ring.toml"), sample("ring")).unwrap();
    fs::write(folder.path().join("rows.csv"), "name,fy\nA,400\nB,500\n").unwrap();
    let study = r#"format = 1
model = "ring.toml"
table = { file = "rows.csv", labels = ["name"], columns = { fy = "materials.steel.yield_strength" } }
sweeps = [
  { key = "materials.concrete.mean_strength", values = [20, 30] },
  { name = "E", key = ["materials.steel.modulus"], from = 190e3, to = 210e3, count = 3 },
]
"#;
    Fuzzer::run("study", &[study.into()], 300, Fuzzer::anything, |_, bytes| {
        fs::write(folder.path().join("study.toml"), bytes).unwrap();
        is_taken(&StudyFile::read(folder.path().join("study.toml")))
    });
}

/// The checksum catches all damage, so it is made right again, as a faulty writer would leave it.
#[test]
fn fuzz_checkpoints() {
    let files = ["ring", "stages", "frame", "heat", "bars"]
        .map(|name| ModelFile::parse(&sample(name)).unwrap());
    let saved = files.each_ref().map(|file| {
        let folder = tempfile::tempdir().unwrap();
        let mut recorder = Recorder::new(&folder).unwrap().with_checkpoint_every(1);
        let mut analysis = file.analysis().unwrap();
        analysis.step().unwrap();
        recorder.record(&analysis).unwrap();
        fs::read(Recorder::checkpoint_path(&folder)).unwrap()
    });
    Fuzzer::run("checkpoint", &saved, 500, Fuzzer::byte, |index, bytes| {
        let body = &bytes[..bytes.len() - 4];
        let bytes = [body, &crc32fast::hash(body).to_le_bytes()].concat();
        let checkpoint = Checkpoint::from_bytes(&bytes);
        is_taken(&checkpoint.and_then(|saved| Analysis::resume(files[index].model(), &saved)))
    });
}
