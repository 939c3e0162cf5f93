//! One beam with every model, and the beams of the models' own authors.

use ferrocrete::io::output::{Plot, Series};
use ferrocrete_tests::{
    Outcome,
    concrete_models::{curve, members, run_edited},
};
use rayon::prelude::*;

use super::{outcome, save, test_markers};

const HEADING: &str = "| Model | Peak, kN | at, mm | Mode | End | Steps | Unconverged |";

const SHEAR_LAWS: [(&str, &str); 6] = [
    ("total strain", "type = \"concrete\""),
    ("multi-fixed", "type = \"multi_fixed_crack\""),
    ("Rankine/Drucker-Prager", "type = \"rankine_drucker_prager\""),
    ("Ottosen, Moreira", "type = \"ottosen\""),
    ("Ottosen, Machado", "type = \"ottosen\"\nvariant = \"machado\""),
    ("Kotsovos", "type = \"kotsovos\""),
];

pub fn one_beam() -> Outcome {
    let run = |name: &&str| run_edited(&format!("materials/{name}.toml"), &[]);
    let all: Vec<_> = members::BEAMS.par_iter().map(run).collect::<Outcome<_>>()?;
    let mut plot = Plot::new("Midspan deflection (mm)", "Load (kN)").with_size(760, 440);
    println!("By hand: {:.1} kN\n{HEADING}", members::capacity_by_hand() / 1e3);
    for (index, (name, results)) in members::BEAMS.iter().zip(&all).enumerate() {
        println!("| `{name}` | {} |", outcome(results)?);
        // One model leaves the scale of the others, and the palette has eight colours.
        let series = Series::line(*name, curve(results).into_iter().take_while(|p| p.1 < 100.0));
        plot = plot.with_series(if index < 8 { series } else { series.dashed() });
    }
    save("one-beam", &plot)
}

pub fn published_beams() -> Outcome {
    let run = |(_, law): &(&str, &str)| members::leonhardt(law);
    let all: Vec<_> = SHEAR_LAWS.par_iter().map(run).collect::<Outcome<_>>()?;
    let mut plot = Plot::new("Midspan deflection (mm)", "Load at one point (kN)");
    println!("Leonhardt and Walther\n{HEADING} First drop, kN |");
    for ((name, _), results) in SHEAR_LAWS.iter().zip(&all) {
        let drop = results.first_major_drop().map(|step| format!("{:.1}", step.load / 1e3));
        println!("| {name} | {} | {} |", outcome(results)?, drop.unwrap_or_default());
        plot = plot.with_series(Series::line(*name, curve(results)));
    }
    let secant = |&(_, load): &(f64, f64)| Ok((members::leonhardt_secant(load)?, load));
    let secant: Vec<_> = members::LEONHARDT.par_iter().map(secant).collect::<Outcome<_>>()?;
    println!("Secant cracking, (mm, kN): {secant:.2?}");
    plot = plot.with_series(Series::line("secant cracking", secant).with_markers());
    save("leonhardt-walther", &plot.with_series(test_markers(members::LEONHARDT)))?;

    println!("\nWalraven\n{HEADING}");
    println!("| multi-fixed | {} |", outcome(&run_edited("specimens/walraven.toml", &[])?)?);

    println!("\n| Softening | Band width, mm | Peak, N | Independent implementation, N |");
    for (softening, width, expected) in members::NOTCHED {
        let peak = members::notched(softening, width)?.peak_load();
        println!("| {softening} | {width} | {peak:.0} | {expected} |");
    }
    Ok(())
}
