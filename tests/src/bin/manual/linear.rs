//! The tables of `docs/theory/linear-analysis.md`.

use std::time::Instant;

use ferrocrete::io::ModelFile;
use ferrocrete::model::linear::LinearAnalysis;
use ferrocrete_tests::{Outcome, linear::benchmarks, repository};

/// Computed over exact frequencies and buckling loads.
pub fn modes() -> Outcome {
    println!("| Problem | Computed / exact, lowest mode first |\n|---|---|");
    for benchmark in benchmarks() {
        let ratios: Vec<String> = benchmark.ratios()?.iter().map(|r| format!("{r:.4}")).collect();
        println!("| {} | {} |", benchmark.name, ratios.join(", "));
    }
    Ok(())
}

/// The time for all positions of the bridge deck's vehicle and for one, with nothing else asked.
pub fn moving_load() -> Outcome {
    const REPEATS: usize = 9;
    let text = std::fs::read_to_string(repository("examples/bridge-deck.toml"))?;
    let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    println!("| Mesh | Unknowns | One position | All positions | Ratio |\n|---|---|---|---|---|");
    for (name, mesh) in [
        ("`quad4`, 500 mm (the example)", "size = 500"),
        ("`quad4`, 250 mm", "size = 250"),
        ("`quad9`, 1000 mm", "size = 1000\nshape = 'quad9'"),
    ] {
        let file = ModelFile::parse(&text.replace("size = 500", mesh))?;
        let truck = &file.linear_analysis().ok_or("the example has no vehicle")?.vehicles()[0];
        let analyses = [truck.clone().only_at([10_000.0]), truck.clone()]
            .map(|vehicle| LinearAnalysis::new().with_vehicle(vehicle));
        let (mut times, mut dofs, mut count) = ([f64::INFINITY; 2], 0, 0);
        for turn in 0..2 * REPEATS {
            let start = Instant::now();
            let results = thread.install(|| analyses[turn % 2].run(file.model()))?;
            times[turn % 2] = times[turn % 2].min(1e3 * start.elapsed().as_secs_f64());
            (dofs, count) = (results.dofs(), results.cases().len());
        }
        let [one, all] = times;
        println!("| {name} | {dofs} | {one:.0} ms | {all:.0} ms for {count} | {:.1} |", all / one);
    }
    Ok(())
}
