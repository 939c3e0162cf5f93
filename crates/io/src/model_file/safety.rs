//! `[safety]`, and the model file with the material values of one of its analyses.

use ferrocrete_codes::{
    PartialFactors,
    safety::{RELIABILITY_INDEX, SENSITIVITY, SafetyFormat},
};
use ferrocrete_materials::concrete::Concrete;

use super::ModelFile;
use crate::input::{
    InputError,
    toml::{Document, Registry, Result, Table, Value},
};

const FORMATS: &Registry<SafetyFormat> = &[
    ("partial_factor", |table| {
        let mut factors = PartialFactors::DESIGN;
        for (key, factor) in [
            ("concrete_factor", &mut factors.concrete),
            ("steel_factor", &mut factors.steel),
            ("long_term_factor", &mut factors.long_term),
        ] {
            *factor = table.optional(key, Value::positive)?.unwrap_or(*factor);
        }
        table.check(SafetyFormat::partial_factor().with_partial_factors(factors))
    }),
    ("global_resistance", |table| {
        let format = SafetyFormat::global_resistance();
        table.set("resistance_factor", format, SafetyFormat::with_resistance_factor)
    }),
    ("ecov", |table| {
        let or = |key, usual| Ok(table.optional(key, Value::number)?.unwrap_or(usual));
        let (sensitivity, index) =
            (or("sensitivity", SENSITIVITY)?, or("reliability_index", RELIABILITY_INDEX)?);
        let format = table.check(SafetyFormat::ecov().with_reliability(sensitivity, index))?;
        table.set("least_variation", format, SafetyFormat::with_least_variation)
    }),
];

pub(super) fn read(root: &Table) -> Result<Option<SafetyFormat>> {
    root.optional("safety", |value| {
        value.variant_with(FORMATS, |read, table| {
            table.set("model_factor", read(table)?, SafetyFormat::with_model_factor)
        })
    })
}

/// A value for one analysis from a characteristic strength, or why there is none.
type Rule<'a, T> = &'a dyn Fn(f64) -> std::result::Result<T, String>;

impl ModelFile {
    /// The safety format, if the file has `[safety]`.
    pub fn safety_format(&self) -> Option<&SafetyFormat> {
        self.safety.as_ref()
    }

    /// The file with other strengths, and the same laws and options. `concrete` gets each fck, and
    /// `steel` each yield or ultimate strength. The [`warnings`](Self::warnings) of the result
    /// name the materials that keep their strengths.
    ///
    /// # Errors
    /// If a rule fails, or a concrete's strengths do not follow from fck.
    pub fn with_strengths(&self, concrete: Rule<Concrete>, steel: Rule<f64>) -> Result<Self> {
        let error = |message: String| InputError::new(&self.document.name, message);
        let mut root: toml::Table =
            self.document.text.parse().map_err(|e| error(format!("{e}")))?;
        root.remove("safety");
        for (name, section) in entries(&mut root, "sections") {
            if section.contains_key("file") || section.contains_key("materials") {
                return Err(error(format!(
                    "the section {name:?} has materials of its own, which a safety format cannot \
                     change: let it name those of the model"
                )));
            }
        }
        let mut warnings = Vec::new();
        for (name, material) in entries(&mut root, "materials") {
            let is_changed = change(material, concrete, steel)
                .map_err(|cause| error(format!("the material {name:?}: {cause}")))?;
            if !is_changed {
                warnings
                    .push(format!("the material {name:?} has the same strength in every analysis"));
            }
        }
        let name = format!("{} with changed strengths", self.document.name);
        let mut file =
            Self::from_document(Document::parse(&name, &root.to_string())?, &self.folder)?;
        file.warnings.extend(warnings);
        Ok(file)
    }
}

/// The tables `[key.NAME]`.
fn entries<'a>(
    root: &'a mut toml::Table,
    key: &str,
) -> impl Iterator<Item = (&'a String, &'a mut toml::Table)> {
    let all = root.get_mut(key).and_then(toml::Value::as_table_mut).into_iter().flatten();
    all.filter_map(|(name, entry)| Some((name, entry.as_table_mut()?)))
}

fn number(material: &toml::Table, key: &str) -> Option<f64> {
    material.get(key).and_then(|value| value.as_float().or(value.as_integer().map(|n| n as f64)))
}

/// Returns whether all the strengths of the material are now those of the analysis.
fn change(
    material: &mut toml::Table,
    concrete: Rule<Concrete>,
    steel: Rule<f64>,
) -> std::result::Result<bool, String> {
    let kind = material.get("type").and_then(toml::Value::as_str).unwrap_or_default().to_owned();
    match kind.as_str() {
        "elastic" | "orthotropic" | "bearing" => return Ok(true),
        "bond" | "frp" | "friction" | "plasticity" | "four_branch_steel" => return Ok(false),
        "steel" | "menegotto_pinto_steel" | "saw_tooth_steel" => {
            for key in ["yield_strength", "ultimate_strength"] {
                if let Some(strength) = number(material, key) {
                    material.insert(key.into(), steel(strength)?.into());
                }
            }
            return Ok(material.contains_key("yield_strength"));
        }
        _ => {}
    }

    let fixed = ["compressive_strength", "tensile_strength", "rules"];
    if let Some(key) = fixed.into_iter().find(|key| material.contains_key(*key)) {
        return Err(format!(
            "a safety format derives the strengths from `characteristic_strength` or \
             `mean_strength`, so leave out `{key}`"
        ));
    }
    let given = match number(material, "characteristic_strength") {
        Some(strength) => Concrete::from_characteristic_strength(strength),
        None => Concrete::from_mean_strength(number(material, "mean_strength").unwrap_or(f64::NAN)),
    };
    let given = given.map_err(|error| error.to_string())?;
    let fck =
        number(material, "characteristic_strength").unwrap_or(given.characteristic_strength());
    let own = concrete(fck)?.properties();
    material.entry("strength_class").or_insert(fck.into());
    material.retain(|key, _| key != "characteristic_strength" && key != "mean_strength");
    if let Some(creep) = material.get_mut("creep").and_then(toml::Value::as_table_mut) {
        creep.entry("mean_strength").or_insert(given.compressive_strength().into());
    }
    let is_published = material.get("published").and_then(toml::Value::as_bool) == Some(true);
    let values: &[_] = if kind == "kotsovos" || (kind == "ottosen" && is_published) {
        &[("mean_strength", own.compressive_strength)]
    } else {
        &[
            ("compressive_strength", own.compressive_strength),
            ("tensile_strength", own.tensile_strength),
            ("modulus", own.modulus),
            ("poisson_ratio", own.poisson_ratio),
            ("fracture_energy", own.fracture_energy),
            ("crushing_energy", own.crushing_energy),
            ("aggregate_size", own.aggregate_size),
        ]
    };
    for &(key, value) in values {
        material.entry(key).or_insert(value.into());
    }
    // Fibres, and the curves of plasticity, have strengths of their own.
    let has_others = ["residual_strength_1", "hardening", "tension_cut_off"];
    Ok(!has_others.iter().any(|key| material.contains_key(*key)))
}
