//! `[materials.NAME]` of a section file.

use ferrocrete_codes::{PartialFactors, section::nbr6118};
use ferrocrete_materials::Material;
use ferrocrete_sections::{
    DesignConcrete, DuctilityClass, MeanConcrete, SectionMaterial, Softening,
};

use crate::input::toml::{Registry, Result, Table, Value};
use crate::materials::{Declared, Materials as Laws, concrete};

/// A design code that a file can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Code {
    Eurocode2,
    Nbr6118,
}

pub(super) const CODES: &[(&str, Code)] =
    &[("eurocode_2", Code::Eurocode2), ("nbr_6118", Code::Nbr6118)];

type Reader = fn(&Table, &Declared) -> Result<SectionMaterial>;

const TYPES: &[(&str, Reader)] = &[
    ("design_concrete", design_concrete),
    ("mean_concrete", mean_concrete),
    ("design_steel", design_steel),
    ("steel", |t, _| steel(t)),
    ("tendon", |t, _| {
        let (modulus, yield_stress) = (t.number("modulus")?, t.number("yield_stress")?);
        let (strength, strain) = (t.number("strength")?, t.number("ultimate_strain")?);
        t.check(SectionMaterial::tendon(modulus, yield_stress, strength, strain))
    }),
    ("frp", |t, _| t.check(SectionMaterial::frp(t.number("modulus")?, t.number("strength")?))),
    ("elastic", |t, _| t.check(SectionMaterial::elastic(t.number("modulus")?))),
    ("polyline", |t, _| t.check(SectionMaterial::polyline(&points(t.require("points")?)?))),
];

const SOFTENING: &Registry<Softening> = &[
    ("no_tension", |_| Ok(Softening::NoTension)),
    ("brittle", |_| Ok(Softening::Brittle)),
    ("strains", |t| Ok(Softening::Strains(points(t.require("points")?)?))),
    ("openings", |t| {
        Ok(Softening::Openings { points: points(t.require("points")?)?, length: length(t)? })
    }),
    ("linear", |t| Ok(Softening::Linear { length: length(t)? })),
    ("cornelissen", |t| Ok(Softening::Cornelissen { length: length(t)? })),
    ("hyperbolic", |t| {
        let (half_opening, exponent) = (t.number("half_opening")?, t.number("exponent")?);
        Ok(Softening::Hyperbolic { half_opening, exponent, length: length(t)? })
    }),
];

/// The materials of a file, in its order.
#[derive(Debug, Clone)]
pub(super) struct Materials(pub Vec<Named>);

#[derive(Debug, Clone)]
pub(super) struct Named {
    pub name: String,
    pub material: SectionMaterial,
    /// The greatest x/d of a ductile beam, if the material's code sets one.
    pub ductile_depth_ratio: Option<f64>,
}

impl Materials {
    pub fn read(root: &Table, units: &Declared) -> Result<Self> {
        let laws = root.optional("laws", |all| Laws::read(all, units))?;
        let entry = |entry: Value| {
            entry.table(|table| {
                let material = material(table, laws.as_ref(), units)?;
                Ok(Named {
                    name: entry.key.into(),
                    material,
                    ductile_depth_ratio: ductile_depth_ratio(table)?,
                })
            })
        };
        root.require("materials")?
            .named_entries()?
            .into_iter()
            .map(entry)
            .collect::<Result<_>>()
            .map(Self)
    }

    /// The index of the material that a value names.
    pub fn find(&self, name: Value) -> Result<usize> {
        name.choice(&self.0.iter().map(|named| named.name.as_str()).zip(0..).collect::<Vec<_>>())
    }
}

fn material(table: &Table, laws: Option<&Laws>, units: &Declared) -> Result<SectionMaterial> {
    type Setter = fn(
        SectionMaterial,
        f64,
    )
        -> std::result::Result<SectionMaterial, ferrocrete_sections::SectionError>;
    const SETTERS: [(&str, Setter); 6] = [
        ("tension_limit", SectionMaterial::with_tension_limit),
        ("compression_limit", SectionMaterial::with_compression_limit),
        ("increment_limit", SectionMaterial::with_increment_limit),
        ("yield_strain", SectionMaterial::with_yield_strain),
        ("service_modulus", SectionMaterial::with_modulus),
        ("service_tensile_strength", SectionMaterial::with_tensile_strength),
    ];
    table.one_of(&["type", "law"])?;
    let material = match (table.get("law"), laws) {
        (Some(name), Some(laws)) => from_law(table, laws.named(name)?)?,
        (Some(name), None) => {
            return Err(name.error("`law` names a table `[laws.NAME]`, but there is none"));
        }
        (None, _) => table.kind(TYPES)?(table, units)?,
    };
    SETTERS
        .into_iter()
        .try_fold(material, |material, (key, setter)| table.set(key, material, setter))
}

