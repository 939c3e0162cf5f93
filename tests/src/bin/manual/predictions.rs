//! Renews the tables and the figure of `docs/validation/predictions.md`.

use std::{env, fs, ops::ControlFlow, path::Path};

use ferrocrete::{
    codes::safety::{ModelUncertainty, RELIABILITY_INDEX},
    io::output::{Plot, Series},
    predict::{Family, Resolution, Specimen, Specimens},
};
use ferrocrete_tests::{Outcome, repository, size_effect::PlainBeam};

/// A specimen with its measured and its predicted capacity.
type Pair = (Specimen, f64, f64);

pub fn run() -> Outcome {
    let folder = env::var("FERROCRETE_REFERENCE_DATA").or(Err("set FERROCRETE_REFERENCE_DATA"))?;
    let mut plot =
        Plot::new("Predicted (kN or kNm)", "Measured (kN or kNm)").with_log_x().with_log_y();
    let (mut summaries, mut trends) = (Vec::new(), Vec::new());
    for &family in Family::ALL {
        let specimens = Specimens::read(family, Path::new(&folder).join(format!("{family}.csv")))?;
        let mut outcomes = Vec::new();
        specimens.predict(&Resolution::default(), |specimen, outcome| {
            outcomes.push((specimen.clone(), outcome));
            ControlFlow::Continue(())
        });
        let (mut pairs, mut unconverged, mut early, mut seconds) = (Vec::new(), 0, 0, 0.0);
        for (specimen, outcome) in outcomes {
            let (found, measured) = (outcome?, specimen.measured()?.ok_or("a row has no test")?);
            unconverged += found.unconverged_steps;
            early += usize::from(!found.stop_reason.is_success());
            seconds += found.seconds;
            pairs.push((specimen, measured, found.capacity));
        }
        let sample = ModelUncertainty::from_sample(&pairs.iter().map(ratio).collect::<Vec<_>>())?;
        summaries.push(format!(
            "| `{family}` | {} | {:.2} | {:.3} | {:.2} | {unconverged} | {early} | {:.1} |",
            pairs.len(),
            sample.mean(),
            sample.variation(),
            sample.model_factor(RELIABILITY_INDEX)?,
            seconds / pairs.len() as f64
        ));
        let points = pairs.iter().map(|&(_, measured, predicted)| (predicted, measured));
        plot = plot.with_series(Series::markers(family.name(), points));
        trends.push(format!("| `{family}` | {} |", trend(family, &pairs)?));
    }
    let path = repository("docs/validation/predictions.md");
    let page = with_rows(&fs::read_to_string(&path)?, "| Family | Rows |", &summaries)?;
    let page = with_rows(&page, "| Family | Mean of the lowest", &trends)?;
    fs::write(path, with_rows(&page, "| Steel | fc (MPa) |", &beyond_the_table()?)?)?;
    println!("{}\n\n{}", summaries.join("\n"), trends.join("\n"));
    let equality = Series::line("equal", [(2.0, 2.0), (3e3, 3e3)]).dashed().with_colour("#555");
    Ok(fs::write(repository("docs/images/predictions.svg"), plot.with_series(equality).to_svg())?)
}

/// Model Code 2010 over predicted, for depths and steel ratios that the slender table hardly has.
fn beyond_the_table() -> Outcome<Vec<String>> {
    let mut rows = Vec::new();
    for (ratio, strength) in [(0.005, 35.0), (0.01, 35.0), (0.02, 35.0), (0.01, 100.0)] {
        let mut row = format!("| {} % | {strength} |", 100.0 * ratio);
        for depth in [250.0, 500.0, 1000.0, 2000.0] {
            let beam = PlainBeam { depth, ratio, strength };
            row += &format!(" {:.2} |", beam.by_model_code()? / beam.predict()?.capacity);
        }
        rows.push(row);
    }
    Ok(rows)
}

/// The page, with these rows in the table whose header starts as `header` does.
fn with_rows(page: &str, header: &str, rows: &[String]) -> Outcome<String> {
    let (before, table) = page.split_at(page.find(header).ok_or("the page has lost a table")?);
    let (table, after) = table.split_once("\n\n").ok_or("the page ends in a table")?;
    let head: Vec<&str> = table.lines().take(2).collect();
    Ok(format!("{before}{}\n{}\n\n{after}", head.join("\n"), rows.join("\n")))
}

fn ratio((_, measured, predicted): &Pair) -> f64 {
    measured / predicted
}

/// For each quantity, the mean ratio of the third of the rows where it is least, and greatest.
fn trend(family: Family, pairs: &[Pair]) -> Outcome<String> {
    let quantities: &[(&str, &str, &[&str])] = match family {
        Family::SlenderBeams => {
            &[("d", "d_mm", &[]), ("a/d", "a_mm", &["d_mm"]), ("ρ", "As_mm2", &["b_mm", "d_mm"])]
        }
        Family::DeepBeams => {
            &[("d", "d_mm", &[]), ("a/d", "a_mm", &["d_mm"]), ("ρv", "rho_v_pct", &[])]
        }
        Family::Slabs => {
            &[("d", "d_mm", &[]), ("span/d", "support_size_mm", &["d_mm"]), ("ρ", "rho_pct", &[])]
        }
        Family::Walls => &[
            ("length", "length_mm", &[]),
            ("height/length", "load_height_mm", &["length_mm"]),
            ("ρh", "rho_h_pct", &[]),
        ],
        _ => &[("d", "d_mm", &[]), ("a/d", "a_mm", &["d_mm"]), ("FRP thickness", "frp_t_mm", &[])],
    };
    let mut cells = Vec::new();
    for &(name, column, divisors) in quantities.iter().chain(&[("fc", "fc_MPa", &[][..])]) {
        let mut sorted = Vec::new();
        for pair in pairs {
            let mut value = pair.0.inputs().number(column)?;
            for divisor in divisors {
                value /= pair.0.inputs().number(divisor)?;
            }
            sorted.push((value, ratio(pair)));
        }
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let third = sorted.len() / 3;
        let mean = |rows: &[(f64, f64)]| rows.iter().map(|row| row.1).sum::<f64>() / third as f64;
        let (low, high) = (mean(&sorted[..third]), mean(&sorted[sorted.len() - third..]));
        cells.push(format!("{name}: {low:.2} → {high:.2}"));
    }
    Ok(cells.join("; "))
}
