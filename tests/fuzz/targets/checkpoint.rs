//! A checkpoint that a faulty writer has left is refused, or goes on to its result files.
//!
//! The first byte chooses the model, in the order of `seeds.py`. The rest is the checkpoint, whose
//! checksum is made right.
#![no_main]

use std::sync::LazyLock;

use ferrocrete_io::{ModelFile, Recorder};
use ferrocrete_model::{Analysis, Checkpoint};

static MODELS: LazyLock<[ModelFile; 6]> = LazyLock::new(|| {
    [
        include_str!("../../formats/1/model.toml"),
        include_str!("../../inputs/ring.toml"),
        include_str!("../../inputs/stages.toml"),
        include_str!("../../inputs/frame.toml"),
        include_str!("../../inputs/heat.toml"),
        include_str!("../../inputs/bars.toml"),
    ]
    .map(|text| ModelFile::parse(text).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, body @ .., _, _, _, _] = bytes else { return };
    let model = MODELS[usize::from(*choice) % MODELS.len()].model();
    let bytes = [body, &crc32fast::hash(body).to_le_bytes()].concat();
    let Ok(checkpoint) = Checkpoint::from_bytes(&bytes) else { return };
    let Ok(mut analysis) = Analysis::resume(model, &checkpoint) else { return };

    let folder = tempfile::tempdir().unwrap();
    let recorder = Recorder::new(&folder).unwrap().with_vtu_every(0).with_checkpoint_every(0);
    let mut recorder = recorder.continuing(&checkpoint).unwrap();
    if analysis.step().is_some() {
        recorder.record(&analysis).unwrap();
    }
    recorder.finish(analysis).unwrap();
});
