//! Every number of every sample in turn is made NaN, infinite, zero and negative.

use std::collections::BTreeSet;

use super::{check, fuzzer::numbers, samples};

/// The keys whose numbers may have any sign. An entry may begin with what stands before its key.
#[rustfmt::skip]
const SIGNED: &[&str] = &[
    // Places and directions
    "x", "y", "z", "at", "to", "from", "around", "point", "points", "nodes", "nearest", "within",
    "segment", "plate", "bar", "slip", "centre", "corners", "outline", "holes", "shift", "translated",
    "surface", "reference", "path", "start", "between", "towards", "parabolas", "arc", "revolved",
    "direction", "normal", "axis", "axes", "about", "along", "up", "local_x", "count = 2, spacing",
    "angle", "degrees", "rotated", "rotation", "offset", "\"slab\", height",
    // Actions
    "value", "values", "unit_weight", "axial", "moment_x", "moment_y", "curve", "dead", "truck",
    "{ factor", "\"rod\", stress", "prestress", "prestrain", "source",
    // Days, and temperatures with what depends on them
    "cast_on", "temperature", "initial", "expansion", "1e-5, stiffness", "\"hot_rolled_steel\", strain",
    "0.012]], strength", "\"conductor\", conductivity",
    // Materials
    "poisson_ratio", "poisson_ratios", "\"linear\", strength = 30, modulus",
];

/// The further keys whose numbers may be zero.
#[rustfmt::skip]
const FROM_ZERO: &[&str] = &[
    "density", "hardening", "transition", "2800, compressive_strength", "residual_strength",
    "residual_strength_3", "load_fraction", "dilatancy_angle", "friction_angle", "\"constant\", factor",
    "least_lateral_factor", "\"rotating_to_fixed\", strain", "energy_exponent", "max_cracks",
    "flow_amplification", "tension_stiffening", "cohesion", "bonded", "fold_angle", "edge_x", "edge_y",
    "moisture", "convection", "emissivity", "axles", "lane", "only_at", "track", "transmission_length",
    "friction", "wobble", "draw_in", "drying_age", "curing", "creep_factor", "shrinkage_factor",
    "creep", "stages", "concrete_tension", "concrete_compression", "bar_stress", "tendon_stress",
    "crack_width", "service_tensile_strength",
];

/// Whether the key that a number follows is in the list.
fn is_listed(before: &str, list: &[&str]) -> bool {
    let head = &before[..before.rfind(" = ").unwrap()];
    let is_in_a_word = |rest: &str| rest.ends_with(|c: char| c.is_alphanumeric() || c == '_');
    list.iter().any(|key| head.strip_suffix(key).is_some_and(|rest| !is_in_a_word(rest)))
}

#[test]
fn numbers_out_of_range_are_refused_at_their_line_before_the_analysis() {
    let (mut count, mut faults) = (0, BTreeSet::new());
    for (name, text) in samples() {
        check(&name, &text).unwrap_or_else(|error| panic!("{name}: {error}"));
        for range in numbers(text.as_bytes()) {
            let (before, after) = (&text[..range.start], &text[range.end..]);
            let line = before.lines().count();
            let is_signed = is_listed(before, SIGNED);
            let negative = format!("-{}", &text[range.clone()]);
            let is_positive = text[range].parse::<f64>().unwrap() > 0.0;
            let spoilt = [
                ("nan", true),
                // The end of a range may be infinite.
                ("inf", !is_listed(before, &["nodes = { y"])),
                ("-1e300", true),
                ("0", is_positive && !is_signed && !is_listed(before, FROM_ZERO)),
                (&negative, is_positive && !is_signed),
            ];
            for (place, (number, _)) in
                spoilt.into_iter().enumerate().filter(|(_, (_, is_bad))| *is_bad)
            {
                count += 1;
                let fault = match check(&name, &format!("{before}{number}{after}")) {
                    Ok(()) => "is taken".to_owned(),
                    // A zero or a sign may be at odds with another line, or with the whole model.
                    Err(error) if place < 3 && error.line() != Some(line) => error.to_string(),
                    Err(error) if error.message().contains("NaN") => error.to_string(),
                    Err(_) => continue,
                };
                let key = &before[before.floor_char_boundary(before.len().saturating_sub(30))..];
                faults.insert(format!("{name}:{line}: {key:?} {number} {fault}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
    assert!(count > 3000, "{count}");
}
