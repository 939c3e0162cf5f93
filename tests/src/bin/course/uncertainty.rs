//! Chapter 8: what three tests say about a model, and how little that is.

use std::f64::consts::TAU;

use ferrocrete::{
    codes::safety::ModelUncertainty,
    io::output::{Plot, Series},
};
use ferrocrete_tests::{Outcome, example};

use crate::{Figures, check};

/// Model files of tested beams, each with its measured peak load.
const TESTS: [&str; 3] = ["oa1", "b1", "c3"];
const RELIABILITY_INDEX: f64 = 3.8;
/// The standard deviation of ln θ for an imagined model, whose median θ is 1.
const SCATTER: f64 = 0.15;

/// θ, the measured over the predicted peak load.
fn ratio(name: &str) -> Outcome<f64> {
    let file = example(&format!("{name}.toml"))?;
    let measured = file.notes().reference.peak_load.ok_or("the file has no measured load")?;
    Ok(measured / file.model().run()?.peak_load())
}

/// Endless tests of the imagined model: Knuth's linear congruence, made normal by Box and Muller.
fn imagined_ratios() -> impl Iterator<Item = f64> {
    let mut state = 1_u64;
    let mut uniform = move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 11) as f64 + 0.5) / 2.0_f64.powi(53)
    };
    let mut normal = move || (-2.0 * uniform().ln()).sqrt() * (TAU * uniform()).cos();
    std::iter::repeat_with(move || (SCATTER * normal()).exp())
}

fn model_factor(ratios: &[f64]) -> Outcome<f64> {
    Ok(ModelUncertainty::from_sample(ratios)?.model_factor(RELIABILITY_INDEX)?)
}

pub fn run() -> Outcome<Figures> {
    let ratios = TESTS.into_iter().map(ratio).collect::<Outcome<Vec<_>>>()?;
    let sample = ModelUncertainty::from_sample(&ratios)?;
    println!("  θ of the three beams: {ratios:.2?}");
    let (mean, variation, factor) = (sample.mean(), sample.variation(), model_factor(&ratios)?);
    println!("  mean {mean:.2}, coefficient of variation {variation:.2}, γRd {factor:.2}");

    // γRd is meant to leave the share Φ(−0.4 × 0.8 × 3.8) = 0.112 of all θ below 1/γRd.
    let mut draws = imagined_ratios();
    let many: Vec<f64> = draws.by_ref().take(100_000).collect();
    let true_factor = model_factor(&many)?;
    let below = many.iter().filter(|&&ratio| ratio < 1.0 / true_factor).count();
    let lognormal = (0.32 * RELIABILITY_INDEX * SCATTER.powi(2).exp_m1().sqrt()).exp()
        / (SCATTER.powi(2) / 2.0).exp();
    check("γRd from 100,000 imagined tests", true_factor, lognormal, 0.005)?;
    // Dividing by the mean, and not the median, gives Φ(−ln γRd/0.15) = 0.1255.
    check("share of them below 1/γRd", below as f64 / many.len() as f64, 0.1255, 0.03)?;

    // Repeat a campaign of n tests 1000 times, and see how far its γRd strays.
    let (mut low, mut high) = (Vec::new(), Vec::new());
    for tests in [3, 5, 10, 20, 50, 100] {
        let campaign = |_| model_factor(&draws.by_ref().take(tests).collect::<Vec<_>>());
        let mut factors = (0..1000).map(campaign).collect::<Outcome<Vec<_>>>()?;
        factors.sort_by(f64::total_cmp);
        low.push((tests as f64, factors[50]));
        high.push((tests as f64, factors[950]));
    }
    let plot = Plot::new("Number of tests", "Model factor γRd")
        .with_log_x()
        .with_series(Series::line("1 campaign in 20 finds more", high).with_markers())
        .with_series(Series::line("1 in 20 finds less", low).with_markers())
        .with_series(Series::line("true", [(3.0, true_factor), (100.0, true_factor)]).dashed());
    Ok(vec![("uncertainty", plot.to_svg())])
}
