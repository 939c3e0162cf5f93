//! The kinds of table, and the model that a row of each stands for.
//!
//! Every datum that a table lacks is assumed here, once.

use std::{f64::consts::PI, fmt, str::FromStr};

use crate::{
    io::table::Row,
    materials::require,
    members::{Beam, SlabColumn, Wall},
    prelude::*,
    safety::BuildError,
};

/// A kind of member, with the columns of its table. Units are in the columns' names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Slender beams without stirrups. The prediction is the shear force, in kN.
    SlenderBeams,
    /// Deep and short beams. The prediction is the shear force, in kN.
    DeepBeams,
    /// Slabs on an inner column. The prediction is the column's load, in kN.
    Slabs,
    /// Cantilever walls. The prediction is the lateral load, in kN.
    Walls,
    /// Beams with FRP bonded to the soffit. The prediction is the moment, in kNm.
    FrpBeams,
}

/// A model, and what turns its load into the quantity that the table measures.
pub(super) struct Built {
    pub(super) model: Model,
    pub(super) per_load: f64,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] =
        &[Self::SlenderBeams, Self::DeepBeams, Self::Slabs, Self::Walls, Self::FrpBeams];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::SlenderBeams => "beams-slender",
            Self::DeepBeams => "beams-deep",
            Self::Slabs => "slabs-punching",
            Self::Walls => "walls",
            Self::FrpBeams => "beams-frp",
        }
    }

    /// The columns that a table must have. The model sees no others.
    #[rustfmt::skip]
    pub fn columns(self) -> &'static [&'static str] {
        match self {
            Self::SlenderBeams => &["b_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa"],
            Self::DeepBeams => &[
                "b_mm", "h_mm", "d_mm", "a_mm", "load_plate_mm", "support_plate_mm", "fc_MPa",
                "rho_pct", "fy_MPa", "rho_v_pct", "fyv_MPa", "rho_h_pct", "fyh_MPa",
            ],
            Self::Slabs => &[
                "slab_shape", "support_shape", "support_size_mm", "h_mm", "d_mm", "column_shape",
                "column_size_mm", "rho_pct", "fc_MPa", "dg_mm", "fy_MPa", "Es_MPa",
            ],
            Self::Walls => &[
                "length_mm", "load_height_mm", "t_mm", "end_length_mm", "end_width_mm", "fc_MPa",
                "rho_v_pct", "fyv_MPa", "rho_h_pct", "fyh_MPa", "rho_end_pct", "fy_end_MPa", "N_kN",
            ],
            Self::FrpBeams => &[
                "b_mm", "h_mm", "d_mm", "span_mm", "a_mm", "As_mm2", "fy_MPa", "Es_MPa",
                "As_top_mm2", "fy_top_MPa", "fc_MPa", "frp_t_mm", "frp_b_mm", "frp_E_MPa",
                "frp_fu_MPa",
            ],
        }
    }

    /// The optional column with the result of the test.
    pub fn measured_column(self) -> &'static str {
        if self == Self::FrpBeams { "M_test_kNm" } else { "V_test_kN" }
    }

    pub(super) fn build(self, row: &Row, refinement: f64) -> Result<Built, BuildError> {
        const SHEAR_IN_KN: f64 = 0.5e-3;
        let (model, per_load) = match self {
            Self::SlenderBeams => {
                (slender_beam(row)?.with_refinement(refinement)?.model()?, SHEAR_IN_KN)
            }
            Self::DeepBeams => (deep_beam(row)?.with_refinement(refinement)?.model()?, SHEAR_IN_KN),
            Self::Slabs => (slab(row)?.with_refinement(refinement)?.model()?, 1e-3),
            Self::Walls => (wall(row)?.with_refinement(refinement)?.model()?, 1e-3),
            Self::FrpBeams => {
                let model = frp_beam(row)?.with_refinement(refinement)?.model()?;
                (model, SHEAR_IN_KN * row.number("a_mm")? / 1e3)
            }
        };
        Ok(Built { model, per_load })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Family {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|family| family.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|family| family.name()).collect();
            format!("expected one of {}", names.join(", "))
        })
    }
}

const STEEL_MODULUS: f64 = 200_000.0;

