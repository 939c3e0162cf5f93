//! Criterion benchmarks of the routines that analyses spend their time in.
//!
//! `cargo bench -p ferrocrete-benches --features criterion -- FILTER`

mod assembly;
mod elements;
mod factorisation;
mod materials;
mod sections;

use std::time::Duration;

use criterion::Criterion;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    materials::measure(&mut criterion)?;
    elements::measure(&mut criterion)?;
    assembly::measure(&mut criterion)?;
    factorisation::measure(&mut criterion)?;
    sections::measure(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
