//! Beams, each with several concrete models.

use ferrocrete::prelude::Results;

use super::run_edited;
use crate::Outcome;

/// The files under `examples/materials/`.
pub const BEAMS: [&str; 12] = [
    "total-strain",
    "rotating-crack",
    "multi-fixed",
    "rankine",
    "rankine-drucker-prager",
    "rankine-von-mises",
    "rankine-mohr-coulomb",
    "ottosen-moreira",
    "ottosen-machado",
    "kotsovos",
    "drucker-prager",
    "secant-cracking",
];

/// The load of those beams when their bars break, from a rectangular stress block.
pub fn capacity_by_hand() -> f64 {
    let force = 402.0 * 540.0;
    let lever_arm = 260.0 - force / (30.0 * 200.0) / 2.0;
    2.0 * force * lever_arm / (1500.0 - 50.0)
}

/// The deflection and the load in kN of beam 5 of Leonhardt and Walther (1962), as given by Xenos
/// and Grassl (2016).
pub const LEONHARDT: [(f64, f64); 6] =
    [(0.21, 10.0), (0.48, 20.0), (0.88, 30.0), (1.39, 40.0), (1.92, 50.0), (2.57, 60.0)];

/// That beam with the keys `law` as its concrete.
///
/// # Errors
/// If the model is not valid.
pub fn leonhardt(law: &str) -> Outcome<Results> {
    run_edited("specimens/leonhardt-walther.toml", &[("type = \"concrete\"", law)])
}

/// Its deflection by the secant cracking model, under a `load` in kN of the final 60.
///
/// # Errors
/// If the analysis does not reach that load.
pub fn leonhardt_secant(load: f64) -> Outcome<f64> {
    let law = format!("type = \"secant_cracking\"\nload_fraction = {}", load / 60.0);
    let edits = [
        ("type = \"concrete\"", law.as_str()),
        ("to_displacement = 8", ""),
        ("\"displacement\", plate", "\"force\", plate"),
        ("value = -1", &format!("value = -{load}e3")),
    ];
    let results = run_edited("specimens/leonhardt-walther.toml", &edits)?;
    let last = results.steps().last().filter(|_| results.stop_reason().is_success());
    Ok(last.ok_or("the load was not reached")?.displacement)
}

/// The softening curve, the band width, and the peak load in N that an independent implementation
/// gives for the notched beam of Kormeling and Reinhardt (1983).
pub const NOTCHED: [(&str, f64, f64); 4] = [
    ("linear", 7.07, 1509.0),
    ("cornelissen", 7.07, 1274.0),
    ("linear", 5.0, 1619.0),
    ("cornelissen", 5.0, 1366.0),
];

/// That beam with multi-fixed cracks, to a deflection of 0.25 mm.
///
/// # Errors
/// If the model is not valid.
pub fn notched(softening: &str, band_width: f64) -> Outcome<Results> {
    let options = "tension = \"linear\"\ncompression = \"elastic\"\nlateral_cracking = \"none\"\nband_width = 5";
    let edits = [
        ("total_strain_crack", "multi_fixed_crack"),
        (options, &format!("softening = \"{softening}\"\nplasticity = false")),
        ("rule = [1, 2]", &format!("rule = [1, 2]\nband_width = {band_width}")),
        ("to_displacement = 1", "to_displacement = 0.25"),
    ];
    run_edited("notched-beam.toml", &edits)
}