fn slender_beam(row: &Row) -> Result<Beam, BuildError> {
    const YIELD_STRENGTH: f64 = 550.0;
    let (depth, shear_span) = (size(row, "d_mm")?, size(row, "a_mm")?);
    let height = 1.06 * depth + 25.0;
    Ok(Beam::new(size(row, "b_mm")?, height, 2.0 * shear_span + height, concrete(row)?)?
        .with_shear_span(shear_span)?
        .with_bars(depth, positive(row, "As_mm2")?, steel(STEEL_MODULUS, YIELD_STRENGTH)?)?)
}

fn deep_beam(row: &Row) -> Result<Beam, BuildError> {
    let (width, height, depth) = (size(row, "b_mm")?, size(row, "h_mm")?, size(row, "d_mm")?);
    let (shear_span, load_plate) = (size(row, "a_mm")?, size(row, "load_plate_mm")?);
    let span = 2.0 * shear_span + load_plate + height / 2.0;
    let area = positive(row, "rho_pct")? / 100.0 * width * depth;
    let mut beam = Beam::new(width, height, span, concrete(row)?)?
        .with_shear_span(shear_span)?
        .with_plates(load_plate, size(row, "support_plate_mm")?)?
        .with_confined_bearings()
        .with_bars(depth, area, steel_of(row, "fy_MPa", STEEL_MODULUS)?)?;
    if let Some((ratio, steel)) = smeared(row, "rho_v_pct", "fyv_MPa")? {
        beam = beam.with_stirrups(ratio, steel)?;
    }
    if let Some((ratio, steel)) = smeared(row, "rho_h_pct", "fyh_MPa")? {
        beam = beam.with_web_bars(ratio, steel)?;
    }
    Ok(beam)
}

fn frp_beam(row: &Row) -> Result<Beam, BuildError> {
    /// A sheet tears at a crack, where its strain is above the mean that smeared cracks give.
    const STRENGTH_IN_PLACE: f64 = 0.8;
    let (height, depth) = (size(row, "h_mm")?, size(row, "d_mm")?);
    let (width, modulus, concrete) = (size(row, "b_mm")?, modulus(row)?, concrete(row)?);
    let frp_modulus = require::between("frp_E_MPa", row.number("frp_E_MPa")?, 1e3, 1e6)?;
    let frp = Frp::new(frp_modulus, STRENGTH_IN_PLACE * positive(row, "frp_fu_MPa")?)?;
    // Some sheets are turned up the sides: all their area counts, but only the soffit's glue.
    let (thickness, frp_width) = (positive(row, "frp_t_mm")?, positive(row, "frp_b_mm")?);
    let glued = frp_width.min(width);
    let glue = glue(&concrete, glued / width)?;
    let mut beam = Beam::new(width, height, size(row, "span_mm")?, concrete)?
        .with_bonded_sheet(thickness * frp_width / glued, glued, frp, glue)?
        .with_shear_span(size(row, "a_mm")?)?
        .with_bars(depth, positive(row, "As_mm2")?, steel_of(row, "fy_MPa", modulus)?)?
        .with_stirrups(0.005, steel(STEEL_MODULUS, 400.0)?)?;
    let top = require::non_negative("As_top_mm2", row.number("As_top_mm2")?)?;
    if top > 0.0 {
        beam = beam.with_bars(height - depth, top, steel_of(row, "fy_top_MPa", modulus)?)?;
    }
    Ok(beam)
}

/// The bond of Lu et al. (2005), but lost at three times the slip of its peak.
///
/// Lu et al. (2007) drop it at the peak beside major flexural cracks, and keep the whole curve
/// elsewhere. Smeared cracks cannot tell the two apart, and a sheer drop depends on the mesh.
fn glue(concrete: &Concrete, width_ratio: f64) -> Result<BondSlip, BuildError> {
    let uncracked = BondCurve::bonded_sheet(concrete.tensile_strength(), width_ratio)?;
    let (slip, strength) = uncracked.peak().ok_or("the bond of the sheet has no peak")?;
    Ok(BondSlip::new(BondCurve::bilinear(strength, slip, 3.0 * slip)?))
}

