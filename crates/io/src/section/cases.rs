//! The analyses that a section file asks for.

use ferrocrete_sections::{Forces, Loading};

use super::materials::Materials;
use super::parts::Parts;
use super::service::ServiceCase;
use crate::input::toml::{Result, Table, Value};

#[derive(Debug, Clone)]
pub(super) struct Cases {
    pub ultimate: Vec<UltimateCase>,
    /// The cap on the scalable bars, if the required reinforcement is asked for.
    pub largest_area: Option<f64>,
    pub service: Vec<ServiceCase>,
    pub curves: Vec<CurveCase>,
    pub interaction: Interaction,
}

#[derive(Debug, Clone)]
pub(super) struct UltimateCase {
    pub name: String,
    pub offset: Option<usize>,
    pub actions: Forces,
    pub loading: Loading,
}

#[derive(Debug, Clone)]
pub(super) struct CurveCase {
    pub name: String,
    pub offset: Option<usize>,
    pub axial: f64,
    /// Of the neutral axis, in radians.
    pub angle: f64,
    pub points: usize,
    /// The span, the shear span and the hinge length.
    pub beam: Option<[f64; 3]>,
}

impl CurveCase {
    /// The curve that a file gets if it asks for none.
    pub fn sagging() -> Self {
        Self {
            name: "Sagging".into(),
            offset: None,
            axial: 0.0,
            angle: 0.0,
            points: 100,
            beam: None,
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Interaction {
    pub offset: Option<usize>,
    /// Of the moment vector in the N-M diagram, in radians.
    pub direction: Option<f64>,
    /// The axial forces of the Mx-My contours.
    pub axial: Option<Vec<f64>>,
}

impl Cases {
    pub fn read(root: &Table, materials: &Materials, parts: &Parts) -> Result<Self> {
        let ultimate = named(root, "ultimate", "Ultimate", &mut ultimate)?;
        let largest_area = root.optional("design", |design| {
            if ultimate.is_empty() {
                return Err(design.error("`design` needs at least one `[[ultimate]]` load case"));
            }
            let cap = design.table(|table| table.optional("largest_area", Value::positive))?;
            Ok(cap.unwrap_or(0.04 * parts.section.gross_properties().area))
        })?;
        Ok(Self {
            ultimate,
            largest_area,
            service: named(root, "service", "Service", &mut |table, name| {
                ServiceCase::read(table, name, materials, parts)
            })?,
            curves: named(root, "moment_curvature", "Curve", &mut curve)?,
            interaction: root
                .optional("interaction", |value| value.table(interaction))?
                .unwrap_or_default(),
        })
    }
}

/// Reads a list of cases. One without a name gets the `stem` and its number.
fn named<T>(
    root: &Table,
    key: &'static str,
    stem: &str,
    read: &mut dyn FnMut(&Table, String) -> Result<T>,
) -> Result<Vec<T>> {
    let mut number = 0;
    root.each(key, |table| {
        number += 1;
        let name = table.optional("name", Value::text)?;
        read(table, name.map_or_else(|| format!("{stem} {number}"), str::to_owned))
    })
}

/// The number of an optional key, or else zero.
pub(super) fn or_zero(table: &Table, key: &'static str) -> Result<f64> {
    let number = table.optional(key, |value| match value.number()? {
        number if number.abs() <= 1e30 => Ok(number),
        _ => Err(value.expected("a number from -1e30 to 1e30")),
    });
    Ok(number?.unwrap_or(0.0))
}

pub(super) fn actions(table: &Table) -> Result<Forces> {
    Ok(Forces::new(
        or_zero(table, "axial")?,
        or_zero(table, "moment_x")?,
        or_zero(table, "moment_y")?,
    ))
}

fn ultimate(table: &Table, name: String) -> Result<UltimateCase> {
    const LOADINGS: &[(&str, Loading)] = &[
        ("proportional", Loading::Proportional),
        ("constant_axial_force", Loading::ConstantAxialForce),
    ];
    let loading = match table.at_most_one(&["loading", "permanent"])? {
        None => Loading::default(),
        Some(value) if value.key == "loading" => value.choice(LOADINGS)?,
        Some(value) => Loading::From(value.table(actions)?),
    };
    Ok(UltimateCase { name, offset: table.offset(), actions: actions(table)?, loading })
}

fn curve(table: &Table, name: String) -> Result<CurveCase> {
    let points = table.optional("points", |value| match value.count()? {
        points @ 2..=10_000 => Ok(points),
        _ => Err(value.expected("a number from 2 to 10000")),
    })?;
    Ok(CurveCase {
        name,
        offset: table.offset(),
        axial: or_zero(table, "axial")?,
        angle: or_zero(table, "angle")?.to_radians(),
        points: points.unwrap_or(100),
        beam: table.optional("beam", |value| value.table(beam))?,
    })
}

fn beam(table: &Table) -> Result<[f64; 3]> {
    let span = table.require("span")?.positive()?;
    let up_to = |value: Value, most: f64| match value.positive()? {
        length if length <= most => Ok(length),
        _ => Err(value.expected(&format!("a length of at most {most}"))),
    };
    let shear_span = table.optional("shear_span", |value| up_to(value, 0.5 * span))?;
    Ok([span, shear_span.unwrap_or(0.5 * span), up_to(table.require("hinge_length")?, span)?])
}

fn interaction(table: &Table) -> Result<Interaction> {
    Ok(Interaction {
        offset: table.offset(),
        direction: table.optional("direction", Value::number)?.map(f64::to_radians),
        axial: table.optional("axial", |list| list.list(Value::number))?,
    })
}
