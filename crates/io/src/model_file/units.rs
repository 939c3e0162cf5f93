//! Declared units that empirical formulas cannot work in.

use super::notes;
use crate::{
    Units,
    input::toml::{Result, Table, Value},
};

/// The keys of a material that bring in formulas in N, mm and MPa.
const EMPIRICAL: [&str; 3] = ["mean_strength", "characteristic_strength", "creep"];

/// Refuses such keys in a file whose `[units]` are others.
pub(super) fn check(root: &Table) -> Result<()> {
    let Some(declared) = root.get("units") else { return Ok(()) };
    let Units { force, length } = declared.table(notes::units)?;
    let is_one_of = |unit: &str, names: &[&str]| names.iter().any(|n| n.eq_ignore_ascii_case(unit));
    // A label that is not known here may be N or mm in another language.
    if !is_one_of(&force, &["kN", "MN", "kgf", "tf", "lb", "lbf", "kip", "kips"])
        && !is_one_of(&length, &["m", "cm", "in", "ft"])
    {
        return Ok(());
    }
    let materials = root.require("materials")?.named_entries()?;
    let keys = materials.into_iter().flat_map(Value::named_entries).flatten();
    let mut empirical =
        keys.filter(|value| EMPIRICAL.contains(&value.key)).chain(root.get("punching"));
    empirical.next().map_or(Ok(()), |value| {
        Err(value.error(format!(
            "`{}` brings in formulas in N, mm and MPa, but the `units` are {force} and {length}, \
             which convert nothing. Write the model in N and mm, or give every property in your units",
            value.key
        )))
    })
}