fn slab(row: &Row) -> Result<SlabColumn, BuildError> {
    // The radii of circles that stand for a shape of unit size.
    let by_area = [("circle", 0.5), ("square", PI.sqrt().recip())];
    let inscribed = [("circle", 0.5), ("octagon", 0.5), ("square", 0.5)];

    let (thickness, span) = (size(row, "h_mm")?, size(row, "support_size_mm")?);
    let column = row.choice("column_shape", &by_area)? * size(row, "column_size_mm")?;
    let supports = row.choice("support_shape", &inscribed)? * span;
    let radius = row.choice("slab_shape", &inscribed)? * (span + 2.0 * thickness / 3.0);
    let concrete = concrete(row)?.with_aggregate_size(positive(row, "dg_mm")?)?;
    let steel = steel_of(row, "fy_MPa", modulus(row)?)?;
    Ok(SlabColumn::new(thickness, column, supports, concrete)?.with_radius(radius)?.with_mesh(
        size(row, "d_mm")?,
        positive(row, "rho_pct")? / 100.0,
        steel,
    )?)
}

fn wall(row: &Row) -> Result<Wall, BuildError> {
    let (length, height) = (size(row, "length_mm")?, size(row, "load_height_mm")?);
    let mut wall = Wall::new(length, height, size(row, "t_mm")?, concrete(row)?)?
        .with_axial_load(1e3 * row.number("N_kN")?)?;
    if let Some((ratio, steel)) = smeared(row, "rho_v_pct", "fyv_MPa")? {
        wall = wall.with_vertical_bars(ratio, steel)?;
    }
    if let Some((ratio, steel)) = smeared(row, "rho_h_pct", "fyh_MPa")? {
        wall = wall.with_horizontal_bars(ratio, steel)?;
    }
    if row.number("end_length_mm")? != 0.0 {
        let bars = smeared(row, "rho_end_pct", "fy_end_MPa")?;
        let (ratio, steel) =
            bars.map_or_else(|| steel(STEEL_MODULUS, 1.0).map(|s| (0.0, s)), Ok)?;
        let (length, width) = (size(row, "end_length_mm")?, size(row, "end_width_mm")?);
        wall = wall.with_ends(length, width, ratio, steel)?;
    }
    Ok(wall)
}

fn positive(row: &Row, column: &'static str) -> Result<f64, BuildError> {
    Ok(require::positive(column, row.number(column)?)?)
}

/// A length. The lower limit catches one that is given in metres.
fn size(row: &Row, column: &'static str) -> Result<f64, BuildError> {
    Ok(require::between(column, row.number(column)?, 10.0, 1e5)?)
}

fn concrete(row: &Row) -> Result<Concrete, BuildError> {
    Concrete::from_mean_strength(row.number("fc_MPa")?)
        .map_err(|error| format!("in `fc_MPa`: {error}").into())
}

/// The modulus of the steel, which may be left blank.
fn modulus(row: &Row) -> Result<f64, BuildError> {
    let given = row.optional_number("Es_MPa")?.unwrap_or(STEEL_MODULUS);
    Ok(require::between("Es_MPa", given, 1e4, 3e5)?)
}

fn steel_of(row: &Row, column: &'static str, modulus: f64) -> Result<Steel, BuildError> {
    steel(modulus, require::between(column, row.number(column)?, 100.0, 2500.0)?)
}

/// A bar in concrete shows no plateau on average, since it hardens at the cracks while it is still
/// elastic between them (Belarbi & Hsu 1994). Most grades gain about the same up to their strength.
fn steel(modulus: f64, yield_strength: f64) -> Result<Steel, BuildError> {
    const GAIN: f64 = 200.0;
    let yield_strain = yield_strength / modulus;
    let strength = (yield_strain + 40.0 * GAIN / modulus, yield_strength + GAIN);
    Ok(Steel::multilinear(&[(yield_strain, yield_strength), strength])?)
}

/// The ratio and the steel of web bars, unless there are none.
fn smeared(
    row: &Row,
    per_cent: &'static str,
    strength: &'static str,
) -> Result<Option<(f64, Steel)>, BuildError> {
    let ratio = require::between(per_cent, row.number(per_cent)?, 0.0, 20.0)? / 100.0;
    (ratio > 0.0).then(|| Ok((ratio, steel_of(row, strength, STEEL_MODULUS)?))).transpose()
}