/// For a table that has been read as a material.
fn ductile_depth_ratio(table: &Table) -> Result<Option<f64>> {
    let is =
        |key, word| table.get(key).is_some_and(|value| value.text().is_ok_and(|text| text == word));
    if is("type", "design_concrete")
        && table.get("design_strength").is_none()
        && is("code", "nbr_6118")
    {
        return Ok(Some(nbr6118::ductile_depth_ratio(table.number("characteristic_strength")?)));
    }
    Ok(None)
}

fn design_concrete(table: &Table, units: &Declared) -> Result<SectionMaterial> {
    units.refuse(table.get("characteristic_strength"), "give `design_strength` in your units")?;
    let strength = table.one_of(&["characteristic_strength", "design_strength"])?;
    let mut concrete = if strength.key == "design_strength" {
        strength.check(DesignConcrete::new(strength.number()?))?
    } else {
        let concrete = strength.check(match table.require("code")?.choice(CODES)? {
            Code::Eurocode2 => DesignConcrete::eurocode2(strength.number()?),
            Code::Nbr6118 => DesignConcrete::nbr6118(strength.number()?),
        })?;
        let concrete =
            table.set("partial_factor", concrete, DesignConcrete::with_partial_factor)?;
        table.set("long_term_factor", concrete, DesignConcrete::with_long_term_factor)?
    };
    let or = |key, default| Ok(table.optional(key, Value::number)?.unwrap_or(default));
    concrete = table.check(concrete.with_shape(
        or("peak_strain", concrete.peak_strain())?,
        or("ultimate_strain", concrete.ultimate_strain())?,
        or("exponent", concrete.exponent())?,
    ))?;
    Ok(concrete.into())
}

fn mean_concrete(table: &Table, units: &Declared) -> Result<SectionMaterial> {
    let softening = table.optional("softening", |value| value.variant(SOFTENING))?;
    let mut law =
        MeanConcrete::new(concrete::read(table, units)?, softening.unwrap_or(Softening::Brittle));
    if table.get("peak_strain").or(table.get("ultimate_strain")).is_some() {
        law = table.check(
            law.with_strains(table.number("peak_strain")?, table.number("ultimate_strain")?),
        )?;
    }
    table.check(law.build())
}

fn design_steel(table: &Table, units: &Declared) -> Result<SectionMaterial> {
    const CLASSES: &[(&str, DuctilityClass)] =
        &[("A", DuctilityClass::A), ("B", DuctilityClass::B), ("C", DuctilityClass::C)];
    let strength = table.require("characteristic_strength")?;
    units.refuse(Some(strength), "give the `type` \"steel\" in your units")?;
    let (fyk, factor) = (strength.number()?, table.optional("partial_factor", Value::positive)?);
    strength.check(match table.require("code")?.choice(CODES)? {
        Code::Eurocode2 => {
            let class = table.optional("class", |class| class.choice(CLASSES))?;
            SectionMaterial::eurocode2_steel(
                fyk,
                factor.unwrap_or(PartialFactors::DESIGN.steel),
                class,
            )
        }
        Code::Nbr6118 => {
            SectionMaterial::nbr6118_steel(fyk, factor.unwrap_or(nbr6118::STEEL_FACTOR))
        }
    })
}

fn steel(table: &Table) -> Result<SectionMaterial> {
    let (modulus, yield_stress) = (table.number("modulus")?, table.number("yield_stress")?);
    if table.get("strength").or(table.get("ultimate_strain")).is_none() {
        return table.check(SectionMaterial::steel(modulus, yield_stress));
    }
    let (strength, strain) = (table.number("strength")?, table.number("ultimate_strain")?);
    table.check(SectionMaterial::hardening_steel(modulus, yield_stress, strength, strain))
}

/// A material of the model file.
fn from_law(table: &Table, law: Material) -> Result<SectionMaterial> {
    let optional = |key| table.optional(key, Value::positive);
    table.check(SectionMaterial::from_law(
        law,
        optional("compression_limit")?,
        optional("tension_limit")?,
        optional("band_width")?,
    ))
}

fn length(table: &Table) -> Result<f64> {
    table.require("length")?.positive()
}

pub(super) fn points(value: Value) -> Result<Vec<[f64; 2]>> {
    Ok(value.pairs()?.into_iter().map(Into::into).collect())
}
