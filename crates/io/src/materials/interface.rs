//! Laws for bond and for other interfaces.

use ferrocrete_materials::{
    Material, MaterialError,
    interface::{
        BarCover, Bearing, BondCondition, BondCurve, BondFailure, BondSlip, CohesiveCrack,
        CoulombFriction, PowerRise, RibbedBar, Unloading,
    },
    total_strain::TensionCurve,
};

use super::{Declared, concrete, total_strain::TENSION_CURVES};
use crate::input::toml::{Registry, Result, Table, Value};

type Made = std::result::Result<BondCurve, MaterialError>;

const CURVES: &Registry<Made> = &[
    ("model_code_2010", model_code_2010),
    ("model_code_1990", |table| {
        let (condition, failure) = circumstances(table)?;
        Ok(BondCurve::model_code_1990(table.number("characteristic_strength")?, condition, failure))
    }),
    ("ribbed_bar", |table| {
        Ok(BondCurve::ribbed_bar(RibbedBar {
            rise: rise(table)?,
            plateau_end: table.number("plateau_end")?,
            ultimate_slip: table.number("ultimate_slip")?,
            residual_strength: table.number("residual_strength")?,
        }))
    }),
    ("doerr", |table| {
        Ok(BondCurve::doerr(table.number("tensile_strength")?, table.number("peak_slip")?))
    }),
    ("power", |table| {
        Ok(BondCurve::power(table.number("coefficient")?, table.number("exponent")?))
    }),
    ("near_surface_power", |table| {
        Ok(BondCurve::near_surface_power(rise(table)?, table.number("decay")?))
    }),
    ("near_surface_hyperbolic", |table| {
        let (decay, half_slip) = (table.number("decay")?, table.number("half_slip")?);
        Ok(BondCurve::near_surface_hyperbolic(rise(table)?, decay, half_slip))
    }),
    ("bonded_sheet", |table| {
        Ok(BondCurve::bonded_sheet(table.number("tensile_strength")?, table.number("width_ratio")?))
    }),
    ("linear", |table| table.number("stiffness").map(BondCurve::linear)),
    ("bilinear", |table| {
        let (strength, peak_slip) = (table.number("strength")?, table.number("peak_slip")?);
        Ok(BondCurve::bilinear(strength, peak_slip, table.number("ultimate_slip")?))
    }),
    ("multilinear", |table| Ok(BondCurve::multilinear(&table.require("points")?.pairs()?))),
];

const CONDITIONS: &[(&str, BondCondition)] =
    &[("good", BondCondition::Good), ("other", BondCondition::Other)];

type FailureReader = fn(&Table) -> Result<BondFailure>;

const FAILURES: &Registry<BondFailure> = &[
    ("pull_out", PULL_OUT),
    ("splitting", |_| Ok(BondFailure::Splitting)),
    ("splitting_with_stirrups", |table| {
        Ok(BondFailure::SplittingWithStirrups { rib_spacing: table.number("rib_spacing")? })
    }),
];

const PULL_OUT: FailureReader =
    |table| Ok(BondFailure::PullOut { rib_spacing: table.number("rib_spacing")? });

const UNLOADINGS: &[(&str, Unloading)] =
    &[("secant", Unloading::Secant), ("elastic", Unloading::Elastic)];

pub(crate) fn bond_curve(table: &Table) -> Result<BondCurve> {
    table.check(table.require("curve")?.choice(CURVES)?(table)?)
}

pub(super) fn bond(table: &Table, units: &Declared) -> Result<Material> {
    const EMPIRICAL: [&str; 4] = ["model_code_2010", "model_code_1990", "power", "bonded_sheet"];
    let is_empirical = |curve: &Value| curve.text().is_ok_and(|name| EMPIRICAL.contains(&name));
    let otherwise =
        "give the numbers of a curve such as \"ribbed_bar\" or \"bilinear\" in your units";
    units.refuse(table.get("curve").filter(is_empirical), otherwise)?;
    let mut law = BondSlip::new(bond_curve(table)?);
    law = table.set_choice("unloading", UNLOADINGS, law, BondSlip::with_unloading)?;
    table.set("normal_stiffness", law, BondSlip::with_normal_stiffness).map(Into::into)
}

fn rise(table: &Table) -> Result<PowerRise> {
    Ok(PowerRise {
        strength: table.number("strength")?,
        peak_slip: table.number("peak_slip")?,
        exponent: table.number("exponent")?,
    })
}

fn model_code_2010(table: &Table) -> Result<Made> {
    let ((condition, failure), strength) = (circumstances(table)?, table.number("mean_strength")?);
    let keys = ["diameter", "cover", "largest_cover", "stirrup_ratio", "stirrup_efficiency"];
    let Some(given) = keys.into_iter().filter_map(|key| table.get(key)).last() else {
        return Ok(BondCurve::model_code_2010(strength, condition, failure));
    };
    if matches!(failure, BondFailure::PullOut { .. }) {
        let needs = "needs the `failure` \"splitting\" or \"splitting_with_stirrups\"";
        return Err(given.error(format!("`{}` does not change pull-out, and {needs}", given.key)));
    }
    let least = table.number("cover")?;
    let largest = table.optional("largest_cover", Value::number)?.unwrap_or(least);
    let mut cover = table.check(BarCover::new(table.number("diameter")?, least, largest))?;
    if table.get("stirrup_ratio").or(table.get("stirrup_efficiency")).is_some() {
        let (ratio, efficiency) =
            (table.number("stirrup_ratio")?, table.number("stirrup_efficiency")?);
        cover = table.check(cover.with_stirrups(ratio, efficiency))?;
    }
    Ok(BondCurve::model_code_2010_in_cover(strength, condition, failure, cover))
}

fn circumstances(table: &Table) -> Result<(BondCondition, BondFailure)> {
    let condition = table.optional("condition", |value| value.choice(CONDITIONS))?;
    let failure = table.optional("failure", |value| value.choice(FAILURES))?.unwrap_or(PULL_OUT);
    Ok((condition.unwrap_or(BondCondition::Good), failure(table)?))
}

pub(super) fn cohesive_crack(table: &Table, units: &Declared) -> Result<Material> {
    let curve = table.optional("tension", |value| value.variant(TENSION_CURVES))?;
    let curve = curve.unwrap_or(TensionCurve::Exponential);
    let mut law = table.check(CohesiveCrack::new(concrete::read(table, units)?, curve))?;
    law = table.set("normal_stiffness", law, CohesiveCrack::with_normal_stiffness)?;
    table.set("shear_ratio", law, CohesiveCrack::with_shear_ratio).map(Into::into)
}

pub(super) fn bearing(table: &Table) -> Result<Bearing> {
    table.check(Bearing::new(table.number("normal_stiffness")?, table.number("shear_stiffness")?))
}

pub(super) fn friction(table: &Table) -> Result<Material> {
    let law = CoulombFriction::new(bearing(table)?, table.number("friction_coefficient")?);
    table.set("cohesion", table.check(law)?, CoulombFriction::with_cohesion).map(Into::into)
}
