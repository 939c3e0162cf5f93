//! Units in the names of columns, and after numbers. None is converted.

use super::key;

/// Each unit that is told from others, with its other spellings. All are written as keys.
const UNITS: &[&[&str]] = &[
    &["mm"],
    &["cm"],
    &["m"],
    &["in", "inch"],
    &["ft"],
    &["mm2"],
    &["cm2"],
    &["m2"],
    &["in2"],
    &["mpa", "nmm2", "mnm2"],
    &["gpa", "knmm2"],
    &["kpa", "knm2"],
    &["pa"],
    &["psi"],
    &["ksi"],
    &["n"],
    &["kn"],
    &["mn"],
    &["kip", "kips"],
    &["knm"],
    &["nm"],
    &["nmm"],
    &["µm", "μm", "um"],
    &["kgf"],
    &["tf"],
    &["lb", "lbf", "lbs"],
    &["kgcm2", "kgfcm2"],
    &["kncm2"],
    &["pct", "percent"],
];

/// The usual spelling of a unit, if the text is one.
pub(super) fn unit(text: &str) -> Option<&'static str> {
    let text = key(text);
    UNITS.iter().find(|spellings| spellings.contains(&text.as_str())).map(|spellings| spellings[0])
}

/// The unit at the end of a column's name, such as `b_mm`.
pub(super) fn unit_of(column: &str) -> Option<&'static str> {
    unit(column.rsplit_once('_')?.1)
}

/// The number at the start of a cell, and the letters after it, if there are any.
pub(super) fn split(cell: &str) -> (&str, &str) {
    let is_exponent = |rest: &str| {
        let digits = rest.strip_prefix(['e', 'E']).map(|rest| rest.trim_start_matches(['+', '-']));
        digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
    };
    let starts_unit = |&(at, letter): &(usize, char)| {
        (letter.is_alphabetic() || "%‰\"".contains(letter)) && !is_exponent(&cell[at..])
    };
    match cell.char_indices().find(starts_unit) {
        Some((at @ 1.., _)) => (cell[..at].trim_end(), &cell[at..]),
        _ => (cell, ""),
    }
}

/// Accepts no unit, or that of the column. The error is the end of a sentence about the cell.
pub(super) fn check(given: &str, column: &str) -> Result<(), String> {
    // Without this, "mm or 350" would lose its punctuation and could pass for a unit.
    let is_word = given.chars().all(|c| c.is_alphanumeric() || "%/^·".contains(c));
    let own = column.rsplit_once('_').map(|(_, own)| own).filter(|own| unit(own).is_some());
    match (unit(given).filter(|_| is_word), own) {
        _ if given.is_empty() => Ok(()),
        (Some(known), Some(own)) if unit(own) == Some(known) => Ok(()),
        (Some(_), Some(own)) => Err(format!("is in {given}; convert it to {own}")),
        (Some(_), None) => Err(format!(
            "has the unit {given}; write the number alone, in the units of the analysis"
        )),
        (None, _) => Err(format!("has `{given:.20}` after its number")),
    }
}

/// What to say if the `header` has the `missing` column in another unit, or with one that it has not.
pub(super) fn in_another<'a>(
    missing: &str,
    mut header: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let own = missing.rsplit_once('_').filter(|(_, own)| unit(own).is_some());
    let quantity = key(own.map_or(missing, |(quantity, _)| quantity));
    let found = header.find(|name| key(name).strip_prefix(&quantity).and_then(unit).is_some())?;
    Some(match own {
        Some((_, own)) => {
            format!("the header has `{found:.40}` in place of `{missing}`; convert it to {own}")
        }
        None => format!(
            "the header has `{found:.40}` in place of `{missing}`, which takes no unit; give its \
             numbers in the units of the analysis"
        ),
    })
}
