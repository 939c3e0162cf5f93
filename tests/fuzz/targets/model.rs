//! Any bytes are a model or an error. A small model also builds its analysis, and a checkpoint
//! from which it resumes.
#![no_main]

use ferrocrete_io::{ModelFile, input::Text};
use ferrocrete_model::Analysis;
use libfuzzer_sys::Corpus;

const MOST_NODES: usize = 300;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(Text { content: text, .. }) = Text::decode("model", bytes) else { return Corpus::Keep };
    // Meshes have a target of their own, and no other file is to be opened.
    if text.contains("file") {
        return Corpus::Reject;
    }
    let file = match ModelFile::parse(&text) {
        Ok(file) => file,
        Err(error) => {
            assert!(!error.to_string().is_empty());
            return Corpus::Keep;
        }
    };
    if file.model().mesh().nodes().len() > MOST_NODES {
        return Corpus::Reject;
    }
    if let Some(Err(error)) = file.linear_analysis().map(|linear| linear.run(file.model())) {
        assert!(!file.locate(&error).to_string().is_empty());
    }
    match file.analysis() {
        Ok(analysis) => {
            Analysis::resume(file.model(), &analysis.checkpoint().unwrap()).unwrap();
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    Corpus::Keep
});
