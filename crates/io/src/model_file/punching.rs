//! `[[punching]]`: columns round which a slab of shells is checked.

use ferrocrete_codes::NationalAnnex;
use ferrocrete_codes::punching::{Column, Ring, ShearReinforcement, Slab};
use ferrocrete_elements::{Cell, Locator};
use ferrocrete_materials::require;
use ferrocrete_model::Model;

use super::Space;
use crate::PunchingCheck;
use crate::input::toml::{Result, Table, Value};

pub(super) fn read(table: &Table, model: &Model) -> Result<PunchingCheck> {
    let slab = Slab::new(
        table.number("effective_depth")?,
        table.number("steel_ratio")?,
        table.number("characteristic_strength")?,
        table.number("yield_strength")?,
    );
    let mut slab = table.check(slab)?;
    if let Some(bars) = table.get("shear_reinforcement") {
        slab = slab.with_shear_reinforcement(bars.table(shear_reinforcement)?);
    }
    let mut annex = NationalAnnex::RECOMMENDED;
    if let Some(cap) = table.get("k_max") {
        annex.punching_reinforcement_cap =
            Some(cap.check(require::between("k_max", cap.number()?, 1.0, 10.0))?);
    }
    let name = table.require("name")?.text()?;
    let centre = Space::of(model.mesh()).point(table.require("centre")?)?;
    let axis = |axis: Value| axis.choice(&[("x", 0), ("y", 1)]);
    let mirrors = table.optional("mirrored", |axes| axes.list(axis))?.unwrap_or_default();
    let check = PunchingCheck::new(name, centre, column(table)?, slab, annex)
        .mirrored([0, 1].map(|axis| mirrors.contains(&axis)));
    require_on_shells(table, &check, model).map(|()| check)
}

fn shear_reinforcement(table: &Table) -> Result<ShearReinforcement> {
    let rings = table.require("rings")?.list(|ring| {
        let [distance, bars] = ring.array("[distance, number of bars]", Ok)?;
        let count = u32::try_from(bars.count()?).map_err(|_| bars.expected("fewer bars"))?;
        Ok(Ring { distance: distance.number()?, bars: count })
    })?;
    let (diameter, strength) = (table.number("diameter")?, table.number("yield_strength")?);
    // Eurocode 2 does not use the cover.
    let bars = table.check(ShearReinforcement::new(&rings, diameter, strength, 0.0))?;
    table.set("angle", bars, ShearReinforcement::with_angle_degrees)
}

fn column(table: &Table) -> Result<Column> {
    let pair = |value: Value| value.array::<f64, 2>("[x, y]", Value::number);
    let size = table.one_of(&["sides", "diameter"])?;
    let mut column = size.check(match size.key {
        "sides" => pair(size).map(|[x, y]| Column::rectangular(x, y))?,
        _ => Column::circular(size.number()?),
    })?;
    column = table.set("edge_x", column, Column::with_edge_x)?;
    column = table.set("edge_y", column, Column::with_edge_y)?;
    let openings = table.each("openings", |opening| {
        Ok((pair(opening.require("centre")?)?, pair(opening.require("sides")?)?))
    })?;
    table.check(
        openings
            .into_iter()
            .try_fold(column, |column, (centre, sides)| column.with_opening(centre, sides)),
    )
}

/// Finds a misplaced perimeter now, and not after the analysis.
fn require_on_shells(table: &Table, check: &PunchingCheck, model: &Model) -> Result<()> {
    let mesh = model.mesh();
    let shells = model.parts().iter().filter(|part| part.formulation.as_shell().is_some());
    let cells: Vec<&Cell> =
        shells.flat_map(|part| &part.cells).map(|&cell| &mesh.cells()[cell]).collect();
    let locator = Locator::new(mesh.nodes(), &cells);
    for point in table.check(check.points())? {
        let images = check.images(&point);
        if !images.iter().any(|(position, _)| locator.locate(position).is_some()) {
            let at = images[0].0;
            return Err(table.error(format!(
                "the control perimeter leaves the shells at ({:.0}, {:.0}, {:.0}); its centre \
                 must lie in the plane of their nodes, and free edges need `edge_x` or `edge_y`",
                at.x, at.y, at.z
            )));
        }
    }
    Ok(())
}
