//! The stored files of every format version still open, and mean what they meant.

use std::{fs, path::PathBuf};

use approx::assert_relative_eq;
use ferrocrete::{
    io::{PullOutResults, Recorder, section::SectionFile, study::StudyFile},
    model::{Checkpoint, Snapshot},
    prelude::*,
    studies::Study,
};
use ferrocrete_tests::{Outcome, repository};

fn folders(newest: usize) -> impl Iterator<Item = PathBuf> {
    (1..=newest).map(|version| repository(&format!("tests/formats/{version}")))
}

/// The stress along the pull at every point.
fn stresses(snapshot: &Snapshot) -> Vec<f64> {
    let cells = snapshot.parts.iter().flatten().map(|point| point.stress[1]);
    cells.chain(snapshot.reinforcement.iter().flatten().map(|point| point.stress[0])).collect()
}

#[test]
fn the_model_file_runs() -> Outcome {
    for folder in folders(ModelFile::FORMAT) {
        let results = ModelFile::read(folder.join("model.toml"))?.model().run()?;
        assert_eq!(results.stop_reason(), &StopReason::Completed);
        // The strain goes to 1e-3 and back to 6e-4. The last cell is elastic, and held sideways.
        let end = results.last_snapshot();
        assert_relative_eq!(end.parts[9][0].stress[1], 30e3 / 0.96 * 6e-4, max_relative = 1e-6);
        // The first bar has yielded at 5e-4, hardened by 0.5 and unloaded by 80.
        assert_relative_eq!(end.reinforcement[0][0].stress[0], 20.5, max_relative = 1e-3);
    }
    Ok(())
}

/// The last stage unloads, so its stresses are right only if every history was read.
#[test]
fn the_checkpoint_goes_on_like_an_unbroken_run() -> Outcome {
    for folder in folders(ModelFile::FORMAT) {
        let (file, output) = (ModelFile::read(folder.join("model.toml"))?, tempfile::tempdir()?);
        let checkpoint = Checkpoint::read(folder.join("checkpoint"))?;
        let analysis = Analysis::resume(file.model(), &checkpoint)?;
        let stored = analysis.steps().len();
        assert!(analysis.snapshot().largest_crack_width() > 0.01);

        let resumed = Recorder::new(output.path())?.continuing(&checkpoint)?.run(analysis)?;
        assert!(resumed.steps().len() > stored);
        // The stored history of the plastic cell holds its diagonal as the width of its band.
        let text = fs::read_to_string(folder.join("model.toml"))?;
        let same_band = format!(r#"material = "plastic", band_width = {}"#, 50f64.hypot(50.0));
        let unbroken = ModelFile::parse(&text.replace(r#"material = "plastic""#, &same_band))?;
        let [found, unbroken] =
            [&resumed, &unbroken.model().run()?].map(|r| stresses(r.last_snapshot()));
        assert_relative_eq!(found[..], unbroken[..], epsilon = 0.01, max_relative = 0.01);

        // The report's slider has the steps before the checkpoint too.
        let report = fs::read_to_string(output.path().join("report.html"))?;
        assert!((1..=stored).all(|step| report.contains(&format!("\"step\":{step},"))));
    }
    Ok(())
}

#[test]
fn the_section_file_is_analysed() -> Outcome {
    for folder in folders(SectionFile::FORMAT) {
        let file = SectionFile::read(folder.join("section.toml"))?;
        assert_eq!(file.analyse().errors(), []);
        // By hand, with the parabola and rectangle: M = T (d − 0.416 x), and x = T / (0.81 b fcd).
        let tension = 3.0 * 314.16 * 500.0 / 1.15;
        let moment = tension * (450.0 - 0.416 * tension / (0.81 * 300.0 * 20.0));
        let found = file.section().capacity(0.0, 0.0)?.forces.moment();
        assert_relative_eq!(found, moment, max_relative = 1e-3);
    }
    Ok(())
}

#[test]
fn the_study_file_has_its_cases() -> Outcome {
    for folder in folders(StudyFile::FORMAT) {
        let study = Study::read(folder.join("study.toml"))?;
        let strengths: Result<Vec<_>, _> = study.plan().cases().map(|c| c.value("fc")).collect();
        assert_eq!(strengths?, [33.0, 48.0]);
    }
    Ok(())
}

#[test]
fn the_pull_out_file_is_analysed() -> Outcome {
    for folder in folders(PullOutResults::FORMAT) {
        let results = PullOutResults::from_file(folder.join("pull-out.toml"))?;
        // So short a bar is all but rigid, and reaches the bond strength everywhere at once.
        let force = results.peak().ok_or("there is no peak")?.force;
        assert_relative_eq!(force, 20.0 * std::f64::consts::PI * 10.0 * 10.0, max_relative = 0.01);
    }
    Ok(())
}
