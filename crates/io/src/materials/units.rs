//! What the `[units]` of a model file mean for its materials.

use ferrocrete_materials::UnitSystem;

use crate::{
    Units,
    input::toml::{Result, Table, Value},
};

/// The units of force, in N.
const FORCES: &[(&str, f64)] = &[
    ("N", 1.0),
    ("daN", 10.0),
    ("kN", 1e3),
    ("MN", 1e6),
    ("kgf", 9.80665),
    ("kp", 9.80665),
    ("tf", 9806.65),
    ("lb", POUND),
    ("lbf", POUND),
    ("kip", 1e3 * POUND),
    ("kips", 1e3 * POUND),
];

const POUND: f64 = 4.448_221_615_260_5;

/// The units of length, in mm.
const LENGTHS: &[(&str, f64)] =
    &[("mm", 1.0), ("cm", 10.0), ("dm", 100.0), ("m", 1e3), ("in", 25.4), ("ft", 304.8)];

/// The units that a file declares. By default it declares none.
#[derive(Debug, Clone, Default)]
pub(crate) struct Declared {
    /// `None` unless both names are known.
    pub(crate) system: Option<UnitSystem>,
    /// Their names, if one is known to be another than N or mm. A name that is not known may be
    /// N or mm in another language.
    others: Option<String>,
}

impl Declared {
    pub(crate) fn new(Units { force, length }: &Units) -> Self {
        let size = |name: &str, all: &[(&str, f64)]| {
            all.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|unit| unit.1)
        };
        let sizes = [size(force, FORCES), size(length, LENGTHS)];
        let is_other = sizes.into_iter().flatten().any(|size| size != 1.0);
        Self {
            system: sizes[0].zip(sizes[1]).and_then(|(n, mm)| UnitSystem::new(n, mm).ok()),
            others: is_other.then(|| format!("{force} and {length}")),
        }
    }

    /// Refuses a key that brings in formulas in N and mm, if the units are others. `otherwise` is
    /// what the user can do besides converting the model.
    pub(crate) fn refuse(&self, value: Option<Value>, otherwise: &str) -> Result<()> {
        let (Some(value), Some(units)) = (value, &self.others) else { return Ok(()) };
        Err(value.error(format!(
            "`{}` brings in formulas in N, mm and MPa, but the `units` are {units}, which convert \
             nothing. Write the model in N and mm, or {otherwise}",
            value.key
        )))
    }

    /// The system for an empirical law that is given in full, unless only half of it is known.
    pub(crate) fn for_law(&self, table: &Table) -> Result<Option<UnitSystem>> {
        let (None, Some(units)) = (self.system, &self.others) else { return Ok(self.system) };
        let names = |all: &[(&str, f64)]| Vec::from_iter(all.iter().map(|unit| unit.0)).join(", ");
        Err(table.error(format!(
            "this law is empirical, and cannot be converted to {units}: the `units` can be {} and {}",
            names(FORCES),
            names(LENGTHS)
        )))
    }
}
