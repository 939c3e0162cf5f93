//! Writes the stored checkpoint of the newest format.

use ferrocrete::io::{ModelFile, Recorder};
use ferrocrete_tests::{Outcome, repository};

pub fn run() -> Outcome {
    let folder = repository(&format!("tests/formats/{}", ModelFile::FORMAT));
    let file = ModelFile::read(folder.join("model.toml"))?;
    let last_stage = file.model().stages().len() - 1;
    let steps = file.model().run()?.steps().iter().filter(|step| step.stage < last_stage).count();

    // A recorder adds the attachments that the command line's checkpoints have.
    let output = repository("out/checkpoint");
    let mut recorder = Recorder::new(&output)?.with_checkpoint_every(steps);
    let mut analysis = file.analysis()?;
    for _ in 0..steps {
        analysis.step();
        recorder.record(&analysis)?;
    }
    let bytes = std::fs::copy(Recorder::checkpoint_path(&output), folder.join("checkpoint"))?;
    println!("wrote {bytes} bytes, after {steps} steps");
    Ok(())
}
