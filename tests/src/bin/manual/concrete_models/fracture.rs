//! The crack models against fracture tests.

use ferrocrete::io::output::Series;
use ferrocrete_tests::{
    Outcome,
    concrete_models::{
        curve,
        fracture::{HORDIJK, MULTI_FIXED_WITHOUT_SHEAR, RANKINE, SPECIMENS},
        highest,
    },
};
use rayon::prelude::*;

use super::{MEASURED, panel, save};

const LAWS: [(&str, &str); 6] = [
    ("total strain, Hordijk", HORDIJK),
    ("multi-fixed, β = 0.001", MULTI_FIXED_WITHOUT_SHEAR),
    ("Rankine", RANKINE),
    ("total strain, default", "type = \"concrete\""),
    ("multi-fixed, default", "type = \"multi_fixed_crack\""),
    ("Ottosen, Machado", "type = \"ottosen\"\nvariant = \"machado\""),
];

pub fn run() -> Outcome {
    for specimen in SPECIMENS {
        let run = |(_, law): &(&str, &str)| specimen.run(law, ("", ""));
        let all: Vec<_> = LAWS.par_iter().map(run).collect::<Outcome<_>>()?;
        let [lower, upper] = specimen.band()?;
        let (least, most) = (highest(&lower), highest(&upper));
        println!("\n{}: {least:.2} to {most:.2} kN", specimen.title);
        println!("| Model | Peak, kN | Over the middle of the tests | End | Unconverged |");
        let mut plot = panel(specimen.title, specimen.abscissa, "Load (kN)");
        for ((name, _), results) in LAWS.iter().zip(&all) {
            let peak = results.peak_load() / 1e3;
            let (end, unconverged) = (results.stop_reason().keyword(), results.unconverged_steps());
            let ratio = 2.0 * peak / (least + most);
            println!("| {name} | {peak:.2} | {ratio:.2} | {end} | {unconverged} |");
            plot = plot.with_series(Series::line(*name, curve(results)));
        }
        for (name, edge) in [("tests", lower), ("", upper)] {
            plot = plot.with_series(Series::line(name, edge).with_colour(MEASURED).dashed());
        }
        save(specimen.name, &plot)?;
    }
    Ok(())
}
