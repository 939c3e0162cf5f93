//! Laws for bond and for other interfaces.

use ferrocrete_materials::{
    Material, MaterialError,
    interface::{
        Bearing, BondCondition, BondCurve, BondFailure, BondSlip, CohesiveCrack, CoulombFriction,
        PowerRise, RibbedBar, Unloading,
    },
    total_strain::TensionCurve,
};

use super::{concrete, total_strain::TENSION_CURVES};
use crate::input::toml::{Registry, Result, Table};

type Made = std::result::Result<BondCurve, MaterialError>;

const CURVES: &Registry<Made> = &[
    ("model_code_2010", |table| by_code(table, "mean_strength", BondCurve::model_code_2010)),
    ("model_code_1990", |table| {
        by_code(table, "characteristic_strength", BondCurve::model_code_1990)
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

pub(super) fn bond(table: &Table) -> Result<Material> {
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

fn by_code(
    table: &Table,
    strength: &'static str,
    make: fn(f64, BondCondition, BondFailure) -> Made,
) -> Result<Made> {
    let condition = table.optional("condition", |value| value.choice(CONDITIONS))?;
    let failure = table.optional("failure", |value| value.choice(FAILURES))?.unwrap_or(PULL_OUT);
    Ok(make(table.number(strength)?, condition.unwrap_or(BondCondition::Good), failure(table)?))
}

pub(super) fn cohesive_crack(table: &Table) -> Result<Material> {
    let curve = table.optional("tension", |value| value.variant(TENSION_CURVES))?;
    let curve = curve.unwrap_or(TensionCurve::Exponential);
    let mut law = table.check(CohesiveCrack::new(concrete::read(table)?, curve))?;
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
