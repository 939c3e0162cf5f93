use approx::assert_relative_eq;

use super::*;
use crate::output::OutputFolder;

const STRIP: &str = "format = 1\nbar = { strip = [1.39, 9.34], modulus = 160e3 }\nlength = 80\n";
const BOND: &str = "bond = { curve = 'near_surface_power', strength = 19.8, peak_slip = 0.336, \
                    exponent = 0.21, decay = 0.32 }\n";

/// Sena-Cruz (2005) reads 50 and 89 mm from his charts.
#[test]
fn the_published_anchorage_lengths() -> Result<()> {
    let forces = "anchorage = { service_force = 10e3, ultimate_force = 30e3, peak_slip_grows_over = [40, 80] }";
    let results = PullOutResults::from_text(&format!("{STRIP}{BOND}{forces}"))?;
    assert_relative_eq!(results.lengths().unwrap().service, 50.0, max_relative = 0.025);
    assert_relative_eq!(results.lengths().unwrap().ultimate, 89.0, max_relative = 0.025);
    assert!(results.warnings()[0].contains("outside those tested"));
    Ok(())
}

#[test]
fn a_fit_to_a_written_curve_finds_its_parameters() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let made = PullOutResults::from_text(&format!("{STRIP}{BOND}"))?;
    made.write(OutputFolder::create(&folder, &PullOutResults::FILES).unwrap()).unwrap();
    let path = folder.path().join("fit.toml");
    let fit = "fit = { file = 'curve.csv', curve = 'near_surface_power' }";
    std::fs::write(&path, format!("{STRIP}{fit}")).unwrap();
    let found = PullOutResults::from_file(path)?.fit().unwrap().parameters;
    assert_relative_eq!(found.rise.strength, 19.8, max_relative = 0.01);
    assert_relative_eq!(found.rise.peak_slip, 0.336, max_relative = 0.01);
    assert_relative_eq!(found.decay, 0.32, max_relative = 0.01);
    Ok(())
}

#[test]
fn what_has_no_answer_is_refused_on_its_line() {
    let bilinear =
        "bond = { curve = 'bilinear', strength = 20, peak_slip = 0.2, ultimate_slip = 1 }\n";
    for (keys, cause) in [
        ("service_force = 1e3, ultimate_force = 2e3", "free end slips under any force"),
        ("service_force = 1e3, ultimate_force = 1e6, slip_limit = 0.01", "no length anchors"),
        ("service_force = 1, ultimate_force = 1, peak_slip_grows_over = [1, 2]", "near-surface"),
    ] {
        let text = format!("{STRIP}{bilinear}anchorage = {{ {keys} }}");
        let error = PullOutResults::from_text(&text).unwrap_err();
        assert!(error.message().contains(cause) && error.line() == Some(5), "{error}");
    }
}
