//! The report's section on punching.

use ferrocrete_model::Results;

use super::plots::side_by_side;
use crate::Notes;
use crate::output::{Plot, Series, html, significant};

/// The shear on each control perimeter at the peak, and its check.
pub(super) fn section(results: &Results, notes: &Notes) -> String {
    let Some(peak) = results.peak_snapshot().filter(|_| !notes.punching.is_empty()) else {
        return String::new();
    };
    let (mut rows, mut plots, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for check in &notes.punching {
        let result = match check.evaluate(results.model(), peak) {
            Ok(result) => result,
            Err(error) => {
                failures.push(format!("{}: {error}", check.name()));
                continue;
            }
        };
        let code = &result.verification;
        let figures = [
            code.perimeter,
            result.total / 1e3,
            result.peak,
            code.stress,
            code.concrete_strength,
            code.utilisation,
        ];
        let mut row = vec![check.name().to_owned()];
        row.extend(figures.map(|figure| significant(figure, 4)));
        row.push(format!("{:?}", code.mode).to_lowercase());
        rows.push(row);
        let mean = [0.0, code.perimeter].map(|distance| (distance, result.total / code.perimeter));
        plots.push(
            Plot::new("Distance along the perimeter (mm)", "Shear (kN/m)")
                .with_title(check.name())
                .with_series(Series::line("Shear", result.shear))
                .with_series(Series::line("Mean", mean).dashed()),
        );
    }
    let columns = [
        "Column",
        "u1 (mm)",
        "V (kN)",
        "Peak shear (kN/m)",
        "vEd (MPa)",
        "vRd,c (MPa)",
        "Utilisation",
        "Governed by",
    ];
    format!(
        "<h2>Punching at the peak</h2><p class=\"note\">Shells cannot punch. Their shear on the \
         basic control perimeter is checked to EN 1992-1-1:2004, with its peak in place of \
         β V / u1.</p>{}{}{}",
        html::warnings(&failures),
        html::table(&columns, rows),
        side_by_side(plots.into_iter())
    )
}
