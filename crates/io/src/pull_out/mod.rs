//! Pull-out files: a bar, its bond curve or the readings of a test, and the forces to anchor.

mod results;
#[cfg(test)]
mod tests;

use std::path::Path;

use ferrocrete_elements::BarSection;
use ferrocrete_materials::interface::BondCurve;
use ferrocrete_model::pull_out::{
    Anchorage, AnchorageLengths, BondFit, FittedBond, NearSurfaceBond, PullOut, PullOutState,
    PulledBar, Reading,
};

use crate::{
    input::toml::{Document, Result, Table, Value},
    materials::interface::bond_curve,
    model_file::bond,
    table,
};

/// The analysis that a pull-out file asks for, in N and mm.
///
/// The manual's page `reference/pull-out-file.md` lists the keys.
///
/// ```
/// let results = ferrocrete_io::PullOutResults::from_text(r#"
///     format = 1
///     bar = { strip = [1.39, 9.34], modulus = 160e3 }
///     length = 120
///     bond = { curve = "bilinear", strength = 20, peak_slip = 0.2, ultimate_slip = 1.5 }
/// "#)?;
/// assert!(results.peak().is_some_and(|peak| peak.force < 20.0 * 2.0 * 9.34 * 120.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct PullOutResults {
    title: String,
    test: PullOut,
    bond: BondCurve,
    peak: Option<PullOutState>,
    curve: Vec<PullOutState>,
    fit: Option<(FittedBond, Vec<Reading>)>,
    lengths: Option<AnchorageLengths>,
    /// What was guessed or left out in reading the measured curve.
    warnings: Vec<String>,
}

impl PullOutResults {
    /// The newest version of the format, which is the value of the key `format`.
    pub const FORMAT: usize = 1;

    /// Reads and analyses a file. Paths in it are relative to its folder.
    ///
    /// # Errors
    /// If it cannot be read, has an unknown key or a bad value, or asks what has no answer.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(Path::new(""));
        Document::open(path)?.read(Self::FORMAT, |root| read(root, folder))
    }

    /// Analyses the text of a file. Paths in it are relative to the current folder.
    ///
    /// # Errors
    /// As [`from_file`](Self::from_file).
    pub fn from_text(text: &str) -> Result<Self> {
        Document::parse("pull-out", text)?.read(Self::FORMAT, |root| read(root, Path::new("")))
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The state of the largest force. A linear bond has none.
    pub fn peak(&self) -> Option<&PullOutState> {
        self.peak.as_ref()
    }

    /// The bond curve that reproduces the readings, if the file has `[fit]`.
    pub fn fit(&self) -> Option<&FittedBond> {
        self.fit.as_ref().map(|(fitted, _)| fitted)
    }

    /// The lengths that anchor the forces, if the file has `[anchorage]`.
    pub fn lengths(&self) -> Option<&AnchorageLengths> {
        self.lengths.as_ref()
    }
}

fn read(root: &Table, folder: &Path) -> Result<PullOutResults> {
    let title = root.optional("title", Value::text)?.unwrap_or("Pull-out").to_owned();
    let (bar, length) = (root.require("bar")?.table(bar)?, root.require("length")?.positive()?);
    let mut warnings = Vec::new();
    let source = root.one_of(&["bond", "fit"])?;
    let (bond, parameters, fit) = if source.key == "bond" {
        let (curve, parameters) = source.table(given)?;
        (curve, parameters, None)
    } else {
        let (fitted, readings) =
            source.table(|table| fit(table, folder, bar, length, &mut warnings))?;
        (
            source.check(fitted.parameters.curve())?,
            Some(fitted.parameters),
            Some((fitted, readings)),
        )
    };

    let test = root.require("length")?.check(PullOut::new(bar, bond.clone(), length))?;
    let measured = fit.iter().flat_map(|(_, readings)| readings).map(|at| at.loaded_end_slip);
    let usual = measured.reduce(f64::max).or(bond.peak().map(|(slip, _)| 8.0 * slip));
    let last_slip = root.optional("last_slip", Value::positive)?.or(usual).unwrap_or(1.0);
    let curve = root.check(test.curve(last_slip))?;
    let lengths = root.optional("anchorage", |value| {
        value.table(|table| lengths(table, (bar, length), &bond, parameters))
    })?;
    Ok(PullOutResults { title, peak: test.peak().ok(), test, bond, curve, fit, lengths, warnings })
}

