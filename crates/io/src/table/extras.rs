//! Rows that are no data: the units below the header, and the totals below the rest.

use super::{
    Row, key,
    units::{unit, unit_of},
};

/// Whether the row has units, and no numbers, in the `columns`.
///
/// # Errors
/// If a unit is not the one in its column's name.
pub(super) fn is_units_row(row: &Row, columns: &[&str]) -> Result<bool, String> {
    let has_unit = |column: &&str| unit(row.text(column)).is_some();
    if !columns.iter().any(has_unit) || columns.iter().any(|column| row.number(column).is_ok()) {
        return Ok(false);
    }
    for (name, cell) in &row.cells {
        if unit_of(&name.written).zip(unit(cell)).is_some_and(|(named, given)| named != given) {
            let name = &name.written;
            return Err(format!("`{name:.40}` is given in {cell:.20}; convert it to its own unit"));
        }
    }
    Ok(true)
}

/// A warning if the row of units has one for a column whose name has none, other than N, mm or MPa.
pub(super) fn unread_unit(row: &Row, columns: &[&str]) -> Option<String> {
    let is_unread = |column: &&&str| {
        unit_of(column).is_none()
            && unit(row.text(column))
                .is_some_and(|given| !["n", "mm", "mm2", "mpa"].contains(&given))
    };
    let column = columns.iter().find(is_unread)?;
    let problem = format!("`{column}` is given in {:.20}, and is not converted", row.text(column));
    Some(row.blame(problem).to_string())
}

/// Whether the row sums up those `above` it. A specimen may be called "mean" or "max", so such a
/// label counts only if the numbers bear it out.
pub(super) fn is_summary(row: &Row, above: &[Row], columns: &[&str]) -> bool {
    #[rustfmt::skip]
    const SUMS: &[&str] = &[
        "total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt", "ergebnis", "somme",
        "totale", "totaal", "suma", "soma", "razem", "итого", "合计", "合計", "합계",
    ];
    const STATISTICS: &[&str] = &[
        "mean",
        "average",
        "median",
        "min",
        "max",
        "count",
        "std",
        "stdev",
        "cov",
        "mittelwert",
        "moyenne",
        "media",
        "média",
    ];
    let label = row.cells.iter().map(|(_, cell)| cell).find(|cell| !cell.is_empty());
    let label = key(label.map_or("", |cell| cell));
    let is_sum = SUMS.contains(&label.as_str());
    if above.is_empty() || is_sum {
        return is_sum && !above.is_empty();
    }
    let is_mean = |column: &&str| {
        // Older rows are left out, so that a table full of such labels takes no quadratic time.
        let recent = above.iter().rev().take(1000);
        let values: Vec<f64> = recent.filter_map(|row| row.number(column).ok()).collect();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.is_empty() || row.number(column).is_ok_and(|own| (own - mean).abs() <= 5e-3 * mean)
    };
    STATISTICS.contains(&label.as_str())
        && (columns.iter().all(|column| row.text(column).is_empty())
            || (above.len() > 1 && columns.iter().all(is_mean)))
}