fn bar(table: &Table) -> Result<PulledBar> {
    let (area, perimeter) = match bond::section(table)? {
        (area, Some(perimeter)) => (area, perimeter),
        (area, None) => (area, table.require("perimeter")?.positive()? * bond::number(table)?),
    };
    // Any area and perimeter are those of some number of round bars.
    let round = BarSection::round(4.0 * area / perimeter);
    let section = round.and_then(|bar| bar.times(area / bar.area()));
    let bar = table.check(PulledBar::new(table.check(section)?, table.number("modulus")?))?;
    let bar = table.set("strength", bar, PulledBar::with_strength)?;
    table.set("prism_stiffness", bar, PulledBar::in_prism)
}

/// A curve, and its parameters if it is one of those for near-surface strips.
fn given(table: &Table) -> Result<(BondCurve, Option<NearSurfaceBond>)> {
    let (curve, name) = (bond_curve(table)?, table.require("curve")?.text()?);
    let half_slip = match name {
        "near_surface_power" => None,
        "near_surface_hyperbolic" => Some(table.number("half_slip")?),
        _ => return Ok((curve, None)),
    };
    let (rise, decay) = (curve.power_rise(), table.number("decay")?);
    Ok((curve, rise.map(|rise| NearSurfaceBond { rise, decay, half_slip })))
}

fn fit(
    table: &Table,
    folder: &Path,
    bar: PulledBar,
    length: f64,
    warnings: &mut Vec<String>,
) -> Result<(FittedBond, Vec<Reading>)> {
    let curves = [("near_surface_power", false), ("near_surface_hyperbolic", true)];
    let is_hyperbolic = table.require("curve")?.choice(&curves)?;
    let given = table.one_of(&["file", "readings"])?;
    let readings = match given.key {
        "file" => readings(&given.path(folder)?, warnings)?,
        _ => (given.pairs()?.into_iter())
            .map(|(loaded_end_slip, force)| Reading { force, loaded_end_slip, free_end_slip: None })
            .collect(),
    };
    let fit = given.check(BondFit::new(bar, length, &readings))?;
    Ok((given.check(if is_hyperbolic { fit.hyperbolic() } else { fit.power() })?, readings))
}

fn readings(path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Reading>> {
    let columns @ [force, loaded, free] = ["force_N", "loaded_end_slip_mm", "free_end_slip_mm"];
    let file = table::Table::read_in_units(path, &columns, 2)?;
    warnings.extend_from_slice(file.warnings());
    let reading = |row: &table::Row| {
        Ok(Reading {
            force: row.number(force)?,
            loaded_end_slip: row.number(loaded)?,
            free_end_slip: row.optional_number(free)?,
        })
    };
    let located = |row| reading(row).map_err(|error: table::CellError| row.blame(error));
    file.rows().iter().map(located).collect()
}

fn lengths(
    table: &Table,
    (bar, length): (PulledBar, f64),
    curve: &BondCurve,
    parameters: Option<NearSurfaceBond>,
) -> Result<AnchorageLengths> {
    let anchorage = match (table.get("peak_slip_grows_over"), parameters) {
        (None, _) => Anchorage::new(bar, curve.clone()),
        (Some(range), None) => {
            return Err(range.error("this needs a curve for near-surface strips"));
        }
        (Some(range), Some(parameters)) => {
            let [from, to] = range.array("the least and the greatest length", Value::positive)?;
            Anchorage::varying(bar, from.min(to)..=from.max(to), move |other| {
                let mut scaled = parameters;
                scaled.rise.peak_slip *= other / length;
                scaled.curve()
            })
        }
    };
    let anchorage = table.set("slip_limit", anchorage, Anchorage::with_slip_limit)?;
    let force = |key| table.require(key)?.positive();
    table.check(anchorage.lengths(force("service_force")?, force("ultimate_force")?))
}
